"""Reads cells in SQL, in just those spellings where it is sure to agree with `rulec_runtime.inputs`."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from rulec.data.cells import read_cell
from rulec.data.dataset import Column
from rulec.data.planning import sql_figure_cells
from rulec.targets.sql import dates, figures, times
from rulec.targets.sql.quoting import literal
from rulec.targets.sql.values import NONE, Columns, Value, any_of, case, constant, strict
from rulec_runtime.errors import RulecError
from rulec_runtime.types import NUMERIC_KINDS, Type

_MOST_SPELLINGS = 40
_BOOLEAN_WORDS = ("true", "false", "yes", "no", "y", "n", "1", "0")
_TIME = r"([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z| UTC|[-+]\d\d(:\d\d)?)?)?"
# Printable ASCII, with no space at either end. An error of Excel's begins with #.
_PLAIN_TEXT = '[!"$-~]([ -~]*[!-~])?'


def read(named: Columns, column: Column, type: Type, sample: Sequence[str]) -> tuple[Value, str]:
    """A cell's value, and a test for a cell that Python must read instead. `sample` is some of the cells.

    Where the test holds the value is of no use, but it is still within its bound, so nothing can overflow.
    """
    if type.kind == "choice" and sample and set(sample) <= set(type.choices):
        return _choice_as_written(named, column, type, sample)
    spellings = _spellings(type, sample)
    value = _value(named, column, type, sample, spellings)
    value = named.share(replace(value, doubt="false"))
    return value, any_of(_unread_test(column, value, spellings), *_out_of_domain_tests(named, value, type))


def _choice_as_written(
    named: Columns, column: Column, type: Type, sample: Sequence[str]
) -> tuple[Value, str]:
    """Reads a column that spells its choices just as the rules do, and so needs no translating."""
    text = named.name(column.text)
    choices = dict.fromkeys([*sample, *type.choices])
    is_other = " AND ".join(f"{text} <> {literal(choice)}" for choice in choices)
    return Value(text, doubt="false"), f"({is_other})"


def _unread_test(column: Column, value: Value, spellings: dict[str, Any]) -> str:
    """SQL that is true of a cell that gave no value, though it is not blank."""
    tests = [f"{value.sql} IS NULL", f"{column.value} IS NOT NULL"]
    if column.sql_type == "VARCHAR":
        blanks = dict.fromkeys(["", *(word for word, meaning in spellings.items() if meaning is None)])
        tests += [f"{column.value} <> {literal(blank)}" for blank in blanks]
    return f"({' AND '.join(tests)})"


def _out_of_domain_tests(named: Columns, value: Value, type: Type) -> list[str]:
    tests = []
    for relation, edge in type.domain:
        if relation == "multiple_of":
            holds = figures.is_multiple(named, value, constant(edge))
        else:
            holds = strict(f"({{0}} {relation} {{1}})", *figures.aligned(value, constant(edge)))
        tests.append(f"NOT {holds.sql}")
    return tests


def _spellings(type: Type, sample: Sequence[str]) -> dict[str, Any]:
    """Words and what Python reads them as, the sample's own first."""
    usual = type.choices if type.kind == "choice" else _BOOLEAN_WORDS
    if type.kind in ("choice", "boolean"):
        words = [*sample, *usual, *map(str.upper, usual), *map(str.title, usual)]
    else:
        words = [word for word in sample if not any(map(str.isdigit, word))]
    meanings = {}
    for word in list(dict.fromkeys(words))[: _MOST_SPELLINGS + len(usual)]:
        if word.isprintable():
            with suppress(RulecError):
                meanings[word] = read_cell("", word, type)
    return meanings


def _value(
    named: Columns, column: Column, type: Type, sample: Sequence[str], spellings: dict[str, Any]
) -> Value:
    if type.kind in NUMERIC_KINDS:
        return sql_figure_cells.read(named, column, type, sample)
    if type.kind == "date":
        day = column.value if column.sql_type == "DATE" else _date(named.name(column.text))
        return dates.valid(named, Value(day))
    if type.kind == "time":
        return times.from_text(named.name(column.text))
    if type.kind == "boolean" and column.sql_type == "BOOLEAN":
        return Value(column.value)
    text = named.name(column.text)
    if type.kind == "text":
        return _text(text, type)
    if type.kind in ("choice", "boolean"):
        return _word(text, spellings)
    return NONE


def _text(text: str, type: Type) -> Value:
    value = f"upper({text})" if type.upper_case else text
    return Value(case([(f"regexp_full_match({text}, '{_PLAIN_TEXT}')", value)]))


def _word(text: str, spellings: dict[str, Any]) -> Value:
    known = [
        (f"{text} = {literal(word)}", constant(meaning).sql)
        for word, meaning in spellings.items()
        if meaning is not None
    ]
    return Value(case([(f"{text} IS NULL", "NULL"), *known]))


def _date(text: str) -> str:
    forms = {
        r"\d{4}-\d\d-\d\d" + _TIME: f"TRY_CAST(left({text}, 10) AS DATE)",
        r"\d\d?/\d\d?/\d{4}": f"try_strptime({text}, '%m/%d/%Y')::DATE",
        r"\d{8}": f"try_strptime({text}, '%Y%m%d')::DATE",
    }
    return case([(f"regexp_full_match({text}, '{pattern}')", day) for pattern, day in forms.items()])
