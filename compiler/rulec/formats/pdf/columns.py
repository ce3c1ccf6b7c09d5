"""Finds how a PDF page is divided: a margin of line numbers, and columns of prose as in the Federal Register."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import itemgetter

from rulec.formats.pdf.strokes import Shape
from rulec.formats.reading.continuation import runs_on

_GAP = 0.7  # Between two stretches of one line, as a share of the size of the type.
_NARROWEST_COLUMN = 0.22  # As a share of the page's width.
_FEWEST_NUMBERS = 3
# In points.
_ALIGNED = 3
_FIRST_LINE_INDENT = 30


@dataclass(frozen=True)
class Stretch:
    """Characters on one baseline with no wide gap between them."""

    characters: list[Shape]

    @property
    def left(self) -> float:
        return float(self.characters[0]["x0"])

    @property
    def right(self) -> float:
        return float(self.characters[-1]["x1"])

    @property
    def baseline(self) -> float:
        return float(self.characters[0]["baseline"])

    @property
    def words(self) -> str:
        spaced = (
            after["text"] if after["x0"] - before["x1"] < after["size"] / 8 else " " + after["text"]
            for before, after in pairwise(self.characters)
        )
        return "".join([self.characters[0]["text"], *spaced])


def stretches_of(characters: Sequence[Shape]) -> list[Stretch]:
    """From the top down."""
    inked = sorted((character for character in characters if character["text"].strip()), key=_line_and_place)
    stretches: list[Stretch] = []
    for _, line in groupby(inked, lambda character: round(character["baseline"])):
        first, *rest = line
        stretches.append(Stretch([first]))
        for character in rest:
            if character["x0"] - stretches[-1].right > _GAP * character["size"]:
                stretches.append(Stretch([]))
            stretches[-1].characters.append(character)
    return stretches


def _line_and_place(character: Shape) -> tuple[int, float]:
    return round(character["baseline"]), character["x0"]


def line_numbers(stretches: Sequence[Stretch]) -> list[Stretch]:
    """The numbers in a margin that count the lines, by ones or by fives.

    Rows of a table or items of a list may count too, but they do not cut through sentences.
    """
    figures = [stretch for stretch in stretches if stretch.words.isdecimal() and len(stretch.words) < 5]
    for edge in ("left", "right"):
        for at in dict.fromkeys(round(getattr(figure, edge)) for figure in figures):
            column = [figure for figure in figures if abs(getattr(figure, edge) - at) < _ALIGNED]
            if len(column) >= _FEWEST_NUMBERS and _count_lines(column, stretches):
                return column
    return []


def _count_lines(numbers: list[Stretch], stretches: Sequence[Stretch]) -> bool:
    steps = {int(after.words) - int(before.words) for before, after in pairwise(numbers)}
    top, bottom = numbers[0].baseline - _ALIGNED, numbers[-1].baseline + _ALIGNED
    beside = [
        other
        for other in stretches
        if top < other.baseline < bottom and all(other is not own for own in numbers)
    ]
    is_in_margin = all(other.left > numbers[-1].right for other in beside) or all(
        other.right < numbers[-1].left for other in beside
    )
    if steps not in ({1}, {5}) or not is_in_margin or not beside:
        return False
    lines = {round(other.baseline) for other in beside}
    numbered = (
        after
        for before, after in pairwise(beside)
        if before.baseline < after.baseline and runs_on(before.words, after.words)
    )
    cuts_a_sentence = any(
        abs(line.baseline - number.baseline) < _ALIGNED for line in numbered for number in numbers
    )
    return (
        cuts_a_sentence or len(lines) < len(numbers) or (steps == {5} and len(lines) > 4 * (len(numbers) - 1))
    )


def column_edges(stretches: Sequence[Stretch], page_width: float) -> list[float]:
    """Where each column begins. There is only one unless each holds running prose, as no table's columns do."""
    edges = [min((stretch.left for stretch in stretches), default=0)]
    lefts = sorted({stretch.left for stretch in stretches})

    def crossing(left: float) -> int:
        return sum(crosses(stretch.left, stretch.right, [left]) for stretch in stretches)

    for left in lefts:
        if left - edges[-1] < _NARROWEST_COLUMN * page_width:
            continue
        near = [stretch.left for stretch in stretches if left <= stretch.left < left + _FIRST_LINE_INDENT]
        if len(near) > 1 and crossing(left) <= 0.6 * len(near):
            edges.append(min(sorted(set(near)), key=crossing))
    inside = [stretch for stretch in stretches if not crosses(stretch.left, stretch.right, edges[1:])]
    columns = [
        [stretch for stretch in inside if column_of(stretch.left, edges) == at] for at in range(len(edges))
    ]
    return edges if len(edges) > 1 and all(map(_is_prose, columns)) else edges[:1]


def crosses(left: float, right: float, edges: Sequence[float]) -> bool:
    return any(left < edge - _ALIGNED < right for edge in edges)


def column_of(left: float, edges: Sequence[float]) -> int:
    return max(0, sum(left >= edge - _ALIGNED for edge in edges) - 1)


def _is_prose(column: list[Stretch]) -> bool:
    lines = list(_lines(column))
    running = sum(runs_on(above, below) for above, below in pairwise(lines))
    return (
        running > 0
        and running * 5 >= len(lines) - 1
        and sum(len(line.split()) for line in lines) >= 3 * len(lines)
    )


def _lines(column: list[Stretch]) -> Iterator[str]:
    for _, line in groupby(((round(stretch.baseline), stretch.words) for stretch in column), itemgetter(0)):
        yield " ".join(words for _, words in line)
