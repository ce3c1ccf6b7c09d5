"""The named styles of a Word exhibit, so that a change of look is one change in Word.

A style that the house's own file defines is used as it is. Any other is built on that file's Normal style.
"""

from collections.abc import Callable
from functools import partial
from math import floor

from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.shared import Pt
from docx.styles.style import ParagraphStyle
from lxml import etree

from rulec.document.blocks import Paragraph
from rulec.formats.reading.elements import Element
from rulec.formats.word.properties import NamedStyles, W, value
from rulec.formats.word.raw_xml import new_element
from rulec.formats.word.type_metrics import StyleMetrics, style_metrics
from rulec.formats.writing.table_fit import STEP
from rulec.formats.writing.typesetting import DEEPEST, HEADING_LEVELS, indent

SetUp = Callable[[ParagraphStyle], None]

_FONT = "Times New Roman"
_TABLE_SIZE = 10
_HANG = 1.25  # From a bullet to its text, as a multiple of the size of the type.
_WORDS_OWN = ("Normal", "Title", "Caption", "Header", "Table Grid", "Heading ")
_KINDS = {
    "paragraph": WD_STYLE_TYPE.PARAGRAPH,
    "character": WD_STYLE_TYPE.CHARACTER,
    "table": WD_STYLE_TYPE.TABLE,
}


def paragraph_style(paragraph: Paragraph) -> str:
    """The name of the style for a paragraph of the body."""
    if paragraph.role == "heading":
        return f"Heading {min(paragraph.depth + 1, HEADING_LEVELS)}"
    if paragraph.role == "omitted":
        return "Omission"
    return f"Rule Text {indent(paragraph) + 1}"


class WordStyles:
    """The styles of one file, by name. Looking each up in the file would be most of the cost of a long rulebook."""

    def __init__(self, word: WordFile, house_styles: list[Element] | None) -> None:
        self._styles = word.styles
        self._metrics: dict[str, StyleMetrics] = {}
        _replace_styles(self._styles.element, house_styles or [])
        self._by_name: dict[str, Element] = {
            (value(style, "name") or "").casefold(): style
            for style in self._styles.element.findall(f"{W}style")
        }
        self._define_ours()

    def id(self, name: str) -> str:
        return self._by_name[name.casefold()].get(f"{W}styleId", "")

    def chain(self, name: str) -> list[Element]:
        """A style, those that it is based on, and the document's defaults."""
        part = self._styles.element
        return [*NamedStyles(part).chain(self.id(name)), *part.findall(f"{W}docDefaults/*")]

    def metrics(self, name: str) -> StyleMetrics:
        if name not in self._metrics:
            self._metrics[name] = style_metrics(self.chain(name))
        return self._metrics[name]

    def bulleted(self, name: str) -> str:
        """The style that is like another, but leaves room for a bullet."""
        base = self.metrics(name)

        def set_up(style: ParagraphStyle) -> None:
            style.paragraph_format.left_indent = Pt(base.left + _HANG * base.size)
            style.paragraph_format.first_line_indent = Pt(-_HANG * base.size)

        return self._define(f"{name} Bullet", set_up, base=name)

    def shrunk(self, name: str, scale: float) -> str:
        """The style that is like another, but smaller."""
        base = self.metrics(name)
        size = floor(round(2 * base.size * scale, 6)) / 2  # Word counts in half points.

        def set_up(style: ParagraphStyle) -> None:
            style.font.size = Pt(size)
            form = style.paragraph_format
            form.space_before, form.space_after = Pt(base.above * scale), Pt(base.below * scale)
            form.left_indent, form.right_indent = Pt(base.left * scale), Pt(base.right * scale)

        return name if size == base.size else self._define(f"{name} {size:g} pt", set_up, base=name)

    def _define_ours(self) -> None:
        self._define("Normal", _normal, base=None)
        self._define("Title", _title)
        self._define("Caption", _heading)
        self._define("Legend")
        self._define("Header", _plain_lines)
        self._define("Omission", _centered)
        for level in range(HEADING_LEVELS):
            self._define(f"Heading {level + 1}", partial(_outlined_heading, level))
        for depth in range(DEEPEST + 1):
            self._define(f"Rule Text {depth + 1}", partial(_indented, depth))
        self._define("Table Text", partial(_table_text, min(_TABLE_SIZE, self.metrics("Normal").size)))
        self._define("Table Heading", _table_heading, base="Table Text")
        self._define("Table Grid", _grid, base=None, kind="table")
        self._define("Inserted Text", _underlined, base=None, kind="character")
        self._define("Deleted Text", base=None, kind="character")

    def _define(
        self, name: str, set_up: SetUp | None = None, base: str | None = "Normal", kind: str = "paragraph"
    ) -> str:
        """Adds a style, unless the file has one of this name and kind. Gives the name."""
        existing = self._by_name.get(name.casefold())
        if existing is not None:
            if existing.get(f"{W}type", "paragraph") == kind:
                return name
            self._styles.element.remove(existing)
        taken = {style.get(f"{W}styleId") for style in self._by_name.values()}
        style = self._styles.add_style(name, _KINDS[kind], builtin=name.startswith(_WORDS_OWN))
        while style.style_id in taken:
            style.style_id += "0"
        style.quick_style = kind == "paragraph"
        if base:
            style.element.basedOn_val = self.id(base)
        if set_up:
            set_up(style)
        self._by_name[name.casefold()] = style.element
        return name


def _replace_styles(part: Element, house_styles: list[Element]) -> None:
    """Takes the blank document's styles out, and puts the house's in."""
    for style in part.findall(f"{W}style"):
        part.remove(style)
    if house_styles:
        part.remove(part.findall(f"{W}docDefaults")[0])
    for style in house_styles:
        at = 0 if style.tag == f"{W}docDefaults" else len(part)
        part.insert(at, parse_xml(etree.tostring(style)))


def _normal(style: ParagraphStyle) -> None:
    style.element.set(f"{W}default", "1")
    style.font.name = _FONT
    style.font.size = Pt(12)
    style.paragraph_format.space_after = Pt(10)
    style.paragraph_format.line_spacing = 1
    style.paragraph_format.widow_control = True


def _plain_lines(style: ParagraphStyle) -> None:
    """Undoes what a house's Normal style may do for the sake of running text."""
    form = style.paragraph_format
    form.left_indent = form.right_indent = form.first_line_indent = Pt(0)
    form.alignment = WD_ALIGN_PARAGRAPH.LEFT
    form.line_spacing = 1


def _heading(style: ParagraphStyle) -> None:
    _plain_lines(style)
    style.font.bold = True
    style.paragraph_format.keep_with_next = True


def _title(style: ParagraphStyle) -> None:
    _heading(style)
    style.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT


def _outlined_heading(level: int, style: ParagraphStyle) -> None:
    _heading(style)
    style.element.get_or_add_pPr().append(new_element("outlineLvl", val=level))


def _centered(style: ParagraphStyle) -> None:
    _plain_lines(style)
    style.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER


def _indented(depth: int, style: ParagraphStyle) -> None:
    style.paragraph_format.left_indent = Pt(STEP * depth)


def _table_text(size: float, style: ParagraphStyle) -> None:
    _plain_lines(style)
    style.font.size = Pt(size)
    style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(3)


def _table_heading(style: ParagraphStyle) -> None:
    _heading(style)
    style.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER


def _grid(style: ParagraphStyle) -> None:
    borders = new_element("tblBorders")
    for side in ("top", "left", "bottom", "right", "insideH", "insideV"):
        borders.append(new_element(side, val="single", sz=4, space=0, color="auto"))
    properties = new_element("tblPr")
    properties.append(borders)
    style.element.append(properties)


def _underlined(style: ParagraphStyle) -> None:
    style.font.underline = True
