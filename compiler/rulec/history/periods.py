"""Divides the time from a filing's first day into periods, at each of its stages and at each lapse."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from rulec.history import dating, expiry
from rulec.history.events import Event
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import AppliedFiling, Timeline


class Period(NamedTuple):
    """The rules without a filing and with it, from one day until the next period begins."""

    first_day: date
    before: Snapshot
    after: Snapshot


def periods(timeline: Timeline, applied: AppliedFiling, today: date) -> list[Period]:
    """In order. Filings that follow this one's last stage are left aside."""
    stages = list(_earlier_stages(timeline, applied))
    # A last stage that is still to be announced comes no sooner than the others.
    last = max([dating.day_of(applied, today), *(stage.first_day for stage in stages)])
    stages.append(Period(last, applied.before, applied.after))
    ends = [*(stage.first_day for stage in stages[1:]), applied.filing.end or date.max]
    found = []
    for (start, before, after), end in zip(stages, ends, strict=True):
        lapses = {day for side in (before, after) for day in expiry.lapses(side) if start < day < end}
        found += [
            Period(day, expiry.as_of(before, day), expiry.as_of(after, day))
            for day in sorted({start, *lapses})
        ]
    return found


def _earlier_stages(timeline: Timeline, applied: AppliedFiling) -> Iterator[Period]:
    filing, replayer = applied.filing, timeline.replayer
    if filing.is_proposed and filing.operative and not applied.faults:
        done, after = timeline.events_under(filing), applied.before
        for day in filing.stated_days[:-1]:
            after = replayer.merged(Event(filing, day), after, done).after
            done = [*done, Event(filing, day)]
            yield Period(day, applied.before, after)
    own = [step for step in timeline.effective if step.filing is filing and not step.event.is_ending]
    for step in own[:-1]:
        others = [event for event in timeline.events[: step.after.step] if event.filing is not filing]
        assert step.event.day
        yield Period(step.event.day, replayer.version(others), step.after)
