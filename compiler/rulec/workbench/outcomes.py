"""Sets the outputs of one decision under two versions side by side."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rulec.workbench.number_line import NumberLine, number_line
from rulec_runtime.types import Type
from rulec_runtime.values import show

Outputs = Mapping[str, tuple[Any, Type]]


@dataclass(frozen=True)
class Shown:
    """A value, or the items of a list, each with whether the other side lacks it."""

    items: list[tuple[str, bool]]
    is_long: bool


@dataclass(frozen=True)
class Row:
    """A side is None where it has no such output, or no answer."""

    name: str
    sides: list[Shown | None]
    changed: bool
    line: NumberLine | None


def _shown(typed: tuple[Any, Type], other: tuple[Any, Type] | None) -> Shown:
    value, type = typed
    if not isinstance(value, list):
        return Shown([(show(value, type), other is not None and show(*other) != show(*typed))], False)
    rival, rival_type = other if other and isinstance(other[0], list) else ([], type)
    unmatched = Counter(show(item, rival_type.items) for item in rival)
    items = []
    for words in (show(item, type.items) for item in value):
        unmatched[words] -= 1
        items.append((words, other is not None and unmatched[words] < 0))
    return Shown(items, type.items.kind in ("text", "record", "list"))


def rows(sides: Sequence[Outputs | None]) -> list[Row]:
    """There are one or two sides. One that gave no answer is None, and nothing is marked against it."""
    answered = [side for side in sides if side is not None]
    found = []
    for name in {name: None for side in reversed(answered) for name in side}:
        values = [side.get(name) if side else None for side in sides]
        shown = [one and _shown(one, other) for one, other in zip(values, reversed(values), strict=True)]
        held = [one for one in values if one]
        alike = held[0][1].items.kind == held[-1][1].items.kind
        line = number_line(held[-1][1], held[0][0], held[-1][0]) if alike else None
        changed = len({one and show(*one) for one in values}) > 1
        found.append(Row(name, shown, changed, line))
    return found
