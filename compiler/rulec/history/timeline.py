"""Applies filings in order, giving each version of the rulebook."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from rulec.history.apply import Edit, apply
from rulec.history.register import Register, operative_day
from rulec.history.snapshot import Snapshot, Store
from rulec.source.model import Dated, Filing, Settings
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic

_PROPOSED = ("draft", "pending")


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
        """The edits that changed something, by provision."""
        return {edit.id: edit for edit in self.edits if edit.verb != "amend" or edit.parts}


class Timeline:
    """Every filing, applied. `effective` is the history proper, `proposed` are drafts and pending filings,
    and `lapsed` are the rest.
    """

    def __init__(self, settings: Settings, filings: Iterable[Filing], report: Report) -> None:
        self.settings = settings
        self.register = Register(filings, report)
        self.store = Store()
        self.effective: list[AppliedFiling] = []
        self.proposed: list[AppliedFiling] = []
        self.lapsed: list[AppliedFiling] = []
        self.steps: dict[Filing, AppliedFiling] = {}
        self._apply_effective(report)
        self._apply_proposed(report)
        self._apply_lapsed()

    @property
    def amendments(self) -> dict[str, list[Filing]]:
        return self.register.amendments

    @property
    def latest(self) -> Snapshot:
        return Snapshot(self.store, len(self.effective))

    @property
    def effective_changes(self) -> list[int]:
        """Identifies the effective history, among timelines made from the same parsed files."""
        return [id(change) for applied in self.effective for change in applied.filing.changes]

    def on(self, day: date) -> Snapshot:
        in_force = bisect_right(self.effective, day, key=lambda applied: operative_day(applied.filing))
        return Snapshot(self.store, in_force)

    def step(self, name: str) -> AppliedFiling:
        """A filing by its number, at its latest amendment unless the name ends in -A1 or -original."""
        return self.steps[self.register.find(name)]

    def is_replaced(self, filing: Filing) -> bool:
        return self.register.is_replaced(filing)

    def selector(self, filing: Filing) -> str:
        """The name by which a filing's version is chosen. For a baseline, its date."""
        if not filing.number:
            return operative_day(filing).isoformat()
        if not self.is_replaced(filing):
            return filing.number
        return f"{filing.number}-A{filing.amendment}" if filing.amendment else f"{filing.number}-original"

    def earlier_version(self, filing: Filing) -> AppliedFiling | None:
        """The filing that an amendment immediately replaces, if the rulebook has it."""
        earlier = self.register.replaced_by(filing)
        return self.steps[earlier] if earlier else None

    def builds_on(self, filing: Filing) -> Iterator[Filing]:
        return self.register.builds_on(filing)

    def _apply_effective(self, report: Report) -> None:
        """On each day baselines go first, then filings by `after` and by number."""
        in_force = [filing for filing in self.register.current if filing.status == "effective"]
        for _, same_day in groupby(sorted(in_force, key=operative_day), key=operative_day):
            touched_by: dict[str, Filing] = {}
            for filing in self.register.in_stated_order(_with_baselines_joined(list(same_day)), report):
                applied = self._apply(filing, self.latest, report)
                applied.after.commit()
                self.effective.append(applied)
                if filing.number:
                    self._check_order_is_stated(applied, touched_by, report)

    def _check_order_is_stated(
        self, applied: AppliedFiling, touched_by: dict[str, Filing], report: Report
    ) -> None:
        """Two filings of one day that change one provision need an `after`: their numbers must decide nothing."""
        filing = applied.filing
        for id, edit in applied.touched.items():
            rival = touched_by.get(id, filing)
            if rival is not filing and rival not in self.builds_on(filing):
                message = f"{rival.number} changes this provision on the same day, and no order is stated"
                advice = (
                    f"add `after: {rival.number}` to this filing, or `after: {filing.number}` to that one"
                )
                target = edit.change.target
                report.add(target, "filing-order", message, citation=target.words, help=advice)
            touched_by[id] = filing

    def _apply_proposed(self, report: Report) -> None:
        proposed = [filing for filing in self.register.current if filing.status in _PROPOSED]
        for filing in self.register.in_stated_order(proposed, report):
            earlier = self.register.followed_by(filing)
            if earlier and earlier.status in _PROPOSED and earlier in self.steps:
                before = self.steps[earlier].after
            else:
                before = self.latest
            self.proposed.append(self._apply(filing, before, report))

    def _apply_lapsed(self) -> None:
        for versions in self.register.amendments.values():
            for filing in reversed(versions):
                if filing not in self.steps:
                    self.lapsed.append(self._apply(filing, self._lapsed_base(filing, versions[-1]), None))

    def _lapsed_base(self, filing: Filing, replacement: Filing) -> Snapshot:
        if replacement in self.steps:
            return self.steps[replacement].before
        return self.on(filing.filed.date) if filing.filed else self.latest

    def _apply(self, filing: Filing, before: Snapshot, report: Report | None) -> AppliedFiling:
        """Without a report, the faults are kept with the filing."""
        kept = Report()
        after, edits = apply(filing, before, report or kept)
        self.steps[filing] = AppliedFiling(filing, before, after, tuple(edits), tuple(kept.diagnostics))
        return self.steps[filing]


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
