"""A YAML document as a tree in which every scalar is still the text that was typed, with its position."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from rulec.source.positions import Scalar


@dataclass
class Sequence:
    """`end` is the line and column after its last character, as it is for a mapping."""

    start: Scalar
    items: "list[Tree]" = field(default_factory=list)
    end: tuple[int, int] = (0, 0)

    @property
    def is_bracketed(self) -> bool:
        return self.start.file.lines[self.start.line].startswith("[", self.start.column)


@dataclass
class Mapping:
    start: Scalar
    values: "dict[str, Tree]" = field(default_factory=dict)
    keys: dict[str, Scalar] = field(default_factory=dict)
    end: tuple[int, int] = (0, 0)

    @staticmethod
    def of(key: Scalar, value: "Tree") -> "Mapping":
        """A mapping of one entry."""
        return Mapping(key, {key.text: value}, {key.text: key})

    @property
    def is_bracketed(self) -> bool:
        return self.start.file.lines[self.start.line].startswith("{", self.start.column)

    def updated(self, other: "Mapping") -> "Mapping":
        """This mapping, with the entries of another in place of its own or after them."""
        return Mapping(other.start, self.values | other.values, self.keys | other.keys)

    def without(self, *keys: str) -> "Mapping":
        values = {key: value for key, value in self.values.items() if key not in keys}
        return Mapping(self.start, values, {key: self.keys[key] for key in values})

    def with_value(self, key: str, value: "Tree") -> "Mapping":
        written = self.keys.get(key) or start_of(value).saying(key)
        return replace(self, values={**self.values, key: value}, keys={**self.keys, key: written})


Tree = Scalar | Sequence | Mapping


def start_of(tree: Tree) -> Scalar:
    return tree if isinstance(tree, Scalar) else tree.start


def plain(tree: Tree) -> Any:
    if isinstance(tree, Scalar):
        return tree.text
    if isinstance(tree, Sequence):
        return [plain(item) for item in tree.items]
    return {key: plain(value) for key, value in tree.values.items()}


def rewritten(tree: Tree, rewrite: Callable[[Scalar, str], Tree], key: str = "") -> Tree:
    """The tree with each value rewritten. `rewrite` is also given the key under which the value stands."""
    if isinstance(tree, Scalar):
        return rewrite(tree, key)
    if isinstance(tree, Sequence):
        return replace(tree, items=[rewritten(item, rewrite, key) for item in tree.items])
    return replace(
        tree, values={name: rewritten(value, rewrite, name) for name, value in tree.values.items()}
    )
