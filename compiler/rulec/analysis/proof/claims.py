"""Proves the claims that a rulebook makes about its rules, or finds inputs on which one is false."""

from collections.abc import Sequence
from dataclasses import replace

from rulec.analysis.proof.faults import decidable
from rulec.analysis.proof.proof_report import ProofReport, with_witness
from rulec.analysis.proof.prover import Inputs, Outcome, Prover
from rulec.analysis.proof.real_witnesses import real_witness
from rulec.source.model import Claim
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.terms import Term

# A false claim points to this many of the definitions behind it: the last to be worked out.
_MOST_RELATED = 4


def report_claim(claim: Claim, prover: Prover, report: ProofReport) -> None:
    """Reports a claim that is false or unproved. The prover's program has one output, `holds`."""
    if prover.is_impossible(_is_false):
        return
    statement = claim.statement
    origin = replace(prover.program.origin, span=statement)
    witness = real_witness(prover, _is_false, _was_false)
    if witness is None:
        report.add_unproved((statement,), origin, f"“{statement.words}”")
        return
    winners = prover.evaluators[0].trace(witness.inputs).winners(prover.program)
    diagnostic = statement.diagnostic(
        "false-claim",
        f"this claim is false: “{statement.words}”",
        citation=origin.citation,
        related=tuple(f"{winner.span}, in {winner}" for winner in winners[-_MOST_RELATED:]),
        help="correct the rules, or narrow the claim with `when`",
    )
    report.add(("claim", statement), origin, with_witness(diagnostic, prover, witness))


def _is_false(encoding: Encoding) -> Term:
    terms = encoding.terms
    holds = encoding.outputs["holds"]
    does_not_hold = False if holds.data is None else terms.not_(holds.term)
    return decidable(encoding, terms.not_(encoding.fails), does_not_hold)


def _was_false(_: Inputs, outcomes: Sequence[Outcome]) -> bool:
    return outcomes[0] == {"holds": False}
