"""The passes that turn a folder of rule files into a checked history: read, apply, then verify."""

import re
from collections import defaultdict
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace

from rulec.book.cache import remembered
from rulec.book.compiled import Compiled
from rulec.history.reach import Reach, direct_reach, reach
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.ir.checks import lower_scope
from rulec.source.folder import Folder
from rulec.source.model import Filing, Settings
from rulec.source.positions import Report
from rulec_runtime import calendars
from rulec_runtime.errors import RulecError
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import Type

_PROPOSED = re.compile(rb"^status: *(draft|pending)", re.MULTILINE)


@dataclass
class History:
    """A timeline, and what checking it has shown about all its versions together.

    `inputs` are each decision's, in any version. `users` are the roots of the scopes that look into each scope.
    `file_names` gives the path of each file within the rulebook.
    """

    timeline: Timeline
    files: dict[str, Filing]
    file_names: dict[str, str]
    inputs: dict[str, dict[str, Type]] = field(default_factory=dict)
    users: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    # Faults outside a filing's direct reach. Format 1 rulebooks have opened with these, so they stop only `check`.
    late_faults: Report = field(default_factory=Report)

    @property
    def live_steps(self) -> list[AppliedFiling]:
        return [*self.timeline.effective, *self.timeline.proposed]

    def copy(self) -> "History":
        """A history in which further filings can be verified without changing this one."""
        return replace(
            self,
            inputs={name: dict(types) for name, types in self.inputs.items()},
            users=deepcopy(self.users),
            late_faults=Report(),
        )

    def compile(self, snapshot: Snapshot, report: Report | None = None) -> Compiled:
        return Compiled(snapshot, self.timeline.settings, self.inputs, report)

    def reach(self, applied: AppliedFiling) -> Reach:
        return reach(applied.before, applied.after, (edit.id for edit in applied.edits), self.users)

    def scopes_used_by(self, applied: AppliedFiling) -> list[Provision]:
        """The roots of the other scopes that a filing's reach looks into, or did until then."""
        reached = self.reach(applied).provisions
        names = [name for name, users in self.users.items() if not reached.isdisjoint(users)]
        owners = (owner for name in sorted(names) for owner in applied.after.scope_owners(name))
        return [owner for owner in owners if owner.id not in reached]

    def reach_between(self, before: Snapshot, after: Snapshot) -> Reach:
        first, last = sorted((before.step, after.step))
        edited = [edit.id for applied in self.timeline.effective[first:last] for edit in applied.edits]
        edited += [id for id in (*before.overlay, *after.overlay) if id != ROOT]
        return reach(before, after, (id for id in edited if before.get(id) is not after.get(id)), self.users)


def cached_build(folder: Folder) -> History:
    """Like `build`, through the cache."""
    return remembered(folder, "history", lambda: build(folder, _settled_history(folder)))


def _settled_history(folder: Folder) -> History | None:
    """The history without its drafts. Staff edit drafts and leave the rest alone, so this is cached on its own."""
    settled = replace(folder, filings=tuple(file for file in folder.filings if not _PROPOSED.search(file[1])))
    if settled != folder:
        with suppress(RulecError):
            return remembered(settled, "history", lambda: build(settled))
    return None


def build(folder: Folder, settled: History | None = None) -> History:
    """Checks a rulebook. Raises RulecError with every fault that can be told apart from those before it.

    `settled` is the checked history of some of the same files. What it has shown is not checked again.
    """
    report = Report()
    settings, filings = _read(folder, settled.files if settled else {}, report)
    file_names = {name: folder.path_within(name) for name in filings}
    history = History(Timeline(settings, filings.values(), report), filings, file_names)
    _check_calendar(settings, report)
    _check_gaps(history.timeline, report)
    unchecked = history.live_steps
    if settled and _is_effective_part(settled.timeline, history.timeline):
        history.inputs = settled.inputs
        history.users = settled.users
        history.late_faults = settled.late_faults
        unchecked = history.timeline.proposed
    for applied in unchecked:
        verify(history, applied, report)
    if report.failed:
        report.extend(history.late_faults.diagnostics)
    report.raise_errors()
    return history


def _read(folder: Folder, known: dict[str, Filing], report: Report) -> tuple[Settings, dict[str, Filing]]:
    # A rulebook from the cache needs no parser.
    from rulec.source.filings import read_filing
    from rulec.source.settings import read_settings

    settings_name, settings_data = folder.settings
    settings = read_settings(settings_data, settings_name, report)
    files = {name: known.get(name) or read_filing(data, name, report) for name, data in folder.filings}
    if settings is None or None in files.values():
        # Without one of its files, the history would show faults that are not there.
        report.raise_errors()
    assert settings
    return settings, {name: filing for name, filing in files.items() if filing}


def _is_effective_part(part: Timeline, whole: Timeline) -> bool:
    return part.effective_changes == whole.effective_changes and not part.proposed


def verify(history: History, applied: AppliedFiling, report: Report) -> None:
    """Lowers the scopes and prints the text that one filing can have changed."""
    whole = history.reach(applied)
    direct = direct_reach(applied.before, applied.after, (edit.id for edit in applied.edits), history.users)
    verify_part(history, applied, direct, report)
    rest = Reach(
        scopes=tuple(root for root in whole.scopes if root.id not in direct.provisions),
        provisions=whole.provisions - direct.provisions,
    )
    if rest.provisions:
        verify_part(history, applied, rest, history.late_faults)


def verify_part(history: History, applied: AppliedFiling, reached: Reach, report: Report) -> None:
    compiled = history.compile(applied.after, report)
    lowering = compiled.lowering
    try:
        for root in reached.scopes:
            for program in lower_scope(lowering, lowering.scope_of(root.id)):
                history.inputs.setdefault(program.name, {}).update(program.input_types)
        for provision in filter(None, map(applied.after.get, sorted(reached.provisions))):
            _verify_words(compiled, provision)
    except RecursionError:
        message = "the rules here are nested too deeply to compile"
        report.add(applied.filing.span, "limit", message, help="simplify them")
    for user, scope in lowering.scopes.uses:
        history.users[scope].add(user)


def _verify_words(compiled: Compiled, provision: Provision) -> None:
    if any(template.live for template in provision.content.templates):
        compiled.rule_text.own(provision)
    for example in provision.content.examples:
        compiled.note_use(provision, example.decision.text)


def _check_calendar(settings: Settings, report: Report) -> None:
    if settings.calendar and settings.market not in calendars.markets():
        written = settings.calendar.text
        advice = did_you_mean(
            written, calendars.markets(), "give the market's identifier code, such as XNYS or XCBO"
        )
        report.add(settings.calendar, "no-calendar", f"there is no calendar `{written}`", help=advice)


def _check_gaps(timeline: Timeline, report: Report) -> None:
    known = timeline.store.scope_owners
    for gap in timeline.settings.gaps:
        for scope in gap.scopes:
            if scope.text not in known:
                message = f"there is no scope `{scope.text}`"
                report.add(scope, "unknown-name", message, help=did_you_mean(scope.text, known))
