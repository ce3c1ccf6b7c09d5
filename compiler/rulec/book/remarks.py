"""What is said beside rule text: that other text is waiting, that it has lapsed, and how it is read."""

from collections.abc import Iterable, Iterator
from datetime import date

from rulec.book.seal_stamps import stamp_of
from rulec.book.version import BookVersion
from rulec.history import dating, expiry
from rulec.history.events import Event
from rulec.history.snapshot import Provision
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.filing_model import NO_DAY_YET, TO_BE_ANNOUNCED, Filing
from rulec.source.model import Reading
from rulec_runtime.phrasing import listed


def waiting_words(event: Event) -> str:
    """Names an event that has yet to come, with its day."""
    if event.is_ending:
        return f"{event.name} takes effect on {event.day}"
    when = f"on a date {TO_BE_ANNOUNCED}" if event.day == NO_DAY_YET else f"on {event.day}"
    return f"{event.name} is adopted, and becomes operative {when}"


def waiting_at(version: BookVersion) -> dict[str, list[Event]]:
    """By provision, the changes that are adopted by a version's day, and are still to come."""
    day = version.day
    if day is None:
        return {}

    def is_waiting(event: Event) -> bool:
        adopted = None if event.is_ending else event.filing.approved or event.filing.filed
        return adopted.date <= day if adopted else day >= date.today()

    by_provision = dating.waiting(version.timeline, version.snapshot).items()
    found = {id: [step.event for step in steps if is_waiting(step.event)] for id, steps in by_provision}
    return {id: events for id, events in found.items() if events}


def cautions(version: BookVersion, *, of_format_1: bool = True) -> dict[str, list[str]]:
    """By provision, what a reader must know so as not to take its words for all that applies.

    Exports leave out those `of_format_1`, since such a rulebook must print as it always has.
    """
    found: dict[str, list[str]] = {}
    for id, events in waiting_at(version).items():
        kept = [event for event in events if of_format_1 or event.filing.is_merged]
        found[id] = [f"Note: a change is waiting. {_sentence(waiting_words(event))}" for event in kept]
    snapshot = version.snapshot
    for id in sorted(snapshot.lapsed):
        last = expiry.last_day(snapshot, snapshot[id])
        found.setdefault(id, []).append(f"Note: this provision has lapsed. Its last day was {last}.")
    return found


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."


def readings_and_doubts(provisions: Iterable[Provision]) -> dict[str, list[str]]:
    """By provision, its readings. An assumed date is noted once for each filing."""
    notes: dict[str, list[str]] = {}
    noted: set[Filing] = set()
    for provision in provisions:
        lines = [_reading_note(reading) for reading in provision.content.readings]
        for filing in provision.origins.values():
            day = filing.operative
            if day and day.assumed and filing not in noted:
                noted.add(filing)
                name = filing.number or "this text"
                lines.append(f"Note: the operative date of {name}, {day.date}, is assumed. {day.assumed}")
        notes[provision.id] = [" ".join(line.split()) for line in lines]
    return notes


def _reading_note(reading: Reading) -> str:
    if reading.reason:
        return f"Reading: {reading.reading} Why: {reading.reason}"
    return f"Reading: {reading.reading}"


def inoperative_base(timeline: Timeline, marked: AppliedFiling) -> str:
    """Says where an exhibit is marked against text that was not yet operative when it was filed, if anywhere.

    It gives no date and no status, since those may change once the exhibit is filed.
    """
    found = waiting_under(timeline, marked)
    if not found:
        return ""
    citations, numbers = (listed(dict.fromkeys(column)) for column in zip(*found, strict=True))
    return f"The text of {citations} is marked against changes in {numbers} that are not yet operative."


def waiting_under(timeline: Timeline, marked: AppliedFiling) -> list[tuple[str, str]]:
    """Each such provision, with the number of the filing that was waiting. A seal remembers which those were."""
    filing = marked.filing
    is_as_drafted = filing.is_merged and marked is timeline.drafted[filing]
    under_it = timeline.replayer.seen[filing] if is_as_drafted else timeline.events_under(filing)
    if stamp := stamp_of(filing):
        later = [event for event in under_it if event.filing.number in stamp.waiting]
    else:
        as_of = filing.filed.date if filing.filed else date.today()
        later = [event for event in under_it if event.filing.number and (event.day or date.max) > as_of]
    return list(_overlaps(timeline, marked, later))


def _overlaps(timeline: Timeline, marked: AppliedFiling, events: list[Event]) -> Iterator[tuple[str, str]]:
    base = marked.before
    homes = ((base if base.get(id) else marked.after, id) for id in marked.touched)
    printed = dict.fromkeys(above.id for home, id in homes for above in home.path(id) if base.get(above.id))
    for event in events:
        touched = timeline.replayer.patch(event).touched
        yield from ((base.citation(id), event.filing.number) for id in printed if id in touched)
