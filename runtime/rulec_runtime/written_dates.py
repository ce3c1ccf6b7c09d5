"""Reads a date as people and programs write it. Any time of day after it is passed over."""

import re
from datetime import date

from rulec_runtime.types import MONTHS

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WEEKDAY = r"(?:(?P<weekday>mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? )?"
_ZONE = r"(?: ?(?:z|utc|gmt|[ecmp][sd]?t))?(?: ?[-+]\d\d(?::?\d\d)?)?"
_TIME = rf"(?:(?:[t:]|,? )\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?{_ZONE})?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_FORMS = [
    re.compile(_WEEKDAY + pattern + _TIME, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/](?P<month>\d\d?|[a-z]{3,9})[-/](?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<month>\d\d?)/(?P<day>\d\d?)/(?P<year>\d{4})",
        rf"(?P<month>[a-z]{{3,9}})\.?[- ]{_DAY}(?:,? |[-,])(?P<year>\d{{4}})",
        rf"{_DAY}[-/ ]?(?P<month>[a-z]{{3,9}})\.?,?[-/ ]?(?P<year>\d{{4}})",
        # Excel's and SAS's own short forms, in which the day is always first.
        r"(?P<day>\d\d?)-?(?P<month>[a-z]{3})-?(?P<year>\d\d)",
    )
]
_FIRST_SHORT_YEAR = 1969


class NoSuchDate(ValueError):
    def __init__(self, advice: str) -> None:
        self.advice = advice


def parse_date(words: str) -> date | None:
    """The date that some words in lower case give, or None if they have the form of none."""
    found = next(filter(None, (form.fullmatch(words) for form in _FORMS)), None)
    month = found and _month(found["month"])
    if not found or month is None:
        return None
    year = int(found["year"])
    if len(found["year"]) == 2:
        year = _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % 100
    try:
        day = date(year, month, int(found["day"]))
    except ValueError:
        raise NoSuchDate("the month comes before the day, as in 2021-07-31 or 7/31/2021") from None
    weekday = _WEEKDAYS[day.weekday()]
    if found["weekday"] and not weekday.startswith(found["weekday"]):
        raise NoSuchDate(f"{day} is a {weekday.title()}")
    return day


def _month(written: str) -> int | None:
    if written.isdigit():
        return int(written)
    return next((number for number, name in enumerate(MONTHS, 1) if name.startswith(written)), None)
