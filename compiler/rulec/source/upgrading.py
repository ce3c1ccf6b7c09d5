"""Gives a part of a provision as format 2 must have it, so that what was typed in format 1 keeps its meaning."""

import re

from rulec.source import fields, markup, syntax
from rulec.source.cells import CellReader, row_lines, split_cells
from rulec.source.figures import figure
from rulec.source.model import WORD_KEYS, Part
from rulec.source.positions import Report, Scalar, Span
from rulec.source.table_grid import aligned
from rulec.source.tables import column_order
from rulec.source.templates import with_blank_lines
from rulec.source.tree import Mapping, Tree, rewritten


def upgraded(part: Part, tree: Tree) -> Tree:
    """Words also come back with a blank line between their paragraphs, however they were typed."""
    if part[0] in WORD_KEYS and isinstance(tree, Scalar):
        return _words(tree)
    if part[0] == "parameters":
        return rewritten(tree, lambda value, _: _parameter(value))
    if part[0] == "tables" and isinstance(tree, Mapping):
        (name, table), *_ = tree.values.items()
        return tree.with_value(name, _table(table)) if isinstance(table, Mapping) else tree
    return tree


def _words(scalar: Scalar) -> Scalar:
    text = with_blank_lines(scalar.span)
    if scalar.file.format == 1:
        paragraphs = re.split(r"\n\s*\n", text)
        text = markup.typed("\n\n".join(map(_on_one_line, paragraphs)))
    return scalar.saying(text.strip("\n") + "\n")


def _on_one_line(paragraph: str) -> str:
    """A dash that only happened to begin a line then needs no backslash."""
    return re.sub(r"(?<=\S)\s*\n\s*(?=\\*- )", " ", paragraph)


def _parameter(scalar: Scalar) -> Scalar:
    if scalar.file.format > 1:
        return scalar
    was = figure(scalar.span, Report())
    return (
        scalar
        if figure(scalar.saying(scalar.text).span, Report()) == was
        else scalar.saying(_quoted(was, scalar.span))
    )


def _quoted(value: syntax.Node, written: Span) -> str:
    """Words that format 2 would read as a figure stay words in quotes."""
    return f'"{value.value}"' if isinstance(value, syntax.Literal) and value.kind == "text" else written.text


def _table(table: Mapping) -> Mapping:
    rows = fields.span_of(table, "rows")
    if rows is None or rows.format > 1:
        return table
    tested = {heading.text for heading, _ in fields.entries(table.values.get("when"))}
    bands = {position for position, heading in enumerate(column_order(table)) if heading in tested}
    typed = [[cell.words for cell in split_cells(line)] for line in row_lines(rows)]
    safe = [
        [_cell(cell, is_band=position in bands) for position, cell in enumerate(split_cells(line))]
        for line in row_lines(rows)
    ]
    return table if safe == typed else table.with_value("rows", rows.scalar.saying(aligned(safe)))


def _cell(cell: Span, *, is_band: bool) -> str:
    escaped = markup.typed_cell(cell.words)
    if is_band:
        return escaped
    was = figure(cell, Report())
    now = CellReader(None, Report()).value(cell.scalar.saying(escaped).span).node
    return escaped if now == was and escaped != "<" else markup.typed_cell(_quoted(was, cell))
