"""Chooses the rules that a draft is written against."""

from datetime import date

from rulec.history.events import Event
from rulec.history.timeline import Timeline
from rulec.source.filing_model import Filing
from rulec_runtime.errors import fault
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type


def chosen_events(timeline: Timeline, at: str | None, earlier: Filing | None) -> list[Event]:
    """All that is adopted, or only what is in force `at` a date; then any proposed filing that it builds on."""
    events = timeline.events if at is None else timeline.events_by(_day(at))
    if earlier is None or not earlier.is_proposed:
        return list(events)
    return [
        *events,
        *(event for event in timeline.events_under(earlier) if event.day is None),
        Event(earlier, None),
    ]


def _day(at: str) -> date:
    try:
        day: date | None = date.today() if at == "today" else read_value(at, Type("date"))
    except Misread as error:
        raise fault("bad-date", f"--at {error.problem}", help="give a date, or `today`") from None
    return day or date.today()
