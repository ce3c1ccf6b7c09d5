"""Reads web pages, including those that Word and Google Docs save."""

import re
from typing import NamedTuple

from lxml import etree

from rulec.document.blocks import NOWHERE, Block, Cell, Paragraph, Place, Role
from rulec.document.labels.recognition import leading_label
from rulec.document.text import Text
from rulec.formats.html.appearance import Appearance, has_gap_after, is_block, is_hidden, list_label
from rulec.formats.html.css import Declarations, Stylesheet
from rulec.formats.reading import limits
from rulec.formats.reading.characters import clean_text, raised
from rulec.formats.reading.elements import Element
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.tables import cell_holding, make_table

_NOT_TEXT = ("script", "style", "template", "title")
_NAVIGATION = ("nav", "button", "select", "noscript")
_PICTURES = ("img", "svg", "object", "iframe")
_ROW_GROUPS = ("thead", "tbody", "tfoot")
_CELLS = ("td", "th")


def read_html(text: str, log: ReadingLog) -> list[Block]:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    # Browsers show what follows a stray end tag, but the parser would drop it.
    text = re.sub(r"(?i)</(?:body|html)\s*>", "", text)
    root = etree.fromstring(text.encode("utf-8", "replace") + b" ", parser)
    if root is None:
        return []
    reader = _HtmlReader(root, log)
    reader.read(root, Appearance())
    reader.end_paragraph()
    return reader.blocks


class _Reach(NamedTuple):
    """How far a cell reaches into the rows below its own."""

    last_row: int
    columns: int


class _HtmlReader:
    """Walks a page, gathering pieces of text until an element ends their paragraph."""

    def __init__(self, root: Element, log: ReadingLog) -> None:
        self.log = log
        self.stylesheet = Stylesheet(root)
        self.blocks: list[Block] = []
        # The paragraph so far. It has the place and the appearance of its first piece.
        self.pieces: list[Text] = []
        self.place = NOWHERE
        self.appearance = Appearance()
        self.list_label = ""

    def read(self, element: Element, outer: Appearance) -> None:
        """Reads an element and all that is in it."""
        if outer.depth > limits.MARKUP_DEPTH:
            message = f"this page is nested over {limits.MARKUP_DEPTH} levels deep"
            raise self.log.fault("limit", message, _place(element))
        tag = str(element.tag)
        if tag in _NOT_TEXT:
            return
        style = self.stylesheet.of(element)
        if is_hidden(element, style):
            self.log.leave_out("hidden text", _words_inside(element))
        elif tag in _NAVIGATION:
            self.log.leave_out("navigation", _words_inside(element))
        elif tag in _PICTURES:
            self.log.picture_left_out(_place(element), "a picture or frame was left out")
        elif is_block(tag, style):
            self.end_paragraph()
            if tag == "table":
                self._read_table(element, outer.inside(tag, style))
            else:
                self._read_content(element, outer.inside(tag, style), style)
            self.end_paragraph()
        else:
            self._read_content(element, outer.inside(tag, style), style)
            if has_gap_after(style):
                self.pieces.append(Text.of(" "))

    def end_paragraph(self) -> None:
        text = Text.join(self.pieces).tidy()
        self.pieces = []
        if not text:
            return
        if self.list_label and not leading_label(text.plain):
            text = Text.join([Text.of(self.list_label, text.shared_mark), text], " ")
        self.list_label = ""
        role: Role = "heading" if self.appearance.is_heading else "body"
        self.blocks.append(Paragraph(text, role, place=self.place, indent=self.appearance.indent))

    def _read_content(self, element: Element, appearance: Appearance, style: Declarations) -> None:
        place = _place(element)
        self._add_text(element.text, appearance, place)
        number = _count(element, "start") - 1
        for child in element:
            if child.tag == "li":
                self.end_paragraph()
                number = _count(child, "value", default=number + 1)
                self.list_label = list_label(element, style | self.stylesheet.of(child), number)
            self.read(child, appearance)
            self._add_text(child.tail, appearance, place)

    def _add_text(self, text: str | None, appearance: Appearance, place: Place) -> None:
        if not text or (not self.pieces and text.isspace()):
            return
        if appearance.is_preformatted and "\n" in text.strip():
            for line in text.split("\n"):
                self._add_text(line, appearance, place)
                self.end_paragraph()
            return
        if not self.pieces:
            self.place = place
            self.appearance = appearance
        self.pieces.append(clean_text(raised(text) if appearance.is_raised else text, appearance.mark))

    def _read_table(self, table: Element, appearance: Appearance) -> None:
        rows: list[list[Cell]] = []
        header_rows = 0
        reaches: dict[int, _Reach] = {}  # By column.
        for number, row in enumerate(self._find_rows(table, appearance)):
            if _is_header(row) and header_rows == number:
                header_rows += 1
            rows.append(self._cells(row, number, reaches, appearance.inside("tr", self.stylesheet.of(row))))
        self.blocks += make_table(rows, _place(table), self.log, header_rows)

    def _find_rows(self, holder: Element, appearance: Appearance) -> list[Element]:
        """The rows in a table or a part of one. What stands in no cell, such as a caption, is read now."""
        rows = []
        place = _place(holder)
        self._add_text(holder.text, appearance, place)
        for child in holder:
            if holder.tag == "tr":
                if child.tag not in _CELLS:
                    self.read(child, appearance)
            elif child.tag == "tr":
                self._find_rows(child, appearance)  # Only to read what stands between its cells.
                rows.append(child)
            elif child.tag in _ROW_GROUPS:
                rows += self._find_rows(child, appearance)
            else:
                self.read(child, appearance)
            self._add_text(child.tail, appearance, place)
        self.end_paragraph()
        return rows

    def _cells(
        self, row: Element, number: int, reaches: dict[int, _Reach], appearance: Appearance
    ) -> list[Cell]:
        """The cells of a row, with an empty one wherever a cell above reaches down. Adds to `reaches`."""
        cells = []
        column = 0
        for element in _cell_elements(row):
            while column in reaches and reaches[column].last_row >= number:
                cells.append(Cell(columns=reaches[column].columns))
                column += reaches[column].columns
            cell = self._cell(element, appearance)
            cells.append(cell)
            reaches[column] = _Reach(number + _count(element, "rowspan") - 1, cell.columns)
            column += cell.columns
        return cells

    def _cell(self, element: Element, appearance: Appearance) -> Cell:
        outside = self.blocks
        self.blocks = []
        self.read(element, appearance)
        cell = cell_holding(self.blocks, _count(element, "colspan"))
        self.blocks = outside
        return cell


def _place(element: Element) -> Place:
    return Place(element.sourceline)  # type: ignore[arg-type]


def _words_inside(element: Element) -> str:
    return " ".join(map(str, element.itertext()))


def _count(element: Element, attribute: str, default: int = 1) -> int:
    """The number in an attribute such as `colspan` or `start`, which is at least 1."""
    value = element.get(attribute, "").strip()
    return max(1, int(value)) if re.fullmatch(r"[0-9]{1,3}", value) else default


def _cell_elements(row: Element) -> list[Element]:
    return [child for child in row if child.tag in _CELLS]


def _is_header(row: Element) -> bool:
    parent = row.getparent()
    if parent is not None and parent.tag == "thead":
        return True
    return all(cell.tag == "th" for cell in _cell_elements(row))
