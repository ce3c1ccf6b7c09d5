"""Reads the tables of a provision."""

import re
from dataclasses import dataclass

from rulec.source import fields, markup, syntax
from rulec.source.cells import CellReader, row_lines, split_cells, words_of
from rulec.source.model import Across, Best, Row, RuleTable, Template
from rulec.source.positions import USE_FORMAT_2, Report, Span
from rulec.source.templates import read_cell_template
from rulec.source.tree import Mapping, start_of
from rulec_runtime.phrasing import listed

# What a cell holds if it is part of the one before it, or of the one above.
JOINS_LEFT, JOINS_ABOVE = "<", "^"


@dataclass(frozen=True)
class _Level:
    """One line of the headings across the top of a two-way table."""

    heading: Span
    subject: syntax.Node
    cells: list[Span]


def read_table(key: Span, tree: Mapping, report: Report) -> RuleTable:
    return _TableReader(key, tree, report).read()


def column_order(tree: Mapping) -> list[str]:
    """The headings of `when` and `then`, in the order in which they print."""
    headings = [
        heading.text for key in ("when", "then") for heading, _ in fields.entries(tree.values.get(key))
    ]
    return [span.text for span in fields.spans(tree.values.get("order"))] or headings


def filled(cells: list[Span], above: list[Span]) -> list[Span]:
    """A row with each joined cell replaced by the one that it is part of."""
    row: list[Span] = []
    for position, cell in enumerate(cells):
        if cell.format > 1 and cell.text == JOINS_LEFT and row:
            row.append(row[-1])
        elif cell.format > 1 and cell.text == JOINS_ABOVE and position < len(above):
            row.append(above[position])
        else:
            row.append(cell)
    return row


class _TableReader:
    def __init__(self, key: Span, tree: Mapping, report: Report) -> None:
        self.key = key
        self.tree = tree
        self.report = report
        self.cells = CellReader(
            tree.values.get("means"),
            report,
            has_amounts=bool(re.search(r"[${]", fields.words_of(tree, "rows"))),
        )
        when, then = self.by_heading("when"), self.by_heading("then")
        self.subjects = {heading.text: fields.expression(subject, report) for heading, subject in when}
        self.defines = {heading.text: fields.signature(name, report) for heading, name in then}
        self.order = self.ordered([heading for heading, _ in (*when, *then)])
        self.levels = self.read_levels()
        self.width = len(self.order) + (len(self.levels[0].cells) if self.levels else 0)
        self.grid = self.heading_rows()

    def read(self) -> RuleTable:
        is_whole = {"when", "rows"} <= self.tree.keys.keys() and "edits" not in self.tree.values
        if not is_whole and self.key.format > 1:
            advice = "give both, or in an amendment give `edits` alone"
            self.fail("a table needs `when` and `rows`, and then has no `edits`", advice)
        header_rows = len(self.grid)
        across = self.across()
        if not self.defines and not across:
            self.fail("this table defines nothing", "add `then`, or `across`, `columns` and `cells`")
        rows = self.rows()
        if not rows and not self.report.failed:
            self.fail("this table has no rows", "give one row to a line under `rows: |`")
        headings = (*self.order, *(level.heading for level in self.levels))
        marginal = fields.span_of(self.tree, "marginal")
        return RuleTable(
            name=fields.name(self.key, self.report),
            grid=tuple(self.grid),
            header_rows=header_rows,
            wording=(*map(words_of, headings), *self.cells.glossed),
            subjects=tuple(self.subjects.values()),
            defines=tuple(self.defines.values()),
            across=across,
            rows=rows,
            best=self.best(across),
            is_marginal=bool(marginal and fields.yes_or_no(marginal, self.report)),
        )

    def fail(self, message: str, advice: str, place: Span | None = None) -> None:
        self.report.add(place or self.key, "bad-table", message, help=advice)

    def by_heading(self, key: str) -> list[tuple[Span, Span]]:
        return [
            (heading, start_of(value).span) for heading, value in fields.entries(self.tree.values.get(key))
        ]

    def ordered(self, headings: list[Span]) -> list[Span]:
        by_text = {heading.text: heading for heading in headings}
        order = column_order(self.tree)
        if sorted(order) != sorted(by_text) or len(order) < len(headings):
            message = "each heading of `when` and `then` must differ, and stand once in `order`"
            self.fail(message, f"the headings are {listed(heading.text for heading in headings)}")
            return []
        return [by_text[heading] for heading in order]

    def read_levels(self) -> list[_Level]:
        tops = self.by_heading("across")
        columns, cells = fields.span_of(self.tree, "columns"), fields.span_of(self.tree, "cells")
        if not (tops and columns and cells):
            if tops or columns or cells:
                self.fail("a two-way table needs `across`, `columns` and `cells`", "add the rest")
            return []
        if len(tops) > 1 and columns.format == 1:
            self.report.add(tops[1][0], "newer-key", "a second `across` needs format 2", help=USE_FORMAT_2)
            return []
        lines = [split_cells(line) for line in (row_lines(columns) if len(tops) > 1 else [columns])]
        if len(lines) != len(tops) or len(set(map(len, lines))) > 1:
            advice = "begin with `columns: |`, and write `<` where a heading spans a further column"
            self.fail("`columns` needs a line for each entry of `across`, all of one length", advice, columns)
            return []
        return [
            _Level(heading, fields.expression(subject, self.report), line)
            for (heading, subject), line in zip(tops, lines, strict=True)
        ]

    def printed(self, cell: Span, words: str | None = None) -> Template:
        words = cell.words if words is None else words
        is_join = cell.format > 1 and cell.text == JOINS_LEFT
        if words == JOINS_LEFT and not is_join:
            return Template(cell, markup.AS_TEXT + words)
        return read_cell_template(cell, words, self.report)

    def heading_rows(self) -> list[tuple[Template, ...]]:
        """The headings as they print. One heading `across` stands over its columns; several print only their bands."""
        headings = [self.printed(heading, heading.text) for heading in self.order]
        if not self.levels:
            return [tuple(headings)]
        lines = [[self.printed(cell) for cell in level.cells] for level in self.levels]
        if len(lines) == 1:
            over = self.levels[0].heading
            lines.insert(
                0, [self.printed(over, over.text), *[Template(over, JOINS_LEFT)] * (len(lines[0]) - 1)]
            )
        blanks = [Template(self.key, "")] * len(headings)
        return [(*(headings if line is lines[-1] else blanks), *line) for line in lines]

    def across(self) -> Across | None:
        cells = fields.span_of(self.tree, "cells")
        if not self.levels or not cells:
            return None
        bands = [
            [self.cells.band(cell, level.subject) for cell in filled(level.cells, [])]
            for level in self.levels
        ]
        return Across(
            subjects=tuple(level.subject for level in self.levels),
            columns=tuple(zip(*bands, strict=True)),
            defines=fields.signature(cells, self.report),
        )

    def rows(self) -> tuple[Row, ...]:
        text = fields.span_of(self.tree, "rows")
        rows = []
        above: list[Span] = []
        for line in row_lines(text) if text and self.order else ():
            cells = split_cells(line)
            if len(cells) != self.width:
                message = f"this row has {len(cells)} cells, but the table has {self.width} columns"
                advice = "divide cells with |, give one row to a line, and begin the rows with `rows: |`"
                self.fail(message, advice, line)
                continue
            above = filled(cells, above)
            if len(set(above)) == 1 and self.width > 1:
                # One cell across the whole table is a caption over the rows that follow.
                self.grid.append(tuple(map(self.printed, cells)))
            else:
                rows.append(self.row(line, cells, above))
        return tuple(rows)

    def row(self, line: Span, typed: list[Span], cells: list[Span]) -> Row:
        """Reads a row, and adds it to the grid. `cells` are those that were `typed`, with the joins filled in."""
        under = {heading.text: cell for heading, cell in zip(self.order, cells, strict=False)}
        value_cells = [under[heading] for heading in self.defines] + cells[len(self.order) :]
        values = [self.cells.value(cell) for cell in value_cells]
        # Words in quotes print without them.
        unquoted = {
            cell: cell.text[1:-1]
            for cell, (node, _) in zip(value_cells, values, strict=True)
            if isinstance(node, syntax.Literal) and node.kind == "text" and node.value == cell.text[1:-1]
        }
        self.grid.append(tuple(self.printed(cell, unquoted.get(cell)) for cell in typed))
        return Row(
            span=line,
            printed=tuple(unquoted.get(cell, words_of(cell)) for cell in cells),
            bands=tuple(
                self.cells.band(under[heading], subject) for heading, subject in self.subjects.items()
            ),
            values=tuple(value.node for value in values),
            units=tuple(value.unit for value in values),
        )

    def best(self, across: Across | None) -> Best | None:
        """Reads `best: highest rebate`. The rule may be left out if the table defines only one, or is two-way."""
        written = fields.span_of(self.tree, "best")
        if written is None:
            return None
        names = [signature.name.name for signature in ([across.defines] if across else self.defines.values())]
        found = re.fullmatch(r"(highest|lowest)(?: (\w+))?", written.words)
        rule = found and (found[2] or (names[0] if len(names) == 1 else ""))
        if not found or rule not in names:
            advice = f"write `highest` or `lowest`, and then {listed((f'`{name}`' for name in names), 'or')}"
            self.fail("this does not say which row is the best", advice, written)
            return None
        if across and self.defines:
            message = (
                "the best row of a two-way table differs from column to column, so it can have no `then`"
            )
            self.fail(message, "make that column a `when` column, or a table of its own", written)
        if fields.span_of(self.tree, "marginal"):
            self.fail("a table's tiers cannot be marginal if its best row wins", "keep one", written)
        return Best(written, is_highest=found[1] == "highest", rule=rule)
