"""The business days of a market, from the `holidays` library."""

import hashlib
import warnings
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cache
from itertools import groupby

from rulec_runtime.dates import add_days
from rulec_runtime.sites import Site

YEARS = range(1950, 2100)
# The market identifier codes of US securities exchanges. They close on the days that the NYSE does.
US_EXCHANGES = frozenset({
    "XNYS", "XASE", "ARCX", "XCHI", "XCIS", "AMXO", "ARCO",
    "XNAS", "XNGS", "XNMS", "XNCM", "XNDQ", "XBOS", "XBXO", "XPHL", "XPHO", "XPSX", "XISX", "GMNI", "MCRY",
    "XCBO", "C2OX", "BATS", "BATO", "BATY", "EDGA", "EDGX", "EDGO",
    "XMIO", "MPRL", "EPRL", "EMLD", "SPHR", "XBOX", "IEXG", "MEMX", "MXOP", "LTSE",
})  # fmt: skip

_DAY = timedelta(days=1)
_SATURDAY = 5


@cache
def _library_markets() -> frozenset[str]:
    import holidays

    return frozenset(holidays.list_supported_financial())


def markets() -> list[str]:
    """Every code that a rulebook may give as its calendar."""
    return sorted(_library_markets() | US_EXCHANGES)


@cache
def _holidays(market: str, year: int) -> frozenset[date] | None:
    """The weekdays on which a market is closed. None if the year is unknown, or its weekend is another."""
    import holidays

    if market in US_EXCHANGES and market not in _library_markets():
        market = "XNYS"
    known = holidays.financial_holidays(market, years=year)
    if year not in YEARS or not known.start_year <= year <= known.end_year:
        return None
    first_and_last_weeks = [date(year, month, day + n) for month, day in ((1, 1), (12, 25)) for n in range(7)]
    if any(known.is_weekend(day) != (day.weekday() >= _SATURDAY) for day in first_and_last_weeks):
        return None
    return frozenset(day for day in known if day.weekday() < _SATURDAY)


@cache
def _half_days(market: str, year: int) -> dict[date, bool] | None:
    """The days on which a market closes early, each with whether it does so at its usual early hour.

    None if the library does not know them.
    """
    import holidays

    if market in US_EXCHANGES:
        market = "XNYS"
    if "half_day" not in holidays.financial_holidays(market).supported_categories:
        return None
    known = holidays.financial_holidays(market, years=year, categories=("half_day",))
    return {day: market != "XNYS" or "1:00" in name for day, name in known.items()}


def knows_early_closes(market: str) -> bool:
    return _half_days(market, YEARS[-1]) is not None


@cache
def identity(market: str) -> str:
    """Identifies the days that the installed library gives. It changes only when one of those days does."""
    by_year = {year: _holidays(market, year) for year in YEARS}
    days = [(year, sorted(closed)) for year, closed in by_year.items() if closed is not None]
    return f"{market}:{hashlib.sha256(repr(days).encode()).hexdigest()[:12]}"


@cache
def covered_stretches(market: str) -> tuple[tuple[date, date], ...]:
    """The first and last day of each run of years that a market's calendar covers."""
    by_coverage = groupby(YEARS, lambda year: _holidays(market, year) is not None)
    runs = (list(years) for is_covered, years in by_coverage if is_covered)
    return tuple((date(years[0], 1, 1), date(years[-1], 12, 31)) for years in runs)


class Calendar:
    """A market's business days: weekdays, less its holidays and any further `closed` days.

    A compiled module says which calendar it was `compiled_with`, and gets a warning where there is another.
    """

    def __init__(self, market: str, closed: Iterable[date] = (), compiled_with: str = "") -> None:
        self.market = market
        self.closed = frozenset(closed)
        if compiled_with and compiled_with != identity(market):
            message = f"these rules were compiled with the calendar {compiled_with}, and now have {identity(market)}"
            warnings.warn(message, stacklevel=2)

    def covers(self, year: int) -> bool:
        return _holidays(self.market, year) is not None

    def is_open(self, day: date) -> bool | None:
        """None if the calendar does not cover the day."""
        holidays = _holidays(self.market, day.year)
        if holidays is None:
            return None
        return day.weekday() < _SATURDAY and day not in self.closed and day not in holidays

    def is_business_day(self, day: date, at: Site) -> bool:
        is_open = self.is_open(day)
        if is_open is None:
            raise at.fault("bad-date", f"asks about {day}, but {self._coverage()}")
        return is_open

    def closes_early(self, day: date, at: Site) -> bool:
        half_days = _half_days(self.market, day.year) or {}
        if not self.is_business_day(day, at) or day not in half_days:
            return False
        if not half_days[day]:
            raise at.fault("bad-date", f"asks about {day}, when the market closed early at an unusual hour")
        return True

    def early_closes(self, years: Iterable[int]) -> tuple[list[date], list[date]]:
        """The open days that close at the usual early hour, and those that close at some other."""
        days = {day: usual for year in years for day, usual in (_half_days(self.market, year) or {}).items()}
        open_days = sorted(filter(self.is_open, days))
        return [day for day in open_days if days[day]], [day for day in open_days if not days[day]]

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

    def _coverage(self) -> str:
        stretches = covered_stretches(self.market)
        if not stretches:
            return f"the weekend of {self.market} is not Saturday and Sunday, and rulec knows no other"
        return "the calendar runs from " + " and ".join(
            f"{first.year} to {last.year}" for first, last in stretches
        )
