"""Web pages, including those that Word and Google Docs save."""

import re
from dataclasses import dataclass, replace

from lxml import etree

from rulec.document.blocks import Block, Cell, Paragraph, Place, Role, texts
from rulec.document.labels.recognition import leading_label, spell
from rulec.document.text import DELETED, PLAIN, UNDERLINED, Mark, Text
from rulec.formats.html.css import Style, Stylesheet, points
from rulec.formats.reading import limits
from rulec.formats.reading.characters import TAG_MARKS, clean_text, raised
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.tables import make_table

_BLOCKS = re.compile(
    r"p|div|h[1-6]|li|[uod]l|d[dt]|blockquote|pre|section|article|main|header|footer|aside|address|center"
    r"|caption|figure|figcaption|details|summary|form|fieldset|body|hr|br|tr|td|th"
)
_LIST_STYLES = {
    **{"decimal": "1", "lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A", "upper-latin": "A"},
    **{"lower-roman": "i", "upper-roman": "I"},
}


@dataclass(frozen=True)
class _Context:
    mark: Mark = PLAIN
    indent: float = 0
    heading: bool = False
    superscript: bool = False
    preformatted: bool = False
    depth: int = 0


def read_html(text: str, log: ReadingLog) -> list[Block]:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    # Browsers show what follows a stray end tag, but the parser would drop it.
    text = re.sub(r"(?i)</(?:body|html)\s*>", "", text)
    root = etree.fromstring(text.encode("utf-8", "replace") + b" ", parser)
    if root is None:
        return []
    reader = _Reader(root, log)
    reader.element(root, _Context())
    reader.flush()
    return reader.blocks


def _count(element: etree._Element, attribute: str, default: int = 1) -> int:
    value = element.get(attribute, "").strip()
    return max(1, int(value)) if re.fullmatch(r"[0-9]{1,3}", value) else default


class _Reader:
    def __init__(self, root: etree._Element, log: ReadingLog) -> None:
        self.log = log
        self.blocks: list[Block] = []
        self.parts: list[Text] = []
        self.start = (Place(), _Context())
        self.list_label = ""
        self.style = Stylesheet(root).of

    def element(self, element: etree._Element, outer: _Context) -> None:
        tag, style, place = element.tag, self.style(element), Place(element.sourceline)  # type: ignore[arg-type]
        if outer.depth > limits.MARKUP_DEPTH:
            raise self.log.fault(
                "limit", f"this page is nested over {limits.MARKUP_DEPTH} levels deep", place
            )
        if tag in ("script", "style", "template", "title"):
            return
        hidden = style.get("display") == "none" or element.get("hidden") is not None
        if hidden or tag in ("nav", "button", "select", "noscript"):
            self.log.leave_out(
                "hidden text" if hidden else "navigation", " ".join(map(str, element.itertext()))
            )
            return
        if tag in ("img", "svg", "object", "iframe"):
            self.log.unsure(
                "picture", "a picture or frame was left out; any words in it were not read", place
            )
            return
        context = self._context(element, style, outer)
        is_block = tag == "table" or _BLOCKS.fullmatch(tag) or style.get("display") == "block"
        if is_block:
            self.flush()
        if tag == "table":
            self._table(element, context, place)
        else:
            self._content(element, context, place, style)
        if is_block:
            self.flush()
        elif points(style.get("margin-right", "")) or style.get("display") == "inline-block":
            self.parts.append(clean_text(" "))

    def _context(self, element: etree._Element, style: Style, outer: _Context) -> _Context:
        tag = element.tag
        decoration = style.get("text-decoration", "") + style.get("text-decoration-line", "")
        mark = TAG_MARKS.get(tag, outer.mark)
        if tag not in ("ins", "del", "a") and outer.mark == PLAIN:
            mark = (
                DELETED if "line-through" in decoration else UNDERLINED if "underline" in decoration else mark
            )
        elif tag == "u":
            mark = outer.mark
        shorthand = style.get("margin", "").split()
        margin = style.get("margin-left", shorthand[3] if len(shorthand) == 4 else "")
        indent = points(margin) + points(style.get("padding-left", ""))
        return replace(
            outer,
            mark=mark,
            indent=outer.indent + (indent or (30 if tag in ("ol", "ul", "blockquote", "dd") else 0)),
            heading=outer.heading or bool(re.fullmatch("h[1-6]", tag)),
            superscript=outer.superscript or tag == "sup" or style.get("vertical-align") == "super",
            preformatted=outer.preformatted or tag == "pre",
            depth=outer.depth + 1,
        )

    def _content(self, element: etree._Element, context: _Context, place: Place, style: Style) -> None:
        self._text(element.text, context, place)
        number = _count(element, "start") - 1
        for child in element:
            if child.tag == "li":
                self.flush()
                number = _count(child, "value", number + 1)
                self.list_label = self._list_label(element, style | self.style(child), number)
            self.element(child, context)
            self._text(child.tail, context, place)

    def _list_label(self, parent: etree._Element, style: Style, number: int) -> str:
        named = style.get("list-style-type", style.get("list-style", ""))
        if "none" in named:
            return ""
        if parent.tag != "ol":
            return "•"
        first = _LIST_STYLES.get(named, parent.get("type", "1"))
        return spell(f"{first if first in _LIST_STYLES.values() else 1}.", number)

    def _text(self, text: str | None, context: _Context, place: Place) -> None:
        if not text or (not self.parts and text.isspace()):
            return
        if context.preformatted and "\n" in text.strip():
            for line in text.split("\n"):
                self._text(line, context, place)
                self.flush()
            return
        if not self.parts:
            self.start = (place, context)
        self.parts.append(clean_text(raised(text) if context.superscript else text, context.mark))

    def flush(self) -> None:
        text, self.parts = Text.join(self.parts).tidy(), []
        if not text:
            return
        if self.list_label and not leading_label(text.plain):
            text = Text.join([Text.of(self.list_label, text.shared_mark), text], " ")
        self.list_label = ""
        place, context = self.start
        role: Role = "heading" if context.heading else "body"
        self.blocks.append(Paragraph(text, role, place=place, indent=context.indent))

    def _table(self, table: etree._Element, context: _Context, place: Place) -> None:
        rows: list[list[Cell]] = []
        header_rows = 0
        reaching_down: dict[int, tuple[int, int]] = {}  # By column: the last row it covers, and its width.
        for line in self._rows(table, context):
            cells = [cell for cell in line if cell.tag in ("td", "th")]
            inner = self._context(line, self.style(line), context)
            row: list[Cell] = []
            column = 0
            for cell in cells:
                while reaching_down.get(column, (-1, 0))[0] >= len(rows):
                    row.append(Cell(columns=reaching_down[column][1]))
                    column += row[-1].columns
                row.append(self._cell(cell, inner))
                reaching_down[column] = (len(rows) + _count(cell, "rowspan") - 1, row[-1].columns)
                column += row[-1].columns
            parent = line.getparent()
            is_header = all(cell.tag == "th" for cell in cells) or (
                parent is not None and parent.tag == "thead"
            )
            header_rows += is_header and header_rows == len(rows)
            rows.append(row)
        self.blocks += make_table(rows, place, self.log, header_rows)

    def _rows(self, holder: etree._Element, context: _Context) -> list[etree._Element]:
        """Whatever stands in a table but in no cell, such as its caption, goes before it."""
        rows = []
        place = Place(holder.sourceline)  # type: ignore[arg-type]
        self._text(holder.text, context, place)
        for child in holder:
            if holder.tag != "tr" and child.tag in ("thead", "tbody", "tfoot", "tr"):
                inner = self._rows(child, context)
                rows += [child] if child.tag == "tr" else inner
            elif holder.tag != "tr" or child.tag not in ("td", "th"):
                self.element(child, context)
            self._text(child.tail, context, place)
        self.flush()
        return rows

    def _cell(self, cell: etree._Element, context: _Context) -> Cell:
        outside, self.blocks = self.blocks, []
        self.element(cell, context)
        inside, self.blocks = self.blocks, outside
        return Cell(tuple(map(Paragraph, texts(inside))), _count(cell, "colspan"))
