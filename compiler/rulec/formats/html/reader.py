"""Reads web pages, including those that Word and Google Docs save."""

import re
from dataclasses import replace
from itertools import groupby

from lxml import etree

from rulec.document.blocks import NOWHERE, Block, Paragraph, Place
from rulec.document.labels.recognition import leading_label
from rulec.document.text import Text
from rulec.formats.html.appearance import Appearance, has_gap_after, is_block, is_hidden, marked_by
from rulec.formats.html.counters import Counters
from rulec.formats.html.css import Declarations, Stylesheet, place_of
from rulec.formats.reading import limits
from rulec.formats.reading.characters import AMOUNT, BULLET, as_shown_in, clean_text
from rulec.formats.reading.elements import Element
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.formats.reading.nested_tables import ReadCell, table_of_blocks

_NOT_TEXT = ("script", "style", "template", "title")
_NAVIGATION = ("nav", "button", "select", "noscript")
_PICTURES = ("img", "svg", "object", "iframe", "frame", "embed", "canvas")
_ROW_GROUPS = ("thead", "tbody", "tfoot")
_CELLS = ("td", "th")


def read_html(text: str, log: ReadingLog) -> list[Block]:
    log.is_exact = True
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


class _HtmlReader:
    """Walks a page, gathering pieces of text until an element ends their paragraph."""

    def __init__(self, root: Element, log: ReadingLog) -> None:
        self.log = log
        self.stylesheet = Stylesheet(root, log)
        self.counters = Counters()
        self.blocks: list[Block] = []
        # The paragraph so far. It has the place and the appearance of its first piece.
        self.pieces: list[Text] = []
        self.place = NOWHERE
        self.appearance = Appearance()
        self.list_labels: list[str] = []

    def read(self, element: Element, outer: Appearance) -> None:
        """Reads an element and all that is in it."""
        limits.check_depth(outer.depth, self.log, place_of(element))
        tag = str(element.tag)
        if tag in _NOT_TEXT:
            return
        style = self.stylesheet.of(element)
        if self._is_hidden(element, style):
            return
        if tag in _NAVIGATION and not AMOUNT.search(_words_inside(element)):
            self.log.leave_out("navigation", _words_inside(element))
        elif tag in _PICTURES:
            self.log.picture_left_out(place_of(element), "a picture or frame was left out")
        elif is_block(tag, style):
            self.end_paragraph()
            if tag == "table":
                self._read_table(element, outer.inside(element, style))
            else:
                self._read_content(element, outer.inside(element, style), style)
            self.end_paragraph()
        else:
            self._read_content(element, outer.inside(element, style), style)
            if has_gap_after(style):
                self.pieces.append(Text.of(" "))

    def _is_hidden(self, element: Element, style: Declarations) -> bool:
        if hidden := is_hidden(element, style):
            self._leave_hidden(_words_inside(element), place_of(element))
        return hidden

    def _leave_hidden(self, words: str, place: Place) -> None:
        self.log.leave_out("hidden text", words)
        if AMOUNT.search(words):
            advice = "if a click would show it, save the page again with it showing"
            self.log.unsure("hidden-text", f"{excerpt(words)} is hidden, and was left out", place, advice)

    def end_paragraph(self) -> None:
        text = Text.join(self.pieces).tidy()
        self.pieces = []
        if not text:
            return
        labels = [label for label in self.list_labels if label]
        if labels and not leading_label(text.plain) and not text.plain.startswith(BULLET):
            text = Text.join([Text.of(" ".join(labels), text.shared_mark), text], " ")
        self.list_labels = []
        level = self.appearance.heading_level
        paragraph = Paragraph(
            text, "heading" if level else "body", level, place=self.place, indent=self.appearance.indent
        )
        self.blocks.append(paragraph)

    def _read_content(self, element: Element, appearance: Appearance, style: Declarations) -> None:
        place = place_of(element)
        self.counters.enter(element, style, appearance.depth)
        if element.tag == "li":
            marker = self.stylesheet.of(element, "marker").get("content")
            label = self.counters.list_label(appearance.list_style, appearance.depth)
            self.list_labels.append(self.counters.content(element, marker).strip() if marker else label)
        self._add_generated(element, "before", appearance)
        self._add_text(element.text, appearance, place)
        for child in element:
            self.read(child, appearance)
            self._add_text(child.tail, appearance, place)
        self._add_generated(element, "after", appearance)
        self.counters.leave(appearance.depth)

    def _add_generated(self, element: Element, pseudo: str, appearance: Appearance) -> None:
        style = self.stylesheet.of(element, pseudo)
        if style.get("content", "none") in ("none", "normal") or style.get("display") == "none":
            return
        self.counters.enter(None, style, appearance.depth + 1)
        words = self.counters.content(element, style["content"])
        if pseudo == "before" and words.strip() and not self.pieces and is_block(str(element.tag), {}):
            self.list_labels.append(words.strip())
        else:
            gap = " " if has_gap_after(style) else ""
            self._add_text(
                words + gap,
                replace(appearance, mark=marked_by("", style, appearance.mark)),
                place_of(element),
            )

    def _add_text(self, text: str | None, appearance: Appearance, place: Place) -> None:
        if not text or (not self.pieces and text.isspace()):
            return
        if (appearance.is_invisible or appearance.is_too_small) and text.strip():
            self._leave_hidden(text, place)
            return
        if appearance.is_preformatted and "\n" in text.strip():
            for line in text.split("\n"):
                self._add_text(line, appearance, place)
                self.end_paragraph()
            return
        if not self.pieces:
            self.place = place
            self.appearance = appearance
        self.pieces.append(clean_text(as_shown_in(appearance.font, text), appearance.mark))

    def _read_table(self, table: Element, appearance: Appearance) -> None:
        rows: list[list[ReadCell]] = []
        header_rows = 0
        found = self._find_rows(table, appearance)
        # A browser puts the headings first and the foot last, wherever they are written.
        found.sort(key=lambda row: {"thead": 0, "tfoot": 2}.get(_group_of(row), 1))
        groups = (list(group) for _, group in groupby(found, lambda row: row.getparent()))
        rows_left = [left for group in groups for left in range(len(group), 0, -1)]
        for number, row in enumerate(found):
            if _is_header(row) and header_rows == number:
                header_rows += 1
            style = self.stylesheet.of(row)
            self.counters.enter(row, style, appearance.depth + 1)
            cells = (
                cell for cell in _cell_elements(row) if not self._is_hidden(cell, self.stylesheet.of(cell))
            )
            rows.append(
                [self._cell(cell, appearance.inside(row, style), rows_left[number]) for cell in cells]
            )
        self.blocks += table_of_blocks(rows, place_of(table), self.log, header_rows)

    def _find_rows(self, holder: Element, appearance: Appearance) -> list[Element]:
        """The rows that show in a table or a part of one. What stands in no cell, such as a caption, is read now."""
        rows = []
        place = place_of(holder)
        self._add_text(holder.text, appearance, place)
        for child in holder:
            if holder.tag == "tr":
                if child.tag not in _CELLS:
                    self.read(child, appearance)
            elif child.tag not in ("tr", *_ROW_GROUPS):
                self.read(child, appearance)
            elif not self._is_hidden(child, self.stylesheet.of(child)):
                inner = self._find_rows(child, appearance)
                rows += [child] if child.tag == "tr" else inner
            self._add_text(child.tail, appearance, place)
        self.end_paragraph()
        return rows

    def _cell(self, element: Element, appearance: Appearance, rows_left: int) -> ReadCell:
        outside, self.blocks = self.blocks, []
        self.read(element, appearance)
        inside, self.blocks = self.blocks, outside
        rows = _count(element, "rowspan")
        # A cell stops at the end of its group of rows, and with `rowspan="0"` it goes that far.
        return ReadCell(inside, max(1, _count(element, "colspan")), min(rows or rows_left, rows_left))


def _words_inside(element: Element) -> str:
    return " ".join(map(str, element.itertext()))


def _count(element: Element, attribute: str) -> int:
    value = element.get(attribute, "").strip()
    return int(value) if re.fullmatch(r"[0-9]{1,3}", value) else 1


def _cell_elements(row: Element) -> list[Element]:
    return [child for child in row if child.tag in _CELLS]


def _group_of(row: Element) -> str:
    parent = row.getparent()
    return "" if parent is None else str(parent.tag)


def _is_header(row: Element) -> bool:
    return _group_of(row) == "thead" or all(cell.tag == "th" for cell in _cell_elements(row))
