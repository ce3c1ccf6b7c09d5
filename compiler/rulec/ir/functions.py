"""Type-checks the built-in functions."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rulec.ir.coercion import (
    Mismatch,
    as_list,
    check_ordered,
    figures,
    ordered,
    present,
    require,
    simple_items,
)
from rulec.ir.nodes import Apply, Constant, Expr, Program
from rulec.ir.operators import count, operate
from rulec.ir.units import BOOLEAN, DATE, INTEGER, NOTHING, NUMBER
from rulec.source.positions import Span
from rulec_runtime.phrasing import counted
from rulec_runtime.types import NUMERIC_KINDS, WEEKDAYS, Type

WEEKDAY = Type("choice", choices=WEEKDAYS)
ROUNDINGS = ("round_half_up", "round_half_even", "round_up", "round_down")
CALENDAR_OPERATORS = (
    "is_business_day",
    "closes_early",
    "business_day_on_or_before",
    "business_day_on_or_after",
    "add_business_days",
)

# Built-in functions of fixed types: the arguments, then the result.
_FIXED: dict[str, tuple[Type, ...]] = {
    "date": (INTEGER, INTEGER, INTEGER, DATE),
    "year_of": (DATE, INTEGER),
    "month_of": (DATE, INTEGER),
    "day_of": (DATE, INTEGER),
    "weekday": (DATE, WEEKDAY),
    "weekday_on_or_after": (WEEKDAY, DATE, DATE),
    "start_of_week": (DATE, DATE),
    "start_of_month": (DATE, DATE),
    "end_of_month": (DATE, DATE),
    "start_of_quarter": (DATE, DATE),
    "end_of_quarter": (DATE, DATE),
    "start_of_year": (DATE, DATE),
    "end_of_year": (DATE, DATE),
    "is_business_day": (DATE, BOOLEAN),
    "business_day_on_or_before": (DATE, DATE),
    "business_day_on_or_after": (DATE, DATE),
}


def _extreme(span: Span, name: str, *values: Expr) -> Expr:
    if len(values) == 1:
        numbers = simple_items(values[0])
        check_ordered(numbers.type.items, numbers)
        return Apply(span, numbers.type.items.or_none(), "lowest" if name == "min" else "highest", (numbers,))
    return _folded(span, name, *map(present, values))


def _folded(span: Span, name: str, *values: Expr) -> Expr:
    type, (result, *rest) = ordered(values, "compare {0} with {1}")
    for value in rest:
        result = Apply(
            span, type.or_none(result.type.optional and value.type.optional), name, (result, value)
        )
    return result


def _sum(span: Span, _name: str, values: Expr) -> Expr:
    values = simple_items(values)
    items = INTEGER if values.type.items == NOTHING else values.type.items
    if items.kind not in NUMERIC_KINDS:
        raise Mismatch(values.span, f"cannot add up {values.type}", "to count items, use `count`")
    return Apply(span, items, "sum", (values,))


def _average(span: Span, name: str, values: Expr) -> Expr:
    return operate(span, "/", (_sum(span, name, values), count(span, values)))


def _rounded(span: Span, name: str, value: Expr, step: Expr) -> Expr:
    _, operands = figures((value, step), "round {0} to {1}")
    return Apply(span, operands[1].type, name, operands)


def _pick(span: Span, name: str, values: Expr, *position: Expr) -> Expr:
    values = as_list(values)
    positions = (require(number, INTEGER, "a position") for number in position)
    type = values.type if name in ("take", "take_last") else values.type.items.or_none()
    return Apply(span, type, name, (values, *positions))


def _rearranged(span: Span, name: str, values: Expr) -> Expr:
    values = simple_items(values)
    if name == "sorted":
        check_ordered(values.type.items, values)
    return Apply(span, values.type, name, (values,))


def _absolute(span: Span, name: str, value: Expr) -> Expr:
    type, operands = figures([value], "")
    return Apply(span, type, name, operands)


def _fixed(span: Span, name: str, *arguments: Expr) -> Expr:
    *wanted, result = _FIXED[name]
    checked = (
        require(argument, type, f"this argument of `{name}`")
        for argument, type in zip(arguments, wanted, strict=True)
    )
    return Apply(span, result, name, tuple(checked))


def _as_percent(span: Span, _name: str, ratio: Expr) -> Expr:
    return Apply(span, Type("percent"), "*", (require(ratio, NUMBER), Constant(span, INTEGER, 1)))


def _count(span: Span, _name: str, values: Expr) -> Expr:
    return count(span, values)


class Function(NamedTuple):
    """How a built-in function is checked, and how many arguments it takes."""

    check: Callable[..., Expr]
    arguments: int
    takes_more: bool = False


FUNCTIONS = {
    **dict.fromkeys(("min", "max"), Function(_extreme, 1, takes_more=True)),
    **dict.fromkeys(("lowest_given", "highest_given"), Function(_folded, 2, takes_more=True)),
    **dict.fromkeys(ROUNDINGS, Function(_rounded, 2)),
    **dict.fromkeys(("first", "last"), Function(_pick, 1)),
    **dict.fromkeys(("item", "take", "take_last"), Function(_pick, 2)),
    **dict.fromkeys(("sorted", "distinct"), Function(_rearranged, 1)),
    "abs": Function(_absolute, 1),
    "sum": Function(_sum, 1),
    "average": Function(_average, 1),
    "count": Function(_count, 1),
    "as_percent": Function(_as_percent, 1),
    **{name: Function(_fixed, len(types) - 1) for name, types in _FIXED.items()},
}


def call(span: Span, name: str, arguments: Sequence[Expr]) -> Expr:
    function, given = FUNCTIONS[name], len(arguments)
    if given == function.arguments or (function.takes_more and given > function.arguments):
        return function.check(span, name, *arguments)
    wanted = counted(function.arguments, "argument")
    if function.takes_more:
        wanted = f"at least {wanted}"
    advice = "divide arguments with commas"
    if name in ROUNDINGS:
        advice = "give the step too, as in `round_half_up(fee, $0.01)`"
    raise Mismatch(span, f"`{name}` takes {wanted}, not {given}", advice)


def uses_calendar(program: Program) -> bool:
    return any(
        isinstance(expr, Apply) and expr.operator in CALENDAR_OPERATORS for expr in program.expressions()
    )
