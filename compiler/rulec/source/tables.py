"""Reads the tables of a provision."""

from dataclasses import dataclass

from rulec.source import fields, syntax
from rulec.source.figures import figure, printed
from rulec.source.model import Across, Row, RuleTable
from rulec.source.positions import Report, Span
from rulec.source.yaml_tree import Mapping, start_of
from rulec_runtime.phrasing import listed


@dataclass(frozen=True)
class _Columns:
    """What each heading of `when` and `then` stands for, and the `order` in which they all print."""

    when: dict[str, Span]
    then: dict[str, Span]
    order: list[str]
    across: Across | None

    @property
    def count(self) -> int:
        return len(self.order) + (len(self.across.bands) if self.across else 0)


def read_table(key: Span, tree: Mapping, report: Report) -> RuleTable:
    columns = _columns(key, tree, report)
    rows = _rows(fields.span_of(tree, "rows"), columns, report)
    if not rows and not report.failed:
        report.add(key, "bad-table", "this table has no rows", help="give one row to a line under `rows: |`")
    return RuleTable(
        name=fields.name(key, report),
        headings=tuple(columns.order),
        subjects=tuple(fields.expression(subject, report) for subject in columns.when.values()),
        defines=tuple(fields.signature(name, report) for name in columns.then.values()),
        across=columns.across,
        rows=rows,
    )


def _columns(key: Span, tree: Mapping, report: Report) -> _Columns:
    when, then = _by_heading(tree, "when"), _by_heading(tree, "then")
    across = _across(key, tree, report)
    headings = [*when, *then]
    order = [span.text for span in fields.spans(tree.values.get("order"))] or headings
    if sorted(order) != sorted(set(headings)) or len(order) < len(headings):
        message = "each heading of `when` and `then` must differ, and stand once in `order`"
        report.add(key, "bad-table", message, help=f"the headings are {listed(headings)}")
        order = []
    if not then and not across:
        advice = "add `then`, or `across`, `columns` and `cells`"
        report.add(key, "bad-table", "this table defines nothing", help=advice)
    return _Columns(when, then, order, across)


def _by_heading(tree: Mapping, key: str) -> dict[str, Span]:
    return {heading.text: start_of(value).span for heading, value in fields.entries(tree.values.get(key))}


def _across(key: Span, tree: Mapping, report: Report) -> Across | None:
    """What stands across the top of a two-way table."""
    top = next(fields.entries(tree.values.get("across")), None)
    columns, cells = fields.span_of(tree, "columns"), fields.span_of(tree, "cells")
    if top and columns and cells:
        heading, subject = top
        return Across(
            heading=heading.text,
            subject=fields.expression(start_of(subject).span, report),
            bands=tuple(_band(cell, report) for cell in _cells(columns)),
            defines=fields.signature(cells, report),
        )
    if top or columns or cells:
        message = "a two-way table needs `across`, `columns` and `cells`"
        report.add(key, "bad-table", message, help="add the rest")
    return None


def _rows(text: Span | None, columns: _Columns, report: Report) -> tuple[Row, ...]:
    if text is None or not columns.order:
        return ()
    lines = [line for line in text.split("\n") if line.text.strip("|-: ")]
    return tuple(filter(None, (_row(line, columns, report) for line in lines)))


def _row(line: Span, columns: _Columns, report: Report) -> Row | None:
    cells = _cells(line)
    if len(cells) != columns.count:
        message = f"this row has {len(cells)} cells, but the table has {columns.count} columns"
        advice = "divide cells with |, give one row to a line, and begin the rows with `rows: |`"
        report.add(line, "bad-table", message, help=advice)
        return None
    under = dict(zip(columns.order, cells, strict=False))
    value_cells = [under[heading] for heading in columns.then] + cells[len(columns.order) :]
    values = {cell: figure(cell, report) for cell in value_cells}
    return Row(
        span=line,
        printed=tuple(printed(cell, values[cell]) if cell in values else cell.words for cell in cells),
        bands=tuple(_band(under[heading], report) for heading in columns.when),
        values=tuple(values.values()),
    )


def _cells(line: Span) -> list[Span]:
    cells = line.split("|")
    return cells[1:-1] if line.text.startswith("|") and line.text.endswith("|") else cells


def _band(span: Span, report: Report) -> syntax.Band:
    return fields.parsed(span, "band", report) or syntax.Band(span, (("<", syntax.Invalid(span)),))
