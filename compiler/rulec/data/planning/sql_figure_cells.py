"""Reads figures from cells in SQL, exactly or not at all. A cell that cannot be read exactly gives NULL."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rulec.data.dataset import Column
from rulec.targets.sql.values import Columns, Value, case
from rulec_runtime.types import WHOLE_KINDS, Type

# The digits allowed for, unless the sample has more.
_USUAL_WHOLE_DIGITS = 9
_USUAL_PLACES = 4
_MOST_PLACES = 9
# The digits that fit a machine word, the widest decimal, and a double.
_WORD_DIGITS = 18
_WIDEST_DIGITS = 38
_DOUBLE_DIGITS = 15
_INTEGER_TYPES = {"TINYINT", "SMALLINT", "INTEGER", "BIGINT", "UTINYINT", "USMALLINT", "UINTEGER"}


@dataclass(frozen=True)
class _Size:
    """How many digits a figure may have before its point, and after it."""

    whole_digits: int
    places: int

    @property
    def digits(self) -> int:
        return self.whole_digits + self.places

    @property
    def sql_type(self) -> str:
        return f"DECIMAL({self.digits},{self.places})"


def read(named: Columns, column: Column, type: Type, sample: Sequence[str]) -> Value:
    size = _size_for(type, sample)
    if type.kind == "percent":
        percent = _in_units(_from_spelling(named.name(column.text), size, unit="%"), size)
        return replace(percent, scale=size.places + 2)
    exact = _from_exact_column(column, type, size)
    if exact is not None:
        return exact
    if column.sql_type == "DOUBLE" and size.digits <= _DOUBLE_DIGITS:
        return _in_units(_from_double(named, column.value, size), size)
    return _in_units(_from_text(named, named.name(column.text), type, size), size)


def _size_for(type: Type, sample: Sequence[str]) -> _Size:
    """A size that fits a machine word, and as much of the sample as it can."""
    is_whole = type.kind in WHOLE_KINDS
    whole_digits = _USUAL_WHOLE_DIGITS
    places = 0 if is_whole else _USUAL_PLACES
    for cell in sample:
        if found := re.fullmatch(r"\D*([\d,]*)(?:\.(\d*?)0*)?\D*", cell):
            before_point, after_point = found.groups(default="")
            whole_digits = max(whole_digits, len(before_point.replace(",", "")))
            if not is_whole and len(after_point) <= _MOST_PLACES:
                places = max(places, len(after_point))
    return _Size(min(whole_digits, _WORD_DIGITS - places), places)


def _from_exact_column(column: Column, type: Type, wanted: _Size) -> Value | None:
    """Reads a column of decimals or integers as it is stored, if its places suit the input."""
    decimal = re.fullmatch(r"DECIMAL\((\d+),(\d+)\)", column.sql_type)
    if not decimal and column.sql_type not in _INTEGER_TYPES:
        return None
    places = int(decimal[2]) if decimal else 0
    most_places = 0 if type.kind in WHOLE_KINDS else _MOST_PLACES
    if places > most_places:
        return None
    cell = column.value
    size = _Size(min(wanted.whole_digits, _WORD_DIGITS - places), places)
    if decimal and int(decimal[1]) <= size.digits:
        # Every value that the column can hold fits, so none needs testing.
        return _in_units(cell, _Size(int(decimal[1]) - places, places))
    limit = 10**size.whole_digits
    fits = f"{cell} > -{limit} AND {cell} < {limit}"
    return _in_units(case([(fits, f"{cell}::DECIMAL({_WORD_DIGITS},{places})")]), size)


def _from_double(named: Columns, cell: str, size: _Size) -> str:
    # No two decimals of 15 digits share a double, so one that gives this double back is its shortest form.
    nearest = named.name(f"TRY_CAST({cell} AS {size.sql_type})")
    return case([(f"{nearest}::DOUBLE = {cell}", nearest)])


def _from_text(named: Columns, text: str, type: Type, size: _Size) -> str:
    """Tries a plain cast first, which costs far less than a pattern."""
    # A cast rounds, and takes odd spellings. But if the text is how its result begins, it was plain and exact.
    cast = named.name(f"TRY_CAST({text} AS {size.sql_type})")
    is_plain = f"{text} IS NULL OR starts_with({cast}::VARCHAR, {text})"
    currency = r"\$?" if type.kind == "money" else ""
    return case([(is_plain, cast)], _from_spelling(text, size, currency=currency))


def _from_spelling(text: str, size: _Size, currency: str = "", unit: str = "") -> str:
    """Reads text that may have spaces around it and commas in it. `currency` and `unit` are patterns."""
    whole = rf"(\d{{1,{size.whole_digits}}}|[1-9]\d?\d?(,\d\d\d){{1,2}})"
    part = rf"(\.\d{{0,{size.places}}}0{{0,20}})?"
    test = f"regexp_full_match({text}, ' *-?{currency}{whole}{part}{unit} *')"
    bare = f"replace(replace(replace({text}, '$', ''), ',', ''), '%', '')"
    return case([(test, f"TRY_CAST({bare} AS {size.sql_type})")])


def _in_units(decimal: str, size: _Size) -> Value:
    """A decimal as a whole number of units of its last place."""
    width = _WORD_DIGITS if size.digits + size.places < _WORD_DIGITS else _WIDEST_DIGITS
    sql = f"(({decimal})::DECIMAL({width},{size.places}) * {10**size.places})::BIGINT"
    return Value(sql, scale=size.places, bound=10**size.digits - 1)
