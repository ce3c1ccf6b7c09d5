"""Exact arithmetic in SQL.

DuckDB's decimals round when cast and divide as doubles. So figures are whole numbers here, and the compiler tracks
each one's scale and size, choosing a type that cannot overflow.
"""

from dataclasses import replace

from rulec.targets.sql.values import (
    DOUBT,
    Columns,
    Unsupported,
    Value,
    case,
    integer_type,
    strict,
    total,
    whole,
)

_MOST_PLACES = 30
_QUOTIENT_PLACES = 6
_NARROW = 10**17

# How many steps {0} holds, where {1} is a step above zero. `//` and `%` cut toward zero.
_STEPS = {
    "round_down": "({0} // {1} - ({0} % {1} < 0)::INTEGER)",
    "round_up": "({0} // {1} + ({0} % {1} > 0)::INTEGER)",
    "round_half_up": "({0} // {1} + sign({0}) * (2 * abs({0} % {1}) >= {1})::INTEGER)",
    "round_half_even": "({0} // {1} + sign({0}) * (2 * abs({0} % {1}) + abs({0} // {1} % 2) > {1})::INTEGER)",
}
_ORDERINGS = ("<", "<=", ">", ">=")
OPERATORS = {*_ORDERINGS, *_STEPS, "+", "-", "*", "/", "abs", "multiple_of"}


def operate(columns: Columns, operator: str, first: Value, last: Value) -> Value:
    match operator:
        case "+" | "-":
            return add(operator, first, last)
        case "*":
            return multiply(columns, first, last)
        case "/":
            return divide(columns, first, last)
        case "abs":
            return total("abs({0})", first, scale=first.scale, bound=first.bound)
        case "multiple_of":
            return is_multiple(columns, first, last)
    if operator in _ORDERINGS:
        return total(f"({{0}} {operator} {{1}})", *aligned(first, last))
    return rounded(columns, operator, first, last)


def _combine(operator: str, left: Value, right: Value, scale: int, bound: int) -> Value:
    if scale > _MOST_PLACES:
        raise Unsupported
    cast = "" if integer_type(bound) == "BIGINT" else "::HUGEINT"
    return total(f"(({{0}}){cast} {operator} {{1}})", left, right, scale=scale, bound=bound)


def rescaled(value: Value, scale: int) -> Value:
    """The same figure with more places."""
    factor = 10 ** (scale - value.scale)
    if factor == 1:
        return value
    if value.constant is not None:
        return whole(value.constant * factor, scale)
    return replace(
        _combine("*", value, whole(factor), scale, value.bound * factor), doubt=value.doubt, scale=scale
    )


def aligned(*values: Value) -> list[Value]:
    """The same figures, all with the same number of places."""
    scale = max(value.scale for value in values)
    return [rescaled(value, scale) for value in values]


def within(columns: Columns, value: Value, bound: int) -> Value:
    """Puts a figure in doubt if it has more than `bound` units, which leaves room to work on the others."""
    if value.bound <= bound:
        return value
    template = f"CASE WHEN abs({{0}}) <= {bound} THEN {{0}} END::{integer_type(bound)}"
    return strict(template, columns.share(value), scale=value.scale, bound=bound)


def add(operator: str, left: Value, right: Value) -> Value:
    left, right = aligned(left, right)
    if left.constant is not None and right.constant is not None:
        return whole(left.constant + (right.constant if operator == "+" else -right.constant), left.scale)
    return _combine(operator, left, right, left.scale, left.bound + right.bound)


def multiply(columns: Columns, left: Value, right: Value) -> Value:
    if left.constant is not None and right.constant is not None and left.scale + right.scale <= _MOST_PLACES:
        return whole(left.constant * right.constant, left.scale + right.scale)
    if left.bound * right.bound > _NARROW**2:
        left, right = within(columns, left, _NARROW), within(columns, right, _NARROW)
    return _combine("*", left, right, left.scale + right.scale, left.bound * right.bound)


def divide(columns: Columns, dividend: Value, divisor: Value) -> Value:
    """A quotient, which is in doubt unless it ends within a few more places than the dividend."""
    dividend, divisor = (columns.share(within(columns, side, _NARROW)) for side in (dividend, divisor))
    scale = dividend.scale + _QUOTIENT_PLACES
    scaled = columns.share(rescaled(dividend, scale + divisor.scale))
    template = "CASE WHEN {0} % nullif({1}, 0) = 0 THEN {0} // nullif({1}, 0) END"
    return replace(
        strict(template, scaled, divisor, scale=scale, bound=scaled.bound), ratio=(dividend, divisor)
    )


def is_multiple(columns: Columns, value: Value, step: Value) -> Value:
    value, step = aligned(value, step)
    if step.constant:
        return total("({0} % {1} = 0)", value, step)
    template = "CASE WHEN {1} = 0 THEN {0} = 0 ELSE {0} % nullif({1}, 0) = 0 END"
    return strict(template, columns.share(value), columns.share(step))


def rounded(columns: Columns, how: str, value: Value, step: Value) -> Value:
    if step.constant is None:
        step = strict(
            "CASE WHEN {0} > 0 THEN {0} END", columns.share(step), scale=step.scale, bound=step.bound
        )
    elif step.constant <= 0:
        return DOUBT
    size = step = columns.share(step)
    if value.ratio:
        dividend, divisor = value.ratio
        value = strict("({0} * sign({1}))", dividend, divisor, scale=dividend.scale, bound=dividend.bound)
        positive = strict("nullif(abs({0}), 0)", divisor, scale=divisor.scale, bound=divisor.bound)
        size = multiply(columns, positive, step)
    value, size = map(columns.share, aligned(value, size))
    steps = strict(_STEPS[how], value, size, bound=value.bound // (size.constant or 1) + 1)
    return multiply(columns, steps, step)


def as_decimal(value: Value) -> tuple[str, str]:
    """The figure as a DECIMAL, and that type's name."""
    width = 18 if value.bound < 10**18 and value.scale < 17 else 38
    type = f"DECIMAL({width},{value.scale})"
    unit = "0." + "1".zfill(value.scale) if value.scale else "1"
    return (
        f"(({value.sql})::DECIMAL({width},0) * '{unit}'::DECIMAL({value.scale + 1},{value.scale}))::{type}",
        type,
    )


def as_text(value: Value, places: int) -> str:
    """Every digit, and at least `places` after the point, as `rulec_runtime.values.digits` writes it."""
    value = rescaled(value, max(value.scale, places))
    # Trying each number of places costs far less than trimming zeros from text.
    shorter = [
        (f"{value.sql} % {10 ** (value.scale - scale)} = 0", _cut_to(value, scale))
        for scale in range(places, value.scale)
    ]
    return case(
        [(f"{value.sql} IS NULL", "NULL::VARCHAR"), *shorter] if shorter else [], _cut_to(value, value.scale)
    )


def _cut_to(value: Value, scale: int) -> str:
    units = value.sql if scale == value.scale else f"{value.sql} // {10 ** (value.scale - scale)}"
    figure = as_decimal(Value(units, scale=scale, bound=value.bound))[0] if scale else f"({units})"
    return f"{figure}::VARCHAR"
