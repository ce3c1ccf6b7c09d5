"""Changes the printed words of a provision's parts, and keeps what their logic means."""

from collections.abc import Callable

from rulec.source import fields, syntax
from rulec.source.cells import CellReader, words_of
from rulec.source.model import WORD_KEYS, Part
from rulec.source.positions import Report, Scalar, Span
from rulec.source.table_grid import Column, Grid, read_grid, with_grid
from rulec.source.tree import Mapping, Tree

Reword = Callable[[str], str]


def reworded(part: Part, tree: Tree, reword: Reword, *, keeps_meaning: bool) -> Tree:
    """With `keeps_meaning`, a cell that is reworded is glossed under `means` as standing for what it did."""
    if part[0] in WORD_KEYS and isinstance(tree, Scalar):
        return tree.saying(reword(tree.text))
    table = tree.values[part[1]] if part[0] == "tables" and isinstance(tree, Mapping) else None
    if isinstance(tree, Mapping) and isinstance(table, Mapping):
        return tree.with_value(part[1], _table(table, reword, keeps_meaning))
    return tree


def printed_words(part: Part, tree: Tree) -> list[str]:
    """Each text, heading and cell of a part."""
    found: list[str] = []

    def note(words: str) -> str:
        found.append(words)
        return words

    reworded(part, tree, note, keeps_meaning=False)
    return found


def _table(table: Mapping, reword: Reword, keeps_meaning: bool) -> Mapping:
    old = read_grid(table)
    columns = [
        Column(column.key, tuple(map(reword, column.headings)), column.logic) for column in old.columns
    ]
    new = Grid(columns, [list(map(reword, row)) for row in old.rows])
    changed = with_grid(table, new, table.start)
    for key in ("across", "means"):
        if isinstance(entries := table.values.get(key), Mapping):
            changed = changed.with_value(key, _with_keys(entries, reword))
    if not keeps_meaning:
        return changed
    means = changed.values.get("means")
    glosses = means if isinstance(means, Mapping) else Mapping(table.start)
    reader = CellReader(table.values.get("means"), Report())
    for was, now in zip(_cells(old), _cells(new), strict=True):
        cell = table.start.saying(was).span
        if was != now and not reader.meaning(cell) and _stands_for_its_words(reader, cell):
            words = words_of(table.start.saying(now).span)
            glosses = glosses.with_value(words, table.start.saying(_as_meaning(words_of(cell))))
    return changed.with_value("means", glosses) if glosses.values else changed


def _cells(grid: Grid) -> list[str]:
    bands = [heading for column in grid.columns if column.key == "columns" for heading in column.headings]
    return [*bands, *(cell for row in grid.rows for cell in row)]


def _stands_for_its_words(reader: CellReader, cell: Span) -> bool:
    """False where the words are only a unit, as in "$500 per Member"."""
    node = reader.value(cell).node
    return (
        isinstance(node, syntax.Literal) and node.kind == "text" and not any(map(str.isdigit, cell.text[:2]))
    )


def _as_meaning(words: str) -> str:
    """Several choices stay as they were typed. One is quoted, which reads alike as a band and as a value."""
    return words if " or " in words or "," in words or words.startswith('"') else f'"{words}"'


def _with_keys(entries: Mapping, reword: Reword) -> Mapping:
    renamed = Mapping(entries.start)
    for key, value in fields.entries(entries):
        renamed = renamed.with_value(reword(key.text), value)
    return renamed
