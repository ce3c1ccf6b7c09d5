"""Reads the figure, or the words, in a parameter or a table's cell."""

import re
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from rulec.source import syntax
from rulec.source.parser import parse
from rulec.source.positions import Report, Span
from rulec_runtime.arithmetic import subtract
from rulec_runtime.errors import RulecError
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

_MAY_BE_DATE = re.compile(r"\d[/ ,-].*\d")
_LOOKS_LIKE_FIGURE = re.compile(r"-?\$.*|[-\d.,% ]*|\(?\d[\d /.,]*\S*%\)?")


def figure(span: Span, report: Report) -> syntax.Node:
    """A literal. Anything else is words, unless it looks like a figure that was mistyped."""
    if _MAY_BE_DATE.search(span.words):
        with suppress(Misread):
            return syntax.Literal(span, "date", read_value(span.words, Type("date")))
    if span.format > 1 and (amount := _amount_of_money(span)):
        return amount
    try:
        if literal := _literal(span):
            return literal
    except RulecError as error:
        if error.diagnostics[0].code != "syntax":
            report.extend(error.diagnostics)
            return syntax.Invalid(span)
    if _LOOKS_LIKE_FIGURE.fullmatch(span.words):
        message = f"`{span.words}` is not a figure" if span.words else "a figure is missing here"
        advice = "write it like $1,250.50, 12.5% or 500; put words in quotes, as '\"$1 Program\"', and sums in a rule"
        report.add(span, "bad-figure", message, help=advice)
        return syntax.Invalid(span)
    return syntax.Literal(span, "text", span.words)


def _amount_of_money(span: Span) -> syntax.Literal | None:
    """Money as a fee schedule prints it, as in `$(0.20)` or `$0.40 per contract`."""
    with suppress(RulecError):
        amount, _ = parse(span, "cell")
        if isinstance(amount, syntax.Literal) and amount.kind == "money":
            return amount
    return None


def _literal(span: Span) -> syntax.Literal | None:
    value = parse(span, "expression")
    if not isinstance(value, syntax.Literal):
        return None
    if not span.words.startswith("("):
        return value
    # Fee schedules print a credit in parentheses.
    if isinstance(value.value, Decimal) and re.match(r"\( ?\$", span.words):
        return replace(value, value=subtract(0, value.value))
    return None


def printed(span: Span, value: syntax.Node) -> str:
    """How a figure prints: as it was typed, less the quotes around words."""
    return str(value.value) if isinstance(value, syntax.Literal) and value.kind == "text" else span.words
