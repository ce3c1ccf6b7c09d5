"""Writes plain text, where `__` stands for underlining, and text for the terminal, which can underline."""

from rulec.document.blocks import Paragraph
from rulec.formats.text.grid import drawn_table
from rulec.formats.text.lines import BOLD, DIM_ITALIC, LineSetter, length
from rulec.formats.writing.front_matter import Layout, framed
from rulec.formats.writing.typesetting import indent

_INDENT = "    "
_NARROWEST_PAGE = 40
_LOOKS = {"heading": BOLD, "remark": DIM_ITALIC}


def write(layout: Layout) -> str:
    setter = LineSetter(layout)
    width = max(layout.options.width, _NARROWEST_PAGE)
    blocks = list(layout.document.body)
    if setter.is_terminal:
        blocks[:0] = _front_matter(layout)
    parts = []
    for block in blocks:
        margin = _INDENT * indent(block)
        if isinstance(block, Paragraph):
            lines = _paragraph(block, setter, width - len(margin))
        else:
            lines = drawn_table(block, setter, width - len(margin))
        parts.append("\n".join(margin + line for line in lines))
    body = "\n\n".join(parts)
    if setter.is_terminal:
        return body + "\n"
    front = {"title": layout.title, "legend": layout.legend, "caption": layout.caption}
    return framed(layout, "page.txt.j2", body, header=layout.unpaged_header, **front)


def _front_matter(layout: Layout) -> list[Paragraph]:
    return [
        *(Paragraph.of(text) for text in layout.unpaged_header),
        *(Paragraph.of(text, "heading") for text in layout.title),
        *(Paragraph.of(text) for text in layout.legend),
        *(Paragraph.of(text, "heading") for text in layout.caption),
    ]


def _paragraph(paragraph: Paragraph, setter: LineSetter, width: int) -> list[str]:
    lines = setter.lines(paragraph, width)
    is_centered = setter.is_terminal and paragraph.role == "omitted"
    margin = " " * ((width - length(lines[0])) // 2) if is_centered else ""
    return [margin + setter.styled(line, _LOOKS.get(paragraph.role, "")) for line in lines]
