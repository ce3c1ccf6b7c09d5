"""What a filing's file holds, once it is parsed: its status, its dates and its changes."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, get_args

from rulec.source.model import Content, Template
from rulec.source.positions import Span
from rulec.source.tree import Tree

# Word turns the hyphens of a file number into dashes.
DASHES = str.maketrans("‐‑–—−", "-----")

Verb = Literal["add", "amend", "repeal", "move"]

VERBS: tuple[Verb, ...] = get_args(Verb)

Ending = Literal["withdrawn", "suspended", "disapproved"]

ENDINGS: tuple[Ending, ...] = get_args(Ending)

Status = Literal["draft", "pending", "effective", Ending]

PLACEHOLDER_TITLE = "Say what the filing does"
TO_BE_ANNOUNCED = "to be announced"

# The day of what is to be announced. It sorts after every other, and never comes.
NO_DAY_YET = date.max


@dataclass(frozen=True)
class NewProvision:
    span: Span
    label: str
    content: Content
    provisions: tuple["NewProvision", ...] = ()


@dataclass(frozen=True)
class Dated:
    """A date, with the reason if it is only assumed."""

    date: date
    assumed: str = ""
    source: str = ""
    span: Span | None = field(default=None, compare=False)

    @property
    def known_date(self) -> datetime.date | None:
        return None if self.date == NO_DAY_YET else self.date

    def __str__(self) -> str:
        return str(self.known_date or TO_BE_ANNOUNCED)


@dataclass(frozen=True, eq=False)
class Change:
    """One change in a filing.

    An amendment's `provisions` are the notes that it names, and `entries` locates its parameters, rules and tables.
    """

    verb: Verb
    target: Span
    content: Content
    provisions: tuple[NewProvision, ...] = ()
    to: Span | None = None
    after: Span | None = None
    before: Span | None = None
    based_on: Span | None = None
    operative: Dated | None = None
    entries: Mapping[tuple[str, str], Span] = field(default_factory=dict)
    repealed_notes: tuple[Span, ...] = ()
    table_edits: Mapping[str, Tree] = field(default_factory=dict)  # Of tables that it does not restate.


@dataclass(frozen=True, eq=False)
class Filing:
    """A filing or a baseline. A baseline has no `number`, and is effective."""

    span: Span
    number: str
    title: str
    status: Status
    changes: tuple[Change, ...]
    amendment: int = 0
    filed: Dated | None = None
    approved: Dated | None = None
    operative: Dated | None = None
    after: Span | None = None
    endings: Mapping[Ending, Dated] = field(default_factory=dict)
    drafted_against: tuple[Span, ...] = ()
    prevails_over: tuple[Span, ...] = ()
    sealed: Span | None = None
    purpose: Template | None = None
    acknowledge: Mapping[str, Span] = field(default_factory=dict)

    @property
    def is_merged(self) -> bool:
        """Whether it means what its drafter saw. Any other is applied, by its labels, to whatever stands before it."""
        return bool(self.number) and self.span.format > 1

    @property
    def is_proposed(self) -> bool:
        return self.status in ("draft", "pending")

    @property
    def has_ended(self) -> bool:
        return self.status in ENDINGS

    @property
    def end(self) -> date | None:
        """The first day on which it no longer applies."""
        return min((ending.date for ending in self.endings.values()), default=None)

    def day_of(self, change: Change) -> date | None:
        operative = change.operative or self.operative
        return operative.date if operative else None

    @property
    def stated_days(self) -> list[date]:
        """The operative dates of its changes, in order."""
        days = {day for day in map(self.day_of, self.changes) if day}
        return sorted(days or ([self.operative.date] if self.operative else []))

    @property
    def days_in_force(self) -> list[date]:
        """The days on which its changes took effect, or will. One that ended before its day never did."""
        if self.status == "effective":
            return self.stated_days
        return [day for day in self.stated_days if self.end and day < self.end]

    @property
    def dates(self) -> dict[str, Dated]:
        """Each date that it gives, under its key."""
        given = {"filed": self.filed, "approved": self.approved, "operative": self.operative}
        return {key: dated for key, dated in (*given.items(), *self.endings.items()) if dated}

    @property
    def name(self) -> str:
        if not self.number:
            return f"baseline of {self.operative.date}" if self.operative else "baseline"
        return f"{self.number}, Amendment {self.amendment}" if self.amendment else self.number

    @property
    def name_in_sentence(self) -> str:
        return self.name if self.number else f"the {self.name}"
