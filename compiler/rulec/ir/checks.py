"""Lowers everything in a scope, used or not, and reports what no single name would show."""

from collections.abc import Container, Iterable, Iterator

from rulec.history.snapshot import Provision, Snapshot
from rulec.ir import declarations, units
from rulec.ir.coercion import Mismatch
from rulec.ir.lowering import Lowering
from rulec.ir.nodes import Constant, Input, Program, Rule
from rulec.ir.scopes import Scope, defined_under
from rulec.source.model import Content, Preference
from rulec_runtime.errors import Diagnostic
from rulec_runtime.inputs import DOMAIN_TESTS
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.values import show


def lower_scope(lowering: Lowering, scope: Scope, only: Container[str] | None = None) -> list[Program]:
    """Checks a whole scope or `only` some provisions of it, and gives their decisions."""
    provisions = [member for member in scope.members if only is None or member.id in only]
    for name, (provision, declared) in scope.types.items():
        declarations.resolve_or_report(lowering.scopes, declared, provision, name)
    members = list(_lowered_members(lowering, scope, scope.values_in(provisions)))
    decisions = []
    for provision in provisions:
        decisions += [lowering.decision(provision, name) for name in provision.content.decisions]
        _check_provision(lowering, provision)
    for member in members:
        if isinstance(member, Input):
            lowering.report.extend(_default_outside_limits(member))
        elif member.key not in lowering.polled:
            lowering.report.extend(_unconditional_rivals(member))
    for program in decisions:
        lowering.report.extend(_unlike_inputs(program))
    return decisions


def _lowered_members(lowering: Lowering, scope: Scope, names: Iterable[str]) -> Iterator[Rule | Input]:
    for name in names:
        provision, declared = scope.declaration(name)
        try:
            if member := lowering.member(scope, declared):
                yield member
        except Mismatch as mismatch:
            lowering.scopes.report_mismatch(mismatch, provision)


def _check_provision(lowering: Lowering, provision: Provision) -> None:
    content, snapshot = provision.content, lowering.snapshot
    mismatches = [
        *_names_used_elsewhere(snapshot, provision),
        *_exceptions_across_scopes(snapshot, provision),
    ]
    for claim in content.claims:
        lowering.condition(provision, ("claims",), claim.definition.value, claim.definition.condition)
    for assumed in content.assumes:
        lowering.condition(provision, ("assumes",), assumed.definition.value, assumed.definition.condition)
        if (named := assumed.decision) and not snapshot.decision_owners(named.text):
            message = f"there is no decision `{named.text}` to make this assumption"
            lowering.report.extend(
                [named.diagnostic("unknown-decision", message, citation=snapshot.citation(provision.id))]
            )
    for reading in content.readings:
        if reading.when:
            lowering.condition(provision, ("readings",), reading.when)
        if reading.prefer:
            mismatches += _preference_faults(content, reading.prefer)
    for mismatch in mismatches:
        lowering.scopes.report_mismatch(mismatch, provision)


def _names_used_elsewhere(snapshot: Snapshot, provision: Provision) -> Iterator[Mismatch]:
    """The name of a decision or a scope must stand once in the whole rulebook."""
    content = provision.content
    declared = [
        ("decision", decision.name, snapshot.decision_owners(name))
        for name, decision in content.decisions.items()
    ]
    if content.scope:
        declared.append(("scope", content.scope, snapshot.scope_owners(content.scope.name)))
    for kind, name, owners in declared:
        for other in owners:
            if other.id != provision.id:
                message = f"there is also a {kind} `{name.name}` in {snapshot.citation(other.id)}"
                yield Mismatch(name.span, message, "rename one", "duplicate-name")


def _exceptions_across_scopes(snapshot: Snapshot, provision: Provision) -> Iterator[Mismatch]:
    """An exception that names a rule of another scope would look as if it applied, and never would."""
    for cited in provision.content.notwithstanding:
        link = provision.link(cited)
        if not link or not snapshot.get(link.target):
            continue
        root = snapshot.scope_root(provision.id)
        own, theirs = defined_under(snapshot, provision.id), defined_under(snapshot, link.target)
        for name in sorted(own.keys() & theirs):
            if all(snapshot.scope_root(other.id) is not root for other in theirs[name]):
                there = snapshot.citation(theirs[name][0].id)
                message = f"`{name}` here is not the `{name}` of {there}, which is in another scope"
                yield Mismatch(
                    cited.span, message, "put one `scope` on a provision that holds both", "other-scope"
                )


def _preference_faults(content: Content, prefer: Preference) -> Iterator[Mismatch]:
    name = prefer.table.text
    if name not in content.tables:
        advice = did_you_mean(name, content.tables, "put the reading beside its table")
        yield Mismatch(prefer.table, f"this provision has no table `{name}`", advice, "unknown-name")
        return
    table = content.tables[name]
    columns = len(table.across.columns) if table.across else 0
    if (prefer.row or 0) > len(table.rows) or (prefer.column or 0) > columns:
        message = "the table has no such row or column"
        yield Mismatch(prefer.table, message, "count from 1, without the headings", "bad-value")


def _default_outside_limits(given: Input) -> Iterator[Diagnostic]:
    default = given.default
    if not isinstance(default, Constant) or default.value is None:
        return
    for test, bound in given.type.domain:
        phrase, holds = DOMAIN_TESTS[test]
        if not holds(default.value, bound):
            message = f"the default of `{given.name}` must be {phrase} {show(bound, given.type)}"
            citation = given.origin.citation
            yield default.span.diagnostic("bad-value", message, citation=citation, help="change one of them")


def _unconditional_rivals(rule: Rule) -> Iterator[Diagnostic]:
    """Two definitions that always apply, with nothing to displace either, can only conflict."""
    unconditional = {position: case for position, case in enumerate(rule.cases) if case.always}
    standing = [
        case.origin for case in unconditional.values() if unconditional.keys().isdisjoint(case.yields_to)
    ]
    for rival in standing[1:]:
        yield rival.diagnostic(
            "conflict",
            f"`{rule.name}` is defined without a condition both here and in {standing[0]}",
            related=(str(standing[0].span),),
            help="add `when` to each, or say which prevails with `notwithstanding`",
        )


def _unlike_inputs(program: Program) -> Iterator[Diagnostic]:
    """Inputs of one name in several scopes are one value to the caller, so they need one type."""
    first: dict[str, Input] = {}
    for given in program.inputs.values():
        other = first.setdefault(given.name, given)
        is_faulty = units.has_fault(other.type) or units.has_fault(given.type)
        if other.type.or_none() != given.type.or_none() and not is_faulty:
            message = (
                f"`{program.name}` also takes an input `{given.name}` of another type from {other.origin}"
            )
            yield given.origin.diagnostic("duplicate-name", message, help="declare them alike, or rename one")
