"""Values as people read them, as JSON carries them, and as the Python API returns them."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rulec_runtime import limits
from rulec_runtime.arithmetic import Exact, multiply, multiply_any, simplest, subtract, trim
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import plural, yes_or_no
from rulec_runtime.times import in_figures, in_words
from rulec_runtime.types import DECIMAL_KINDS, NUMERIC_KINDS, Type

_PLACES_SHOWN = 4
_SECONDS_IN_MINUTE = 60
_UNIT_NAMES = {"duration": "second", "days": "day", "months": "month", "business_days": "business day"}


def digits(value: Exact, places: int = 0, grouped: bool = False) -> str:
    """Every digit of a figure, with at least `places` after the point. A fraction is written 1/3."""
    if isinstance(value, Fraction):
        return str(value)
    whole, _, part = format(trim(value) if value else Decimal(0), ",f" if grouped else "f").partition(".")
    part = part.ljust(places, "0")
    return f"{whole}.{part}" if part else whole


def _size(value: Any, most: int) -> int:
    """How many values a result holds. One long list may stand in it many times, so counting stops past `most`."""
    parts = value.values() if isinstance(value, dict) else value
    size = 1
    for part in parts if isinstance(value, dict | list) else ():
        size += _size(part, most - size)
        if size > most:
            break
    return size


def _check_size(values: list[Any], type: Type) -> None:
    if type.items.kind in ("list", "record") and _size(values, limits.WORK) > limits.WORK:
        raise fault("limit", f"a result holds more than {limits.WORK:,} values, which is the limit")


def least_places(type: Type) -> int:
    """How many digits always stand after the point."""
    return 2 if type.kind == "money" else 0


def plain(value: Any, type: Type) -> Any:
    """The one form of a result, so that $1.6500 and $1.65 come back alike."""
    if value is None:
        return None
    if type.kind == "list":
        _check_size(value, type)
        return [plain(item, type.items) for item in value]
    if type.kind == "record":
        return {name: plain(value[name], field) for name, field in type.fields}
    if type.kind in DECIMAL_KINDS and not isinstance(value, Fraction):
        return Decimal(digits(value, least_places(type)))
    return value


def to_json(value: Any, type: Type) -> Any:
    """A value as JSON carries it. Reading the result as an input of the same type gives the value back."""
    if value is None:
        return None
    if type.kind == "list":
        return [to_json(item, type.items) for item in value]
    if type.kind == "record":
        return {name: to_json(value.get(name), field) for name, field in type.fields}
    if type.kind == "percent":
        return digits(multiply_any(value, 100)) + "%"
    if type.kind in DECIMAL_KINDS:
        return digits(value, least_places(type))
    if type.kind == "time":
        return in_figures(value)
    return value.isoformat() if isinstance(value, date) else value


def show(value: Any, type: Type) -> str:
    """A value as people read it."""
    if value is None:
        return "none"
    if type.kind == "list":
        return "[" + ", ".join(show(item, type.items) for item in value) + "]"
    if type.kind == "record":
        return "(" + ", ".join(f"{name} {show(value.get(name), field)}" for name, field in type.fields) + ")"
    if type.kind == "duration" and not isinstance(value, Fraction):
        return _in_natural_units(Decimal(value))
    if type.kind in NUMERIC_KINDS:
        return show_figure(value, type)
    if type.kind == "time":
        return in_words(value)
    return yes_or_no(value) if type.kind == "boolean" else str(value)


def on_screen(value: Any, type: Type) -> str:
    """Like `show`. A figure that is hard to size up, such as 1000/3, is followed by its rounded value."""
    if type.kind not in DECIMAL_KINDS or value is None:
        return show(value, type)
    places = _PLACES_SHOWN + (2 if type.kind == "percent" else 0)
    is_long = isinstance(value, Fraction) or len(digits(value).partition(".")[2]) > 2 * places
    rounded = simplest(round(Fraction(value), places))
    return f"{show(value, type)} (about {show(rounded, type)})" if is_long and rounded else show(value, type)


def _in_natural_units(seconds: Decimal) -> str:
    """As in "15 minutes", "1 hour 30 minutes" or "250 milliseconds"."""
    if 0 < seconds < 1:
        milliseconds = multiply(seconds, 1000)
        return f"{digits(milliseconds)} {plural('millisecond', milliseconds)}"
    if seconds < _SECONDS_IN_MINUTE:
        return show_figure(seconds, Type("duration"))
    hours, minutes = divmod(int(seconds) // _SECONDS_IN_MINUTE, 60)
    rest = subtract(seconds, (hours * 60 + minutes) * _SECONDS_IN_MINUTE)
    counts: list[tuple[Exact, str]] = [(hours, "hour"), (minutes, "minute"), (rest, "second")]
    return " ".join(f"{digits(count, grouped=True)} {plural(unit, count)}" for count, unit in counts if count)


def show_figure(value: Exact, type: Type) -> str:
    """A figure in its type's own unit, which for a duration is the second."""
    if type.kind == "percent":
        return digits(multiply_any(value, 100), grouped=True) + "%"
    figure = digits(value, least_places(type), grouped=True)
    if type.kind == "money":
        return f"${figure}".replace("$-", "-$")
    if type.kind in _UNIT_NAMES:
        return f"{figure} {plural(_UNIT_NAMES[type.kind], value)}"
    return figure
