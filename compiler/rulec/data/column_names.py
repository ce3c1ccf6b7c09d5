"""Compares the names of columns, and makes them distinct."""

import unicodedata
from collections.abc import Collection, Sequence

from rulec.data.dataset import Column


def fold(name: str) -> str:
    """One form for `Limit Price`, `limit_price` and `LimitPrice ($)`."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name, with a number if it is taken. DuckDB and Excel do not tell names apart by case."""
    folded = {other.casefold() for other in taken}
    candidate = name
    number = 1
    while candidate.casefold() in folded:
        number += 1
        candidate = f"{name}_{number}"
    return candidate


def text_columns(headings: Sequence[str]) -> tuple[Column, ...]:
    """A column of text for each heading, stored as c0, c1 and so on.

    A repeated heading is numbered from its second use, and a blank one is named for its position.
    """
    headings = [
        heading.replace("\0", "").strip() or f"column_{number}" for number, heading in enumerate(headings, 1)
    ]
    used: set[str] = set()
    columns = []
    for position, heading in enumerate(headings):
        name = unused_name(heading, [*used, *headings]) if heading.casefold() in used else heading
        used.add(name.casefold())
        columns.append(Column.of_text(name, f"c{position}", heading=heading))
    return tuple(columns)
