"""Plain text, where `__` stands for underlining, and the terminal, which can really underline."""

import re
import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from rulec.document.blocks import Paragraph, Slot, Table
from rulec.document.text import Run, Text
from rulec.formats.writing.front_matter import Layout, framed
from rulec.formats.writing.typesetting import column_shares, indent, printed, spaced

_LOOKS_LIKE_A_MARK = re.compile(r"[\[\]\\]|(?<![^\W_])_|_(?![^\W_])")
_BOLD, _UNDERLINED_GREEN, _RED, _STRUCK_RED = "1", "4;32", "31", "9;31"
_LOOKS = {"heading": _BOLD, "note": "2;3"}


def write(layout: Layout) -> str:
    writer = _Writer(layout)
    parts = (
        writer.paragraph(block) if isinstance(block, Paragraph) else writer.table(block)
        for block in layout.document.body
    )
    body = "\n\n".join(parts)
    if not writer.terminal:
        front = {"title": layout.title, "legend": layout.legend, "caption": layout.caption}
        return framed(layout, "page.txt.j2", body, header=layout.unpaged_header, **front)
    lines = [
        *(Paragraph.of(text) for text in layout.unpaged_header),
        *(Paragraph.of(text, "heading") for text in layout.title),
        *(Paragraph.of(text) for text in layout.legend),
        *(Paragraph.of(text, "heading") for text in layout.caption),
    ]
    return "\n\n".join([*map(writer.paragraph, lines), body]) + "\n"


class _Writer:
    def __init__(self, layout: Layout) -> None:
        self.terminal = layout.options.format == "terminal"
        self.escapes = layout.document.is_marked
        self.width = max(layout.options.width, 40)
        self.colours = {"insert": _UNDERLINED_GREEN, "delete": _STRUCK_RED if layout.struck else _RED}

    def paragraph(self, paragraph: Paragraph) -> str:
        margin = "    " * indent(paragraph)
        rows = self._rows(paragraph.text, self.width - len(margin))
        if self.terminal and paragraph.role == "omitted":
            margin = " " * ((self.width - _length(rows[0])) // 2)
        return "\n".join(margin + self._styled(row, _LOOKS.get(paragraph.role, "")) for row in rows)

    def table(self, table: Table) -> str:
        margin = "    " * indent(table)
        widths = self._widths(table, self.width - len(margin) - 3 * table.width - 1)
        rule = "+" + "+".join("-" * (width + 2) for width in widths) + "+"
        lines = [rule]
        for number, row in enumerate(table.slots, 1):
            rooms = [_room(slot, widths) for slot in row]
            cells = [self._rows(slot.cell.text, room) for slot, room in zip(row, rooms, strict=True)]
            for pieces in zip_longest(*cells, fillvalue=()):
                texts = (
                    self._styled(piece, _BOLD * (number <= table.header_rows)) + " " * (room - _length(piece))
                    for piece, room in zip(pieces, rooms, strict=True)
                )
                lines.append("| " + " | ".join(texts) + " |")
            if number in (table.header_rows, len(table.rows)) or any(len(cell) > 1 for cell in cells):
                lines.append(rule)
        return "\n".join(margin + line for line in lines)

    def _widths(self, table: Table, room: int) -> list[int]:
        widths = [1] * table.width
        slots = [slot for row in table.slots for slot in row]
        # Cells that span columns come last, since they need only what the others leave lacking.
        for slot in sorted(slots, key=lambda slot: slot.cell.columns > 1):
            widths[slot.end - 1] += max(0, _length(self._shown(slot.cell.text)) - _room(slot, widths))
        if self.terminal and sum(widths) > room:
            return [max(8, int(share * room)) for share in column_shares(table)]
        return widths

    def _shown(self, text: Text) -> list[Run]:
        if self.terminal or not self.escapes:
            return printed(text)
        forms = {"keep": "{}", "delete": "[{}]", "insert": "__{}__"}
        return [
            run.with_text(forms[run.change].format(_LOOKS_LIKE_A_MARK.sub(r"\\\g<0>", run.text)))
            for run in spaced(text)
        ]

    def _rows(self, text: Text, width: int) -> list[list[Run]]:
        """Text keeps a paragraph on one line. The terminal wraps it."""
        shown = self._shown(text)
        if not self.terminal:
            return [shown]
        words = "".join(run.text for run in shown)
        rows, at = [], 0
        for row in textwrap.wrap(
            words, width, break_on_hyphens=False, expand_tabs=False, replace_whitespace=False
        ):
            start = words.index(row, at)
            at = start + len(row)
            rows.append(_sliced(shown, start, at))
        return rows or [[]]

    def _styled(self, runs: Sequence[Run], look: str) -> str:
        pieces = []
        for run in runs:
            codes = ";".join(filter(None, (look, self.colours.get(run.change))))
            pieces.append(f"\x1b[{codes}m{run.text}\x1b[0m" if codes and self.terminal else run.text)
        return "".join(pieces)


def _room(slot: Slot, widths: Sequence[int]) -> int:
    """The characters that a cell has room for: its columns, and the bars between them."""
    return sum(widths[slot.column : slot.end]) + len(" | ") * (slot.cell.columns - 1)


def _length(runs: Sequence[Run]) -> int:
    return sum(len(run.text) for run in runs)


def _sliced(runs: Sequence[Run], start: int, end: int) -> list[Run]:
    """Slices printed runs, which a `Text` would merge."""
    pieces, at = [], 0
    for run in runs:
        if text := run.text[max(0, start - at) : max(0, end - at)]:
            pieces.append(run.with_text(text))
        at += len(run.text)
    return pieces
