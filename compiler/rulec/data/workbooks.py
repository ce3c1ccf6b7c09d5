"""Reads Excel workbooks."""

import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import ExitStack
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice, repeat
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from rulec.data import header
from rulec.data.engine import Engine
from rulec.data.staging import Stage
from rulec.data.table import Dataset, Kind, ReadOptions
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import listed

_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_QUOTED = re.compile(r'"[^"]*"|\\.')


def _cell(cell: Any) -> tuple[str, Kind]:
    value = cell.value
    if value is None or isinstance(value, str):
        return unescape(value or ""), "text"
    if isinstance(value, bool):
        return str(value).lower(), "raw"
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, date):
        return str(value), "date"
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.15g} seconds", "text"
    if not isinstance(value, int | float):
        return str(value), "text"
    # Excel works to 15 digits. Those beyond are binary noise, as in =1.1*1.5, which it shows and compares as 1.65.
    figure = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if "%" in _QUOTED.sub("", cell.number_format or ""):
        sign, digits, exponent = figure.as_tuple()
        return f"{Decimal((sign, digits, int(exponent) + 2)):f}%", "text"
    return f"{figure:f}", "raw"


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs record the wrong size for a sheet, which would cut it short.
    sheet.reset_dimensions()
    yield from sheet.iter_rows()


def _has_formulas(path: Path) -> bool:
    with zipfile.ZipFile(path) as package:
        for name in package.namelist():
            with package.open(name) as part:
                tail = b""
                while "worksheets/" in name and (block := part.read(2**20)):
                    if _FORMULA.search(tail + block):
                        return True
                    tail = block[-16:]
    return False


def _choose(book: Any, name: str, wanted: Collection[str], reading: ReadOptions) -> tuple[Any, int]:
    """The sheet that names most inputs, and the index of its header."""
    titles = listed(f"`{sheet.title}`" for sheet in book.worksheets)
    sheets = [
        sheet
        for sheet in book.worksheets
        if (
            sheet.title.casefold() == reading.sheet.casefold()
            if reading.sheet
            else sheet.sheet_state == "visible"
        )
    ]
    if not sheets:
        raise fault(
            "no-sheet", f"there is no sheet `{reading.sheet}`", file=name, help=f"the sheets are {titles}"
        )
    trials = []
    for sheet in sheets:
        head = [
            [_cell(cell)[0] for cell in row]
            for row in islice(_rows(sheet), reading.header_row or header.HEAD_ROWS)
        ]
        (matches, _), index = header.find(head, wanted, reading.header_row)
        if index >= 0:
            trials.append((matches, sheet, index))
    if not trials:
        raise header.missing(name, reading.header_row)
    best = [trial for trial in trials if trial[0] == max(one[0] for one in trials)]
    if len(best) > 1:
        message = f"the sheets {listed(f'`{trial[1].title}`' for trial in best)} could each hold the data"
        raise fault("ambiguous-data", message, file=name, help="name one with --sheet")
    return best[0][1:]


def read(engine: Engine, path: Path, name: str, wanted: Collection[str], reading: ReadOptions) -> Dataset:
    with warnings.catch_warnings(action="ignore"), ExitStack() as files:

        def load(values: bool) -> Any:
            return openpyxl.load_workbook(
                files.enter_context(path.open("rb")), read_only=True, data_only=values
            )

        try:
            book = load(True)
            sheet, index = _choose(book, name, wanted, reading)
            if len(book.worksheets) > 1 and not reading.sheet:
                engine.note("sheet", f"the sheet `{sheet.title}` was read; --sheet names another")
            formulas = _rows(load(False)[sheet.title]) if _has_formulas(path) else repeat(())
            rows = enumerate(zip(_rows(sheet), formulas, strict=False), 1)
            return replace(_staged(engine, name, rows, index, reading), day_zero=book.epoch.date())
        except (RulecError, MemoryError):
            raise
        except Exception:
            # openpyxl has no error of its own for a damaged file.
            advice = "open it in Excel, and save it again as .xlsx or CSV"
            raise fault(
                "bad-data", "this is not an Excel workbook, or it is damaged", file=name, help=advice
            ) from None


def _staged(
    engine: Engine, name: str, rows: Iterator[tuple[int, Any]], index: int, reading: ReadOptions
) -> Dataset:
    *titles, headings = ([_cell(cell)[0] for cell in cells] for _, (cells, _) in islice(rows, index + 1))
    if not all(map(header.is_blank, titles)) and not reading.header_row:
        engine.note("title-lines", f"row {index + 1} was taken as the header; --header-row names another")
    while not headings[-1].strip():
        headings.pop()
    stage = Stage(engine, name, headings)
    for row, (cells, formulas) in rows:
        texts = []
        for position, cell in enumerate(cells):
            text, kind = _cell(cell)
            # A formula that was never worked out must not pass for a blank.
            if (
                cell.value is None
                and cell.data_type != "str"
                and formulas
                and formulas[position].data_type == "f"
            ):
                text = str(getattr(formulas[position].value, "text", formulas[position].value))
            if text:
                stage.saw(position, kind)
                stage.headings += [""] * (position + 1 - len(stage.headings))
            texts.append(text)
        if not header.is_blank(texts):
            stage.add(row, texts[: len(stage.headings)])
    return stage.finish()
