"""Date arithmetic, and the business days of an exchange's calendar."""

from calendar import monthrange
from collections.abc import Container, Iterable
from datetime import date, timedelta
from functools import cache

from rulec_runtime.sites import Site
from rulec_runtime.types import WEEKDAYS

# The years for which holidays are known. Outside them every weekday would quietly count as open.
CALENDAR_YEARS = range(1950, 2100)
_DAY = timedelta(days=1)


def make_date(year: int, month: int, day: int, at: Site) -> date:
    try:
        return date(year, month, day)
    except (ValueError, OverflowError):
        raise at.fault("bad-date", f"makes a date that does not exist: {year}-{month}-{day}") from None


def add_days(day: date, days: int, at: Site) -> date:
    try:
        return day + timedelta(days=days)
    except OverflowError:
        raise at.fault("bad-date", "makes a date outside the years 1 to 9999") from None


def add_months(day: date, months: int, at: Site) -> date:
    """Moves a date by months. A day that the new month lacks becomes that month's last day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    start = make_date(year, month + 1, 1, at)
    return start.replace(day=min(day.day, end_of_month(start).day))


def weekday(day: date) -> str:
    return WEEKDAYS[day.weekday()]


def start_of_week(day: date) -> date:
    return day - timedelta(days=day.weekday())


def start_of_month(day: date) -> date:
    return day.replace(day=1)


def end_of_month(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


def start_of_quarter(day: date) -> date:
    return date(day.year, day.month - (day.month - 1) % 3, 1)


def end_of_quarter(day: date) -> date:
    return end_of_month(date(day.year, start_of_quarter(day).month + 2, 1))


def start_of_year(day: date) -> date:
    return date(day.year, 1, 1)


def end_of_year(day: date) -> date:
    return date(day.year, 12, 31)


def weekday_on_or_after(name: str, day: date, at: Site) -> date:
    return add_days(day, (WEEKDAYS.index(name) - day.weekday()) % 7, at)


@cache
def _holidays(market: str, year: int) -> Container[date]:
    import holidays

    return frozenset(holidays.financial_holidays(market, years=year))


class Calendar:
    """A market's business days: weekdays, less its holidays and any further `closed` days."""

    def __init__(self, market: str, closed: Iterable[date] = ()) -> None:
        self.market = market
        self.closed = frozenset(closed)

    def is_open(self, day: date) -> bool:
        return day.weekday() < 5 and day not in self.closed and day not in _holidays(self.market, day.year)

    def is_business_day(self, day: date, at: Site) -> bool:
        if day.year not in CALENDAR_YEARS:
            years = f"{CALENDAR_YEARS[0]} to {CALENDAR_YEARS[-1]}"
            raise at.fault("bad-date", f"asks about {day}, but the calendar runs from {years}")
        return self.is_open(day)

    def business_day_on_or_before(self, day: date, at: Site) -> date:
        while not self.is_business_day(day, at):
            day -= _DAY
        return day

    def business_day_on_or_after(self, day: date, at: Site) -> date:
        while not self.is_business_day(day, at):
            day += _DAY
        return day

    def add_business_days(self, day: date, count: int, at: Site) -> date:
        nearest = self.business_day_on_or_after if count > 0 else self.business_day_on_or_before
        for _ in range(abs(count)):
            day = nearest(add_days(day, 1 if count > 0 else -1, at), at)
        return day
