"""The passes that turn a folder of rule files into a checked history: read, apply, then verify."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from rulec.book.cache import Entry, without_collecting
from rulec.book.compiled import Compiled
from rulec.book.verified import EarlierBuild, EventKey, Verified, key_of
from rulec.history import dating, expiry, notes
from rulec.history.dropped_names import with_causes
from rulec.history.edits import Patch
from rulec.history.reach import Reach, direct_reach, reach
from rulec.history.same_day import unstated_orders
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.ir.checks import lower_scope
from rulec.source.filing_model import Filing
from rulec.source.folder import Folder
from rulec.source.model import note_label
from rulec.source.positions import Report
from rulec.source.settings_model import Settings
from rulec_runtime import calendars
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import Type

_BYTES_WRITTEN_FOR_ONE_CHECKED = 40


@dataclass
class History:
    """A timeline, and what checking it has shown about all its versions together.

    `inputs` are each decision's, in any version. `users` are the roots of the scopes that look into each scope.
    `file_names` gives the path of each file within the rulebook.
    """

    timeline: Timeline
    files: dict[str, Filing]
    file_names: dict[str, str]
    # Of each file's bytes.
    digests: dict[str, bytes]
    inputs: dict[str, dict[str, Type]] = field(default_factory=dict)
    users: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    # Faults outside a filing's direct reach. Format 1 rulebooks have opened with these, so they stop only `check`.
    late_faults: Report = field(default_factory=Report)
    # Faults that a proposed filing has only because the rules under it have changed.
    stale_faults: dict[Filing, list[Diagnostic]] = field(default_factory=dict)
    # By event, and by whether the version is the one that its drafter saw.
    verified: dict[tuple[EventKey, bool], Verified] = field(default_factory=dict)

    @property
    def effective_steps(self) -> list[AppliedFiling]:
        """A withdrawal is judged by how its day ends, since the filing may be made again on the same day."""
        ends_of_days = {step.event.day: step.after for step in self.timeline.effective}
        return [
            replace(step, after=ends_of_days[step.event.day]) if step.event.is_ending else step
            for step in self.timeline.effective
        ]

    @property
    def live_steps(self) -> list[AppliedFiling]:
        """The steps whose results must be sound: the effective ones, and the proposed ones that can be merged."""
        return [*self.effective_steps, *self.sound_proposals]

    def dated_versions(self, today: date) -> Iterator[tuple[Patch, str, AppliedFiling]]:
        """Each live step with what has lapsed by its day switched off, and then each later lapse, with their names."""
        for applied in self.live_steps:
            yield dating.dated(applied, today), applied.name_in_sentence, applied
            for lapse in dating.lapses_after(self.timeline, applied, today):
                yield lapse.patch, lapse.name, applied

    @property
    def sound_proposals(self) -> list[AppliedFiling]:
        return [applied for applied in self.timeline.proposed if not self.faults_of(applied)]

    def faults_of(self, applied: AppliedFiling) -> list[Diagnostic]:
        """Why a filing that is not in force gives no version."""
        chain = (applied.filing, *self.timeline.builds_on(applied.filing))
        return [*applied.faults, *(fault for filing in chain for fault in self.stale_faults.get(filing, ()))]

    def copy(self) -> "History":
        """A history in which further filings can be verified without changing this one."""
        return replace(
            self,
            inputs={name: dict(types) for name, types in self.inputs.items()},
            users=defaultdict(set, {scope: set(roots) for scope, roots in self.users.items()}),
            verified={},
            late_faults=Report(),
        )

    def compile(self, snapshot: Snapshot, report: Report | None = None) -> Compiled:
        return Compiled(snapshot, self.timeline.settings, self.inputs, report)

    def reach(self, applied: Patch) -> Reach:
        return reach(applied.before, applied.after, (edit.id for edit in applied.edits), self.users)

    def scopes_used_by(self, applied: Patch) -> list[Provision]:
        """The roots of the other scopes that a filing's reach looks into, or did until then."""
        reached = self.reach(applied).provisions
        names = [name for name, users in self.users.items() if not reached.isdisjoint(users)]
        owners = (owner for name in sorted(names) for owner in applied.after.scope_owners(name))
        return [owner for owner in owners if owner.id not in reached]

    def reach_between(self, before: Snapshot, after: Snapshot) -> Reach:
        first, last = sorted((before.step, after.step))
        edited = [edit.id for applied in self.timeline.effective[first:last] for edit in applied.edits]
        edited += [id for id in (*before.overlay, *after.overlay) if id != ROOT]
        changed = [id for id in edited if before.get(id) is not after.get(id)]
        return reach(before, after, (*changed, *(before.lapsed ^ after.lapsed)), self.users)


def cached_build(folder: Folder, earlier: History | None = None) -> History:
    """Like `build`, with the help of the cache if no `earlier` history is at hand."""
    if earlier:
        return build(folder, earlier) if folder.edited_since(earlier.digests) else earlier
    entry = Entry(("history", str(folder.path), folder.settings[0]))
    with without_collecting():
        earlier = entry.read()
        history = build(folder) if earlier is None else cached_build(folder, earlier)
        if earlier is None or _is_worth_keeping(folder, earlier):
            entry.write(history)
    return history


def _is_worth_keeping(folder: Folder, earlier: History) -> bool:
    """Writing a large history takes longer than checking a small part of it again."""
    edited = folder.edited_since(earlier.digests)
    sizes = {name: len(data) for name, data in folder.filings}
    if edited - sizes.keys():
        return True  # The settings have changed, or a file has gone.
    return sum(sizes[name] for name in edited) * _BYTES_WRITTEN_FOR_ONE_CHECKED > sum(sizes.values())


def build(folder: Folder, earlier: History | None = None) -> History:
    """Checks a rulebook. Raises RulecError with every fault that can be told apart from those before it.

    `earlier` is the history of the same rulebook before some edits. What they cannot reach is not checked again.
    """
    report = Report()
    edited = folder.edited_since(earlier.digests if earlier else {})
    if folder.settings[0] in edited:
        earlier = None
    known = {name: filing for name, filing in earlier.files.items() if name not in edited} if earlier else {}
    settings, filings = read_files(folder, known, report)
    file_names = {name: folder.path_within(name) for name in filings}
    timeline = Timeline(settings, filings.values(), report)
    history = History(timeline, filings, file_names, folder.digests)
    report.extend(unstated_orders(timeline))
    _check_calendar(settings, report)
    _check_gaps(timeline, report)
    reuse = EarlierBuild(earlier.timeline, timeline, earlier.verified, earlier.users) if earlier else None
    for applied in (*history.effective_steps, *timeline.proposed):
        _verify_step(history, applied, report, reuse)
    if earlier and earlier.verified and (report.failed or history.late_faults.failed or history.stale_faults):
        # A fault can show in places that the edit does not reach, as a clash of names does at its other end.
        return build(folder, replace(earlier, verified={}))
    if report.failed:
        report.extend(history.late_faults.diagnostics)
        raise RulecError(
            *with_causes((*history.timeline.effective, *history.timeline.proposed), report.diagnostics)
        )
    return history


def read_files(
    folder: Folder, known: dict[str, Filing], report: Report
) -> tuple[Settings, dict[str, Filing]]:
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


def _verify_step(
    history: History, applied: AppliedFiling, report: Report, reuse: EarlierBuild | None
) -> None:
    """Verifies a step, and with a filing's last, the version that its exhibit is printed from."""
    if applied.event.is_ending:
        # A withdrawal is a fact, so the rulebook must open whatever it leaves.
        left = Report()
        verify(history, applied, left, reuse)
        for fault in left.diagnostics:
            history.late_faults.extend(
                [replace(fault, message=f"after {applied.name_in_sentence}, {fault.message}")]
            )
        return
    drafted = history.timeline.drafted[applied.filing]
    if drafted is not applied and drafted.event == applied.event:
        verify(history, drafted, report, reuse, is_as_drafted=True)
    found = Report()
    if not history.faults_of(applied):
        verify(history, applied, found, reuse)
    if drafted is not applied and applied.filing.is_proposed and found.failed:
        history.stale_faults[applied.filing] = [
            fault for fault in found.diagnostics if fault.severity == "error"
        ]
    else:
        report.extend(found.diagnostics)


def verify(
    history: History,
    applied: AppliedFiling,
    report: Report,
    reuse: EarlierBuild | None = None,
    *,
    is_as_drafted: bool = False,
) -> None:
    """Lowers the logic and prints the text that one filing can have changed."""
    key = (key_of(applied.event), is_as_drafted)
    verified = reuse.still_verified(key, applied.after) if reuse else Verified(applied.after)
    whole = history.reach(applied)
    verified.inputs = {name: entry for name, entry in verified.inputs.items() if entry[0] in whole.provisions}
    _learn(history, verified)
    faults, late_faults = Report(), Report()
    if unchecked := whole.provisions - verified.provisions:
        edited = (edit.id for edit in applied.edits)
        direct = direct_reach(applied.before, applied.after, edited, history.users).provisions
        _verify_part(history, applied, Reach(whole.scopes, unchecked & direct), verified, faults)
        _verify_part(history, applied, Reach(whole.scopes, unchecked - direct), verified, late_faults)
    report.extend(faults.diagnostics)
    history.late_faults.extend(late_faults.diagnostics)
    if not faults.diagnostics and not late_faults.diagnostics:
        history.verified[key] = replace(verified, provisions=whole.provisions)


def _learn(history: History, verified: Verified) -> None:
    for decision, (_, types) in verified.inputs.items():
        history.inputs.setdefault(decision, {}).update(types)
    for user, scope in verified.uses:
        history.users[scope].add(user)


def _verify_part(
    history: History, applied: AppliedFiling, reached: Reach, verified: Verified, report: Report
) -> None:
    after, compiled = applied.after, history.compile(applied.after, report)
    provisions = list(filter(None, map(after.get, sorted(reached.provisions))))
    roots = {after.scope_root(provision.id).id for provision in provisions}
    lowering = compiled.lowering
    try:
        for root in (root for root in reached.scopes if root.id in roots):
            for program in lower_scope(lowering, lowering.scope_of(root.id), reached.provisions):
                verified.inputs[program.name] = (program.origin.provision, program.input_types)
        _learn(history, verified)
        for provision in provisions:
            _verify_words(compiled, provision)
            report.extend(_unknown_names(after, provision), after.citation(provision.id))
    except RecursionError:
        message = "the rules here are nested too deeply to compile"
        report.add(applied.filing.span, "limit", message, help="simplify them")
    verified.uses |= lowering.scopes.uses
    _learn(history, verified)


def _verify_words(compiled: Compiled, provision: Provision) -> None:
    if any(template.live for template in provision.content.templates):
        compiled.rule_text.own(provision)
    for example in provision.content.examples:
        compiled.note_use(provision, example.decision.text)


def _unknown_names(snapshot: Snapshot, provision: Provision) -> Iterator[Diagnostic]:
    """Marks that name no note, and an `expires` that names no date."""
    for name, template in notes.mark_names(provision):
        if not notes.named(snapshot, name, provision.id):
            known = [note.label for above in snapshot.path(provision.id) for note in snapshot.notes(above)]
            advice = did_you_mean(
                note_label(name), known, "add it under `notes`, here or in a provision above"
            )
            yield template.span.find(f"[^{name}]").diagnostic(
                "unknown-name", f"there is no note `{name}`", help=advice
            )
    expires = provision.content.expires
    if expires and not expiry.last_day(snapshot, provision):
        message = f"`{expires.span.words}` is not a parameter that is a date"
        yield expires.span.diagnostic(
            "unknown-name", message, help="give a date, or a parameter of this scope that is one"
        )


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
