"""SQL that writes CSV and TSV. An apostrophe keeps text from becoming a formula in a spreadsheet."""

import csv
import io
import re
from collections.abc import Sequence

from rulec.data.dataset import Column
from rulec.targets.sql.quoting import identifier, literal
from rulec.targets.sql.values import case

# A spreadsheet that opens a CSV file takes such a cell for a formula, unless it is only a figure.
_FORMULA = r"(?s)\s*[-=+@].*"
_FIGURE = r"\s*(-+|[-+][\s$.,\d]*([eE][-+]?\d+|/\d+)?%?( [a-z]+)*)\s*"


def copy_options(delimiter: str) -> str:
    return f"FORMAT csv, HEADER true, DELIMITER {literal(delimiter)}"


def marked_options(columns: Sequence[Column], delimiter: str) -> str:
    """The same, for a file that begins with a byte-order mark. DuckDB writes none, so the header is given whole."""
    line = io.StringIO()
    csv.writer(line, delimiter=delimiter, lineterminator="\r\n").writerow(
        _inert_heading(column.name) for column in columns
    )
    opening = "\ufeff" + line.getvalue().removesuffix("\r\n") + "\n"
    return (
        f"FORMAT csv, HEADER false, DELIMITER {literal(delimiter)}, PREFIX {literal(opening)}, SUFFIX chr(10)"
    )


def named_cell(column: Column) -> str:
    """A column as an item of a SELECT."""
    return f"{_inert_cell(column)} AS {identifier(_inert_heading(column.name))}"


def _inert_cell(column: Column) -> str:
    text = column.text
    if column.sql_type != "VARCHAR":
        return text
    risky = f"regexp_full_match({text}, '{_FORMULA}') AND NOT regexp_full_match({text}, '{_FIGURE}')"
    # The first character clears nearly every cell, at far less cost than the patterns.
    clear = f"{text} IS NULL OR {text} >= 'A' OR ({text} >= '.' AND {text} < '=')"
    return case([(column.is_inert, text), (clear, text), (risky, f"chr(39) || {text}")], text)


def _inert_heading(name: str) -> str:
    is_risky = re.fullmatch(_FORMULA, name) and not re.fullmatch(_FIGURE, name)
    return "'" + name if is_risky else name
