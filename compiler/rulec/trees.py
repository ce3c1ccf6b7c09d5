"""Walks any tree, given a way to find a node's children. Depth is no limit, since nothing recurses."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


def top_down(roots: Iterable[T], children: Callable[[T], Iterable[T]]) -> Iterator[T]:
    """Each node before its children, in reading order."""
    pending = list(roots)[::-1]
    while pending:
        node = pending.pop()
        yield node
        pending += list(children(node))[::-1]


def bottom_up(roots: Iterable[T], children: Callable[[T], Iterable[T]]) -> Iterator[T]:
    """Each node after its children, in reading order."""
    pending = [(root, False) for root in roots][::-1]
    while pending:
        node, children_done = pending.pop()
        if children_done:
            yield node
        else:
            pending.append((node, True))
            pending += [(child, False) for child in children(node)][::-1]


def height(root: T, children: Callable[[T], Iterable[T]]) -> int:
    """How many levels a tree has. A root with no children has one."""
    levels, level = 0, [root]
    while level:
        levels += 1
        level = [child for node in level for child in children(node)]
    return levels
