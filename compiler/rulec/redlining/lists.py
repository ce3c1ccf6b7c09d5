"""Marks a list that grows or shrinks as drafters do: its items stay, and its "and" or "or" moves.

The shortest edit keeps the conjunction, and so marks an item that did not change: `A<, B> and [B]<C>`.
"""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from rulec.document.words import is_word
from rulec.redlining.word_edit import WordEdit

_CONJUNCTIONS = frozenset({"and", "or", "nor", "and/or"})
_SEPARATORS = frozenset({",", ";"})
_LONGEST_STRETCH = 300  # Units. The search is worse than quadratic.


def move_conjunctions(edits: list[WordEdit], old: Sequence[str], new: Sequence[str]) -> list[WordEdit]:
    """Finds again each two edits that a conjunction keeps apart, where giving it up saves more words."""
    result: list[WordEdit] = []
    for edit in edits:
        if result and (better := _around_items(result[-1], edit, old, new)):
            result[-1:] = better
        else:
            result.append(edit)
    return result


def _around_items(
    first: WordEdit, second: WordEdit, old: Sequence[str], new: Sequence[str]
) -> list[WordEdit]:
    """Edits that keep an item which these two mark on both sides of a conjunction. Empty if there is none."""
    span = first.through(second)
    kept = old[first.old_end : second.old_start]
    if span.size > _LONGEST_STRETCH or _CONJUNCTIONS.isdisjoint(_opening(kept)):
        return []
    matcher = SequenceMatcher(_joins_items, *span.sides(old, new), autojunk=False)
    again = [span.part(*step[1:]) for step in matcher.get_opcodes() if step[0] != "equal"]
    return again if _item_words(again, old, new) < _item_words([first, second], old, new) else []


def _opening(units: Sequence[str]) -> Sequence[str]:
    """The first unit that is not a comma or a semicolon, if there is one."""
    return [unit for unit in units if unit not in _SEPARATORS][:1]


def _joins_items(unit: str) -> bool:
    return unit in _CONJUNCTIONS or unit in _SEPARATORS


def _item_words(edits: Iterable[WordEdit], old: Sequence[str], new: Sequence[str]) -> int:
    """How many words some edits mark, not counting conjunctions."""
    marked = (unit for edit in edits for side in edit.sides(old, new) for unit in side)
    return sum(is_word(unit) and not _joins_items(unit) for unit in marked)
