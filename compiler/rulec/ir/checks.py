"""Lowers everything in a scope, used or not, and reports what no single name would show."""

from collections.abc import Iterator

from rulec.history.snapshot import Provision
from rulec.ir import units
from rulec.ir.coercion import Mismatch
from rulec.ir.lowering import Lowering
from rulec.ir.nodes import Constant, Input, Program, Rule
from rulec.ir.scopes import Scope, defined_under
from rulec.source.positions import Span
from rulec.source.syntax import Citation
from rulec_runtime.inputs import DOMAIN_TESTS
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.values import show


def lower_scope(lowering: Lowering, scope: Scope) -> list[Program]:
    """Returns the scope's decisions."""
    for name, (provision, declared) in scope.types.items():
        lowering.resolve_type(declared, scope, provision, name)
    names = [(provision, one.name) for provision, one in scope.inputs.values()]
    names += [(provision, one.name) for provision, one in scope.parameters.values()]
    names += [(definers[0].provision, definers[0].signature.name) for definers in scope.rules.values()]
    members = []
    for provision, use in names:
        try:
            members.append(lowering.member(scope, use))
        except Mismatch as mismatch:
            lowering.report_mismatch(mismatch, provision)
    decisions = []
    for provision in scope.members:
        decisions += [lowering.decision(provision, name) for name in provision.content.decisions]
        _check_provision(lowering, provision)
    for member in members:
        if isinstance(member, Input):
            _check_default(lowering, member)
        elif member and member.key not in lowering.polled:
            _check_rivals(lowering, member)
    for program in decisions:
        _check_shared_inputs(lowering, program)
    return decisions


def _check_provision(lowering: Lowering, provision: Provision) -> None:
    content, snapshot = provision.content, lowering.snapshot

    def report(span: Span, code: str, message: str, advice: str | None) -> None:
        lowering.report_mismatch(Mismatch(span, message, advice, code), provision)

    declared = [
        ("decision", one.name, snapshot.decision_owners(name)) for name, one in content.decisions.items()
    ]
    declared += [("scope", content.scope, snapshot.scope_owners(content.scope.name))] if content.scope else []
    for kind, name, owners in declared:
        for other in (owner for owner in owners if owner.id != provision.id):
            report(
                name.span,
                "duplicate-name",
                f"there is also a {kind} `{name.name}` in {snapshot.citation(other.id)}",
                "rename one",
            )
    for cited, rule, other in _outranked_elsewhere(lowering, provision):
        message = (
            f"`{rule}` here is not the `{rule}` of {snapshot.citation(other.id)}, which is in another scope"
        )
        report(cited.span, "other-scope", message, "put one `scope` on a provision that holds both")
    for claim in content.claims:
        lowering.condition(provision, ("claims",), claim.definition.value, claim.definition.condition)
    for reading in content.readings:
        if reading.when:
            lowering.condition(provision, ("readings",), reading.when)
        if prefer := reading.prefer:
            table = content.tables.get(prefer.table.text)
            if table is None:
                advice = did_you_mean(prefer.table.text, content.tables, "put the reading beside its table")
                report(
                    prefer.table, "unknown-name", f"this provision has no table `{prefer.table.text}`", advice
                )
            elif (prefer.row or 0) > len(table.rows) or (prefer.column or 0) > len(
                table.across.bands if table.across else ()
            ):
                report(
                    prefer.table,
                    "bad-value",
                    "the table has no such row or column",
                    "count from 1, without the headings",
                )


def _outranked_elsewhere(
    lowering: Lowering, provision: Provision
) -> Iterator[tuple[Citation, str, Provision]]:
    """An exception that names a rule of another scope would look as if it applied, and never would."""
    snapshot = lowering.snapshot
    for cited in provision.content.notwithstanding:
        link = provision.link(cited)
        if link and snapshot.get(link.target):
            own, root = defined_under(snapshot, provision.id), snapshot.scope_root(provision.id)
            theirs = defined_under(snapshot, link.target)
            for name in sorted(own.keys() & theirs):
                if all(snapshot.scope_root(other.id) is not root for other in theirs[name]):
                    yield cited, name, theirs[name][0]


def _check_default(lowering: Lowering, given: Input) -> None:
    default = given.default
    for test, bound in given.type.domain:
        phrase, holds = DOMAIN_TESTS[test]
        if isinstance(default, Constant) and default.value is not None and not holds(default.value, bound):
            message = f"the default of `{given.name}` must be {phrase} {show(bound, given.type)}"
            lowering.report.add(
                default.span, "bad-value", message, citation=given.origin.citation, help="change one of them"
            )


def _check_rivals(lowering: Lowering, rule: Rule) -> None:
    """Two definitions that always apply, with nothing to displace either, can only conflict."""
    unconditional = [(position, case) for position, case in enumerate(rule.cases) if case.always]
    standing = [
        case for _, case in unconditional if not any(upper in case.yields_to for upper, _ in unconditional)
    ]
    for case in standing[1:]:
        first = standing[0].origin
        message = f"`{rule.name}` is defined without a condition both here and in {first}"
        advice = "add `when` to each, or say which prevails with `notwithstanding`"
        lowering.report.add(
            case.origin.span,
            "conflict",
            message,
            citation=case.origin.citation,
            related=(str(first.span),),
            help=advice,
        )


def _check_shared_inputs(lowering: Lowering, program: Program) -> None:
    first: dict[str, Input] = {}
    for given in program.inputs.values():
        other = first.setdefault(given.name, given)
        if (
            other.type.or_none() != given.type.or_none()
            and not units.has_fault(other.type)
            and not units.has_fault(given.type)
        ):
            message = (
                f"`{program.name}` also takes an input `{given.name}` of another type from {other.origin}"
            )
            advice = "declare them alike, or rename one"
            lowering.report.add(
                given.origin.span, "duplicate-name", message, citation=given.origin.citation, help=advice
            )
