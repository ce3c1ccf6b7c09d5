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
    is_bare_figure,
    ordered,
    present,
    require,
    unit_advice,
)
from rulec.ir.nodes import Apply, Constant, Expr
from rulec.ir.spelling import as_choices_among, respelled
from rulec.ir.units import BOOLEAN, DATE, INTEGER, TIME
from rulec.source.positions import Span
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import PERIODS, Type, result_kind

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")

_MOMENTS = ("date", "time")
_VERBS = {
    "+": "add {1} to {0}",
    "-": "subtract {1} from {0}",
    "*": "multiply {0} by {1}",
    "/": "divide {0} by {1}",
}


def _arithmetic(span: Span, operator: str, left: Expr, right: Expr) -> Expr:
    left, right = present(left), present(right)
    if operator == "+" and left.type.kind not in _MOMENTS and right.type.kind in _MOMENTS:
        left, right = right, left
    if result := _on_lists_or_moments(span, operator, left, right):
        return result
    if operator != "*":
        left, right = converted(left, right.type), converted(right, left.type)
    if kind := result_kind(operator, left.type.kind, right.type.kind):
        return Apply(span, Type(kind), operator, (left, right))
    message = "cannot " + _VERBS[operator].format(left.type, right.type)
    raise Mismatch(span, message, _arithmetic_advice(operator, left, right), "mixed-units")


def _on_lists_or_moments(span: Span, operator: str, left: Expr, right: Expr) -> Expr | None:
    match left.type.kind, operator, right.type.kind:
        case "list", "+", "list":
            type, lists = alike(as_choices_among((left, right)), "join {0} and {1}")
            return Apply(span, type, "join", lists)
        case "time", "-", "time":
            return Apply(span, Type("duration"), "time_since", (left, right))
        case "time", ("+" | "-"), "duration":
            return Apply(
                span, TIME, "add_duration", (left, right if operator == "+" else _negate(span, right))
            )
        case "date", "-", "date":
            return Apply(span, Type("days"), "days_since", (left, right))
        case "date", "+", period if period in PERIODS:
            return Apply(span, DATE, f"add_{period}", (left, right))
        case "date", "-", period if period in PERIODS:
            return Apply(span, DATE, f"add_{period}", (left, _negate(span, right)))
    return None


def _arithmetic_advice(operator: str, left: Expr, right: Expr) -> str:
    if operator in "*/":
        return "one side should be a plain number or a percentage"
    if {left.type.kind, right.type.kind} == {"percent", "money"}:
        return f"to change an amount by a percentage, write `amount * (100% {operator} percentage)`"
    odd, other = (left, right) if is_bare_figure(left) else (right, left)
    return unit_advice(odd, {"date": Type("days"), "time": Type("duration")}.get(other.type.kind, other.type))


def _negate(span: Span, operand: Expr) -> Expr:
    type, (operand,) = figures([operand], "")
    if isinstance(operand, Constant) and isinstance(operand.value, int):
        return replace(operand, value=-operand.value)
    return Apply(span, type, "-", (Constant(span, type, 0), operand))


def _comparable(left: Expr, right: Expr) -> tuple[Expr, ...]:
    left, right = converted(left, right.type), converted(right, left.type)
    _, operands = alike((left, right), "compare {0} with {1}")
    own, others = left.type.choices, right.type.choices
    if own and others and set(own).isdisjoint(others):
        message = f"`{left.span.words}` is {left.type}, so it is never {listed(others, 'or')}"
        raise Mismatch(right.span, message, did_you_mean(right.span.words, own, "use one of those"))
    return operands


def _compare(span: Span, operator: str, left: Expr, right: Expr) -> Expr:
    if operator in ("==", "!="):
        return Apply(span, BOOLEAN, operator, _comparable(left, right))
    _, operands = ordered((present(left), present(right)), "compare {0} with {1}")
    return Apply(span, BOOLEAN, operator, operands)


def _is_in(span: Span, value: Expr, values: Expr) -> Expr:
    values = as_list(values)
    if isinstance(values, Apply) and values.operator == "list" and values.operands:
        items = [_comparable(value, item)[1] for item in values.operands]
        values = make_list(values.span, items)
    value, values = respelled(value, values.type), respelled(values, value.type)
    if units.common(value.type, values.type.items) is None:
        message = f"cannot look for {value.type} in {values.type}"
        raise Mismatch(span, message, unit_advice(value, values.type.items), "mixed-units")
    return Apply(span, BOOLEAN, "in", (value, values))


def _range(span: Span, *operands: Expr) -> Expr:
    operands = tuple(map(present, operands))
    if operands[0].type.kind == "date":
        return _date_range(span, *operands)
    type, operands = figures(operands, "make a range from {0} and {1}")
    if len(operands) == 2:
        if type != INTEGER:
            raise Mismatch(span, "this range needs a step", "add one, as in `$1 to $50 by $1`")
        operands = (*operands, Constant(span, INTEGER, 1))
    return Apply(span, Type("list", item=type), "range", operands)


def _date_range(span: Span, start: Expr, end: Expr, step: Expr | None = None) -> Expr:
    end = require(end, DATE, "the end of a range of dates")
    step = step or Constant(span, Type("days"), 1)
    if step.type.kind not in ("days", "months"):
        advice = "for business days, filter the range with `where is_business_day(…)`"
        raise Mismatch(step.span, "a range of dates goes by days, weeks or months", advice)
    return Apply(span, Type("list", item=DATE), f"range_of_{step.type.kind}", (start, end, step))


def _is_empty(span: Span, values: Expr) -> Expr:
    return Apply(span, BOOLEAN, "==", (count(span, values), Constant(span, INTEGER, 0)))


def _is_multiple(span: Span, value: Expr, step: Expr) -> Expr:
    _, operands = figures((value, step), "measure {0} by {1}")
    return Apply(span, BOOLEAN, "multiple_of", operands)


def _otherwise(span: Span, value: Expr, fallback: Expr) -> Expr:
    type, operands = alike((value, fallback), "fall back from {0} to {1}")
    return Apply(span, type.or_none(fallback.type.optional and value.type.optional), "otherwise", operands)


def make_list(span: Span, items: Sequence[Expr]) -> Expr:
    type, operands = alike(as_choices_among(items), "put {0} and {1} in one list")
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
    "in": _is_in,
    "range": _range,
    "otherwise": _otherwise,
    "given": lambda span, value: Apply(span, BOOLEAN, "given", (value,)),
    "empty": _is_empty,
    "multiple_of": _is_multiple,
}


def count(span: Span, values: Expr) -> Expr:
    return Apply(span, INTEGER, "count", (as_list(values),))
