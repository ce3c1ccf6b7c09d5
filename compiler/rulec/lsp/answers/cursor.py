"""What is being typed at the cursor, and how an offer takes its place."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lsprotocol import types

from rulec.lsp.reading.entries import BARE, Entry, read_entries
from rulec.lsp.reading.places import place_of
from rulec.lsp.reading.schema_keys import schema_of
from rulec.lsp.text import EditorText


class Offer(NamedTuple):
    """`ending` is inserted after the label."""

    label: str
    kind: types.CompletionItemKind
    detail: str = ""
    ending: str = ""


class Cursor:
    """`typed` is the key or value up to the cursor. If it is a key, `keys_of` is the entry that will hold it."""

    def __init__(self, text: EditorText, offset: int, *, is_settings: bool) -> None:
        self.text, self.offset = text, offset
        # With a letter at the cursor, an empty line or value reads as it will once something is typed.
        self.root = read_entries(f"{text.source[:offset]}x{text.source[offset:]}")
        entry = self.entry = self.root.at(offset)
        self.place = place_of(entry)
        self.schema = schema_of(entry, is_settings=is_settings)
        self.keys_of: Entry | None = None
        start, end = entry.value_at or (0, 0)
        if entry.has_key and offset < entry.key_at[1]:
            self.keys_of, (start, end) = entry.parent, entry.key_at
        elif entry.key == BARE and (self.schema.get("type") == "object" or entry.parent is self.root):
            self.keys_of = entry.parent
        self.is_in_words = start <= offset < end
        self.typed = text.source[start:offset] if self.is_in_words else ""
        self.rest = text.source[offset : end - 1] if self.is_in_words else ""

    @property
    def key_ending(self) -> str:
        return "" if self.entry.has_key else ": "

    def replacing_word(self, offers: Iterable[Offer]) -> types.CompletionList:
        before = re.search(r"\w*\Z", self.typed[-200:])
        after = re.match(r"\w*", self.rest)
        assert before and after
        return self.replacing(offers, before[0], after[0])

    def replacing_all(self, offers: Iterable[Offer]) -> types.CompletionList:
        return self.replacing(offers, self.typed, self.rest)

    def replacing(self, offers: Iterable[Offer], before: str, after: str) -> types.CompletionList:
        """Offers in the order given, each to stand in place of the words on either side of the cursor."""
        if "\n" in before + after:
            # The protocol allows no offer to replace more than a line.
            offers = ()
        first_of_each: dict[str, Offer] = {}
        for offer in offers:
            first_of_each.setdefault(offer.label, offer)
        start, end = self.offset - len(before), self.offset + len(after)
        items = [
            types.CompletionItem(
                label=offer.label,
                kind=offer.kind,
                detail=offer.detail or None,
                sort_text=f"{number:05}",
                text_edit=self.text.edit(start, end, self.entry.spelled(offer.label) + offer.ending),
            )
            for number, offer in enumerate(first_of_each.values())
        ]
        return types.CompletionList(is_incomplete=False, items=items)
