"""Reads the keys of a provision into its `Content`."""

import re
from collections.abc import Callable, Container, Iterable
from dataclasses import fields as dataclass_fields
from dataclasses import is_dataclass, replace
from typing import Any

from rulec import trees
from rulec.source import fields, model, syntax
from rulec.source.examples import read_example
from rulec.source.figures import figure, printed
from rulec.source.model import entry_name
from rulec.source.positions import Report, Scalar, Span
from rulec.source.tables import read_table
from rulec.source.templates import read_template
from rulec.source.tree import Mapping, Sequence, Tree, plain, start_of


def read_content(tree: Tree, report: Report, amending: bool = False) -> model.Content:
    parts: dict[str, Any] = {}
    written: dict[str, Any] = {}
    typed: dict[model.Part, Tree] = {}
    citations: dict[model.Part, tuple[syntax.Citation, ...]] = {}
    for key, value in _keys_of(tree).items():
        if key in _ENTRY_READERS:
            parts[key], written[key] = _read_entries(key, value, report, amending)
            citations |= {(key, name): _citations(entry) for name, entry in parts[key].items()}
            typed |= _entry_trees(key, value, parts[key])
        elif key in _READERS:
            is_merged = amending and key in model.MERGED_KEYS and start_of(value).file.format > 1
            kept = without_repealed(value) if is_merged and isinstance(value, Mapping) else value
            parts[key] = _READERS[key](kept, report)
            written[key] = parts[key].source if key in model.WORD_KEYS else plain(value)
            citations[key,] = _citations(parts[key])
            typed[key,] = value
    return model.Content(written, typed, **parts, citations=citations)


def read_parts(parts: dict[model.Part, Tree], report: Report) -> model.Content:
    """The content that has these parts, each given as in `Content.trees`."""
    keys: dict[str, Tree] = {}
    for (key, *_), tree in parts.items():
        earlier = keys.get(key)
        keys[key] = (
            earlier.updated(tree) if isinstance(earlier, Mapping) and isinstance(tree, Mapping) else tree
        )
    if not keys:
        return model.Content()
    return read_content(Mapping(start_of(next(iter(keys.values()))), keys), report)


def is_repealed(value: Tree) -> bool:
    return isinstance(value, Scalar) and not value.style and value.text in model.REPEALED


def without_repealed(entries: Mapping) -> Mapping:
    return entries.without(*(name for name, value in entries.values.items() if is_repealed(value)))


def _entry_trees(key: str, tree: Tree, read: Container[str]) -> dict[model.Part, Tree]:
    return {
        (key, entry_name(name.text)): Mapping.of(name.scalar, value)
        for name, value in fields.entries(tree)
        if entry_name(name.text) in read
    }


def _keys_of(tree: Tree) -> dict[str, Tree]:
    """A provision's keys. One that is written as a single value has only text."""
    if isinstance(tree, Scalar):
        return {"text": tree}
    return tree.values if isinstance(tree, Mapping) else {}


def _citations(part: Any) -> tuple[syntax.Citation, ...]:
    return tuple(found for found in trees.top_down([part], _pieces) if isinstance(found, syntax.Citation))


def _pieces(part: Any) -> Iterable[Any]:
    """What a parsed part of a provision is made of, as far as that can hold a citation."""
    if isinstance(part, dict):
        return part.values()
    if isinstance(part, tuple):
        return part
    if isinstance(part, model.Template):
        return part.citations
    if is_dataclass(part) and not isinstance(part, Span | model.Example):
        return [getattr(part, field.name) for field in dataclass_fields(part)]
    return ()


def _read_entries(
    key: str, tree: Tree, report: Report, amending: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The parameters, rules or tables under a key: parsed, and as written."""
    parts: dict[str, Any] = {}
    written: dict[str, Any] = {}
    for span, value in fields.entries(tree):
        name = entry_name(span.text)
        if name in parts:
            report.add(span, "duplicate-key", f"`{name}` is given twice", help="rename or delete one")
        elif amending and is_repealed(value):
            written[span.text] = None
        elif key == "tables" and not isinstance(value, Mapping):
            message = "a table needs `when`, `then` and `rows`"
            report.add(span, "bad-table", message, help="add them under its name")
        else:
            parts[name] = _ENTRY_READERS[key](span, value, report)
            written[span.text] = plain(value)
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
    if isinstance(tree, Sequence) and tree.is_bracketed:
        # `[a, b]` is the language's own list, although YAML has taken it apart.
        items = tuple(fields.expression(_with_quotes(span), report) for span in fields.spans(tree))
        return model.Rule(signature, (syntax.Definition(name, syntax.ListOf(name, items), None),))
    texts = fields.spans(tree) or [start_of(tree).span]
    return model.Rule(signature, tuple(fields.definition(span, report) for span in texts))


def _with_quotes(span: Span) -> Span:
    """Puts back the double quotes that YAML took from words."""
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


def _reading(tree: Tree, report: Report) -> model.Reading:
    span = start_of(tree).span
    if not isinstance(tree, Mapping):
        return model.Reading(span, span.words)
    when = fields.span_of(tree, "when")
    return model.Reading(
        span=fields.span_of(tree, "reading") or span,
        reading=fields.words_of(tree, "reading"),
        reason=fields.words_of(tree, "reason"),
        when=fields.expression(when, report) if when else None,
        outranks=_cited(tree.values.get("outranks")),
        prefer=_preference(tree.values.get("prefer"), report),
    )


def _preference(tree: Tree | None, report: Report) -> model.Preference | None:
    if not isinstance(tree, Mapping) or not (table := fields.span_of(tree, "table")):
        return None
    row = fields.count(fields.span_of(tree, "row"), report)
    column = fields.count(fields.span_of(tree, "column"), report)
    if ("row" in tree.values) == ("column" in tree.values):
        report.add(table, "bad-value", "`prefer` needs either `row` or `column`", help="give one of them")
    return model.Preference(table, row, column)


def _cited(tree: Tree | None) -> tuple[syntax.Citation, ...]:
    return tuple(syntax.Citation(span, model.bare_citation(span.text)) for span in fields.spans(tree))


def _acknowledged(name: Span, tree: Tree, report: Report) -> Span:
    if not start_of(tree).text.strip():
        report.add(
            name, "bad-value", "an acknowledgement needs a reason", help="say why the warning does not matter"
        )
    return name


def _statements(tree: Tree, report: Report) -> tuple[model.Claim, ...]:
    return tuple(
        model.Claim(sentence, fields.definition(start_of(value).span, report))
        for sentence, value in fields.entries(tree)
    )


def _assumptions(tree: Tree, report: Report) -> tuple[model.Claim, ...]:
    """Those that stand under a decision's name are made for that decision alone."""
    found: list[model.Claim] = []
    for key, value in fields.entries(tree):
        if isinstance(value, Mapping):
            found += (replace(claim, decision=key) for claim in _statements(value, report))
        else:
            found.append(model.Claim(key, fields.definition(start_of(value).span, report)))
    return tuple(found)


def _expiry(tree: Tree, report: Report) -> syntax.Node | None:
    """A date or a parameter's name. An amendment takes it away with `repealed`."""
    span = start_of(tree).span.stripped()
    if not span.text or is_repealed(tree):
        return None
    if re.fullmatch(r"[A-Za-z]\w*", span.text):
        return fields.name(span, report)
    day = fields.day(span, report)
    return syntax.Literal(span, "date", day) if day else None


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
    **dict.fromkeys(
        ("labelled", "heading_above"), lambda tree, report: fields.yes_or_no(start_of(tree).span, report)
    ),
    "expires": _expiry,
    "scope": lambda tree, report: next((fields.name(span, report) for span in fields.spans(tree)), None),
    "types": _by_name(lambda _, tree, report: _declaration(tree, report)),
    "inputs": _by_name(_input),
    "decisions": _by_name(_decision),
    "notwithstanding": lambda tree, _: _cited(tree),
    "examples": _each(read_example),
    "readings": _each(_reading),
    "claims": _statements,
    "assumes": _assumptions,
    "about": _by_name(lambda name, tree, _: model.Description(name, start_of(tree).span.words)),
    "acknowledge": _by_name(_acknowledged),
}
