"""Reads a typed table that has bars between its cells: Markdown's kind, or one drawn with `+---+`."""

import re
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

from rulec.document.blocks import Block, Cell, Paragraph, Place
from rulec.formats.reading.characters import InlineReader
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.tables import cell_holding, make_table, with_headings_spread

RULED_LINE = re.compile(r"[|+]?(?: *:?[-=]+:? *[|+])+(?: *:?[-=]+:? *)?")
# A ruled line that is left open under cells that span rows.
OPEN_LINE = re.compile(r"(?=.*\+--)[|+][-+| ]+[|+]")


def read_barred_table(lines: list[str], place: Place, inline: InlineReader, log: ReadingLog) -> list[Block]:
    """The blocks that some lines stand for. The rows above the first ruled line are headings."""
    lines = [line.strip() for line in lines]
    uprights = _uprights(lines)
    rows: list[list[Cell]] = []
    header_rows = 0
    if uprights and any(line.startswith("+=") for line in lines):
        rows, header_rows = _ruled_rows(lines, uprights, inline)
        return make_table(rows, place, log, header_rows)
    for line in lines:
        if _is_ruled_line(line):
            header_rows = header_rows or sum(map(_is_filled, rows))
        elif uprights:
            rows.append(_drawn_row(line, uprights, inline))
        else:
            rows.append(_barred_row(line, inline))
    if rows and not uprights:
        rows, header_rows = _with_implied_spans(rows, header_rows)
    if header_rows >= len(rows):
        header_rows = 0  # The line was only the table's lower border.
    return make_table(rows, place, log, header_rows)


def _is_filled(row: list[Cell]) -> bool:
    return any(cell.text for cell in row)


def _is_ruled_line(line: str) -> bool:
    return bool(RULED_LINE.fullmatch(line)) and "--" in line.replace("=", "-").replace(":", "-")


def _ruled_rows(lines: list[str], uprights: list[int], inline: InlineReader) -> tuple[list[list[Cell]], int]:
    """The rows of a table that has a line under each, and how many stand above its double line."""
    rows: list[list[Cell]] = []
    header_rows = 0
    ruling = lines[0]
    for is_line, group in groupby(
        lines, lambda line: _is_ruled_line(line) or bool(OPEN_LINE.fullmatch(line))
    ):
        alike = list(group)
        if is_line:
            ruling = alike[0]
            header_rows = header_rows or (len(rows) if ruling.startswith("+=") else 0)
        else:
            first, *rest = _one_row([_drawn_row(line, uprights, inline) for line in alike])
            rows += [_open_above(first, ruling, uprights), *rest]
    return rows, header_rows


def _open_above(row: list[Cell], ruling: str, uprights: list[int]) -> list[Cell]:
    """A blank cell with no line over it is part of the one above."""
    starts = accumulate((cell.columns for cell in row), initial=0)
    return [
        replace(cell, rows=0) if ruling[uprights[start] + 1] == " " and not cell.plain.strip() else cell
        for cell, start in zip(row, starts, strict=False)
    ]


def _one_row(parts: list[list[Cell]]) -> list[list[Cell]]:
    """Some lines of cells as one row, unless their uprights differ."""
    if len({tuple(cell.columns for cell in part) for part in parts}) > 1:
        return parts
    columns = zip(*parts, strict=True)
    return [[cell_holding((cell.paragraphs[0] for cell in cells), cells[0].columns) for cells in columns]]


def _drawn_row(line: str, uprights: list[int], inline: InlineReader) -> list[Cell]:
    """The cells of a drawn table's row. A cell spans the columns whose uprights it lacks."""
    bars = [at for at in uprights if line[at] == "|"]
    return [
        Cell.of(inline(line[left + 1 : right]), uprights.index(right) - uprights.index(left))
        for left, right in pairwise(bars)
    ]


def _barred_row(line: str, inline: InlineReader) -> list[Cell]:
    """The cells between bars. A `<` joins a cell to the one before, and a `^` or `↑` to the one above."""
    row: list[Cell] = []
    for source in re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line)):
        if source.strip() == "<" and row:
            row[-1] = row[-1].widened()
        elif source.strip() in ("^", "↑"):
            row.append(Cell(rows=0))
        else:
            parts = re.split(r"(?i)<br ?/?>", source.strip().replace("\\|", "|"))
            row.append(cell_holding(Paragraph(inline(part)) for part in parts))
    return row


def _with_implied_spans(rows: list[list[Cell]], header_rows: int) -> tuple[list[list[Cell]], int]:
    """The rows and their count of headings, where blanks after a heading imply a span and a second row."""
    if header_rows > 1 or any(cell.columns > 1 for row in rows for cell in row):
        return rows, header_rows
    width = max(map(len, rows))
    rows = with_headings_spread([row + [Cell()] * (width - len(row)) for row in rows])
    if header_rows and any(cell.columns > 1 for cell in rows[0]):
        header_rows += 1
    return rows, header_rows


def _uprights(lines: list[str]) -> list[int]:
    """Where the uprights stand in a table drawn with `+---+`. Any other table has none."""
    top = lines[0]
    if not top.startswith("+") or not top.endswith("+") or any(len(line) != len(top) for line in lines):
        return []
    return [at for at, sign in enumerate(top) if sign == "+"]
