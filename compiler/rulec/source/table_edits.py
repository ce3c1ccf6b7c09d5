"""Makes an amendment's `edits` to a logic table: to one cell, one row or one column."""

from rulec.source import fields, markup
from rulec.source.cells import split_cells
from rulec.source.positions import Span
from rulec.source.provisions import without_repealed
from rulec.source.table_grid import Column, Grid, read_grid, with_grid
from rulec.source.tables import JOINS_ABOVE, JOINS_LEFT
from rulec.source.tree import Mapping
from rulec_runtime.phrasing import did_you_mean, listed

_FORMS = (
    "write `row` and `column` with `to`; `row` or `column` with `to`; `add_row`; "
    "`add_column` with `cells`; `repeal_row`; or `repeal_column`"
)


def edited_table(table: Mapping, amendment: Mapping) -> Mapping:
    """The table with the keys that an amendment names, and then with its edits in order. Raises RulecError."""
    means = table.values.get("means")
    table = table.updated(without_repealed(amendment.without("edits")))
    table = table.without(*(amendment.values.keys() - without_repealed(amendment).values.keys()))
    if isinstance(more := amendment.values.get("means"), Mapping):
        earlier = means if isinstance(means, Mapping) else Mapping(more.start)
        table = table.with_value("means", without_repealed(earlier.updated(more)))
    grid = read_grid(table)
    for edit in fields.mappings(amendment.values.get("edits")):
        _Edit(grid, edit).make()
    return with_grid(table, grid, amendment.start)


def row_names(grid: Grid) -> list[list[str]]:
    """The cells of each row, as an edit names them."""
    names: list[list[str]] = []
    for row in grid.rows:
        above = names[-1] if names else row
        names.append(
            [over if cell == JOINS_ABOVE else _name(cell) for cell, over in zip(row, above, strict=False)]
        )
    return names


def _name(cell: str) -> str:
    return markup.words_alone(markup.internal_cell(cell))


class _Edit:
    def __init__(self, grid: Grid, tree: Mapping) -> None:
        self.grid = grid
        self.start = tree.start.span
        self.given = {key: span for key in tree.values if (span := fields.span_of(tree, key))}

    def make(self) -> None:
        grid, given = self.grid, self.given
        match sorted(given.keys() - {"after", "before", "then"}):
            case ["column", "row", "to"]:
                grid.rows[self.row(given["row"])][self.column(given["column"])] = self.cells("to", 1)[0]
            case ["row", "to"]:
                grid.rows[self.row(given["row"])] = self.cells("to", len(grid.columns))
            case ["column", "to"]:
                position = self.column(given["column"])
                for row, cell in zip(self.body, self.cells("to", len(self.body)), strict=True):
                    row[position] = cell
            case ["add_row"]:
                self.add_row(self.new_row_position(), self.cells("add_row", len(grid.columns)))
            case ["add_column", "cells"]:
                self.add_column()
            case ["repeal_row"]:
                self.repeal_row(self.row(given["repeal_row"]))
            case ["repeal_column"]:
                self.repeal_column(self.column(given["repeal_column"]))
            case _:
                raise self.start.fault("bad-table", "this does not say what to change in the table", _FORMS)

    @property
    def body(self) -> list[list[str]]:
        """The rows that are not captions."""
        return [row for row in self.grid.rows if set(row[1:]) != {JOINS_LEFT}]

    def cells(self, key: str, count: int) -> list[str]:
        cells = [cell.words for cell in split_cells(self.given[key])]
        if len(cells) != count:
            message = f"this gives {len(cells)} cells, where the table has room for {count}"
            raise self.given[key].fault("bad-table", message, "divide the cells with |")
        return cells

    def row(self, written: Span) -> int:
        wanted = [_name(cell.text) for cell in split_cells(written)]
        names = [row[: len(wanted)] for row in row_names(self.grid)]
        return _only(written, "row", [at for at, name in enumerate(names) if name == wanted], names)

    def column(self, written: Span) -> int:
        wanted = [_name(cell.text) for cell in split_cells(written)]
        names = [list(map(_name, column.headings)) for column in self.grid.columns]
        return _only(
            written, "column", [at for at, name in enumerate(names) if name[-len(wanted) :] == wanted], names
        )

    def new_row_position(self) -> int:
        if "after" in self.given:
            return self.row(self.given["after"]) + 1
        return self.row(self.given["before"]) if "before" in self.given else len(self.grid.rows)

    def add_row(self, position: int, new: list[str]) -> None:
        """A cell that reached down past this place begins again under the new row, and does not take its words."""
        rows = self.grid.rows
        for across, cell in enumerate(rows[position] if position < len(rows) else ()):
            if cell == JOINS_ABOVE and new[across] != JOINS_ABOVE:
                rows[position][across] = _last_unjoined([row[across] for row in rows[:position]], cell)
        rows.insert(position, new)

    def repeal_row(self, position: int) -> None:
        gone = self.grid.rows.pop(position)
        if position < len(self.grid.rows):
            below = self.grid.rows[position]
            below[:] = [
                over if cell == JOINS_ABOVE else cell for cell, over in zip(below, gone, strict=False)
            ]

    def repeal_column(self, position: int) -> None:
        del self.grid.columns[position]
        for row in self.grid.rows:
            # A cell that reaches into the next column stays, and is narrower.
            del row[position + 1 if row[position + 1 : position + 2] == [JOINS_LEFT] else position]

    def add_column(self) -> None:
        column = self.new_column()
        columns = self.grid.columns
        first_across = sum(other.key != "columns" for other in columns)
        allowed = (
            range(first_across, len(columns) + 1) if column.key == "columns" else range(first_across + 1)
        )
        position = allowed[-1]
        if beside := self.given.get("after") or self.given.get("before"):
            position = self.column(beside) + ("after" in self.given)
            if position not in allowed:
                raise beside.fault(
                    "bad-table", "the columns of a two-way table must come last", "put it elsewhere"
                )
        body, cells = self.body, iter(self.cells("cells", len(self.body)))
        columns.insert(position, column)
        for row in self.grid.rows:
            if any(row is other for other in body):
                cell = next(cells)
                if row[position : position + 1] == [JOINS_LEFT] and cell != JOINS_LEFT:
                    row[position] = _last_unjoined(row[:position], JOINS_LEFT)
                row.insert(position, cell)
            else:
                row.append(JOINS_LEFT)

    def new_column(self) -> Column:
        if "then" in self.given:
            return Column("then", (self.given["add_column"].words,), self.given["then"].words)
        last = self.grid.columns[-1]
        if last.key != "columns":
            message = "this does not say which rule the new column defines"
            raise self.given["add_column"].fault("bad-table", message, "add `then`, with the rule's name")
        return Column("columns", tuple(self.cells("add_column", len(last.headings))))


def _last_unjoined(cells: list[str], join: str) -> str:
    return next((cell for cell in reversed(cells) if cell != join), join)


def _only(written: Span, noun: str, found: list[int], names: list[list[str]]) -> int:
    if len(found) == 1:
        return found[0]
    if found:
        advice = "give more of its cells or headings, divided by |"
        raise written.fault("bad-table", f"`{written.words}` fits {len(found)} {noun}s", advice)
    known = list(dict.fromkeys(" | ".join(name) for name in names))
    advice = did_you_mean(written.words, known) or f"the {noun}s are {listed(known[:12])}"
    raise written.fault("bad-table", f"the table has no {noun} `{written.words}`", advice)
