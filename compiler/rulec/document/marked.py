"""The edit script that every writer prints: front matter, then marked lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from rulec.redlining.paragraphs import Kind, Segment

Marked = tuple[Segment, ...]
STARS = "* * * * *"
DEEPEST = 7


@dataclass(frozen=True)
class Line:
    """A heading (`depth` is its level, from 0), or else a line whose `depth` is its indent."""

    kind: Literal["heading", "paragraph", "unchanged", "omitted", "note"]
    segments: Marked
    depth: int = 0


@dataclass(frozen=True)
class MarkedCell:
    segments: Marked
    span: int = 1


@dataclass(frozen=True)
class Table:
    """Every row spans the same number of columns."""

    rows: tuple[tuple[MarkedCell, ...], ...]
    header_rows: int = 1
    depth: int = 0

    @property
    def width(self) -> int:
        return sum(cell.span for cell in self.rows[0])


Body = tuple[Line | Table, ...]
NO_CHANGE: Body = (Line("unchanged", (Segment("keep", "No Change."),)),)


@dataclass(frozen=True)
class Front:
    """The facts that the title, the legend and the page header are worded from."""

    kind: Literal["exhibit", "rulebook", "redline"]
    exchange: str = ""
    rulebook: str = ""
    notice: str = ""
    file_number: str = ""
    exhibit: int = 5
    amendment: int = 0
    version: str = ""
    old_name: str = ""
    new_name: str = ""


@dataclass(frozen=True)
class Document:
    front: Front
    body: Body

    @property
    def is_marked(self) -> bool:
        return self.front.kind != "rulebook"

    def segments(self) -> Iterator[Segment]:
        for part in self.body:
            if isinstance(part, Line):
                yield from part.segments
            else:
                yield from (segment for row in part.rows for cell in row for segment in cell.segments)

    @property
    def has_own_brackets(self) -> bool:
        """Whether brackets alone would be an ambiguous sign of deletion."""
        return self.is_marked and any("[" in each.text or "]" in each.text for each in self.segments())


def whole_kind(segments: Sequence[Segment]) -> Kind:
    """`insert` or `delete` if that is true of all the segments, and otherwise `keep`."""
    kinds = {segment.kind for segment in segments}
    return kinds.pop() if len(kinds) == 1 else "keep"


def spaced(segments: Marked) -> list[Segment]:
    """Sets spaces as a typist does, `the [old] new term`, but only where another space stands beside them.

    So taking out either kind of mark still gives the exact text, once runs of spaces are closed up.
    """
    result: list[Segment] = []
    index = 0
    while index < len(segments):
        end = index + 1
        if segments[index].kind == "keep":
            result.append(segments[index])
        else:
            end += end < len(segments) and segments[end].kind != "keep"
            open_before = index == 0 or segments[index - 1].text.endswith(" ")
            open_after = end == len(segments) or segments[end].text.startswith(" ")
            result += _spaced_change(segments[index:end], open_before, open_after)
        index = end
    return result


def _spaced_change(change: Marked, open_before: bool, open_after: bool) -> list[Segment]:
    space = Segment("keep", " ")
    if not all(segment.text.strip(" ") for segment in change):
        return list(change)
    first = change[0]
    if len(change) == 2:
        return [first, space, change[1]] if open_before and open_after else list(change)
    if open_before and first.text.endswith(" "):
        return [Segment(first.kind, first.text[:-1]), space]
    if open_after and first.text.startswith(" "):
        return [space, Segment(first.kind, first.text[1:])]
    return [first]


def column_shares(table: Table) -> list[float]:
    """Each column's share of a page's width: room for its longest word, and more for longer text."""
    needs = [4.0] * table.width
    for row in table.rows:
        column = 0
        for cell in row:
            text = " ".join(segment.text for segment in cell.segments)
            longest = max(map(len, text.split()), default=0)
            need = (min(longest, 24) + 3 + min(len(text), 160) / 6) / cell.span
            for at in range(column, column + cell.span):
                needs[at] = max(needs[at], need)
            column += cell.span
    return [need / sum(needs) for need in needs]


def printed(segments: Marked) -> list[Segment]:
    """The segments as they stand on the page: spaced, and with each deletion in its brackets."""
    return [Segment("delete", f"[{s.text}]") if s.kind == "delete" else s for s in spaced(segments)]


def indent(part: Line | Table) -> int:
    """Steps of indentation, which stop before they leave no room for the text."""
    return 0 if isinstance(part, Line) and part.kind in ("heading", "omitted") else min(part.depth, DEEPEST)


def is_crowded(segments: Sequence[Segment], at: int) -> bool:
    """Whether a printed deletion runs straight into a new word, so that a page should show a gap after it."""
    following = segments[at + 1] if at + 1 < len(segments) else None
    if segments[at].kind != "delete" or following is None or following.kind != "insert":
        return False
    return not following.text.startswith((" ", ",", ";", ":"))
