"""A rulebook, as the Python API gives it."""

import os
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from rulec.driver import History, cached_build, verify
from rulec.history.timeline import Step
from rulec.source.folder import Folder, read_folder
from rulec.source.positions import Report
from rulec.version import Version
from rulec_runtime.errors import Diagnostic, fault
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

if TYPE_CHECKING:
    from rulec.analysis.comparison import Comparison


@dataclass(frozen=True)
class Filing:
    """A filing at its latest amendment (0 for none). A date is None where the filing gives none."""

    number: str
    amendment: int
    title: str
    status: str
    filed: date | None
    approved: date | None
    operative: date | None


def load(path: str | os.PathLike[str] | None = None) -> "Rulebook":
    """Reads and checks a rulebook's folder: by default the nearest one, or else the bundled BX rulebook."""
    return from_files(read_folder(path))


def from_files(files: Folder) -> "Rulebook":
    return Rulebook(files.path, cached_build(files))


class Rulebook:
    """Every version of an exchange's rules. Get one from `rulec.load`."""

    def __init__(self, path: Path, history: History) -> None:
        self.path = path
        self.title = history.timeline.settings.title
        self.exchange = history.timeline.settings.exchange
        self._history = history
        self._versions: dict[str, Version] = {}

    def __repr__(self) -> str:
        return f"<rulec.Rulebook {self.path}>"

    @property
    def filings(self) -> tuple[Filing, ...]:
        """Effective filings in order, then draft and pending ones, then withdrawn ones."""
        timeline = self._history.timeline
        written = (step.filing for step in (*self._history.live_steps, *timeline.lapsed))
        return tuple(
            Filing(
                one.number,
                one.amendment,
                one.title,
                one.status,
                *(day.date if day else None for day in (one.filed, one.approved, one.operative)),
            )
            for one in written
            if one.number and timeline.selector(one) == one.number
        )

    def at(self, version: str | date | None = None) -> Version:
        """A date (effective filings only), a file number, `before:` a file number, or a digest. By default, today."""
        day = version.date() if isinstance(version, datetime) else version
        name = date.today().isoformat() if day in (None, "today") else str(day).strip()
        if name not in self._versions:
            if len(self._versions) >= 64:
                self._versions.clear()
            self._versions[name] = self._select(name)
        return self._versions[name]

    def check(self, *, quick: bool = False) -> list[Diagnostic]:
        """Warnings of drift and, unless `quick`, faults that the proofs find."""
        from rulec.analysis.check import check

        return check(self._history, prove=not quick)

    def diff(
        self, before: str | date, after: str | date | None = None, *, quick: bool = False
    ) -> "Comparison":
        """What one filing changes, or how two versions differ. `quick` leaves out the search for changed behaviour."""
        from rulec.analysis.comparison import compare

        if after is None and str(before)[:1].isdigit():
            raise fault(
                "no-version", "a date needs a second version to compare with", help="give two, or one filing"
            )
        old, new = (
            (self.at(f"before:{before}"), self.at(before))
            if after is None
            else (self.at(before), self.at(after))
        )
        return compare(self._history, (old.name, old._compiled), (new.name, new._compiled), search=not quick)

    def exhibit(self, filing: str, *, exhibit: int = 5, format: str = "text") -> str | bytes:
        """A filing's Exhibit 5 or 4. It is bytes for the formats docx and pdf."""
        from rulec import exhibits

        return exhibits.exhibit(self, filing, exhibit=exhibit, format=format)

    def _step(self, filing: str) -> Step:
        return self._verified(self._history.timeline.step(filing))

    def _verified(self, step: Step) -> Step:
        """A withdrawn or replaced filing is checked only when it is asked for."""
        if step in self._history.timeline.lapsed:
            report = Report()
            report.extend(step.faults)
            verify(self._history, step, report)
            report.raise_errors()
        return step

    def _select(self, name: str) -> Version:
        timeline = self._history.timeline
        prefix, colon, rest = name.partition(":")
        if colon and prefix.lower() == "before":
            step = self._step(rest)
            return Version(self, f"before:{timeline.selector(step.filing)}", step.before)
        if colon and prefix == "sha256":
            return self._with_digest(name)
        if not name[:1].isdigit():
            step = self._step(name)
            replaced = timeline.selector(step.filing) != step.filing.number
            state = "replaced by an amendment" if replaced else step.filing.status.replace("draft", "a draft")
            remark = (
                ""
                if state == "effective"
                else f"{step.filing.name} is {state}, so these rules are not in force"
            )
            return Version(self, timeline.selector(step.filing), step.after, remark=remark)
        try:
            day = read_value(name, Type("date"))
        except Misread as error:
            raise fault("bad-date", f"the version {error.problem}", help=error.help) from None
        snapshot = timeline.on(day)
        if not snapshot.step and timeline.effective and (start := timeline.effective[0].filing.operative):
            raise fault(
                "no-version", f"this rulebook begins on {start.date}, after {day}", help="choose a later date"
            )
        return Version(self, day.isoformat(), snapshot, day)

    def _with_digest(self, digest: str) -> Version:
        timeline = self._history.timeline
        for step in (
            *reversed(self._history.live_steps),
            *(one for one in timeline.lapsed if not one.faults),
        ):
            if len(digest) > 14 and Version(self, digest, step.after).digest.startswith(digest):
                return (
                    self.at(timeline.selector(step.filing))
                    if step.filing.number
                    else Version(self, digest, step.after)
                )
        advice = "the rule files have changed since; use the copy of them that gave this digest"
        raise fault("no-version", "no version of this rulebook has that digest", help=advice)
