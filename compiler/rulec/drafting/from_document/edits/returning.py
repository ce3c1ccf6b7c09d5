"""Merges a document's edits into a draft, and rewrites only that draft's file.

The exhibit as it was sent and as it came back each give a version of the rules. What differs between those two is
the colleague's, and is merged into the draft as it now stands.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from rulec.book.driver import History
from rulec.document.blocks import texts
from rulec.document.passage import Passage
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.from_document import fitting
from rulec.drafting.from_document.edits.report import edits_taken, unsettled
from rulec.drafting.from_document.edits.versions import two_versions
from rulec.drafting.from_document.titles import without_titles
from rulec.drafting.restating.changes import confirm
from rulec.drafting.restating.in_place import FileRewriter, set_base
from rulec.formats.reading import limits
from rulec.formats.reading.characters import settled
from rulec.formats.reading.log import ReadingLog
from rulec.formats.word.reader import read_parts
from rulec.formats.word.sent_copy import parts_as_sent
from rulec.history.edits import Patch, edits_between
from rulec.history.merging.conflicts import Side
from rulec.history.merging.labels import is_only_relabeled
from rulec.history.merging.merge import merge
from rulec.history.snapshot import ROOT, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.importing.pipeline import MarkedText, marked_text
from rulec.source.filing_model import Change
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.files import read_bytes

_SIDES: dict[str | None, Side | None] = {"document": "ours", "draft": "theirs", None: None}


def take_edits(space: Workspace, text: MarkedText, name: str, under: str | None, prefer: str | None) -> None:
    """Puts the rewritten draft in the workspace, and logs each change. Raises RulecError on a conflict."""
    history, log = space.history, text.log
    draft = space.book.exhibited(name)
    _check_filing(draft, text)
    sent = _as_sent(text, draft, history)
    if sent is None:
        message = (
            "this file does not record what was sent, so all that differs from the draft is taken for an edit"
        )
        log.unsure(
            "no-record", message, help="if the draft has changed since, see that nothing below undoes that"
        )
    before, after = two_versions(text, sent, draft, history, under)
    merged = merge(_patch(before, after, draft), draft.after, lambda _: _SIDES[prefer])
    if merged.unsettled:
        raise RulecError(*unsettled(merged, log))
    log.notes += edits_taken(merged, history, log.file)
    if merged.edits:
        _rewrite(space, draft, _patch(draft.before, merged.after, draft))


def _check_filing(draft: AppliedFiling, text: MarkedText) -> None:
    filing = draft.filing
    if filing.sealed:
        advice = f"run `rulec new {filing.number} --amendment {filing.amendment + 1}`, and import onto that"
        raise fault("filing-order", f"{filing.name} is sealed as it was filed", help=advice)
    if text.front.filing and text.front.filing.upper() != filing.number.upper():
        text.log.unsure(
            "file-number", f"the document says that it is {text.front.filing}, not {filing.number}"
        )


def _as_sent(text: MarkedText, draft: AppliedFiling, history: History) -> MarkedText | None:
    passages = (fitting.text_of(history, side).passage(ROOT).walk() for side in (draft.before, draft.after))
    known = [words for walked in passages for passage in walked for words in _spellings(passage)]
    own = [
        words
        for part in texts(text.blocks)
        for words in (part.on("old").plain, part.on("new").plain, *(run.text for run in part.runs))
    ]
    around = [left_out.words for left_out in text.log.set_aside]
    parts = parts_as_sent(read_bytes(Path(text.log.file), limits.FILE_BYTES), [*known, *own, *around])
    if parts is None:
        return None
    log = ReadingLog(text.log.file)
    sent = marked_text(list(map(settled, read_parts(parts, log))), log, None)
    return without_titles(sent, history.timeline.settings)[0]


def _spellings(passage: Passage) -> Iterator[str]:
    yield passage.label
    for part in (passage.heading, *texts(passage.blocks + passage.closing)):
        yield from (run.text for run in part.runs)


def _patch(before: Snapshot, after: Snapshot, draft: AppliedFiling) -> Patch:
    """How two versions differ. What has been moved and moved back has not moved."""
    causes: dict[str, Change] = {edit.id: edit.change for edit in draft.edits}
    other = replace(draft.filing.changes[0], operative=None)
    edits = edits_between(
        before,
        after,
        dict.fromkeys((*before.overlay, *after.overlay, *causes)),
        lambda id: causes.get(id, other),
    )
    return Patch(
        before,
        after,
        tuple(
            edit
            for edit in edits
            if edit.verb != "move"
            or before[edit.id].label != after[edit.id].label
            or not is_only_relabeled(before, after, edit.id)
        ),
    )


def _rewrite(space: Workspace, draft: AppliedFiling, wanted: Patch) -> None:
    timeline, filing = space.history.timeline, draft.filing
    splicer = space.splicer(filing.span)
    FileRewriter(splicer, filing, draft, wanted, drops_undone=True).rewrite()
    is_as_drafted = filing.is_merged and draft is timeline.drafted[filing]
    if not is_as_drafted:
        set_base(splicer.entries, timeline, timeline.events_under(filing))
    space.rewrite(filing.span, splicer)
    written = space.unchecked_timeline()
    confirm(wanted, written.drafted[written.register.find(timeline.selector(filing))].after)
