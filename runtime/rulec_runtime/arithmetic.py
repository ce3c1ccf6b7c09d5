"""Exact arithmetic, whatever the caller's `decimal` context.

A figure is an int or a Decimal. It is a Fraction only when a division has no finite decimal form.
"""

import operator
from collections.abc import Callable, Iterable
from decimal import Context, Decimal, Inexact, InvalidOperation, Overflow
from fractions import Fraction
from math import ceil, floor
from typing import Any

from rulec_runtime import limits
from rulec_runtime.sites import Site

Exact = int | Decimal | Fraction

_CONTEXT = Context(
    prec=limits.RESULT_DIGITS,
    Emax=limits.RESULT_DIGITS,
    Emin=-limits.RESULT_DIGITS,
    traps=[Inexact, Overflow, InvalidOperation],
)
_TOO_LARGE = 10**limits.RESULT_DIGITS

add = _CONTEXT.add
subtract = _CONTEXT.subtract
multiply = _CONTEXT.multiply
trim = _CONTEXT.normalize


def simplest(value: Fraction) -> Decimal | Fraction:
    """A fraction as a Decimal, if it has a finite decimal form."""
    if max(abs(value.numerator), value.denominator) >= _TOO_LARGE:
        raise OverflowError
    if pow(10, value.denominator.bit_length(), value.denominator):
        return value
    return _CONTEXT.divide(value.numerator, value.denominator)


def _with_fractions(
    on_decimals: Callable[[Any, Any], Decimal], on_fractions: Callable[[Fraction, Fraction], Fraction]
) -> Callable[[Exact, Exact], Exact]:
    def apply(left: Exact, right: Exact) -> Exact:
        if type(left) is Fraction or type(right) is Fraction:
            return simplest(on_fractions(Fraction(left), Fraction(right)))
        return on_decimals(left, right)

    return apply


add_any = _with_fractions(add, operator.add)
subtract_any = _with_fractions(subtract, operator.sub)
multiply_any = _with_fractions(multiply, operator.mul)


def multiply_whole(left: int, right: int) -> int:
    product = left * right
    if abs(product) >= _TOO_LARGE:
        raise OverflowError
    return product


def divide(dividend: Exact, divisor: Exact, at: Site) -> Exact:
    if not divisor:
        raise at.fault("division-by-zero", "divides by zero")
    return simplest(Fraction(dividend) / Fraction(divisor))


def absolute(value: Exact) -> Exact:
    # `abs` would round a Decimal to the caller's context.
    if isinstance(value, Decimal):
        return value.copy_abs()
    return -value if value < 0 else value


def total(values: Iterable[Exact]) -> Exact:
    result: Exact = Decimal(0)
    for value in values:
        result = add_any(result, value)
    return result


def is_multiple(value: Exact, step: Exact) -> bool:
    if not step:
        return not value
    if isinstance(value, Fraction) or isinstance(step, Fraction):
        return not Fraction(value) % Fraction(step)
    return not _CONTEXT.remainder(value, step)


def _rounding(to_whole: Callable[[Fraction], int]) -> Callable[[Exact, Exact, Site], Exact]:
    def apply(value: Exact, step: Exact, at: Site) -> Exact:
        if step <= 0:
            raise at.fault("bad-step", "rounds to a step that is not above zero")
        steps = to_whole(Fraction(value) / Fraction(step))
        return steps * step if isinstance(step, int) else multiply_any(steps, step)

    return apply


def _half_away_from_zero(steps: Fraction) -> int:
    whole = floor(abs(steps) + Fraction(1, 2))
    return whole if steps > 0 else -whole


round_down = _rounding(floor)
round_up = _rounding(ceil)
round_half_even = _rounding(round)
round_half_up = _rounding(_half_away_from_zero)


def lowest_given(left: Any, right: Any) -> Any:
    if right is None:
        return left
    return right if left is None or right < left else left


def highest_given(left: Any, right: Any) -> Any:
    if right is None:
        return left
    return right if left is None or right > left else left
