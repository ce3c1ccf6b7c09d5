"""Word, marked with brackets and real underlining, or with Word's own tracked changes."""

import re
from copy import deepcopy
from datetime import UTC, datetime
from io import BytesIO
from itertools import count
from typing import Any

import docx
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt
from docx.table import _Cell
from docx.text.paragraph import Paragraph as WordParagraph

from rulec.document.blocks import Paragraph, Table
from rulec.document.text import Change, Text
from rulec.formats.word.styles import STEP, TEXT_WIDTH, set_up
from rulec.formats.writing.front_matter import PAGE, PAGES, Layout
from rulec.formats.writing.typesetting import column_shares, indent, is_crowded, printed, whole_change

_TWIPS = 1440


def write(layout: Layout) -> bytes:
    return _Writer(layout).write()


def _element(name: str, /, **attributes: object) -> Any:
    return OxmlElement(f"w:{name}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()})


class _Writer:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.tracked = layout.options.tracked
        self.author = layout.document.front.exchange or "rulec"
        self.word = docx.Document()
        self.revisions = count(1)
        set_up(self.word)
        # Looking a style up by name for each paragraph is most of the cost of a long rulebook.
        self.styles = {style.name: style.style_id for style in self.word.styles}

    def write(self) -> bytes:
        layout = self.layout
        for style, lines in (("Title", layout.title), ("Legend", layout.legend), ("Caption", layout.caption)):
            for text in lines:
                self.word.add_paragraph(text, style)
        body = layout.document.body
        for at, part in enumerate(body):
            follows_table = at > 0 and isinstance(body[at - 1], Table)
            following = body[at + 1] if at + 1 < len(body) else None
            if isinstance(part, Table):
                if follows_table:
                    self.word.add_paragraph()  # Word joins tables that touch.
                self._table(part)
                continue
            paragraph = self._paragraph(part)
            if follows_table:
                paragraph.paragraph_format.space_before = Pt(12)
            if isinstance(following, Paragraph) and following.role == "omitted" and at + 2 == len(body):
                paragraph.paragraph_format.keep_with_next = True
        if not body or isinstance(body[-1], Table):
            self.word.add_paragraph()
        self._header()
        self._properties()
        file = BytesIO()
        self.word.save(file)
        return file.getvalue()

    def _paragraph(self, paragraph: Paragraph) -> WordParagraph:
        styles = {"heading": f"Heading {min(paragraph.depth + 1, 6)}", "omitted": "Omission"}
        written = self.word.add_paragraph()
        self._fill(written, styles.get(paragraph.role, f"Rule Text {indent(paragraph) + 1}"), paragraph.text)
        if self.tracked and (change := whole_change([paragraph.text])) != "keep":
            mark = _element("rPr")
            mark.append(self._revision(change))
            written._p.get_or_add_pPr().append(mark)
        return written

    def _fill(self, paragraph: WordParagraph, style: str, text: Text) -> None:
        paragraph._p.style = self.styles[style]
        if self.tracked:
            self._add_tracked(paragraph, text)
        else:
            self._add_bracketed(paragraph, text)

    def _add_tracked(self, paragraph: WordParagraph, text: Text) -> None:
        for run in text.runs:
            written = paragraph.add_run(run.text)
            if run.change != "keep":
                revision = self._revision(run.change)
                paragraph._p.append(revision)
                revision.append(written._r)
            if run.change == "delete":
                for words in written._r.findall(qn("w:t")):
                    words.tag = qn("w:delText")

    def _add_bracketed(self, paragraph: WordParagraph, text: Text) -> None:
        shown = printed(text)
        for at, run in enumerate(shown):
            written = paragraph.add_run(run.text)
            if run.change == "insert":
                # Set on the run as well, so that it survives a paste into a form that lacks the style.
                written._r.style = self.styles["Inserted Text"]
                written.underline = True
            elif run.change == "delete":
                written._r.style = self.styles["Deleted Text"]
                written.font.strike = self.layout.struck or None
                if is_crowded(shown, at):
                    # A widened bracket looks like a space, but leaves none behind when the marks come out.
                    bracket = deepcopy(written._r)
                    written.text, bracket.text = run.text[:-1], "]"
                    bracket.get_or_add_rPr().append(_element("spacing", val=60))
                    paragraph._p.append(bracket)

    def _revision(self, change: Change) -> Any:
        return _element("ins" if change == "insert" else "del", id=next(self.revisions), author=self.author)

    def _table(self, table: Table) -> None:
        margin = STEP * indent(table)
        widths = [Inches(share * (TEXT_WIDTH - margin)) for share in column_shares(table)]
        grid = self.word.add_table(0, table.width, "Table Grid")
        grid.autofit = False
        properties = grid._tbl.tblPr
        properties.find(qn("w:tblW")).addnext(_element("tblInd", w=round(margin * _TWIPS), type="dxa"))
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = width
        for number, slots in enumerate(table.slots):
            row = grid._tbl.add_tr()
            heading = number < table.header_rows
            row.get_or_add_trPr().extend(
                [_element("cantSplit"), *([_element("tblHeader")] if heading else [])]
            )
            if self.tracked and (change := whole_change(slot.cell.text for slot in slots)) != "keep":
                row.get_or_add_trPr().append(self._revision(change))
            for slot in slots:
                box = row.add_tc()
                box.width = Inches(sum(width.inches for width in widths[slot.column : slot.end]))
                box.grid_span = slot.cell.columns
                paragraph = _Cell(box, grid).paragraphs[0]
                self._fill(paragraph, "Table Heading" if heading else "Table Text", slot.cell.text)
                if len(table.rows) <= 10 and number + 1 < len(table.rows):
                    paragraph.paragraph_format.keep_with_next = True

    def _header(self) -> None:
        first = self.layout.options.first_page
        section = self.word.sections[0]
        section._sectPr.find(qn("w:pgMar")).addnext(_element("pgNumType", start=first))  # type: ignore[union-attr]
        paragraph = section.header.paragraphs[0]
        for piece in re.split(f"([{PAGE}{PAGES}])", "\t".join(self.layout.header)):
            if piece == PAGE:
                _field(paragraph, "PAGE", str(first))
            elif piece == PAGES:
                _field(paragraph, "NUMPAGES" if first == 1 else self._last_page(), "?")
            elif piece:
                paragraph.add_run(piece)

    def _last_page(self) -> str:
        """A field for the number that the last page bears, which is not the count of pages."""
        last = self.word.paragraphs[-1]._p
        mark = next(self.revisions)
        last.extend(
            [_element("bookmarkStart", id=mark, name=f"LastPage{mark}"), _element("bookmarkEnd", id=mark)]
        )
        return f"PAGEREF LastPage{mark}"

    def _properties(self) -> None:
        properties = self.word.core_properties
        properties.title, properties.comments = self.layout.name[:255], ""
        properties.author = properties.last_modified_by = self.author[:255]
        properties.created = properties.modified = datetime.now(UTC)
        # Without this, Word opens the file in the compatibility mode of an old version.
        for setting in self.word.settings.element.iter(qn("w:compatSetting")):
            if setting.get(qn("w:name")) == "compatibilityMode":
                setting.set(qn("w:val"), "15")


def _field(paragraph: WordParagraph, instruction: str, shown: str) -> None:
    code = _element("instrText")
    code.set(qn("xml:space"), "preserve")
    code.text = f" {instruction} "
    for part in (_element("fldChar", fldCharType="begin"), code, _element("fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(part)
    paragraph.add_run(shown)
    paragraph.add_run()._r.append(_element("fldChar", fldCharType="end"))
