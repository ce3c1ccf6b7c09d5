"""Type-checks the operators, and names the IR operator for each."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from rulec.ir import units
from rulec.ir.coercion import (
    Mismatch,
    alike,
    as_list,
    converted,
    figures,
    ordered,
    present,
    require,
    unit_advice,
)
from rulec.ir.nodes import Apply, Constant, Expr
from rulec.ir.units import BOOLEAN, DATE, INTEGER
from rulec.source.positions import Span
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import PERIODS, Type, result_kind

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")

_VERBS = {
    "+": "add {1} to {0}",
    "-": "subtract {1} from {0}",
    "*": "multiply {0} by {1}",
    "/": "divide {0} by {1}",
}


def _arithmetic(span: Span, operator: str, left: Expr, right: Expr) -> Expr:
    left, right = present(left), present(right)
    if operator == "+" and right.type.kind == "date" != left.type.kind:
        left, right = right, left
    kinds = (left.type.kind, right.type.kind)
    if kinds == ("list", "list") and operator == "+":
        return Apply(span, alike((left, right), "join {0} and {1}")[0], "join", (left, right))
    if kinds == ("date", "date") and operator == "-":
        return Apply(span, Type("days"), "days_between", (right, left))
    if kinds[0] == "date" and kinds[1] in PERIODS and operator in "+-":
        shift = right if operator == "+" else _negate(span, right)
        return Apply(span, DATE, f"add_{kinds[1]}", (left, shift))
    if operator != "*":
        left, right = converted(left, right.type), converted(right, left.type)
    kind = result_kind(operator, left.type.kind, right.type.kind)
    if kind:
        return Apply(span, Type(kind), operator, (left, right))
    odd, other = (
        (left, right)
        if isinstance(left, Constant) and left.type.kind in ("integer", "number")
        else (right, left)
    )
    advice = unit_advice(odd, Type("days") if other.type.kind == "date" else other.type)
    if operator in "*/":
        advice = "one side should be a plain number or a percentage"
    elif "percent" in kinds and "money" in kinds:
        advice = f"to change an amount by a percentage, write `amount * (100% {operator} percentage)`"
    raise Mismatch(span, "cannot " + _VERBS[operator].format(left.type, right.type), advice, "mixed-units")


def _negate(span: Span, operand: Expr) -> Expr:
    type, (operand,) = figures([operand], "")
    if isinstance(operand, Constant) and isinstance(operand.value, int):
        return replace(operand, value=-operand.value)
    return Apply(span, type, "-", (Constant(span, type, 0), operand))


def _comparable(left: Expr, right: Expr) -> tuple[Expr, ...]:
    left, right = converted(left, right.type), converted(right, left.type)
    type, operands = alike((left, right), "compare {0} with {1}")
    if (
        type.kind == "choice"
        and left.type.choices
        and right.type.choices
        and set(left.type.choices).isdisjoint(right.type.choices)
    ):
        message = f"`{left.span.words}` is {left.type}, so it is never {listed(right.type.choices, 'or')}"
        raise Mismatch(
            right.span, message, did_you_mean(right.span.words, left.type.choices, "use one of those")
        )
    return operands


def _compare(span: Span, operator: str, left: Expr, right: Expr) -> Expr:
    if operator not in ("==", "!="):
        return Apply(
            span, BOOLEAN, operator, ordered((present(left), present(right)), "compare {0} with {1}")[1]
        )
    return Apply(span, BOOLEAN, operator, _comparable(left, right))


def _member(span: Span, value: Expr, values: Expr) -> Expr:
    values = as_list(values)
    if isinstance(values, Apply) and values.operator == "list" and values.operands:
        items = [_comparable(value, item)[1] for item in values.operands]
        values = make_list(values.span, items)
    if units.common(value.type, values.type.items) is None:
        message = f"cannot look for {value.type} in {values.type}"
        raise Mismatch(span, message, unit_advice(value, values.type.items), "mixed-units")
    return Apply(span, BOOLEAN, "in", (value, values))


def _range(span: Span, *operands: Expr) -> Expr:
    operands = tuple(map(present, operands))
    if operands[0].type.kind == "date":
        ends = tuple(require(end, DATE, "the end of a range of dates") for end in operands[:2])
        step = operands[2] if operands[2:] else Constant(span, Type("days"), 1)
        if step.type.kind not in ("days", "months"):
            advice = "for business days, filter the range with `where is_business_day(…)`"
            raise Mismatch(step.span, "a range of dates goes by days, weeks or months", advice)
        return Apply(span, Type("list", item=DATE), f"range_of_{step.type.kind}", (*ends, step))
    type, operands = figures(operands, "make a range from {0} and {1}")
    if not operands[2:] and type != INTEGER:
        raise Mismatch(span, "this range needs a step", "add one, as in `$1 to $50 by $1`")
    return Apply(span, Type("list", item=type), "range", (*operands, Constant(span, INTEGER, 1))[:3])


def _otherwise(span: Span, value: Expr, fallback: Expr) -> Expr:
    type, operands = alike((value, fallback), "fall back from {0} to {1}")
    return Apply(span, type.or_none(fallback.type.optional and value.type.optional), "otherwise", operands)


def make_list(span: Span, items: Sequence[Expr]) -> Expr:
    type, operands = alike(items, "put {0} and {1} in one list")
    return Apply(span, Type("list", item=type), "list", operands)


def operate(span: Span, operator: str, operands: Sequence[Expr]) -> Expr:
    if operator in _VERBS:
        return _arithmetic(span, operator, *operands)
    if operator in COMPARISONS:
        return _compare(span, operator, *operands)
    if operator in ("and", "or", "not"):
        return Apply(
            span, BOOLEAN, operator, tuple(require(operand, BOOLEAN, "a condition") for operand in operands)
        )
    return _OPERATORS[operator](span, *operands)


_OPERATORS: dict[str, Callable[..., Expr]] = {
    "negate": _negate,
    "in": _member,
    "range": _range,
    "otherwise": _otherwise,
    "given": lambda span, value: Apply(span, BOOLEAN, "given", (value,)),
    "empty": lambda span, values: Apply(
        span, BOOLEAN, "==", (count(span, values), Constant(span, INTEGER, 0))
    ),
    "multiple_of": lambda span, *pair: Apply(
        span, BOOLEAN, "multiple_of", figures(pair, "measure {0} by {1}")[1]
    ),
}


def count(span: Span, values: Expr) -> Expr:
    return Apply(span, INTEGER, "count", (as_list(values),))
