"""One page of a PDF: its characters gathered into lines and ruled tables, with underlining found."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pdfplumber.page import Page
from pdfplumber.table import merge_edges

from rulec.document.blocks import Cell
from rulec.document.text import DELETED, NO_TEXT, PLAIN, UNDERLINED, Mark, Run, Text
from rulec.formats.reading.characters import cleaned, raised
from rulec.formats.reading.continuation import joined

_Shape = dict[str, Any]
_TOUCHING = 3  # Points.


@dataclass(frozen=True)
class Printed:
    """A line of text. A tab stands for a gap as wide as one between columns."""

    text: Text
    left: float
    right: float
    baseline: float
    size: float
    first_word: float  # Its width.
    bold: bool


@dataclass(frozen=True)
class Ruled:
    rows: list[list[Cell]]
    baseline: float
    header_rows: int


def read_page(page: Page) -> list[Printed | Ruled]:
    """From the top of the page down."""
    uprights = [edge for edge in page.vertical_edges if edge["height"] > 6]
    rules = [
        shape
        for shape in (*page.lines, *page.rects, *page.curves)
        if shape["height"] < 2.5 and shape["width"] > 1
    ]
    across = merge_edges(page.horizontal_edges, 1, 1, 1, 1) if uprights else []
    borders = [edge for edge in across if _is_border(edge, uprights)]
    links = [(link["x0"], link["x1"], link["top"], link["bottom"]) for link in page.hyperlinks]
    rules = [rule for rule in rules if not _lies_on(rule, borders) and not _under_link(rule, links)]
    characters = _distinct(page)
    parts: list[Printed | Ruled] = []
    if len(uprights) > 1 and len(borders) > 1:
        settings = {"horizontal_strategy": "explicit", "explicit_horizontal_lines": borders}
        for table in page.find_tables(settings):
            ruled, characters = _table(table.cells, characters, rules)
            parts.append(ruled)
    return sorted([*parts, *_lines(characters, rules)], key=lambda part: part.baseline)


def _distinct(page: Page) -> list[_Shape]:
    """Some programs make bold type by printing each character twice."""
    characters = {}
    for each in page.chars:
        if each["upright"] and abs(each["matrix"][1]) < 0.01 * abs(each["matrix"][0]):
            baseline = page.height - each["matrix"][5] + page.mediabox[1]
            # A raised character keeps the line's matrix, and only its box shows where it is.
            baseline = min(baseline, each["bottom"] - 0.1 * each["size"])
            characters[each["text"], round(each["x0"]), round(baseline)] = each | {"baseline": baseline}
    return list(characters.values())


def turned_text(page: Page) -> str:
    """Watermarks and stamps in the margin."""
    return "".join(
        each["text"]
        for each in page.chars
        if not each["upright"] or abs(each["matrix"][1]) >= 0.01 * abs(each["matrix"][0])
    )


def _is_border(rule: _Shape, uprights: list[_Shape]) -> bool:
    """A table's line meets an upright at both ends. An underline does not."""
    level = [
        edge["x0"] for edge in uprights if edge["top"] - _TOUCHING < rule["top"] < edge["bottom"] + _TOUCHING
    ]
    return all(any(abs(x - end) < 2 for x in level) for end in (rule["x0"], rule["x1"]))


def _lies_on(rule: _Shape, borders: list[_Shape]) -> bool:
    return any(
        abs(rule["top"] - border["top"]) < 1.5
        and border["x0"] - 2 < rule["x0"]
        and rule["x1"] < border["x1"] + 2
        for border in borders
    )


def _under_link(rule: _Shape, links: list[tuple[float, float, float, float]]) -> bool:
    return any(
        left - _TOUCHING < rule["x0"]
        and rule["x1"] < right + _TOUCHING
        and top < rule["top"] < bottom + _TOUCHING
        for left, right, top, bottom in links
    )


def _table(
    boxes: list[tuple[float, float, float, float]], characters: list[_Shape], rules: list[_Shape]
) -> tuple[Ruled, list[_Shape]]:
    """The table, and the characters that stand outside it."""
    edges = sorted({box[0] for box in boxes} | {box[2] for box in boxes})
    rows: list[list[Cell]] = []
    header_rows = 0
    for top in sorted({box[1] for box in boxes}):
        row: list[Cell] = []
        bold = []
        for left, _, right, bottom in sorted(box for box in boxes if box[1] == top):
            inside: list[_Shape] = []
            outside: list[_Shape] = []
            for each in characters:
                held = left <= (each["x0"] + each["x1"]) / 2 < right and top < each["baseline"] <= bottom
                (inside if held else outside).append(each)
            characters = outside
            lines = _lines(inside, rules)
            row += [Cell()] * (edges.index(left) - sum(cell.columns for cell in row))
            row.append(Cell.of(_cell_text(lines), edges.index(right) - edges.index(left)))
            bold += [line.bold for line in lines]
        header_rows += bool(bold) and all(bold) and header_rows == len(rows)
        rows.append(row)
    return Ruled(rows, min(box[1] for box in boxes), header_rows), characters


def _cell_text(lines: list[Printed]) -> Text:
    text = NO_TEXT
    for line in lines:
        text = joined(text, line.text) if text else line.text
    return text


def _lines(characters: list[_Shape], rules: list[_Shape]) -> list[Printed]:
    groups: list[list[_Shape]] = []
    for each in sorted(characters, key=lambda each: -each["baseline"]):
        if groups and groups[-1][0]["baseline"] - each["baseline"] < 0.6 * max(
            groups[-1][0]["size"], each["size"]
        ):
            groups[-1].append(each)
        else:
            groups.append([each])
    lines = (_line(sorted(group, key=lambda each: each["x0"]), rules) for group in reversed(groups))
    return [line for line in lines if line]


def _line(characters: list[_Shape], rules: list[_Shape]) -> Printed | None:
    inked = [each for each in characters if each["text"].strip()]
    if not inked:
        return None
    size, baseline = Counter((each["size"], each["baseline"]) for each in inked).most_common(1)[0][0]
    near = [rule for rule in rules if -0.5 * size < rule["top"] - baseline < 0.35 * size]
    spaces = [(each["x0"] + each["x1"]) / 2 for each in characters if not each["text"].strip()]

    def mark(x: float) -> Mark:
        drops = [rule["top"] - baseline for rule in near if rule["x0"] <= x <= rule["x1"]]
        return PLAIN if not drops else DELETED if min(drops) < -0.15 * size else UNDERLINED

    def letter(each: _Shape) -> Run:
        text = "�" if each["text"].startswith("(cid:") else each["text"]
        is_raised = each["size"] < 0.85 * size and each["baseline"] < baseline - 0.15 * size
        return Run(cleaned(raised(text) if is_raised else text), mark((each["x0"] + each["x1"]) / 2))

    parts = [letter(inked[0])]
    word_end = None
    for before, each in pairwise(inked):
        gap = each["x0"] - before["x1"]
        if gap > 0.15 * size or (gap > 0.03 * size and any(before["x0"] < x < each["x1"] for x in spaces)):
            parts.append(Run("\t" if gap > 1.5 * size else " ", mark(each["x0"] - gap / 2)))
            word_end = word_end or before["x1"]
        parts.append(letter(each))
    left, right = inked[0]["x0"], inked[-1]["x1"]
    bold = all("bold" in str(each["fontname"]).lower() for each in inked if each["text"].isalnum())
    text = Text(parts)
    return (
        Printed(text, left, right, baseline, size, (word_end or right) - left, bold) if text.tidy() else None
    )
