"""Writes a Word file, marked with brackets and real underlining, or with Word's own tracked changes."""

from collections.abc import Sequence
from copy import deepcopy
from datetime import UTC, datetime
from io import BytesIO
from itertools import count
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.shared import Inches, Pt
from docx.text.paragraph import Paragraph as WordParagraph
from docx.text.run import Run as WordRun

from rulec.document.blocks import Paragraph, Slot, Table
from rulec.document.marked import Body
from rulec.document.text import Change, Text
from rulec.formats.word.raw_xml import (
    add_bookmark,
    add_field,
    last_table_xml,
    leave_compatibility_mode,
    new_element,
    number_pages_from,
    paragraph_xml,
    run_xml,
)
from rulec.formats.word.styles import STEP, TEXT_WIDTH, paragraph_style, set_up
from rulec.formats.writing.front_matter import PAGE, PAGES, Layout, split_at_page_numbers
from rulec.formats.writing.typesetting import (
    SHORT_TABLE_ROWS,
    column_shares,
    indent,
    is_crowded,
    printed,
    whole_change,
)

_TWIPS_PER_INCH = 1440
_BRACKET_GAP = 60  # Twips.
_LONGEST_PROPERTY = 255  # Characters.


def write(layout: Layout) -> bytes:
    return _WordWriter(layout).write()


class _WordWriter:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.is_tracked = layout.options.tracked
        self.author = layout.document.front.exchange or "rulec"
        self.word = docx.Document()
        self.ids = count(1)  # For tracked changes and bookmarks.
        set_up(self.word)
        # Looking a style up by name for each paragraph is most of the cost of a long rulebook.
        self.style_ids = {style.name: style.style_id for style in self.word.styles}

    def write(self) -> bytes:
        self._add_front_matter()
        self._add_body(self.layout.document.body)
        self._add_header()
        self._set_properties()
        leave_compatibility_mode(self.word)
        file = BytesIO()
        self.word.save(file)
        return file.getvalue()

    def _add_front_matter(self) -> None:
        layout = self.layout
        for style, lines in (("Title", layout.title), ("Legend", layout.legend), ("Caption", layout.caption)):
            for line in lines:
                self.word.add_paragraph(line, style)

    def _add_body(self, body: Body) -> None:
        follows_table = False
        for at, block in enumerate(body):
            if isinstance(block, Table):
                if follows_table:
                    self.word.add_paragraph()  # Word joins tables that touch.
                self._add_table(block)
            else:
                paragraph = self._add_paragraph(block)
                if follows_table:
                    paragraph.paragraph_format.space_before = Pt(12)
                if _precedes_closing_stars(body, at):
                    paragraph.paragraph_format.keep_with_next = True
            follows_table = isinstance(block, Table)
        if not body or follows_table:
            self.word.add_paragraph()  # A Word document ends with a paragraph.

    def _add_paragraph(self, paragraph: Paragraph) -> WordParagraph:
        written = self.word.add_paragraph()
        self._fill(written, paragraph_style(paragraph), paragraph.text)
        if self.is_tracked and (change := whole_change([paragraph.text])) != "keep":
            break_properties = new_element("rPr")
            break_properties.append(self._revision(change))
            paragraph_xml(written).get_or_add_pPr().append(break_properties)
        return written

    def _fill(self, paragraph: WordParagraph, style: str, text: Text) -> None:
        paragraph_xml(paragraph).style = self.style_ids[style]
        if self.is_tracked:
            self._add_tracked(paragraph, text)
        else:
            self._add_bracketed(paragraph, text)

    def _add_tracked(self, paragraph: WordParagraph, text: Text) -> None:
        for run in text.runs:
            written = paragraph.add_run(run.text)
            if run.change != "keep":
                revision = self._revision(run.change)
                paragraph_xml(paragraph).append(revision)
                revision.append(run_xml(written))
            if run.change == "delete":
                for words in run_xml(written).findall(qn("w:t")):
                    words.tag = qn("w:delText")

    def _add_bracketed(self, paragraph: WordParagraph, text: Text) -> None:
        runs = printed(text)
        for at, run in enumerate(runs):
            written = paragraph.add_run(run.text)
            if run.change == "insert":
                run_xml(written).style = self.style_ids["Inserted Text"]
                # Set on the run as well, so that it survives a paste into a form that lacks the style.
                written.underline = True
            elif run.change == "delete":
                run_xml(written).style = self.style_ids["Deleted Text"]
                if self.layout.strikes_deletions:
                    written.font.strike = True
                if is_crowded(runs, at):
                    _widen_closing_bracket(written, run.text)

    def _revision(self, change: Change) -> Any:
        """A new `w:ins` or `w:del`."""
        return new_element("ins" if change == "insert" else "del", id=next(self.ids), author=self.author)

    def _add_table(self, table: Table) -> None:
        margin = STEP * indent(table)
        widths = [Inches(share * (TEXT_WIDTH - margin)) for share in column_shares(table)]
        grid = self.word.add_table(rows=0, cols=table.width, style="Table Grid")
        grid.autofit = False
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = width
        table_xml = last_table_xml(self.word)
        table_indent = new_element("tblInd", w=round(margin * _TWIPS_PER_INCH), type="dxa")
        table_xml.tblPr.find(qn("w:tblW")).addnext(table_indent)
        for number, slots in enumerate(table.slots):
            is_heading = number < table.header_rows
            keeps_with_next = len(table.rows) <= SHORT_TABLE_ROWS and number + 1 < len(table.rows)
            row_xml = self._add_row(table_xml, slots, is_heading)
            for slot in slots:
                paragraph = WordParagraph(_add_cell(row_xml, slot, widths), grid)
                self._fill(paragraph, "Table Heading" if is_heading else "Table Text", slot.cell.text)
                if keeps_with_next:
                    paragraph.paragraph_format.keep_with_next = True

    def _add_row(self, table_xml: Any, slots: Sequence[Slot], is_heading: bool) -> Any:
        """Adds a `w:tr` that has its properties but no cells yet."""
        row_xml = table_xml.add_tr()
        properties = row_xml.get_or_add_trPr()
        properties.append(new_element("cantSplit"))
        if is_heading:
            properties.append(new_element("tblHeader"))
        if self.is_tracked and (change := whole_change(slot.cell.text for slot in slots)) != "keep":
            properties.append(self._revision(change))
        return row_xml

    def _add_header(self) -> None:
        first = self.layout.options.first_page
        number_pages_from(self.word, first)
        paragraph = self.word.sections[0].header.paragraphs[0]
        for piece in split_at_page_numbers("\t".join(self.layout.header)):
            if piece == PAGE:
                add_field(paragraph, "PAGE", shown=str(first))
            elif piece == PAGES:
                add_field(paragraph, "NUMPAGES" if first == 1 else self._last_page(), shown="?")
            else:
                paragraph.add_run(piece)

    def _last_page(self) -> str:
        """The instruction for the number that the last page bears, which is not the count of pages."""
        id = next(self.ids)
        name = f"LastPage{id}"
        add_bookmark(self.word.paragraphs[-1], id, name)
        return f"PAGEREF {name}"

    def _set_properties(self) -> None:
        properties = self.word.core_properties
        properties.title = self.layout.name[:_LONGEST_PROPERTY]
        properties.comments = ""
        properties.author = properties.last_modified_by = self.author[:_LONGEST_PROPERTY]
        properties.created = properties.modified = datetime.now(UTC)


def _precedes_closing_stars(body: Body, at: int) -> bool:
    last = body[-1]
    return at == len(body) - 2 and isinstance(last, Paragraph) and last.role == "omitted"


def _widen_closing_bracket(deletion: WordRun, words: str) -> None:
    """Gives the bracket a wide run of its own. That looks like a space, but leaves none when the marks come out."""
    bracket = deepcopy(run_xml(deletion))
    bracket.text = "]"
    bracket.get_or_add_rPr().append(new_element("spacing", val=_BRACKET_GAP))
    deletion.text = words.removesuffix("]")
    run_xml(deletion).addnext(bracket)


def _add_cell(row_xml: Any, slot: Slot, widths: Sequence[Inches]) -> Any:
    """Adds a `w:tc` to a row, and gives its one `w:p`."""
    cell_xml = row_xml.add_tc()
    cell_xml.width = Inches(sum(width.inches for width in widths[slot.column : slot.end]))
    cell_xml.grid_span = slot.cell.columns
    return cell_xml.find(qn("w:p"))
