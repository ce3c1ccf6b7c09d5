"""Markdown, with `[deleted]` and `<u>inserted</u>` text."""

import re

from rulec.document.marked import STARS, Line, Marked, Table, indent, spaced
from rulec.formats.front_matter import Layout, framed
from rulec.redlining.paragraphs import Segment

# Ordinary spaces would make a code block, and would not stop `* * * * *` from becoming a ruled line.
_INDENT = "\u2003\u2003"
_SPECIAL = re.compile(r"[\[\]\\`*|~]|(?<![^\W_])_|_(?![^\W_])")
_FORMS = {"keep": "{}", "delete": "[{}]", "insert": "<u>{}</u>"}


def write(layout: Layout) -> str:
    body = "\n\n".join(
        _line(part) if isinstance(part, Line) else _table(part) for part in layout.document.body
    )
    front = {
        "header": layout.unpaged_header,
        "title": layout.title,
        "legend": layout.legend,
        "caption": layout.caption,
    }
    escaped = {name: [_block((Segment("keep", line),)) for line in lines] for name, lines in front.items()}
    return framed(layout, "page.md.j2", body, **escaped)


def _escaped(text: str) -> str:
    text = re.sub(r"&(?=#?\w+;)", "&amp;", text)
    return _SPECIAL.sub(r"\\\g<0>", re.sub(r"<(?![\s=$])", "&lt;", text))


def _inline(segments: Marked) -> str:
    pieces: list[str] = []
    after_deletion = False
    for segment in spaced(segments):
        piece = _FORMS[segment.kind].format(_escaped(segment.text))
        # `[old](b)` and `[old]: new` would be links, and `![old]` a picture.
        if after_deletion and piece.startswith(("(", ":")):
            piece = "\\" + piece
        after_deletion = segment.kind == "delete"
        if after_deletion and pieces and pieces[-1].endswith("!"):
            pieces[-1] = pieces[-1][:-1] + "\\!"
        pieces.append(piece)
    return "".join(pieces)


def _block(segments: Marked) -> str:
    """Inline text that does not open a list, a heading or a quotation."""
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+#>]))", r"\1\\", _inline(segments))


def _line(line: Line) -> str:
    if line.kind == "omitted":
        return _INDENT + STARS
    if line.kind == "heading":
        return "#" * min(line.depth + 2, 6) + " " + re.sub("#$", r"\\#", _inline(line.segments))
    return _INDENT * indent(line) + _block(line.segments)


def _table(table: Table) -> str:
    """Markdown cannot merge cells, so a merged cell's text stands in its first column."""
    rows = [
        [text for cell in row for text in (_inline(cell.segments), *[""] * (cell.span - 1))]
        for row in table.rows
    ]
    if not table.header_rows:
        rows.insert(0, [""] * table.width)
    rows.insert(1, ["---"] * table.width)
    return "\n".join("| " + " | ".join(row) + " |" for row in rows)
