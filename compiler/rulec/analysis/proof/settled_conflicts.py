"""Finds the conflicts that there would be but for a reading, and reports them as notes."""

from dataclasses import replace

from rulec.analysis.proof.faults import fault_key, fault_witness, happens, replayed_error, rivals
from rulec.analysis.proof.proof_report import FindingKey, ProofReport, with_witness
from rulec.analysis.proof.prover import Prover
from rulec.ir.nodes import Case, Program
from rulec.targets.smt.events import Event
from rulec_runtime.sites import describe_conflict


def report_settled_conflicts(prover: Prover, report: ProofReport) -> None:
    conflicts = _ranked_by_readings(prover.program)
    if not conflicts:
        return
    unranked = Prover(_without_readings(prover.program), seeds=prover.seeds)
    for key, conflict in conflicts.items():
        if report.has(key) or unranked.is_impossible(happens(conflict)):
            continue
        if witness := fault_witness(unranked, conflict):
            error = replayed_error(conflict, witness)
            message = f"{describe_conflict(rivals(error))}; a reading settles which prevails"
            note = replace(error, severity="note", message=message, help=None).about(is_settled=True)
            report.add(key, conflict.origin, with_witness(note, unranked, witness))


def _ranked_by_readings(program: Program) -> dict[FindingKey, Event]:
    """A possible conflict for each definition that a reading ranks below another."""
    conflicts: dict[FindingKey, Event] = {}
    # Backward, so that the first of the cells that share a key is the one that is kept.
    for rule in reversed(program.rules.values()):
        for case in reversed(rule.cases):
            if case.by_reading:
                conflict = Event("conflict", rule.key, case.origin, case.origin.span)
                conflicts[("settled", *fault_key(conflict))] = conflict
    return conflicts


def _without_readings(program: Program) -> Program:
    members = dict(program.members)
    for key, rule in program.rules.items():
        members[key] = replace(rule, cases=tuple(map(_ranked_by_text_alone, rule.cases)))
    return replace(program, members=members)


def _ranked_by_text_alone(case: Case) -> Case:
    return replace(case, yields_to=tuple(upper for upper in case.yields_to if upper not in case.by_reading))
