"""Lays the cells of two tables on one grid, which has the rows and the columns of both."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from rulec.document.blocks import Cell, Slot, Table
from rulec.document.pairing import Pair

OLD, NEW = 0, 1  # The places of the two sides in a pair.


class _Area(NamedTuple):
    """A rectangle of the joint grid."""

    rows: range
    columns: range

    def places(self) -> Iterator[tuple[int, int]]:
        return product(self.rows, self.columns)

    def around(self, other: "_Area") -> "_Area":
        return _Area(_around(self.rows, other.rows), _around(self.columns, other.columns))


@dataclass(eq=False)
class JointCell:
    """A cell of the joint grid, with the old and new cells that overlap there and have words."""

    area: _Area
    held: list[tuple[int, Slot]] = field(default_factory=list)  # Each after its side.

    def cells(self, side: int) -> list[Cell]:
        return [slot.cell for its_side, slot in self.held if its_side == side]


class JointGrid:
    """The cells of two tables that lie wholly within some rows. Those that overlap become one."""

    def __init__(self, tables: tuple[Table, Table], rows: Sequence[Pair], columns: Sequence[Pair]) -> None:
        self._rows, self._columns = rows, columns
        self._owners: dict[tuple[int, int], JointCell] = {}
        for side, table in enumerate(tables):
            row_at, column_at = _places(rows, side), _places(columns, side)
            for slot in (slot for row in row_at for slot in table.slots[row] if slot.bottom - 1 in row_at):
                area = _Area(
                    range(row_at[slot.row], row_at[slot.bottom - 1] + 1),
                    range(column_at[slot.column], column_at[slot.end - 1] + 1),
                )
                self._add(JointCell(area, [(side, slot)] if slot.cell.text else []))

    def _add(self, cell: JointCell) -> None:
        taken: set[JointCell | None] = {None}
        while others := {self._owners.get(place) for place in cell.area.places()} - taken:
            taken |= others
            for other in filter(None, others):
                cell.area = cell.area.around(other.area)
                cell.held += other.held
        self._owners |= dict.fromkeys(cell.area.places(), cell)

    def lines_up(self) -> bool:
        """Whether each cell's words would stand in just the rows and columns that they do in its own table."""
        cells = set(self._owners.values())
        for side in (OLD, NEW):
            held = [(cell.area, slot) for cell in cells for its_side, slot in cell.held if its_side == side]
            down = [(area.rows, range(slot.row, slot.bottom)) for area, slot in held]
            across = [(area.columns, range(slot.column, slot.end)) for area, slot in held]
            if not (_keep_places(down, self._rows, side) and _keep_places(across, self._columns, side)):
                return False
        return True

    def row(self, number: int) -> Iterator[JointCell]:
        """The cells that begin in a row, with an empty one wherever neither table has any."""
        for column in range(len(self._columns)):
            cell = self._owners.get((number, column))
            if cell is None:
                yield JointCell(_Area(range(number, number + 1), range(column, column + 1)))
            elif (cell.area.rows.start, cell.area.columns.start) == (number, column):
                yield cell


def _around(first: range, second: range) -> range:
    return range(min(first.start, second.start), max(first.stop, second.stop))


def _places(pairs: Iterable[Pair], side: int) -> dict[int, int]:
    """Where each of one table's rows or columns stands in the joint grid."""
    return {own: at for at, pair in enumerate(pairs) if (own := pair[side]) is not None}


def _keep_places(spans: Sequence[tuple[range, range]], pairs: Sequence[Pair], side: int) -> bool:
    """Whether cells cover their own rows or columns, and no two neighbors meet in one that is the other table's.

    Each span is what a cell covers in the joint grid, and then in its own table.
    """
    reaches: dict[int, int] = {}  # By their own end, how far cells reach.
    for joint, own in spans:
        reaches[own.stop] = max(reaches.get(own.stop, 0), joint.stop)
    return all(
        list(_places(pairs[joint.start : joint.stop], side)) == list(own)
        and reaches.get(own.start, 0) <= joint.start
        for joint, own in spans
    )
