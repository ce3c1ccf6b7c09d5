"""Reads inputs as people type them, and refuses what it would have to guess at."""

import json
import operator
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from functools import reduce
from typing import Any

from rulec_runtime import limits
from rulec_runtime.arithmetic import add, is_multiple, multiply, simplest
from rulec_runtime.errors import Diagnostic, RulecError, fault
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.sites import Site
from rulec_runtime.times import NotATime, is_own_zone, parse_time
from rulec_runtime.types import SECONDS_IN_DAY, TIME_UNITS, WHOLE_KINDS, Type
from rulec_runtime.values import show
from rulec_runtime.written_dates import NoSuchDate, parse_date

YES = frozenset({"yes", "y", "true", "t", "1", "1.0", "on"})
NO = frozenset({"no", "n", "false", "f", "0", "0.0", "off"})
BLANK = frozenset({"", "none", "null"})

DOMAIN_TESTS: dict[str, tuple[str, Callable[[Any, Any], bool]]] = {
    ">": ("more than", operator.gt),
    ">=": ("at least", operator.ge),
    "<": ("less than", operator.lt),
    "<=": ("at most", operator.le),
    "multiple_of": ("a multiple of", is_multiple),
}

_GROUPED = r"[1-9]\d{0,2}(?:,\d{3})+"
_FIGURE = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<dollar>\$?) ?(?P<late_sign>-?)"
    rf"(?P<digits>(?:(?:{_GROUPED}|\d+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d{{1,3}})?) ?(?P<unit>%|[a-z ]*)",
    re.ASCII,
)
_PARTS_OF_DURATION = re.compile(r"[\d,.]+ (?:hour|minute|second)s?", re.ASCII)
_IN_PARENTHESES = re.compile(r"(\$?) ?\(([^-+()]+)\)(%?)")
_SAMPLES = {
    "money": "$1,250.50",
    "percent": "12.5%",
    "number": "1,250.5",
    "integer": "1,250",
    "duration": "1 second",
    "days": "21 days",
    "months": "9 months",
    "business_days": "2 business days",
    "boolean": "yes or no",
    "date": "2021-07-01 or 7/1/2021",
    "time": "3:25 p.m. or 15:25:01",
    "list": "[15, 18, 20]",
}


class Misread(Exception):
    """A value that does not fit its type. `path` leads to it inside a list or record."""

    def __init__(self, problem: str, help: str | None = None) -> None:
        self.problem, self.help, self.path = problem, help, ""


def _wrong(raw: Any, type: Type, help: str | None = None) -> Misread:
    sample = _SAMPLES.get(type.kind)
    shown = "a very long figure" if isinstance(raw, int) and raw.bit_length() > 999 else f"`{str(raw)[:60]}`"
    return Misread(f"must be {type}, not {shown}", help or (sample and f"write it like {sample}"))


def _words(raw: str) -> str:
    return " ".join(raw.replace("−", "-").lower().split())


def read_value(raw: Any, type: Type) -> Any:
    """The typed value, or None where `raw` is blank."""
    if raw is None:
        return None
    if isinstance(raw, str):
        word = _words(raw)
        if not word or (word in BLANK and type.kind != "text" and word not in type.choices):
            return None
    read: Callable[[Any, Type], Any] = _READERS.get(type.kind, _read_figure)
    value = read(raw, type)
    for test, bound in type.domain:
        phrase, holds = DOMAIN_TESTS[test]
        if not holds(value, bound):
            raise Misread(f"must be {phrase} {show(bound, type)}, not {show(value, type)}")
    return value


def _read_figure(raw: Any, type: Type) -> Decimal | int:
    value = _figure_from_text(raw, type) if isinstance(raw, str) else _figure_from_python(raw, type)
    _check_size(value)
    if type.kind not in WHOLE_KINDS:
        return value
    if value != int(value):
        raise _wrong(raw, type)
    return int(value)


def _check_size(value: Decimal) -> None:
    if value.adjusted() >= limits.INPUT_DIGITS or int(value.as_tuple().exponent) < -limits.INPUT_DIGITS:
        raise Misread(f"is over the limit of {limits.INPUT_DIGITS} digits on either side of the point")


def _figure_from_python(raw: Any, type: Type) -> Decimal:
    value = raw
    if isinstance(raw, timedelta) and type.kind in ("duration", "days"):
        unit = 10**6 * (SECONDS_IN_DAY if type.kind == "days" else 1)
        value = Fraction(raw // timedelta(microseconds=1), unit)
    if isinstance(value, Fraction):
        value = simplest(value)
    elif isinstance(value, float):
        value = Decimal(float.__repr__(value))
    elif hasattr(value, "__index__") and not isinstance(value, bool):
        value = Decimal(operator.index(value))
    if not isinstance(value, Decimal) or not value.is_finite():
        raise _wrong(raw, type)
    return value


def _figure_from_text(raw: str, type: Type) -> Decimal:
    parts = _PARTS_OF_DURATION.findall(_words(raw)) if type.kind == "duration" else []
    if len(parts) > 1 and " ".join(parts) == _words(raw):
        return reduce(add, (_figure_from_text(part, type) for part in parts))
    # Accountants write a negative figure in parentheses.
    negative = _IN_PARENTHESES.fullmatch(_words(raw))
    match = _FIGURE.fullmatch(negative.expand(r"-\1\2\3") if negative else _words(raw))
    if not match or (match["sign"] and match["late_sign"]) or (match["dollar"] and type.kind != "money"):
        raise _wrong(raw, type)
    value = Decimal(match["sign"] + match["late_sign"] + match["digits"].replace(",", ""))
    _check_size(value)
    if not match["unit"] and type.kind != "percent":
        return value
    return multiply(value, _size_of_unit(match["unit"].removesuffix("s"), raw, type))


def _size_of_unit(unit: str, raw: str, type: Type) -> Decimal:
    """How many of the type's own units one typed unit is."""
    if type.kind == "percent":
        if unit != "%":
            raise _wrong(raw, type, "add the % sign: 0.5 alone could mean 0.5% or 50%")
        return Decimal("0.01")
    kind, size = TIME_UNITS.get(unit, (None, Decimal(1)))
    if kind == "days" and type.kind == "duration":
        return multiply(size, SECONDS_IN_DAY)
    if kind != type.kind:
        raise _wrong(raw, type)
    return size


def _read_boolean(raw: Any, type: Type) -> bool:
    word = _words(str(raw))
    if word not in YES | NO:
        raise _wrong(raw, type)
    return word in YES


def _read_date(raw: Any, type: Type) -> date:
    if isinstance(raw, date):
        return raw.date() if isinstance(raw, datetime) else raw
    try:
        day = parse_date(_words(str(raw)))
    except NoSuchDate as error:
        raise Misread(f"is `{raw}`, a date that does not exist", error.advice) from None
    if day is None:
        raise _wrong(raw, type)
    return day


def _read_time(raw: Any, type: Type) -> time:
    if isinstance(raw, time | datetime) and raw.tzinfo is None:
        return raw.time() if isinstance(raw, datetime) else raw
    own = f"{type.zone} Time" if type.zone else "the market's own time"
    if isinstance(raw, time | datetime):
        raise Misread(f"is `{raw}`, which has a time zone", f"give it in {own}, with no zone")
    try:
        moment, zone = parse_time(_words(str(raw)))
    except NotATime as error:
        raise _wrong(raw, type, error.advice) from None
    if zone and not is_own_zone(zone, type.zone):
        raise Misread(f"is `{raw}`, which is not in {own}", f"give it in {own}, with no zone")
    return moment


def choice_named(words: str, choices: Iterable[str]) -> str | None:
    """The choice that some words name, whatever their capitals, spaces and hyphens."""
    return next((choice for choice in choices if _as_name(choice) == _as_name(words)), None)


def _as_name(words: str) -> str:
    return re.sub("[ ‐‑–-]", "_", _words(words))


def _read_choice(raw: Any, type: Type) -> str:
    name = _as_name(str(raw))
    for choice in type.choices:
        if choice.lower() == name:
            return choice
    raise _wrong(raw, type, did_you_mean(name, type.choices))


def _read_text(raw: Any, type: Type) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int):
        raise _wrong(raw, type)
    text = str(raw).strip()
    return text.upper() if type.upper_case else text


def parse_json(text: str | bytes) -> Any:
    """JSON whose figures stay exact and whose keys are not repeated. Raises ValueError."""

    def unrepeated(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            names = [name for name, _ in pairs]
            raise ValueError(f"`{max(found, key=names.count)}` is given twice")
        return found

    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=unrepeated)
    except (RecursionError, InvalidOperation):
        raise ValueError("it is nested too deeply, or holds too large a figure") from None


def split_list(text: str, type: Type) -> Any:
    """The items of a list that was typed as one text."""
    text = " ".join(text.split())
    # In `[1,150, 1,250]` the spaces show that the other commas are within figures, whatever JSON would say.
    has_thousands = type.items.kind != "record" and ", " in text and re.search(_GROUPED, text)
    if text.startswith("[") and (not has_thousands or '"' in text):
        with suppress(ValueError):
            return parse_json(text)
    if type.items.kind == "record":
        fields = ", ".join(f'"{name}": …' for name, _ in type.items.fields)
        raise _wrong(text, type, f"write it as JSON: [{{{fields}}}]")
    return _split_items(text.removeprefix("[").removesuffix("]").strip())


def _split_items(text: str) -> list[str]:
    if ";" in text:
        return text.split(";")
    if ", " in text:
        # The comma in `July 1, 2021` divides nothing.
        return re.split(r"(?<![a-zA-Z] \d)(?<![a-zA-Z] \d\d), ", text)
    if re.search(rf"(?<![\d./-]){_GROUPED}(?![\d/-])", text):
        advice = "put a space after each comma between items, and none inside a figure: 1000, 1500"
        raise Misread(f"is `{text[:60]}`, where a comma could divide items or thousands", advice)
    return text.split(",") if text else []


def _part(raw: Any, type: Type, path: str) -> Any:
    try:
        value = read_value(raw, type)
        if value is None and not type.optional:
            raise Misread("is missing")
    except Misread as error:
        error.path = path + error.path
        raise
    return value


def _read_list(raw: Any, type: Type) -> list[Any]:
    items = split_list(raw, type) if isinstance(raw, str) else raw
    if isinstance(items, Mapping | bytes) or not isinstance(items, Iterable):
        raise _wrong(raw, type)
    values = []
    for position, item in enumerate(items, 1):
        if position > limits.LIST_ITEMS:
            raise Misread(f"is over the limit of {limits.LIST_ITEMS:,} items")
        values.append(_part(item, type.items, f", item {position}"))
    return values


def _read_record(raw: Any, type: Type) -> dict[str, Any]:
    if not isinstance(raw, Mapping):
        raise _wrong(raw, type)
    fields = dict(type.fields)
    for name in raw:
        if name not in fields:
            advice = did_you_mean(str(name), fields, f"its fields are {listed(fields)}")
            raise Misread(f"has no field `{name}`", advice)
    return {name: _part(raw.get(name), field, f", `{name}`") for name, field in type.fields}


_READERS: dict[str, Callable[[Any, Type], Any]] = {
    "boolean": _read_boolean,
    "date": _read_date,
    "time": _read_time,
    "choice": _read_choice,
    "text": _read_text,
    "list": _read_list,
    "record": _read_record,
}


def read_input(name: str, raw: Any, type: Type) -> Any:
    try:
        return read_value(raw, type)
    except Misread as error:
        subject = f"input `{name}`{error.path}{',' if error.path else ''}"
        raise fault("bad-input", f"{subject} {error.problem}", input=name, help=error.help) from None


def require_input(name: str, raw: Any, type: Type, at: Site) -> Any:
    value = read_input(name, raw, type)
    if value is None:
        raise at.error("missing-input", f"input `{name}` is missing", input=name, help=f"give it as {type}")
    return value


def read_inputs(given: Mapping[str, Any], types: Mapping[str, Type]) -> dict[str, Any]:
    """The inputs that are not blank, typed. Reports every faulty one together."""
    values: dict[str, Any] = {}
    faults: list[Diagnostic] = []
    for name, raw in given.items():
        try:
            if name not in types:
                advice = did_you_mean(str(name), types, f"the inputs are {listed(types)}")
                raise fault("unknown-input", f"there is no input `{name}`", input=str(name), help=advice)
            if (value := read_input(name, raw, types[name])) is not None:
                values[name] = value
        except RulecError as error:
            faults += error.diagnostics
    if faults:
        raise RulecError(*faults)
    return values
