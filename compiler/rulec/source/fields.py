"""Typed access to a validated YAML tree. A key that validation pruned simply reads as absent."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from rulec.source import syntax
from rulec.source.parser import parse
from rulec.source.positions import Report, Scalar, Span
from rulec.source.tree import Mapping, Sequence, Tree
from rulec_runtime.errors import RulecError
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

RESERVED = frozenset({
    "and", "or", "not", "is", "if", "then", "else", "when", "otherwise", "each", "some", "every", "in", "where",
    "repeat", "refuse", "yes", "no", "true", "false", "none", "given", "missing", "empty", "between",
    "cite", "decide",
})  # fmt: skip
_RESERVED_IN_ANY_CASE = ("yes", "no", "true", "false", "and", "or")


def span_of(holder: Mapping, key: str) -> Span | None:
    value = holder.values.get(key)
    return value.span.stripped() if isinstance(value, Scalar) else None


def words_of(holder: Mapping, key: str) -> str:
    span = span_of(holder, key)
    return span.words if span else ""


def items(tree: Tree | None) -> list[Tree]:
    """A list's items. A single value counts as a list of one."""
    if isinstance(tree, Sequence):
        return tree.items
    return [] if tree is None or (isinstance(tree, Scalar) and not tree.text) else [tree]


def spans(tree: Tree | None) -> list[Span]:
    return [item.span.stripped() for item in items(tree) if isinstance(item, Scalar)]


def entries(tree: Tree | None) -> Iterator[tuple[Span, Tree]]:
    if isinstance(tree, Mapping):
        for key, value in tree.values.items():
            yield tree.keys[key].span, value


def mappings(tree: Tree | None) -> list[Mapping]:
    return [item for item in items(tree) if isinstance(item, Mapping)]


def provisions(tree: Tree) -> Iterator[tuple[Span, Tree]]:
    """The label and the keys of each provision under a change or a provision."""
    return entries(tree.values.get("provisions") if isinstance(tree, Mapping) else None)


def notes(tree: Tree) -> Iterator[tuple[Span, Tree]]:
    """The name and the keys of each note that a change or a provision holds."""
    return entries(tree.values.get("notes") if isinstance(tree, Mapping) else None)


def parsed(span: Span, start: str, report: Report, text: str | None = None) -> Any:
    """The syntax tree, or None after reporting why there is none."""
    try:
        return parse(span, start, text)
    except RulecError as error:
        report.extend(error.diagnostics)
        return None


def expression(span: Span, report: Report) -> syntax.Node:
    return parsed(span, "expression", report) or syntax.Invalid(span)


def definition(span: Span, report: Report) -> syntax.Definition:
    # After a fault, an unknown condition keeps the definition from seeming to clash with others.
    return parsed(span, "definition", report) or syntax.Definition(
        span, syntax.Invalid(span), syntax.Invalid(span)
    )


def name(span: Span, report: Report) -> syntax.Name:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", span.text):
        suggestion = re.sub(r"[^a-z0-9]+", "_", span.text.lower()).strip("_0123456789") or "name"
        message = (
            f"`{span.text}` cannot be a name: use letters, digits and underscores, starting with a letter"
        )
        report.add(span, "bad-name", message, help=f"did you mean `{suggestion}`?")
    elif span.text in RESERVED or span.text.lower() in _RESERVED_IN_ANY_CASE:
        report.add(
            span, "bad-name", f"`{span.text}` is a word of the rule language", help="choose another name"
        )
    return syntax.Name(span, span.text)


def signature(span: Span, report: Report) -> syntax.Signature:
    found: syntax.Signature | None = parsed(span, "signature", report) if "(" in span.text else None
    if found is None:
        head = span.split("(")[0]
        return syntax.Signature(span, name(head, report), ())
    for declared in (found.name, *(argument for argument, _ in found.arguments)):
        name(declared.span, report)
    return found


def day(span: Span | None, report: Report) -> date | None:
    if span is None:
        return None
    try:
        found: date | None = read_value(span.text, Type("date"))
        if found is None:
            raise Misread("is empty", "write it like 2021-07-01")
    except Misread as error:
        report.add(span, "bad-date", f"this {error.problem}", help=error.help)
        return None
    return found


def count(span: Span | None, report: Report) -> int | None:
    if span is None:
        return None
    if not re.fullmatch(r"0*[1-9][0-9]{0,5}", span.text):
        message = f"this must be a whole number from 1, not `{span.text}`"
        report.add(span, "bad-value", message, help="write it like 1")
        return None
    return int(span.text)


def yes_or_no(span: Span, report: Report) -> bool:
    if span.words.lower() not in ("yes", "no", "true", "false"):
        report.add(
            span, "bad-value", f"this must be yes or no, not `{span.words}`", help="write one of those"
        )
    return span.words.lower() not in ("no", "false")
