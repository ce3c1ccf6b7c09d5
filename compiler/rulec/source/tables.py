"""Reads tables, and the figures in their cells and in parameters."""

import re
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from rulec.source import fields, syntax
from rulec.source.model import Across, Row, RuleTable
from rulec.source.parser import parse
from rulec.source.positions import Report, Span
from rulec.source.yaml_tree import Mapping, start_of
from rulec_runtime.arithmetic import subtract
from rulec_runtime.errors import RulecError
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type


def figure(span: Span, report: Report) -> syntax.Node:
    """A literal. Anything else is words, unless it looks like a figure that was mistyped."""
    if re.search(r"\d[/ ,-].*\d", span.words):
        with suppress(Misread):
            return syntax.Literal(span, "date", read_value(span.words, Type("date")))
    try:
        value = parse(span, "expression")
        if isinstance(value, syntax.Literal) and not span.words.startswith("("):
            return value
        # Fee schedules print a credit in brackets.
        if (
            isinstance(value, syntax.Literal)
            and isinstance(value.value, Decimal)
            and re.match(r"\( ?\$", span.words)
        ):
            return replace(value, value=subtract(0, value.value))
    except RulecError as error:
        if error.diagnostics[0].code != "syntax":
            report.extend(error.diagnostics)
            return syntax.Invalid(span)
    if re.fullmatch(r"-?\$.*|[-\d.,% ]*|\(?\d[\d /.,]*\S*%\)?", span.words):
        message = f"`{span.words}` is not a figure" if span.words else "a figure is missing here"
        advice = "write it like $1,250.50, 12.5% or 500; put words in quotes, as '\"$1 Program\"', and sums in a rule"
        report.add(span, "bad-figure", message, help=advice)
        return syntax.Invalid(span)
    return syntax.Literal(span, "text", span.words)


def printed(span: Span, value: syntax.Node) -> str:
    return str(value.value) if isinstance(value, syntax.Literal) and value.kind == "text" else span.words


def _band(span: Span, report: Report) -> syntax.Band:
    return fields.parsed(span, "band", report) or syntax.Band(span, (("<", syntax.Invalid(span)),))


def read_table(key: Span, tree: Mapping, report: Report) -> RuleTable:
    when = {heading.text: start_of(value).span for heading, value in fields.entries(tree.values.get("when"))}
    then = {heading.text: start_of(value).span for heading, value in fields.entries(tree.values.get("then"))}
    across = _across(key, tree, report)
    order = [span.text for span in fields.spans(tree.values.get("order"))] or [*when, *then]
    if sorted(order) != sorted({*when, *then}) or len(order) < len(when) + len(then):
        message = "each heading of `when` and `then` must differ, and stand once in `order`"
        report.add(key, "bad-table", message, help=f"the headings are {listed([*when, *then])}")
        order = []
    if not then and not across:
        report.add(
            key,
            "bad-table",
            "this table defines nothing",
            help="add `then`, or `across`, `columns` and `cells`",
        )
    width = len(order) + (len(across.bands) if across else 0)
    rows = []
    for line in (fields.span_of(tree, "rows") or key.part(0, 0)).split("\n") if order else ():
        if not line.text.strip("|-: "):
            continue
        cells = _cells(line)
        if len(cells) != width:
            advice = "divide cells with |, give one row to a line, and begin the rows with `rows: |`"
            report.add(
                line,
                "bad-table",
                f"this row has {len(cells)} cells, but the table has {width} columns",
                help=advice,
            )
            continue
        by_heading = dict(zip(order, cells, strict=False))
        value_cells = [by_heading[heading] for heading in then] + cells[len(order) :]
        values = {cell: figure(cell, report) for cell in value_cells}
        texts = tuple(printed(cell, values[cell]) if cell in values else cell.words for cell in cells)
        rows.append(
            Row(
                line,
                texts,
                tuple(_band(by_heading[heading], report) for heading in when),
                tuple(values.values()),
            )
        )
    if not rows and not report.failed:
        report.add(key, "bad-table", "this table has no rows", help="give one row to a line under `rows: |`")
    return RuleTable(
        fields.name(key, report),
        tuple(order),
        tuple(fields.expression(subject, report) for subject in when.values()),
        tuple(fields.signature(name, report) for name in then.values()),
        across,
        tuple(rows),
    )


def _cells(line: Span) -> list[Span]:
    cells = line.split("|")
    return cells[1:-1] if line.text.startswith("|") and line.text.endswith("|") else cells


def _across(key: Span, tree: Mapping, report: Report) -> Across | None:
    top = next(fields.entries(tree.values.get("across")), None)
    columns, cells = fields.span_of(tree, "columns"), fields.span_of(tree, "cells")
    if top and columns and cells:
        bands = tuple(_band(cell, report) for cell in _cells(columns))
        return Across(
            top[0].text,
            fields.expression(start_of(top[1]).span, report),
            bands,
            fields.signature(cells, report),
        )
    if top or columns or cells:
        report.add(
            key, "bad-table", "a two-way table needs `across`, `columns` and `cells`", help="add the rest"
        )
    return None
