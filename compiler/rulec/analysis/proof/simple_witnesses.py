"""Makes a witness fit for a memo: only the inputs that matter, in small round figures."""

from collections.abc import Callable, Iterator, Mapping
from datetime import time
from decimal import Decimal
from typing import Any, NamedTuple

from rulec_runtime.arithmetic import is_multiple, round_down, round_up, trim
from rulec_runtime.sites import NOWHERE
from rulec_runtime.times import seconds_of, time_at

_ROUND_FIGURES = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_ROUNDING_STEPS = tuple(map(Decimal, ("1000", "100", "10", "5", "1", "0.5", "0.1", "0.05", "0.01")))
_MOST_TRIES = 600
# A longer list is only shortened. Its items are left as they are.
_MOST_ITEMS_TO_SIMPLIFY = 4


def simplify(inputs: Mapping[str, Any], still_shows: Callable[[dict[str, Any]], bool]) -> dict[str, Any]:
    """Drops or simplifies one input after another, for as long as the result `still_shows` what it did."""
    current = dict(inputs)
    tries = 0
    improved = True
    while improved:
        improved = False
        for name in list(current):
            for candidate in _simpler_inputs(current, name):
                tries += 1
                if tries > _MOST_TRIES:
                    return current
                if still_shows(candidate):
                    current = candidate
                    improved = True
                    break
    return current


def _simpler_inputs(inputs: dict[str, Any], name: str) -> Iterator[dict[str, Any]]:
    """The inputs without one of them, and then with each simpler value for it."""
    yield {other: value for other, value in inputs.items() if other != name}
    for value in _simpler_values(inputs[name]):
        yield {**inputs, name: value}


def _simpler_values(value: Any) -> Iterator[Any]:
    if isinstance(value, dict):
        for name, field in value.items():
            for simpler in _simpler_values(field):
                yield {**value, name: simpler}
    elif isinstance(value, list):
        yield from _simpler_lists(value)
    elif isinstance(value, time):
        yield from _rounder_times(value)
    elif isinstance(value, Decimal | int) and not isinstance(value, bool):
        yield from _rounder_figures(value)


def _simpler_lists(items: list[Any]) -> Iterator[list[Any]]:
    for index in range(len(items)):
        yield [*items[:index], *items[index + 1 :]]
    if len(items) > _MOST_ITEMS_TO_SIMPLIFY:
        return
    for index, item in enumerate(items):
        for simpler in _simpler_values(item):
            if simpler not in items:
                yield [*items[:index], simpler, *items[index + 1 :]]


def _rounder_figures(figure: Decimal | int) -> list[Decimal | int]:
    """Figures of the same type that read more easily, the easiest first."""
    # One that is round already may be the realistic figure that an example gave.
    if _is_round(figure):
        return []
    limit = _awkwardness(figure)
    easier = [option for option in _round_options(figure) if _awkwardness(option) < limit]
    return sorted(easier, key=_awkwardness)


def _rounder_times(moment: time) -> Iterator[time]:
    """The whole hours, quarters, minutes and seconds on either side of a time, until it is one of them."""
    seconds = seconds_of(moment)
    for step in (3600, 900, 60, 1):
        if not seconds % step:
            return
        yield from filter(None, (time_at(seconds - seconds % step + shift) for shift in (0, step)))


def _round_options(figure: Decimal | int) -> set[Decimal | int]:
    """The usual round figures, and this one rounded in each way, all in its own type."""
    options = [str(option) for option in _ROUND_FIGURES]
    for step in _ROUNDING_STEPS:
        options += [str(round_down(figure, step, NOWHERE)), str(round_up(figure, step, NOWHERE))]
    if isinstance(figure, Decimal):
        return {Decimal(option) for option in options}
    return {int(option) for option in options if option.isdigit()}


def _is_round(figure: Decimal | int) -> bool:
    return figure in _ROUND_FIGURES or (0 < figure < 100 and is_multiple(figure, 5))


class _Awkwardness(NamedTuple):
    """What makes a figure hard to read, the worst thing first."""

    is_not_positive: bool
    decimal_places: int
    is_large: bool
    digits: int
    size: Decimal


def _awkwardness(figure: Decimal | int) -> _Awkwardness:
    _, digits, exponent = trim(figure).as_tuple()
    return _Awkwardness(
        is_not_positive=figure <= 0,
        decimal_places=max(0, -int(exponent)),
        is_large=figure > _ROUND_FIGURES[-1],
        digits=len(digits),
        size=Decimal(figure).copy_abs(),
    )
