"""Gives the text of a Word paragraph what its properties add: its label, its indent and its role."""

from dataclasses import replace

from rulec.document.blocks import Paragraph, Role
from rulec.document.text import DELETED, INSERTED, PLAIN, UNDERLINED, Change, Text
from rulec.formats.reading.characters import clean_text
from rulec.formats.reading.elements import Element
from rulec.formats.word.marks import tracked_mark
from rulec.formats.word.numbering import LEVELS, ListDefinitions, Numbering
from rulec.formats.word.properties import NamedStyles, inherited, value, whole_number

_TWIPS_PER_POINT = 20
_HEADING_LENGTH = 200  # Characters. A paragraph this long is text, even in a heading's style.


class ParagraphMaker:
    """Takes the paragraphs of a file in order, since each one that is numbered is counted."""

    def __init__(self, numbering_part: Element | None, styles: NamedStyles) -> None:
        self._lists = ListDefinitions(numbering_part, styles)
        self._old = Numbering(self._lists, "old")
        self._new = Numbering(self._lists, "new")

    @property
    def unknown_number_formats(self) -> set[str]:
        return self._new.unknown_formats

    def make(self, element: Element, styles: list[Element], text: Text) -> list[Paragraph]:
        """A paragraph for each line of a `w:p` that has these styles and this text."""
        ending = tracked_mark(element, "pPr/rPr", otherwise=PLAIN).change
        holders = [element, *styles]
        list_id = inherited(holders, "pPr/numPr/numId") or "0"
        depth_by_style = self._lists.depth_of_style(list_id, value(element, "pPr/pStyle"))
        depth = whole_number(inherited(holders, "pPr/numPr/ilvl"), default=depth_by_style)
        label = self._label(text, ending, list_id, min(depth, LEVELS - 1))
        level = self._lists.level(list_id, depth)
        if level is not None:
            holders = [element, level, *styles]
        role = _role(holders, text)
        indent = _indent(holders)
        lines = [line.tidy() for line in Text.join([label, text], " ").split("\n")]
        paragraphs = [Paragraph(line, role, indent=indent) for line in lines if line]
        if paragraphs:
            paragraphs[-1] = replace(paragraphs[-1], ending=ending)
        return paragraphs

    def end_cell(self) -> None:
        """Ends a table's cell. No paragraph runs on out of one, even if its break is tracked."""
        self._old.in_paragraph = self._new.in_paragraph = False

    def _label(self, text: Text, ending: Change, list_id: str, depth: int) -> Text:
        """A paragraph's automatic label, marked as a change if the two sides number it differently."""
        old = self._old.take(text, ending, list_id, depth)
        new = self._new.take(text, ending, list_id, depth)
        if old != new:
            return Text.join([clean_text(old, DELETED), clean_text(new, INSERTED)])
        is_wholly_underlined = text.tidy().marks == {UNDERLINED}
        return clean_text(new, UNDERLINED if is_wholly_underlined else PLAIN)


def _role(holders: list[Element], text: Text) -> Role:
    outline_level = whole_number(inherited(holders, "pPr/outlineLvl"), default=LEVELS)
    return "heading" if outline_level < LEVELS and len(text) < _HEADING_LENGTH else "body"


def _indent(holders: list[Element]) -> float:
    """How many points from the margin a paragraph's first line starts."""
    left = inherited(holders, "pPr/ind", "left") or inherited(holders, "pPr/ind", "start")
    hanging = inherited(holders, "pPr/ind", "hanging")
    return (whole_number(left) - whole_number(hanging)) / _TWIPS_PER_POINT
