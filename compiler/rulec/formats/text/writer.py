"""Plain text, where `__` stands for underlining, and the terminal, which can really underline."""

import re
import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from rulec.document.marked import Line, Marked, Table, column_shares, indent, printed, spaced
from rulec.formats.front_matter import Layout, framed
from rulec.redlining.paragraphs import Segment

_LOOKS_LIKE_A_MARK = re.compile(r"[\[\]\\]|(?<![^\W_])_|_(?![^\W_])")
_BOLD, _UNDERLINED_GREEN, _RED, _STRUCK_RED = "1", "4;32", "31", "9;31"
_LOOKS = {"heading": _BOLD, "note": "2;3"}


def write(layout: Layout) -> str:
    writer = _Writer(layout)
    parts = (
        writer.line(part) if isinstance(part, Line) else writer.table(part) for part in layout.document.body
    )
    body = "\n\n".join(parts)
    if not writer.terminal:
        front = {"title": layout.title, "legend": layout.legend, "caption": layout.caption}
        return framed(layout, "page.txt.j2", body, header=layout.unpaged_header, **front)
    lines = [
        *(Line("paragraph", (Segment("keep", text),)) for text in layout.unpaged_header),
        *(Line("heading", (Segment("keep", text),)) for text in layout.title),
        *(Line("paragraph", (Segment("keep", text),)) for text in layout.legend),
        *(Line("heading", (Segment("keep", text),)) for text in layout.caption),
    ]
    return "\n\n".join([*map(writer.line, lines), body]) + "\n"


class _Writer:
    def __init__(self, layout: Layout) -> None:
        self.terminal = layout.options.format == "terminal"
        self.escapes = layout.document.is_marked
        self.width = max(layout.options.width, 40)
        self.colours = {"insert": _UNDERLINED_GREEN, "delete": _STRUCK_RED if layout.struck else _RED}

    def line(self, line: Line) -> str:
        margin = "    " * indent(line)
        rows = self._rows(line.segments, self.width - len(margin))
        if self.terminal and line.kind == "omitted":
            margin = " " * ((self.width - _length(rows[0])) // 2)
        return "\n".join(margin + self._styled(row, _LOOKS.get(line.kind, "")) for row in rows)

    def table(self, table: Table) -> str:
        margin = "    " * indent(table)
        widths = self._widths(table, self.width - len(margin) - 3 * table.width - 1)
        rule = "+" + "+".join("-" * (width + 2) for width in widths) + "+"
        lines = [rule]
        for number, row in enumerate(table.rows, 1):
            rooms, column = [], 0
            for cell in row:
                rooms.append(sum(widths[column : column + cell.span]) + 3 * (cell.span - 1))
                column += cell.span
            cells = [self._rows(cell.segments, room) for cell, room in zip(row, rooms, strict=True)]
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
        for spanning in (False, True):
            for row in table.rows:
                end = 0
                for cell in row:
                    end += cell.span
                    if (cell.span > 1) == spanning:
                        has = sum(widths[end - cell.span : end]) + 3 * (cell.span - 1)
                        widths[end - 1] += max(0, _length(self._shown(cell.segments)) - has)
        if self.terminal and sum(widths) > room:
            return [max(8, int(share * room)) for share in column_shares(table)]
        return widths

    def _shown(self, segments: Marked) -> list[Segment]:
        if self.terminal or not self.escapes:
            return printed(segments)
        forms = {"keep": "{}", "delete": "[{}]", "insert": "__{}__"}
        return [
            Segment(each.kind, forms[each.kind].format(_LOOKS_LIKE_A_MARK.sub(r"\\\g<0>", each.text)))
            for each in spaced(segments)
        ]

    def _rows(self, segments: Marked, width: int) -> list[list[Segment]]:
        """Text keeps a paragraph on one line. The terminal wraps it."""
        shown = self._shown(segments)
        if not self.terminal:
            return [shown]
        text = "".join(segment.text for segment in shown)
        rows, at = [], 0
        for row in textwrap.wrap(
            text, width, break_on_hyphens=False, expand_tabs=False, replace_whitespace=False
        ):
            start = text.index(row, at)
            at = start + len(row)
            rows.append(_sliced(shown, start, at))
        return rows or [[]]

    def _styled(self, segments: Sequence[Segment], look: str) -> str:
        pieces = []
        for segment in segments:
            codes = ";".join(filter(None, (look, self.colours.get(segment.kind))))
            pieces.append(f"\x1b[{codes}m{segment.text}\x1b[0m" if codes and self.terminal else segment.text)
        return "".join(pieces)


def _length(segments: Sequence[Segment]) -> int:
    return sum(len(segment.text) for segment in segments)


def _sliced(segments: Sequence[Segment], start: int, end: int) -> list[Segment]:
    pieces, at = [], 0
    for segment in segments:
        if text := segment.text[max(0, start - at) : max(0, end - at)]:
            pieces.append(Segment(segment.kind, text))
        at += len(segment.text)
    return pieces
