"""Finds comparisons that no facts can make true, such as a count that is tested for being below zero."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field

from rulec.analysis.proof.proof_report import ProofReport
from rulec.analysis.proof.prover import Prover
from rulec.ir import futile
from rulec.ir.digest import Digests
from rulec.ir.nodes import Apply, Origin
from rulec.source.positions import Span
from rulec.targets.smt.solver import solve
from rulec.targets.smt.terms import Node, Term

_ADVICE = "correct it or the limits of the input, or give a reason under `acknowledge: {never-true: …}`"


@dataclass
class _Comparison:
    """A comparison as written, and whether it can be true in each program that has it."""

    origin: Origin
    expr: Apply
    verdicts: list[bool] = field(default_factory=list)


class NeverTrue:
    """Remembers its verdicts, since most programs last through many versions."""

    def __init__(self) -> None:
        self._verdicts: dict[Hashable, list[bool]] = {}

    def report(self, provers: Sequence[Prover], provisions: Collection[str], report: ProofReport) -> None:
        """Reports the comparisons in some provisions that are never true in any of the programs."""
        found: dict[tuple[Span, str], _Comparison] = {}
        for prover in provers:
            comparisons = list(prover.program.comparisons())
            for (origin, expr), verdict in zip(comparisons, self._can_be_true(prover), strict=True):
                found.setdefault((expr.span, expr.operator), _Comparison(origin, expr)).verdicts.append(
                    verdict
                )
        for comparison in found.values():
            origin, expr = comparison.origin, comparison.expr
            # A definition that can never apply is reported as that.
            is_reported = report.has(("unreachable", origin.span, origin.citation))
            if origin.provision in provisions and not any(comparison.verdicts) and not is_reported:
                message = f"`{expr.span.words}` comes out the same for all facts: its comparison is never met"
                report.add((futile.CODE, expr.span), origin, futile.warning(origin, expr, message, _ADVICE))

    def _can_be_true(self, prover: Prover) -> list[bool]:
        """For each comparison of a program, False only if it is proved never to be true."""
        program = prover.program
        comparisons = [expr for _, expr in program.comparisons()]
        key = (Digests(program).whole, *program.members, *(expr.span for expr in comparisons))
        if key not in self._verdicts:
            never = _never_true(prover)
            self._verdicts[key] = [id(expr) not in never for expr in comparisons]
        return self._verdicts[key]


def _never_true(prover: Prover) -> set[int]:
    """Each answer of the solver shows many comparisons to be true at once, so few queries are needed."""
    if prover.encodings is None:
        return set()
    (encoding,) = prover.encodings
    terms = encoding.terms
    # One that depends on no fact is a switch, which may well be off.
    unseen: dict[int, Term] = {
        key: terms.or_(*values)
        for key, values in encoding.comparisons.items()
        if all(isinstance(value, Node) for value in values)
    }
    while unseen:
        answer = solve(encoding.accepts, terms.or_(*unseen.values()), watch=list(unseen.values()))
        if answer.status == "unsat":
            return set(unseen)
        remaining = {key: term for key, term in unseen.items() if answer.value(term) is False}
        if answer.status == "unknown" or len(remaining) == len(unseen):
            break
        unseen = remaining
    return set()
