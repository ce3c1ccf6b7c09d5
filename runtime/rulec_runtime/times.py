"""Times of day, in the market's own zone: read, printed, and moved by durations."""

import re
from datetime import time
from decimal import Decimal
from fractions import Fraction

from rulec_runtime.arithmetic import Exact, simplest
from rulec_runtime.sites import Site
from rulec_runtime.types import SECONDS_IN_DAY

# The zones that a rulebook may be in, each with how many hours it is behind New York.
US_ZONES = {"Eastern": 0, "Central": 1, "Mountain": 2, "Pacific": 3}
_MOST_PLACES = 6
MICROSECONDS = 1_000_000

_TIME = re.compile(
    r"(?:\d{4}-\d\d-\d\d[t ]|\d\d?/\d\d?/\d{4} )?"
    r"(?P<hour>\d\d?)(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.(?P<part>\d+))?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\b\.?)? ?\(?(?P<zone>[a-z][a-z /_]*|[-+]\d\d(?::?\d\d)?)?\)?",
    re.ASCII,
)
# With no a.m. or p.m., and no zero before it, an hour this early is more likely meant as the afternoon.
_DOUBTFUL_HOURS = ("1", "2", "3", "4", "5", "6")


class NotATime(ValueError):
    """`advice` is empty if the words are nothing like a time."""

    def __init__(self, advice: str = "") -> None:
        self.advice = advice


def parse_time(words: str) -> tuple[time, str]:
    """The time in some words, which are in lower case, and the zone that they name, if any. Raises NotATime."""
    found = _TIME.fullmatch(re.sub(r"^(12(:00)? )?noon\b", "12:00 pm", words))
    if not found or not (found["minute"] or found["half"]):
        raise NotATime
    hour, part = int(found["hour"]), (found["part"] or "").rstrip("0")
    if hour > 23 or (found["half"] and not 1 <= hour <= 12):
        raise NotATime
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    elif found["hour"] in _DOUBTFUL_HOURS:
        raise NotATime(f"add a.m. or p.m., or write the hour as 0{hour} or {hour + 12}")
    if len(part) > _MOST_PLACES:
        raise NotATime("give it to the microsecond, and no finer")
    return time(
        hour, int(found["minute"] or 0), int(found["second"] or 0), int(part.ljust(_MOST_PLACES, "0"))
    ), found["zone"] or ""


def is_own_zone(written: str, zone: str) -> bool:
    """Whether words such as "ET" or "Eastern Time" name a market's own zone."""
    if not zone:
        return False
    letter, name = zone[0].lower(), zone.lower()
    return bool(re.fullmatch(rf"{letter}[sd]?t|{name}( (standard |daylight )?time)?", written.strip()))


def seconds_of(moment: time) -> Fraction:
    """The seconds since midnight."""
    return (
        moment.hour * 3600 + moment.minute * 60 + moment.second + Fraction(moment.microsecond, MICROSECONDS)
    )


def time_at(seconds: Fraction) -> time | None:
    """The inverse of `seconds_of`. None if that is on another day, or finer than a microsecond."""
    microseconds = seconds * MICROSECONDS
    if not 0 <= seconds < SECONDS_IN_DAY or microseconds.denominator != 1:
        return None
    whole, microsecond = divmod(int(microseconds), MICROSECONDS)
    return time(whole // 3600, whole // 60 % 60, whole % 60, microsecond)


def add_duration(moment: time, length: Exact, at: Site) -> time:
    moved = time_at(seconds_of(moment) + Fraction(length))
    if moved is None:
        raise at.fault("bad-time", f"moves {in_words(moment)} past midnight, or by less than a microsecond")
    return moved


def time_since(moment: time, earlier: time) -> Decimal | Fraction:
    return simplest(seconds_of(moment) - seconds_of(earlier))


def in_figures(moment: time) -> str:
    """As JSON gives it: 15:25:00."""
    return moment.isoformat().rstrip("0") if moment.microsecond else moment.isoformat()


def in_words(moment: time) -> str:
    """As text prints it: 3:25 p.m."""
    _, minutes_on = in_figures(moment).split(":", 1)
    if not (moment.second or moment.microsecond):
        minutes_on = minutes_on.removesuffix(":00")
    return f"{moment.hour % 12 or 12}:{minutes_on} {'p.m.' if moment.hour >= 12 else 'a.m.'}"
