"""Reads one sheet of an Excel workbook."""

import re
import warnings
import zipfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice, repeat
from pathlib import Path
from typing import IO, Any

import openpyxl
from openpyxl.utils.escape import unescape

from rulec.data.context import RunContext
from rulec.data.dataset import CellKind, Dataset
from rulec.data.readers import header
from rulec.data.readers.staging import DatasetBuilder
from rulec.data.remedies import Remedy, Setting
from rulec.data.settings import ReadOptions
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import listed

_FORMULA_TAG = re.compile(rb"<(\w+:)?f[ >/]")
_LONGEST_TAG = 16
_BLOCK_BYTES = 2**20
# The parts of a number format that are printed as they stand.
_QUOTED = re.compile(r'"[^"]*"|\\.')

# A row's number, its cells with their saved values, and the same cells with their formulas if the book has any.
_Row = tuple[int, tuple[Sequence[Any], Sequence[Any]]]


def read(
    context: RunContext, path: Path, name: str, wanted: Collection[str], options: ReadOptions
) -> Dataset:
    with warnings.catch_warnings(action="ignore"), ExitStack() as files:

        def load(saved_values: bool) -> Any:
            file = files.enter_context(path.open("rb"))
            return openpyxl.load_workbook(file, read_only=True, data_only=saved_values)

        try:
            book = load(saved_values=True)
            sheet, header_index = _choose_sheet(context, book, name, wanted, options)
            formulas = _rows(load(saved_values=False)[sheet.title]) if _has_formulas(path) else repeat(())
            rows = enumerate(zip(_rows(sheet), formulas, strict=False), 1)
            headings = _take_headings(context, rows, header_index, options)
            dataset = _take_rows(DatasetBuilder(context, name, headings), rows)
            return replace(dataset, day_zero=book.epoch.date())
        except (RulecError, MemoryError):
            raise
        except Exception:
            # openpyxl has no error of its own for a damaged file.
            message = "this is not an Excel workbook, or it is damaged"
            advice = "open it in Excel, and save it again as .xlsx or CSV"
            raise fault("bad-data", message, file=name, help=advice) from None


def _choose_sheet(
    context: RunContext, book: Any, name: str, wanted: Collection[str], options: ReadOptions
) -> tuple[Any, int]:
    """The sheet that names most inputs, and the index of its header."""
    headers = _headers(_eligible_sheets(book, name, options.sheet), wanted, options.header_row)
    if not headers:
        raise header.missing(name, options.header_row)
    most_named = max(found.inputs_named for found in headers.values())
    best = [sheet for sheet, found in headers.items() if found.inputs_named == most_named]
    remedy = Remedy(Setting.SHEET)
    if len(best) > 1:
        raise fault(
            "ambiguous-data",
            f"the sheets {_titles(best)} could each hold the data",
            file=name,
            help=f"name one with {context.spell(remedy)}",
            parts={"remedies": [remedy]},
        )
    [sheet] = best
    if len(book.worksheets) > 1 and not options.sheet:
        context.note("sheet", f"the sheet `{sheet.title}` was read; {context.spell(remedy)} names another")
    return sheet, headers[sheet].index


def _eligible_sheets(book: Any, name: str, stated: str | None) -> list[Any]:
    """The sheet that the user named, or else those that are not hidden."""
    if stated:
        sheets = [sheet for sheet in book.worksheets if sheet.title.casefold() == stated.casefold()]
    else:
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if not sheets:
        advice = f"the sheets are {_titles(book.worksheets)}"
        raise fault("no-sheet", f"there is no sheet `{stated}`", file=name, help=advice)
    return sheets


def _headers(
    sheets: Sequence[Any], wanted: Collection[str], header_row: int | None
) -> dict[Any, header.HeaderRow]:
    """The header of each sheet that has one."""
    headers = {}
    for sheet in sheets:
        head = [_texts(cells) for cells in islice(_rows(sheet), header_row or header.SEARCHED_ROWS)]
        if found := header.find(head, wanted, header_row):
            headers[sheet] = found
    return headers


def _titles(sheets: Sequence[Any]) -> str:
    return listed(f"`{sheet.title}`" for sheet in sheets)


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs record the wrong size for a sheet, which would cut it short.
    sheet.reset_dimensions()
    yield from sheet.iter_rows()


def _has_formulas(path: Path) -> bool:
    """Whether any sheet has a formula. Searching the XML costs far less than loading the book again."""
    with zipfile.ZipFile(path) as package:
        for name in package.namelist():
            with package.open(name) as part:
                if "worksheets/" in name and _has_formula_tag(part):
                    return True
    return False


def _has_formula_tag(part: IO[bytes]) -> bool:
    tail = b""
    while block := part.read(_BLOCK_BYTES):
        if _FORMULA_TAG.search(tail + block):
            return True
        tail = block[-_LONGEST_TAG:]
    return False


def _take_headings(
    context: RunContext, rows: Iterator[_Row], header_index: int, options: ReadOptions
) -> list[str]:
    """Reads `rows` as far as the header, and gives its cells, less the blank ones at the end."""
    *above, headings = (_texts(cells) for _, (cells, _) in islice(rows, header_index + 1))
    if not options.header_row:
        header.note_titles(context, above)
    while not headings[-1].strip():
        headings.pop()
    return headings


def _take_rows(builder: DatasetBuilder, rows: Iterator[_Row]) -> Dataset:
    for row, (cells, formulas) in rows:
        texts = []
        for position, cell in enumerate(cells):
            text, kind = _text_and_kind(cell)
            if formulas and cell.value is None and cell.data_type != "str":
                # A formula that was never worked out must not pass for a blank.
                text = _formula_text(formulas[position])
            if text:
                builder.record_kind(position, kind)
                builder.widen(position + 1)
            texts.append(text)
        if not header.is_blank(texts):
            builder.add(row, texts[: len(builder.headings)])
    return builder.finish()


def _formula_text(cell: Any) -> str:
    if cell.data_type != "f":
        return ""
    # An array formula is an object that holds its text.
    return str(getattr(cell.value, "text", cell.value))


def _texts(cells: Sequence[Any]) -> list[str]:
    return [_text_and_kind(cell)[0] for cell in cells]


def _text_and_kind(cell: Any) -> tuple[str, CellKind]:
    value = cell.value
    if value is None:
        return "", "text"
    if isinstance(value, str):
        return unescape(value), "text"
    if isinstance(value, bool):
        return str(value).lower(), "raw"
    if isinstance(value, int | float):
        return _figure(value, cell.number_format or "")
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date()), "date"
    if isinstance(value, date):
        return str(value), "date"
    if isinstance(value, time):
        return str(value), "time"
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.15g} seconds", "text"
    return str(value), "text"


def _figure(value: int | float, number_format: str) -> tuple[str, CellKind]:
    # Excel works to 15 digits. Those beyond are binary noise, as in =1.1*1.5, which it shows and compares as 1.65.
    figure = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if "%" in _QUOTED.sub("", number_format):
        sign, digits, exponent = figure.as_tuple()
        return f"{Decimal((sign, digits, int(exponent) + 2)):f}%", "text"
    return f"{figure:f}", "raw"
