"""Writes a fitted table into a Word file."""

from collections.abc import Sequence
from typing import Any

from docx.document import Document as WordFile
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from rulec.document.blocks import Paragraph, Slot, Table
from rulec.document.text import Change
from rulec.formats.word.marked_text import TextWriter
from rulec.formats.word.raw_xml import last_table_xml, new_element
from rulec.formats.writing.measuring import Measured
from rulec.formats.writing.table_fit import STEP, FittedTable, TableType
from rulec.formats.writing.typesetting import indent, whole_change


def table_type(text: TextWriter) -> TableType:
    def measure(paragraph: Paragraph, is_heading: bool) -> Measured:
        return text.measure(paragraph, _style(is_heading))

    return TableType(text.styles.metrics(_style(is_heading=False)).size, measure)


def _style(is_heading: bool) -> str:
    return "Table Heading" if is_heading else "Table Text"


class TableWriter:
    def __init__(self, word: WordFile, text: TextWriter, fitted: FittedTable) -> None:
        self._word, self._text, self._fitted = word, text, fitted
        self._table = fitted.table
        self._column_changes = [_column_change(self._table, column) for column in range(self._table.width)]
        self._scale = fitted.size / table_type(text).size

    def write(self) -> None:
        grid = self._word.add_table(rows=0, cols=self._table.width)
        grid.autofit = False
        for column, width in zip(grid.columns, self._fitted.widths, strict=True):
            column.width = Pt(width)
        table_xml = last_table_xml(self._word)
        self._set_properties(table_xml.tblPr)
        for number, slots in enumerate(self._table.crossing):
            row_xml = self._add_row(table_xml, number)
            for slot in slots:
                self._add_cell(row_xml, slot, number)

    def _set_properties(self, properties: Any) -> None:
        properties.style = self._text.styles.id("Table Grid")
        whole_width = new_element("tblW", w=Pt(sum(self._fitted.widths)).twips, type="dxa")
        properties.replace(properties.find(qn("w:tblW")), whole_width)
        whole_width.addnext(new_element("tblInd", w=Pt(STEP * indent(self._table)).twips, type="dxa"))
        margins = new_element("tblCellMar")
        for side in ("left", "right"):
            margins.append(new_element(side, w=Pt(self._fitted.padding).twips, type="dxa"))
        properties.find(qn("w:tblLayout")).addnext(margins)

    def _add_row(self, table_xml: Any, number: int) -> Any:
        """Adds a `w:tr` that has its properties but no cells yet."""
        row_xml = table_xml.add_tr()
        properties = row_xml.get_or_add_trPr()
        # Word cuts off a row that may not split and is taller than a page.
        if not any(map(self._fitted.is_tall, self._table.crossing[number])):
            properties.append(new_element("cantSplit"))
        if number < self._table.header_rows:
            properties.append(new_element("tblHeader"))
        if self._text.is_tracked and (change := _row_change(self._table, number)) != "keep":
            properties.append(self._text.revision(change))
        return row_xml

    def _add_cell(self, row_xml: Any, slot: Slot, number: int) -> None:
        """Adds a `w:tc`. A cell that spans rows has one in each, and its words in the first."""
        cell_xml = row_xml.add_tc()
        cell_xml.clear_content()
        cell_xml.width = Pt(sum(self._fitted.widths[slot.column : slot.end]))
        cell_xml.grid_span = slot.cell.columns
        if slot.cell.rows > 1:
            cell_xml.vMerge = "restart" if slot.row == number else "continue"
        if self._text.is_tracked and (change := self._column_change(slot)) != "keep":
            cell_xml.get_or_add_tcPr().append(self._text.revision(change, of_cell=True))
        has_words = slot.row == number and bool(slot.cell.text)
        paragraphs = slot.cell.paragraphs if has_words else (Paragraph.of(""),)
        style = self._text.styles.shrunk(_style(number < self._table.header_rows), self._scale)
        for at, paragraph in enumerate(paragraphs):
            written = WordParagraph(cell_xml.add_p(), self._word)
            self._text.fill(written, paragraph, style)
            if number in self._fitted.kept_with_next:
                written.paragraph_format.keep_with_next = True
            if paragraph.role == "omitted":
                written.alignment = WD_ALIGN_PARAGRAPH.CENTER
            self._text.track_break(written, _break_changes(paragraph, paragraphs[at + 1 :]))

    def _column_change(self, slot: Slot) -> Change:
        changes = set(self._column_changes[slot.column : slot.end])
        return changes.pop() if len(changes) == 1 else "keep"


def _column_change(table: Table, column: int) -> Change:
    """Whether a column is inserted or deleted whole, in a table that is not."""
    if whole_change(cell.text for cell in table.cells()) != "keep":
        return "keep"
    slots = (slot for row in table.slots for slot in row)
    return whole_change(slot.cell.text for slot in slots if (slot.column, slot.end) == (column, column + 1))


def _row_change(table: Table, number: int) -> Change:
    """Whether a row is inserted or deleted whole. One that heads a merged cell goes only with all of its rows."""
    bottom = max((slot.bottom for slot in table.slots[number]), default=number)
    return whole_change(cell.text for row in table.rows[number:bottom] for cell in row)


def _break_changes(paragraph: Paragraph, later: Sequence[Paragraph]) -> list[Change]:
    """What happens to the break after a cell's paragraph. A text has it only between two of its own paragraphs."""
    if not later:
        return []
    changes = {whole_change([paragraph.text]), whole_change(following.text for following in later)}
    in_order: list[Change] = ["insert", "delete"]
    return [change for change in in_order if change in changes]
