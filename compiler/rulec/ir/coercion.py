"""Fits values to the types wanted of them, or says why they do not fit."""

from collections.abc import Iterable, Sequence

from rulec.ir import units
from rulec.ir.nodes import Apply, Constant, Expr, If, Present, Refuse
from rulec.ir.units import BOOLEAN, INTEGER, INVALID, NOTHING
from rulec.source import limits
from rulec.source.positions import Span
from rulec_runtime.inputs import DOMAIN_TESTS
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import NUMERIC_KINDS, SECONDS_IN_DAY, Type
from rulec_runtime.values import show


class Mismatch(Exception):
    def __init__(self, span: Span, message: str, help: str | None = None, code: str = "wrong-type") -> None:
        self.span, self.message, self.help, self.code = span, message, help, code


def invalid(span: Span) -> Expr:
    return Constant(span, INVALID, None)


def present(expr: Expr) -> Expr:
    if expr.type == NOTHING.or_none():
        raise Mismatch(expr.span, "a value is needed here, but this is always `none`", "give it a value")
    return Present(expr.span, expr.type.or_none(False), expr) if expr.type.optional else expr


def require(expr: Expr, wanted: Type, role: str = "this") -> Expr:
    expr = converted(expr if wanted.optional else present(expr), wanted)
    if not units.fits(expr.type, wanted):
        advice = (
            "compare it with something, as in `x > 0`" if wanted == BOOLEAN else unit_advice(expr, wanted)
        )
        raise Mismatch(expr.span, f"{role} must be {wanted}, but `{expr.span.words}` is {expr.type}", advice)
    return expr


def unit_advice(expr: Expr, other: Type) -> str:
    if isinstance(expr, Constant) and expr.type.kind in ("integer", "number"):
        sample = {"money": "${}", "percent": "{}%", "days": "{} days", "duration": "{} seconds"}.get(
            other.kind
        )
        if sample:
            return f"did you mean `{sample.format(expr.span.words)}`?"
    if {expr.type.kind, other.kind} == {"number", "percent"}:
        return "turn a ratio into a percentage with `as_percent(…)`"
    if expr.type.kind == "text" and other.kind in NUMERIC_KINDS:
        return "write the figure in digits, as in `3 months`; the text can print it with `| words`"
    if "boolean" in (expr.type.kind, other.kind):
        return "to choose between two values, write `if condition then value else other`"
    return f"make it {other}"


def converted(expr: Expr, wanted: Type) -> Expr:
    if (expr.type.kind, wanted.kind) == ("days", "duration"):
        return Apply(
            expr.span, Type("duration"), "*", (present(expr), Constant(expr.span, INTEGER, SECONDS_IN_DAY))
        )
    if wanted.kind == "choice" and isinstance(expr, Constant) and expr.type.kind == "text":
        word = "_".join(expr.value.lower().replace("-", " ").split())
        choice = next((choice for choice in wanted.choices if choice.lower() == word), None)
        if choice is None:
            raise Mismatch(expr.span, f"`{expr.value}` is not {wanted}", did_you_mean(word, wanted.choices))
        return Constant(expr.span, Type("choice", choices=(choice,)), choice)
    return expr


def alike(exprs: Sequence[Expr], doing: str) -> tuple[Type, tuple[Expr, ...]]:
    """The one type of several values. `doing` completes "cannot …", with {0} and {1} for two types."""
    for model in exprs:
        if model.type.kind == "duration":
            exprs = [converted(expr, model.type) for expr in exprs]
    type = NOTHING
    for position, expr in enumerate(exprs):
        both = units.common(type, expr.type)
        if both is None:
            plain = next(
                (one for one in exprs[: position + 1] if one.type.kind in ("integer", "number")), None
            )
            odd, other = (
                (plain, expr.type) if isinstance(plain, Constant) and plain is not expr else (expr, type)
            )
            raise Mismatch(
                odd.span, "cannot " + doing.format(type, expr.type), unit_advice(odd, other), "mixed-units"
            )
        type = both
    return type, tuple(exprs)


def ordered(exprs: Sequence[Expr], doing: str) -> tuple[Type, tuple[Expr, ...]]:
    type, exprs = alike(exprs, doing)
    check_ordered(type, exprs[0])
    return type, exprs


def check_ordered(type: Type, expr: Expr) -> None:
    if type.kind not in (*NUMERIC_KINDS, "date", "nothing", "invalid"):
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
        raise Mismatch(span, message, None, "limit")
    return type


def within_limits(value: Expr, type: Type, role: str) -> Expr:
    """The value, refused wherever it is outside the limits of an input's type."""
    span, checked = value.span, value
    for test, bound in type.domain if value.type.kind not in ("nothing", "invalid") else ():
        holds: Expr = Apply(
            span, units.BOOLEAN, test, (present(value), Constant(span, Type(type.kind), bound))
        )
        if value.type.optional:
            absent = Apply(span, units.BOOLEAN, "not", (Apply(span, units.BOOLEAN, "given", (value,)),))
            holds = Apply(span, units.BOOLEAN, "or", (absent, holds))
        refusal = Refuse(
            span, NOTHING, f"{role} must be {DOMAIN_TESTS[test][0]} {show(bound, type)}, and here is not"
        )
        checked = If(span, value.type, holds, checked, refusal)
    return checked
