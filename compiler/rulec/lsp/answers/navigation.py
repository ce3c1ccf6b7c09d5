"""Where something is defined, and where it is mentioned, in any filing.

Places come from the files as they stand and not from the compiled rules, which may be older.
"""

from collections.abc import Iterator
from pathlib import Path

from lsprotocol import types

from rulec.history.snapshot import Provision
from rulec.lsp.answers.question import Question
from rulec.lsp.files import path_of
from rulec.lsp.reading.entries import read_entries
from rulec.lsp.reading.meanings import Cited, Meaning, Named, declarations, meanings, offered_choices
from rulec.lsp.reading.mentions import Mention, all_mentions
from rulec.lsp.reading.places import CITATIONS
from rulec.source.filing_model import Filing
from rulec.source.positions import Span
from rulec.source.tree import start_of


def definitions(question: Question) -> list[types.Location]:
    found: list[types.Location] = []
    for meaning in question.meanings:
        if isinstance(meaning, Filing):
            found.append(_at_span(question, meaning.span))
        elif isinstance(meaning, Cited):
            found += _provision(question, meaning)
        else:
            found += (place for held in meaning.provisions for place in _name(question, meaning, held))
    return [location for number, location in enumerate(found) if location not in found[:number]]


def references(question: Question, *, with_declarations: bool) -> list[types.Location]:
    return [
        _at_mention(question, path, mention)
        for meaning in question.meanings
        for path in question.rulebook.files.filing_paths
        for mention in _mentions_of(question, path, meaning)
        if with_declarations or not mention.declares
    ]


def _mentions_of(question: Question, path: Path, meaning: Meaning) -> Iterator[Mention]:
    rules, source = question.rulebook.rules_at(path), question.rulebook.files.text(path).source
    if rules is None or (isinstance(meaning, Named) and meaning.name not in source):
        return
    for mention in all_mentions(read_entries(source)):
        if _may_name(mention, meaning) and meaning in meanings(rules, mention):
            yield mention


def _may_name(mention: Mention, meaning: Meaning) -> bool:
    if isinstance(meaning, Named):
        return mention.words == meaning.name
    return mention.role in (*CITATIONS, "label") if isinstance(meaning, Cited) else mention.role == "filing"


def _provision(question: Question, cited: Cited) -> list[types.Location]:
    """Where its words were last written, in that version."""
    parts = cited.compiled.snapshot[cited.id].content.trees
    part = parts.get(("text",)) or parts.get(("heading",)) or next(iter(parts.values()), None)
    written = start_of(part).span if part else None
    # A provision with no words or logic of its own leaves no trace of its file.
    for path in [_file_of(written)] if written else question.rulebook.files.filing_paths:
        for mention in _mentions_of(question, path, cited):
            if mention.declares or (written and mention.place.keys == ("amend",)):
                return [_at_mention(question, path, mention)]
    return [_at_span(question, written)] if written else []


def _name(question: Question, named: Named, provision: Provision) -> Iterator[types.Location]:
    for span in _declared_at(named, provision):
        path = _file_of(span)
        rules = question.rulebook.rules_at(path)
        mentions = [
            mention
            for mention in _mentions_of(question, path, named)
            if mention.declares or (named.kind == "choice" and mention.role == "type")
            if rules and rules.origin(mention.place) == provision.id
        ]
        yield from [_at_mention(question, path, mention) for mention in mentions] or [
            _at_span(question, span)
        ]


def _declared_at(named: Named, provision: Provision) -> list[Span]:
    content, name = provision.content, named.name
    match named.kind:
        case "table":
            return [content.tables[name].name.span]
        case "type":
            return [content.types[name].span]
        case "decision":
            return [content.decisions[name].name.span]
        case "scope":
            return [content.scope.span] if content.scope else []
        case "choice":
            offered = map(offered_choices, declarations(provision).values())
            return [choices[name].span for choices in offered if name in choices]
    scope = named.compiled.lowering.scope_of(provision.id)
    definers = (definer for definer in scope.rules.get(name, ()) if definer.provision.id == provision.id)
    return [definer.signature.name.span for definer in definers] or [scope.declaration(name).item.span]


def _file_of(span: Span) -> Path:
    return path_of(span.scalar.file.name)


def _at_mention(question: Question, path: Path, mention: Mention) -> types.Location:
    return types.Location(
        question.uri(path), question.rulebook.files.text(path).range(mention.start, mention.end)
    )


def _at_span(question: Question, span: Span) -> types.Location:
    path = _file_of(span)
    text = question.rulebook.files.text(path)
    start = text.offset_of_column(*span.locate())
    return types.Location(
        question.uri(path), text.range(start, min(start + len(span.text), text.end_of_line(start)))
    )
