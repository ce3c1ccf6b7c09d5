"""Lists the rows, cells and tiers of tables that differ between two versions of a decision."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from rulec.analysis.diff.definitions import shape
from rulec.analysis.proof.prover import Inputs
from rulec.book.evaluator import Evaluator
from rulec.ir import nodes
from rulec.ir.nodes import Expr, Origin, Program, Rule
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.terms import Term
from rulec_runtime.errors import RulecError


@dataclass(frozen=True, eq=False)
class ChangedRow:
    """Some cells of one row, in the earlier version (`side` 0) or the later (1).

    For a marginal table, `tier` has the one output `holds`: whether the amount ends in this tier.
    """

    side: int
    # The same in every decision that uses the row.
    name: str
    cells: frozenset[Origin]
    tier: Evaluator | None = None

    def applies(self, *encodings: Encoding) -> Term:
        """That an evaluation takes a value from the row."""
        encoding = encodings[self.side]
        wins = (
            won
            for event, won in encoding.events.items()
            if event.kind == "win" and event.origin in self.cells
        )
        if not self.tier:
            return encoding.terms.or_(*wins)
        ends_here = Encoding(self.tier.program, encoding.variables).outputs["holds"]
        return encoding.terms.and_(encoding.terms.or_(*wins), ends_here.data is not None and ends_here.term)

    def applies_to(self, inputs: Inputs, winners: list[Origin]) -> bool:
        """`winners` are the definitions that gave a value to these inputs, on this row's side."""
        if self.cells.isdisjoint(winners):
            return False
        with suppress(RulecError):
            return self.tier is None or bool(self.tier.evaluate(inputs)["holds"])
        return False


def changed_rows(old: Program, new: Program) -> list[ChangedRow]:
    """Those of the later version first. A row that was changed and not added or removed is listed for each side."""
    return [*_Side(1, new, old).changed_rows(), *_Side(0, old, new).changed_rows()]


class _Side:
    def __init__(self, side: int, program: Program, other: Program) -> None:
        self._side = side
        self._program = program
        self._other = other
        self._changed_parameters = {
            key for key, rule in program.rules.items() if rule.is_parameter and other.rules.get(key) != rule
        }

    def changed_rows(self) -> Iterator[ChangedRow]:
        by_place: dict[tuple[str, str, int, int], set[Origin]] = {}
        for rule in self._program.rules.values():
            for origin in self._changed_cells(rule):
                # A table that only one version has gets an example for each row, and not for each cell.
                column = origin.column_number if rule.key in self._other.rules else 0
                by_place.setdefault((origin.provision, origin.table, origin.row_number, column), set()).add(
                    origin
                )
        yield from (
            ChangedRow(self._side, str(place), frozenset(by_place[place])) for place in sorted(by_place)
        )
        for rule in self._program.rules.values():
            yield from self._changed_tiers(rule)

    def _theirs(self, rule: Rule) -> tuple[nodes.Case, ...]:
        return self._other.rules[rule.key].cases if rule.key in self._other.rules else ()

    def _changed_cells(self, rule: Rule) -> Iterator[Origin]:
        cells = [case for case in rule.cases if case.origin.table and not case.tiers]
        theirs = (
            {(shape(case.condition), shape(case.value)) for case in self._theirs(rule)} if cells else set()
        )
        for case in cells:
            is_rewritten = (shape(case.condition), shape(case.value)) not in theirs
            if is_rewritten or self._uses_changed_figure(case.condition, case.value):
                yield case.origin

    def _changed_tiers(self, rule: Rule) -> Iterator[ChangedRow]:
        theirs = {
            (shape(case.condition), shape(tier.charge)) for case in self._theirs(rule) for tier in case.tiers
        }
        tiers = [(case, tier) for case in rule.cases for tier in case.tiers]
        for case, tier in tiers:
            if (shape(case.condition), shape(tier.charge)) not in theirs or self._uses_changed_figure(
                tier.charge
            ):
                # Which tier an argument ends in cannot be told from outside the rule.
                ends_here = None if rule.arguments else self._as_program(tier.is_last_reached)
                yield ChangedRow(
                    self._side, f"{case.origin}: {tier.span.words}", frozenset([case.origin]), ends_here
                )

    def _uses_changed_figure(self, *exprs: Expr) -> bool:
        return not self._changed_parameters.isdisjoint(nodes.keys(*exprs))

    def _as_program(self, holds: Expr) -> Evaluator:
        members = nodes.needed(self._program.members, holds)
        return Evaluator(replace(self._program, outputs={"holds": holds}, members=members))
