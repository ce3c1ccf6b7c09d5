"""Which day's rules a filing stands for, and which adopted text is still waiting on a day."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from rulec.history import expiry
from rulec.history.edits import Edit, Patch
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.filing_model import NO_DAY_YET


def day_of(applied: AppliedFiling, today: date) -> date:
    """The day as of which a filing's version is judged: its operative date, if it has one.

    Otherwise it is today, or the last day of a pilot that the filing brings in, if that has passed.
    """
    stated = applied.event.day or max(applied.filing.stated_days, default=None)
    if stated and stated != NO_DAY_YET:
        return stated
    last_days = expiry.last_days(applied.after)
    earlier = expiry.last_days(applied.before)
    return min([today, *(day for id, day in last_days.items() if day != earlier.get(id))])


def dated(applied: AppliedFiling, today: date) -> AppliedFiling:
    """The step with what has expired by its day switched off, on both sides."""
    if not applied.after.store.expiring:
        return applied
    day = day_of(applied, today)
    return replace(applied, before=expiry.as_of(applied.before, day), after=expiry.as_of(applied.after, day))


class Lapse(NamedTuple):
    """The change in the rules on a day when provisions expire."""

    patch: Patch
    name: str


def lapses_after(timeline: Timeline, applied: AppliedFiling, today: date) -> Iterator[Lapse]:
    """Each lapse while a step's version stands. For a proposed filing, that is from its day on."""
    first, last = day_of(applied, today), date.max
    if not applied.filing.is_proposed:
        position = applied.after.step
        following = timeline.events[position].day if position < len(timeline.events) else None
        last = following or last
    for day, ids in expiry.lapses(applied.after).items():
        if first <= day < last and applied.filing.changes:
            edits = tuple(Edit("amend", id, applied.filing.changes[0]) for id in ids)
            patch = Patch(applied.after, expiry.as_of(applied.after, day), edits)
            yield Lapse(patch, f"the rules from {day}, when {applied.after.citation(ids[0])} has lapsed")


def turning_days(timeline: Timeline) -> list[date]:
    """Each day on which the rules in force differ from those of the day before."""
    days = {event.day for event in timeline.events if event.day and event.day != NO_DAY_YET}
    for step in timeline.effective if timeline.store.expiring else ():
        lapses = expiry.lapses(step.after)
        days |= {day for day in lapses if timeline.on(day).step == step.after.step}
    return sorted(days)


def waiting(timeline: Timeline, snapshot: Snapshot) -> dict[str, list[AppliedFiling]]:
    """The adopted steps that a version does not have yet, by the provision of it that each changes or adds to."""
    found: dict[str, list[AppliedFiling]] = {}
    for step in timeline.effective[snapshot.step :]:
        for id in dict.fromkeys(_nearest_in(snapshot, step, edit) for edit in step.touched.values()):
            if id is not None and step.filing.number:
                found.setdefault(id, []).append(step)
    return found


def _nearest_in(snapshot: Snapshot, step: AppliedFiling, edit: Edit) -> str | None:
    home = step.before if edit.verb == "repeal" else step.after
    return next((above.id for above in reversed(home.path(edit.id)) if snapshot.get(above.id)), None)
