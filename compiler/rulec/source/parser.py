"""Parses the rule language with the grammar in grammar.lark, and explains what it cannot parse."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from rulec import trees
from rulec.source import limits
from rulec.source.hints import hint
from rulec.source.positions import Span
from rulec.source.tree_builder import build
from rulec_runtime.errors import RulecError

STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')
_MISDATED = re.compile(r"\b(?:\d\d?[/-]\d\d?[/-]\d{4}|\d{4}/\d\d?/\d\d?|\d{4}-(?:\d-\d\d?|\d\d-\d))\b")

_SUBJECTS = {
    "definition": ("rule", "a rule reads `value`, or `value when condition`"),
    "expression": ("expression", "look for a missing operator, parenthesis or word just before this"),
    "signature": (
        "name",
        "a name is letters, digits and underscores, as in `rate` or `rate(price as money)`",
    ),
    "output": ("output", "an output is the name of a rule, or `rule as other_name`"),
    "declaration": ("type", "a type reads like `money, optional` or `one of buy, sell, default buy`"),
    "cell": ("cell", "a cell reads like `$0.40`, `$(0.20)` or `$0.40 per contract`"),
    "band": ("band", "a band reads like `less than $25`, `$25 to less than $75` or `$75 or greater`"),
}
_EXPECTED_WORDS = {
    "_THEN": "`then`",
    "_ELSE": "`else`",
    "RPAR": "a closing `)`",
    "RSQB": "a closing `]`",
    "_UNTIL": "`until`",
    "_WITHIN": "a limit such as `within 100 rounds`",
    "_SATISFIES": "`satisfies`",
}


@cache
def _grammar() -> Lark:
    text = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(text, parser="lalr", start=list(_SUBJECTS), propagate_positions=True)


def parse(span: Span, start: str, text: str | None = None) -> Any:
    """The syntax tree for one of the grammar's start symbols. Raises RulecError.

    `text` is the span's own with some of it blanked out.
    """
    _refuse_misdated(span)
    try:
        tree = _grammar().parse((text or span.text).translate(STRAIGHT_QUOTES), start=start)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            raise _stops_too_soon(error, span, start) from None
        raise _stray_word(error.pos_in_stream or 0, span, start) from None
    if trees.height(tree, _branches) > limits.EXPRESSION_DEPTH:
        message = f"this is nested more than {limits.EXPRESSION_DEPTH} deep, which is the limit"
        raise span.fault("limit", message, "break it into several rules")
    return build(tree, span)


def _branches(tree: Tree[Token]) -> list[Tree[Token]]:
    return [child for child in tree.children if isinstance(child, Tree)]


def _refuse_misdated(span: Span) -> None:
    outside_quotes = re.sub(r'"[^"]*"', lambda text: " " * len(text[0]), span.text)
    if misdated := _MISDATED.search(outside_quotes):
        message = f"`{misdated[0]}` would be read as arithmetic, not as a date"
        raise span.part(*misdated.span()).fault("bad-date", message, "write it like 2021-07-01")


def _stops_too_soon(error: UnexpectedToken, span: Span, start: str) -> RulecError:
    subject, advice = _SUBJECTS[start]
    wanted = [word for token, word in _EXPECTED_WORDS.items() if token in (error.accepts or ())]
    end = len(span.text.rstrip())
    message = f"this {subject} stops too soon" if end else f"this {subject} is empty"
    return span.part(max(0, end - 1), end).fault(
        "syntax", message, f"it needs {wanted[0]}" if wanted else advice
    )


def _stray_word(position: int, span: Span, start: str) -> RulecError:
    subject, advice = _SUBJECTS[start]
    before, rest = span.text[:position], span.text[position:]
    word = re.findall(r"^(?:\w+|.?)", rest, re.DOTALL)[0]
    message = f"`{word}` does not belong here in this {subject}"
    return span.part(position, position + len(word)).fault(
        "syntax", message, hint(start, before, rest) or advice
    )
