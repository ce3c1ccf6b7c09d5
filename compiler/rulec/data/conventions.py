"""Decimal commas and the order of day and month: conventions of a whole file, which no one cell can settle.

Cells written by another convention are respelt, in the output too, so that it reads the same way everywhere.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rulec.data.engine import Engine
from rulec.data.table import Dataset, Kind, ReadOptions
from rulec_runtime.errors import RulecError, fault

SAMPLE_ROWS = 2000

_BEFORE, _AFTER = r"[-+$\x{2212}\s\pZ]*", r"[a-zA-Z%\s\pZ]*"
_GAP = r"[\pZ''\x{2019}]"
_THOUSANDS = r"[1-9]\d?\d?(%s\d{3})+"


def _only(mark: str, grouping: str) -> str:
    """Figures in which `mark` can only be the decimal mark."""
    grouped = _THOUSANDS % grouping
    return rf"\d*{mark}(\d\d?|\d{{4,}})|(0|\d{{4,}})?{mark}\d+|{grouped}{mark}\d+|{grouped}{grouping}\d{{3}}"


_FIGURES = {
    "comma": _only(",", rf"(\.|{_GAP})"),
    "point": _only(r"\.", ","),
    "either": r"[1-9]\d?\d?[.,]\d{3}",
    "spaced": _THOUSANDS % _GAP + r"(\.\d+)?",
}
_SMALL, _LARGE, _ANY = "(0?[1-9]|1[0-2])", "(1[3-9]|2[0-9]|3[01])", r"(\d\d?)"
_YEAR = r"(\d{4}|\d\d)( .*)?"
_DAY_NUMBER = r"[2-6]\d{4}(\.\d+)?"
_DATES = {
    "day": rf"{_LARGE}[-/.]{_SMALL}[-/.]\d{{4}}( .*)?|\d\d?\.\d\d?\.\d{{4}}( .*)?",
    "month": rf"{_SMALL}[-/.]{_LARGE}[-/.]\d{{4}}( .*)?",
    "either": rf"{_SMALL}[-/]{_SMALL}[-/]\d{{4}}( .*)?",
    "short": rf"{_ANY}[-/.]{_ANY}[-/.]\d\d( .*)?",
    "dashed": rf"{_ANY}[-.]{_ANY}[-.]\d{{4}}( .*)?",
}


def _examples(
    engine: Engine, table: Dataset, positions: Sequence[int], forms: Mapping[str, str], whole: bool
) -> dict[str, str]:
    """One cell of each form that occurs, with its column."""
    columns = [table.columns[position] for position in positions]
    picks = (
        f"any_value(CASE WHEN regexp_full_match(trim({column.value}), '{pattern}') THEN {column.value} END)"
        for pattern in forms.values()
        for column in columns
    )
    rows = f"SELECT * FROM ({table.scan})" + ("" if whole else f" LIMIT {SAMPLE_ROWS}")
    cells = iter(engine.fetch(f"SELECT {', '.join(picks)} FROM ({rows})")[0])
    found = [(form, column.name, next(cells)) for form in forms for column in columns]
    return {form: f"`{cell}` in column `{name}`" for form, name, cell in reversed(found) if cell is not None}


def _survey(
    engine: Engine, table: Dataset, positions: Sequence[int], forms: Mapping[str, str], usual: str
) -> dict[str, str]:
    """The first rows are enough if they prove the usual convention: any cell that breaks it is then a bad row."""
    found = _examples(engine, table, positions, forms, whole=False)
    complete = table.size is not None and table.size <= SAMPLE_ROWS
    settled = usual in found or (not found and table.delimiter != ";")
    return found if settled or complete else _examples(engine, table, positions, forms, whole=True)


def _ambiguous(table: Dataset, message: str, advice: str) -> RulecError:
    return fault("ambiguous-data", message, file=table.name, help=advice)


def _respelt(table: Dataset, positions: Sequence[int], template: str) -> Dataset:
    columns = list(table.columns)
    for position in positions:
        sql = template.replace("<cell>", columns[position].value)
        columns[position] = replace(columns[position], value=sql, text=sql)
    return replace(table, columns=tuple(columns))


def _decimal_mark(engine: Engine, table: Dataset, positions: Sequence[int], stated: str | None) -> Dataset:
    forms = {form: f"{_BEFORE}({pattern}){_AFTER}" for form, pattern in _FIGURES.items()}
    found = {} if stated else _survey(engine, table, positions, forms, "point")
    advice = "say which mark the file uses, with --decimal point or --decimal comma"
    has_comma = "comma" in found and "point" not in found
    # 1,250 has a thousand in it unless the file gives reason for doubt, which only other cells can then remove.
    doubtful = table.delimiter == ";" or has_comma
    proved = ("comma" in found) != ("point" in found) and table.delimiter in (";", "\t")
    if "either" in found and doubtful and not proved:
        raise _ambiguous(
            table, f"{found['either']} could have a decimal mark or a mark for thousands", advice
        )
    if has_comma:
        engine.note("decimal-comma", f"figures were read with decimal commas, because of {found['comma']}")
    if has_comma or stated == "comma":
        _check_unmixed(engine, table, positions)
        figure = rf"(\d*|{_THOUSANDS % f'([.]|{_GAP})'})(,\d*)?"
        digits = f"replace(regexp_replace(<cell>, '(\\d)(\\.|{_GAP})(\\d)', '\\1\\3', 'g'), ',', '.')"
    elif stated or "spaced" in found:
        figure, digits = _FIGURES["spaced"], f"regexp_replace(<cell>, '(\\d){_GAP}(\\d)', '\\1\\2', 'g')"
    else:
        return table
    test = f"regexp_full_match(<cell>, '{_BEFORE}({figure}){_AFTER}')"
    return _respelt(table, positions, f"CASE WHEN {test} THEN {digits} ELSE <cell> END")


def _check_unmixed(engine: Engine, table: Dataset, positions: Sequence[int]) -> None:
    """Among text with decimal commas, a cell that held the number 1.125 would be taken for 1,125."""
    mixed = [position for position in positions if table.columns[position].mixed]
    if mixed and (found := _examples(engine, table, mixed, {"either": r"-?[1-9]\d?\d?\.\d{3}"}, whole=True)):
        message = f"{found['either']} is among both numbers and text with decimal commas"
        raise _ambiguous(table, message, "make every cell of that column a number")


def _day_numbers(engine: Engine, table: Dataset, positions: Sequence[int]) -> Dataset:
    """A column of dates that has lost its format in Excel. One such number among dates is just a bad cell."""
    forms = {"number": _DAY_NUMBER, "date": r".*(\d[-/]\d|\d\.\d+\.\d|\d{8}|[a-zA-Z]{3}.*\d).*"}
    for position in positions:
        if (found := _examples(engine, table, [position], forms, whole=False)).keys() == {"number"}:
            engine.note("day-numbers", f"dates such as {found['number']} were read as Excel's day numbers")
            day = f"(DATE '{table.day_zero}' + left(trim(<cell>), 5)::INTEGER)::VARCHAR"
            test = f"regexp_full_match(trim(<cell>), '{_DAY_NUMBER}')"
            table = _respelt(table, [position], f"CASE WHEN {test} THEN {day} ELSE <cell> END")
    return table


def _date_order(engine: Engine, table: Dataset, positions: Sequence[int], stated: str | None) -> Dataset:
    found = {} if stated else _survey(engine, table, positions, _DATES, "month")
    advice = "give the order with --dates mdy or --dates dmy"
    order = stated or ("dmy" if "day" in found and "month" not in found else "mdy")
    if found.keys() == {"short"}:
        message = (
            f"{found['short']} has a year of two digits, so its day, month and year could be in any order"
        )
        raise _ambiguous(table, message, advice + "; years are then taken to be from 2000")
    if "either" in found and not found.keys() & {"day", "month"}:
        if table.delimiter == ";" or "dashed" in found:
            raise _ambiguous(table, f"{found['either']} could have its day first or its month first", advice)
        engine.note(
            "date-order",
            f"dates such as {found['either']} were read month first; --dates dmy reads the day first",
        )
    if order == "dmy" and not stated:
        engine.note("date-order", f"dates were read day first, because of {found['day']}")
    elif not stated and "dashed" not in found:
        return table
    year = _YEAR if stated else r"(\d{4})( .*)?"
    month, day = (r"\2", r"\1") if order == "dmy" else (r"\1", r"\2")
    # Spelt year first, with the century supplied where it was left out.
    turned = f"regexp_replace(trim(<cell>), '^{_ANY}[-/.]{_ANY}[-/.]{year}$', '\\3-0{month}-0{day}\\4')"
    padded = rf"regexp_replace({turned}, '^(\d+)-0?(\d\d)-0?(\d\d)', '\1-\2-\3')"
    test = f"regexp_full_match(trim(<cell>), '{_ANY}[-/.]{_ANY}[-/.]{year}')"
    return _respelt(
        table,
        positions,
        rf"CASE WHEN {test} THEN regexp_replace({padded}, '^(\d\d-)', '20\1') ELSE <cell> END",
    )


def settle(
    engine: Engine, table: Dataset, figures: Sequence[int], dates: Sequence[int], reading: ReadOptions
) -> Dataset:
    """`figures` and `dates` are the positions of the columns that the decision reads as such."""
    text = {position for position, column in enumerate(table.columns) if column.type == "VARCHAR"}
    figures = sorted(one for one in text.intersection(figures) if table.columns[one].kind == "text")
    dates = sorted(text.intersection(dates))
    if figures:
        table = _decimal_mark(engine, table, figures, reading.decimal)
    if dates:
        table = _day_numbers(engine, _date_order(engine, table, dates, reading.dates), dates)
    kinds: dict[int, Kind] = {**dict.fromkeys(figures, "figure"), **dict.fromkeys(dates, "date")}
    columns = (replace(one, kind=kinds.get(index, one.kind)) for index, one in enumerate(table.columns))
    return replace(table, columns=tuple(columns))
