"""Generates inputs at and around the figures that the rules name, for searching where the solver cannot go."""

import random
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from fractions import Fraction
from typing import Any

from rulec.analysis.proof.sample_values import around, if_allowed, sample
from rulec.ir import nodes
from rulec.ir.nodes import Program
from rulec_runtime import dates
from rulec_runtime.arithmetic import add, multiply
from rulec_runtime.times import seconds_of, time_at
from rulec_runtime.types import Type

# Throughout, an option that is listed twice is chosen twice as often.
_CHANGES_AT_ONCE = (1, 1, 2, 2, 3, 5)
_CHANCE_OF_GIVEN_INPUT = 0.5
_CHANCE_OF_USUAL = 0.5
_CHANCE_OF_LEAVING_OUT = 0.2
# A figure that only one version names is the likeliest place for a difference.
_EXTRA_WEIGHT_IF_CHANGED = 4
_TRIES_FOR_ALLOWED_VALUE = 5
_LONGEST_LIST = 120
# One roll from 0 to 1 picks what happens to a list. If it is below none of these, the list gains an item.
_RESIZE_BELOW = 0.25
_CHANGE_ITEM_BELOW = 0.6
_DROP_ITEM_BELOW = 0.75
_DAYS_IN_WEEK = 7
_MOST_DAYS_AWAY = 100
_PERIOD_EDGES = (dates.start_of_month, dates.end_of_month, dates.start_of_quarter, dates.end_of_quarter)


def _constants(program: Program) -> set[tuple[str, Any]]:
    """The kind and value of each figure, date, text and choice that a program names."""
    return {
        (expr.type.kind, expr.value)
        for expr in program.expressions()
        if isinstance(expr, nodes.Constant) and expr.value is not None and expr.type.kind != "boolean"
    }


class BoundaryInputs:
    """An endless series of variations on `seeds`, which are realistic inputs. `examples` lend values that those lack.

    The same rules and seeds always give the same series.
    """

    def __init__(
        self,
        programs: Sequence[Program],
        types: Mapping[str, Type],
        seeds: Sequence[Mapping[str, Any]],
        examples: Sequence[Mapping[str, Any]] = (),
    ) -> None:
        self._types = types
        self._seeds = [dict(seed) for seed in seeds] or [{}]
        self._usual = {name: [example[name] for example in examples if name in example] for name in types}
        self._random = random.Random(0)
        by_program = [_constants(program) for program in programs]
        in_any = sorted(set.union(*by_program), key=repr)
        in_only_one = sorted(by_program[0] ^ by_program[-1], key=repr)
        self._constants = in_any + in_only_one * _EXTRA_WEIGHT_IF_CHANGED

    def __iter__(self) -> Iterator[dict[str, Any]]:
        yield from self._seeds
        while self._types:
            inputs = dict(self._random.choice(self._seeds))
            for _ in range(self._random.choice(_CHANGES_AT_ONCE)):
                name = self._name_to_vary(inputs)
                if (
                    inputs.get(name) is None
                    and self._usual[name]
                    and self._random.random() < _CHANCE_OF_USUAL
                ):
                    inputs[name] = self._random.choice(self._usual[name])
                else:
                    inputs[name] = self._varied(inputs.get(name), self._types[name], inputs)
            yield {name: value for name, value in inputs.items() if value is not None}

    def _name_to_vary(self, inputs: Mapping[str, Any]) -> str:
        if inputs and self._random.random() < _CHANCE_OF_GIVEN_INPUT:
            return self._random.choice(list(inputs))
        return self._random.choice(list(self._types))

    def _constant(self, *kinds: str) -> Any:
        """Some value of these kinds that the rules name. None if they name none."""
        return self._random.choice([value for kind, value in self._constants if kind in kinds] or [None])

    def _varied(self, value: Any, type: Type, inputs: Mapping[str, Any]) -> Any:
        """Another value in place of `value`. None, whether given or returned, stands for one left out."""
        if value is None:
            value = sample(type)
        elif type.optional and self._random.random() < _CHANCE_OF_LEAVING_OUT:
            return None
        match type.kind:
            case "boolean":
                return not value
            case "choice":
                return self._random.choice(type.choices)
            case "text":
                return self._constant("text") or value
            case "record":
                name, field = self._random.choice(type.fields)
                return {**value, name: self._varied(value[name], field, inputs)}
            case "list":
                return self._varied_list(value, type.items, inputs)
        return self._varied_figure_or_date(value, type, inputs)

    def _varied_list(self, items: list[Any], item_type: Type, inputs: Mapping[str, Any]) -> list[Any]:
        roll = self._random.random()
        length = self._constant("integer")
        if roll < _RESIZE_BELOW and length and 0 < length <= _LONGEST_LIST:
            length += self._random.choice((0, -1))
            padding = [sample(item_type, position) for position in range(1, length + 1)]
            return [*items, *padding][:length]
        if items and roll < _DROP_ITEM_BELOW:
            index = self._random.randrange(len(items))
            before, after = items[:index], items[index + 1 :]
            if roll < _CHANGE_ITEM_BELOW:
                return [*before, self._varied(items[index], item_type, inputs), *after]
            return [*before, *after]
        model = self._random.choice([*items, None])
        return [*items, self._varied(model, item_type, inputs)]

    def _varied_figure_or_date(self, value: Any, type: Type, inputs: Mapping[str, Any]) -> Any:
        """A value near a boundary that is measured from this input, or from another of its kind."""
        peers = [
            peer for name, peer in inputs.items() if self._types[name].kind == type.kind and peer is not None
        ]
        for _ in range(_TRIES_FOR_ALLOWED_VALUE):
            start = self._random.choice([value, *peers])
            if start is None:
                continue
            boundary = self._boundary(start, type)
            near = self._random.choice([boundary, boundary, *around(boundary, type)])
            allowed = if_allowed(near, type)
            if allowed is not None:
                return allowed
        return value

    def _boundary(self, start: Any, type: Type) -> Any:
        if type.kind == "time":
            return self._time_boundary(start)
        return self._date_boundary(start) if type.kind == "date" else self._figure_boundary(start, type)

    def _figure_boundary(self, start: Any, type: Type) -> Any:
        """`start`, a figure that the rules name, or `start` moved by such a figure or percentage."""
        plain_numbers = ("integer", "number")
        kinds = plain_numbers if type.kind in plain_numbers else (type.kind,)
        figure = self._constant(*kinds)
        share = self._constant("percent")
        sign = self._random.choice((1, -1))
        options = [start]
        if figure is not None:
            options += [figure, figure, add(start, multiply(sign, figure))]
        if share is not None:
            options.append(multiply(start, add(1, multiply(sign, share))))
        return self._random.choice(options)

    def _time_boundary(self, start: time) -> time:
        """A time that the rules name, or `start`, perhaps moved by a duration that they name."""
        moment = self._random.choice([self._constant("time") or start, start])
        shift = Fraction(self._constant("duration") or 0) * self._random.choice((0, 1, -1))
        return time_at(seconds_of(moment) + shift) or moment

    def _date_boundary(self, start: date) -> date:
        """`start` moved by some days, an end of its month or quarter, or a date that the rules name."""
        distances = [
            self._constant("days") or 1,
            self._random.randrange(_DAYS_IN_WEEK),
            self._random.randrange(_MOST_DAYS_AWAY),
        ]
        days = self._random.choice(distances)
        try:
            moved = start + timedelta(days=self._random.choice((days, -days)))
            period_edge = self._random.choice(_PERIOD_EDGES)(start)
        except OverflowError:
            return start
        named = self._constant("date") or moved
        return self._random.choice([moved, moved, moved, period_edge, named])
