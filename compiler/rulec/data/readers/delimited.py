"""Reads CSV and its kin. DuckDB scans a large, regular file itself; Python reads any other, to the same result."""

from collections.abc import Collection
from dataclasses import replace

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.readers import direct_scan, header
from rulec.data.readers.delimited_layout import Layout, filled_width, find_layout
from rulec.data.readers.staging import DatasetBuilder
from rulec.data.readers.text_files import TextFile
from rulec.data.settings import ReadOptions


def read(
    context: RunContext, file: TextFile, wanted: Collection[str], options: ReadOptions, allow_duckdb: bool
) -> Dataset:
    layout = find_layout(file, wanted, options)
    if not options.header_row:
        header.note_titles(context, layout.above)
    if allow_duckdb and direct_scan.suits(layout):
        dataset = direct_scan.read(layout)
    else:
        dataset = file.read_with(context, lambda: _read_with_python(context, layout))
    return replace(dataset, is_for_excel=file.is_for_excel)


def _read_with_python(context: RunContext, layout: Layout) -> Dataset:
    width = filled_width(layout.headings)
    builder = DatasetBuilder(context, layout.file.name, layout.headings[:width])
    for row, (cells, problem) in layout.rows():
        if len(cells) != width:
            problem = problem or _miscount(cells, width, layout)
            # A column with no heading is kept only if it holds something.
            builder.widen(min(filled_width(cells), len(layout.headings)))
            cells = cells[: len(builder.headings)]
        builder.add(row, cells, problem)
    return builder.finish(layout.delimiter)


def _miscount(cells: list[str], width: int, layout: Layout) -> str | None:
    """Blank cells beyond the header do no harm where most rows have as many. In one row, a comma has slipped in."""
    most = len(layout.headings)
    if len(cells) < width:
        return direct_scan.TOO_FEW.format(len(cells), width)
    if filled_width(cells) > most:
        return direct_scan.TOO_MANY.format(most, layout.delimiter.join(cells[most:]))
    if len(cells) > most and len(cells) > layout.usual_cells:
        return direct_scan.BLANK_TOO_MANY.format(len(cells), most)
    return None
