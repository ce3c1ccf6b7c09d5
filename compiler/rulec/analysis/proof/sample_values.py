"""Makes up values for inputs: an ordinary one for any type, and those close to a given figure or date."""

from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from rulec_runtime.arithmetic import add
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.times import seconds_of, time_at
from rulec_runtime.types import NUMERIC_KINDS, WHOLE_KINDS, Type

_ORDINARY_DAY = date(2024, 1, 4)
_ORDINARY_TIME = time(11)
_ORDINARY_PERCENT = Decimal("0.1")
_WEEK = 7
_YEAR_OF_WEEKS = 52 * _WEEK
_WHOLE_SHIFTS = (0, 1, -1)
_DECIMAL_SHIFTS = tuple(map(Decimal, ("0", "0.01", "-0.01", "0.5", "-0.5", "1", "-1")))


def sample(type: Type, position: int = 1) -> Any:
    """An ordinary value of the type. Those for successive positions in a list differ where they can."""
    match type.kind:
        case "record":
            return {name: sample(field, position) for name, field in type.fields}
        case "list":
            return []
        case "boolean":
            return False
        case "text":
            return "OTHER"
        case "date":
            return _within_limits(_ORDINARY_DAY, type)
        case "time":
            return _within_limits(_ORDINARY_TIME, type)
        case "percent":
            return _within_limits(_ORDINARY_PERCENT, type)
    if type.kind in NUMERIC_KINDS:
        return _within_limits(position, type)
    return next(iter(type.choices), None)


def _within_limits(preferred: Any, type: Type) -> Any:
    """The preferred value if the type allows it, or else one near a limit of the type, or else None."""
    near_limits = [value for _, limit in type.domain for value in around(limit, type)]
    for value in (preferred, *near_limits):
        allowed = if_allowed(value, type)
        if allowed is not None:
            return allowed
    return None


def if_allowed(value: Any, type: Type) -> Any:
    """The value as an input of the type, or None if the type does not allow it."""
    try:
        return read_value(value, type)
    except Misread:
        return None


def around(value: Any, type: Type) -> list[Any]:
    """A figure, a date or a time, and its close neighbors."""
    if isinstance(value, time):
        return list(filter(None, (time_at(seconds_of(value) + shift) for shift in (-60, -1, 0, 1, 60))))
    if isinstance(value, date):
        if value.year in (date.min.year, date.max.year):
            return []
        return [value + timedelta(days=shift) for shift in _WHOLE_SHIFTS]
    if type.kind in WHOLE_KINDS:
        return [int(value) + shift for shift in _WHOLE_SHIFTS]
    return [add(value, shift) for shift in _DECIMAL_SHIFTS]


def filled(value: Any, type: Type, position: int = 1) -> Any:
    """A value from the solver, with an ordinary one wherever the solver left `...`."""
    if value is ...:
        return sample(type, position)
    if isinstance(value, list):
        return [filled(item, type.items, index) for index, item in enumerate(value, 1)]
    if isinstance(value, dict):
        return {name: filled(value[name], field) for name, field in type.fields}
    return value


def brought_to(inputs: dict[str, Any], first_day: date) -> list[dict[str, Any]]:
    """The inputs with their earliest date brought to `first_day`, by whole weeks and by whole years of weeks.

    All dates move together and keep their weekdays. Years keep their places in the month and the quarter, too.
    Inputs that are years later are given both as they are and moved back.
    """
    days = [value for value in inputs.values() if isinstance(value, date)]
    behind = (first_day - min(days, default=first_day)).days
    if behind <= 0:
        years_ahead = -behind // _YEAR_OF_WEEKS
        return [shifted(inputs, -years_ahead * _YEAR_OF_WEEKS), inputs] if years_ahead else [inputs]
    shifts = dict.fromkeys(-(-behind // period) * period for period in (_WEEK, _YEAR_OF_WEEKS))
    return [shifted(inputs, shift) for shift in shifts]


def shifted(value: Any, days: int) -> Any:
    """A value with each date within it moved by some days."""
    if isinstance(value, dict):
        return {name: shifted(part, days) for name, part in value.items()}
    if isinstance(value, list):
        return [shifted(item, days) for item in value]
    if isinstance(value, date):
        return date.fromordinal(min(max(value.toordinal() + days, 1), date.max.toordinal()))
    return value
