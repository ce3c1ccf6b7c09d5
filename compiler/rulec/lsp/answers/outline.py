"""A file's changes, provisions and names as an outline, and a search of the outlines of every file."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from lsprotocol.types import DocumentSymbol, Location, SymbolInformation, SymbolKind

from rulec import trees
from rulec.lsp.checking import CheckedRulebook
from rulec.lsp.reading.entries import ITEM, Entry, read_entries
from rulec.lsp.text import EditorText
from rulec.source.filing_model import VERBS

_MOST_FOUND = 500
_KINDS = {
    "provisions": SymbolKind.Namespace,
    "notes": SymbolKind.String,
    "types": SymbolKind.Struct,
    "inputs": SymbolKind.Field,
    "decisions": SymbolKind.Interface,
    "parameters": SymbolKind.Constant,
    "tables": SymbolKind.Array,
    "rules": SymbolKind.Function,
}


def of_file(text: EditorText) -> list[DocumentSymbol]:
    changes = read_entries(text.source).child("changes")
    return [
        DocumentSymbol(
            name=f"{verb.key} {verb.words}".strip(),
            detail=change.words_of("heading", "to"),
            kind=SymbolKind.Namespace,
            range=text.range(change.start, change.end),
            selection_range=text.range(*(verb.value_at or verb.key_at)),
            children=_members(text, change),
        )
        for change in (changes.children if changes else ())
        if change.key == ITEM and (verb := change.child(*VERBS))
    ]


def _members(text: EditorText, holder: Entry) -> list[DocumentSymbol]:
    return [
        DocumentSymbol(
            name=entry.key,
            detail=entry.words if group.key in ("parameters", "inputs") else entry.words_of("heading"),
            kind=_KINDS[group.key],
            range=text.range(entry.start, entry.end),
            selection_range=text.range(*entry.key_at),
            children=_members(text, entry) if group.key in ("provisions", "notes") else [],
        )
        for group in holder.children
        if group.key in _KINDS
        for entry in group.children
        if entry.has_key and entry.key.strip()
    ]


def search(query: str, uri: Callable[[Path], str]) -> Callable[[CheckedRulebook], list[SymbolInformation]]:
    """The question that finds every entry whose name or heading holds these words."""

    def found_in(rulebook: CheckedRulebook) -> Iterator[SymbolInformation]:
        for path in rulebook.files.filing_paths:
            for symbol in trees.top_down(
                of_file(rulebook.files.text(path)), lambda outer: outer.children or ()
            ):
                is_provision = symbol.kind == SymbolKind.Namespace
                name = f"{symbol.name} {symbol.detail}".strip() if is_provision else symbol.name
                if query.casefold() in name.casefold():
                    location = Location(uri(path), symbol.selection_range)
                    yield SymbolInformation(
                        location=location, name=name, kind=symbol.kind, container_name=path.stem
                    )

    return lambda rulebook: list(islice(found_in(rulebook), _MOST_FOUND))
