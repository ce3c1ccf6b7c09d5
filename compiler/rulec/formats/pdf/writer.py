"""Writes a PDF, with its fonts embedded."""

import re
import unicodedata
from html import escape
from io import BytesIO
from typing import Any, NamedTuple

from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import inch
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus.doctemplate import LayoutError

from rulec.document.blocks import Paragraph, Row, Table
from rulec.document.text import Text
from rulec.formats.pdf.fonts import Fonts
from rulec.formats.writing.front_matter import PAGE, PAGES, Layout, PageHeader
from rulec.formats.writing.typesetting import SHORT_TABLE_ROWS, column_shares, indent, is_crowded, printed
from rulec_runtime.errors import fault

_MARGIN = inch
_WIDTH = 6.5 * inch
_HEIGHT = 9 * inch
_HEADER_FOOT = 10.3 * inch  # From the foot of the page.
_STEP = 0.4 * inch

# Sizes of type, in points.
_SIZE = 11
_TABLE_SIZE = 9
_WIDE_TABLE_SIZE = 7
_LEADING = 1.3  # Times the size.

_MOST_COLUMNS = 9  # A table with more is set smaller and tighter.
_LONGEST_CELL = 300  # Characters. With a longer one, a table's rows may break across pages.
_WHOLE_TABLE = ((0, 0), (-1, -1))  # Its first and last cells, as the library's commands name them.

# Soft hyphens and zero-width characters guide line breaking, and are not there to be seen.
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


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

    def __init__(self, paragraph: platypus.Paragraph) -> None:
        super().__init__()
        self._paragraph = paragraph

    def draw(self) -> None:
        _, height = self._paragraph.wrap(_WIDTH, inch)
        self._paragraph.drawOn(self.canv, 0, -height)


class _PdfWriter:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.fonts = Fonts()
        deletion = "<strike>{}</strike>" if layout.strikes_deletions else "{}"
        self.forms = {"keep": "{}", "insert": "<u>{}</u>", "delete": deletion}

    def build(self, last_page: int) -> tuple[bytes, int]:
        """The file, with `last_page` in its headers, and the number that its last page really bears."""
        file = BytesIO()
        frame = platypus.Frame(
            _MARGIN, _MARGIN, _WIDTH, _HEIGHT, leftPadding=0, bottomPadding=0, rightPadding=0, topPadding=0
        )
        page = platypus.PageTemplate(frames=[frame], onPage=lambda canvas, _: self._header(canvas, last_page))
        pdf = platypus.BaseDocTemplate(
            file,
            pagesize=letter,
            pageTemplates=[page],
            title=self.layout.name,
            author=self.layout.document.front.exchange,
            subject="",
            creator="rulec",
            lang="en-US",
            initialFontName=self.fonts.base(),
        )
        try:
            pdf.build(self._story())
        except (LayoutError, ValueError):
            message = "a table is too large for a PDF page"
            raise fault("layout", message, help="write a Word file instead") from None
        return file.getvalue(), self.layout.options.first_page + pdf.page - 1

    def _story(self) -> list[platypus.Flowable]:
        """All that flows through the pages, in order."""
        story = self._front_matter()
        body = self.layout.document.body
        for number, block in enumerate(body, start=1):
            if isinstance(block, Table):
                story.append(self._table(block))
            elif block.role == "omitted" and number == len(body):
                # The closing stars may stand in the bottom margin, so as not to have a page to themselves.
                story.append(_Overhang(self._paragraph(block.text, alignment=TA_CENTER)))
            else:
                story += self._body_paragraph(block)
        return story or [platypus.Spacer(1, 1)]

    def _front_matter(self) -> list[platypus.Flowable]:
        layout = self.layout
        return [
            *(self._paragraph(Text.of(line), bold=True, alignment=TA_RIGHT) for line in layout.title),
            *(self._paragraph(Text.of(line)) for line in layout.legend),
            *(self._paragraph(Text.of(line), bold=True) for line in layout.caption),
        ]

    def _body_paragraph(self, block: Paragraph) -> list[platypus.Flowable]:
        if block.role == "heading":
            # Room for the heading and a start on its text, which may be too long to keep whole with it.
            return [platypus.CondPageBreak(inch), self._paragraph(block.text, bold=True)]
        paragraph = self._paragraph(block.text, alignment=TA_CENTER if block.role == "omitted" else TA_LEFT)
        margin = _STEP * indent(block)
        if not margin:
            return [paragraph]
        # A paragraph's own indent would leave the underlining of its later lines behind at the margin.
        return [platypus.Indenter(margin), paragraph, platypus.Indenter(-margin)]

    def _paragraph(
        self, text: Text, *, bold: bool = False, size: float = _SIZE, **style: Any
    ) -> platypus.Paragraph:
        markup = self._markup(text, bold)
        settings = {"spaceAfter": 9, "allowWidows": 0, "underlineWidth": 0.5, "strikeWidth": 0.5, **style}
        font = self.fonts.base(bold)
        look = ParagraphStyle("", fontName=font, fontSize=size, leading=size * _LEADING, **settings)
        return platypus.Paragraph(markup, look)

    def _markup(self, text: Text, bold: bool) -> str:
        """A text in the library's markup, with its marks and a font for each character."""
        pieces = []
        runs = printed(text)
        for at, run in enumerate(runs):
            words = unicodedata.normalize("NFC", _INVISIBLE.sub("", run.text))
            parts = [
                f'<font name="{font}">{escape(part)}</font>' for font, part in self.fonts.runs(words, bold)
            ]
            pieces.append(self.forms[run.change].format("".join(parts)))
            if is_crowded(runs, at):
                pieces.append(" ")
        return "".join(pieces)

    def _table(self, table: Table) -> platypus.Flowable:
        room = _WIDTH - _STEP * indent(table)
        is_wide = table.width > _MOST_COLUMNS
        size = _WIDE_TABLE_SIZE if is_wide else _TABLE_SIZE
        rows = [self._row(row, size, number < table.header_rows) for number, row in enumerate(table.rows)]
        is_tall = any(len(cell.text) > _LONGEST_CELL for cell in table.cells())
        grid = platypus.Table(
            rows,
            colWidths=[share * room for share in column_shares(table)],
            style=[*self._table_style(padding=1 if is_wide else 4), *_spans(table)],
            repeatRows=table.header_rows if table.header_rows < len(rows) else 0,
            splitInRow=int(is_tall),
            hAlign="RIGHT",
            spaceBefore=2,
            spaceAfter=12,
        )
        return platypus.KeepTogether([grid]) if len(rows) <= SHORT_TABLE_ROWS and not is_tall else grid

    def _table_style(self, padding: int) -> list[Any]:
        return [
            ("GRID", *_WHOLE_TABLE, 0.5, "black"),
            ("VALIGN", *_WHOLE_TABLE, "TOP"),
            ("FONTNAME", *_WHOLE_TABLE, self.fonts.base()),
            ("LEFTPADDING", *_WHOLE_TABLE, padding),
            ("RIGHTPADDING", *_WHOLE_TABLE, padding),
            ("BOTTOMPADDING", *_WHOLE_TABLE, 5),
        ]

    def _row(self, row: Row, size: float, is_heading: bool) -> list[Any]:
        """What stands in each column of a row. A merged cell's text stands in its first."""
        alignment = TA_CENTER if is_heading else TA_LEFT
        columns: list[Any] = []
        for cell in row:
            columns.append(
                self._paragraph(cell.text, bold=is_heading, size=size, alignment=alignment, spaceAfter=0)
            )
            columns += [""] * (cell.columns - 1)
        return columns

    def _header(self, canvas: Canvas, last_page: int) -> None:
        number = self.layout.options.first_page + canvas.getPageNumber() - 1
        for box in _header_boxes(self.layout.header):
            words = box.words.replace(PAGE, str(number)).replace(PAGES, str(last_page))
            paragraph = self._paragraph(Text.of(words), alignment=box.alignment)
            paragraph.wrap(box.width * _WIDTH, inch)
            paragraph.drawOn(canvas, _MARGIN + box.left * _WIDTH, _HEADER_FOOT)


def _spans(table: Table) -> list[Any]:
    """The commands that merge a table's cells."""
    slots = (slot for row in table.slots for slot in row if slot.cell.columns > 1)
    return [("SPAN", (slot.column, slot.row), (slot.end - 1, slot.row)) for slot in slots]


class _HeaderBox(NamedTuple):
    """A part of the page header. `left` and `width` are shares of the text's width."""

    words: str
    alignment: int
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
