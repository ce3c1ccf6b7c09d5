"""Changes the words of one version, by splicing each change into the file where it belongs."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from rulec.document.labels import citing
from rulec.drafting.files.changes import ChangeData
from rulec.drafting.files.editable import Entries
from rulec.drafting.files.names import file_of
from rulec.drafting.files.splicer import Splicer
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.files.yaml_writer import Prose
from rulec.formats.reading.log import ReadingLog
from rulec.history import citations
from rulec.history.parts import CITE_CALL
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.source import markup
from rulec.source.folder import shown
from rulec.source.model import WORD_KEYS, note_label
from rulec.source.positions import Scalar, Span


class VersionEditor:
    """Edits the files that make up a version.

    Changes go into the `named` filing if there is one, and otherwise into the file that holds the words.
    `is_marked` says that they come from an exhibit, which shows what its filing is meant to change.
    """

    def __init__(
        self,
        space: Workspace,
        snapshot: Snapshot,
        named: AppliedFiling | None,
        log: ReadingLog,
        *,
        is_marked: bool,
    ) -> None:
        self.space = space
        self.snapshot = snapshot
        self.named = named and space.history.timeline.drafted[named.filing]
        self.log = log
        self.is_marked = is_marked
        timeline = space.history.timeline
        stacked = [step for step in (*timeline.proposed, *timeline.set_aside) if self._is_in_version(step)]
        in_force = dict.fromkeys(step.filing for step in timeline.effective[: snapshot.step])
        self._steps = [timeline.drafted[filing] for filing in (*in_force, *(step.filing for step in stacked))]
        self._splicers: dict[Path, Splicer] = {}
        self._appended: defaultdict[AppliedFiling, list[ChangeData]] = defaultdict(list)

    def apply(self, changes: list[ChangeData]) -> None:
        """Makes these `amend` and `add` changes, and puts the edited files in the workspace."""
        for change in changes:
            if "amend" in change:
                self._amend(change)
            elif "add" in change:
                self._add(change)
        for step, appended in self._appended.items():
            entries = self._splicer(step.filing.span).entries
            entries["changes"] += [_in_format_of(step.filing.span, change) for change in appended]
        for path, splicer in self._splicers.items():
            self.space.put(path, splicer.result())

    def _is_in_version(self, step: AppliedFiling) -> bool:
        """Whether a filing that is not effective is part of this version."""
        timeline = self.space.history.timeline
        tops = (top for top in timeline.applied.values() if top.after.overlay == self.snapshot.overlay != {})
        return any(step is top or step.filing in timeline.builds_on(top.filing) for top in tops)

    def _splicer(self, within: Span) -> Splicer:
        path = file_of(within)
        if path not in self._splicers:
            self._splicers[path] = Splicer(self.space.files[path], shown(path))
        return self._splicers[path]

    def _amend(self, change: ChangeData) -> None:
        provision = citations.search(self.snapshot, change["amend"])
        by_step: defaultdict[AppliedFiling, dict[str, Any]] = defaultdict(dict)
        for key in (*WORD_KEYS, "heading_above"):
            if key in change:
                step = self.named or self._holder(provision, key.removesuffix("_above"))
                by_step[step][key] = self._cited_as_in(step, provision.id, change[key])
        for step, words in by_step.items():
            self._set_words(step, provision.id, words)

    def _holder(self, provision: Provision, key: str) -> AppliedFiling:
        """The file that last set these words, unless a later baseline records the provision afresh."""
        origin = provision.origins.get((key,))
        having = [step for step in self._steps if step.after.get(provision.id)]
        start = next((at for at, step in enumerate(having) if step.filing is origin), 0)
        family = {above.id for above in self.snapshot.path(provision.id)}
        if baselines := _baselines_that_touch(family, having[start + 1 :]):
            return baselines[-1]
        if number := having[start].filing.number:
            message = f"{number} last set some of these words, so its exhibit now shows the document's"
            advice = f"import its old text too, with --onto before:{number}"
            self.log.unsure("exhibit-changed", message, help=advice)
        return having[start]

    def _cited_as_in(self, step: AppliedFiling, id: str, value: Any) -> Any:
        """Words for an earlier file, which must cite provisions by the labels that they had then."""
        if not isinstance(value, Prose):
            return value

        def as_it_was(call: re.Match[str]) -> str:
            _, cited, _ = call.groups()
            links = citations.candidates(self.snapshot, cited, id)
            if not (links and step.after.get(links[0].target)):
                return f'"{cited}"'
            return f'cite("{citations.reference(step.after, links[0], id)}")'

        return Prose(CITE_CALL.sub(as_it_was, value.source))

    def _set_words(self, step: AppliedFiling, id: str, words: dict[str, Any]) -> None:
        """Puts words into the change that already sets most of their keys, or else into a new change."""
        edits = [edit for edit in step.edits if edit.id == id and edit.verb in ("add", "amend")]
        if not edits:
            self._append_amendment(step, id, words)
            return
        edit = max(edits, key=lambda edit: len(words.keys() & edit.change.content.written))
        target = edit.change.target
        top = citations.find(step.after, target.text) if edit.verb == "add" else step.after[id]
        labels = [above.label + above.label_ending for above in step.after.path(id)]
        depth = len(step.after.path(top.id)) if top else len(labels)
        if depth > len(labels):  # A baseline only implied this heading.
            self._appended[step].append({"add": step.after.citation(id), **words})
        else:
            _set_words(self._splicer(target).change_at(target), labels[depth:], _in_format_of(target, words))

    def _append_amendment(self, step: AppliedFiling, id: str, words: dict[str, Any]) -> None:
        citation = step.before.citation(id)
        self._appended[step].append({"amend": citation, **words})
        if step.filing.number and not self.is_marked:
            message = f"{step.filing.name} did not change {citation}, but now does: its words differ"
            advice = (
                f"if it should not, import the earlier text first, with --onto before:{step.filing.number}"
            )
            self.log.unsure("now-amended", message, help=advice)

    def _add(self, change: ChangeData) -> None:
        citation = change["add"]
        step = self.named or self._file_for(citation)
        self._appended[step].append(change)
        file = shown(file_of(step.filing.span))
        self.log.unsure("added", f"the rulebook had no {citation}, so it was added to {file}")

    def _file_for(self, citation: str) -> AppliedFiling:
        """Where a new provision goes: the last baseline that sets its parent, or has it, or else the last file."""
        label_offset, _ = citing.pieces(citation)[-1]
        parent_citation = citation[:label_offset]
        baselines = [step for step in self._steps if not step.filing.number]
        if parent_citation:
            baselines = [step for step in baselines if citations.find(step.after, parent_citation)]
            if parent := citations.find(self.snapshot, parent_citation):
                baselines = _baselines_that_touch({parent.id}, baselines) or baselines
        return (baselines or self._steps)[-1]


def _baselines_that_touch(ids: set[str], steps: list[AppliedFiling]) -> list[AppliedFiling]:
    return [step for step in steps if not step.filing.number and any(edit.id in ids for edit in step.edits)]


def _in_format_of(file: Span, value: Any) -> Any:
    """Words are given as format 2 has them. A file of format 1 takes them without the backslashes."""
    if file.format > 1:
        return value
    if isinstance(value, dict):
        return {key: _in_format_of(file, member) for key, member in value.items()}
    return Prose(markup.internal(value.source)) if isinstance(value, Prose) else value


def _set_words(change: Entries, labels: list[str], words: dict[str, Any]) -> None:
    """Sets the words of the provision that `labels` lead to from a change."""
    provision = change
    for label in labels:
        is_note = label.removeprefix(note_label("")) in provision.get("notes", ())
        siblings = provision["notes" if is_note else "provisions"]
        key = next(key for key in siblings if label in (" ".join(key.split()), note_label(key)))
        if not isinstance(siblings[key], Entries) or not siblings[key]:
            # It is only words, written beside its label, so the whole entry is written again.
            held = {"text": siblings[key].text} if isinstance(siblings[key], Scalar) else {}
            siblings[key] = {name: value for name, value in (held | words).items() if value}
            return
        provision = siblings[key]
    for key, value in words.items():
        provision.put(key, value, ("add", "amend", "based_on", "heading"))
