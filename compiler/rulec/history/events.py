"""The days on which the rules change, in order: each stage of each filing, and each withdrawal."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import groupby
from typing import NamedTuple

from rulec.history.register import Register, operative_day
from rulec.source.filing_model import Change, Dated, Filing
from rulec.source.positions import Report

_ENDING_NOUNS = {"withdrawn": "withdrawal", "suspended": "suspension", "disapproved": "disapproval"}


def ending_name(filing: Filing) -> str:
    return f"{_ENDING_NOUNS.get(filing.status, 'withdrawal')} of {filing.number}"


class Event(NamedTuple):
    """The changes of a filing that take effect on one day, or else the end of the filing.

    A filing that is in force on no day is one event, with no day.
    """

    filing: Filing
    day: date | None
    is_ending: bool = False

    @property
    def name(self) -> str:
        return f"the {ending_name(self.filing)}" if self.is_ending else self.filing.name_in_sentence

    def includes(self, change: Change) -> bool:
        return self.day is None or self.filing.day_of(change) == self.day


def stages(filing: Filing) -> list[Event]:
    """The events that between them make all of a filing's changes."""
    return (
        [Event(filing, day) for day in filing.stated_days] if filing.days_in_force else [Event(filing, None)]
    )


def ending(filing: Filing) -> Event:
    return Event(filing, filing.end, is_ending=True)


def events_in_order(register: Register, report: Report) -> list[Event]:
    """On each day withdrawals go first, then baselines, then filings by `after` and by number."""
    dated = [(day, filing) for filing in register.current for day in filing.days_in_force]
    events = [ending(filing) for filing in register.current if filing.has_ended and filing.days_in_force]
    for day, entries in groupby(sorted(dated, key=lambda entry: entry[0]), key=lambda entry: entry[0]):
        same_day = _with_baselines_joined([filing for _, filing in entries])
        in_order = register.in_stated_order(list(_after_what_they_saw(same_day)), report)
        events += [Event(filing, day) for filing in in_order]
    return sorted(events, key=lambda event: event.day or date.max)


def _after_what_they_saw(filings: list[Filing]) -> Iterator[Filing]:
    """The same filings, with any that was drafted against another of them put after it."""
    waiting = list(filings)
    while waiting:
        numbers = {filing.number for filing in waiting}
        ready = (
            filing for filing in waiting if numbers.isdisjoint(name.text for name in filing.drafted_against)
        )
        filing = next(ready, waiting[0])
        waiting.remove(filing)
        yield filing


def _with_baselines_joined(filings: list[Filing]) -> list[Filing]:
    """Baselines of one day that only add are one text in several files, so each may cite the others."""
    parts = [filing for filing in filings if _only_adds_baseline_text(filing)]
    others = [filing for filing in filings if filing not in parts]
    return [_joined(parts), *others] if len(parts) > 1 else [*parts, *others]


def _only_adds_baseline_text(filing: Filing) -> bool:
    return not filing.number and all(change.verb == "add" for change in filing.changes)


def _joined(baselines: list[Filing]) -> Filing:
    reasons = dict.fromkeys(baseline.operative.assumed for baseline in baselines if baseline.operative)
    return replace(
        baselines[0],
        title="; ".join(baseline.title for baseline in baselines if baseline.title),
        changes=tuple(change for baseline in baselines for change in baseline.changes),
        operative=Dated(operative_day(baselines[0]), " ".join(filter(None, reasons))),
    )
