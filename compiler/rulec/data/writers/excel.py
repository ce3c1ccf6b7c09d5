"""Writes an Excel workbook. Text stays text, and so does a figure that Excel would round."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from rulec.data.context import RunContext
from rulec.data.dataset import CellKind, Column, Dataset
from rulec_runtime.errors import RulecError, fault

_MOST_ROWS = 1_048_575
_MOST_COLUMNS = 16_384
_LONGEST_CELL = 32_767
_MOST_DIGITS = 15
_LEAST_WIDTH = 12
_HEADING_MARGIN = 3
_PROGRESS_ROWS = 1000
_FIGURE = re.compile(r"-?(?:0|[1-9]\d*)(?:\.(\d+))?", re.ASCII)
# Excel holds a time to the millisecond.
_TIME = re.compile(r"([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,3}0*)?")
_DATE = re.compile(r"(?:19(?!00)|[2-9]\d)\d\d-\d\d-\d\d( \d\d:\d\d:\d\d)?", re.ASCII)
# XML cannot hold these characters, so Excel spells them _x0007_. Text that looks like that is spelled out too.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def write(context: RunContext, dataset: Dataset, path: Path) -> int:
    """Writes the columns that are not hidden, and gives the number of rows."""
    columns = dataset.visible_columns
    size = dataset.size or 0
    if size > _MOST_ROWS or len(columns) > _MOST_COLUMNS:
        raise _too_large(f"{size:,} rows of {len(columns):,} columns")
    book = Workbook(write_only=True)
    sheet: Any = book.create_sheet("Results")
    headings = _lay_out_header(sheet, columns)
    try:
        sheet.append(headings)
        rows = context.stream(f"SELECT {', '.join(column.text for column in columns)} FROM ({dataset.scan})")
        for done, row in enumerate(rows, 1):
            sheet.append([_cell(sheet, text, column.kind) for text, column in zip(row, columns, strict=True)])
            if done % _PROGRESS_ROWS == 0:
                context.rows_done("Writing", done, size)
    finally:
        sheet.close()
    book.save(path)
    return size


def _lay_out_header(sheet: Any, columns: Sequence[Column]) -> list[Any]:
    """Freezes the first row and sets the widths. Gives the cells of that row."""
    sheet.freeze_panes = "A2"
    headings = []
    for number, column in enumerate(columns, 1):
        width = max(_LEAST_WIDTH, len(column.name) + _HEADING_MARGIN)
        sheet.column_dimensions[get_column_letter(number)].width = width
        heading = _text_cell(sheet, column.name)
        heading.font = Font(bold=True)
        headings.append(heading)
    return headings


def _cell(sheet: Any, text: str | None, kind: CellKind) -> Any:
    if text is None:
        return None
    if kind == "raw" and text in ("true", "false"):
        return text == "true"
    if kind in ("raw", "figure"):
        return _figure_cell(sheet, text)
    if kind == "date":
        return _date_cell(sheet, text)
    if kind == "time" and _TIME.fullmatch(text):
        return time.fromisoformat(text)
    return _text_cell(sheet, text)


def _figure_cell(sheet: Any, text: str) -> Any:
    """A number with the places that were written, or else text."""
    figure = _FIGURE.fullmatch(text)
    if not figure or sum(map(str.isdigit, text)) > _MOST_DIGITS:
        return _text_cell(sheet, text)
    places = figure[1]
    cell = WriteOnlyCell(sheet)
    cell.value = Decimal(text)
    cell.number_format = "0." + "0" * len(places) if places else "0"
    return cell


def _date_cell(sheet: Any, text: str) -> Any:
    """A date that Excel can hold, or else text."""
    if found := _DATE.fullmatch(text):
        has_time = found[1] is not None
        with suppress(ValueError):
            return datetime.fromisoformat(text) if has_time else date.fromisoformat(text)
    return _text_cell(sheet, text)


def _text_cell(sheet: Any, text: str) -> Any:
    text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    if len(text) > _LONGEST_CELL:
        raise _too_large(f"a cell of more than {_LONGEST_CELL:,} characters")
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell


def _too_large(what: str) -> RulecError:
    return fault("limit", f"Excel cannot hold {what}", help="write .csv or .parquet instead")
