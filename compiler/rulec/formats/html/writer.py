"""One HTML file that needs nothing else, or its `<article>` alone for another page to hold."""

import re
from html import escape

from markupsafe import Markup

from rulec.document.marked import Line, Marked, MarkedCell, Table, indent, is_crowded, printed
from rulec.formats.front_matter import PAGE, PAGES, Layout, framed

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
        *(_line(part) if isinstance(part, Line) else _table(part) for part in layout.document.body),
        "</article>",
    ]
    return "\n".join(parts)


def _inline(segments: Marked) -> str:
    shown = printed(segments)
    return "".join(
        (_CROWDED if is_crowded(shown, at) else _FORMS[each.kind]).format(escape(each.text, quote=False))
        for at, each in enumerate(shown)
    )


def _line(line: Line) -> str:
    if line.kind == "heading":
        tag = f"h{min(line.depth + 2, 6)}"
        return f"<{tag}>{_inline(line.segments)}</{tag}>"
    return f'<p class="{line.kind} depth-{indent(line)}">{_inline(line.segments)}</p>'


def _table(table: Table) -> str:
    def cell(each: MarkedCell, tag: str) -> str:
        span = f' colspan="{each.span}"' if each.span > 1 else ""
        return f"<{tag}{span}>{_inline(each.segments)}</{tag}>"

    parts = [f'<div class="table depth-{indent(table)}"><table>']
    heads, others = table.rows[: table.header_rows], table.rows[table.header_rows :]
    for group, tag, rows in (("thead", "th", heads), ("tbody", "td", others)):
        lines = ["<tr>" + " ".join(cell(each, tag) for each in row) + "</tr>" for row in rows]
        parts += [f"<{group}>", *lines, f"</{group}>"] if rows else []
    return "\n".join([*parts, "</table></div>"])


def _page_rules(layout: Layout) -> str:
    """The header of each printed page."""
    first = layout.options.first_page
    rules, style = [], "decimal"
    if first > 1:
        # CSS cannot add to the count of pages, but it can be told what to call each number.
        most = 20 + sum(len(segment.text) + 80 for segment in layout.document.segments()) // 500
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
