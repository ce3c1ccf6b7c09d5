"""Lays out two lists of prices on one line: what was added stands above it, and what was removed below."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from rulec_runtime.types import Type
from rulec_runtime.values import show

# In pixels. On a narrower line, the style sheet makes the labels smaller.
_WIDTH = 460
_CHARACTER_WIDTH = 7
_LABEL_GAP = 4
_ROW_HEIGHT = 16
_ROOM_ABOVE = 14
_ROOM_BELOW = 28

_MONEY = Type("money")
_MOST_ROWS = 3
# The share of the width that is left clear at each end.
_MARGIN = Fraction(6, 100)


@dataclass(frozen=True)
class PricePoint:
    """A price on the line. Its label's `row` counts outward from 1, and is 0 where there is no room for it."""

    x: str
    label: str
    row: int


@dataclass(frozen=True)
class NumberLine:
    kept: list[PricePoint]
    added: list[PricePoint]
    removed: list[PricePoint]
    row_height = _ROW_HEIGHT

    @property
    def above(self) -> int:
        return _ROOM_ABOVE + _ROW_HEIGHT * max((point.row + 1 for point in self.added), default=0)

    @property
    def below(self) -> int:
        return _ROOM_BELOW + _ROW_HEIGHT * max((point.row + 1 for point in self.removed), default=0)

    @property
    def is_crowded(self) -> bool:
        return any(not point.row for point in (*self.added, *self.removed))


def _place(price: Fraction, low: Fraction, high: Fraction) -> Fraction:
    """How far across the width a price stands, from 0 to 1."""
    share = (price - low) / (high - low) if high > low else Fraction(1, 2)
    return _MARGIN + share * (1 - 2 * _MARGIN)


def _percentage(place: Fraction) -> str:
    whole, hundredths = divmod(round(place * 10_000), 100)
    return f"{whole}.{hundredths:02}%"


def _short_price(price: Any) -> str:
    """A price as it is shown elsewhere, but with no cents on whole dollars."""
    return show(price, _MONEY).removesuffix(".00")


def _points(prices: set[Any], low: Fraction, high: Fraction, *, rows: int, form: str) -> Iterator[PricePoint]:
    """Places the prices from left to right, each with its label in the nearest row that has room."""
    right_edges = [Fraction(-_WIDTH)] * rows
    for price in sorted(prices):
        place = _place(Fraction(price), low, high)
        label = form.format(_short_price(price))
        half_width = Fraction(len(label) * _CHARACTER_WIDTH + _LABEL_GAP, 2)
        left_edge = place * _WIDTH - half_width
        row = next((row for row, edge in enumerate(right_edges, 1) if edge <= left_edge), 0)
        if row:
            right_edges[row - 1] = place * _WIDTH + half_width
        yield PricePoint(_percentage(place), label, row)


def number_line(type: Type, before: Sequence[Any] | None, after: Sequence[Any] | None) -> NumberLine | None:
    """The line for two lists. It is None unless they are lists of prices, with at least one between them."""
    if type.kind != "list" or type.items.kind != "money":
        return None
    old = set(before or ()) - {None}
    new = set(after or ()) - {None}
    prices = old | new
    if not prices:
        return None
    low, high = Fraction(min(prices)), Fraction(max(prices))
    return NumberLine(
        kept=list(_points(old & new, low, high, rows=1, form="{}")),
        added=list(_points(new - old, low, high, rows=_MOST_ROWS, form="+{}")),
        removed=list(_points(old - new, low, high, rows=_MOST_ROWS, form="[{}]")),
    )
