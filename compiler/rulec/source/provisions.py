"""Reads the keys of a provision into its `Content`."""

import re
from collections.abc import Callable, Iterator
from dataclasses import fields as dataclass_fields
from dataclasses import is_dataclass
from typing import Any

from rulec.source import fields, model, syntax
from rulec.source.model import entry_name
from rulec.source.positions import Report, Scalar, Span
from rulec.source.tables import figure, printed, read_table
from rulec.source.templates import read_template
from rulec.source.yaml_tree import Mapping, Sequence, Tree, plain, start_of

EXPECTATIONS = ("expect", "includes", "excludes", "filing_says")
_REPEALED = ("repealed", "null", "~")


def read_content(tree: Tree, report: Report, amending: bool = False) -> model.Content:
    values = {"text": tree} if isinstance(tree, Scalar) else tree.values if isinstance(tree, Mapping) else {}
    parts: dict[str, Any] = {}
    written: dict[str, Any] = {}
    citations: dict[tuple[str, ...], tuple[syntax.Citation, ...]] = {}
    for key, value in values.items():
        if key in _ENTRY_READERS:
            parts[key], written[key] = _read_entries(key, value, report, amending)
            citations |= {(key, name): tuple(_citations(entry)) for name, entry in parts[key].items()}
        elif key in _READERS:
            parts[key] = _READERS[key](value, report)
            written[key] = plain(value)
            citations[key,] = tuple(_citations(parts[key]))
            if isinstance(parts[key], model.Template):
                written[key] = parts[key].source
    return model.Content(written, **parts, citations=citations)


def _citations(part: Any) -> Iterator[syntax.Citation]:
    if isinstance(part, syntax.Citation):
        yield part
    elif isinstance(part, tuple | dict):
        for item in part.values() if isinstance(part, dict) else part:
            yield from _citations(item)
    elif is_dataclass(part) and not isinstance(part, Span | model.Example):
        for field in dataclass_fields(part):
            yield from _citations(getattr(part, field.name))


def _read_entries(
    key: str, tree: Tree, report: Report, amending: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    parts: dict[str, Any] = {}
    written: dict[str, Any] = {}
    for name, value in fields.entries(tree):
        if entry_name(name.text) in parts:
            report.add(
                name,
                "duplicate-key",
                f"`{entry_name(name.text)}` is given twice",
                help="rename or delete one",
            )
        elif isinstance(value, Scalar) and not value.style and value.text in _REPEALED and amending:
            written[name.text] = None
        elif key == "tables" and not isinstance(value, Mapping):
            report.add(
                name, "bad-table", "a table needs `when`, `then` and `rows`", help="add them under its name"
            )
        else:
            parts[entry_name(name.text)] = _ENTRY_READERS[key](name, value, report)
            written[name.text] = plain(value)
    return parts, written


def _parameter(name: Span, tree: Tree, report: Report) -> model.Parameter:
    if isinstance(tree, Scalar):
        value = figure(tree.span, report)
        return model.Parameter(fields.name(name, report), value, printed(tree.span, value))
    items = {span: figure(span, report) for span in fields.spans(tree)}
    typed = tuple(printed(span, item) for span, item in items.items())
    return model.Parameter(fields.name(name, report), syntax.ListOf(name, tuple(items.values())), typed)


def _rule(name: Span, tree: Tree, report: Report) -> model.Rule:
    signature = fields.signature(name, report)
    if isinstance(tree, Sequence) and tree.start.file.lines[tree.start.line][tree.start.column :].startswith(
        "["
    ):
        # `[a, b]` is the language's own list, although YAML has taken it apart.
        items = tuple(fields.expression(_with_quotes(span), report) for span in fields.spans(tree))
        return model.Rule(signature, (syntax.Definition(name, syntax.ListOf(name, items), None),))
    texts = fields.spans(tree) or [start_of(tree).span]
    return model.Rule(signature, tuple(fields.definition(span, report) for span in texts))


def _with_quotes(span: Span) -> Span:
    scalar = span.scalar
    if scalar.style != '"' or not scalar.text[:1].isalpha():
        return span
    return Scalar(f'"{scalar.text}"', scalar.file, scalar.line, scalar.column).span


def _declaration(tree: Tree, report: Report) -> syntax.Declaration:
    span = start_of(tree).span
    if isinstance(tree, Mapping):
        members = tuple(
            (fields.name(key, report), _declaration(value, report)) for key, value in fields.entries(tree)
        )
        if not members:
            report.add(
                span, "bad-value", "a record needs at least one field", help="list its fields and their types"
            )
        return syntax.Declaration(span, fields=members)
    return fields.parsed(span, "declaration", report) or syntax.Declaration(span)


def _input(name: Span, tree: Tree, report: Report) -> model.Input:
    about = ""
    if isinstance(tree, Mapping):
        about, tree = fields.words_of(tree, "about"), tree.values.get("type", tree.start)
    return model.Input(fields.name(name, report), _declaration(tree, report), about)


def _decision(name: Span, tree: Tree, report: Report) -> model.Decision:
    outputs = [part for span in fields.spans(tree) for part in span.split(",")]
    if not outputs:
        report.add(name, "bad-value", f"`{name.text}` has no outputs", help="list the rules that it reports")
    return model.Decision(
        fields.name(name, report),
        tuple(filter(None, (fields.parsed(span, "output", report) for span in outputs))),
    )


def _example(tree: Tree, report: Report) -> model.Example | None:
    if not isinstance(tree, Mapping) or not (decision := fields.span_of(tree, "decision")):
        return None
    spans = {
        (key, name.text): name
        for key in ("given", *EXPECTATIONS)
        for name, _ in fields.entries(tree.values.get(key))
    }
    expectations = {key: plain(tree.values[key]) for key in EXPECTATIONS if key in tree.values}
    fails = fields.words_of(tree, "fails")
    listed = [items for key in ("includes", "excludes") for items in expectations.get(key, {}).values()]
    if not (fails or expectations.get("expect") or any(listed)) and len(tree.keys) == len(tree.values):
        advice = "add `expect`, `includes`, `excludes` or `fails`"
        report.add(
            decision, "empty-example", "this example expects nothing, so it could never fail", help=advice
        )
    if fails and expectations:
        report.add(
            decision,
            "bad-value",
            "an example that `fails` has no outputs to expect",
            help="keep one or the other",
        )
    given = plain(tree.values["given"]) if "given" in tree.values else {}
    return model.Example(
        decision,
        fields.words_of(tree, "about"),
        fields.span_of(tree, "at"),
        given,
        expectations,
        fails,
        spans,
    )


def _reading(tree: Tree, report: Report) -> model.Reading:
    span = start_of(tree).span
    if not isinstance(tree, Mapping):
        return model.Reading(span, span.words)
    when, prefer = fields.span_of(tree, "when"), tree.values.get("prefer")
    preference = None
    if isinstance(prefer, Mapping) and (table := fields.span_of(prefer, "table")):
        row, column = (fields.count(fields.span_of(prefer, key), report) for key in ("row", "column"))
        if ("row" in prefer.values) == ("column" in prefer.values):
            report.add(table, "bad-value", "`prefer` needs either `row` or `column`", help="give one of them")
        preference = model.Preference(table, row, column)
    return model.Reading(
        fields.span_of(tree, "reading") or span,
        fields.words_of(tree, "reading"),
        fields.words_of(tree, "reason"),
        fields.expression(when, report) if when else None,
        _cited(tree.values.get("outranks")),
        preference,
    )


def _cited(tree: Tree | None) -> tuple[syntax.Citation, ...]:
    return tuple(
        syntax.Citation(span, re.sub(r"(?i)^(sub)?(paragraph|section|clause) (?=\()", "", span.words))
        for span in fields.spans(tree)
    )


def _acknowledged(name: Span, tree: Tree, report: Report) -> Span:
    if not start_of(tree).text.strip():
        report.add(
            name, "bad-value", "an acknowledgement needs a reason", help="say why the warning does not matter"
        )
    return name


def _template(tree: Tree, report: Report) -> model.Template:
    return read_template(start_of(tree).span, report)


def _by_name(read: Callable[[Span, Tree, Report], Any]) -> Callable[[Tree, Report], dict[str, Any]]:
    return lambda tree, report: {name.text: read(name, value, report) for name, value in fields.entries(tree)}


def _each(read: Callable[[Tree, Report], Any]) -> Callable[[Tree, Report], tuple[Any, ...]]:
    return lambda tree, report: tuple(filter(None, (read(item, report) for item in fields.items(tree))))


_ENTRY_READERS: dict[str, Callable[[Span, Any, Report], Any]] = {
    "parameters": _parameter,
    "rules": _rule,
    "tables": read_table,
}
_READERS: dict[str, Callable[[Tree, Report], Any]] = {
    "heading": _template,
    "text": _template,
    "closing": _template,
    "scope": lambda tree, report: next((fields.name(span, report) for span in fields.spans(tree)), None),
    "types": _by_name(lambda _, tree, report: _declaration(tree, report)),
    "inputs": _by_name(_input),
    "decisions": _by_name(_decision),
    "notwithstanding": lambda tree, _: _cited(tree),
    "examples": _each(_example),
    "readings": _each(_reading),
    "claims": lambda tree, report: tuple(
        model.Claim(name, fields.definition(start_of(value).span, report))
        for name, value in fields.entries(tree)
    ),
    "acknowledge": _by_name(_acknowledged),
}
