"""Spells out rule text word by word, with its paragraphs, bullets, note marks and cells, for the self-check."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rulec.document.blocks import Block, Paragraph, Slot, Table
from rulec.document.passage import Passage
from rulec.document.text import Run, Side, Text

BREAK = "\n"
HIDDEN = "\0"  # What follows this in a token is compared, but never quoted.


class Token(NamedTuple):
    """A word, a paragraph break, or the start of a table's row or cell, with the labels of its provision."""

    text: str
    labels: tuple[str, ...] = ()
    # A label or a heading may run in with the text after it, and a heading that does so may gain a period.
    may_run_in: bool = False

    def is_printed_as(self, text: str) -> bool:
        return text == self.text or (self.may_run_in and text == self.text + ".")

    def may_be_left_out(self, after: str) -> bool:
        return self.text == BREAK and (self.may_run_in or after == BREAK)


def tokens(items: Iterable[Passage | Block], side: Side, labels: tuple[str, ...] = ()) -> Iterator[Token]:
    for item in items:
        if isinstance(item, Passage):
            yield from _of_passage(item, (*labels, item.label) if item.label else labels)
        elif isinstance(item, Table):
            yield from (Token(text, labels) for text in _of_table(item.squared(), side))
        else:
            yield from (Token(text, labels) for text in _of_paragraph(item, side))


def _of_passage(passage: Passage, labels: tuple[str, ...]) -> Iterator[Token]:
    label = passage.printed_label.split()
    heading = _words(passage.heading)
    if heading and passage.heading_above:
        yield from (Token(word, labels) for word in (*heading, BREAK))
        heading = []
    yield from (Token(word, labels) for word in label)
    for at, word in enumerate(heading, start=1):
        yield Token(word, labels, may_run_in=at == len(heading) or HIDDEN in heading[at])
    if heading or label:
        yield Token(BREAK, labels, may_run_in=bool(passage.blocks))
    yield from tokens((*passage.blocks, *passage.children, *passage.closing), "new", labels)
    for note in passage.notes:
        yield from _of_passage(note, (*labels, f"note {note.label}"))


def _of_paragraph(paragraph: Paragraph, side: Side) -> list[str]:
    words = _words(paragraph.text.on(side))
    if not words:
        return []
    return ["(a bullet)", *words, BREAK] if paragraph.is_bullet else [*words, BREAK]


def _words(text: Text) -> list[str]:
    """The words, among which a note mark, or a digit raised or lowered after a figure, stands by itself."""
    spelled = ""
    before = Run(" ")
    for run in text.runs:
        leaves_the_line = bool(run.mark.shift) and run.mark.shift != before.mark.shift
        if run.mark.note:
            spelled += f" ^{run.text}{HIDDEN}{''.join(run.mark.note.split())} "
        elif leaves_the_line and before.text[-1].isdigit() and run.text[0].isdigit():
            spelled += f" ^{HIDDEN}{min(run.mark.shift)} {run.text}"
        else:
            spelled += run.text
        before = run
    return spelled.split()


def _of_table(table: Table, side: Side) -> Iterator[str]:
    """The cells that have words, each after the rows and columns that it covers. Those with none do not count."""
    words = {
        (slot.row, slot.column): [word for part in slot.cell.paragraphs for word in _of_paragraph(part, side)]
        for row in table.slots
        for slot in row
    }
    slots = [slot for row in table.slots for slot in row if words[slot.row, slot.column]]
    rows = _telling_places([range(slot.row, slot.bottom) for slot in slots])
    columns = _telling_places([range(slot.column, slot.end) for slot in slots])
    for slot in sorted(slots, key=lambda slot: (_ranks(range(slot.row, slot.bottom), rows)[0], slot.column)):
        yield _place(slot, rows, columns, is_heading=slot.row < table.header_rows)
        yield from words[slot.row, slot.column]
    if slots:
        yield "(the end of a table)"
        yield BREAK


def _place(slot: Slot, rows: dict[int, int], columns: dict[int, int], is_heading: bool) -> str:
    down = ", ".join(map(str, _ranks(range(slot.row, slot.bottom), rows)))
    across = ", ".join(map(str, _ranks(range(slot.column, slot.end), columns)))
    return f"({'heading ' if is_heading else ''}row {down}; column {across})"


def _ranks(covered: range, telling: dict[int, int]) -> list[int]:
    return [telling[place] for place in covered if place in telling]


def _telling_places(spans: Sequence[range]) -> dict[int, int]:
    """The fewest rows or columns that show which cells stand in line with which, each with its rank.

    A merged cell may also cover a row or a column that only the other text has, and that must not count.
    """
    starts = {span.start for span in spans}
    telling: dict[int, int] = {}
    after = 0
    for stop in sorted({span.stop for span in spans}):
        if not starts.isdisjoint(range(after, stop)):
            telling[stop - 1] = len(telling) + 1
            after = stop
    return telling
