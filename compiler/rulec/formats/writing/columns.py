"""Shares a table's width among its columns, by what their cells hold."""

from collections.abc import Callable, Sequence

from rulec.document.blocks import Slot, Table


def column_needs(table: Table, need: Callable[[Slot], float]) -> list[float]:
    """The narrowest columns that give each cell the width that it needs."""
    widths = [0.0] * table.width
    slots = [slot for row in table.slots for slot in row]
    # Cells that span columns come last, since they need only what the others leave lacking.
    for slot in sorted(slots, key=lambda slot: slot.cell.columns):
        lacking = max(0, need(slot) - sum(widths[slot.column : slot.end]))
        for column in range(slot.column, slot.end):
            widths[column] += lacking / slot.cell.columns
    return widths


def shared_out(least: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """Widths that fill the room. Each column has its least, and a share of the rest by how much more it wants."""
    more = [max(0, want - need) for need, want in zip(least, wanted, strict=True)]
    spare = max(0, room - sum(least))
    granted = min(1, spare / sum(more)) if any(more) else 0
    widths = [need + granted * extra for need, extra in zip(least, more, strict=True)]
    left_over = max(0, room - sum(widths))
    return [width + left_over / len(widths) for width in widths]
