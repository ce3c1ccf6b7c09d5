"""Finds inputs on which a program has no single answer: conflicts, gaps, absent values and bad arithmetic."""

from collections.abc import Sequence
from dataclasses import replace

from rulec.analysis.proof.proof_report import FindingKey, ProofReport, with_witness
from rulec.analysis.proof.prover import Goal, Inputs, Outcome, Prover, Witness
from rulec.analysis.proof.real_witnesses import real_witness
from rulec.ir.nodes import Program
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.events import FAULTS, KIND_OF_CODE, Event
from rulec.targets.smt.terms import Term
from rulec_runtime.errors import Diagnostic
from rulec_runtime.sites import Site

# For each kind of fault, what is true of a rule that is free of it.
_GUARANTEES = {
    "conflict": "is never decided twice over",
    "gap": "always has a value",
    "absent": "never uses a value that is absent",
    "zero": "never divides by zero",
    "step": "never has a step of zero or less",
}


def report_faults(prover: Prover, report: ProofReport) -> None:
    """Reports each fault that has a witness as an error, and each that cannot be ruled out as unproved."""
    if prover.encodings is None:
        origin = prover.program.origin
        statement = "these rules are sound: they are too large for the solver"
        report.add_unproved((origin.span,), origin, statement)
        return
    events = prover.encodings[0].events
    faults = [event for event in events if event.kind in FAULTS and not _is_ruled_out_by_bands(prover, event)]
    suspected = _not_ruled_out(prover, [fault for fault in faults if not report.has(fault_key(fault))])
    _report_witnessed(prover, report, suspected)
    for fault in suspected:
        if not report.has(fault_key(fault)):
            _report_unproved(prover.program, report, fault)


def _is_ruled_out_by_bands(prover: Prover, fault: Event) -> bool:
    table = prover.surveys.get(fault.member)
    if table and fault.kind == "gap":
        return table.leaves_no_gap
    return bool(table and fault.kind == "conflict" and fault.origin in table.unrivaled)


def _report_witnessed(prover: Prover, report: ProofReport, suspected: Sequence[Event]) -> None:
    for fault in suspected:
        if report.has(fault_key(fault)):
            continue
        if witness := fault_witness(prover, fault):
            diagnostic = with_witness(replayed_error(fault, witness), prover, witness)
            report.add(fault_key(fault), fault.origin, diagnostic)


def _report_unproved(program: Program, report: ProofReport, fault: Event) -> None:
    name = program.members[fault.member].name if fault.member else program.name
    origin = replace(fault.origin, span=fault.span)
    report.add_unproved(fault_key(fault), origin, f"`{name}` {_GUARANTEES[fault.kind]}")


def faulty_rules(provers: Sequence[Prover], report: ProofReport) -> set[str]:
    """The keys of the rules that still have a fault that was reported, for this version or an earlier one."""
    if not report.has_any(FAULTS):
        return set()
    return {
        event.member
        for prover in provers
        if prover.encodings
        for event in prover.encodings[0].events
        if report.has(fault_key(event)) and not prover.is_impossible(happens(event))
    }


def fault_key(fault: Event) -> FindingKey:
    """What identifies a fault. One in a table shows in each of its columns, and has one key for them all."""
    origin = fault.origin
    if not origin.table:
        return fault.kind, fault.span, origin.citation
    row = origin.row_number if fault.kind == "conflict" else 0
    return fault.kind, origin.span.scalar, origin.citation, row


def decidable(encoding: Encoding, *conditions: Term) -> Term:
    """The conditions hold, on inputs that the rules accept."""
    return encoding.terms.and_(encoding.accepts, encoding.inside_lists, *conditions)


def happens(*events: Event) -> Goal:
    """The goal that at least one of the events happens."""

    def goal(encoding: Encoding) -> Term:
        conditions = [encoding.events.get(event, False) for event in events]
        return decidable(encoding, encoding.terms.or_(*conditions))

    return goal


def _not_ruled_out(prover: Prover, events: Sequence[Event]) -> list[Event]:
    """The events that are not proved impossible. Halving keeps a sound program to one query."""
    if not events or prover.is_impossible(happens(*events)):
        return []
    if len(events) == 1:
        return list(events)
    half = len(events) // 2
    return _not_ruled_out(prover, events[:half]) + _not_ruled_out(prover, events[half:])


def fault_witness(prover: Prover, fault: Event) -> Witness | None:
    """Inputs on which the compiled rules stop with this kind of fault, at this place."""
    position = str(fault.span)

    def shows(_: Inputs, outcomes: Sequence[Outcome]) -> bool:
        (outcome,) = outcomes
        if not isinstance(outcome, Diagnostic) or KIND_OF_CODE.get(outcome.code) != fault.kind:
            return False
        return any(place == position for place, _ in _places(outcome))

    return real_witness(prover, happens(fault), shows)


def replayed_error(fault: Event, witness: Witness) -> Diagnostic:
    """The error that the compiled rules give on a fault's witness, moved to where the fault is written."""
    (error,) = witness.outcomes
    assert isinstance(error, Diagnostic)
    position = str(fault.span)
    return fault.span.diagnostic(
        error.code,
        error.message,
        citation=fault.origin.citation,
        related=tuple(f"{place}, in {provision}" for place, provision in _places(error) if place != position),
        help=error.help,
        parts=error.parts,
    )


def rivals(error: Diagnostic) -> tuple[Site, ...]:
    """The definitions that won together, if the error is a conflict or an overlap in a table."""
    return tuple(error.parts.get("rivals", ()))


def _places(error: Diagnostic) -> list[tuple[str, str]]:
    """The position and the provision of each place that an error is about."""
    first = (f"{error.file}:{error.line}:{error.column}", str(error.citation))
    return [first, *((site.position, str(site)) for site in rivals(error)[1:])]
