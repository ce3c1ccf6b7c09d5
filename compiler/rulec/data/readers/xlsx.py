"""Opens the sheets of an .xlsx workbook.

openpyxl reads the values. python-calamine is faster, but gives an error or an unsaved formula as a blank, and 5% as
0.05. What openpyxl tells only of a book that is loaded whole is taken here from the sheet's XML.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any

import openpyxl
from lxml import etree
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape

from rulec.data.readers.sheets import Merged, Sheet, SheetCell, SheetFacts, as_cell

_WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_USUAL_NAMESPACES = {
    b"purl.oclc.org/ooxml/spreadsheetml": b"schemas.openxmlformats.org/spreadsheetml/2006",
    b"purl.oclc.org/ooxml/officeDocument": b"schemas.openxmlformats.org/officeDocument/2006",
}
_WORTH_PARSING = re.compile(rb"<(?:\w+:)?(?:f[ >/]|mergeCell )|hidden=")
_LONGEST_TAG = 16
_BLOCK_BYTES = 2**20
_YES = ("1", "true")


@contextmanager
def open_sheets(path: Path, scratch: Path) -> Iterator[list[Sheet]]:
    path = _not_strict(path, scratch)
    with path.open("rb") as file, zipfile.ZipFile(path) as package:
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        yield [
            Sheet(
                title=sheet.title,
                is_visible=sheet.sheet_state == "visible",
                day_zero=book.epoch.date(),
                rows=partial(_rows, sheet),
                facts=partial(_facts, package, sheet.title),
            )
            for sheet in book.worksheets
        ]


def _not_strict(path: Path, scratch: Path) -> Path:
    """The workbook, or a copy in the usual namespaces if it was saved as Strict Open XML."""
    with zipfile.ZipFile(path) as package:
        if not any(strict in package.read(_WORKBOOK) for strict in _USUAL_NAMESPACES):
            return path
        with zipfile.ZipFile(scratch, "w") as copy:
            for name in package.namelist():
                part = package.read(name)
                for strict, usual in _USUAL_NAMESPACES.items():
                    part = part.replace(strict, usual)
                copy.writestr(name, part)
    return scratch


def _rows(sheet: Any) -> Iterator[list[SheetCell]]:
    # Some programs record the wrong size for a sheet, which would cut it short.
    sheet.reset_dimensions()
    for cells in sheet.iter_rows():
        yield [
            (unescape(cell.value), "text")
            if isinstance(cell.value, str)
            else as_cell(cell.value, cell.number_format or "")
            for cell in cells
        ]


def _facts(package: zipfile.ZipFile, title: str) -> SheetFacts:
    workbook = _parsed(package, _WORKBOOK)
    name, facts = _part_of_sheet(package, workbook, title), SheetFacts()
    with package.open(name) as part:
        if not _is_worth_parsing(part):
            return facts
    # A program that works out no formulas saves 0 for each, and asks Excel to do so.
    zero_is_unsaved = any(found.get("fullCalcOnLoad") in _YES for found in workbook.iterfind("{*}calcPr"))
    row = -1
    with package.open(name) as part:
        for _, element in etree.iterparse(part, tag=("{*}row", "{*}mergeCell"), resolve_entities=False):
            if element.get("ref"):
                left, top, right, bottom = (int(edge or 1) for edge in range_boundaries(element.get("ref")))
                facts.merged.append(Merged(range(top - 1, bottom), range(left - 1, right)))
                continue
            row = int(element.get("r", row + 2)) - 1
            if element.get("hidden") in _YES:
                facts.hidden_rows.add(row)
            if unsaved := dict(_unsaved_formulas(element, zero_is_unsaved)):
                facts.unsaved[row] = unsaved
            element.clear()
    return facts


def _unsaved_formulas(row: Any, zero_is_unsaved: bool) -> Iterator[tuple[int, str]]:
    column = -1
    for cell in row.iterfind("{*}c"):
        column = coordinate_to_tuple(cell.get("r"))[1] - 1 if cell.get("r") else column + 1
        formula, value = cell.findtext("{*}f"), cell.findtext("{*}v")
        has_no_value = not value and cell.get("t") not in ("str", "inlineStr")
        if formula is not None and (has_no_value or (zero_is_unsaved and value == "0")):
            yield column, f"={formula}"


def _parsed(package: zipfile.ZipFile, name: str) -> Any:
    return etree.fromstring(package.read(name), etree.XMLParser(resolve_entities=False))


def _part_of_sheet(package: zipfile.ZipFile, workbook: Any, title: str) -> str:
    sheet = next(found for found in workbook.iterfind("{*}sheets/{*}sheet") if found.get("name") == title)
    id = next(value for key, value in sheet.items() if key.endswith("}id"))
    target: str = next(found.get("Target") for found in _parsed(package, _RELATIONS) if found.get("Id") == id)
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _is_worth_parsing(part: IO[bytes]) -> bool:
    """Searching the XML costs far less than parsing it."""
    tail = b""
    while block := part.read(_BLOCK_BYTES):
        if _WORTH_PARSING.search(tail + block):
            return True
        tail = block[-_LONGEST_TAG:]
    return False
