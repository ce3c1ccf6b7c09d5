"""Works out how a file's dates are written, and respells them with the year first."""

from collections.abc import Sequence

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.readers.cell_forms import Examples, find_examples, respelled
from rulec.data.remedies import Remedy, Setting
from rulec_runtime.errors import RulecError, fault

_UP_TO_12 = "(0?[1-9]|1[0-2])"
_OVER_12 = "(1[3-9]|2[0-9]|3[01])"
_DAY_OR_MONTH = r"(\d\d?)"
_TIME = "( .*)?"
_FORMS = {
    "day first": rf"{_OVER_12}[-/.]{_UP_TO_12}[-/.]\d{{4}}{_TIME}|\d\d?\.\d\d?\.\d{{4}}{_TIME}",
    "month first": rf"{_UP_TO_12}[-/.]{_OVER_12}[-/.]\d{{4}}{_TIME}",
    "either": rf"{_UP_TO_12}[-/]{_UP_TO_12}[-/]\d{{4}}{_TIME}",
    "short year": rf"{_DAY_OR_MONTH}[-/.]{_DAY_OR_MONTH}[-/.]\d\d{_TIME}",
    "dashed": rf"{_DAY_OR_MONTH}[-.]{_DAY_OR_MONTH}[-.]\d{{4}}{_TIME}",
}
_NOT_YEAR_FIRST = r"NOT regexp_matches(<cell>, '^\d{4}')"
_DAY_NUMBER = r"[2-6]\d{4}(\.\d+)?"
_ANY_DATE = r".*(\d[-/]\d|\d\.\d+\.\d|\d{8}|[a-zA-Z]{3}.*\d).*"


def settle_order(
    context: RunContext, dataset: Dataset, positions: Sequence[int], stated: str | None
) -> Dataset:
    """Respells the dates in these columns, by the order that the user has stated or else that the cells show."""
    if stated:
        return _year_first(dataset, positions, day_first=stated == "dmy", short_years=True)
    found = find_examples(context, dataset, positions, _FORMS, suspect=_NOT_YEAR_FIRST)
    if found.keys() == {"short year"}:
        message = f"{found['short year']} has a year of two digits, so its day, month and year could be in any order"
        raise _ambiguous(context, dataset, message, remark="; years are then taken to be from 2000")
    if "day first" in found and "month first" not in found:
        context.note("date-order", f"dates were read day first, because of {found['day first']}")
        return _year_first(dataset, positions, day_first=True)
    if "either" in found and "month first" not in found:
        _assume_month_first(context, dataset, found)
    if "dashed" in found:
        return _year_first(dataset, positions, day_first=False)
    return dataset


def _assume_month_first(context: RunContext, dataset: Dataset, found: Examples) -> None:
    """Says that the order was assumed, or stops if the file gives reason for doubt."""
    example = found["either"]
    if dataset.delimiter == ";" or "dashed" in found:
        raise _ambiguous(context, dataset, f"{example} could have its day first or its month first")
    setting = context.spell(Remedy(Setting.DATE_ORDER, "dmy"))
    context.note(
        "date-order", f"dates such as {example} were read month first; {setting} reads the day first"
    )


def _ambiguous(context: RunContext, dataset: Dataset, message: str, remark: str = "") -> RulecError:
    remedies = [Remedy(Setting.DATE_ORDER, order) for order in ("mdy", "dmy")]
    advice = f"give the order with {' or '.join(map(context.spell, remedies))}{remark}"
    return fault("ambiguous-data", message, file=dataset.name, help=advice, parts={"remedies": remedies})


def _year_first(
    dataset: Dataset, positions: Sequence[int], *, day_first: bool, short_years: bool = False
) -> Dataset:
    year = r"(\d{4}|\d\d)" if short_years else r"(\d{4})"
    pattern = f"{_DAY_OR_MONTH}[-/.]{_DAY_OR_MONTH}[-/.]{year}{_TIME}"
    # The day and the month each get a zero in front, which the next step drops where it is not needed.
    turned_form = r"\3-0\2-0\1\4" if day_first else r"\3-0\1-0\2\4"
    turned = f"regexp_replace(trim(<cell>), '^{pattern}$', '{turned_form}')"
    two_digits_each = rf"regexp_replace({turned}, '^(\d+)-0?(\d\d)-0?(\d\d)', '\1-\2-\3')"
    with_century = rf"regexp_replace({two_digits_each}, '^(\d\d-)', '20\1')"
    test = f"regexp_full_match(trim(<cell>), '{pattern}')"
    return respelled(dataset, positions, test=test, spelling=with_century)


def read_day_numbers(context: RunContext, dataset: Dataset, positions: Sequence[int]) -> Dataset:
    """Respells each column of dates that has lost its format in Excel. One such number among dates is a bad cell."""
    forms = {"number": _DAY_NUMBER, "date": _ANY_DATE}
    for position in positions:
        found = find_examples(context, dataset, [position], forms, all_rows=False)
        if "date" not in found:
            found = find_examples(context, dataset, [position], forms)
        if found.keys() == {"number"}:
            context.note("day-numbers", f"dates such as {found['number']} were read as Excel's day numbers")
            dataset = respelled(
                dataset,
                [position],
                test=f"regexp_full_match(trim(<cell>), '{_DAY_NUMBER}')",
                spelling=f"(DATE '{dataset.day_zero}' + left(trim(<cell>), 5)::INTEGER)::VARCHAR",
            )
    return dataset
