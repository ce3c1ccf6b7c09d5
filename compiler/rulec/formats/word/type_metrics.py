"""Tells how much room Word will give a paragraph in one of its styles, without the fonts being at hand."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from reportlab.pdfbase.pdfmetrics import stringWidth

from rulec.document.text import Run
from rulec.formats.reading.elements import Element
from rulec.formats.word.properties import inherited, is_on, points, whole_number
from rulec.formats.writing.measuring import SHIFTED_SIZE, Measured, measured_words

_SINGLE_SPACING = 240  # Word's measure of it.
# In half points.
_UNSTATED_SIZE = 20
_LEAST_SIZE = 2
_MOST_SIZE = 3276


class _Font(NamedTuple):
    """A font's widths, as a multiple of those of a standard PDF font, and the height of its lines."""

    regular: str
    bold: str
    widening: float
    line_height: float


_TIMES = _Font("Times-Roman", "Times-Bold", widening=1, line_height=1.15)
_ARIAL = _Font("Helvetica", "Helvetica-Bold", widening=1, line_height=1.15)
_FONTS = {
    "times new roman": _TIMES,
    "liberation serif": _TIMES,
    "arial": _ARIAL,
    "liberation sans": _ARIAL,
    "calibri": _ARIAL._replace(widening=0.92, line_height=1.22),
    "cambria": _ARIAL._replace(line_height=1.17),
    "courier new": _Font("Courier", "Courier-Bold", widening=1, line_height=1.13),
}
# Any other font is taken to be wide, since a column that is too narrow breaks a figure.
_OTHER_FONT = _ARIAL._replace(widening=1.15, line_height=1.22)


@dataclass(frozen=True)
class StyleMetrics:
    """What a paragraph style settles about room, in points."""

    font: _Font
    size: float
    is_bold: bool
    left: float
    right: float
    first_line: float
    above: float
    below: float
    line_height: float
    starts_page: bool

    def measure(self, runs: list[Run]) -> Measured:
        return Measured(
            measured_words(runs, self._width),
            space=self._width(Run(" ")),
            line_height=self.line_height,
            indent=self.left + self.right,
            first_line=max(0, self.first_line),
            spacing=self.above + self.below,
        )

    def _width(self, run: Run) -> float:
        name = self.font.bold if self.is_bold or "bold" in run.mark.styles else self.font.regular
        size = self.size * SHIFTED_SIZE if run.mark.shift else self.size
        return size * self.font.widening * sum(_ems(character, name) for character in run.text)


@cache
def _ems(character: str, font: str) -> float:
    """A character's width in type of size 1. One that the standard fonts lack is taken to be square."""
    return stringWidth(character, font, 1) if character.encode("cp1252", "ignore") else 1


def style_metrics(holders: list[Element]) -> StyleMetrics:
    """`holders` are a style, those that it is based on, and the document's defaults."""

    def length(path: str, attribute: str) -> float:
        return points(inherited(holders, f"pPr/{path}", attribute))

    font = _FONTS.get((inherited(holders, "rPr/rFonts", "ascii") or "").casefold(), _OTHER_FONT)
    size = min(max(whole_number(inherited(holders, "rPr/sz"), _UNSTATED_SIZE), _LEAST_SIZE), _MOST_SIZE) / 2
    return StyleMetrics(
        font=font,
        size=size,
        is_bold=is_on(inherited(holders, "rPr/b")),
        left=length("ind", "left") or length("ind", "start"),
        right=length("ind", "right") or length("ind", "end"),
        first_line=-length("ind", "hanging") or length("ind", "firstLine"),
        above=length("spacing", "before"),
        below=length("spacing", "after"),
        line_height=_line_height(holders, single=size * font.line_height),
        starts_page=is_on(inherited(holders, "pPr/pageBreakBefore")),
    )


def _line_height(holders: list[Element], single: float) -> float:
    stated = inherited(holders, "pPr/spacing", "line")
    match inherited(holders, "pPr/spacing", "lineRule"):
        case "exact":
            return points(stated) or single
        case "atLeast":
            return max(points(stated), single)
    return single * (whole_number(stated) or _SINGLE_SPACING) / _SINGLE_SPACING
