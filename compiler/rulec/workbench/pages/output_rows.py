"""Sets the outputs of one decision under two versions side by side."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rulec.workbench.pages.number_line import NumberLine, number_line
from rulec_runtime.types import Type
from rulec_runtime.values import on_screen, show

TypedValue = tuple[Any, Type]
Outputs = Mapping[str, TypedValue]


@dataclass(frozen=True)
class ShownValue:
    """A value, or the items of a list, each with whether the other side lacks it."""

    items: list[tuple[str, bool]]
    is_long: bool


@dataclass(frozen=True)
class OutputRow:
    """One output under each version. A side is None where it has no such output, or no answer."""

    name: str
    sides: list[ShownValue | None]
    changed: bool
    line: NumberLine | None


def _shown(typed: TypedValue, other: TypedValue | None) -> ShownValue:
    value, type = typed
    if isinstance(value, list):
        return ShownValue(
            _shown_items(value, type, other), is_long=type.items.kind in ("text", "record", "list")
        )
    words = on_screen(value, type)
    differs = other is not None and on_screen(*other) != words
    return ShownValue([(words, differs)], is_long=False)


def _shown_items(values: list[Any], type: Type, other: TypedValue | None) -> list[tuple[str, bool]]:
    """Each item of a list, and whether the other side lacks it. An item there matches only one here."""
    unmatched: Counter[str] = Counter()
    if other and isinstance(other[0], list):
        other_values, other_type = other
        unmatched.update(show(item, other_type.items) for item in other_values)
    items = []
    for item in values:
        words = show(item, type.items)
        unmatched[words] -= 1
        items.append((words, other is not None and unmatched[words] < 0))
    return items


def _line(values: Sequence[TypedValue | None]) -> NumberLine | None:
    present = [typed for typed in values if typed]
    first_value, first_type = present[0]
    last_value, last_type = present[-1]
    if first_type.items.kind != last_type.items.kind:
        return None
    return number_line(last_type, first_value, last_value)


def _row(name: str, values: Sequence[TypedValue | None]) -> OutputRow:
    pairs = zip(values, reversed(values), strict=True)
    sides = [_shown(typed, other) if typed else None for typed, other in pairs]
    distinct = {show(*typed) if typed else None for typed in values}
    return OutputRow(name, sides, changed=len(distinct) > 1, line=_line(values))


def output_rows(sides: Sequence[Outputs | None]) -> list[OutputRow]:
    """A row for each output of one or two sides. A side with no answer is None; nothing is marked against it."""
    answered = [side for side in sides if side is not None]
    names = dict.fromkeys(name for side in reversed(answered) for name in side)
    return [_row(name, [side.get(name) if side else None for side in sides]) for name in names]
