"""Lays out two lists of prices on one line: what was added stands above it, and what was removed below."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from rulec_runtime.types import Type
from rulec_runtime.values import digits

# In pixels. On a narrower line, the style sheet makes the labels smaller.
_WIDTH, _CHARACTER, _ROW = 460, 7, 16
_MOST_ROWS = 3
_MARGIN = Fraction(6, 100)


@dataclass(frozen=True)
class Mark:
    """`row` counts outward from the line, from 1. It is 0 where there is no room for the label."""

    x: str
    label: str
    row: int


@dataclass(frozen=True)
class NumberLine:
    kept: list[Mark]
    added: list[Mark]
    removed: list[Mark]
    row_height = _ROW

    @property
    def above(self) -> int:
        return 14 + _ROW * max((mark.row + 1 for mark in self.added), default=0)

    @property
    def below(self) -> int:
        return 28 + _ROW * max((mark.row + 1 for mark in self.removed), default=0)

    @property
    def is_crowded(self) -> bool:
        return any(not mark.row for mark in (*self.added, *self.removed))


def _marks(prices: set[Any], low: Any, high: Any, rows: int, form: str) -> Iterator[Mark]:
    taken = [Fraction(-_WIDTH)] * rows
    for price in sorted(prices):
        share = (
            (Fraction(price) - Fraction(low)) / (Fraction(high) - Fraction(low))
            if high > low
            else Fraction(1, 2)
        )
        place = _MARGIN + share * (1 - 2 * _MARGIN)
        amount = digits(price, 0 if price == int(price) else 2, grouped=True)
        label = form.format(f"${amount}".replace("$-", "-$"))
        half = Fraction(len(label) * _CHARACTER + 4, 2)
        row = next((row for row, edge in enumerate(taken, 1) if edge <= place * _WIDTH - half), 0)
        if row:
            taken[row - 1] = place * _WIDTH + half
        whole, hundredths = divmod(round(place * 10_000), 100)
        yield Mark(f"{whole}.{hundredths:02}%", label, row)


def number_line(type: Type, before: Sequence[Any] | None, after: Sequence[Any] | None) -> NumberLine | None:
    """None unless these are lists of prices, with at least one price between them."""
    if type.kind != "list" or type.items.kind != "money":
        return None
    old, new = set(before or ()) - {None}, set(after or ()) - {None}
    if not old | new:
        return None
    ends = min(old | new), max(old | new)
    return NumberLine(
        list(_marks(old & new, *ends, 1, "{}")),
        list(_marks(new - old, *ends, _MOST_ROWS, "+{}")),
        list(_marks(old - new, *ends, _MOST_ROWS, "[{}]")),
    )
