"""Where an entry stands in a rule file, and so what kind of thing its key and its value are."""

from dataclasses import dataclass
from typing import Literal

from rulec.lsp.reading.entries import ITEM, Entry
from rulec.source.model import WORD_KEYS

Role = Literal[
    "text", "cells", "logic", "type", "decision", "filing", "given", "warning",
    "name", "input", "output", "label",
    "old citation", "new citation", "near citation", "sibling",
]  # fmt: skip
CITATIONS = ("old citation", "new citation", "near citation", "sibling")
_EXPECTATIONS = ("expect", "includes", "excludes", "filing_says")


@dataclass(frozen=True)
class Place:
    """`holders` are the change and the provisions around an entry. `keys` lead to it from the last of them."""

    entry: Entry
    holders: tuple[Entry, ...]
    keys: tuple[str, ...]

    @property
    def is_holder(self) -> bool:
        return bool(self.holders) and self.holders[-1] is self.entry

    def enclosing(self, key: str) -> Entry | None:
        """The example, table or other member of `key` in which it stands."""
        inner = self.entry.lineage()[len(self.holders[-1].lineage()) :] if self.holders else []
        return inner[1] if len(inner) > 1 and inner[0].key == key else None


def place_of(entry: Entry) -> Place:
    holders: list[Entry] = []
    keys: list[str] = []
    for step in entry.lineage()[1:]:
        is_change = not holders and keys == ["changes"] and step.key == ITEM
        if is_change or (holders and keys in (["provisions"], ["notes"]) and step.has_key):
            holders.append(step)
            keys = []
        elif step.has_key:
            keys.append(step.key)
    return Place(entry, tuple(holders), tuple(keys))


def key_role(place: Place) -> Role | None:
    """What a key is, unless it is one of the format's own."""
    return "label" if place.is_holder else role_of_keys_under(place.keys[:-1])


def role_of_keys_under(keys: tuple[str, ...]) -> Role | None:
    match keys:
        case ("parameters" | "rules" | "inputs" | "tables" | "about",):
            return "name"
        case ("types",):
            return "type"
        case ("decisions",):
            return "decision"
        case ("acknowledge",):
            return "warning"
        case ("examples", "given"):
            return "input"
        case ("examples", key) if key in _EXPECTATIONS:
            return "output"
    return None


def value_role(place: Place) -> Role | None:
    if not place.holders:
        return _role_outside_changes(place.keys)
    match place.keys:
        case ():
            return "text" if len(place.holders) > 1 else None
        case (key,) if key in WORD_KEYS:
            return "text"
        case ("amend" | "repeal" | "move",):
            return "old citation"
        case ("add" | "to",):
            return "new citation"
        case ("after" | "before",):
            return "sibling"
        case ("notwithstanding",) | ("readings", "outranks"):
            return "near citation"
        case ("examples", "decision"):
            return "decision"
        case ("examples", "at"):
            return "filing"
        case ("examples", key, _, *_) if key == "given" or key in _EXPECTATIONS:
            return "given"
    return _role_in_logic(place.keys)


def _role_outside_changes(keys: tuple[str, ...]) -> Role | None:
    if keys in (("after",), ("prevails_over",), ("drafted_against",)):
        return "filing"
    return "text" if keys == ("purpose",) else None


def _role_in_logic(keys: tuple[str, ...]) -> Role | None:
    match keys:
        case ("rules" | "claims" | "assumes" | "decisions", _, *_) | ("expires",):
            return "logic"
        case ("readings", "when") | ("readings", "prefer", "table"):
            return "logic"
        case ("tables", _, "when" | "then" | "across" | "means", _) | ("tables", _, "cells" | "best"):
            return "logic"
        case ("tables", _, "edits", "then"):
            return "logic"
        case ("tables", _, "rows" | "columns") | ("tables", _, "edits", "to" | "add_row" | "cells"):
            return "cells"
        case ("inputs", _) | ("inputs", _, "type") | ("types", _, *_):
            return "type"
    return None
