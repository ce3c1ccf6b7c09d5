"""Lowers `opening_time`, `closing_time`, and times that are written out."""

from collections.abc import Sequence
from datetime import time

from rulec.ir.coercion import Mismatch, require
from rulec.ir.nodes import Apply, Constant, Expr, If
from rulec.ir.operators import make_list, operate
from rulec.ir.units import BOOLEAN, DATE, TIME
from rulec.source import syntax
from rulec.source.positions import USE_FORMAT_2, Span
from rulec.source.settings_model import Hours
from rulec_runtime.calendars import knows_early_closes
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

FUNCTIONS = ("opening_time", "closing_time")


def literal(node: syntax.Literal, hours: Hours) -> Expr:
    """A time that names a zone must name the market's own."""
    try:
        read_value(node.span.words, Type("time", zone=hours.zone))
    except Misread as error:
        advice = f"{error.help}; or set `zone` under `hours` in rulebook.yaml"
        raise Mismatch(node.span, f"this {error.problem}", advice, "bad-time") from None
    return Constant(node.span, TIME, node.value)


def call(span: Span, name: str, arguments: Sequence[Expr], hours: Hours, calendar: str) -> Expr:
    if span.format == 1:
        raise Mismatch(span, f"`{name}` needs format 2", USE_FORMAT_2, "newer-key")
    if len(arguments) != 1:
        raise Mismatch(span, f"`{name}` takes 1 argument, not {len(arguments)}", "give it the day")
    day = require(arguments[0], DATE, f"this argument of `{name}`")
    if name == "opening_time":
        return _stated(span, hours.open, "open")
    usual = _stated(span, hours.close, "close")
    tests = []
    if hours.early_days:
        tests.append(
            operate(
                span,
                "in",
                (day, make_list(span, [Constant(span, DATE, early) for early in hours.early_days])),
            )
        )
    if calendar and knows_early_closes(calendar):
        tests.append(Apply(span, BOOLEAN, "closes_early", (day,)))
    if not tests:
        advice = "set `calendar`, or list `early_days` under `hours`, in rulebook.yaml"
        raise Mismatch(
            span, "the days on which this market closes early are not known", advice, "no-calendar"
        )
    is_early = operate(span, "or", tests) if len(tests) > 1 else tests[0]
    return If(span, TIME, is_early, _stated(span, hours.early_close, "early_close"), usual)


def _stated(span: Span, moment: time | None, key: str) -> Expr:
    if moment is None:
        advice = f"give `{key}` under `hours` in rulebook.yaml"
        raise Mismatch(span, "this market's hours are not known", advice, "no-calendar")
    return Constant(span, TIME, moment)
