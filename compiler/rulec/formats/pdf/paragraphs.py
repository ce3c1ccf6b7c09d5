"""Sets a paragraph for a PDF, with its marks, its type styles and a font for each character."""

import re
import unicodedata
from dataclasses import dataclass, replace
from html import escape
from typing import Literal

from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_LEFT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth

from rulec.document.blocks import Paragraph
from rulec.document.text import Run
from rulec.formats.pdf.fonts import Face, Fonts
from rulec.formats.writing.measuring import SHIFTED_SIZE, Measured, measured_words
from rulec.formats.writing.typesetting import BULLET, is_crowded, printed, with_bullet

Alignment = Literal[0, 1, 2]  # The library's TA_LEFT, TA_CENTER and TA_RIGHT.

# As shares of the size of the type.
_LEADING = 1.3
_RISE = 0.3
_DROP = 0.15
_STROKE = 0.25
_RAISED_STROKE = 0.49

_AFTER_BULLET = "\u00a0\u00a0"
# Soft hyphens and zero-width characters guide line breaking, and are not there to be seen.
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


@dataclass(frozen=True)
class Look:
    """How a paragraph is set, in points."""

    size: float = 11
    is_bold: bool = False
    alignment: Alignment = TA_LEFT
    margin: float = 0
    space_after: float = 9


class Indented(platypus.Flowable):
    """Something set in from the left. A paragraph's own indent would leave its underlining at the margin."""

    def __init__(self, inner: platypus.Flowable, margin: float) -> None:
        super().__init__()
        self._inner = inner
        self._margin = margin
        self.spaceAfter = inner.getSpaceAfter()

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width = aW
        _, self.height = self._inner.wrap(aW - self._margin, aH)
        return self.width, self.height

    def split(self, aW: float, aH: float) -> list[platypus.Flowable]:
        return [Indented(part, self._margin) for part in self._inner.split(aW - self._margin, aH)]

    def draw(self) -> None:
        self._inner.drawOn(self.canv, self._margin, 0)


class ParagraphSetter:
    def __init__(self, strikes_deletions: bool) -> None:
        self.fonts = Fonts()
        self._strikes_deletions = strikes_deletions

    def set(self, paragraph: Paragraph, look: Look) -> platypus.Flowable:
        if paragraph.role == "omitted":
            look = replace(look, alignment=TA_CENTER)
        hang = self._hang(paragraph, look)
        style = ParagraphStyle(
            "",
            fontName=self.fonts.base(Face(look.is_bold)),
            fontSize=look.size,
            leading=look.size * _LEADING,
            alignment=TA_LEFT if hang else look.alignment,
            firstLineIndent=-hang,
            spaceAfter=look.space_after,
            allowWidows=0,
            underlineWidth=0.5,
            strikeWidth=0.5,
        )
        markup = "".join(self._markup(run, look) for run in _runs(paragraph))
        flowable = platypus.Paragraph(markup, style)
        return Indented(flowable, look.margin + hang) if look.margin + hang else flowable

    def measure(self, paragraph: Paragraph, look: Look) -> Measured:
        return Measured(
            measured_words(_runs(paragraph), lambda run: self._width(run, look)),
            space=self._width(Run(" "), look),
            line_height=look.size * _LEADING,
            indent=look.margin + self._hang(paragraph, look),
            spacing=look.space_after,
        )

    def _hang(self, paragraph: Paragraph, look: Look) -> float:
        """How far a bullet stands out to the left of its text."""
        return self._width(Run(BULLET + _AFTER_BULLET), look) if paragraph.is_bullet else 0

    def _width(self, run: Run, look: Look) -> float:
        size = look.size * SHIFTED_SIZE if run.mark.shift else look.size
        return sum(
            stringWidth(part, font, size) for font, part in self.fonts.runs(run.text, _face(run, look))
        )

    def _markup(self, run: Run, look: Look) -> str:
        parts = self.fonts.runs(run.text, _face(run, look))
        markup = "".join(f'<font name="{font}">{escape(part)}</font>' for font, part in parts)
        if run.mark.shift:
            tag, shift = ("super", _RISE) if "raised" in run.mark.shift else ("sub", _DROP)
            markup = f'<{tag} size="{look.size * SHIFTED_SIZE:.2f}" rise="{look.size * shift:.2f}">{markup}</{tag}>'
        if run.change == "delete" and self._strikes_deletions:
            # At its usual height, the stroke would pass under raised type and look like an underline.
            height = _RAISED_STROKE if "raised" in run.mark.shift else _STROKE
            return f'<strike offset="{look.size * height:.2f}">{markup}</strike>'
        return f"<u>{markup}</u>" if run.change == "insert" else markup


def _face(run: Run, look: Look) -> Face:
    return Face(look.is_bold or "bold" in run.mark.styles, "italic" in run.mark.styles)


def _runs(paragraph: Paragraph) -> list[Run]:
    """The runs as they are drawn, with a space wherever a deletion would touch its insertion."""
    runs = printed(with_bullet(paragraph, _AFTER_BULLET))
    drawn = []
    for at, run in enumerate(runs):
        drawn.append(run.with_text(unicodedata.normalize("NFC", _INVISIBLE.sub("", run.text))))
        if is_crowded(runs, at):
            drawn.append(Run(" "))
    if drawn and all(run.mark.shift for run in drawn):
        drawn.append(Run("\u00a0"))  # The library raises nothing in a paragraph that is all in one type.
    return drawn
