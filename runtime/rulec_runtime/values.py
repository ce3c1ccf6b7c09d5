"""Values as people read them, as JSON carries them, and as the Python API returns them."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rulec_runtime import limits
from rulec_runtime.arithmetic import Exact, multiply_any, trim
from rulec_runtime.errors import fault
from rulec_runtime.types import DECIMAL_KINDS, Type

_UNIT_NAMES = {"duration": "second", "days": "day", "months": "month", "business_days": "business day"}


def digits(value: Exact, places: int = 0, grouped: bool = False) -> str:
    """Every digit of a figure, with at least `places` after the point. A fraction is written 1/3."""
    if isinstance(value, Fraction):
        return str(value)
    whole, _, part = format(trim(value) if value else Decimal(0), ",f" if grouped else "f").partition(".")
    part = part.ljust(places, "0")
    return f"{whole}.{part}" if part else whole


def _size(value: Any, most: int) -> int:
    """A list can hold one long list many times over, so counting stops once it is past `most`."""
    size = 1
    for part in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        size += _size(part, most - size)
        if size > most:
            break
    return size


def plain(value: Any, type: Type) -> Any:
    """The one form of a result, so that $1.6500 and $1.65 come back alike."""
    if value is None:
        return None
    if type.kind == "list":
        if type.items.kind in ("list", "record") and _size(value, limits.WORK) > limits.WORK:
            raise fault("limit", f"a result holds more than {limits.WORK:,} values, which is the limit")
        return [plain(item, type.items) for item in value]
    if type.kind == "record":
        return {name: plain(value[name], field) for name, field in type.fields}
    if type.kind in DECIMAL_KINDS and not isinstance(value, Fraction):
        return Decimal(digits(value, 2 if type.kind == "money" else 0))
    return value


def to_json(value: Any, type: Type) -> Any:
    """Reading the result as an input of the same type gives the value back."""
    if value is None:
        return None
    if type.kind == "list":
        return [to_json(item, type.items) for item in value]
    if type.kind == "record":
        return {name: to_json(value.get(name), field) for name, field in type.fields}
    if type.kind == "percent":
        return digits(multiply_any(value, 100)) + "%"
    if type.kind in DECIMAL_KINDS:
        return digits(value, 2 if type.kind == "money" else 0)
    return value.isoformat() if isinstance(value, date) else value


def show(value: Any, type: Type) -> str:
    if value is None:
        return "none"
    match type.kind:
        case "list":
            return "[" + ", ".join(show(item, type.items) for item in value) + "]"
        case "record":
            return (
                "(" + ", ".join(f"{name} {show(value.get(name), field)}" for name, field in type.fields) + ")"
            )
        case "boolean":
            return "yes" if value else "no"
        case "money":
            return ("$" + digits(value, 2, grouped=True)).replace("$-", "-$")
        case "percent":
            return digits(multiply_any(value, 100), grouped=True) + "%"
        case "number" | "integer":
            return digits(value, grouped=True)
        case "duration" | "days" | "months" | "business_days":
            return f"{digits(value, grouped=True)} {_UNIT_NAMES[type.kind]}{'' if value == 1 else 's'}"
    return str(value)
