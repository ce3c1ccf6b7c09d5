"""Puts filings in order and folds them into versions."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from rulec.history.apply import Edit, apply
from rulec.history.snapshot import Snapshot, Store
from rulec.source.model import DASHES, Dated, Filing, Settings
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic, fault
from rulec_runtime.phrasing import did_you_mean


@dataclass(frozen=True, eq=False)
class AppliedFiling:
    """One filing applied. `faults` are those of a withdrawn or replaced filing, kept until it is asked for."""

    filing: Filing
    before: Snapshot
    after: Snapshot
    edits: tuple[Edit, ...]
    faults: tuple[Diagnostic, ...] = ()

    @property
    def touched(self) -> dict[str, Edit]:
        return {edit.id: edit for edit in self.edits if edit.verb != "amend" or edit.parts}


def _operative(filing: Filing) -> date:
    assert filing.operative
    return filing.operative.date


def _natural(text: str) -> list[str]:
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", text)]


def _key(number: str) -> str:
    return number.translate(DASHES).strip().upper()


def _with_baselines_joined(filings: list[Filing]) -> list[Filing]:
    """Baselines of one day that only add are one text in several files, so each may cite the others."""
    parts = [one for one in filings if not one.number and all(change.verb == "add" for change in one.changes)]
    if not parts:
        return filings
    reasons = dict.fromkeys(one.operative.assumed for one in parts if one.operative)
    whole = replace(
        parts[0],
        title="; ".join(one.title for one in parts if one.title),
        changes=tuple(change for one in parts for change in one.changes),
        operative=Dated(_operative(parts[0]), " ".join(filter(None, reasons))),
    )
    return [whole if parts[1:] else parts[0], *(one for one in filings if one not in parts)]


class Timeline:
    """`effective` is the history proper. `proposed` are draft and pending filings; `lapsed` are the rest."""

    def __init__(self, settings: Settings, filings: Iterable[Filing], report: Report) -> None:
        self.settings = settings
        self.store = Store()
        self.effective: list[AppliedFiling] = []
        self.proposed: list[AppliedFiling] = []
        self.lapsed: list[AppliedFiling] = []
        # Each filing's versions, the original first.
        self.amendments: dict[str, list[Filing]] = {}
        self.steps: dict[Filing, AppliedFiling] = {}
        current = self._group(
            sorted(
                filings,
                key=lambda one: (_natural(one.number), one.amendment, _natural(one.span.scalar.file.name)),
            ),
            report,
        )
        in_force = sorted((one for one in current if one.status == "effective"), key=_operative)
        for _, same_day in groupby(in_force, key=_operative):
            self._apply_day(_with_baselines_joined(list(same_day)), report)
        for filing in self._in_stated_order(
            [one for one in current if one.status in ("draft", "pending")], report
        ):
            self.proposed.append(self._apply(filing, self._base(filing), report))
        for versions in self.amendments.values():
            for filing in reversed(versions):
                if filing not in self.steps:
                    self.lapsed.append(self._apply(filing, self._lapsed_base(filing, versions[-1]), None))

    @property
    def latest(self) -> Snapshot:
        return Snapshot(self.store, len(self.effective))

    @property
    def effective_changes(self) -> list[int]:
        """Identifies the effective history, among timelines made from the same parsed files."""
        return [id(change) for step in self.effective for change in step.filing.changes]

    def on(self, day: date) -> Snapshot:
        return Snapshot(
            self.store, bisect_right(self.effective, day, key=lambda step: _operative(step.filing))
        )

    def step(self, name: str) -> AppliedFiling:
        """A filing by its number, at its latest amendment unless the name ends in -A1 or -original."""
        key = _key(name)
        versions = self.amendments.get(key, [])
        pinned = re.fullmatch(r"(.+?)[-, ]+(?:(?:A|AMENDMENT(?: NO\.)?) ?(\d{1,6})|ORIGINAL)", key)
        if not versions and pinned and pinned[1] in self.amendments:
            versions = [one for one in self.amendments[pinned[1]] if one.amendment == int(pinned[2] or 0)]
        if not versions:
            known = [filings[-1].number for filings in self.amendments.values()]
            advice = did_you_mean(name, known, "`rulec log` lists the filings")
            raise fault("unknown-filing", f"there is no filing `{name}` in this rulebook", help=advice)
        return self.steps[versions[-1]]

    def selector(self, filing: Filing) -> str:
        """The name by which `step` finds a filing. For a baseline, its date."""
        if not filing.number:
            return _operative(filing).isoformat()
        if self.amendments[_key(filing.number)][-1] is filing:
            return filing.number
        return f"{filing.number}-{f'A{filing.amendment}' if filing.amendment else 'original'}"

    def earlier_version(self, filing: Filing) -> AppliedFiling | None:
        """The filing that an amendment immediately replaces, if the rulebook has it."""
        versions = self.amendments.get(_key(filing.number), ())
        return next((self.steps[one] for one in versions if one.amendment == filing.amendment - 1), None)

    def builds_on(self, filing: Filing) -> Iterator[Filing]:
        seen = {filing}
        while (earlier := self._follows(filing)) and earlier not in seen:
            seen.add(filing := earlier)
            yield earlier

    def _group(self, filings: list[Filing], report: Report) -> list[Filing]:
        numbered: defaultdict[str, list[Filing]] = defaultdict(list)
        for filing in (one for one in filings if one.number):
            versions = numbered[_key(filing.number)]
            if versions and versions[-1].amendment == filing.amendment:
                message = f"{filing.name} is also in {versions[-1].span.scalar.file.name}"
                report.add(
                    filing.span,
                    "duplicate-filing",
                    message,
                    help="delete one, or number it with `amendment:`",
                )
            else:
                versions.append(filing)
        self.amendments = dict(numbered)
        current = [one for one in filings if not one.number] + [
            versions[-1] for versions in numbered.values()
        ]
        for filing in current:
            self._check_order(filing, report)
        return current

    def _check_order(self, filing: Filing, report: Report) -> None:
        replaced = self.amendments.get(_key(filing.number), [])[:-1]
        if filing.status != "effective" and any(one.status == "effective" for one in replaced):
            message = f"{filing.name} is {filing.status}, yet it replaces a filing that is effective"
            report.add(
                filing.span, "filing-order", message, help="a rule in force is changed by a new filing"
            )
        earlier = self._follows(filing)
        if not filing.after:
            return
        if earlier is None:
            advice = did_you_mean(filing.after.text, self.amendments, "give a file number")
            report.add(
                filing.after, "unknown-filing", f"there is no filing `{filing.after.text}`", help=advice
            )
        elif filing.status != "withdrawn" and earlier.status == "withdrawn":
            report.add(
                filing.after, "filing-order", f"{earlier.number} is withdrawn", help="delete this line"
            )
        elif filing.status == "effective" and (
            earlier.status != "effective" or _operative(earlier) > _operative(filing)
        ):
            message = f"this filing is operative before {earlier.number}, which it says it follows"
            report.add(filing.after, "filing-order", message, help="correct the dates, or delete this line")

    def _follows(self, filing: Filing) -> Filing | None:
        versions = self.amendments.get(_key(filing.after.text)) if filing.after else None
        return versions[-1] if versions else None

    def _in_stated_order(self, filings: list[Filing], report: Report) -> list[Filing]:
        ordered: dict[Filing, None] = {}
        members = set(filings)
        for filing in filings:
            chain = [filing, *self.builds_on(filing)]
            if filing.after and self._follows(chain[-1]) is filing:
                circle = " after ".join(one.number for one in (*chain, filing))
                report.add(
                    filing.after,
                    "filing-order",
                    f"filings follow each other in a circle: {circle}",
                    help="delete one `after`",
                )
            ordered |= dict.fromkeys(one for one in reversed(chain) if one in members)
        return list(ordered)

    def _apply_day(self, filings: list[Filing], report: Report) -> None:
        """Baselines go first, then filings by `after` and by number. The number alone must decide nothing."""
        touched_by: dict[str, Filing] = {}
        for filing in self._in_stated_order(filings, report):
            step = self._apply(filing, self.latest, report)
            for id, provision in step.after.overlay.items():
                self.store.states.setdefault(id, []).append((len(self.effective) + 1, provision))
            step.after.step, step.after.overlay = len(self.effective) + 1, {}
            self.effective.append(step)
            for id, edit in step.touched.items() if filing.number else ():
                rival = touched_by.get(id, filing)
                if rival is not filing and rival not in self.builds_on(filing):
                    message = f"{rival.number} changes this provision on the same day, and no order is stated"
                    advice = (
                        f"add `after: {rival.number}` to this filing, or `after: {filing.number}` to that one"
                    )
                    report.add(
                        edit.change.target,
                        "filing-order",
                        message,
                        citation=edit.change.target.words,
                        help=advice,
                    )
                touched_by[id] = filing

    def _base(self, filing: Filing) -> Snapshot:
        earlier = self._follows(filing)
        stacked = earlier and earlier.status in ("draft", "pending") and earlier in self.steps
        return self.steps[earlier].after if earlier and stacked else self.latest

    def _lapsed_base(self, filing: Filing, replacement: Filing) -> Snapshot:
        if replacement in self.steps:
            return self.steps[replacement].before
        return self.on(filing.filed.date) if filing.filed else self.latest

    def _apply(self, filing: Filing, before: Snapshot, report: Report | None) -> AppliedFiling:
        kept = Report()
        after, edits = apply(filing, before, report or kept)
        self.steps[filing] = AppliedFiling(filing, before, after, tuple(edits), tuple(kept.diagnostics))
        return self.steps[filing]
