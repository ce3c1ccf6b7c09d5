"""Inputs at and around the figures that the rules name, for searching where the solver cannot go."""

import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from rulec.ir import nodes
from rulec.ir.nodes import Program
from rulec_runtime import dates
from rulec_runtime.arithmetic import add, multiply
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import NUMERIC_KINDS, WHOLE_KINDS, Type

_SOME_DAY = date(2024, 1, 4)
_LONGEST_LIST = 120


def _fitting(value: Any, type: Type) -> Any:
    with suppress(Misread):
        return read_value(value, type)
    return None


def sample(type: Type, position: int = 1) -> Any:
    """An ordinary value of the type. Those for successive positions differ where they can."""
    if type.kind == "record":
        return {name: sample(field, position) for name, field in type.fields}
    if type.kind not in (*NUMERIC_KINDS, "date"):
        return {"list": [], "boolean": False, "text": "OTHER"}.get(type.kind, next(iter(type.choices), None))
    first = _SOME_DAY if type.kind == "date" else Decimal("0.1") if type.kind == "percent" else position
    edges = [near for _, bound in type.domain for near in _around(bound, type)]
    return next((found for value in (first, *edges) if (found := _fitting(value, type)) is not None), None)


def filled(value: Any, type: Type, position: int = 1) -> Any:
    """Puts an ordinary value wherever the solver left `...`."""
    if value is ...:
        return sample(type, position)
    if isinstance(value, list):
        return [filled(item, type.items, index) for index, item in enumerate(value, 1)]
    return (
        {name: filled(value[name], field) for name, field in type.fields}
        if isinstance(value, dict)
        else value
    )


def _around(value: Any, type: Type) -> list[Any]:
    if isinstance(value, date):
        return [
            value + timedelta(days=shift)
            for shift in (0, 1, -1)
            if date.min.year < value.year < date.max.year
        ]
    if type.kind in WHOLE_KINDS:
        return [int(value) + shift for shift in (0, 1, -1)]
    return [add(value, Decimal(shift)) for shift in ("0", "0.01", "-0.01", "0.5", "-0.5", "1", "-1")]


def _constants(program: Program) -> set[tuple[str, Any]]:
    found = (one for one in program.expressions() if isinstance(one, nodes.Constant))
    return {
        (one.type.kind, one.value) for one in found if one.value is not None and one.type.kind != "boolean"
    }


class Boundaries:
    """Varies `seeds`, which are realistic inputs. The same rules and seeds always give the same sequence."""

    def __init__(
        self, programs: Sequence[Program], types: Mapping[str, Type], seeds: Sequence[Mapping[str, Any]]
    ) -> None:
        self.types, self.seeds = types, [dict(seed) for seed in seeds] or [{}]
        self.random = random.Random(0)
        named = [_constants(program) for program in programs]
        # A figure that only one version names is the likeliest place for a difference.
        self.named = sorted(set.union(*named), key=repr) + 4 * sorted(named[0] ^ named[-1], key=repr)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        yield from self.seeds
        while self.types:
            inputs = dict(self.random.choice(self.seeds))
            for _ in range(self.random.choice((1, 1, 2, 2, 3, 5))):
                # Half the time, vary something that the example already gives.
                name = self.random.choice(
                    list(inputs if inputs and self.random.random() < 0.5 else self.types)
                )
                inputs[name] = self._varied(inputs.get(name), self.types[name], inputs)
            yield {name: value for name, value in inputs.items() if value is not None}

    def _named(self, *kinds: str) -> Any:
        return self.random.choice([value for kind, value in self.named if kind in kinds] or [None])

    def _varied(self, value: Any, type: Type, inputs: Mapping[str, Any]) -> Any:
        choose = self.random.choice
        if type.optional and value is not None and self.random.random() < 0.2:
            return None
        value = sample(type) if value is None else value
        match type.kind:
            case "boolean":
                return not value
            case "choice":
                return choose(type.choices)
            case "text":
                return self._named("text") or value
            case "record":
                name, field = choose(type.fields)
                return {**value, name: self._varied(value[name], field, inputs)}
            case "list":
                return self._varied_list(value, type.items, inputs)
        peers = [
            other
            for name, other in inputs.items()
            if self.types[name].kind == type.kind and other is not None
        ]
        for _ in range(5):
            start = choose([value, *peers])
            edge = (
                None
                if start is None
                else self._near_date(start)
                if type.kind == "date"
                else self._near_figure(start, type)
            )
            if (
                edge is not None
                and (found := _fitting(choose([edge, edge, *_around(edge, type)]), type)) is not None
            ):
                return found
        return value

    def _varied_list(self, items: list[Any], type: Type, inputs: Mapping[str, Any]) -> list[Any]:
        roll, length = self.random.random(), self._named("integer")
        if roll < 0.25 and length and 0 < length <= _LONGEST_LIST:
            length += self.random.choice((0, -1))
            return [*items, *(sample(type, position) for position in range(1, length + 1))][:length]
        if items and roll < 0.75:
            index = self.random.randrange(len(items))
            changed = [self._varied(items[index], type, inputs)] if roll < 0.6 else []
            return [*items[:index], *changed, *items[index + 1 :]]
        return [*items, self._varied(self.random.choice([*items, None]), type, inputs)]

    def _near_figure(self, start: Any, type: Type) -> Any:
        named = self._named(*(("integer", "number") if type.kind in ("integer", "number") else (type.kind,)))
        share, sign = self._named("percent"), self.random.choice((1, -1))
        options = [start]
        if named is not None:
            options += [named, named, add(start, multiply(sign, named))]
        if share is not None:
            options.append(multiply(start, add(1, multiply(sign, share))))
        return self.random.choice(options)

    def _near_date(self, start: date) -> date:
        days = self.random.choice(
            [self._named("days") or 1, self.random.randrange(7), self.random.randrange(100)]
        )
        edges = (dates.start_of_month, dates.end_of_month, dates.start_of_quarter, dates.end_of_quarter)
        with suppress(OverflowError):
            moved = start + timedelta(days=self.random.choice((days, -days)))
            return self.random.choice(
                [moved, moved, moved, self.random.choice(edges)(start), self._named("date") or moved]
            )
        return start
