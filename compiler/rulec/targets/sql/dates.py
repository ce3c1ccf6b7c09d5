"""Dates and business days in SQL."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

from rulec.targets.sql.figures import within
from rulec.targets.sql.values import Columns, Unsupported, Value, strict
from rulec_runtime.calendars import Calendar
from rulec_runtime.types import WEEKDAYS

_DAYS = 10_000 * 366
_WEEKDAYS = str(list(WEEKDAYS))
_QUARTER = "make_date(year({0}), quarter({0}) * 3 - %d, 1)"
# Each operator's SQL, and the bound of its result if that is a figure.
_PLAIN = {
    "days_since": ("({0} - {1})", _DAYS),
    "year_of": ("year({0})", 9999),
    "month_of": ("month({0})", 12),
    "day_of": ("day({0})", 31),
    "weekday": (_WEEKDAYS + "[isodow({0})]", 0),
    "start_of_week": ("({0} - (isodow({0}) - 1)::INTEGER)", 0),
    "start_of_month": ("({0} - (day({0}) - 1)::INTEGER)", 0),
    "end_of_month": ("last_day({0})", 0),
    "start_of_quarter": (_QUARTER % 2, 0),
    "start_of_year": ("make_date(year({0}), 1, 1)", 0),
    "end_of_year": ("make_date(year({0}), 12, 31)", 0),
    "end_of_quarter": (f"last_day({_QUARTER % 0})", 0),
}
# These can leave the years 1 to 9999.
_SHIFTS = {
    "add_days": "({0} + ({1})::INTEGER)",
    "add_months": "({0} + to_months(({1})::INTEGER))::DATE",
    "weekday_on_or_after": f"({{1}} + ((list_position({_WEEKDAYS}, {{0}}) + 7 - isodow({{1}})) % 7)::INTEGER)",
    "date": "try(make_date(({0})::INTEGER, ({1})::INTEGER, ({2})::INTEGER))",
}
OPERATORS = {*_PLAIN, *_SHIFTS}
_MOST_DAYS_IN = {"add_days": 1, "add_months": 31}

# Business days outside these years are left to Python, which keeps the table in the query short.
_YEARS = range(1995, 2050)
_LONGEST_SHIFT = 12


def valid(columns: Columns, day: Value) -> Value:
    template = "CASE WHEN {0} BETWEEN DATE '0001-01-01' AND DATE '9999-12-31' THEN {0} END"
    return strict(template, columns.share(day))


def operate(columns: Columns, operator: str, operands: Sequence[Value]) -> Value:
    if operator in _PLAIN:
        template, bound = _PLAIN[operator]
        return strict(template, *map(columns.share, operands), bound=bound)
    most = _DAYS if operator == "add_days" else 120_000
    bounded = [columns.share(within(columns, operand, most)) for operand in operands]
    shifted = valid(columns, strict(_SHIFTS[operator], *bounded))
    if operator in _MOST_DAYS_IN and bounded[1].constant is not None:
        base, days = _offset(bounded[0])
        return replace(shifted, offset=(base, days + _MOST_DAYS_IN[operator] * bounded[1].constant))
    return shifted


def _offset(day: Value) -> tuple[str, int]:
    if day.constant is not None:
        return "", day.constant.toordinal()
    return day.offset or (day.sql, 0)


def days_between(first: Value, last: Value) -> int | None:
    """About how far apart two dates are, if that is the same in every row."""
    (first_base, first_days), (last_base, last_days) = _offset(first), _offset(last)
    return last_days - first_days if first_base == last_base else None


@cache
def _windows(market: str, closed: tuple[date, ...], first: date, last: date, forward: bool) -> str:
    """A bit for each day, set if it is open. Entry n holds the 62 days from day 31 * n, in the given direction."""
    calendar = Calendar(market, closed)
    days = (first + timedelta(offset) for offset in range((last - first).days + 1))
    bits = "".join("1" if calendar.is_open(day) else "0" for day in days)
    bits = bits if forward else bits[::-1]
    entries = ",".join(str(int(bits[start : start + 62][::-1], 2)) for start in range(0, len(bits), 31))
    return f"(string_split('{entries}', ',')::BIGINT[])"


class BusinessDays:
    def __init__(self, columns: Columns, market: str, closed: tuple[date, ...]) -> None:
        self.columns, self.market, self.closed = columns, market, closed
        years = [year for year in _YEARS if Calendar(market).covers(year)]
        if not years or len(years) != years[-1] - years[0] + 1:
            raise Unsupported
        self.first, self.last = date(years[0], 1, 1), date(years[-1], 12, 31)

    def operate(self, operator: str, day: Value, count: Value | None = None) -> Value:
        if operator == "is_business_day":
            return strict("({0} & 1 = 1)", self._ahead(day, True))
        if operator == "closes_early":
            return self._closes_early(self.columns.share(day))
        if count is None:
            return self._nearest(day, operator == "business_day_on_or_after")
        if count.constant is None or abs(count.constant) > _LONGEST_SHIFT:
            raise Unsupported
        forward = count.constant > 0
        for _ in range(abs(count.constant)):
            day = self._nearest(strict("({0} + 1)" if forward else "({0} - 1)", day), forward)
        return day

    def _closes_early(self, day: Value) -> Value:
        usual, unusual = (
            ", ".join(f"DATE '{early}'" for early in days) or "DATE '0001-01-01'"
            for days in Calendar(self.market, self.closed).early_closes(
                range(self.first.year, self.last.year + 1)
            )
        )
        is_known = f"{{0}} BETWEEN DATE '{self.first}' AND DATE '{self.last}' AND {{0}} NOT IN ({unusual})"
        return strict(f"CASE WHEN {is_known} THEN {{0}} IN ({usual}) END", day)

    def _ahead(self, day: Value, forward: bool) -> Value:
        """The open days from this one on, as bits."""
        position = strict(
            f"({{0}} - DATE '{self.first}')" if forward else f"(DATE '{self.last}' - {{0}})", day
        )
        span = (self.last - self.first).days
        known = strict(f"CASE WHEN {{0}} BETWEEN 0 AND {span} THEN {{0}} END", self.columns.share(position))
        table = self.columns.name(_windows(self.market, self.closed, self.first, self.last, forward))
        return self.columns.share(
            strict(f"({table}[{{0}} // 31 + 1] >> ({{0}} % 31))", self.columns.share(known))
        )

    def _nearest(self, day: Value, forward: bool) -> Value:
        day = self.columns.share(day)
        closed_days = "bit_count(nullif({1} & -{1}, 0) - 1)::INTEGER"
        return strict(f"({{0}} {'+' if forward else '-'} {closed_days})", day, self._ahead(day, forward))
