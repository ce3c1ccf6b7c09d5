"""Completes the format's own keys and words, which needs no rulebook."""

import re

from lsprotocol.types import CompletionItemKind, CompletionList

from rulec.analysis.lint.acknowledgements import ACKNOWLEDGEABLE
from rulec.lsp.answers.cursor import Cursor, Offer
from rulec.lsp.reading.places import place_of, role_of_keys_under
from rulec.lsp.reading.schema_keys import format_of, keys_of, schema_of
from rulec.lsp.text import EditorText


def complete(text: EditorText, offset: int, *, is_settings: bool) -> CompletionList | None:
    """None if what belongs at the cursor is not the schema's to say."""
    cursor = Cursor(text, offset, is_settings=is_settings)
    holder = cursor.keys_of
    if not cursor.is_in_words or not re.fullmatch(r"[\w-]*", cursor.typed):
        return None
    if holder is None:
        words = [word for word in cursor.schema.get("enum", ()) if isinstance(word, str)]
        return (
            cursor.replacing_all(Offer(word, CompletionItemKind.EnumMember) for word in words)
            if words
            else None
        )
    if role_of_keys_under(place_of(holder).keys) == "warning":
        keys = dict.fromkeys(ACKNOWLEDGEABLE, "")
    else:
        keys = keys_of(schema_of(holder, is_settings=is_settings), format_of(cursor.root))
    offers = [
        Offer(key, CompletionItemKind.Property, description, cursor.key_ending)
        for key, description in keys.items()
        if not holder.child(key)
    ]
    return cursor.replacing_all(offers) if keys else None
