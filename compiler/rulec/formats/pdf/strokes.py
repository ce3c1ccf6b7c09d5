"""Sorts the lines drawn on a PDF page: the borders of tables, and strokes under or through words."""

from typing import Any

from pdfplumber.page import Page
from pdfplumber.table import merge_edges

# A character, a line or a link, as pdfplumber gives it. `x0` and `x1` are its left and right.
Shape = dict[str, Any]

# All in points.
_TOUCHING = 3
_SAME_X = 2
_SAME_Y = 1.5
_SHORTEST_UPRIGHT = 6
_THICKEST_STROKE = 2.5
_SHORTEST_STROKE = 1


def find_uprights(page: Page) -> list[Shape]:
    return [edge for edge in page.vertical_edges if edge["height"] > _SHORTEST_UPRIGHT]


def find_borders(page: Page, uprights: list[Shape]) -> list[Shape]:
    """The level lines of tables. Each meets an upright at both ends, as an underline does not."""
    if not uprights:
        return []
    edges = merge_edges(
        page.horizontal_edges, snap_x_tolerance=1, snap_y_tolerance=1, join_x_tolerance=1, join_y_tolerance=1
    )
    return [edge for edge in edges if _joins_uprights(edge, uprights)]


def find_strokes(page: Page, borders: list[Shape], links: list[Shape]) -> list[Shape]:
    """The thin level lines that may mark words, which leaves out borders and the underlining of links."""
    strokes = []
    for shape in (*page.lines, *page.rects, *page.curves):
        if shape["height"] >= _THICKEST_STROKE or shape["width"] <= _SHORTEST_STROKE:
            continue
        is_border = any(_lies_on(shape, border) for border in borders)
        if not is_border and not any(_underlines(shape, link) for link in links):
            strokes.append(shape)
    return strokes


def _joins_uprights(edge: Shape, uprights: list[Shape]) -> bool:
    crossings = [
        upright["x0"]
        for upright in uprights
        if upright["top"] - _TOUCHING < edge["top"] < upright["bottom"] + _TOUCHING
    ]
    return all(any(abs(x - end) < _SAME_X for x in crossings) for end in (edge["x0"], edge["x1"]))


def _lies_on(stroke: Shape, border: Shape) -> bool:
    return abs(stroke["top"] - border["top"]) < _SAME_Y and _is_no_wider(stroke, border, _SAME_X)


def _underlines(stroke: Shape, link: Shape) -> bool:
    return _is_no_wider(stroke, link, _TOUCHING) and link["top"] < stroke["top"] < link["bottom"] + _TOUCHING


def _is_no_wider(stroke: Shape, shape: Shape, slack: float) -> bool:
    """Whether a stroke stays between the left and the right of a shape."""
    return bool(shape["x0"] - slack < stroke["x0"] and stroke["x1"] < shape["x1"] + slack)
