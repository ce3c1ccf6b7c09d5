"""Private. The passes that turn a folder of rule files into a checked history."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field, replace

from rulec.book.cache import remembered
from rulec.book.compiled import Compiled
from rulec.history.reach import Reach, reach
from rulec.history.snapshot import ROOT, Snapshot
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.ir.checks import lower_scope
from rulec.source.folder import Folder
from rulec.source.model import Filing, Settings
from rulec.source.positions import Report
from rulec_runtime.errors import RulecError
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import Type

_PROPOSED = re.compile(rb"^status: *(draft|pending)", re.MULTILINE)


@dataclass
class History:
    """A timeline, and what checking it has shown about all its versions together."""

    timeline: Timeline
    files: dict[str, Filing]
    inputs: dict[str, dict[str, Type]] = field(default_factory=dict)
    users: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))

    @property
    def live_steps(self) -> list[AppliedFiling]:
        return [*self.timeline.effective, *self.timeline.proposed]

    def compile(self, snapshot: Snapshot, report: Report | None = None) -> Compiled:
        return Compiled(snapshot, self.timeline.settings, self.inputs, report)

    def reach(self, step: AppliedFiling) -> Reach:
        return reach(step.before, step.after, (edit.id for edit in step.edits), self.users)

    def reach_between(self, before: Snapshot, after: Snapshot) -> Reach:
        first, last = sorted((before.step, after.step))
        edited = [edit.id for step in self.timeline.effective[first:last] for edit in step.edits]
        edited += [id for id in (*before.overlay, *after.overlay) if id != ROOT]
        return reach(before, after, (id for id in edited if before.get(id) is not after.get(id)), self.users)


def cached_build(folder: Folder) -> History:
    """Staff edit drafts and leave the rest alone, so what the rest gives is kept on its own too."""

    def from_settled() -> History:
        others = replace(
            folder, filings=tuple(file for file in folder.filings if not _PROPOSED.search(file[1]))
        )
        settled = None
        if others != folder:
            with suppress(RulecError):
                settled = remembered(others, "history", lambda: build(others))
        return build(folder, settled)

    return remembered(folder, "history", from_settled)


def build(folder: Folder, settled: History | None = None) -> History:
    """Raises RulecError with every fault that can be told apart from those before it.

    `settled` is the checked history of some of the same files. What it has shown is not checked again.
    """
    from rulec.source.filings import read_filing
    from rulec.source.settings import read_settings

    report = Report()
    settings = read_settings(folder.settings[1], folder.settings[0], report)
    known = settled.files if settled else {}
    files = {name: known.get(name) or read_filing(data, name, report) for name, data in folder.filings}
    if settings is None or None in files.values():
        # Without one of its files, the history would show faults that are not there.
        report.raise_errors()
    assert settings
    filings = {name: filing for name, filing in files.items() if filing}
    history = History(Timeline(settings, filings.values(), report), filings)
    _check_settings(settings, history.timeline, report)
    unchecked = history.live_steps
    if (
        settled
        and settled.timeline.effective_changes == history.timeline.effective_changes
        and not settled.timeline.proposed
    ):
        history.inputs, history.users, unchecked = settled.inputs, settled.users, history.timeline.proposed
    for step in unchecked:
        verify(history, step, report)
    report.raise_errors()
    return history


def verify(history: History, step: AppliedFiling, report: Report) -> None:
    """Lowers the scopes and prints the text that one filing can have changed."""
    compiled, reached = history.compile(step.after, report), history.reach(step)
    lowering = compiled.lowering
    try:
        for root in reached.scopes:
            for program in lower_scope(lowering, lowering.scope_of(root.id)):
                history.inputs.setdefault(program.name, {}).update(program.input_types)
        for provision in filter(None, map(step.after.get, sorted(reached.provisions))):
            if any(template.live for template in provision.content.templates):
                compiled.rule_text.own(provision)
            for example in provision.content.examples:
                compiled.note_use(provision, example.decision.text)
    except RecursionError:
        report.add(
            step.filing.span, "limit", "the rules here are nested too deeply to compile", help="simplify them"
        )
    for user, scope in lowering.uses:
        history.users[scope].add(user)


def _check_settings(settings: Settings, timeline: Timeline, report: Report) -> None:
    if settings.calendar:
        from holidays import list_supported_financial

        markets = sorted(list_supported_financial())
        if settings.calendar.text.upper() not in markets:
            advice = did_you_mean(settings.calendar.text, markets, f"the calendars are {', '.join(markets)}")
            report.add(
                settings.calendar,
                "no-calendar",
                f"there is no calendar `{settings.calendar.text}`",
                help=advice,
            )
    for scope in (scope for gap in settings.gaps for scope in gap.scopes):
        if scope.text not in timeline.store.scope_owners:
            advice = did_you_mean(scope.text, timeline.store.scope_owners)
            report.add(scope, "unknown-name", f"there is no scope `{scope.text}`", help=advice)
