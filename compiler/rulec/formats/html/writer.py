"""Writes one HTML file that needs nothing else, or its `<article>` alone for another page to hold."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from html import escape
from itertools import groupby

from markupsafe import Markup

from rulec.document.blocks import Block, Cell, Paragraph, Row, Table
from rulec.document.text import Text
from rulec.formats.writing.front_matter import PAGE, PAGES, Layout, framed, split_at_page_numbers
from rulec.formats.writing.tags import in_style_tags
from rulec.formats.writing.typesetting import (
    has_marked_bullet,
    heading_level,
    indent,
    is_crowded,
    printed,
    with_bullet,
)

# The policy comes before anything of a house template's, so that it can run no script and fetch nothing.
_OPENING = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; \
img-src data:; font-src data:; form-action 'none'; base-uri 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
"""
_PAGE_STYLE = """
@media screen { body { margin: 2em 1em; } }
@media print { .rule-text header { display: none; } .rule-text .table { overflow: visible; } }
"""
_FORMS = {"keep": "{}", "delete": "<del>{}</del>", "insert": "<ins>{}</ins>"}
_CROWDED = '<span class="crowded"><del>{}</del></span>'

# For a generous guess at the number of pages.
_CHARACTERS_IN_A_LINE = 80
_FEWEST_CHARACTERS_ON_A_PAGE = 500
_SPARE_PAGES = 20


def write(layout: Layout) -> str:
    article = _article(layout)
    if layout.options.fragment:
        return article
    css = layout.house.read("style.css") + _PAGE_STYLE + _page_rules(layout)
    style = Markup(css.replace("<", r"\3c "))  # Escaped, so that nothing in it can close its element.
    page = framed(layout, "page.html.j2", Markup(article), name=layout.name, style=style)
    return _OPENING + page + "</html>\n"


def _article(layout: Layout) -> str:
    classes = "rule-text struck" if layout.strikes_deletions else "rule-text"
    parts = [f'<article class="{classes}">']
    if layout.unpaged_header:
        header = " ".join(f"<span>{escape(line)}</span>" for line in layout.unpaged_header)
        parts.append(f"<header>{header}</header>")
    parts += [f"<h1>{escape(line)}</h1>" for line in layout.title]
    parts += [f'<p class="legend">{escape(line)}</p>' for line in layout.legend]
    parts += [f'<p class="caption">{escape(line)}</p>' for line in layout.caption]
    parts += _blocks(layout.document.body)
    return "\n".join([*parts, "</article>"])


def _blocks(blocks: Iterable[Block]) -> Iterator[str]:
    """The elements for some blocks, with each run of bullets as a list."""
    for depth, alike in groupby(blocks, _depth_of_bullet):
        if depth is None:
            yield from (
                _paragraph(block) if isinstance(block, Paragraph) else _table(block) for block in alike
            )
        else:
            items = (_item(block) for block in alike if isinstance(block, Paragraph))
            yield "\n".join([f'<div class="depth-{depth}"><ul>', *items, "</ul></div>"])


def _depth_of_bullet(block: Block) -> int | None:
    return indent(block) if isinstance(block, Paragraph) and block.is_bullet else None


def _item(bullet: Paragraph) -> str:
    if has_marked_bullet(bullet):
        return f'<li class="marked">{_inline(with_bullet(bullet))}</li>'
    return f"<li>{_inline(bullet.text)}</li>"


def _inline(text: Text) -> str:
    runs = printed(text)
    pieces = []
    end = 0
    for change, group in groupby(runs, lambda run: run.change):
        alike = list(group)
        end += len(alike)
        form = _CROWDED if is_crowded(runs, end - 1) else _FORMS[change]
        pieces.append(form.format(in_style_tags(alike, partial(escape, quote=False))))
    return "".join(pieces)


def _paragraph(paragraph: Paragraph) -> str:
    if paragraph.role == "heading":
        tag = f"h{heading_level(paragraph)}"
        return f"<{tag}>{_inline(paragraph.text)}</{tag}>"
    css_class = "paragraph" if paragraph.role == "body" else paragraph.role
    return f'<p class="{css_class} depth-{indent(paragraph)}">{_inline(paragraph.text)}</p>'


def _table(table: Table) -> str:
    lines = [
        f'<div class="table depth-{indent(table)}"><table>',
        *_row_group("thead", "th", table.rows[: table.header_rows]),
        *_row_group("tbody", "td", table.rows[table.header_rows :]),
        "</table></div>",
    ]
    return "\n".join(lines)


def _row_group(tag: str, cell_tag: str, rows: Sequence[Row]) -> list[str]:
    if not rows:
        return []
    lines = ["<tr>" + " ".join(_cell(cell, cell_tag) for cell in row) + "</tr>" for row in rows]
    return [f"<{tag}>", *lines, f"</{tag}>"]


def _cell(cell: Cell, tag: str) -> str:
    spans = {"colspan": cell.columns, "rowspan": cell.rows}
    attributes = "".join(f' {name}="{count}"' for name, count in spans.items() if count > 1)
    is_simple = [paragraph.role for paragraph in cell.paragraphs] == ["body"]
    content = _inline(cell.text) if is_simple else "\n".join(_blocks(cell.paragraphs))
    return f"<{tag}{attributes}>{content}</{tag}>"


def _page_rules(layout: Layout) -> str:
    """The CSS that gives each printed page its header."""
    rules = []
    counter_style = "decimal"
    if layout.options.first_page > 1:
        counter_style = "filed"
        rules.append(f"@counter-style filed {{ system: fixed; symbols: {_page_names(layout)}; }}")
    rules.append("@page { size: letter; margin: 1in;")
    for place, text in zip(("left", "center", "right"), layout.header, strict=True):
        if text:
            content = _header_content(text, counter_style)
            rules.append(f'  @top-{place} {{ font: 12pt "Times New Roman", serif; content: {content}; }}')
    return "\n".join([*rules, "}"])


def _page_names(layout: Layout) -> str:
    """What to call each page, since CSS cannot add to its count. There are more names than can be needed."""
    size = sum(len(run.text) + _CHARACTERS_IN_A_LINE for run in layout.document.runs())
    most_pages = _SPARE_PAGES + size // _FEWEST_CHARACTERS_ON_A_PAGE
    first = layout.options.first_page
    return " ".join(f'"{number}"' for number in range(first, first + most_pages))


def _header_content(text: str, counter_style: str) -> str:
    counters = {PAGE: f"counter(page, {counter_style})", PAGES: f"counter(pages, {counter_style})"}
    return " ".join(counters.get(piece) or _css_string(piece) for piece in split_at_page_numbers(text))


def _css_string(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'
