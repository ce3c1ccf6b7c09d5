"""Proves that a version's rules always give one answer, and that its claims hold."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from rulec.analysis.proof.entry_points import roots
from rulec.analysis.proof.example_inputs import seeds
from rulec.analysis.proof.prover import SOLVER, Goal, Inputs, Outcome, Prover, Witness
from rulec.analysis.proof.reachability import Reachability
from rulec.book.compiled import Compiled
from rulec.history.snapshot import Provision
from rulec.ir.digest import Digests
from rulec.ir.nodes import Origin, Program
from rulec.source.model import Claim
from rulec.targets.smt.encoder import FAULTS, Encoding, Event
from rulec.targets.smt.terms import Term
from rulec_runtime.errors import Diagnostic

_CODES = {
    "conflict": ("conflict", "table-overlap"),
    "gap": ("no-value", "table-gap"),
    "absent": ("absent-value",),
    "zero": ("division-by-zero",),
    "step": ("bad-step",),
}
_DOUBTS = {
    "conflict": "is never decided twice over",
    "gap": "always has a value",
    "absent": "never uses a value that is absent",
    "zero": "never divides by zero",
    "step": "never has a step of zero or less",
}
UNPROVED_HELP = "no input was found that goes wrong; if none can, say why under `acknowledge: {unproved: …}`"


def _decidable(encoding: Encoding, *conditions: Term) -> Term:
    """Inputs that the rules accept and do not refuse outright."""
    terms = encoding.terms
    return terms.and_(
        encoding.accepts,
        encoding.inside_lists,
        terms.not_(encoding.any_of("refusal", "missing")),
        *conditions,
    )


def _happens(*events: Event) -> Goal:
    return lambda encoding: _decidable(
        encoding, encoding.terms.or_(*(encoding.events.get(event, False) for event in events))
    )


def _without_readings(program: Program) -> Program:
    members = dict(program.members)
    for key, rule in program.rules.items():
        cases = (
            replace(case, yields_to=tuple(one for one in case.yields_to if one not in case.by_reading))
            for case in rule.cases
        )
        members[key] = replace(rule, cases=tuple(cases))
    return replace(program, members=members)


def _identity(event: Event) -> tuple[Any, ...]:
    """One fault in a table shows in each of its columns, and is reported once."""
    origin = event.origin
    if origin.table:
        return (
            event.kind,
            origin.span.scalar,
            origin.citation,
            origin.row.partition(",")[0] if event.kind == "conflict" else "",
        )
    return event.kind, event.span, origin.citation


class Soundness:
    """Remembers what it has settled, since most of a version is the same as the one before."""

    def __init__(self) -> None:
        self._found: list[tuple[Origin, Diagnostic]] = []
        self._examined: set[tuple[Any, ...]] = set()
        self._reported: set[tuple[Any, ...]] = set()
        self._reachability = Reachability()
        self._version = ""

    def examine(
        self, compiled: Compiled, scopes: Iterable[Provision], version: str
    ) -> list[tuple[Origin, Diagnostic]]:
        """What is wrong in these scopes, and has not been reported for an earlier version."""
        self._version, self._found = version, []
        programs = roots(compiled, scopes := list(scopes))
        provers = [Prover(program, seeds=seeds(compiled, program)) for program in programs]
        for prover in provers:
            if self._is_new(prover.programs[0]):
                self._faults(prover)
                self._settled_faults(prover)
        names = {compiled.lowering.scope_of(root.id).name for root in scopes}
        for origin, found in self._reachability.examine(provers, names, self._still_faulty(provers)):
            self._report(("unreachable", origin.span, origin.citation), origin, found)
        for provision in (
            member for root in scopes for member in compiled.lowering.scope_of(root.id).members
        ):
            for claim in provision.content.claims:
                program = compiled.lowering.condition(
                    provision, ("claims",), claim.definition.value, claim.definition.condition
                )
                if self._is_new(program):
                    self._claim(claim, Prover(program, seeds=seeds(compiled, program)))
        return self._found

    def _still_faulty(self, provers: list[Prover]) -> set[str]:
        """The rules with a fault that has been reported, for this version or an earlier one."""
        return {
            event.member
            for prover in (provers if any(key[0] in FAULTS for key in self._reported) else ())
            for event in (prover.encodings[0].events if prover.encodings else ())
            if _identity(event) in self._reported and not prover.is_impossible(_happens(event))
        }

    def _is_new(self, program: Program) -> bool:
        places = tuple(
            case.origin.citation for rule in program.rules.values() for case in rule.cases if case.by_reading
        )
        key = (Digests(program).whole, program.origin.span, places)
        is_new = key not in self._examined
        self._examined.add(key)
        return is_new

    def _report(self, key: tuple[Any, ...], origin: Origin, found: Diagnostic) -> None:
        if key not in self._reported:
            self._reported.add(key)
            self._found.append((origin, replace(found, message=f"at {self._version}, {found.message}")))

    def _unproved(self, key: tuple[Any, ...], origin: Origin, what: str) -> None:
        details: dict[str, Any] = {"severity": "warning", "citation": origin.citation, "help": UNPROVED_HELP}
        self._report(
            ("unproved", *key),
            origin,
            origin.span.diagnostic("unproved", f"it could not be proved that {what}", **details),
        )

    def _possible(self, prover: Prover, events: Sequence[Event]) -> list[Event]:
        """Those not proved impossible. Halving keeps a sound program to one query."""
        if not events or prover.is_impossible(_happens(*events)):
            return []
        half = len(events) // 2
        return (
            self._possible(prover, events[:half]) + self._possible(prover, events[half:])
            if half
            else list(events)
        )

    def _replayed(self, prover: Prover, event: Event) -> Diagnostic | None:
        """The error that the compiled rules give, with the inputs that bring it about."""
        place = f"{event.span},"

        def shows(_: Inputs, outcomes: Sequence[Outcome]) -> bool:
            error = outcomes[0]
            if not isinstance(error, Diagnostic) or error.code not in _CODES[event.kind]:
                return False
            return any(
                one.startswith(place)
                for one in (f"{error.file}:{error.line}:{error.column},", *error.related)
            )

        witness = prover.witness(_happens(event), shows)
        if witness is None:
            return None
        error = witness.outcomes[0]
        assert isinstance(error, Diagnostic)
        places = (f"{error.file}:{error.line}:{error.column}, in {error.citation}", *error.related)
        others = tuple(one for one in places if not one.startswith(place))
        found = event.span.diagnostic(
            error.code, error.message, citation=event.origin.citation, related=others, help=error.help
        )
        return _with_witness(found, prover, witness)

    def _faults(self, prover: Prover) -> None:
        program = prover.programs[0]
        if prover.encodings is None:
            self._unproved(
                (program.origin.span,),
                program.origin,
                "these rules are sound: they are too large for the solver",
            )
            return
        events = [
            event
            for event in prover.encodings[0].events
            if event.kind in FAULTS and _identity(event) not in self._reported
        ]
        doubted = []
        for event in self._possible(prover, events):
            if _identity(event) not in self._reported:
                if found := self._replayed(prover, event):
                    self._report(_identity(event), event.origin, found)
                else:
                    doubted.append(event)
        # A fault that is reported stops the evaluation, and may hide another behind it.
        certain = [
            event
            for event in prover.encodings[0].events
            if _identity(event) in self._reported and event.kind in FAULTS
        ]
        for event in doubted:

            def alone(encoding: Encoding, event: Event = event) -> Term:
                return encoding.terms.and_(
                    _happens(event)(encoding), encoding.terms.not_(_happens(*certain)(encoding))
                )

            if _identity(event) not in self._reported and not prover.is_impossible(alone):
                name = program.members[event.member].name if event.member else program.name
                self._unproved(
                    _identity(event),
                    replace(event.origin, span=event.span),
                    f"`{name}` {_DOUBTS[event.kind]}",
                )

    def _settled_faults(self, prover: Prover) -> None:
        """Conflicts that there would be but for a reading. They are shown as notes."""
        program = prover.programs[0]
        ranked = {
            ("settled", *_identity(event)): event
            for rule in reversed(program.rules.values())
            for case in reversed(rule.cases)
            if case.by_reading and (event := Event("conflict", rule.key, case.origin, case.origin.span))
        }
        bare = Prover(_without_readings(program), seeds=prover.seeds)
        for key, event in ranked.items():
            if (
                key not in self._reported
                and not bare.is_impossible(_happens(event))
                and (found := self._replayed(bare, event))
            ):
                message = found.message.replace(
                    ", with no rank between them", "; a reading settles which prevails"
                )
                self._report(key, event.origin, replace(found, severity="note", message=message, help=None))

    def _claim(self, claim: Claim, prover: Prover) -> None:
        origin = replace(prover.programs[0].origin, span=claim.statement)

        def is_false(encoding: Encoding) -> Term:
            terms, holds = encoding.terms, encoding.outputs["holds"]
            return _decidable(
                encoding,
                terms.not_(encoding.any_of(*FAULTS)),
                holds.data is not None and terms.not_(holds.term),
            )

        self._faults(prover)
        if prover.is_impossible(is_false):
            return
        witness = prover.witness(is_false, lambda _, outcomes: outcomes[0] == {"holds": False})
        if witness is None:
            self._unproved((claim.statement,), origin, f"“{claim.statement.words}”")
            return
        message = f"this claim is false: “{claim.statement.words}”"
        found = claim.statement.diagnostic(
            "false-claim",
            message,
            citation=origin.citation,
            help="correct the rules, or narrow the claim with `when`",
        )
        cited = [
            f"{one.span}, in {one}"
            for one in prover.evaluators[0].trace(witness.inputs).winners(prover.programs[0])
        ]
        self._report(
            ("claim", claim.statement),
            origin,
            _with_witness(replace(found, related=tuple(cited[-4:])), prover, witness),
        )


def _with_witness(found: Diagnostic, prover: Prover, witness: Witness) -> Diagnostic:
    method = "" if witness.method == SOLVER else f" (found by {witness.method})"
    return replace(found, message=found.message + method, witness=prover.to_json(witness.inputs))
