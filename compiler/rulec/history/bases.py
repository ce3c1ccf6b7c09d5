"""Which filings a drafter saw: reads and writes `drafted_against`, and infers it from the dates where it is absent."""

import re
from collections.abc import Collection, Sequence
from datetime import date

from rulec.history.events import Event, ending, ending_name, stages
from rulec.history.register import Register
from rulec.source.filing_model import NO_DAY_YET, Filing
from rulec.source.positions import Report, Span
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

_WITHDRAWAL = re.compile(r"(?i)(?:withdrawal|suspension|disapproval) of ")
# So many of the latest days are given by their filings' names, since one may yet be recorded among them.
_DAYS_NAMED = 4


def stated_day(filing: Filing) -> date | None:
    """The date with which a filing's `drafted_against` begins."""
    first = filing.drafted_against[0].text if filing.drafted_against else ""
    try:
        day: date | None = read_value(first, Type("date"))
    except Misread:
        return None
    return day


def overtakes(event: Event, filing: Filing) -> bool:
    """Whether an event was not yet known when a filing was filed: by their dates, or since the other builds on it."""
    other = event.filing
    if any(filing.number in (name.text, name.text.rpartition("-")[0]) for name in other.drafted_against):
        return True
    if not (filing.filed and other.number and event.day):
        return False
    adopted = None if event.is_ending else other.approved or other.filed
    return (adopted.date if adopted else event.day) > filing.filed.date


class Bases:
    """`events` are all that are ever in force, in order."""

    def __init__(self, register: Register, events: Sequence[Event]) -> None:
        self._register = register
        self._events = events
        self._positions = {event: position for position, event in enumerate(events)}
        self._stated_days = {event.filing: stated_day(event.filing) for event in events}

    def seen_by(self, filing: Filing, under_it: Sequence[Event], report: Report) -> list[Event]:
        """The events that made the rules which a filing was drafted against. `under_it` are those before it now."""
        if filing.drafted_against:
            seen = self._stated(filing, report)
        else:
            seen = [event for event in under_it if not overtakes(event, filing)]
        numbers = {event.filing.number for event in seen}
        for earlier in reversed(list(self._register.builds_on(filing))):
            if earlier.number not in numbers:
                seen += stages(earlier)
        return self._in_order([event for event in seen if event.filing.number != filing.number])

    def _stated(self, filing: Filing, report: Report) -> list[Event]:
        day = stated_day(filing)
        names = filing.drafted_against[1:] if day else filing.drafted_against
        named = [event for name in names for event in self._named(name, report)]
        if day:
            return self._through(day) + named
        if named and named[0] in self._positions:
            return [*self._events[: self._positions[named[0]]], *named]
        if named:
            message = "this must begin with a date, or with a filing that took effect"
            report.add(
                filing.drafted_against[0],
                "bad-value",
                message,
                help="write it like [2025-03-03, SR-EX-2025-004]",
            )
        return named

    def _named(self, name: Span, report: Report) -> list[Event]:
        prefix = _WITHDRAWAL.match(name.text)
        filing = self._register.named(name.part(prefix.end() if prefix else 0, len(name.text)), report)
        if filing is None:
            return []
        return [ending(filing)] if prefix else stages(filing)

    def _through(self, day: date) -> list[Event]:
        """What was in force by a day. A filing that was itself drafted against that day, or later, was not there."""
        return [
            event
            for event in self._events
            if event.day and event.day <= day and (self._stated_days[event.filing] or date.min) < day
        ]

    def _in_order(self, events: list[Event]) -> list[Event]:
        """Those that were never in force come last, in the order given."""
        return sorted(dict.fromkeys(events), key=lambda event: self._positions.get(event, len(self._events)))

    def written(self, seen: Collection[Event], today: date) -> list[str]:
        """The value of `drafted_against` for a filing that is drafted against these events."""
        seen = self._in_order(list(seen))
        days = sorted({event.day for event in seen if event.day and event.day != NO_DAY_YET})
        if not days:
            return [date.min.isoformat(), *self._names(seen)] if seen else []
        past = [day for day in days if day <= today]
        baselines = [event.day for event in seen if not event.filing.number and event.day]
        earliest = max([*past[-_DAYS_NAMED - 1 :][:1], *baselines, days[0]])
        # A filing's name stands for all its stages, so one that is in force only in part must come in by the date.
        partial = [event.day for event in seen if event.day and not set(stages(event.filing)) <= set(seen)]
        day = max([earliest, *partial])
        by_date = set(self._through(day))
        return [day.isoformat(), *self._names([event for event in seen if event not in by_date])]

    def _names(self, events: list[Event]) -> list[str]:
        def name(event: Event) -> str:
            if event.is_ending:
                return ending_name(event.filing)
            return self._register.selector(event.filing, pinned=event.day is None)

        return list(dict.fromkeys(map(name, events)))
