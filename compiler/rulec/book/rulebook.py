"""An open rulebook, and the choice of a version by date, filing or digest."""

import os
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from rulec.book.driver import History, cached_build, verify
from rulec.book.version import BookVersion
from rulec.history import dating, expiry
from rulec.history.staleness import staleness
from rulec.history.timeline import AppliedFiling
from rulec.source.filing_model import NO_DAY_YET, TO_BE_ANNOUNCED, Filing
from rulec.source.folder import Folder, read_folder
from rulec.source.positions import Report
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

_MOST_VERSIONS_KEPT = 64
_SHORTEST_DIGEST = len("sha256:") + 8


@dataclass(frozen=True)
class FilingSummary:
    """A filing's number, status and dates, for listings."""

    number: str
    amendment: int
    title: str
    status: str
    filed: date | None
    approved: date | None
    operative: date | None


def open_book(path: str | os.PathLike[str] | None = None) -> "Book":
    """Reads and checks a rulebook's folder: by default the nearest one, or else the bundled BX rulebook."""
    return from_files(read_folder(path))


def from_files(files: Folder, earlier: "Book | None" = None) -> "Book":
    """Opens a rulebook from files that were already read. What has not changed since `earlier` is not checked again."""
    return Book(files.path, cached_build(files, earlier.history if earlier else None))


class Book:
    """Every version of an exchange's rules."""

    def __init__(self, path: Path, history: History) -> None:
        self.path = path
        self.history = history
        self.timeline = history.timeline
        self.title = history.timeline.settings.title
        self.exchange = history.timeline.settings.exchange
        self._versions: dict[str, BookVersion] = {}
        self._own_histories: dict[AppliedFiling, History] = {}

    @property
    def filings(self) -> list[FilingSummary]:
        """Each at its latest amendment: effective filings in order, then proposed ones, then withdrawn ones."""
        written = self.timeline.filings
        return [
            _summary(filing) for filing in written if filing.number and not self.timeline.is_replaced(filing)
        ]

    def at(self, version: str | date | None = None) -> BookVersion:
        """The version at a date, a file number, `before:` a file number, or a digest. By default, today."""
        day = version.date() if isinstance(version, datetime) else version
        name = date.today().isoformat() if day in (None, "today") else str(day).strip()
        if name not in self._versions:
            if len(self._versions) >= _MOST_VERSIONS_KEPT:
                self._versions.clear()
            self._versions[name] = self._select(name)
        return self._versions[name]

    def pair(self, first: str | date, second: str | date | None = None) -> tuple[BookVersion, BookVersion]:
        """Two versions to compare. A filing alone stands for the versions before and after it."""
        if second is not None:
            return self.at(first), self.at(second)
        if str(first)[:1].isdigit():
            raise fault(
                "no-version", "a date needs a second version to compare with", help="give two, or one filing"
            )
        return self.at(f"before:{first}"), self.at(first)

    def applied(self, filing: str) -> AppliedFiling:
        """The filing with this number, and the rules before and after it."""
        return self.verified(self.timeline.named(filing))

    def exhibited(self, name: str) -> AppliedFiling:
        """A filing as its exhibit shows it: against the rules that it was drafted against.

        A draft that nothing has overtaken is shown against the latest rules. One that is stale raises RulecError.
        """
        timeline = self.timeline
        applied = timeline.named(name)
        filing = applied.filing
        if applied in timeline.proposed and not filing.sealed:
            findings = [found for _, found in staleness(timeline, filing, date.today())]
            faults = [found for found in findings if found.severity == "error"]
            if filing.status == "draft":
                faults = self.history.faults_of(applied) or faults
            if faults:
                raise RulecError(*faults)
            if filing.status == "draft" and not findings:
                return applied
        return self.verified(timeline.drafted[filing])

    def verified(self, applied: AppliedFiling) -> AppliedFiling:
        """Raises the faults of a withdrawn or replaced filing, which is left unchecked until it is asked for."""
        self.history_with(applied)
        return applied

    def history_with(self, applied: AppliedFiling) -> History:
        """The history in which a filing has been verified. One that is set aside gets its own, and changes no other."""
        filing = applied.filing
        if self.timeline.applied[filing] not in self.timeline.set_aside:
            is_as_filed = filing.is_merged and applied is self.timeline.drafted[filing]
            if not is_as_filed and (faults := self.history.faults_of(applied)):
                raise RulecError(*faults)
            return self.history
        if applied not in self._own_histories:
            history, report = self.history.copy(), Report()
            report.extend(applied.faults)
            verify(history, applied, report)
            report.raise_errors()
            self._own_histories[applied] = history
        return self._own_histories[applied]

    def _select(self, name: str) -> BookVersion:
        prefix, colon, rest = name.partition(":")
        if colon and prefix == "sha256":
            return self._with_digest(name)
        if name[:1].isdigit():
            return self._on_date(name)
        is_before = bool(colon) and prefix.lower() == "before"
        applied = self.applied(rest if is_before else name)
        history, selector = self.history_with(applied), self.timeline.selector(applied.filing)
        dated = dating.dated(applied, date.today())
        if is_before:
            return BookVersion(history, f"before:{selector}", dated.before)
        day, remark = dating.day_of(applied, date.today()), self._not_in_force(applied.filing)
        return BookVersion(history, selector, dated.after, judged_on=day, remark=remark)

    def _not_in_force(self, filing: Filing) -> str:
        if self.timeline.is_replaced(filing):
            state = "replaced by an amendment"
        elif filing.has_ended and filing.days_in_force:
            return f"{filing.name} was {filing.status}, so these rules are not in force from {filing.end}"
        elif filing.status == "effective":
            if NO_DAY_YET not in filing.stated_days:
                return ""
            state = f"adopted with an operative date {TO_BE_ANNOUNCED}"
        else:
            state = "a draft" if filing.status == "draft" else filing.status
        return f"{filing.name} is {state}, so these rules are not in force"

    def _on_date(self, text: str) -> BookVersion:
        try:
            day = read_value(text, Type("date"))
        except Misread as error:
            raise fault("bad-date", f"the version {error.problem}", help=error.help) from None
        snapshot, effective = self.timeline.on(day), self.timeline.effective
        if not snapshot.step and effective and (start := effective[0].event.day) != NO_DAY_YET:
            raise fault(
                "no-version", f"this rulebook begins on {start}, after {day}", help="choose a later date"
            )
        return BookVersion(self.history, day.isoformat(), expiry.as_of(snapshot, day), day=day)

    def _with_digest(self, digest: str) -> BookVersion:
        timeline = self.timeline
        sound = [applied for applied in timeline.set_aside if not applied.faults]
        candidates = [*reversed([*timeline.effective, *self.history.sound_proposals]), *sound]
        for applied in candidates if len(digest) >= _SHORTEST_DIGEST else ():
            is_named = applied.filing.number and timeline.applied[applied.filing].after is applied.after
            for day in (date.min, *expiry.lapses(applied.after)):
                version = BookVersion(self.history, digest, expiry.as_of(applied.after, day))
                if version.digest.startswith(digest):
                    named = self.at(timeline.selector(applied.filing)) if is_named else version
                    return named if named.digest == version.digest else version
        advice = "the rule files have changed since; use the copy of them that gave this digest"
        raise fault("no-version", "no version of this rulebook has that digest", help=advice)


def _summary(filing: Filing) -> FilingSummary:
    return FilingSummary(
        number=filing.number,
        amendment=filing.amendment,
        title=filing.title,
        status=filing.status,
        filed=filing.filed.date if filing.filed else None,
        approved=filing.approved.date if filing.approved else None,
        operative=filing.operative.known_date if filing.operative else None,
    )
