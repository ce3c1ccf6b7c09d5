"""Fits values to the types wanted of them, or says why they do not fit."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rulec.ir import units
from rulec.ir.nodes import Apply, Constant, Expr, If, Present, Refuse
from rulec.ir.spelling import respelled
from rulec.ir.units import BOOLEAN, INTEGER, INVALID, NOTHING
from rulec.source import limits
from rulec.source.positions import Span
from rulec_runtime.inputs import DOMAIN_TESTS, choice_named
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import NUMERIC_KINDS, SECONDS_IN_DAY, Type
from rulec_runtime.values import show

_WITH_UNIT = {"money": "${}", "percent": "{}%", "days": "{} days", "duration": "{} seconds"}


class Mismatch(Exception):
    """A fault in an expression, on its way to the report."""

    def __init__(self, span: Span, message: str, help: str | None = None, code: str = "wrong-type") -> None:
        self.span, self.message, self.help, self.code = span, message, help, code


def invalid(span: Span) -> Expr:
    return Constant(span, INVALID, None)


def present(expr: Expr) -> Expr:
    """The expression where a value is needed, so that having none is an error."""
    if expr.type == NOTHING.or_none():
        raise Mismatch(expr.span, "a value is needed here, but this is always `none`", "give it a value")
    return Present(expr.span, expr.type.or_none(False), expr) if expr.type.optional else expr


def require(expr: Expr, wanted: Type, role: str = "this") -> Expr:
    expr = converted(expr if wanted.optional else present(expr), wanted)
    if wanted.kind == "choice" and expr.type.words and expr.type.words <= set(wanted.choices):
        return replace(expr, type=Type("choice", expr.type.optional, tuple(sorted(expr.type.words))))
    if not units.fits(expr.type, wanted):
        advice = (
            "compare it with something, as in `x > 0`" if wanted == BOOLEAN else unit_advice(expr, wanted)
        )
        raise Mismatch(expr.span, f"{role} must be {wanted}, but `{expr.span.words}` is {expr.type}", advice)
    return expr


def is_bare_figure(expr: Expr) -> bool:
    """Whether this is a figure typed with no unit."""
    return isinstance(expr, Constant) and expr.type.kind in ("integer", "number")


def unit_advice(expr: Expr, other: Type) -> str:
    if is_bare_figure(expr) and other.kind in _WITH_UNIT:
        return f"did you mean `{_WITH_UNIT[other.kind].format(expr.span.words)}`?"
    if {expr.type.kind, other.kind} == {"number", "percent"}:
        return "turn a ratio into a percentage with `as_percent(…)`"
    if expr.type.kind == "text" and other.kind in NUMERIC_KINDS:
        return "write the figure in digits, as in `3 months`; the text can print it with `| words`"
    if "boolean" in (expr.type.kind, other.kind):
        return "to choose between two values, write `if condition then value else other`"
    return f"make it {other}"


def converted(expr: Expr, wanted: Type) -> Expr:
    """Turns days into a duration, and words into a choice or into capitals, where that is wanted."""
    if (expr.type.kind, wanted.kind) == ("days", "duration"):
        seconds = Constant(expr.span, INTEGER, SECONDS_IN_DAY)
        return Apply(expr.span, Type("duration"), "*", (present(expr), seconds))
    if wanted.kind == "choice" and isinstance(expr, Constant) and expr.type.kind == "text":
        return _as_choice(expr, wanted)
    return respelled(expr, wanted)


def _as_choice(words: Constant, wanted: Type) -> Expr:
    choice = choice_named(words.value, wanted.choices)
    if choice is None:
        advice = did_you_mean("_".join(words.value.split()), wanted.choices)
        raise Mismatch(words.span, f"`{words.value}` is not {wanted}", advice)
    return Constant(words.span, Type("choice", choices=(choice,)), choice)


def alike(exprs: Sequence[Expr], doing: str) -> tuple[Type, tuple[Expr, ...]]:
    """The one type of several values. `doing` completes "cannot …", with {0} and {1} for two types."""
    if any(expr.type.kind == "duration" for expr in exprs):
        exprs = [converted(expr, Type("duration")) for expr in exprs]
    type = NOTHING
    for position, expr in enumerate(exprs):
        both = units.common(type, expr.type)
        if both is None:
            raise _unlike(exprs[:position], type, expr, doing)
        type = both
    return type, tuple(exprs)


def _unlike(earlier: Sequence[Expr], earlier_type: Type, expr: Expr, doing: str) -> Mismatch:
    """Blames an earlier figure that has no unit, if there is one, and otherwise the value that does not fit."""
    message = "cannot " + doing.format(earlier_type, expr.type)
    unitless = [found for found in earlier if found.type.kind in ("integer", "number")]
    if unitless and is_bare_figure(unitless[0]):
        return Mismatch(unitless[0].span, message, unit_advice(unitless[0], expr.type), "mixed-units")
    return Mismatch(expr.span, message, unit_advice(expr, earlier_type), "mixed-units")


def ordered(exprs: Sequence[Expr], doing: str) -> tuple[Type, tuple[Expr, ...]]:
    type, exprs = alike(exprs, doing)
    check_ordered(type, exprs[0])
    return type, exprs


def check_ordered(type: Type, expr: Expr) -> None:
    if type.kind not in (*NUMERIC_KINDS, "date", "time", "nothing", "invalid"):
        raise Mismatch(
            expr.span, f"{type} is neither more nor less than another", "test it with `is` or `is not`"
        )


def figures(exprs: Sequence[Expr], doing: str) -> tuple[Type, tuple[Expr, ...]]:
    type, exprs = alike([present(expr) for expr in exprs], doing)
    if type.kind not in NUMERIC_KINDS:
        raise Mismatch(
            exprs[0].span, f"a figure is needed here, but `{exprs[0].span.words}` is {type}", "use a figure"
        )
    return type, exprs


def as_list(expr: Expr) -> Expr:
    if expr.type.kind not in ("list", "invalid"):
        message = f"a list is needed here, but `{expr.span.words}` is {expr.type}"
        raise Mismatch(expr.span, message, "write a list as [a, b] or as `a to b by step`")
    return present(expr)


def simple_items(expr: Expr) -> Expr:
    """A list whose items are single values, none of them absent."""
    items = as_list(expr).type.items
    if items.optional or items.kind in ("list", "record"):
        problem = "may have no value" if items.optional else f"are each {items}"
        advice = "pick the values first, as in `(x.price for each x in …)`, and use `otherwise` for any that are absent"
        raise Mismatch(expr.span, f"this cannot be done to a list whose items {problem}", advice)
    return present(expr)


def record_type(span: Span, fields: Iterable[tuple[str, Type]]) -> Type:
    type = Type("record", fields=tuple(fields))
    if units.size(type) > limits.RECORD_FIELDS:
        message = f"this record holds more than {limits.RECORD_FIELDS} values, which is the limit"
        raise Mismatch(span, message, code="limit")
    return type


def within_limits(value: Expr, type: Type, role: str) -> Expr:
    """The value, refused wherever it is outside the limits of an input's type."""
    if value.type.kind in ("nothing", "invalid"):
        return value
    span, checked = value.span, value
    for test, bound in type.domain:
        holds = Apply(
            span, BOOLEAN, test, (present(value), Constant(span, Type(type.kind), bound)), is_implied=True
        )
        if value.type.optional:
            absent = Apply(span, BOOLEAN, "not", (Apply(span, BOOLEAN, "given", (value,)),), is_implied=True)
            holds = Apply(span, BOOLEAN, "or", (absent, holds))
        reason = f"{role} must be {DOMAIN_TESTS[test][0]} {show(bound, type)}, and here is not"
        checked = If(span, value.type, holds, checked, Refuse(span, NOTHING, reason))
    return checked
