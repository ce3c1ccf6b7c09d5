"""Examines a table whose bands are plain limits, without the solver.

The edges of the bands divide each subject's values into stretches within which no test changes. So one value from
each stretch, in every combination, shows all that the table can do.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from math import floor, prod
from operator import and_
from typing import Any

from rulec.ir import nodes
from rulec.ir.nodes import Apply, Constant, Expr, Origin, Program, Rule
from rulec_runtime.arithmetic import simplest
from rulec_runtime.inputs import DOMAIN_TESTS
from rulec_runtime.types import NUMERIC_KINDS, WHOLE_KINDS, Type

_MOST_COMBINATIONS = 200_000
# A comparison or `in`, with its edge or its members.
_Test = tuple[str, Any]
# The tests that one cell makes of each subject.
_Bands = dict[Expr, list[_Test]]


@dataclass
class Survey:
    """What is known of the cells of a rule's table. Subjects are taken to be free, which can only add cases."""

    leaves_no_gap: bool = False
    # The cells that can never be in conflict.
    unrivaled: set[Origin] = field(default_factory=set)
    # By the position of a cell, inputs that should reach it, where its subjects are simply inputs.
    samples: dict[int, dict[str, Any]] = field(default_factory=dict)


def survey(program: Program, rule: Rule) -> Survey:
    """An empty survey says nothing: the rule has no such table, or one too large."""
    cells = _cells(program, rule)
    subjects = list(dict.fromkeys(subject for bands in cells.values() for subject in bands))
    axes = [
        _axis(_type_of(program, subject), {at: bands.get(subject, []) for at, bands in cells.items()})
        for subject in subjects
    ]
    if not cells or not all(axes) or prod(map(len, axes)) > _MOST_COMBINATIONS:
        return Survey()
    names = [_input_name(program, subject) for subject in subjects]
    found = Survey(leaves_no_gap=True)
    contested: set[int] = set()
    for combination in product(*(axis.items() for axis in axes)):
        winners = _winners(rule, reduce(and_, (held for held, _ in combination)))
        found.leaves_no_gap = found.leaves_no_gap and bool(winners)
        contested.update(winners if len(winners) > 1 else ())
        if len(winners) == 1 and all(names):
            found.samples.setdefault(
                winners[0], dict(zip(names, (value for _, value in combination), strict=True))
            )
    others = set(range(len(rule.cases))) - cells.keys()
    found.unrivaled = {
        rule.cases[at].origin
        for at in cells.keys() - contested
        if all(other > at or other in rule.cases[at].yields_to for other in others)
    }
    return found


def _winners(rule: Rule, held: int) -> list[int]:
    """`held` has a bit for each cell whose bands hold."""
    winners: list[int] = []
    while held:
        position = (held & -held).bit_length() - 1
        held &= held - 1
        if not any(upper in rule.cases[position].yields_to for upper in winners):
            winners.append(position)
    return winners


def _cells(program: Program, rule: Rule) -> dict[int, _Bands]:
    """By position, the cells of the rule's one table. None at all unless every band is plain."""
    cells = {at: case for at, case in enumerate(rule.cases) if case.origin.table}
    if len({(case.origin.provision, case.origin.table) for case in cells.values()}) != 1:
        return {}
    found: dict[int, _Bands] = {}
    for position, case in cells.items():
        bands = found.setdefault(position, {})
        for test in _conjuncts(case.condition):
            plain = _plain_test(program, test)
            if plain is None:
                return {}
            bands.setdefault(plain[0], []).append(plain[1])
    return found if any(found.values()) else {}


def _conjuncts(condition: Expr) -> Iterator[Expr]:
    """The tests that must all hold for a condition to."""
    if isinstance(condition, Apply) and condition.operator == "and":
        for operand in condition.operands:
            yield from _conjuncts(operand)
    elif not (isinstance(condition, Constant) and condition.value is True):
        yield condition


def _plain_test(program: Program, test: Expr) -> tuple[Expr, _Test] | None:
    if not isinstance(test, Apply) or test.operator not in ("<", "<=", ">", ">=", "==", "in"):
        return None
    subject, edge = test.operands
    is_listed = test.operator == "in" and isinstance(edge, Apply) and edge.operator == "list"
    values = [_fixed(program, part) for part in (edge.parts if is_listed else [edge])]
    if subject.type.optional or None in values:
        return None
    return subject, ("in", values) if test.operator in ("==", "in") else (test.operator, values[0])


def _fixed(program: Program, expr: Expr) -> Any:
    if isinstance(expr, nodes.RuleRef) and program.rules[expr.key].is_parameter:
        expr = program.rules[expr.key].cases[0].value
    if not isinstance(expr, Constant) or expr.value is None:
        return None
    return Fraction(expr.value) if expr.type.kind in NUMERIC_KINDS else expr.value


def _input_name(program: Program, subject: Expr) -> str:
    """Empty unless every value that is tried for the subject could be given as an input."""
    subject = subject.value if isinstance(subject, nodes.Present) else subject
    given = program.inputs[subject.key] if isinstance(subject, nodes.InputRef) else None
    return given.name if given and not (given.type.domain and given.default) else ""


def _type_of(program: Program, subject: Expr) -> Type:
    """Only the limits of an input that has no default are sure to hold."""
    given = program.inputs[subject.key] if isinstance(subject, nodes.InputRef) else None
    return (
        given.type if given and not given.default else Type(subject.type.kind, choices=subject.type.choices)
    )


def _axis(type: Type, tests: dict[int, list[_Test]]) -> dict[int, Any]:
    """For each set of cells whose bands hold together, as bits, a value for which they do. Empty if unknown."""
    values = _values(type, [test for own in tests.values() for test in own])
    held = [0] * len(values)
    for position, own in tests.items():
        for index in _holding(values, own):
            held[index] |= 1 << position
    return {cells: _as_input(value, type) for cells, value in reversed(list(zip(held, values, strict=True)))}


def _holding(values: Sequence[Any], tests: Sequence[_Test]) -> Iterator[int]:
    """The indexes of the values that pass. Figures are in order."""
    start, stop = 0, len(values)
    for test, edge in tests:
        if test in (">", ">="):
            start = max(start, (bisect_right if test == ">" else bisect_left)(values, edge))
        elif test in ("<", "<="):
            stop = min(stop, (bisect_left if test == "<" else bisect_right)(values, edge))
    lists = [members for test, members in tests if test == "in"]
    return (index for index in range(start, stop) if all(values[index] in members for members in lists))


def _values(type: Type, tests: Sequence[_Test]) -> list[Any]:
    if type.kind == "boolean":
        return [False, True]
    if type.kind not in NUMERIC_KINDS:
        return list(type.choices)
    domain: list[_Test] = [(test, Fraction(str(edge))) for test, edge in type.domain]
    limits = [(test, edge) for test, edge in domain if test != "multiple_of"]
    steps = [edge for test, edge in domain if test == "multiple_of"]
    step = Fraction(1) if type.kind in WHOLE_KINDS else next(iter(steps), Fraction(0))
    edges = sorted({edge for test, own in (*tests, *limits) for edge in (own if test == "in" else [own])})
    if not edges:
        return []
    room = 2 * (step or 1)
    inside = (
        _between(low, high, step) for low, high in pairwise([edges[0] - room, *edges, edges[-1] + room])
    )
    values = [
        *(edge for edge in edges if not step or edge % step == 0),
        *(value for value in inside if value is not None),
    ]
    return sorted(
        value for value in values if all(DOMAIN_TESTS[test][1](value, edge) for test, edge in limits)
    )


def _between(low: Fraction, high: Fraction, step: Fraction) -> Fraction | None:
    value = (floor(low / step) + 1) * step if step else (low + high) / 2
    return value if value < high else None


def _as_input(value: Any, type: Type) -> Any:
    if type.kind in WHOLE_KINDS:
        return int(value)
    return simplest(value) if type.kind in NUMERIC_KINDS else value
