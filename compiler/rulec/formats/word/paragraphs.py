"""Gives the text of a Word paragraph what its properties add: its label, its indent and its role."""

from dataclasses import replace
from typing import NamedTuple

from rulec.document.blocks import Paragraph
from rulec.document.text import DELETED, INSERTED, PLAIN, Change, Style, Text
from rulec.formats.reading.characters import clean_text
from rulec.formats.reading.elements import Element
from rulec.formats.word.marks import tracked_change
from rulec.formats.word.numbering import LEVELS, ListDefinitions, Numbering
from rulec.formats.word.properties import NamedStyles, W, inherited, value, whole_number

_TWIPS_PER_POINT = 20
_HEADING_LENGTH = 200  # Characters. A paragraph this long is text, even in a heading's style.
_TAB = 36  # Points.
_MARKING_STYLES: tuple[Style, ...] = ("underlined", "italic")


class _Item(NamedTuple):
    """A paragraph's list, which is "0" for none, and its depth there."""

    list_id: str
    depth: int


class ParagraphMaker:
    """Takes the paragraphs of a file in order, since each one that is numbered is counted."""

    def __init__(self, numbering_part: Element | None, styles: NamedStyles) -> None:
        self._styles = styles
        self._lists = ListDefinitions(numbering_part, styles)
        self._old = Numbering(self._lists, "old")
        self._new = Numbering(self._lists, "new")

    @property
    def unknown_number_formats(self) -> set[str]:
        return self._new.unknown_formats

    def make(self, element: Element, styles: list[Element], text: Text) -> list[Paragraph]:
        """A paragraph for each line of a `w:p` that has these styles and this text."""
        if value(element, "pPr/sectPr") is not None and not text.plain.strip():
            return []  # It is only a section break, which Word does not number.
        ending = tracked_change(element, "pPr/rPr", otherwise="keep")
        item = self._item(element, styles)
        label = self._label(text, ending, self._earlier_item(element, item), item)
        level = self._lists.level(*item)
        holders = [element, *styles] if level is None else [element, level, *styles]
        heading_level = _heading_level(holders, text)
        lines = Text.join([label, text], " ").split("\n")
        paragraphs = [
            Paragraph(
                line, "heading" if heading_level else "body", heading_level, indent=_indent(holders, line)
            )
            for line in lines
            if line.plain.strip()
        ]
        if paragraphs:
            paragraphs[-1] = replace(paragraphs[-1], ending=ending)
        return paragraphs

    def _item(self, element: Element, styles: list[Element]) -> _Item:
        holders = [element, *styles]
        list_id = inherited(holders, "pPr/numPr/numId") or "0"
        depth_by_style = self._lists.depth_of_style(list_id, value(element, "pPr/pStyle"))
        return _Item(
            list_id, min(whole_number(inherited(holders, "pPr/numPr/ilvl"), depth_by_style), LEVELS - 1)
        )

    def _earlier_item(self, element: Element, item: _Item) -> _Item:
        """Where a paragraph stood before a tracked change to its numbering."""
        change = element.find(f"{W}pPr/{W}pPrChange")
        if change is not None:
            return self._item(change, self._styles.chain(value(change, "pPr/pStyle")))
        return _Item("0", 0) if value(element, "pPr/numPr/ins") is not None else item

    def end_cell(self) -> None:
        """Ends a table's cell. No paragraph runs on out of one, even if its break is tracked."""
        self._old.in_paragraph = self._new.in_paragraph = False

    def _label(self, text: Text, ending: Change, earlier: _Item, item: _Item) -> Text:
        """A paragraph's automatic label, marked as a change if the two sides number it differently."""
        old, new = self._old.take(text, ending, *earlier), self._new.take(text, ending, *item)
        if old != new:
            return Text.join([clean_text(old, DELETED), clean_text(new, INSERTED)])
        # A label comes and goes with its words, however the document marks those.
        styles = [style for style in _MARKING_STYLES if text.is_all(style)]
        return clean_text(new, PLAIN.styled(*styles))


def _heading_level(holders: list[Element], text: Text) -> int:
    """From 1, or 0 for a paragraph that is no heading."""
    outline_level = whole_number(inherited(holders, "pPr/outlineLvl"), default=LEVELS)
    return outline_level + 1 if 0 <= outline_level < LEVELS and len(text) < _HEADING_LENGTH else 0


def _indent(holders: list[Element], line: Text) -> float:
    """How many points from the margin a paragraph's first line starts. Some typists indent with tabs."""
    left = inherited(holders, "pPr/ind", "left") or inherited(holders, "pPr/ind", "start")
    hanging = inherited(holders, "pPr/ind", "hanging")
    tabs = len(line.plain.lstrip(" ")) - len(line.plain.lstrip(" ").lstrip("\t"))
    return (whole_number(left) - whole_number(hanging)) / _TWIPS_PER_POINT + _TAB * tabs
