"""Finds a table's header among title lines, and names its columns."""

import re
import unicodedata
from collections.abc import Collection, Sequence

from rulec.data.table import Column
from rulec_runtime.errors import fault

HEAD_ROWS = 100
_FIGURE = re.compile(r"[^a-zA-Z]*")


def fold(name: str) -> str:
    """One form for `Limit Price`, `limit_price` and `LimitPrice ($)`."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip()


def find(
    head: Sequence[Sequence[str]], wanted: Collection[str], stated: int | None
) -> tuple[tuple[int, ...], int]:
    """The index of the row that names most inputs, or else has most words, after its score. It is -1 if none."""
    scores = {
        index: (len({fold(cell) for cell in cells}.intersection(wanted)), _words(cells))
        for index, cells in enumerate(head)
        if not is_blank(cells) and stated in (None, index + 1)
    }
    best = max(scores, key=scores.__getitem__, default=-1)
    return scores.get(best, (0, 0)), best


def _words(cells: Sequence[str]) -> int:
    return sum(not _FIGURE.fullmatch(cell) for cell in cells)


def missing(file: str, stated: int | None) -> Exception:
    if stated:
        return fault("no-header", f"row {stated} is blank, so it cannot be the header", file=file)
    return fault("no-header", "this file is empty", file=file, help="its first row should name the columns")


def unused_name(name: str, taken: Collection[str]) -> str:
    """DuckDB and Excel do not tell names apart by case."""
    folded, number, candidate = {one.casefold() for one in taken}, 1, name
    while candidate.casefold() in folded:
        number += 1
        candidate = f"{name}_{number}"
    return candidate


def text_columns(headings: Sequence[str]) -> tuple[Column, ...]:
    """A repeated heading is numbered from its second use, and a blank one is named for its position."""
    headings = [heading.replace("\0", "").strip() or f"column_{n}" for n, heading in enumerate(headings, 1)]
    names: dict[str, str] = {}
    for heading in headings:
        name = unused_name(heading, [*names, *headings]) if heading.casefold() in names else heading
        names[name.casefold()] = name
    return tuple(
        Column(name, f"c{index}", f"c{index}", heading=heading)
        for index, (name, heading) in enumerate(zip(names.values(), headings, strict=True))
    )
