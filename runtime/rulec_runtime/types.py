"""The types of values in rules."""

from dataclasses import dataclass, field, replace
from datetime import date, time
from decimal import Decimal
from typing import Literal

from rulec_runtime.phrasing import listed

Kind = Literal[
    "money", "percent", "number", "integer", "duration", "days", "months", "business_days",
    "boolean", "date", "time", "choice", "text", "list", "record",
    # The type of `none`, of `refuse` and of the items of `[]`: it fits anywhere.
    "nothing",
    # Stands in after a reported fault, so that one mistake gives one message.
    "invalid",
]  # fmt: skip

DECIMAL_KINDS = frozenset({"money", "percent", "number", "duration"})
WHOLE_KINDS = frozenset({"integer", "days", "months", "business_days"})
NUMERIC_KINDS = DECIMAL_KINDS | WHOLE_KINDS
# The types that a rule file names with one word.
NAMED_KINDS: tuple[Kind, ...] = (
    "money", "percent", "number", "integer", "boolean", "date", "time", "text",
    "duration", "days", "months", "business_days",
)  # fmt: skip
PERIODS = ("days", "months", "business_days")
_PLAIN = ("integer", "number")
_SCALES = (*_PLAIN, "percent")

# Each unit of time as a kind and a multiple of that kind's own unit. A duration is held in seconds.
TIME_UNITS: dict[str, tuple[Kind, Decimal]] = {
    "millisecond": ("duration", Decimal("0.001")),
    "second": ("duration", Decimal(1)),
    "minute": ("duration", Decimal(60)),
    "hour": ("duration", Decimal(3600)),
    "day": ("days", Decimal(1)),
    "calendar day": ("days", Decimal(1)),
    "week": ("days", Decimal(7)),
    "business day": ("business_days", Decimal(1)),
    "month": ("months", Decimal(1)),
    "quarter": ("months", Decimal(3)),
    "year": ("months", Decimal(12)),
}
SECONDS_IN_DAY = 86_400
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip

_NOUNS: dict[Kind, str] = {
    "money": "an amount of money",
    "percent": "a percentage",
    "number": "a number",
    "integer": "a whole number",
    "duration": "a length of time",
    "days": "a number of days",
    "months": "a number of months",
    "business_days": "a number of business days",
    "boolean": "a yes or no",
    "date": "a date",
    "time": "a time of day",
    "text": "text",
    "nothing": "no value",
    "invalid": "a faulty value",
}


@dataclass(frozen=True)
class Type:
    """The type of a value. `domain` holds an input's limits: pairs of >, >=, <, <= or multiple_of, and a figure."""

    kind: Kind
    optional: bool = False
    choices: tuple[str, ...] = ()
    item: "Type | None" = None
    fields: "tuple[tuple[str, Type], ...]" = ()
    domain: tuple[tuple[str, Decimal | int | date | time], ...] = ()
    upper_case: bool = False
    zone: str = ""  # The one zone that an input's time may name.
    # What the compiler knows of a text: all the words that it can be, or else whether it is in capitals.
    words: frozenset[str] | None = field(default=None, compare=False, repr=False)
    is_in_capitals: bool = field(default=False, compare=False, repr=False)

    @property
    def items(self) -> "Type":
        """The type of a list's items. Of a faulty value, or of no value, it is the same again."""
        return self.item or Type(self.kind)

    def holds(self, *kinds: Kind) -> bool:
        """Whether this is one of some kinds, or has one among its items or fields."""
        parts = [self.item] if self.item else [part for _, part in self.fields]
        return self.kind in kinds or any(part.holds(*kinds) for part in parts)

    def or_none(self, optional: bool = True) -> "Type":
        return self if optional == self.optional else replace(self, optional=optional)

    def __str__(self) -> str:
        if self.kind == "choice":
            return ("one of " if len(self.choices) > 1 else "the choice ") + listed(self.choices, "or")
        if self.kind == "list":
            return "an empty list" if self.items.kind == "nothing" else f"a list (each item {self.item})"
        if self.kind == "record":
            return "a record of " + listed(name for name, _ in self.fields)
        return _NOUNS[self.kind]


def result_kind(operator: str, left: Kind, right: Kind) -> Kind | None:
    """The unit of a sum, difference, product or quotient of two figures, if it has one."""
    if left not in NUMERIC_KINDS or right not in NUMERIC_KINDS:
        return None
    if operator == "*":
        return _product_kind(left, right)
    if operator == "/":
        return _quotient_kind(left, right)
    if left == right:
        return left
    return "number" if left in _PLAIN and right in _PLAIN else None


def _product_kind(left: Kind, right: Kind) -> Kind | None:
    if left in _SCALES and right in _SCALES:
        # 5% of 200 contracts is a number, not a percentage.
        return left if left == right else "number"
    unit, scale = (right, left) if left in _SCALES else (left, right)
    if unit in PERIODS:
        return unit if scale == "integer" else None
    return unit if scale in _SCALES else None


def _quotient_kind(left: Kind, right: Kind) -> Kind | None:
    if left == right or (left in _PLAIN and right in _SCALES):
        return "number"
    return left if right in _SCALES and left not in PERIODS else None
