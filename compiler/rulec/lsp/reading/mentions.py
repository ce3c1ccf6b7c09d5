"""Finds the names, citations and file numbers that an entry mentions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rulec.lsp.reading.entries import Entry
from rulec.lsp.reading.places import CITATIONS, Place, Role, key_role, place_of, value_role
from rulec.lsp.text import as_read
from rulec.source.model import REPEALED, bare_citation
from rulec.source.tags import JINJA, RAW

NAME = r"[A-Za-z][A-Za-z0-9_]*"
OPENING_QUOTE = r"""(?:\\?"|''?|[“‘])"""
_STRING = r"""(?:"[^"\n]*"|'[^'\n]*'|“[^”\n]*”|‘[^’\n]*’)"""
_DOTTED = rf"(?<![\w.])(?P<name>{NAME}(?:\.{NAME})*)"
# Each begins with what only looks like a name: a string, a unit, a new name for an output, a filter or a label.
_IN_LOGIC = re.compile(rf"{_STRING}|\d\s+(?:business\s+|calendar\s+)?{NAME}|\bas\s+{NAME}|{_DOTTED}")
_IN_TAG = re.compile(
    rf"""(?P<call>cite|decide)\(\s*{OPENING_QUOTE}(?P<quoted>[^"'”’\\]*)(?:\\?"|''?|[”’])"""
    rf"|{_STRING}|\|\s*{NAME}|{NAME}\s*=(?!=)|{_DOTTED}"
)
_WHOLE_CELL = re.compile(rf"(?m)(?:^|(?<=\|)) *{_DOTTED} *(?=\||$)")
_VARIABLE = re.compile(rf"\b(?:each|some|every|repeat|for)\s+(?!each\b)({NAME})")
_RECORD_LABEL = re.compile(rf"(?:\brecord\s*\(|,)\s*({NAME})\s*=(?!=)")


@dataclass(frozen=True)
class Mention:
    """Some words of a file, and the kind of thing that they name. `qualifier` is what stands before a dot."""

    role: Role
    words: str
    start: int
    end: int
    place: Place
    qualifier: tuple[str, ...] = ()
    declares: bool = False
    is_called: bool = False


def mention_at(root: Entry, offset: int) -> Mention | None:
    return next((found for found in mentions_in(root.at(offset)) if found.start <= offset <= found.end), None)


def all_mentions(root: Entry) -> Iterator[Mention]:
    for entry in root.walk():
        yield from mentions_in(entry)


def mentions_in(entry: Entry) -> Iterator[Mention]:
    place = place_of(entry)
    if entry.has_key and (role := key_role(place)):
        words = entry.key.partition("(")[0].rstrip() if role == "name" else entry.key
        start = entry.key_at[0]
        declares = role in ("name", "type", "decision", "label") and place.keys[:1] != ("about",)
        yield Mention(
            role, words, start, start + len(words), place, declares=declares and not is_repeal(entry)
        )
    if entry.value_at and not is_repeal(entry) and (role := value_role(place)):
        yield from _in_value(place, role, entry.value_at[0])


def is_repeal(entry: Entry) -> bool:
    return entry.value in REPEALED


def variables(place: Place) -> set[str]:
    """The arguments and loop variables at a place, which hide the scope's own names."""
    signatures = list(place.keys[1:2]) if place.keys[:1] == ("rules",) else []
    if table := place.enclosing("tables"):
        defining = (entry for entry in table.children if entry.key in ("then", "cells"))
        signatures = [inner.value for entry in defining for inner in entry.walk()]
    arguments = (name for signature in signatures for name in re.findall(rf"[(,]\s*({NAME})", signature))
    value = place.entry.value
    code = " ".join(found[0] for found in JINJA.finditer(value)) if value_role(place) == "text" else value
    return {*arguments, *_VARIABLE.findall(code)}


def _in_value(place: Place, role: Role, start: int) -> Iterator[Mention]:
    value = place.entry.value
    if role in (*CITATIONS, "decision", "filing", "given"):
        words = bare_citation(as_read(value)) if role == "near citation" else place.entry.words
        yield Mention(role, words, start, start + len(value), place, declares=place.keys == ("add",))
    if role in ("text", "cells"):
        yield from _in_tags(place, start)
    if role in ("logic", "type", "cells"):
        labels = {found.start(1) for found in _RECORD_LABEL.finditer(value) if "record" in value}
        for found in (_WHOLE_CELL if role == "cells" else _IN_LOGIC).finditer(value):
            if found["name"] and found.start() not in labels:
                yield from _names(place, "type" if role == "type" else "logic", found, start)


def _in_tags(place: Place, start: int) -> Iterator[Mention]:
    value = place.entry.value
    for tag in JINJA.finditer(value):
        if tag[0].startswith("{#") or re.fullmatch(RAW, tag[0], re.DOTALL):
            continue
        for found in _IN_TAG.finditer(value, *tag.span()):
            if found["call"]:
                role: Role = "near citation" if found["call"] == "cite" else "decision"
                words = " ".join(as_read(found["quoted"]).split())
                yield Mention(role, words, start + found.start("quoted"), start + found.end("quoted"), place)
            elif found["name"]:
                yield from _names(place, "name", found, start)


def _names(place: Place, role: Role, found: re.Match[str], start: int) -> Iterator[Mention]:
    """A mention for each part of `scope.name`."""
    parts = found["name"].split(".")
    if parts[0] in variables(place):
        return
    start += found.start("name")
    for number, part in enumerate(parts):
        yield Mention(
            role,
            part,
            start,
            start + len(part),
            place,
            qualifier=tuple(parts[:number]),
            declares=_is_defined_by_table(place.keys),
            is_called=found.string.startswith("(", found.end()),
        )
        start += len(part) + 1


def _is_defined_by_table(keys: tuple[str, ...]) -> bool:
    return keys[:1] == ("tables",) and (keys[2:3] in (("then",), ("cells",)) or keys[2:] == ("edits", "then"))
