"""Turns the figures, dates and times that the grammar has found into literals."""

import re
from datetime import date, time
from decimal import Decimal

from lark import Token

from rulec.source.positions import USE_FORMAT_2, Span
from rulec.source.syntax import Literal, Name, Node, Operation
from rulec_runtime import limits as run_limits
from rulec_runtime.arithmetic import multiply, subtract
from rulec_runtime.times import NotATime, parse_time
from rulec_runtime.types import NUMERIC_KINDS, TIME_UNITS, WHOLE_KINDS, Kind

# By the first two letters of the word: what it multiplies a figure by, and the kind that this gives.
_SCALES: dict[str, tuple[Decimal, Kind | None]] = {
    **{"th": (Decimal(10**3), None), "mi": (Decimal(10**6), None), "bi": (Decimal(10**9), None)},
    **dict.fromkeys(("ce", "¢"), (Decimal("0.01"), "money")),
    **dict.fromkeys(("ba", "bp"), (Decimal("0.0001"), "percent")),
}
_LAST_WORD = re.compile(r"(?i)\d\s*([ap]\.?m\b\.?|[a-z]+|¢)")


def _figure(span: Span) -> Decimal:
    digits = re.sub(r"[^0-9.]", "", span.text)
    if len(digits) > run_limits.INPUT_DIGITS:
        raise span.fault("limit", f"this figure is over the limit of {run_limits.INPUT_DIGITS} digits")
    return Decimal(digits)


def build_literal(span: Span, token: Token) -> Literal:
    match token.type:
        case "MONEY":
            return Literal(span, "money", _figure(span))
        case "PERCENT":
            return Literal(span, "percent", multiply(_figure(span), Decimal("0.01")))
        case "NUMBER" if "." in token:
            return Literal(span, "number", _figure(span))
        case "NUMBER":
            return Literal(span, "integer", int(_figure(span)))
        case "PERIOD":
            return _period(span, token)
        case "DATE":
            return _date(span, token)
        case "TIME":
            return _time(span)
        case "TRUTH":
            return Literal(span, "boolean", token.lower() in ("yes", "true"))
        case "NONE":
            return Literal(span, "nothing", None)
    return Literal(span, "text", token[1:-1])


def _period(span: Span, token: Token) -> Literal:
    kind, size = TIME_UNITS[" ".join(token.split()[1:]).removesuffix("s")]
    length = multiply(_figure(span), size)
    if kind not in WHOLE_KINDS:
        return Literal(span, kind, length)
    if length != int(length):
        raise span.fault("syntax", "days and months must be whole", "use a smaller unit")
    return Literal(span, kind, int(length))


def _date(span: Span, token: Token) -> Literal:
    try:
        return Literal(span, "date", date.fromisoformat(token))
    except ValueError:
        raise span.fault("bad-date", f"there is no such date as {token}", "write year-month-day") from None


def _time(span: Span) -> Literal:
    """Any zone that it names is checked later, against the rulebook's."""
    if span.format == 1:
        raise span.fault("syntax", "a time of day needs format 2", USE_FORMAT_2)
    try:
        moment, _ = parse_time(span.words.lower())
    except NotATime as error:
        advice = error.advice or "write it like 3:25 p.m. or 15:25"
        raise span.fault(
            "bad-time", f"`{span.words}` is no clear time of day", f"{advice}; put mere words in quotes"
        ) from None
    return Literal(span, "time", moment)


def build_minus(span: Span, _sign: Token, operand: Node) -> Node:
    if isinstance(operand, Literal) and operand.kind in NUMERIC_KINDS:
        assert isinstance(operand.value, int | Decimal)
        value = -operand.value if isinstance(operand.value, int) else subtract(0, operand.value)
        return Literal(span, operand.kind, value)
    return Operation(span, "negate", (operand,))


def build_scaled(span: Span, figure: Node, word: Token) -> Literal:
    """A figure with a word that multiplies it, as in `1.5 million` or `40 cents`."""
    factor, kind = _SCALES[word.lower()[:2]]
    kinds = ("integer", "number") if kind else ("integer", "number", "money")
    if not (isinstance(figure, Literal) and figure.kind in kinds and isinstance(figure.value, int | Decimal)):
        raise span.fault("syntax", f"`{word}` cannot follow this figure", "write the figure out in full")
    value = multiply(figure.value, factor)
    if not kind and figure.kind != "money" and value == int(value):
        return Literal(span, "integer", int(value))
    return Literal(span, kind or figure.kind, value)


def build_tagged(span: Span, _tag: Token) -> Name:
    """The parameter that a tag in a cell prints."""
    if span.format == 1:
        raise span.fault("newer-key", "a tag in a table needs format 2", USE_FORMAT_2)
    name = re.search(r"\w+", span.text)
    assert name
    return Name(span.part(*name.span()), name[0])


def build_credit(span: Span, amount: Node | Token) -> Node:
    """Fee schedules print a credit in parentheses."""
    if isinstance(amount, Token):
        return Literal(span, "money", subtract(0, _figure(span)))
    if isinstance(amount, Name):
        return Operation(span, "negate", (amount,))
    if not (isinstance(amount, Literal) and amount.kind == "money" and isinstance(amount.value, Decimal)):
        raise span.fault("syntax", "only an amount of money is negative in parentheses", "use a minus sign")
    return Literal(span, "money", subtract(0, amount.value))


def unit_words(words: Token | None) -> str:
    """A unit in one spelling, so that `/month` is `per month`."""
    return " ".join(re.sub(r"/|\b(?:an?|each)\b(?=\s)", " per ", (words or "").lower()).split())


def refuse_shared_word(low: Node, high: Node) -> None:
    """Raises RulecError if the word after a band's second figure could serve the first too, as in `1 to 5 million`."""
    if not (isinstance(low, Literal) and isinstance(high, Literal)) or _LAST_WORD.search(low.span.text):
        return
    word = _LAST_WORD.search(high.span.text)
    if word and _fits_both(low, high, word[1].lower()):
        message = f"`{word[1]}` may or may not go with `{low.span.words}` too"
        raise low.span.fault(
            "bad-figure", message, "write each end in full, or say what is meant under `means`"
        )


def _fits_both(low: Literal, high: Literal, word: str) -> bool:
    match low.value, high.value:
        case time() as first, time() as last if word.startswith("p"):
            return first.hour < 12 and first.replace(hour=first.hour + 12) <= last
        case int() | Decimal() as first, int() | Decimal() as last if word[:2] in _SCALES:
            return 0 < multiply(first, _SCALES[word[:2]][0]) <= last
    return False
