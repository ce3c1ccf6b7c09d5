"""Figures in rule text, and the filters that print them in other forms."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import total_ordering
from itertools import takewhile
from typing import Any

from rulec.document.labels import citing
from rulec_runtime import arithmetic
from rulec_runtime.inputs import Misread, choice_named, read_value
from rulec_runtime.phrasing import listed, plural
from rulec_runtime.sites import NOWHERE
from rulec_runtime.types import MONTHS, NUMERIC_KINDS, Type, result_kind
from rulec_runtime.values import digits, show, show_figure


class Unprintable(Exception):
    """Text asks for something that cannot be printed. `near` is a word of the tag at fault."""

    def __init__(self, message: str, help: str | None = None, near: str = "", code: str = "template") -> None:
        self.message, self.help, self.near, self.code = message, help, near, code


@total_ordering
@dataclass(frozen=True, eq=False)
class Figure:
    """A value, and the characters in which it was typed, if it was."""

    value: Any
    type: Type
    typed: str = ""

    def __str__(self) -> str:
        if self.value is None:
            raise Unprintable("this prints something that has no value", "choose an example that has one")
        if isinstance(self.value, Fraction):
            raise Unprintable(
                f"{self.value} has no exact decimal form", "say how to round it, as in `| round(2)`"
            )
        if self.typed:
            return self.typed
        shown = (
            show_figure(self.value, self.type)
            if self.type.kind == "duration"
            else show(self.value, self.type)
        )
        return shown.replace("_", " ") if self.type.kind == "choice" else shown

    def __bool__(self) -> bool:
        return bool(self.value)

    def _comparable(self, other: Any) -> Any:
        if isinstance(other, str):
            return self._as_own_type(other)
        if isinstance(other, bool):
            return other
        figure = as_figure(other)
        if self.type.kind != figure.type.kind and result_kind("-", self.type.kind, figure.type.kind) is None:
            raise Unprintable(
                f"cannot compare {self.type} with {figure.type}", "make the units agree", code="mixed-units"
            )
        return figure.value

    def _as_own_type(self, words: str) -> Any:
        """Words in a tag mean what they would as an input, so "Market Maker" is `market_maker` and "$5" is $5."""
        if isinstance(self.value, str):
            return choice_named(words, [self.value]) or words
        try:
            return read_value(words, self.type)
        except Misread:
            return words

    def __eq__(self, other: object) -> bool:
        return bool(self.value == self._comparable(other))

    def __hash__(self) -> int:
        return hash(self.value)

    def __lt__(self, other: Any) -> bool:
        return bool(self.value < self._comparable(other))


class Whole:
    """Something of which a tag can print only the parts."""


class Cited(str):
    """The words of a reference. `previous` are those of the one before it in the same text."""

    previous = ""


def printable(value: Any, type: Type, typed: Any = "") -> Any:
    """A value as templates see it: figures, in lists and mappings."""
    if value is not None and type.kind == "list":
        return [
            printable(item, type.items, typed[index] if typed else "") for index, item in enumerate(value)
        ]
    if value is not None and type.kind == "record":
        return {name: printable(value[name], field) for name, field in type.fields}
    return Figure(value, type, typed)


def as_input(value: Any, type: Type | None, name: str) -> Any:
    """What a worked example gives for an input. A figure keeps its unit, and a bare number is read as if typed."""
    match value:
        case list():
            return [as_input(item, type.item if type else None, name) for item in value]
        case dict():
            fields = dict(type.fields) if type else {}
            return {field: as_input(item, fields.get(field), name) for field, item in value.items()}
        case int() | Decimal():
            return str(value)
        case Figure():
            _check_unit(value, type, name)
            return value.value
    return value


def _check_unit(figure: Figure, type: Type | None, name: str) -> None:
    if type and figure.type.kind in NUMERIC_KINDS and result_kind("+", figure.type.kind, type.kind) is None:
        raise Unprintable(
            f"`{name}` must be {type}, not {figure.type}", "make the units agree", name, "mixed-units"
        )


def as_figure(value: Any, near: str = "") -> Figure:
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return Figure(value, Type("integer" if isinstance(value, int) else "number"))
    if not isinstance(value, Figure):
        raise Unprintable("a figure is needed here", "use a parameter", near)
    return value


def _numeric(value: Any, near: str) -> Figure:
    figure = as_figure(value, near)
    if figure.type.kind not in NUMERIC_KINDS or figure.value is None:
        raise Unprintable(f"`{near}` needs a figure, not {figure.type}", "use a parameter that is one", near)
    return figure


def _spelled(figure: str, to: str = "cardinal") -> str:
    from num2words import num2words

    whole, _, part = figure.lstrip("-").partition(".")
    # American drafting has "one hundred fifty", without "and".
    spelled = str(num2words(int(whole), to=to)).replace(" and ", " ").replace(",", "")
    if part:
        spelled += " point " + " ".join(num2words(int(digit)) for digit in part)
    return "minus " + spelled if figure.startswith("-") else spelled


def _number_and_unit(figure: Figure) -> tuple[str, str]:
    if figure.type.kind in ("money", "number", "integer"):
        return digits(Decimal(str(Figure(figure.value, Type("number"))).replace(",", ""))), ""
    amount, _, unit = str(figure).replace("%", " percent").partition(" ")
    return digits(Decimal(amount.replace(",", ""))), unit.strip()


def words(value: Any) -> str:
    figure = _numeric(value, "words")
    amount, unit = _number_and_unit(figure)
    if figure.type.kind != "money":
        return f"{_spelled(amount)} {unit}".strip()
    dollars, _, part = amount.lstrip("-").partition(".")
    cents = digits(Decimal(f"{part[:2]:0<2}.{part[2:]}"))
    named = [(dollars, "dollar"), (cents, "cent")]
    parts = [f"{_spelled(count)} {plural(noun, Decimal(count))}" for count, noun in named if count != "0"]
    spelled = " and ".join(parts) or "zero dollars"
    return "minus " + spelled if amount.startswith("-") else spelled


def _ordinal(value: Any) -> str:
    figure = _numeric(value, "ordinal")
    if not isinstance(figure.value, int):
        raise Unprintable("`ordinal` needs a whole number", "use a parameter that is one", "ordinal")
    return _spelled(_number_and_unit(figure)[0], "ordinal")


def _number(value: Any) -> Figure:
    return Figure(Decimal(_number_and_unit(_numeric(value, "number"))[0]), Type("number"))


def continuing(cited: str, before: str) -> str:
    """A reference without the labels that it shares with the one before, as "(iii)" in "(a)(i) through (iii)"."""
    own, previous = (citing.pieces(words) for words in (cited, before))
    shared = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(own[:-1], previous, strict=False)))
    return cited[own[shared][0] :]


def _short(value: Any) -> Any:
    if isinstance(value, Cited):
        return continuing(value, value.previous)
    if isinstance(value, list):
        return [_short(item) for item in value]
    return str(_numeric(value, "short")).removesuffix(".00")


def _round(value: Any, places: Any = 0) -> Figure:
    """Rounds half up, where Jinja's own filter rounds half to even."""
    figure, count = _numeric(value, "round"), as_figure(places, "round").value
    if not isinstance(count, int) or not 0 <= count <= 20:
        raise Unprintable(
            "`round` takes a number of decimal places, from 0 to 20", "write it like `round(2)`", "round"
        )
    # A percentage is held as a fraction of one.
    step = Decimal(f"1e-{count + 2 if figure.type.kind == 'percent' else count}")
    return Figure(arithmetic.round_half_up(figure.value, step, NOWHERE), figure.type)


def _long_date(value: Any) -> str:
    figure = as_figure(value, "long_date")
    if figure.type.kind != "date":
        raise Unprintable(
            f"`long_date` needs a date, not {figure.type}", "use a parameter that is one", "long_date"
        )
    return spelled_out(figure.value)


def spelled_out(day: date) -> str:
    return f"{MONTHS[day.month - 1].title()} {day.day}, {day.year}"


def as_text(value: Any, conjunction: str = "and") -> str:
    if isinstance(value, dict):
        raise Unprintable(
            "this prints a whole record or decision", f"pick one part, as in `.{next(iter(value), 'name')}`"
        )
    if isinstance(value, Whole):
        raise Unprintable("this names no figure", "add one, as in `after.rate`")
    if isinstance(value, list):
        if not value:
            raise Unprintable("this prints an empty list", "choose an example that has items")
        return listed(map(as_text, value), conjunction)
    if value is None or callable(value):
        raise Unprintable(
            "this tag has nothing to print", 'print a parameter, or call a function, as in cite("(a)")'
        )
    return str(as_figure(value) if isinstance(value, Decimal) else value)


FILTERS: dict[str, Callable[..., Any]] = {
    "words": words,
    "ordinal": _ordinal,
    "number": _number,
    "short": _short,
    "round": _round,
    "long_date": _long_date,
    "listed": as_text,
    "upper": lambda value: as_text(value).upper(),
    "lower": lambda value: as_text(value).lower(),
    "capitalize": lambda value: as_text(value)[:1].upper() + as_text(value)[1:],
}


def as_natural_text(value: Any) -> str:
    """Like `as_text`, for format 2, where a duration that was worked out prints as "15 minutes" and not in seconds."""
    is_worked_out = isinstance(value, Figure) and not value.typed and isinstance(value.value, Decimal)
    return show(value.value, value.type) if is_worked_out else as_text(value)
