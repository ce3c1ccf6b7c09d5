"""Reads cells in SQL, in just those spellings where it is sure to agree with `rulec_runtime.inputs`."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from rulec.data.table import Column
from rulec.targets.sql import dates, figures
from rulec.targets.sql.quoting import literal
from rulec.targets.sql.values import NONE, Columns, Value, any_of, case, constant, strict
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import NUMERIC_KINDS, WHOLE_KINDS, Type

# The digits allowed for, unless the sample has more. Eighteen in all fit a machine word.
_WHOLE_DIGITS, _PLACES, _MOST_PLACES, _DIGITS = 9, 4, 9, 18
_MOST_SPELLINGS = 40
_INTEGERS = {"TINYINT", "SMALLINT", "INTEGER", "BIGINT", "UTINYINT", "USMALLINT", "UINTEGER"}
_TIME = r"([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d(:\d\d)?)?)?"


def read(columns: Columns, column: Column, type: Type, sample: Sequence[str]) -> tuple[Value, str]:
    """A cell's value, and a test for a cell that Python must read instead. `sample` is some of the cells.

    Where the test holds the value is of no use, but it is still within its bound, so nothing can overflow.
    """
    if type.kind == "choice" and sample and set(sample) <= set(type.choices):
        text = columns.name(column.text)
        others = " AND ".join(
            f"{text} <> {literal(choice)}" for choice in dict.fromkeys([*sample, *type.choices])
        )
        return Value(text, "false"), f"({others})"
    spellings = _spellings(type, sample)
    value = _value(columns, column, type, sample, spellings)
    value = columns.share(replace(value, doubt="false"))
    tests = [f"{value.sql} IS NULL", f"{column.value} IS NOT NULL"]
    if column.type == "VARCHAR":
        blanks = dict.fromkeys(["", *(word for word, meaning in spellings.items() if meaning is None)])
        tests += [f"{column.value} <> {literal(blank)}" for blank in blanks]
    misread = [f"({' AND '.join(tests)})"]
    for test, edge in type.domain:
        if test == "multiple_of":
            holds = figures.is_multiple(columns, value, constant(edge))
        else:
            holds = strict(f"({{0}} {test} {{1}})", *figures.aligned(value, constant(edge)))
        misread.append(f"NOT {holds.sql}")
    return value, any_of(*misread)


def _spellings(type: Type, sample: Sequence[str]) -> dict[str, Any]:
    """Words and what Python reads them as, the sample's own first."""
    usual = type.choices if type.kind == "choice" else ("true", "false", "yes", "no", "y", "n", "1", "0")
    candidates = [word for word in sample if not any(map(str.isdigit, word))]
    if type.kind in ("choice", "boolean"):
        candidates = [*sample, *(spell(word) for spell in (str, str.upper, str.title) for word in usual)]
    found = {}
    for word in list(dict.fromkeys(candidates))[: _MOST_SPELLINGS + len(usual)]:
        with suppress(Misread):
            if word.isprintable():
                found[word] = read_value(word, type)
    return found


def _value(
    columns: Columns, column: Column, type: Type, sample: Sequence[str], spellings: dict[str, Any]
) -> Value:
    if type.kind in NUMERIC_KINDS:
        return _figure(columns, column, type, sample)
    if type.kind == "date":
        return dates.valid(
            columns, Value(column.value if column.type == "DATE" else _date(columns.name(column.text)))
        )
    if type.kind == "boolean" and column.type == "BOOLEAN":
        return Value(column.value)
    text = columns.name(column.text)
    if type.kind == "text":
        plain = _matches(text, "[!-~]([ -~]*[!-~])?")
        return Value(case([(plain, f"upper({text})" if type.upper_case else text)]))
    if type.kind in ("choice", "boolean"):
        known = [
            (f"{text} = {literal(word)}", constant(value).sql)
            for word, value in spellings.items()
            if value is not None
        ]
        return Value(case([(f"{text} IS NULL", "NULL"), *known]))
    return NONE


def _matches(text: str, pattern: str) -> str:
    return f"regexp_full_match({text}, '{pattern}')"


def _date(text: str) -> str:
    forms = {
        r"\d{4}-\d\d-\d\d" + _TIME: f"TRY_CAST(left({text}, 10) AS DATE)",
        r"\d\d?/\d\d?/\d{4}": f"try_strptime({text}, '%m/%d/%Y')::DATE",
        r"\d{8}": f"try_strptime({text}, '%Y%m%d')::DATE",
    }
    return case([(_matches(text, pattern), value) for pattern, value in forms.items()])


def _figure(columns: Columns, column: Column, type: Type, sample: Sequence[str]) -> Value:
    exact = re.fullmatch(r"DECIMAL\((\d+),(\d+)\)", column.type)
    whole_digits, places = _digits(type, sample)
    cell = column.value
    if type.kind != "percent" and (exact or column.type in _INTEGERS):
        own = int(exact[2]) if exact else 0
        if own <= _MOST_PLACES and (not own or type.kind not in WHOLE_KINDS):
            whole_digits, places = min(whole_digits, _DIGITS - own), own
            if exact and int(exact[1]) - own <= whole_digits:
                return _units(cell, int(exact[1]) - own, places)
            test = f"{cell} > -{10**whole_digits} AND {cell} < {10**whole_digits}"
            return _units(case([(test, f"{cell}::DECIMAL({_DIGITS},{places})")]), whole_digits, places)
    decimal = f"DECIMAL({whole_digits + places},{places})"
    if type.kind != "percent" and column.type == "DOUBLE" and whole_digits + places <= 15:
        # No two decimals of 15 digits share a double, so one that gives this double back is its shortest form.
        near = columns.name(f"TRY_CAST({cell} AS {decimal})")
        return _units(case([(f"{near}::DOUBLE = {cell}", near)]), whole_digits, places)
    text = columns.name(column.text)
    unit = "%" if type.kind == "percent" else ""
    sign = r"-?\$?" if type.kind == "money" else "-?"
    digits = rf"(\d{{1,{whole_digits}}}|[1-9]\d?\d?(,\d\d\d){{1,2}})(\.\d{{0,{places}}}0{{0,20}})?"
    bare = f"replace(replace(replace({text}, '$', ''), ',', ''), '%', '')"
    sql = case([(_matches(text, f" *{sign}{digits}{unit} *"), f"TRY_CAST({bare} AS {decimal})")])
    if not unit:
        # A cast rounds, and takes odd spellings. But if the text is how its result begins, it was plain and exact.
        cast = columns.name(f"TRY_CAST({text} AS {decimal})")
        sql = case([(f"{text} IS NULL OR starts_with({cast}::VARCHAR, {text})", cast)], sql)
    value = _units(sql, whole_digits, places)
    return replace(value, scale=places + 2) if unit else value


def _digits(type: Type, sample: Sequence[str]) -> tuple[int, int]:
    """How many digits to allow for before the point, and after it."""
    whole_digits, places = _WHOLE_DIGITS, 0 if type.kind in WHOLE_KINDS else _PLACES
    for word in sample:
        if found := re.fullmatch(r"\D*([\d,]*)(?:\.(\d*?)0*)?\D*", word):
            whole_digits = max(whole_digits, len(found[1].replace(",", "")))
            if places and len(found[2] or "") <= _MOST_PLACES:
                places = max(places, len(found[2] or ""))
    return min(whole_digits, _DIGITS - places), places


def _units(decimal: str, whole_digits: int, places: int) -> Value:
    width = _DIGITS if whole_digits + 2 * places < _DIGITS else 38
    sql = f"(({decimal})::DECIMAL({width},{places}) * {10**places})::BIGINT"
    return Value(sql, scale=places, bound=10 ** (whole_digits + places) - 1)
