"""Finds comparisons that no facts can make true, such as a count that is tested for being below zero."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from rulec.analysis.proof.proof_report import ProofReport
from rulec.analysis.proof.prover import Prover
from rulec.ir import futile
from rulec.ir.nodes import Apply, Expr, Origin
from rulec.source.positions import Span
from rulec.targets.smt.solver import solve
from rulec.targets.smt.terms import Node

_ADVICE = "correct it or the limits of the input, or give a reason under `acknowledge: {never-true: …}`"
# Each comparison is a question of its own, and one that is never true is quickly shown to be so.
_WORK_LIMIT = 100_000


@dataclass
class _Comparison:
    """A comparison as written, with each program that has it and its expression there."""

    origin: Origin
    uses: list[tuple[Prover, Apply]] = field(default_factory=list)


class NeverTrue:
    """Remembers its verdicts, since most comparisons last through many versions."""

    def __init__(self) -> None:
        self._maybe_true: set[str] = set()

    def report(
        self, provers: Sequence[Prover], provisions: Collection[str], met: Iterable[Expr], report: ProofReport
    ) -> None:
        """Reports the comparisons in some provisions that are never true in any of the programs.

        `met` are conditions that have been seen to hold.
        """
        were_true = {id(test) for condition in met for test in _parts_that_hold(condition)}
        for comparison in _comparisons(provers, provisions):
            origin, (_, expr) = comparison.origin, comparison.uses[0]
            # A definition that can never apply is reported as that.
            if report.has(("unreachable", origin.span, origin.citation)):
                continue
            if all(
                id(own) not in were_true and self._is_never_true(prover, own)
                for prover, own in comparison.uses
            ):
                message = f"`{expr.span.words}` comes out the same way for all facts"
                report.add((futile.CODE, expr.span), origin, futile.warning(origin, expr, message, _ADVICE))

    def _is_never_true(self, prover: Prover, expr: Apply) -> bool:
        if prover.encodings is None:
            return False
        (encoding,) = prover.encodings
        values = encoding.comparisons.get(id(expr), [])
        # One that depends on no fact is a switch, which may well be off.
        if not values or not all(isinstance(value, Node) for value in values):
            return False
        digest = encoding.digests.of(expr)
        if digest in self._maybe_true:
            return False
        if solve(encoding.accepts, encoding.terms.or_(*values), work_limit=_WORK_LIMIT).status == "unsat":
            return True
        self._maybe_true.add(digest)
        return False


def _comparisons(provers: Sequence[Prover], provisions: Collection[str]) -> Iterable[_Comparison]:
    found: dict[tuple[Span, str], _Comparison] = {}
    for prover in provers:
        for origin, expr in prover.program.comparisons():
            if origin.provision in provisions:
                found.setdefault((expr.span, expr.operator), _Comparison(origin)).uses.append((prover, expr))
    return found.values()


def _parts_that_hold(condition: Expr) -> Iterator[Expr]:
    """`a != b` is left out, since the doubt about it is whether it can be false."""
    if isinstance(condition, Apply) and condition.operator != "!=":
        yield condition
        for operand in condition.operands if condition.operator == "and" else ():
            yield from _parts_that_hold(operand)
