"""A sheet of a workbook, whichever of Excel's formats it is in."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from rulec.data.dataset import CellKind

# The parts of a number format that are printed as they stand, and those that only leave room.
_NOT_A_SIGN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')

SheetCell = tuple[str, CellKind]
BLANK: SheetCell = ("", "text")


class Merged(NamedTuple):
    """Rows and columns count from 0."""

    rows: range
    columns: range


@dataclass
class SheetFacts:
    """What a sheet says besides its values. Rows and columns count from 0."""

    merged: list[Merged] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    # By row and then by column, the formulas that were never worked out.
    unsaved: dict[int, dict[int, str]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class Sheet:
    title: str
    is_visible: bool
    day_zero: date
    rows: Callable[[], Iterator[list[SheetCell]]]
    facts: Callable[[], SheetFacts]


def as_cell(value: Any, number_format: str) -> SheetCell:
    if value is None:
        return BLANK
    if isinstance(value, bool):
        return str(value).lower(), "raw"
    if isinstance(value, int | float):
        return _figure(value, number_format)
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date()), "date"
    if isinstance(value, date):
        return str(value), "date"
    if isinstance(value, time):
        return str(value), "time"
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.15g} seconds", "text"
    return str(value), "text"


def _figure(value: int | float, number_format: str) -> SheetCell:
    # Excel works to 15 digits. Those beyond are binary noise, as in =1.1*1.5, which it shows and compares as 1.65.
    figure = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if "%" in _NOT_A_SIGN.sub("", number_format):
        sign, digits, exponent = figure.as_tuple()
        return f"{Decimal((sign, digits, int(exponent) + 2)):f}%", "text"
    return f"{figure:f}", "raw"
