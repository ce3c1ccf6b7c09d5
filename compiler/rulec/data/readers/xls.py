"""Opens the sheets of a workbook in Excel's old format, .xls."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import xlrd

from rulec.data.readers.sheets import BLANK, Merged, Sheet, SheetCell, SheetFacts, as_cell

_DAYS_ZERO = (date(1899, 12, 30), date(1904, 1, 1))


@contextmanager
def open_sheets(path: Path) -> Iterator[list[Sheet]]:
    with xlrd.open_workbook(path, formatting_info=True, logfile=io.StringIO()) as book:
        yield [
            Sheet(
                title=sheet.name,
                is_visible=not sheet.visibility,
                day_zero=_DAYS_ZERO[book.datemode],
                rows=partial(_rows, book, sheet),
                facts=partial(_facts, sheet),
            )
            for sheet in book.sheets()
        ]


def _rows(book: Any, sheet: Any) -> Iterator[list[SheetCell]]:
    return ([_cell(book, cell) for cell in cells] for cells in sheet.get_rows())


def _cell(book: Any, cell: Any) -> SheetCell:
    if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
        return BLANK
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A"), "text"
    number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
    value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
    if cell.ctype == xlrd.XL_CELL_DATE and number_format.lower().startswith(("[h", "[m", "[s")):
        value = timedelta(days=value)
    elif cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(value, book.datemode)
        value = moment.time() if value < 1 else moment
    return as_cell(value, number_format)


def _facts(sheet: Any) -> SheetFacts:
    return SheetFacts(
        merged=[
            Merged(range(top, bottom), range(left, right)) for top, bottom, left, right in sheet.merged_cells
        ],
        hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
    )
