"""Reads what is laid over a PDF page: links, comments, marks and form fields.

pdfplumber's own `annots` follows every reference, and a signature refers back to the whole document.
"""

from collections.abc import Iterator

from pdfminer.pdftypes import resolve1
from pdfplumber.page import Page

from rulec.document.blocks import Place
from rulec.formats.pdf.strokes import Shape
from rulec.formats.reading.log import ReadingLog

_NOT_READ = {
    **dict.fromkeys(("StrikeOut", "Underline", "Squiggly", "Caret", "Redact", "Ink"), "marks"),
    **dict.fromkeys(("Text", "FreeText", "Stamp"), "comments"),
}


def links_on(page: Page, log: ReadingLog) -> list[Shape]:
    """Where the page's links are. Warns of anything else over it that may bear on its words."""
    links = []
    unread = set()
    for kind, annotation in _annotations(page):
        if kind == "Link" and len(corners := resolve1(annotation.get("Rect")) or ()) == 4:
            xs, ys = (sorted(float(resolve1(at)) for at in corners[start::2]) for start in (0, 1))
            links.append(
                {"x0": xs[0], "x1": xs[1], "top": page.height - ys[1], "bottom": page.height - ys[0]}
            )
        elif kind in _NOT_READ:
            unread.add(_NOT_READ[kind])
        elif kind == "Widget" and annotation.get("V") and _name(annotation.get("FT")) != "Sig":
            unread.add("form fields")
    for what in sorted(unread):
        log.unsure(
            "annotation", f"{what} are laid over this page, and were not read", Place(page=page.page_number)
        )
    return links


def _annotations(page: Page) -> Iterator[tuple[str, dict[str, object]]]:
    for annotation in map(resolve1, resolve1(page.page_obj.annots) or ()):
        if isinstance(annotation, dict):
            yield _name(annotation.get("Subtype")), annotation


def _name(value: object) -> str:
    return str(getattr(resolve1(value), "name", ""))
