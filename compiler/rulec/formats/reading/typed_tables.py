"""Finds and reads the tables in typed text, whose columns are set with bars, tabs or spaces."""

import re
from collections.abc import Callable
from itertools import groupby, pairwise

from rulec.document.blocks import Block, Cell, Place
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.formats.reading.tables import from_columns, is_bare_label, make_table

_TABLE_RULE = re.compile(r"[|+]?(?: *:?[-=]+:? *[|+])+(?: *:?[-=]+:? *)?")
Numbered = list[tuple[int, str]]  # Lines, each with its number in the file.
Inline = Callable[[str], Text]  # Reads the markup within a line.


def read_table(numbered: Numbered, kind: str, inline: Inline, log: ReadingLog) -> list[Block]:
    """Reads lines to which `line_kinds` gave one kind, other than text."""
    if kind == "bars":
        return _barred_table(numbered, inline, log)
    rows = [[inline(cell) for cell in _columns(line, kind)] for _, line in numbered if _has_words(line)]
    return make_table(from_columns(rows), Place(numbered[0][0]), log) if rows else []


def doubt_columns(numbered: Numbered, log: ReadingLog) -> None:
    for number, line in numbered:
        if len(re.findall(r"[^\s*](?: {3,}|\t+)(?=\S)", line)) > 1:
            message = f"{excerpt(line)} may be part of a table, but was read as text"
            log.unsure("table", message, Place(number), "put one row on each line, with a tab between cells")
            return


def _has_words(line: str) -> bool:
    return bool(line.strip(" \t-=─"))


def _columns(line: str, kind: str) -> list[str]:
    return line.split("\t") if kind == "tabs" else re.split(r" {2,}", line.strip())


def line_kinds(source: list[str]) -> list[str]:
    """Whether each line is text, or a row set with bars, tabs or spaces."""
    kinds = [_kind(line) for line in source]
    for index, line in enumerate(source):
        if index and "|" in line and _TABLE_RULE.fullmatch(line.strip()) and "|" in source[index - 1]:
            end = index
            while end < len(source) and "|" in source[end] and (end == index or kinds[end] != "bars"):
                end += 1
            kinds[index - 1 : end] = ["bars"] * (end - index + 1)
        elif 0 < index < len(source) - 1 and kinds[index + 1] == "tabs" and re.match(r"\t\t+\S", line):
            kinds[index] = "tabs"  # A heading over some of the columns.
    settled: list[str] = []
    for kind, group in groupby(zip(kinds, source, strict=True), key=lambda pair: pair[0]):
        lines = [line for _, line in group]
        is_table = len(lines) > 1 or kind == "bars"
        if kind == "spaces":
            is_table = len(lines) > 2 and _aligned([line for line in lines if _has_words(line)])
        settled += [kind if is_table else "text"] * len(lines)
    return settled


def _kind(line: str) -> str:
    bare = line.strip()
    if (len(bare) > 2 and bare[0] == bare[-1] == "|") or (
        bare.startswith("+") and _TABLE_RULE.fullmatch(bare)
    ):
        return "bars"
    for kind in ("tabs", "spaces"):
        cells = [cell for cell in _columns(bare, kind) if cell.strip()]
        labelled = len(cells) == 2 and (
            is_bare_label(cells[0]) or (len(cells[0]) == 1 and not cells[0].isalnum())
        )
        if len(cells) > 1 and not labelled and not is_stars(" ".join(bare.split())):
            return kind
    return "text"


def _aligned(lines: list[str]) -> bool:
    """Columns have a gutter that is blank in every row. Two spaces after a full stop do not."""
    counts = {len(_columns(line, "spaces")) for line in lines}
    if len(counts) != 1:
        return False
    gaps = [[found.span() for found in re.finditer(r"(?<=\S) {2,}(?=\S)", line)] for line in lines]
    return all(max(a for a, _ in gutter) < min(b for _, b in gutter) for gutter in zip(*gaps, strict=False))


def _barred_table(numbered: Numbered, inline: Inline, log: ReadingLog) -> list[Block]:
    lines = [line.strip() for _, line in numbered]
    drawn = _drawn_columns(lines)
    rows: list[list[Cell]] = []
    header_rows = 0
    for line in lines:
        if _is_rule(line):
            header_rows = header_rows or sum(map(_is_filled, rows))
        else:
            rows.append(_drawn_row(line, drawn, inline) if drawn else _barred_row(line, inline))
    if rows and not drawn:
        rows, header_rows = _with_implied_spans(rows, header_rows)
    return make_table(rows, Place(numbered[0][0]), log, header_rows if header_rows < len(rows) else 0)


def _is_filled(row: list[Cell]) -> bool:
    return any(cell.text for cell in row)


def _is_rule(line: str) -> bool:
    return bool(_TABLE_RULE.fullmatch(line)) and "--" in line.replace("=", "-").replace(":", "-")


def _drawn_row(line: str, uprights: list[int], inline: Inline) -> list[Cell]:
    bars = [at for at in uprights if line[at] == "|"]
    return [
        Cell.of(inline(line[left + 1 : right]), uprights.index(right) - uprights.index(left))
        for left, right in pairwise(bars)
    ]


def _barred_row(line: str, inline: Inline) -> list[Cell]:
    """The cells between bars. A `<` joins a cell to the one before."""
    row: list[Cell] = []
    for source in re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line)):
        if source.strip() == "<" and row:
            row[-1] = row[-1].widened()
        else:
            row.append(Cell.of(inline(source.strip().replace("\\|", "|"))))
    return row


def _with_implied_spans(rows: list[list[Cell]], header_rows: int) -> tuple[list[list[Cell]], int]:
    """Where a table states no spans, blanks after a heading may imply one, and so a second row of headings."""
    if header_rows > 1 or any(cell.columns > 1 for row in rows for cell in row):
        return rows, header_rows
    rows = from_columns([[cell.text for cell in row] for row in rows])
    if header_rows and any(cell.columns > 1 for cell in rows[0]):
        header_rows += 1
    return rows, header_rows


def _drawn_columns(lines: list[str]) -> list[int]:
    """Where the uprights stand in a table drawn with `+---+`."""
    regular = lines[0].startswith("+") and len(set(map(len, lines))) == 1
    return [at for at, sign in enumerate(lines[0]) if sign == "+"] if regular and lines[0][-1] == "+" else []
