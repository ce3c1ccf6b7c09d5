"""Reads one cell of a file as an input. A file has some spellings that nobody would type."""

import re
from typing import Any

from rulec_runtime.errors import fault
from rulec_runtime.inputs import read_input
from rulec_runtime.types import NUMERIC_KINDS, Type

# What stands before a formula that has no saved value.
UNSAVED = "#UNSAVED! "
_EXCEL_ERROR = re.compile(
    r"#(?:N/A|GETTING_DATA|NAME\?|(?:NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN)!)"
)
# How pandas writes a missing value. Under a text input it is text, since NAN is a ticker.
MISSING = ("nan", "nat", "<na>")
_SPACED_THOUSANDS = re.compile(r"(\D*[1-9]\d?\d?(?:[\s'’]\d{3})+)((?:\.\d+)?\D*)")


def is_error(cell: str) -> bool:
    return cell.startswith(UNSAVED) or bool(_EXCEL_ERROR.fullmatch(cell.strip()))


def read_cell(name: str, cell: str | None, type: Type) -> Any:
    """The typed value, or None for a blank. Raises RulecError."""
    if cell is None:
        return None
    if cell.startswith(UNSAVED):
        message = f"input `{name}` is the formula `{cell.removeprefix(UNSAVED)}`, which has no saved value"
        raise fault("bad-input", message, input=name, help="open the workbook in Excel, and save it again")
    if type.kind == "text" and is_error(cell):
        raise fault("bad-input", f"input `{name}` is `{cell}`, an error of Excel's", input=name)
    word = cell.strip().lower()
    if word in MISSING and type.kind != "text" and word not in map(str.lower, type.choices):
        return None
    if type.kind in NUMERIC_KINDS and (spaced := _SPACED_THOUSANDS.fullmatch(cell)):
        cell = re.sub(r"(?<=\d)[\s'’]", "", spaced[1]) + spaced[2]
    return read_input(name, cell, type)
