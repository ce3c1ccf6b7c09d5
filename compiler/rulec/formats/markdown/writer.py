"""Writes Markdown, with `[deleted]` and `<u>inserted</u>` text."""

import re
from collections.abc import Sequence

from rulec.document.blocks import Paragraph, Slot, Table
from rulec.document.stars import STARS
from rulec.document.text import Text
from rulec.formats.writing.front_matter import Layout, framed
from rulec.formats.writing.tags import in_style_tags
from rulec.formats.writing.typesetting import heading_level, indent, spaced, with_bullet

# Ordinary spaces would make a code block, and would not stop `* * * * *` from becoming a ruled line.
_INDENT = "\u2003\u2003"
_SPECIAL = re.compile(r"[\[\]\\`*|~]|(?<![^\W_])_|_(?![^\W_])")
_FORMS = {"keep": "{}", "delete": "[{}]", "insert": "<u>{}</u>"}
_AS_ABOVE = "↑"


def write(layout: Layout) -> str:
    body = "\n\n".join(
        _paragraph(block) if isinstance(block, Paragraph) else _table(block) for block in layout.document.body
    )
    front = {
        "header": layout.unpaged_header,
        "title": layout.title,
        "legend": layout.legend,
        "caption": layout.caption,
    }
    escaped = {name: [_block(Text.of(line)) for line in lines] for name, lines in front.items()}
    return framed(layout, "page.md.j2", body, **escaped)


def _escaped(text: str) -> str:
    text = re.sub(r"&(?=#?\w+;)", "&amp;", text)
    return _SPECIAL.sub(r"\\\g<0>", re.sub(r"<(?![\s=$])", "&lt;", text))


def _inline(text: Text) -> str:
    pieces: list[str] = []
    after_deletion = False
    for change, part in spaced(text):
        # Styles are tags, since asterisks are not emphasis beside a quotation mark, and may be note marks.
        piece = _FORMS[change].format(in_style_tags(part.runs, _escaped))
        # `[old](b)` and `[old]: new` would be links, and `![old]` a picture.
        if after_deletion and piece.startswith(("(", ":")):
            piece = "\\" + piece
        after_deletion = change == "delete"
        if after_deletion and pieces and pieces[-1].endswith("!"):
            pieces[-1] = pieces[-1][:-1] + "\\!"
        pieces.append(piece)
    return "".join(pieces)


def _block(text: Text) -> str:
    """Inline text that does not open a list, a heading or a quotation."""
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+#>]))", r"\1\\", _inline(text))


def _paragraph(paragraph: Paragraph) -> str:
    if paragraph.role == "omitted":
        return _INDENT + STARS
    if paragraph.role == "heading":
        sign = "#" * heading_level(paragraph)
        words = re.sub("#$", r"\\#", _inline(paragraph.text))
        return f"{sign} {words}"
    return _INDENT * indent(paragraph) + _block(with_bullet(paragraph))


def _table(table: Table) -> str:
    rows = [_columns(row, number) for number, row in enumerate(table.crossing)]
    if not table.header_rows:
        rows.insert(0, [""] * table.width)
    rows.insert(1, ["---"] * table.width)
    return "\n".join("| " + " | ".join(row) + " |" for row in rows)


def _columns(row: Sequence[Slot], number: int) -> list[str]:
    """The text in each column. Markdown cannot merge cells, so a merged cell's text stands at its top left.

    An arrow stands in each row below, where a blank would say that no fee applies.
    """
    columns = []
    for slot in row:
        if slot.row == number:
            columns.append("<br>".join(_inline(with_bullet(part)) for part in slot.cell.paragraphs))
        else:
            columns.append(_AS_ABOVE if slot.cell.text else "")
        columns += [""] * (slot.cell.columns - 1)
    return columns
