"""An open rulebook, and the choice of a version by date, filing or digest."""

import os
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from rulec.book.driver import History, cached_build, verify
from rulec.book.version import BookVersion
from rulec.history.timeline import AppliedFiling
from rulec.source.folder import Folder, read_folder
from rulec.source.model import Filing
from rulec.source.positions import Report
from rulec_runtime.errors import fault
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


def from_files(files: Folder) -> "Book":
    """Opens a rulebook from files that were already read, so that several uses see the same save."""
    return Book(files.path, cached_build(files))


class Book:
    """Every version of an exchange's rules."""

    def __init__(self, path: Path, history: History) -> None:
        self.path = path
        self.history = history
        self.timeline = history.timeline
        self.title = history.timeline.settings.title
        self.exchange = history.timeline.settings.exchange
        self._versions: dict[str, BookVersion] = {}
        self._lapsed_histories: dict[AppliedFiling, History] = {}

    @property
    def filings(self) -> list[FilingSummary]:
        """Each at its latest amendment: effective filings in order, then proposed ones, then withdrawn ones."""
        written = [applied.filing for applied in (*self.history.live_steps, *self.timeline.lapsed)]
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
        return self.verified(self.timeline.step(filing))

    def verified(self, applied: AppliedFiling) -> AppliedFiling:
        """Raises the faults of a withdrawn or replaced filing, which is left unchecked until it is asked for."""
        self.history_with(applied)
        return applied

    def history_with(self, applied: AppliedFiling) -> History:
        """The history in which a filing has been verified. A lapsed one gets its own, and changes no other version."""
        if applied not in self.timeline.lapsed:
            return self.history
        if applied not in self._lapsed_histories:
            history, report = self.history.copy(), Report()
            report.extend(applied.faults)
            verify(history, applied, report)
            report.raise_errors()
            self._lapsed_histories[applied] = history
        return self._lapsed_histories[applied]

    def _select(self, name: str) -> BookVersion:
        prefix, colon, rest = name.partition(":")
        if colon and prefix.lower() == "before":
            applied = self.applied(rest)
            return BookVersion(
                self.history_with(applied), f"before:{self.timeline.selector(applied.filing)}", applied.before
            )
        if colon and prefix == "sha256":
            return self._with_digest(name)
        if name[:1].isdigit():
            return self._on_date(name)
        applied = self.applied(name)
        name = self.timeline.selector(applied.filing)
        return BookVersion(
            self.history_with(applied), name, applied.after, remark=self._not_in_force(applied.filing)
        )

    def _not_in_force(self, filing: Filing) -> str:
        if self.timeline.is_replaced(filing):
            state = "replaced by an amendment"
        elif filing.status == "effective":
            return ""
        else:
            state = "a draft" if filing.status == "draft" else filing.status
        return f"{filing.name} is {state}, so these rules are not in force"

    def _on_date(self, text: str) -> BookVersion:
        try:
            day = read_value(text, Type("date"))
        except Misread as error:
            raise fault("bad-date", f"the version {error.problem}", help=error.help) from None
        snapshot, effective = self.timeline.on(day), self.timeline.effective
        if not snapshot.step and effective and (start := effective[0].filing.operative):
            raise fault(
                "no-version", f"this rulebook begins on {start.date}, after {day}", help="choose a later date"
            )
        return BookVersion(self.history, day.isoformat(), snapshot, day=day)

    def _with_digest(self, digest: str) -> BookVersion:
        sound_lapsed = [applied for applied in self.timeline.lapsed if not applied.faults]
        candidates = [*reversed(self.history.live_steps), *sound_lapsed]
        for applied in candidates if len(digest) >= _SHORTEST_DIGEST else ():
            version = BookVersion(self.history, digest, applied.after)
            if version.digest.startswith(digest):
                return self.at(self.timeline.selector(applied.filing)) if applied.filing.number else version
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
        operative=filing.operative.date if filing.operative else None,
    )
