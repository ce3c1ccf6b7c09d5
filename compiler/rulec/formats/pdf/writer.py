"""Writes a PDF, with its fonts embedded."""

from collections.abc import Iterator, Sequence
from functools import partial
from io import BytesIO
from typing import NamedTuple

from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus.doctemplate import LayoutError

from rulec.document.blocks import Paragraph
from rulec.formats.pdf.paragraphs import Alignment, Look, ParagraphSetter
from rulec.formats.pdf.tables import PagedTable, table_type
from rulec.formats.writing.front_matter import PAGE, PAGES, Layout, PageHeader
from rulec.formats.writing.sections import Part, Section, sections
from rulec.formats.writing.table_fit import INCH, STEP, FittedTable, Page
from rulec.formats.writing.typesetting import indent
from rulec_runtime.errors import fault

_ABOVE_TEXT = 0.3 * INCH  # From the top margin up to the page header.
_START_OF_TEXT = 0.6 * INCH  # What a heading must have under it on its page.


def write(layout: Layout) -> bytes:
    writer = _PdfWriter(layout)
    assumed = layout.options.first_page
    data, last = writer.build(assumed)
    # "Page n of m" needs m, which only setting the pages can tell.
    while last != assumed and PAGES in "".join(layout.header):
        assumed = last
        data, last = writer.build(assumed)
    total = layout.options.total_pages
    if total is not None and last > total:
        raise fault("pages", f"this ends on page {last}, past the {total} pages given for the whole filing")
    return data


class _Overhang(platypus.Flowable):
    """Takes up no height, and draws its paragraph below itself."""

    _ZEROSIZE = True  # The library's flag for what it must place even on a full page.

    def __init__(self, paragraph: platypus.Flowable, page: Page) -> None:
        super().__init__()
        self._paragraph = paragraph
        self._page = page

    def draw(self) -> None:
        _, height = self._paragraph.wrap(self._page.text_width, INCH)
        self._paragraph.drawOn(self.canv, 0, -height)


class _PdfWriter:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.setter = ParagraphSetter(layout.strikes_deletions)
        self.sections = sections(layout.document.body, Page(), table_type(self.setter))

    def build(self, last_page: int) -> tuple[bytes, int]:
        """The file, with `last_page` in its headers, and the number that its last page really bears."""
        file = BytesIO()
        pdf = platypus.BaseDocTemplate(
            file,
            pageTemplates=[self._template(section.page, last_page) for section in self.sections],
            title=self.layout.name,
            author=self.layout.document.front.exchange,
            subject="",
            creator="rulec",
            lang="en-US",
            initialFontName=self.setter.fonts.base(),
        )
        try:
            pdf.build(self._story())
        except (LayoutError, ValueError):
            message = "a table is too large for a PDF page"
            raise fault("layout", message, help="write a Word file instead") from None
        return file.getvalue(), self.layout.options.first_page + pdf.page - 1

    def _template(self, page: Page, last_page: int) -> platypus.PageTemplate:
        box = (page.left, page.bottom, page.text_width, page.text_height)
        frame = platypus.Frame(*box, leftPadding=0, bottomPadding=0, rightPadding=0, topPadding=0)
        header = partial(self._header, page, last_page)
        return platypus.PageTemplate(frames=[frame], onPage=header, pagesize=(page.width, page.height))

    def _story(self) -> list[platypus.Flowable]:
        """All that flows through the pages, in order."""
        story = self._front_matter()
        for number, section in enumerate(self.sections):
            if number:
                story += [platypus.NextPageTemplate(number), platypus.PageBreak()]
            story += self._section(section)
        return story or [platypus.Spacer(1, 1)]

    def _front_matter(self) -> list[platypus.Flowable]:
        layout = self.layout
        kinds = (
            (layout.title, Look(is_bold=True, alignment=TA_RIGHT)),
            (layout.legend, Look()),
            (layout.caption, Look(is_bold=True)),
        )
        return [self.setter.set(Paragraph.of(line), look) for lines, look in kinds for line in lines]

    def _section(self, section: Section) -> Iterator[platypus.Flowable]:
        page, parts = section
        for at, part in enumerate(parts):
            if isinstance(part, FittedTable):
                yield PagedTable(part, self.setter)
            elif part.role == "omitted" and at + 1 == len(parts):
                # The closing stars may stand in the bottom margin, so as not to have a page to themselves.
                yield _Overhang(self.setter.set(part, _look(part)), page)
            else:
                if 0 < (room := self._room_needed(parts, at, page)) < page.text_height * 0.9:
                    yield platypus.CondPageBreak(room)
                yield self.setter.set(part, _look(part))

    def _room_needed(self, parts: Sequence[Part], start: int, page: Page) -> float:
        """The height that keeps headings with the start of their text, and a table with the words before it."""
        room = 0.0
        for at in range(start, len(parts)):
            part = parts[at]
            if isinstance(part, FittedTable):
                return room + PagedTable(part, self.setter).opening_height
            leads_into_table = at + 1 < len(parts) and isinstance(parts[at + 1], FittedTable)
            if part.role != "heading" and not leads_into_table:
                break
            room += self.setter.measure(part, _look(part)).height(page.text_width)
        return room + _START_OF_TEXT if room else 0

    def _header(self, page: Page, last_page: int, canvas: Canvas, _: object) -> None:
        number = self.layout.options.first_page + canvas.getPageNumber() - 1
        for box in _header_boxes(self.layout.header):
            words = box.words.replace(PAGE, str(number)).replace(PAGES, str(last_page))
            paragraph = self.setter.set(Paragraph.of(words), Look(alignment=box.alignment))
            paragraph.wrap(box.width * page.text_width, INCH)
            paragraph.drawOn(
                canvas, page.left + box.left * page.text_width, page.height - page.top + _ABOVE_TEXT
            )


def _look(paragraph: Paragraph) -> Look:
    return Look(is_bold=paragraph.role == "heading", margin=STEP * indent(paragraph))


class _HeaderBox(NamedTuple):
    """A part of the page header. `left` and `width` are shares of the text's width."""

    words: str
    alignment: Alignment
    left: float
    width: float


def _header_boxes(header: PageHeader) -> list[_HeaderBox]:
    if not header.left and not header.center:
        return [_HeaderBox(header.right, TA_RIGHT, left=0, width=1)]
    return [
        _HeaderBox(header.left, TA_LEFT, left=0, width=0.3 if header.center else 0.7),
        _HeaderBox(header.center, TA_CENTER, left=0.3, width=0.4),
        _HeaderBox(header.right, TA_RIGHT, left=0.7, width=0.3),
    ]
