"""The first page: the filings on a timeline, and what the checks found."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from rulec.history import dating, expiry
from rulec.history.log import Entry, log
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.filing_model import NO_DAY_YET
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.pages.rendering import Page
from rulec.workbench.queries import Query


@dataclass(frozen=True)
class Moment:
    """A line of the timeline: a filing, or with a `remark`, one of its later stages, its end or a lapse."""

    day: date | None
    entry: Entry | None
    remark: str = ""


def _in_force(timeline: Timeline, entries: list[Entry]) -> Iterator[Moment]:
    by_filing = {entry.filing: entry for entry in entries}
    for step in timeline.effective:
        filing, day = step.filing, step.event.day
        if step.event.is_ending:
            remark = f"It was {filing.status}, and its changes no longer apply."
        elif day != filing.days_in_force[0]:
            remark = "Further changes take effect."
        else:
            remark = ""
        yield Moment(day, by_filing[filing], remark)
    for day in dating.turning_days(timeline) if timeline.store.expiring else ():
        snapshot = timeline.on(day)
        for id in expiry.lapses(snapshot).get(day, ()):
            yield Moment(day, None, f"{snapshot.citation(id)} lapses.")


def home_page(save: CompiledSave, query: Query) -> Page:
    checks = save.checks()
    timeline = save.book.timeline
    entries = log(timeline)

    def as_filed(steps: list[AppliedFiling]) -> list[Moment]:
        filings = {step.filing for step in steps}
        own = (entry for entry in entries if entry.filing in filings)
        return [Moment(entry.filing.filed.date if entry.filing.filed else None, entry) for entry in own]

    groups = {
        "Proposed": as_filed(timeline.proposed),
        "Effective": sorted(_in_force(timeline, entries), key=lambda moment: moment.day or NO_DAY_YET),
        "Withdrawn or replaced": as_filed(timeline.set_aside),
    }
    return Page("home.html", {"groups": groups, "checks": checks}, waiting=checks.running)
