"""Rule text as plain data: what wording and the importer produce, and what exhibits are marked from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Cell:
    text: str
    span: int = 1


@dataclass(frozen=True)
class Grid:
    """A printed table. Its first `header_rows` rows are headings."""

    rows: tuple[tuple[Cell, ...], ...]
    header_rows: int = 1


# A string is one paragraph, with single spaces and no line breaks.
Block = str | Grid


@dataclass(frozen=True)
class Passage:
    """One provision's words. The root of a rulebook has an empty id and label.

    `id` stays the same when the provision is relabelled or moved. `closing` is printed after the children.
    """

    id: str
    label: str
    heading: str = ""
    blocks: tuple[Block, ...] = ()
    children: tuple["Passage", ...] = ()
    closing: tuple[Block, ...] = ()


def block_texts(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, str):
            yield block
        else:
            yield from (cell.text for row in block.rows for cell in row)
