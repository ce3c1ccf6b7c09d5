"""Applies filings in order, giving each version of the rulebook."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import takewhile
from typing import TYPE_CHECKING

from rulec.history.apply import apply
from rulec.history.edits import Patch, edits_between
from rulec.history.events import Event, events_in_order, stages
from rulec.history.register import Register
from rulec.history.replay import Overlap, Replayer
from rulec.history.snapshot import Snapshot, Store
from rulec.source.filing_model import NO_DAY_YET, Filing
from rulec.source.positions import Report
from rulec.source.settings_model import Settings
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import listed

if TYPE_CHECKING:
    from rulec.history.merging.conflicts import Conflict


@dataclass(frozen=True, eq=False)
class AppliedFiling(Patch):
    """A filing applied, or one stage of it, or its end.

    `faults` are those that are kept until it is asked for: any of a filing that is set aside, and the conflicts of a
    proposed one.
    """

    event: Event
    faults: tuple[Diagnostic, ...] = ()

    @staticmethod
    def of(patch: Patch, event: Event, faults: Iterable[Diagnostic] = ()) -> "AppliedFiling":
        return AppliedFiling(patch.before, patch.after, patch.edits, event, tuple(faults))

    @property
    def filing(self) -> Filing:
        return self.event.filing

    @property
    def name_in_sentence(self) -> str:
        is_early_stage = not self.event.is_ending and self.event.day in self.filing.days_in_force[:-1]
        return f"{self.filing.name} as of {self.event.day}" if is_early_stage else self.event.name


class Timeline:
    """Every filing, applied.

    `effective` is the history proper, with a step for each event. `proposed` are drafts and pending filings, and
    `set_aside` are those that were replaced, or ended before they took effect. For each filing, `applied` has all
    that it does to the rules under it, and `drafted` what it does to the rules that its drafter saw.
    """

    def __init__(self, settings: Settings, filings: Iterable[Filing], report: Report) -> None:
        self.settings = settings
        self.register = Register(filings, report)
        self.store = Store()
        self.events = events_in_order(self.register, report)
        self.replayer = Replayer(self.register, self.events, self.store)
        self.effective: list[AppliedFiling] = []
        self.proposed: list[AppliedFiling] = []
        self.set_aside: list[AppliedFiling] = []
        self.applied: dict[Filing, AppliedFiling] = {}
        self.drafted: dict[Filing, AppliedFiling] = {}
        # For a filing that has ended, where later filings may have kept some of it in force.
        self.outlived: dict[Filing, list[Overlap]] = {}
        self._apply_effective(report)
        self._apply_proposed(report)
        self._apply_set_aside()

    @property
    def amendments(self) -> dict[str, list[Filing]]:
        return self.register.amendments

    @property
    def filings(self) -> list[Filing]:
        """Those that took effect, in order, then the proposed ones, and then the rest."""
        return list(dict.fromkeys(step.filing for step in (*self.effective, *self.proposed, *self.set_aside)))

    @property
    def latest(self) -> Snapshot:
        """The rules once all that is adopted has taken effect."""
        return Snapshot(self.store, len(self.effective))

    def on(self, day: date) -> Snapshot:
        return Snapshot(self.store, len(self.events_by(day)))

    def events_by(self, day: date) -> list[Event]:
        last = min(day, NO_DAY_YET - timedelta(days=1))
        return self.events[: bisect_right(self.events, last, key=lambda event: event.day or NO_DAY_YET)]

    def named(self, name: str) -> AppliedFiling:
        """A filing by its number, at its latest amendment unless the name ends in -A1 or -original."""
        return self.applied[self.register.find(name)]

    def is_replaced(self, filing: Filing) -> bool:
        return self.register.is_replaced(filing)

    def selector(self, filing: Filing) -> str:
        """The name by which a filing's version is chosen. For a baseline, its date."""
        return self.register.selector(filing)

    def earlier_version(self, filing: Filing) -> AppliedFiling | None:
        """The filing that an amendment immediately replaces, if the rulebook has it."""
        earlier = self.register.replaced_by(filing)
        return self.applied[earlier] if earlier else None

    def builds_on(self, filing: Filing) -> Iterator[Filing]:
        return self.register.builds_on(filing)

    def events_under(self, filing: Filing) -> list[Event]:
        """The events that give the rules to which a filing is applied."""
        if filing.days_in_force and not self.is_replaced(filing):
            return [
                event
                for event in self.events[: self.applied[filing].after.step]
                if event.filing is not filing
            ]
        chain = takewhile(lambda earlier: earlier.is_proposed, self.builds_on(filing))
        return [*self.events, *(Event(earlier, None) for earlier in reversed(list(chain)))]

    def _apply_effective(self, report: Report) -> None:
        for event in self.events:
            meant = self._ended(event) if event.is_ending else self._stage(event, report)
            patch = self.replayer.less_what_was_taken_back(event, meant, self.events[: len(self.effective)])
            patch.after.commit()
            self.replayer.committed[event] = meant
            self.effective.append(AppliedFiling.of(patch, event))
            if not event.is_ending and event.day == event.filing.days_in_force[-1]:
                self._enter(self._as_a_whole(self.effective[-1]))

    def _stage(self, event: Event, report: Report) -> Patch:
        filing, latest = event.filing, self.latest
        if not filing.is_merged:
            return apply(filing, latest, report)
        drafted = self.replayer.drafted(filing)
        report.extend(self.replayer.faults[filing])
        if _is_same_version(drafted.before, latest) and stages(filing) == [event]:
            return drafted
        done = self.events[: latest.step]
        merged = self.replayer.merged(event, latest, done)
        report.extend(self._conflict(filing, conflict, done) for conflict in merged.unsettled)
        for conflict in (conflict for conflict in merged.conflicts if conflict.winner == "ours"):
            rivals = dict.fromkeys(rival.filing for rival in self.replayer.rivals(filing, done, conflict.ids))
            for rival in rivals:
                if rival.has_ended and not self.register.prevails(filing, rival):
                    self.outlived.setdefault(rival, []).append(Overlap(filing, conflict))
        return merged

    def _ended(self, event: Event) -> Patch:
        """The rules as they would be had the filing never been made, as changes to the latest."""
        before, after = self.latest, self.latest
        events = self.events[: before.step + 1]
        without, overlaps = self.replayer.replayed(events)
        ids = dict.fromkeys(without.overlay)
        for step in self.effective[without.step :]:
            for edit in step.edits:
                ids |= dict.fromkeys((edit.id, *self.store.citers.get(edit.id, ())))
                ids |= dict.fromkeys(
                    held.parent for side in (step.before, step.after) if (held := side.get(edit.id))
                )
        after.overlay = {id: without.get(id) for id in ids if without.get(id) != before.get(id)}
        own = self.drafted[event.filing].edits
        causes = {edit.id: edit.change for edit in own}
        self.outlived.setdefault(event.filing, []).extend(
            overlap for overlap in overlaps if not causes.keys().isdisjoint(overlap.conflict.ids)
        )
        edits = (
            edits_between(before, after, after.overlay, lambda id: causes.get(id) or own[0].change)
            if own
            else ()
        )
        return Patch(before, after, tuple(edits))

    def _as_a_whole(self, last: AppliedFiling) -> AppliedFiling:
        """A filing's last stage, as a change from what the rules would then be without any of its stages."""
        filing = last.filing
        if len(filing.days_in_force) == 1:
            return last
        others = [event for event in self.events[: last.after.step] if event.filing is not filing]
        edits = tuple(edit for step in self.effective if step.filing is filing for edit in step.edits)
        before = self.replayer.version(others)
        causes = {edit.id: edit.change for edit in edits}
        return AppliedFiling(
            before,
            last.after,
            tuple(edits_between(before, last.after, causes, causes.__getitem__)),
            last.event,
        )

    def _apply_proposed(self, report: Report) -> None:
        proposed = [filing for filing in self.register.current if filing.is_proposed]
        for filing in self.register.in_stated_order(proposed, report):
            earlier = self.register.followed_by(filing)
            under = self.applied.get(earlier) if earlier and earlier.is_proposed else None
            before = under.after if under else self.latest
            patch, conflicts = self._laid_over(filing, before, self.events_under(filing), report)
            faults = [*(under.faults if under else ()), *conflicts]
            self.proposed.append(self._enter(AppliedFiling.of(patch, Event(filing, None), faults)))

    def _laid_over(
        self, filing: Filing, before: Snapshot, done: Sequence[Event], report: Report
    ) -> tuple[Patch, list[Diagnostic]]:
        """A filing that is not in force, applied whole. Its conflicts are given apart from its other faults."""
        if not filing.is_merged:
            return apply(filing, before, report), []
        drafted = self.replayer.drafted(filing)
        report.extend(self.replayer.faults[filing])
        if self.replayer.seen[filing] == list(done):
            return drafted, []
        merged = self.replayer.merged(Event(filing, None), before, done)
        return merged, [self._conflict(filing, conflict, done) for conflict in merged.unsettled]

    def _apply_set_aside(self) -> None:
        for versions in self.register.amendments.values():
            for filing in reversed(versions):
                if filing not in self.applied:
                    faults = Report()
                    patch = self._set_aside(filing, self.drafted.get(versions[-1]), faults)
                    applied = AppliedFiling.of(patch, Event(filing, None), faults.diagnostics)
                    self.set_aside.append(self._enter(applied))

    def _set_aside(self, filing: Filing, replacement: AppliedFiling | None, faults: Report) -> Patch:
        """One that is replaced is laid over the same rules as its replacement, so that Exhibit 4 can compare them."""
        if not filing.is_merged:
            when_filed = self.on(filing.filed.date) if filing.filed else self.latest
            return apply(filing, replacement.before if replacement else when_filed, faults)
        drafted = self.replayer.drafted(filing)
        faults.extend(self.replayer.faults[filing])
        if replacement is None or _is_same_version(drafted.before, replacement.before):
            return drafted
        return self.replayer.merged(Event(filing, None), replacement.before, [], "ours", closes_gaps=True)

    def _enter(self, applied: AppliedFiling) -> AppliedFiling:
        filing = applied.filing
        self.applied[filing] = self.drafted[filing] = applied
        if filing.is_merged and (drafted := self.replayer.drafted(filing)).after is not applied.after:
            self.drafted[filing] = AppliedFiling.of(drafted, applied.event, self.replayer.faults[filing])
        return applied

    def _conflict(self, filing: Filing, conflict: "Conflict", done: Sequence[Event]) -> Diagnostic:
        rivals = list(
            dict.fromkeys(event.filing for event in self.replayer.rivals(filing, done, conflict.ids))
        )
        names = ("as drafted against", filing.name, "as it now stands")
        parts = {"filings": {filing.number, *(rival.number for rival in rivals)}}
        later = [
            event.day for event in self.replayer.seen[filing] if not event.filing.number and event not in done
        ]
        if not rivals and later:
            lead = f"{filing.name} changes {conflict.subject} before its baseline, which is dated {later[0]}"
            advice = "change the date after `baseline:` to one before the filing"
            return conflict.diagnostic("merge-conflict", lead, names, help=advice, parts=parts)
        if not rivals:
            lead = f"{filing.name} changes {conflict.subject} in a way that needs its other changes first"
            return conflict.diagnostic(
                "merge-conflict", lead, names, help="give those changes one date", parts=parts
            )
        lead = f"{filing.name} and {listed(rival.name_in_sentence for rival in rivals)} both change {conflict.subject}"
        lead += "".join(f"; {rival.name} was {rival.status}" for rival in rivals if rival.has_ended)
        related = tuple(str(rival.span) for rival in rivals)
        if filing.is_proposed:
            advice = update_advice(filing)
            return conflict.diagnostic("stale-draft", lead, names, help=advice, related=related, parts=parts)
        numbers = ", ".join(rival.number for rival in rivals)
        advice = f"if this one is to stand, add `prevails_over: [{numbers}]` to it; if the other is, say so in that one"
        return conflict.diagnostic("merge-conflict", lead, names, help=advice, related=related, parts=parts)


def _is_same_version(first: Snapshot, second: Snapshot) -> bool:
    return first is second or (first.step == second.step and not first.overlay and not second.overlay)


def update_advice(filing: Filing) -> str:
    if not filing.sealed:
        return f"run `rulec update {filing.number}`"
    amend = f"rulec new {filing.number} --amendment {filing.amendment + 1}"
    return f"it stands as it was filed, and is merged on its day; to file new text, run `{amend}` and update that"
