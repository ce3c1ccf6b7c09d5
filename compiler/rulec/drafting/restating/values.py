"""The parts of a provision, as values for a rule file."""

from collections.abc import Iterable
from typing import Any

from rulec.drafting.files import yaml_writer
from rulec.drafting.files.yaml_writer import Prose, Verbatim
from rulec.history.parts import CITE_CALL, CITING_KEYS, restated
from rulec.history.snapshot import Snapshot
from rulec.source.model import MERGED_KEYS, WORD_KEYS, Part
from rulec.source.positions import Scalar
from rulec.source.substance import role_under, substance
from rulec.source.table_edits import row_names
from rulec.source.table_grid import Grid, read_grid
from rulec.source.tree import Mapping, Tree, rewritten

REPEALED = Verbatim("repealed")
# What an amendment gives to a key in order to take it away.
_EMPTIED: dict[str, Any] = {
    **dict.fromkeys((*WORD_KEYS, "scope"), ""),
    **{key: [] for key in ("notwithstanding", "examples", "readings")},
    **{"labelled": "yes", "heading_above": "no", "expires": REPEALED},
}


def part_tree(home: Snapshot, id: str, part: Part, labels: Snapshot) -> Tree | None:
    """A part as it is to be written under some labels. What it cites and is gone stays as the words that it printed."""
    tree, links = restated(home, home[id], part, labels)
    gone = {text: link.last_words for text, link in links.items() if not labels.get(link.target)}
    if tree is None or not gone:
        return tree

    def without_gone(value: Scalar, key: str) -> Tree:
        if key in CITING_KEYS:
            return value.saying("") if value.text in gone else value
        return value.saying(
            CITE_CALL.sub(lambda call: f'"{gone[call[2]]}"' if call[2] in gone else call[0], value.text)
        )

    return rewritten(tree, without_gone, part[0])


def as_data(tree: Tree, key: str) -> Any:
    """A tree as the YAML writer takes it. `key` is the one under which it stands."""
    if isinstance(tree, Scalar):
        return Prose(tree.text) if key in WORD_KEYS else tree.text
    if isinstance(tree, Mapping):
        return {name: as_data(value, role_under(key, name)) for name, value in tree.values.items()}
    items = [
        item for item in tree.items if not (key in CITING_KEYS and isinstance(item, Scalar) and not item.text)
    ]
    if key == "rule" and tree.is_bracketed:
        return Verbatim("[" + ", ".join(map(_list_item, items)) + "]")
    values = [as_data(item, "") for item in items]
    return tuple(values) if tree.is_bracketed else values


def _list_item(item: Tree) -> str:
    """In a rule's list, double quotes mark words. So they are kept, and are never added."""
    assert isinstance(item, Scalar)
    if item.style == '"':
        return f'"{item.text}"'
    return item.text if yaml_writer.flow(item.text) == item.text else yaml_writer.single_quoted(item.text)


def keys_of(parts: Iterable[tuple[Part, Any]]) -> dict[str, Any]:
    """Gathers the values of parts under their keys, with the heading and the text first."""
    keys: dict[str, Any] = {}
    for (key, *entry), value in sorted(parts, key=lambda item: item[0][0] not in ("heading", "text")):
        keys[key] = {**keys.get(key, {}), **value} if entry else value
    return keys


def provision_keys(home: Snapshot, id: str, labels: Snapshot | None = None) -> dict[str, Any]:
    """All of a provision's own keys."""
    trees = ((part, part_tree(home, id, part, labels or home)) for part in home[id].content.trees)
    return keys_of(
        (part, as_data(tree, part[0])) for part, tree in trees if tree and substance(tree, part[0])
    )


def amended_value(before: Snapshot, after: Snapshot, id: str, part: Part, *, briefly: bool) -> Any:
    """What an amendment must give to turn a part into what `after` has. `briefly`, it gives only what differs."""
    key = part[0]
    old, new = (part_tree(home, id, part, after) for home in (before, after))
    if key in MERGED_KEYS:
        return _amended_entries(old, new, key, briefly)
    if new is None:
        return {part[1]: REPEALED} if len(part) > 1 else _EMPTIED.get(key, {})
    if briefly and key == "tables" and (edits := _cell_edits(old, new, part[1])):
        return {part[1]: {"edits": edits}}
    return as_data(new, key)


def _amended_entries(old: Tree | None, new: Tree | None, key: str, briefly: bool) -> dict[str, Any]:
    was, now = (tree.values if isinstance(tree, Mapping) else {} for tree in (old, new))
    changed = {
        name: as_data(value, "")
        for name, value in now.items()
        if not briefly or substance(value, "") != substance(was.get(name), "")
    }
    return changed | {name: REPEALED for name in was if name not in now}


def _cell_edits(old: Tree | None, new: Tree, name: str) -> list[Verbatim]:
    """An edit for each cell that differs, if a few cells are all that does and each can be named."""
    was, now = (tree.values[name] if isinstance(tree, Mapping) else None for tree in (old, new))
    if not (isinstance(was, Mapping) and isinstance(now, Mapping)):
        return []
    first, second = read_grid(was), read_grid(now)
    is_same_frame = substance(was.without("rows"), "table") == substance(now.without("rows"), "table")
    if not is_same_frame or len(first.rows) != len(second.rows):
        return []
    edits = []
    for position, (old_row, new_row) in enumerate(zip(first.rows, second.rows, strict=True)):
        row = _shortest_name(first, position)
        for at, (column, old_cell, cell) in enumerate(zip(first.columns, old_row, new_row, strict=False)):
            if cell == old_cell:
                continue
            if at < len(row) or not row or [other.name for other in first.columns].count(column.name) > 1:
                return []
            edits.append(
                Verbatim(yaml_writer.flow({"row": " | ".join(row), "column": column.name, "to": cell}))
            )
    return edits if len(edits) <= len(first.rows) else []


def _shortest_name(grid: Grid, position: int) -> list[str]:
    """The fewest first cells that tell a row from the others."""
    names = row_names(grid)
    lengths = range(1, len(names[position]))
    own = (names[position][:length] for length in lengths)
    return next((name for name in own if sum(other[: len(name)] == name for other in names) == 1), [])
