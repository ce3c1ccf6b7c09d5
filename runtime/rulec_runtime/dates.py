"""Date arithmetic."""

from calendar import monthrange
from datetime import date, timedelta

from rulec_runtime.sites import Site
from rulec_runtime.types import WEEKDAYS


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
