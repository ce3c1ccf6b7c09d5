"""Makes a witness fit for a memo: only the inputs that matter, in round figures near those of the examples."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, time
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from rulec_runtime.arithmetic import is_multiple, round_down, round_up, trim
from rulec_runtime.sites import NOWHERE
from rulec_runtime.times import seconds_of, time_at

_ROUND_FIGURES = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_ROUNDING_STEPS = tuple(map(Decimal, ("1000", "100", "10", "5", "1", "0.5", "0.1", "0.05", "0.01")))
_MOST_TRIES = 600
_MOST_NEARER = 12
_MOST_DAYS_TRIED = 30
# The gap between two figures that differ by about a quarter.
_A_LITTLE = Fraction(4, 5)
# A longer list is only shortened. Its items are left as they are.
_MOST_ITEMS_TO_SIMPLIFY = 4


def distance(inputs: Mapping[str, Any], examples: Sequence[Mapping[str, Any]]) -> Fraction:
    """How far some inputs are from the nearest example. Of two as near, that with fewer inputs is the less."""
    gaps = (sum(_gap(value, example.get(name)) for name, value in inputs.items()) for example in examples)
    return min(gaps, default=0) + Fraction(len(inputs), 10)


def _gap(value: Any, usual: Any) -> Fraction:
    """Nothing for the usual value, and one for another. A figure counts for up to three, as it strays."""
    if value == usual:
        return Fraction(0)
    if _is_figure(value) and _is_figure(usual):
        strays = abs(Fraction(value) - Fraction(usual)) / (abs(Fraction(value)) + abs(Fraction(usual)))
        return Fraction(1, 2) + Fraction(5, 2) * strays
    return Fraction(2 if isinstance(value, date) else 1)


def _is_figure(value: Any) -> bool:
    return isinstance(value, Decimal | int) and not isinstance(value, bool)


def simplify(
    inputs: Mapping[str, Any],
    examples: Sequence[Mapping[str, Any]],
    still_shows: Callable[[dict[str, Any]], bool],
) -> dict[str, Any]:
    """Drops or simplifies one input after another, for as long as the result `still_shows` what it did."""
    current = dict(inputs)
    nearest_first = sorted(examples, key=lambda example: distance(inputs, [example]))
    tried = [current]
    improved = True
    while improved:
        improved = False
        for name in list(current):
            for candidate in _simpler_inputs(current, name, nearest_first):
                # A figure that has been rounded must not go back for being nearer.
                if candidate in tried:
                    continue
                tried.append(candidate)
                if len(tried) > _MOST_TRIES:
                    return current
                if still_shows(candidate):
                    current = candidate
                    improved = True
                    break
    return current


def _simpler_inputs(
    inputs: dict[str, Any], name: str, examples: Sequence[Mapping[str, Any]]
) -> Iterator[dict[str, Any]]:
    """The inputs without one of them, and then with each better value for it."""
    if not _goes_with_another(inputs, name, examples):
        yield {other: value for other, value in inputs.items() if other != name}
    if _is_figure(inputs[name]):
        yield from _under_commoner_names(inputs, name, examples)
    if isinstance(inputs[name], date):
        yield from _on_days_of_examples(inputs, examples)
    usual = [example[name] for example in examples if name in example]
    for value in _better_values(inputs[name], usual):
        yield {**inputs, name: value}


def _goes_with_another(inputs: dict[str, Any], name: str, examples: Sequence[Mapping[str, Any]]) -> bool:
    """Whether a figure is in every example that has some rarer one, which would look odd without it."""
    with_it = sum(name in example for example in examples)
    for other in (other for other, value in inputs.items() if _is_figure(value) and _is_figure(inputs[name])):
        givers = [example for example in examples if other in example]
        if 1 < len(givers) < with_it < len(examples) and all(name in example for example in givers):
            return True
    return False


def _under_commoner_names(
    inputs: dict[str, Any], name: str, examples: Sequence[Mapping[str, Any]]
) -> Iterator[dict[str, Any]]:
    """A seldom given figure may only be standing in for a usual one, which it overrides."""
    given = Counter(
        other for example in examples for other, value in example.items() if type(value) is type(inputs[name])
    )
    for other, count in given.most_common():
        if count > given[name] and other not in inputs:
            yield {other if own == name else own: value for own, value in inputs.items()}


def _on_days_of_examples(
    inputs: dict[str, Any], examples: Sequence[Mapping[str, Any]]
) -> Iterator[dict[str, Any]]:
    """Dates belong together, as a listing and its expiration do, so they are taken from one example at once."""
    dated = [name for name, value in inputs.items() if isinstance(value, date)]
    usual = dict.fromkeys(
        tuple(example[name] for name in dated) for example in examples if example.keys() >= {*dated}
    )
    if tuple(inputs[name] for name in dated) not in usual:
        yield from (inputs | dict(zip(dated, days, strict=True)) for days in islice(usual, _MOST_DAYS_TRIED))


def _better_values(value: Any, usual: list[Any]) -> Iterator[Any]:
    """`usual` are the values that examples give. A figure that is none of them moves toward the first."""
    if not usual or not _is_figure(value):
        yield from _simpler_values(value)
    elif value != usual[0]:
        gap = _gap(value, usual[0])
        nearer = [other for other in (*usual, *_round_options(value)) if _gap(other, usual[0]) < gap]
        nearer = [
            other for other in nearer if other in usual or _awkwardness(other)[:2] <= _awkwardness(value)[:2]
        ]
        yield from sorted(dict.fromkeys(nearer), key=lambda other: _gap(other, usual[0]))[:_MOST_NEARER]
        # Once it is as near as it can be, it may still be rounded a little.
        if value not in usual:
            yield from (other for other in _rounder_figures(value) if _gap(other, value) < _A_LITTLE)


def _simpler_values(value: Any) -> Iterator[Any]:
    if isinstance(value, dict):
        for name, field in value.items():
            for simpler in _simpler_values(field):
                yield {**value, name: simpler}
    elif isinstance(value, list):
        yield from _simpler_lists(value)
    elif isinstance(value, time):
        yield from _rounder_times(value)
    elif _is_figure(value):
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
