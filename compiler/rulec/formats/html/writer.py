"""One HTML file that needs nothing else, or its `<article>` alone for another page to hold."""

import re
from html import escape

from markupsafe import Markup

from rulec.document.blocks import Cell, Paragraph, Table
from rulec.document.text import Text
from rulec.formats.writing.front_matter import PAGE, PAGES, Layout, framed
from rulec.formats.writing.typesetting import indent, is_crowded, printed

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
@media print { .rule-text header { display: none; } }
"""
_FORMS = {"keep": "{}", "delete": "<del>{}</del>", "insert": "<ins>{}</ins>"}
_CROWDED = '<span class="crowded"><del>{}</del></span>'


def write(layout: Layout) -> str:
    article = _article(layout)
    if layout.options.fragment:
        return article
    style = Markup((layout.house.read("style.css") + _PAGE_STYLE + _page_rules(layout)).replace("<", r"\3c "))
    return (
        _OPENING
        + framed(layout, "page.html.j2", Markup(article), name=layout.name, style=style)
        + "</html>\n"
    )


def _article(layout: Layout) -> str:
    header = "".join(f"<span>{escape(line)}</span> " for line in layout.unpaged_header)
    parts = [
        f'<article class="rule-text{" struck" * layout.struck}">',
        *([f"<header>{header.strip()}</header>"] if header else []),
        *(f"<h1>{escape(line)}</h1>" for line in layout.title),
        *(f'<p class="legend">{escape(line)}</p>' for line in layout.legend),
        *(f'<p class="caption">{escape(line)}</p>' for line in layout.caption),
        *(
            _paragraph(block) if isinstance(block, Paragraph) else _table(block)
            for block in layout.document.body
        ),
        "</article>",
    ]
    return "\n".join(parts)


def _inline(text: Text) -> str:
    shown = printed(text)
    return "".join(
        (_CROWDED if is_crowded(shown, at) else _FORMS[run.change]).format(escape(run.text, quote=False))
        for at, run in enumerate(shown)
    )


def _paragraph(paragraph: Paragraph) -> str:
    if paragraph.role == "heading":
        tag = f"h{min(paragraph.depth + 2, 6)}"
        return f"<{tag}>{_inline(paragraph.text)}</{tag}>"
    css_class = "paragraph" if paragraph.role == "body" else paragraph.role
    return f'<p class="{css_class} depth-{indent(paragraph)}">{_inline(paragraph.text)}</p>'


def _table(table: Table) -> str:
    parts = [f'<div class="table depth-{indent(table)}"><table>']
    heads, others = table.rows[: table.header_rows], table.rows[table.header_rows :]
    for group, tag, rows in (("thead", "th", heads), ("tbody", "td", others)):
        lines = ["<tr>" + " ".join(_cell(cell, tag) for cell in row) + "</tr>" for row in rows]
        parts += [f"<{group}>", *lines, f"</{group}>"] if rows else []
    return "\n".join([*parts, "</table></div>"])


def _cell(cell: Cell, tag: str) -> str:
    span = f' colspan="{cell.columns}"' if cell.columns > 1 else ""
    return f"<{tag}{span}>{_inline(cell.text)}</{tag}>"


def _page_rules(layout: Layout) -> str:
    """The header of each printed page."""
    first = layout.options.first_page
    rules, style = [], "decimal"
    if first > 1:
        # CSS cannot add to the count of pages, but it can be told what to call each number.
        most = 20 + sum(len(run.text) + 80 for run in layout.document.runs()) // 500
        names = " ".join(f'"{number}"' for number in range(first, first + most))
        rules, style = [f"@counter-style filed {{ system: fixed; symbols: {names}; }}"], "filed"
    counters = {PAGE: f"counter(page, {style})", PAGES: f"counter(pages, {style})"}
    rules.append("@page { size: letter; margin: 1in;")
    for place, text in zip(("left", "center", "right"), layout.header, strict=True):
        pieces = [
            counters.get(piece) or _css_string(piece)
            for piece in re.split(f"([{PAGE}{PAGES}])", text)
            if piece
        ]
        if pieces:
            rules.append(
                f'  @top-{place} {{ font: 12pt "Times New Roman", serif; content: {" ".join(pieces)}; }}'
            )
    return "\n".join([*rules, "}"])


def _css_string(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'
