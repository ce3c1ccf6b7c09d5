"""Writes an Excel workbook. Text stays text, and so does a figure that Excel would round."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from rulec.data.engine import Engine
from rulec.data.table import Column, Dataset, Kind
from rulec_runtime.errors import fault

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL, _DIGITS = 1_048_575, 16_384, 32_767, 15
_FIGURE = re.compile(r"-?(?:0|[1-9]\d*)(?:\.(\d+))?", re.ASCII)
_DATE = re.compile(r"(?:19(?!00)|[2-9]\d)\d\d-\d\d-\d\d( \d\d:\d\d:\d\d)?", re.ASCII)
# XML cannot hold these characters, so Excel spells them _x0007_. Text that looks like that is spelt out too.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def _too_large(what: str) -> Exception:
    return fault("limit", f"Excel cannot hold {what}", help="write .csv or .parquet instead")


def _cell(sheet: Any, text: str | None, kind: Kind) -> Any:
    if text is None:
        return None
    if kind == "raw" and text in ("true", "false"):
        return text == "true"
    if (
        kind in ("raw", "figure")
        and (figure := _FIGURE.fullmatch(text))
        and sum(map(str.isdigit, text)) <= _DIGITS
    ):
        cell = WriteOnlyCell(sheet)
        cell.value = Decimal(text)
        cell.number_format = "0." + "0" * len(figure[1]) if figure[1] else "0"
        return cell
    if kind == "date" and (day := _DATE.fullmatch(text)):
        with suppress(ValueError):
            return (datetime if day[1] else date).fromisoformat(text)
    text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    if len(text) > _LONGEST_CELL:
        raise _too_large(f"a cell of more than {_LONGEST_CELL:,} characters")
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell


def write(engine: Engine, table: Dataset, columns: Sequence[Column], path: Path) -> int:
    size = table.size or 0
    if size > _MOST_ROWS or len(columns) > _MOST_COLUMNS:
        raise _too_large(f"{size:,} rows of {len(columns):,} columns")
    book = Workbook(write_only=True)
    sheet: Any = book.create_sheet("Results")
    sheet.freeze_panes = "A2"
    headings = [_cell(sheet, column.name, "text") for column in columns]
    for number, (column, heading) in enumerate(zip(columns, headings, strict=True), 1):
        sheet.column_dimensions[get_column_letter(number)].width = max(12, len(column.name) + 3)
        heading.font = Font(bold=True)
    try:
        sheet.append(headings)
        rows = engine.rows(f"SELECT {', '.join(column.text for column in columns)} FROM ({table.scan})")
        for done, row in enumerate(rows, 1):
            sheet.append([_cell(sheet, text, column.kind) for text, column in zip(row, columns, strict=True)])
            if done % 1000 == 0:
                engine.progress("Writing", done, done / size)
    finally:
        sheet.close()
    book.save(path)
    return size
