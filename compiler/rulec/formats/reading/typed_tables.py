"""Finds and reads the tables in typed text, whose columns are set with bars, tabs or spaces."""

import re
from itertools import groupby
from typing import Literal

from rulec.document.blocks import Block, Place
from rulec.document.stars import is_stars
from rulec.formats.reading.barred_tables import OPEN_LINE, RULED_LINE, read_barred_table
from rulec.formats.reading.characters import InlineReader
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.formats.reading.tables import from_columns, is_bare_label, make_table

LineKind = Literal["text", "bars", "tabs", "spaces"]
NumberedLines = list[tuple[int, str]]  # Each after its number in the file.

_WIDE_GAP = re.compile(r"[^\s*](?: {3,}|\t+)(?=\S)")
_GUTTER = re.compile(r"(?<=\S) {2,}(?=\S)")


def line_kinds(lines: list[str]) -> list[LineKind]:
    """Whether each line is text, or a row set with bars, tabs or spaces."""
    kinds = [_kind_alone(line) for line in lines]
    for index in range(1, len(lines)):
        if _underlines_headings(lines, index):
            end = _end_of_open_table(lines, kinds, index)
            for row in range(index - 1, end):
                kinds[row] = "bars"
        elif kinds[index + 1 : index + 2] == ["tabs"] and re.match(r"\t\t+\S", lines[index]):
            kinds[index] = "tabs"  # A heading over some of the columns.
    return _with_false_tables_as_text(lines, kinds)


def read_table(numbered: NumberedLines, kind: LineKind, inline: InlineReader, log: ReadingLog) -> list[Block]:
    """Reads lines to which `line_kinds` gave one kind, other than text."""
    first_number, _ = numbered[0]
    place = Place(first_number)
    lines = [line for _, line in numbered]
    if kind == "bars":
        return read_barred_table(lines, place, inline, log)
    rows = [[inline(cell) for cell in _columns(line, kind)] for line in lines if _has_words(line)]
    return make_table(from_columns(rows), place, log) if rows else []


def doubt_columns(numbered: NumberedLines, log: ReadingLog) -> None:
    """Warns of the first of some lines of text that has gaps as wide as a table's."""
    for number, line in numbered:
        if len(_WIDE_GAP.findall(line)) > 1:
            message = f"{excerpt(line)} may be part of a table, but was read as text"
            log.unsure("table", message, Place(number), "put one row on each line, with a tab between cells")
            return


def _kind_alone(line: str) -> LineKind:
    """What a line looks like, without regard to those around it."""
    bare = line.strip()
    is_between_bars = len(bare) > len("||") and bare.startswith("|") and bare.endswith("|")
    if is_between_bars or (bare.startswith("+") and RULED_LINE.fullmatch(bare)) or OPEN_LINE.fullmatch(bare):
        return "bars"
    if _has_columns(bare, "tabs"):
        return "tabs"
    if _has_columns(bare, "spaces"):
        return "spaces"
    return "text"


def _has_columns(line: str, kind: LineKind) -> bool:
    cells = [cell for cell in _columns(line, kind) if cell.strip()]
    if len(cells) < 2 or is_stars(" ".join(line.split())):
        return False
    return len(cells) > 2 or not _opens_item(cells[0])


def _opens_item(words: str) -> bool:
    """Whether some words are only a label or a bullet, so that a gap after them makes no table."""
    return is_bare_label(words) or (len(words) == 1 and not words.isalnum())


def _underlines_headings(lines: list[str], index: int) -> bool:
    """Whether a line is the `---|---` under the first row of a table."""
    line = lines[index]
    return "|" in line and "|" in lines[index - 1] and bool(RULED_LINE.fullmatch(line.strip()))


def _end_of_open_table(lines: list[str], kinds: list[LineKind], ruled_line: int) -> int:
    """The index after the rows under a ruled line that have bars between their cells but not around them."""
    end = ruled_line + 1
    while end < len(lines) and "|" in lines[end] and kinds[end] != "bars":
        end += 1
    return end


def _with_false_tables_as_text(lines: list[str], kinds: list[LineKind]) -> list[LineKind]:
    settled: list[LineKind] = []
    for kind, group in groupby(zip(kinds, lines, strict=True), key=lambda pair: pair[0]):
        alike = [line for _, line in group]
        settled_kind: LineKind = kind if _make_a_table(alike, kind) else "text"
        settled += [settled_kind] * len(alike)
    return settled


def _make_a_table(lines: list[str], kind: LineKind) -> bool:
    """Whether lines of one kind are enough for a table. The weaker the sign, the more are needed."""
    if kind == "spaces":
        return len(lines) > 2 and _are_aligned([line for line in lines if _has_words(line)])
    return kind == "bars" or len(lines) > 1


def _are_aligned(lines: list[str]) -> bool:
    """Whether each gutter is blank in every row, as two spaces after a full stop are not."""
    counts = {len(_columns(line, "spaces")) for line in lines}
    if len(counts) != 1:
        return False
    gaps_by_line = [list(_GUTTER.finditer(line)) for line in lines]
    gutters = zip(*gaps_by_line, strict=False)
    return all(max(gap.start() for gap in gaps) < min(gap.end() for gap in gaps) for gaps in gutters)


def _has_words(line: str) -> bool:
    return bool(line.strip(" \t-=─"))


def _columns(line: str, kind: LineKind) -> list[str]:
    return line.split("\t") if kind == "tabs" else re.split(r" {2,}", line.strip())
