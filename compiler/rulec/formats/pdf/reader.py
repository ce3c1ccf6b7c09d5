"""Reads PDFs that hold text. A PDF knows only where characters are, so the gaps have to show the rest."""

import io
import logging
from dataclasses import dataclass, field

import pdfplumber
from pdfplumber.page import Page

from rulec.document.blocks import Block, Place
from rulec.formats.pdf.flow import flow_pages
from rulec.formats.pdf.hyphens import with_words_unbroken
from rulec.formats.pdf.page import PagePart, read_page
from rulec.formats.pdf.printed_lines import turned_text
from rulec.formats.pdf.running_headers import without_running_headers
from rulec.formats.reading import limits
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec_runtime.errors import RulecError


@dataclass
class _Pages:
    """What stands on each page, with the height of each and the width of the first."""

    parts: list[list[PagePart]] = field(default_factory=list)
    heights: list[float] = field(default_factory=list)
    width: float = 0.0

    def read(self, page: Page, log: ReadingLog) -> None:
        parts = read_page(page, log)
        self.parts.append(parts)
        self.heights.append(float(page.height))
        self.width = self.width or float(page.width)
        if turned := turned_text(page).strip():
            log.leave_out("turned or slanted text", turned)
            log.unsure(
                "unread",
                f"{excerpt(turned)} is turned or slanted, and was left out",
                Place(page=page.page_number),
            )
        if page.images:
            what = "a picture was left out" if parts else "the page is only a picture"
            log.picture_left_out(Place(page=page.page_number), what)


def read_pdf(data: bytes, log: ReadingLog) -> list[Block]:
    pages = _read_pages(data, log)
    if not any(pages.parts):
        message = "this PDF holds no text: it is probably a scan, which is only a picture of the page"
        advice = "import the Word file, or run text recognition (OCR) on it first"
        raise log.fault("scan", message, help=advice)
    bodies = without_running_headers(pages.parts, pages.heights, log)
    return flow_pages(with_words_unbroken(bodies), pages.width, log)


def _read_pages(data: bytes, log: ReadingLog) -> _Pages:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    pages = _Pages()
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            if len(pdf.pages) > limits.PDF_PAGES:
                raise log.fault("limit", f"this PDF is over the limit of {limits.PDF_PAGES:,} pages")
            for page in pdf.pages:
                pages.read(page, log)
                page.close()
    except RulecError:
        raise
    except Exception as error:  # A damaged PDF can make the parser raise anything.
        advice = "save or print it again as a PDF with no password"
        raise log.fault("format", _why_unreadable(error), help=advice) from None
    return pages


def _why_unreadable(error: Exception) -> str:
    description = repr(error).lower()
    if "password" in description or "encrypt" in description:
        return "this PDF is locked with a password"
    return "this is not a PDF, or it is damaged"
