"""PDF, with its fonts embedded."""

import re
import unicodedata
from html import escape
from io import BytesIO
from typing import Any

from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import inch
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus.doctemplate import LayoutError

from rulec.document.blocks import Table
from rulec.document.text import Text
from rulec.formats.pdf.fonts import Fonts
from rulec.formats.writing.front_matter import PAGE, PAGES, Layout
from rulec.formats.writing.typesetting import column_shares, indent, is_crowded, printed
from rulec_runtime.errors import fault

_WIDTH, _STEP = 6.5 * inch, 0.4 * inch
_SIZE, _TABLE_SIZE = 11, 9
# Soft hyphens and zero-width characters guide line breaking, and are not there to be seen.
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


def write(layout: Layout) -> bytes:
    writer = _Writer(layout)
    last = layout.options.first_page
    # "Page n of m" needs m, which only setting the pages can tell.
    while True:
        data, pages = writer.build(last)
        if last == (last := layout.options.first_page + pages - 1) or PAGES not in "".join(layout.header):
            break
    total = layout.options.total_pages
    if total is not None and last > total:
        raise fault("pages", f"this ends on page {last}, past the {total} pages given for the whole filing")
    return data


class _Overhang(platypus.Flowable):
    """Takes up no height, and draws its paragraph below itself."""

    _ZEROSIZE = True

    def __init__(self, paragraph: platypus.Paragraph) -> None:
        super().__init__()
        self._paragraph = paragraph

    def draw(self) -> None:
        _, height = self._paragraph.wrap(_WIDTH, inch)
        self._paragraph.drawOn(self.canv, 0, -height)


class _Writer:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.fonts = Fonts()

    def build(self, last_page: int) -> tuple[bytes, int]:
        file = BytesIO()
        frame = platypus.Frame(inch, inch, _WIDTH, 9 * inch, 0, 0, 0, 0)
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
            raise fault(
                "layout", "a table is too large for a PDF page", help="write a Word file instead"
            ) from None
        return file.getvalue(), pdf.page

    def _story(self) -> list[platypus.Flowable]:
        layout = self.layout
        story: list[platypus.Flowable] = [
            *(self._paragraph(Text.of(line), bold=True, alignment=TA_RIGHT) for line in layout.title),
            *(self._paragraph(Text.of(line)) for line in layout.legend),
            *(self._paragraph(Text.of(line), bold=True) for line in layout.caption),
        ]
        body = layout.document.body
        for at, block in enumerate(body):
            if isinstance(block, Table):
                story.append(self._table(block))
                continue
            if block.role == "heading":
                # Room for the heading and a start on its text, which may be too long to keep whole with it.
                story.append(platypus.CondPageBreak(inch))
            if at + 1 == len(body) and block.role == "omitted":
                # The closing stars may stand in the bottom margin, so as not to have a page to themselves.
                story.append(_Overhang(self._paragraph(block.text, alignment=TA_CENTER)))
                continue
            paragraph = self._paragraph(
                block.text,
                bold=block.role == "heading",
                alignment=TA_CENTER if block.role == "omitted" else TA_LEFT,
            )
            # A paragraph's own indent would leave the underlining of its later lines behind at the margin.
            margin = _STEP * indent(block)
            story += (
                [platypus.Indenter(margin), paragraph, platypus.Indenter(-margin)] if margin else [paragraph]
            )
        return story or [platypus.Spacer(1, 1)]

    def _paragraph(
        self, text: Text, bold: bool = False, size: float = _SIZE, **style: Any
    ) -> platypus.Paragraph:
        forms = {
            "keep": "{}",
            "insert": "<u>{}</u>",
            "delete": "<strike>{}</strike>" if self.layout.struck else "{}",
        }
        pieces = []
        shown = printed(text)
        for at, run in enumerate(shown):
            words = unicodedata.normalize("NFC", _INVISIBLE.sub("", run.text))
            parts = (
                f'<font name="{name}">{escape(part)}</font>' for name, part in self.fonts.runs(words, bold)
            )
            pieces.append(forms[run.change].format("".join(parts)))
            if is_crowded(shown, at):
                pieces.append(" ")
        settings = {"spaceAfter": 9, "allowWidows": 0, "underlineWidth": 0.5, "strikeWidth": 0.5, **style}
        look = ParagraphStyle(
            "", fontName=self.fonts.base(bold), fontSize=size, leading=size * 1.3, **settings
        )
        return platypus.Paragraph("".join(pieces), look)

    def _table(self, table: Table) -> platypus.Flowable:
        room = _WIDTH - _STEP * indent(table)
        size, padding = (_TABLE_SIZE, 4) if table.width <= 9 else (7, 1)
        commands: list[Any] = [
            ("GRID", (0, 0), (-1, -1), 0.5, "black"),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            ("FONTNAME", (0, 0), (-1, -1), self.fonts.base()),
            *((side, (0, 0), (-1, -1), padding) for side in ("LEFTPADDING", "RIGHTPADDING")),
            ("BOTTOMPADDING", (0, 0), (-1, -1), 5),
        ]
        rows: list[list[Any]] = []
        for number, row in enumerate(table.rows):
            heading = number < table.header_rows
            cells: list[Any] = []
            for cell in row:
                if cell.columns > 1:
                    commands.append(("SPAN", (len(cells), number), (len(cells) + cell.columns - 1, number)))
                alignment = TA_CENTER if heading else TA_LEFT
                cells += [self._paragraph(cell.text, heading, size, alignment=alignment, spaceAfter=0)]
                cells += [""] * (cell.columns - 1)
            rows.append(cells)
        tall = any(len(cell.text) > 300 for cell in table.cells())
        grid = platypus.Table(
            rows,
            [share * room for share in column_shares(table)],
            style=commands,
            repeatRows=table.header_rows if table.header_rows < len(rows) else 0,
            splitInRow=int(tall),
            hAlign="RIGHT",
            spaceBefore=2,
            spaceAfter=12,
        )
        return platypus.KeepTogether([grid]) if len(rows) <= 10 and not tall else grid

    def _header(self, canvas: Canvas, last_page: int) -> None:
        number = self.layout.options.first_page + canvas.getPageNumber() - 1
        left, centre, right = (
            text.replace(PAGE, str(number)).replace(PAGES, str(last_page)) for text in self.layout.header
        )
        side = 0.3 if centre else 0.7
        boxes = ((left, TA_LEFT, 0, side), (centre, TA_CENTER, 0.3, 0.4), (right, TA_RIGHT, 0.7, 0.3))
        for text, alignment, start, share in boxes if left or centre else ((right, TA_RIGHT, 0, 1),):
            paragraph = self._paragraph(Text.of(text), alignment=alignment)
            paragraph.wrap(share * _WIDTH, inch)
            paragraph.drawOn(canvas, inch + start * _WIDTH, 10.3 * inch)
