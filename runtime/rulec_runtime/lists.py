"""Lists in rules. Each one is a Python list, and none is ever changed in place."""

from collections.abc import Callable, Sequence
from datetime import date
from fractions import Fraction
from typing import Any, TypeVar

from rulec_runtime import limits
from rulec_runtime.arithmetic import Exact, add_any, multiply_any
from rulec_runtime.sites import Site

T = TypeVar("T")


def _check_length(length: int, at: Site) -> None:
    if length > limits.LIST_ITEMS:
        raise at.fault("limit", f"would list more than {limits.LIST_ITEMS:,} items, which is the limit")


def _check_step(step: Exact, at: Site) -> None:
    if step <= 0:
        raise at.fault("bad-step", "has a range whose step is not above zero, so it would never end")


def number_range(start: Exact, stop: Exact, step: Exact, at: Site) -> list[Exact]:
    _check_step(step, at)
    length = (Fraction(stop) - Fraction(start)) // Fraction(step) + 1
    _check_length(length, at)
    if isinstance(start, int) and isinstance(step, int):
        return [start + step * index for index in range(length)]
    return [add_any(start, multiply_any(step, index)) for index in range(length)]


def date_range(
    start: date, stop: date, step: int, shift: Callable[[date, int, Site], date], at: Site
) -> list[date]:
    """Dates by steps. Each counts from `start`, so that February does not pull March 31 back to the 28th."""
    _check_step(step, at)
    days: list[date] = []
    while (day := shift(start, step * len(days), at)) <= stop:
        days.append(day)
        _check_length(len(days), at)
    return days


def join(*parts: list[T], at: Site) -> list[T]:
    _check_length(sum(map(len, parts)), at)
    return [value for part in parts for value in part]


def item(values: Sequence[T], position: int) -> T | None:
    return values[position - 1] if 1 <= position <= len(values) else None


def first(values: Sequence[T]) -> T | None:
    return item(values, 1)


def last(values: Sequence[T]) -> T | None:
    return item(values, len(values))


def take(values: list[T], count: int) -> list[T]:
    return values[: max(count, 0)]


def take_last(values: list[T], count: int) -> list[T]:
    return values[-count:] if count > 0 else []


def distinct(values: Sequence[T]) -> list[T]:
    return list(dict.fromkeys(values))


def lowest(values: Sequence[Any]) -> Any:
    return min(values, default=None)


def highest(values: Sequence[Any]) -> Any:
    return max(values, default=None)
