"""A logic table's columns and rows as text, so that they can be changed one at a time and written back."""

from dataclasses import dataclass
from itertools import zip_longest

from rulec.source import fields
from rulec.source.cells import row_lines, split_cells
from rulec.source.positions import Scalar
from rulec.source.tables import JOINS_LEFT, column_order, filled
from rulec.source.tree import Mapping, Sequence

# Cells are padded to one width, up to this.
_WIDEST_COLUMN = 40
GRID_KEYS = ("when", "then", "order", "columns", "rows")


@dataclass(frozen=True)
class Column:
    """`key` is `when` or `then`, with the `logic` that stands beside the heading, or else `columns`.

    Only a column of a two-way table can have several `headings`, from the top down.
    """

    key: str
    headings: tuple[str, ...]
    logic: str = ""

    @property
    def name(self) -> str:
        return " | ".join(self.headings)


@dataclass
class Grid:
    columns: list[Column]
    rows: list[list[str]]


def read_grid(table: Mapping) -> Grid:
    described = {
        heading.text: Column(key, (heading.text,), logic.text if isinstance(logic, Scalar) else "")
        for key in ("when", "then")
        for heading, logic in fields.entries(table.values.get(key))
    }
    columns = [described[heading] for heading in column_order(table) if heading in described]
    top = fields.span_of(table, "columns")
    levels = [filled(split_cells(line), []) for line in (row_lines(top) if top else ())]
    columns += [
        Column("columns", tuple(cell.words for cell in cells)) for cells in zip(*levels, strict=False)
    ]
    text = fields.span_of(table, "rows")
    rows = [[cell.words for cell in split_cells(line)] for line in (row_lines(text) if text else ())]
    return Grid(columns, rows)


def with_grid(table: Mapping, grid: Grid, place: Scalar) -> Mapping:
    """The table with other columns and rows. What is written anew stands at `place`."""
    old = read_grid(table)
    if grid.columns != old.columns:
        table = _with_columns(table, grid.columns, place)
    return table if grid.rows == old.rows else table.with_value("rows", place.saying(aligned(grid.rows)))


def _with_columns(table: Mapping, columns: list[Column], place: Scalar) -> Mapping:
    table = table.without("order")
    for key in ("when", "then"):
        logic = {column.name: column.logic for column in columns if column.key == key}
        entries = Mapping(place)
        for heading, written in logic.items():
            entries = entries.with_value(heading, place.saying(written))
        table = table.with_value(key, entries) if logic else table.without(key)
    order = [column.name for column in columns if column.key != "columns"]
    if order != column_order(table):
        table = table.with_value("order", Sequence(place.saying(""), [place.saying(name) for name in order]))
    across = [column.headings for column in columns if column.key == "columns"]
    if not across:
        return table
    lines = [
        [_heading_cell(across, at, level) for at in range(len(across))] for level in range(len(across[0]))
    ]
    return table.with_value(
        "columns", place.saying(aligned(lines) if len(lines) > 1 else " | ".join(lines[0]))
    )


def _heading_cell(across: list[tuple[str, ...]], position: int, level: int) -> str:
    is_spanned = position > 0 and across[position - 1][: level + 1] == across[position][: level + 1]
    return JOINS_LEFT if is_spanned else across[position][level]


def aligned(rows: list[list[str]]) -> str:
    """Rows with their bars in line."""
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip_longest(*rows, fillvalue="")]
    return "".join(" | ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)
