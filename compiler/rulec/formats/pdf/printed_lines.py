"""Gathers the characters of a PDF page into lines, and finds their spaces, superscripts and underlining."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from operator import itemgetter

from pdfplumber.page import Page

from rulec.document.text import DELETED, PLAIN, UNDERLINED, Mark, Run, Style, Text
from rulec.formats.pdf.strokes import Shape
from rulec.formats.reading.characters import UNREADABLE, as_shown_in, cleaned

_MOST_SLANT = 0.01
_FEW_CHARACTERS = 16

# These are shares of the size of the type.
_DESCENT = 0.1  # From the baseline to the foot of a character's box.
_SAME_LINE = 0.6  # Between baselines.
_HIGHEST_STROKE = 0.5  # Above the baseline.
_LOWEST_STROKE = 0.35  # Below it.
_OFF_BASELINE = 0.15  # Higher than this, a stroke goes through words and small type is raised.
_SMALL_TYPE = 0.85
_NARROWEST_GAP = 0.03  # Between words, where a space is printed.
_WORD_GAP = 0.15  # Where none is.
_ONLY_GAP = 0.1  # Where the line has no spaces at all, and may be set tight.
_COLUMN_GAP = 1.5
_BELOW_BASELINE = 0.08

_FACES: dict[Style, re.Pattern[str]] = {
    "bold": re.compile(r"(?i)bold|black|heavy|demi"),
    "italic": re.compile(r"(?i:italic|oblique)|It\b"),
}


@dataclass(frozen=True)
class PrintedLine:
    """A line of text and where it stands, in points. A tab stands for a gap as wide as one between columns."""

    text: Text
    left: float
    right: float
    baseline: float
    size: float
    first_word_width: float
    is_bold: bool
    ends_in_soft_hyphen: bool = False
    follows_broken_word: bool = False
    # On a page of several columns, which of them in reading order, and where its lines must end.
    column: int = 0
    margin: float | None = None


def level_characters(page: Page) -> list[Shape]:
    """The characters that are not turned, each with a `baseline` that is measured from the top of the page."""
    characters = {}
    for character in filter(_is_level, page.chars):
        *_, height = character["matrix"]
        baseline = page.height - height + page.mediabox[1]
        # A raised character keeps the line's matrix, and only its box shows where it is.
        baseline = min(baseline, character["bottom"] - _DESCENT * character["size"])
        # Some programs make bold type by printing each character twice.
        key = (character["text"], round(character["x0"]), round(baseline))
        characters[key] = character | {"baseline": baseline}
    return list(characters.values())


def turned_text(page: Page) -> str:
    """The words that are not level, such as watermarks and stamps in the margin."""
    return "".join(character["text"] for character in page.chars if not _is_level(character))


def _is_level(character: Shape) -> bool:
    across, up, *_ = character["matrix"]
    return bool(character["upright"] and abs(up) < _MOST_SLANT * abs(across))


def middle(character: Shape) -> float:
    return float(character["x0"] + character["x1"]) / 2


def printed_lines(characters: list[Shape], strokes: list[Shape]) -> list[PrintedLine]:
    """The lines that some characters make, from the top down."""
    groups: list[list[Shape]] = []
    for character in sorted(characters, key=itemgetter("baseline"), reverse=True):
        if groups and _share_a_line(groups[-1][0], character):
            groups[-1].append(character)
        else:
            groups.append([character])
    lines = (_line(sorted(group, key=itemgetter("x0")), strokes) for group in reversed(groups))
    return [line for line in lines if line]


def _share_a_line(lowest: Shape, character: Shape) -> bool:
    rise = lowest["baseline"] - character["baseline"]
    return bool(rise < _SAME_LINE * max(lowest["size"], character["size"]))


def _line(characters: list[Shape], strokes: list[Shape]) -> PrintedLine | None:
    """The line of some characters that are in order from left to right, unless it is blank."""
    if not any(map(_is_inked, characters)):
        return None
    line = _LineOfType(characters, strokes).read()
    return line if line.text.tidy() else None


def _is_inked(character: Shape) -> bool:
    return bool(character["text"].strip())


class _LineOfType:
    """The characters of one line. Its size and its baseline are those that most of them have."""

    def __init__(self, characters: list[Shape], strokes: list[Shape]) -> None:
        self.inked = list(filter(_is_inked, characters))
        self.spaces = [middle(character) for character in characters if not _is_inked(character)]
        counts = Counter((character["size"], character["baseline"]) for character in self.inked)
        # In "$5" with a raised "1,2", most characters are off the line.
        largest = max(size for size, _ in counts)
        is_short = len(self.inked) < _FEW_CHARACTERS
        self.size, self.baseline = max(
            counts, key=lambda kind: (is_short and kind[0] == largest, counts[kind])
        )
        highest, lowest = -_HIGHEST_STROKE * self.size, _LOWEST_STROKE * self.size
        self.strokes = [stroke for stroke in strokes if highest < stroke["top"] - self.baseline < lowest]

    def read(self) -> PrintedLine:
        runs = [self._letter(self.inked[0])]
        first_word_end = None
        for before, character in pairwise(self.inked):
            if gap := self._gap(before, character):
                runs.append(gap)
                first_word_end = first_word_end or before["x1"]
            runs.append(self._letter(character))
        left, right = self.inked[0]["x0"], self.inked[-1]["x1"]
        return PrintedLine(
            Text(runs),
            left=left,
            right=right,
            baseline=self.baseline,
            size=self.size,
            first_word_width=(first_word_end or right) - left,
            is_bold=self._is_bold(),
            ends_in_soft_hyphen=self.inked[-1]["text"] == "\xad",
        )

    def _letter(self, character: Shape) -> Run:
        # "(cid:12)" is what the library gives for a character that its font does not name.
        text = UNREADABLE if character["text"].startswith("(cid:") else character["text"]
        font = str(character["fontname"]).rpartition("+")[2]
        if "\uf000" <= text <= "\uf0ff":
            text = as_shown_in(font, text)
        styles = [style for style, face in _FACES.items() if face.search(font)]
        if character["size"] < _SMALL_TYPE * self.size:
            rise = (self.baseline - character["baseline"]) / self.size
            if rise > _OFF_BASELINE or rise < -_BELOW_BASELINE:
                styles.append("raised" if rise > 0 else "lowered")
        return Run(cleaned(text), self._mark_at(middle(character)).styled(*styles))

    def _gap(self, before: Shape, after: Shape) -> Run | None:
        """The space or the tab between two characters, unless they are in one word."""
        width = after["x0"] - before["x1"]
        if width <= _NARROWEST_GAP * self.size:
            return None
        word_gap = _WORD_GAP if self.spaces else _ONLY_GAP
        if width <= word_gap * self.size and not any(before["x0"] < x < after["x1"] for x in self.spaces):
            return None
        sign = "\t" if width > _COLUMN_GAP * self.size else " "
        faces = (
            style
            for style, face in _FACES.items()
            if all(face.search(str(side["fontname"])) for side in (before, after))
        )
        return Run(sign, self._mark_at(after["x0"] - width / 2).styled(*faces))

    def _mark_at(self, x: float) -> Mark:
        tops = [stroke["top"] for stroke in self.strokes if stroke["x0"] <= x <= stroke["x1"]]
        if not tops:
            return PLAIN
        return DELETED if self.baseline - min(tops) > _OFF_BASELINE * self.size else UNDERLINED

    def _is_bold(self) -> bool:
        letters = (character for character in self.inked if character["text"].isalnum())
        return all(_FACES["bold"].search(str(letter["fontname"])) for letter in letters)
