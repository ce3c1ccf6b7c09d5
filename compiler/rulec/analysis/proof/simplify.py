"""Makes a witness fit for a memo: only the inputs that matter, in small round figures."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from rulec_runtime.arithmetic import is_multiple, round_down, round_up, trim
from rulec_runtime.sites import NOWHERE

_ROUND = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_STEPS = tuple(map(Decimal, ("1000", "100", "10", "5", "1", "0.5", "0.1", "0.05", "0.01")))
_MOST_TRIES = 600


def _awkwardness(figure: Decimal | int) -> tuple[Any, ...]:
    _, digits, exponent = trim(figure).as_tuple()
    return figure <= 0, max(0, -int(exponent)), figure > _ROUND[-1], len(digits), abs(figure)


def _is_round(figure: Decimal | int) -> bool:
    """Such a figure is left alone, since it may be the realistic one that an example gave."""
    return figure in _ROUND or (0 < figure < 100 and is_multiple(figure, 5))


def _simpler(value: Any) -> Iterator[Any]:
    if isinstance(value, dict):
        yield from ({**value, name: other} for name, field in value.items() for other in _simpler(field))
    elif isinstance(value, list):
        yield from ([*value[:index], *value[index + 1 :]] for index in range(len(value)))
        for index, item in enumerate(value if len(value) <= 4 else ()):
            yield from (
                [*value[:index], other, *value[index + 1 :]] for other in _simpler(item) if other not in value
            )
    elif isinstance(value, Decimal | int) and not isinstance(value, bool) and not _is_round(value):
        rounded = (to(value, step, NOWHERE) for step in _STEPS for to in (round_down, round_up))
        options = {
            type(value)(str(one))
            for one in (*_ROUND, *rounded)
            if isinstance(value, Decimal) or str(one).isdigit()
        }
        yield from sorted(
            (one for one in options if _awkwardness(one) < _awkwardness(value)), key=_awkwardness
        )


def simplify(inputs: Mapping[str, Any], still_shows: Callable[[dict[str, Any]], bool]) -> dict[str, Any]:
    current, tries = dict(inputs), 0
    improved = True
    while improved:
        improved = False
        for name in list(current):
            without = {other: value for other, value in current.items() if other != name}
            for candidate in (without, *({**current, name: value} for value in _simpler(current[name]))):
                tries += 1
                if tries > _MOST_TRIES:
                    return current
                if still_shows(candidate):
                    current, improved = candidate, True
                    break
    return current
