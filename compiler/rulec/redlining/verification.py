"""Checks a marked text against the two texts that it was made from, before anyone can file it.

Less its insertions it must be the old text, and less its deletions the new. Whatever it abridges must be the same
in both. This file reads the result afresh, and shares no logic with the marking.
"""

from collections.abc import Sequence
from typing import NamedTuple

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.labels import citing
from rulec.document.passage import Passage
from rulec.document.stars import OMITTED
from rulec.document.text import Side
from rulec.redlining.tokens import BREAK, HIDDEN, Token, tokens
from rulec_runtime.errors import RulecError, fault

_WORDS_QUOTED = 8


class Abridgement(NamedTuple):
    """A line of stars or "No Change.", with what it stands for in each text."""

    printed: Paragraph
    old: Sequence[Passage | Block] = ()
    new: Sequence[Passage | Block] = ()


class AbridgedTable(NamedTuple):
    """A marked table with stars in place of some rows."""

    printed: Table
    whole: Table
    sources: Sequence[range]  # For each printed row, the rows of the whole table that it stands for.


Marked = Block | Abridgement | AbridgedTable


def verify(marked: Sequence[Marked], old: Passage, new: Passage) -> None:
    """Raises RulecError, with the citation, at the first place where the marked text is not true to both."""
    sides: dict[Side, Passage] = {"old": old, "new": new}
    spelled = [_both_sides(item) for item in marked]
    for side, root in sides.items():
        _compare(list(tokens([root], side)), [text for item in spelled for text in item[side]], side)


def _both_sides(item: Marked) -> dict[Side, list[str]]:
    """What an item gives to each text. An abridgement that is untrue gives only what it prints, which fits neither."""
    if isinstance(item, AbridgedTable):
        return _both_sides(item.whole if _is_true_to_its_rows(item) else item.printed)
    if not isinstance(item, Abridgement):
        return {"old": _texts([item], "old"), "new": _texts([item], "new")}
    old, new = _texts(item.old, "old"), _texts(item.new, "new")
    return {"old": old, "new": new} if old == new else _both_sides(item.printed)


def _texts(items: Sequence[Passage | Block], side: Side) -> list[str]:
    return [token.text for token in tokens(items, side)]


def _is_true_to_its_rows(table: AbridgedTable) -> bool:
    """Whether every row is printed as it is, or else is unchanged, is no heading, and has stars in its place."""
    printed, whole, sources = table
    if [row for rows in sources for row in rows] != list(range(len(whole.rows))):
        return False
    if (len(printed.rows), printed.header_rows) != (len(sources), whole.header_rows):
        return False
    after_stars = False
    for number, rows in enumerate(sources):
        is_stars = [cell.paragraphs for cell in printed.rows[number]] == [(OMITTED,)]
        if is_stars:
            is_true = rows.start >= whole.header_rows and not _has_changes(whole, rows)
        else:
            is_true = len(rows) == 1 and _row(printed, number) == _row(whole, rows.start, after_stars)
        if not is_true:
            return False
        after_stars = is_stars
    return True


def _has_changes(table: Table, rows: range) -> bool:
    return any(slot.cell.text.is_changed for row in rows for slot in table.crossing[row])


def _row(table: Table, number: int, starts_afresh: bool = False) -> list[object]:
    """The cells that cross a row, and whether each begins there. Under stars, all begin again."""
    return [
        (slot.column, slot.end, slot.cell.paragraphs, starts_afresh or slot.row == number)
        for slot in table.crossing[number]
    ]


def _compare(wanted: list[Token], printed: list[str], side: Side) -> None:
    at = 0
    for position, token in enumerate(wanted):
        if at < len(printed) and token.is_printed_as(printed[at]):
            at += 1
        elif not token.may_be_left_out(after=printed[at - 1] if at else BREAK):
            raise _untrue(token, side, [token.text for token in wanted[position:]], printed[at:])
    if at < len(printed):
        raise _untrue(wanted[-1] if wanted else Token(""), side, [], printed[at:])


def _untrue(token: Token, side: Side, wanted: list[str], printed: list[str]) -> RulecError:
    def quoted(words: list[str]) -> str:
        shown = " ".join(word.partition(HIDDEN)[0] for word in words[:_WORDS_QUOTED]).split()
        return f"“{' '.join(shown)}”" if shown else "nothing"

    return fault(
        "untrue-marking",
        f"rulec cannot mark this truly: the {side} text has {quoted(wanted)} where the marked text would give "
        f"{quoted(printed)}",
        citation=citing.join(token.labels) or None,
        help="nothing was written; mark this provision another way, such as by repealing it and adding it again",
    )
