"""Draws a table with `+`, `-` and `|`."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from math import ceil

from rulec.document.blocks import Paragraph, Slot, Table
from rulec.formats.text.lines import BOLD, Line, LineSetter, length
from rulec.formats.writing.columns import column_needs, shared_out
from rulec.formats.writing.measuring import Measured, measured_words

_BETWEEN_CELLS = " | "


def drawn_table(table: Table, setter: LineSetter, room: int) -> list[str]:
    widths = _widths(table, setter, room)
    rows = [_row(table, number, setter, widths) for number in range(len(table.rows))]
    # Where a cell takes several lines or rows, only a line under every row shows where each ends.
    is_ruled = any(len(row) > 1 for row in rows) or any(cell.rows > 1 for cell in table.cells())
    lines = []
    for number, row in enumerate([*rows, []]):
        if is_ruled or number in (0, table.header_rows, len(rows)):
            running_on = [slot for slot in table.crossing[number - 1] if slot.bottom > number > 0]
            # A double line ends the headings, and tells the importer that the other lines end rows.
            sign = "=" if is_ruled and number == table.header_rows else "-"
            lines.append(_ruled_line(widths, running_on).replace("-", sign))
        lines += row
    return lines


def _ruled_line(widths: Sequence[int], running_on: Sequence[Slot]) -> str:
    """The line under a row, which is left open under the cells that run on into the next."""
    is_open = [any(slot.column <= at < slot.end for slot in running_on) for at in range(len(widths))]
    inside = {at for slot in running_on for at in range(slot.column + 1, slot.end)}

    def joint(at: int) -> str:
        if at in inside:
            return " "
        return "|" if all(is_open[max(0, at - 1) : at + 1]) else "+"

    pieces = (joint(at) + (" " if is_open[at] else "-") * (width + 2) for at, width in enumerate(widths))
    return "".join(pieces) + joint(len(widths))


def _row(table: Table, number: int, setter: LineSetter, widths: Sequence[int]) -> list[str]:
    """The lines of a row. A cell that spans rows has its words in the first."""
    look = BOLD if number < table.header_rows else ""
    rooms = [_room(slot, widths) for slot in table.crossing[number]]
    cells: list[list[Line]] = [
        [line for part in slot.cell.paragraphs for line in setter.lines(part, room)]
        if slot.row == number
        else [[]]
        for slot, room in zip(table.crossing[number], rooms, strict=True)
    ]
    lines = []
    for pieces in zip_longest(*cells):
        padded = [
            setter.styled(piece or [], look) + " " * (room - length(piece or []))
            for piece, room in zip(pieces, rooms, strict=True)
        ]
        lines.append(f"| {_BETWEEN_CELLS.join(padded)} |")
    return lines


def _widths(table: Table, setter: LineSetter, room: int) -> list[int]:
    """All that each column needs. A terminal that has too little room wraps cells, but breaks no figure."""
    bar = len(_BETWEEN_CELLS)

    def whole(paragraph: Paragraph) -> int:
        return length(setter.shown(paragraph))

    def least(paragraph: Paragraph) -> float:
        words = measured_words(setter.shown(paragraph), lambda run: len(run.text))
        return Measured(words, space=1, indent=2 if paragraph.is_bullet else 0).least_width

    def needs(width_of: Callable[[Paragraph], float]) -> list[float]:
        return column_needs(table, lambda slot: bar + max(map(width_of, slot.cell.paragraphs), default=0))

    widths = [1] * table.width
    for slot in sorted((slot for row in table.slots for slot in row), key=lambda slot: slot.cell.columns > 1):
        widths[slot.end - 1] += max(0, max(map(whole, slot.cell.paragraphs), default=0) - _room(slot, widths))
    if not setter.is_terminal or sum(widths) + bar * table.width < room:
        return widths
    shares = shared_out([ceil(need) for need in needs(least)], needs(whole), room - len("|"))
    return [max(1, int(share) - bar) for share in shares]


def _room(slot: Slot, widths: Sequence[int]) -> int:
    """The characters that a cell has room for: its columns, and the bars between them."""
    return sum(widths[slot.column : slot.end]) + len(_BETWEEN_CELLS) * (slot.cell.columns - 1)
