"""Puts a document's words into the files that a rulebook already has, and leaves their logic alone."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from rulec.book.rulebook import Book
from rulec.document.labels import citing as labels
from rulec.document.passage import Passage
from rulec.drafting.official import confirm
from rulec.drafting.placing import Pairs, by_label, unpaired_children
from rulec.drafting.recording import Change, Recorder
from rulec.drafting.restating import CITE
from rulec.drafting.splice import WORDS, Splicer
from rulec.drafting.workspace import Workspace, file_of
from rulec.drafting.yaml_writer import Prose
from rulec.formats.reading.log import ReadingLog
from rulec.history import citations
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.source.folder import shown
from rulec.source.positions import Report, Span
from rulec_runtime.phrasing import listed


def snapshot_at(space: Workspace, version: str) -> Snapshot:
    return Book(space.path, space.history).at(version).snapshot


def named_step(space: Workspace, version: str) -> AppliedFiling | None:
    """The filing, if the version is the one just after a filing."""
    is_filing = not (version[:1].isdigit() or ":" in version or version == "today")
    return space.history.timeline.step(version) if is_filing else None


def reword(
    space: Workspace, version: str, root: Passage, log: ReadingLog, earlier: dict[str, Passage] | None = None
) -> Passage:
    """Gives a version the document's words, and returns the outline as it was recorded."""
    snapshot = snapshot_at(space, version)
    pairs = by_label(root, snapshot)
    if not any(snapshot[id].content.written for id in pairs.values()):
        message = f"the rulebook at {version} has none of this document's provisions"
        raise log.fault("placed", message, help="say where it goes with --under, or import it without --onto")
    unknown_stubs = {read.id for read in unpaired_children(root, pairs) if _is_stub(read)}
    recorder = Recorder(space.history, snapshot, root.without(unknown_stubs), pairs, log)
    changes = recorder.changes({"baseline": "2000-01-01"}, (), earlier)
    root = recorder.root
    _report_unreached(root, pairs, snapshot, log)
    editor = _Editor(space, snapshot, named_step(space, version), log, is_marked=earlier is not None)
    for change in changes:
        if "amend" in change:
            editor.amend(change)
        else:
            editor.add(change)
    editor.finish()
    after = snapshot_at(space, version)
    confirm(root, by_label(root, after), space.history.compile(after, Report()), log)
    return root


def _is_stub(read: Passage) -> bool:
    return read.omitted and not (read.heading or read.blocks or read.children)


def _report_unreached(root: Passage, pairs: Pairs, snapshot: Snapshot, log: ReadingLog) -> None:
    """Names the provisions inside those that the document gives, which keep the words they had."""
    given = [read for read in root.walk() if read.id in pairs and not read.omitted]
    wordless = [pairs[read.id] for read in given if not read.blocks]
    kept = [id for id in wordless if snapshot[id].content.text]
    kept += _unpaired_paragraphs(given, pairs, snapshot)
    if kept:
        names = listed(map(snapshot.citation, kept))
        log.unsure("not-in-document", f"the document has no words for {names}, so the old ones were kept")


def _unpaired_paragraphs(given: list[Passage], pairs: Pairs, snapshot: Snapshot) -> list[str]:
    """The rulebook's paragraphs that are missing from provisions which the document gives whole."""
    reached = set(pairs.values())
    whole = [snapshot[pairs[read.id]] for read in given if read.label and not read.abridged]
    children = (child for parent in whole for child in snapshot.children(parent))
    return [child.id for child in children if child.id not in reached and labels.is_paragraph(child.label)]


class _Editor:
    def __init__(
        self,
        space: Workspace,
        snapshot: Snapshot,
        named: AppliedFiling | None,
        log: ReadingLog,
        *,
        is_marked: bool,
    ) -> None:
        self.space, self.snapshot, self.named, self.log, self.is_marked = (
            space,
            snapshot,
            named,
            log,
            is_marked,
        )
        timeline = space.history.timeline
        stacked = [step for step in (*timeline.proposed, *timeline.lapsed) if self._is_under(step)]
        self.steps = [*timeline.effective[: snapshot.step], *stacked]
        self.splicers: dict[Path, Splicer] = {}
        self.appended: defaultdict[AppliedFiling, list[Change]] = defaultdict(list)

    def _is_under(self, step: AppliedFiling) -> bool:
        """Whether a filing that is not effective is part of this version."""
        timeline = self.space.history.timeline
        tops = (each for each in timeline.steps.values() if each.after is self.snapshot)
        return any(step is top or step.filing in timeline.builds_on(top.filing) for top in tops)

    def _splicer(self, within: Span) -> Splicer:
        path = file_of(within)
        if path not in self.splicers:
            self.splicers[path] = Splicer(self.space.files[path], shown(path))
        return self.splicers[path]

    def amend(self, change: Change) -> None:
        provision = citations.search(self.snapshot, change["amend"])
        by_step: defaultdict[AppliedFiling, dict[str, Any]] = defaultdict(dict)
        for key in (key for key in WORDS if key in change):
            by_step[self.named or self._holder(provision, key)][key] = change[key]
        for step, words in by_step.items():
            self._set(
                step,
                provision.id,
                {key: self._cited_in(step, provision.id, each) for key, each in words.items()},
            )

    def _holder(self, provision: Provision, key: str) -> AppliedFiling:
        """The file that last set these words, unless a later baseline records the provision afresh."""
        origin = provision.origins.get((key,))
        having = [step for step in self.steps if step.after.get(provision.id)]
        start = next((at for at, step in enumerate(having) if step.filing is origin), 0)
        family = {each.id for each in self.snapshot.path(provision.id)}
        for step in reversed(having[start + 1 :]):
            if not step.filing.number and any(edit.id in family for edit in step.edits):
                return step
        if number := having[start].filing.number:
            message = f"{number} last set some of these words, so its exhibit now shows the document's"
            self.log.unsure(
                "exhibit-changed", message, help=f"import its old text too, with --onto before:{number}"
            )
        return having[start]

    def _cited_in(self, step: AppliedFiling, id: str, value: Any) -> Any:
        """An earlier file must cite provisions by the labels that they had then."""
        if not isinstance(value, Prose):
            return value

        def then(found: re.Match[str]) -> str:
            links = citations.candidates(self.snapshot, found[2], id)
            if not (links and step.after.get(links[0].target)):
                return f'"{found[2]}"'
            return f'cite("{citations.reference(step.after, links[0], id)}")'

        return Prose(CITE.sub(then, value.source))

    def _set(self, step: AppliedFiling, id: str, words: dict[str, Any]) -> None:
        edits = [edit for edit in step.edits if edit.id == id and edit.verb in ("add", "amend")]
        edit = max(edits, key=lambda each: len(words.keys() & each.change.content.written), default=None)
        if edit is None:
            citation = step.before.citation(id)
            self.appended[step].append({"amend": citation, **words})
            if step.filing.number and not self.is_marked:
                message = f"{step.filing.name} did not change {citation}, but now does: its words differ"
                advice = f"if it should not, import the earlier text first, with --onto before:{step.filing.number}"
                self.log.unsure("now-amended", message, help=advice)
            return
        top = citations.find(step.after, edit.change.target.text) if edit.verb == "add" else step.after[id]
        path = [each.label for each in step.after.path(id)]
        depth = len(step.after.path(top.id)) if top else len(path)
        if depth > len(path):  # A baseline only implied this heading.
            self.appended[step].append({"add": step.after.citation(id), **words})
        else:
            self._splicer(edit.change.target).set_words(edit.change.target.scalar.line, path[depth:], words)

    def add(self, change: Change) -> None:
        baselines = [step for step in self.steps if not step.filing.number]
        parent = change["add"][: labels.pieces(change["add"])[-1][0]]
        holder = citations.find(self.snapshot, parent) if parent else None
        fits = [step for step in baselines if not parent or citations.find(step.after, parent)]
        related = [step for step in fits if holder and any(edit.id == holder.id for edit in step.edits)]
        step = self.named or (related or fits or self.steps)[-1]
        self.appended[step].append(change)
        self.log.unsure(
            "added",
            f"the rulebook had no {change['add']}, so it was added to {shown(file_of(step.filing.span))}",
        )

    def finish(self) -> None:
        for step, changes in self.appended.items():
            self._splicer(step.filing.span).add_changes(changes)
        for path, splicer in self.splicers.items():
            self.space.put(path, splicer.result())
