"""Checks a marked text against the two texts that it was made from, before anyone can file it.

Less its insertions it must be the old text, and less its deletions the new. Whatever it abridges must be the same
in both. This file reads the result afresh, and shares no logic with the marking.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from rulec.document.blocks import Block, Cell, Paragraph, Slot, Table
from rulec.document.labels import citing
from rulec.document.passage import Passage
from rulec.document.text import Side
from rulec_runtime.errors import RulecError, fault

_BREAK = "\n"
_WORDS_QUOTED = 8


class Abridgement(NamedTuple):
    """A line of stars or "No Change.", with what it stands for in each text."""

    line: Paragraph
    old: Sequence[Passage | Block] = ()
    new: Sequence[Passage | Block] = ()


class _Token(NamedTuple):
    """A word, a paragraph break, or the start of a table's row or cell, with the labels of its provision."""

    text: str
    labels: tuple[str, ...] = ()
    # A label or a heading may run in with the text after it, and a heading that does so may gain a period.
    may_run_in: bool = False

    def is_printed_as(self, text: str) -> bool:
        return text == self.text or (self.may_run_in and text == self.text + ".")

    def may_be_left_out(self, after: str) -> bool:
        return self.text == _BREAK and (self.may_run_in or after == _BREAK)


def verify(marked: Sequence[Block | Abridgement], old: Passage, new: Passage) -> None:
    """Raises RulecError, with the citation, at the first place where the marked text is not true to both."""
    changed_under_stars = _first_changed(marked)
    sides: dict[Side, Passage] = {"old": old, "new": new}
    for side, root in sides.items():
        _compare(list(_of_passage(root, ())), _of_marked(marked, side, changed_under_stars), side)


def _first_changed(marked: Sequence[Block | Abridgement]) -> Abridgement | None:
    for item in marked:
        if isinstance(item, Abridgement) and _texts(item.old, "old") != _texts(item.new, "new"):
            return item
    return None


def _texts(items: Sequence[Passage | Block], side: Side) -> list[str]:
    return [token.text for token in _of_items(items, side)]


def _compare(wanted: list[_Token], printed: list[str], side: Side) -> None:
    at = 0
    for position, token in enumerate(wanted):
        if at < len(printed) and token.is_printed_as(printed[at]):
            at += 1
        elif not token.may_be_left_out(after=printed[at - 1] if at else _BREAK):
            raise _untrue(token, side, [token.text for token in wanted[position:]], printed[at:])
    if at < len(printed):
        raise _untrue(wanted[-1] if wanted else _Token(""), side, [], printed[at:])


def _untrue(token: _Token, side: Side, wanted: list[str], printed: list[str]) -> RulecError:
    def quoted(words: list[str]) -> str:
        shown = " ".join(" ".join(words[:_WORDS_QUOTED]).split())
        return f"“{shown}”" if shown else "nothing"

    return fault(
        "untrue-marking",
        f"rulec cannot mark this truly: the {side} text has {quoted(wanted)} where the marked text would give "
        f"{quoted(printed)}",
        citation=citing.join(token.labels) or None,
        help="nothing was written; mark this provision another way, such as by repealing it and adding it again",
    )


def _of_marked(marked: Sequence[Block | Abridgement], side: Side, withheld: Abridgement | None) -> list[str]:
    """One side of the marked text. An abridgement that hides a change stays as its line, so it fits neither."""
    printed: list[str] = []
    for item in marked:
        if not isinstance(item, Abridgement):
            printed += _texts([item], side)
        elif item is withheld:
            printed += _texts([item.line], side)
        else:
            printed += _texts(item.old if side == "old" else item.new, side)
    return printed


def _of_items(items: Iterable[Passage | Block], side: Side, labels: tuple[str, ...] = ()) -> Iterator[_Token]:
    for item in items:
        if isinstance(item, Passage):
            yield from _of_passage(item, labels)
        elif isinstance(item, Table):
            yield from (_Token(text, labels) for text in _of_table(item, side))
        elif words := item.text.on(side).plain.split():
            yield from (_Token(word, labels) for word in (*words, _BREAK))


def _of_passage(passage: Passage, above: tuple[str, ...]) -> Iterator[_Token]:
    labels = (*above, passage.label) if passage.label else above
    heading = passage.heading.plain.split()
    yield from (_Token(word, labels) for word in (*passage.label.split(), *heading[:-1]))
    if heading:
        yield _Token(heading[-1], labels, may_run_in=True)
    if heading or passage.label:
        yield _Token(_BREAK, labels, may_run_in=bool(passage.blocks))
    yield from _of_items(
        (*passage.blocks, *passage.children, *passage.closing, *passage.notes), "new", labels
    )


def _of_table(table: Table, side: Side) -> Iterator[str]:
    """The cells that have words, each after the columns that it covers. Columns with no words do not count."""

    def words(cell: Cell) -> list[str]:
        return cell.text.on(side).plain.split()

    rows = [[slot for slot in row if words(slot.cell)] for row in table.slots]
    columns = _telling_columns(list(chain.from_iterable(rows)))
    for number, row in enumerate(rows):
        if row:
            yield "(a row of headings)" if number < table.header_rows else "(a row)"
        for slot in row:
            yield _place(slot, columns)
            yield from words(slot.cell)
    if columns:
        yield _BREAK


def _place(slot: Slot, columns: Sequence[int]) -> str:
    covered = ", ".join(
        str(rank) for rank, column in enumerate(columns, 1) if slot.column <= column < slot.end
    )
    return f"(column {covered}, {slot.cell.rows} rows)" if slot.cell.rows > 1 else f"(column {covered})"


def _telling_columns(slots: Sequence[Slot]) -> list[int]:
    """The fewest columns that show which cells stand over which.

    A merged cell may also cover a column that only the other text has, and that must not count.
    """
    starts = {slot.column for slot in slots}
    columns: list[int] = []
    for last in sorted({slot.end - 1 for slot in slots}):
        after = columns[-1] if columns else -1
        if any(after < start <= last for start in starts):
            columns.append(last)
    return columns
