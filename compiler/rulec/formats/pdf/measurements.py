"""Measures how the body of a PDF is set: its margins, its size of type and the spacing of its lines."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from rulec.formats.pdf.page import PagePart
from rulec.formats.pdf.printed_lines import PrintedLine
from rulec.formats.reading.continuation import ends_sentence

# What is assumed where the pages do not show it.
_USUAL_SIZE = 12
_USUAL_LEADING = 1.25  # Times the size.
_FULL_LINE = 0.75  # The share of a page's width that a line must reach to show the right margin.

# These are shares of the size of the type.
_PARAGRAPH_GAP = 0.2  # On top of the leading.
_SMALL_TYPE = 0.92
_SLACK_IN_SENTENCE = 3  # The room that a full line may leave, besides that for the next word.
_SLACK_AFTER_SENTENCE = 0.5

# The points that a centered line leaves at least on its left and its right, and at most between the two.
_CENTERED_LEFT = 20
_CENTERED_RIGHT = 40
_OFF_CENTER = 3


class Measurements:
    """The margins, size and leading of a document's body, in points, and what they say about a line."""

    def __init__(self, pages: list[list[PagePart]], page_width: float) -> None:
        lines = [part for page in pages for part in page if isinstance(part, PrintedLine)]
        self.left = min((line.left for line in lines), default=0)
        self.right = max((line.right for line in lines), default=0)
        if self.right < _FULL_LINE * page_width:
            self.right = page_width - self.left
        self.size = _commonest_size(lines)
        steps = sorted(step for page in pages for step in self._steps_within_sentences(page))
        self.leading = steps[len(steps) // 2] if steps else _USUAL_LEADING * self.size

    def wraps(self, above: PrintedLine, below: PrintedLine) -> bool:
        """Whether the first word of a line would not have fitted on the line above."""
        slack = _SLACK_AFTER_SENTENCE if ends_sentence(above.text.plain) else _SLACK_IN_SENTENCE
        is_full = above.right + slack * above.size + below.first_word_width > (above.margin or self.right)
        return is_full or below.follows_broken_word

    def has_gap(self, above: PrintedLine, below: PrintedLine) -> bool:
        """Whether two lines of one page are further apart than those of a paragraph."""
        return below.baseline - above.baseline > self.leading + _PARAGRAPH_GAP * self.size

    def is_small(self, line: PrintedLine) -> bool:
        return line.size <= _SMALL_TYPE * self.size

    def indent(self, line: PrintedLine) -> int | None:
        """How far a line is indented, or None if it is centered."""
        on_left = line.left - self.left
        on_right = (line.margin or self.right) - line.right
        if on_left > _CENTERED_LEFT and on_right > _CENTERED_RIGHT and abs(on_left - on_right) < _OFF_CENTER:
            return None
        return round(on_left)

    def _steps_within_sentences(self, page: list[PagePart]) -> Iterator[float]:
        """The distances between the baselines of lines that surely share a paragraph."""
        for above, below in pairwise(page):
            if not isinstance(above, PrintedLine) or not isinstance(below, PrintedLine):
                continue
            if (
                above.column == below.column
                and self.wraps(above, below)
                and not ends_sentence(above.text.plain)
            ):
                yield below.baseline - above.baseline


def _commonest_size(lines: list[PrintedLine]) -> float:
    characters: Counter[float] = Counter()
    for line in lines:
        characters[round(line.size, 1)] += len(line.text)
    if not characters:
        return _USUAL_SIZE
    size, _ = characters.most_common(1)[0]
    return size
