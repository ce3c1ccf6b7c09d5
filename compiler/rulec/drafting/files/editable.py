"""A rule file as data that can be changed, and that remembers where each of its values was typed."""

from collections.abc import Iterable
from typing import Any

from rulec.source.positions import Scalar
from rulec.source.tree import Mapping, Sequence, Tree


class Entries(dict[str, Any]):
    """A mapping. A value that is still a `Scalar`, or the `Entries` or `Items` that it began as, is untouched."""

    def __init__(self, tree: Mapping) -> None:
        super().__init__({key: editable(value) for key, value in tree.values.items()})
        self.tree = tree

    def put(self, key: str, value: Any, after: Iterable[str] = ()) -> None:
        """Sets a key, or removes it if the value is None. A new one goes after the last of `after`, or else last."""
        held = self.get(key)
        if value is None:
            self.pop(key, None)
        elif _is_unchanged(held, value):
            return
        elif isinstance(held, Entries) and isinstance(value, dict) and value:
            held.assign(value)
        elif key in self:
            self[key] = value
        else:
            self._insert(key, value, set(after))

    def assign(self, values: dict[str, Any]) -> None:
        """Makes it hold just these values, and disturbs as little as it can."""
        if [key for key in values if key in self] != [key for key in self if key in values]:
            self.clear()
        for key in self.keys() - values.keys():
            del self[key]
        keys = list(values)
        for position, key in enumerate(keys):
            if key not in self and not position:
                self._insert_at(0, key, values[key])
            else:
                self.put(key, values[key], keys[:position])

    def _insert(self, key: str, value: Any, after: set[str]) -> None:
        positions = [position for position, held in enumerate(self, 1) if held in after]
        self._insert_at(max(positions, default=len(self)), key, value)

    def _insert_at(self, position: int, key: str, value: Any) -> None:
        entries = list(self.items())
        self.clear()
        self.update([*entries[:position], (key, value), *entries[position:]])


class Items(list[Any]):
    """A list, from which items may be removed and to whose end they may be added."""

    def __init__(self, tree: Sequence) -> None:
        super().__init__(map(editable, tree.items))
        self.tree = tree

    def drop(self, item: Any) -> None:
        self[:] = [held for held in self if held is not item]


def _is_unchanged(held: Any, value: Any) -> bool:
    if isinstance(held, Items) and isinstance(value, list | tuple):
        return len(held) == len(value) and all(map(_is_unchanged, held, value))
    return isinstance(held, Scalar) and isinstance(value, str) and held.text == value


def editable(tree: Tree) -> Any:
    if isinstance(tree, Mapping):
        return Entries(tree)
    return Items(tree) if isinstance(tree, Sequence) else tree


def tree_of(value: Any) -> Tree | None:
    """Where a value was typed. None for one that is new."""
    if isinstance(value, Entries | Items):
        return value.tree
    return value if isinstance(value, Scalar) else None
