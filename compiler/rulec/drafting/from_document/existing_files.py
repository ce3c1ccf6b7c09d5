"""Puts a document's words into the files that a rulebook already has, and leaves their logic alone."""

from rulec.book.rulebook import Book
from rulec.document.passage import Passage
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.from_document import fitting, matching
from rulec.drafting.from_document.change_builder import ChangeBuilder
from rulec.drafting.from_document.format_1 import in_format_1
from rulec.drafting.from_document.location import located
from rulec.drafting.from_document.matching import Pairing
from rulec.drafting.from_document.readback import confirm_words
from rulec.drafting.from_document.version_editor import VersionEditor
from rulec.formats.reading.log import ReadingLog
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.importing.pipeline import Imported, MarkedText

# The changes are worked out as a baseline's would be. No file is written with this date.
_ANY_BASELINE = {"baseline": "2000-01-01"}


def import_onto(space: Workspace, text: MarkedText, version: str, under: str | None) -> None:
    """Gives a version a document's words. A marked document gives the words on both sides of its filing.

    It gives only its old side to the version before a filing.
    """
    filing, is_before = named_filing(space, version), version.lower().startswith("before:")
    if text.has_changes and not (filing or is_before):
        message = "a marked document holds two versions, so --onto needs its filing"
        raise text.log.fault("placed", message, help="give the file number, as in --onto SR-EX-2024-001")
    after = _snapshot_at(space, version)
    before = _snapshot_at(space, f"before:{version}") if filing and text.has_changes else after
    document = located(text, space.history, before, under, after)
    if _is_kept_in_format_1(document.new, after) or (filing and not filing.filing.is_merged):
        document = in_format_1(document)
    earlier = None
    if document.old:
        old = _without_what_the_filing_adds(document, before, after)
        earlier = _reword(space, version if is_before else f"before:{version}", old, text.log)
    if not (document.old and is_before):
        _reword(space, version, document.new, text.log, earlier)


def _is_kept_in_format_1(root: Passage, snapshot: Snapshot) -> bool:
    held = (snapshot[id] for id in matching.by_label(root, snapshot).values())
    return any(template.span.format == 1 for provision in held for template in provision.content.templates)


def _snapshot_at(space: Workspace, version: str) -> Snapshot:
    return Book(space.path, space.history).at(version).snapshot


def named_filing(space: Workspace, version: str) -> AppliedFiling | None:
    """The filing, if the version is the one just after a filing."""
    is_filing = not (version[:1].isdigit() or ":" in version or version == "today")
    return space.history.timeline.named(version) if is_filing else None


def _without_what_the_filing_adds(document: Imported, before: Snapshot, after: Snapshot) -> Passage:
    """The old side, less what the rulebook knows to be new, even where a scan has lost its underlining."""
    assert document.old
    added = {read: id for read, id in matching.by_label(document.new, after).items() if not before.get(id)}
    unknown = matching.unpaired_children(document.old, matching.by_label(document.old, before))
    dropped = [read for read in unknown if read.id in added]
    for read in dropped:
        message = f"{after.citation(added[read.id])} is not underlined, but the rulebook has it as new"
        document.log.unsure("marking", message, read.place)
    return document.old.without({read.id for read in dropped})


def _reword(
    space: Workspace, version: str, root: Passage, log: ReadingLog, earlier: Passage | None = None
) -> Passage:
    """Gives a version the words of one side of a document, and returns the outline as it was recorded."""
    snapshot = _snapshot_at(space, version)
    root, pairing = fitting.fitted_by_label(root, fitting.text_of(space.history, snapshot))
    refuse_if_unrelated(pairing, snapshot, version, log)
    root = without_unknown_stubs(root, pairing)
    changes = ChangeBuilder(space.history, snapshot, root, pairing, log).changes(_ANY_BASELINE, earlier)
    fitting.report_kept(root, pairing, snapshot, log)
    editor = VersionEditor(space, snapshot, named_filing(space, version), log, is_marked=earlier is not None)
    editor.apply(changes)
    confirm_words(root, pairing.whole, _snapshot_at(space, version), space.history, log)
    return root


def refuse_if_unrelated(pairing: Pairing, snapshot: Snapshot, version: str, log: ReadingLog) -> None:
    if not any(snapshot[id].content.written for id in pairing.pairs.values()):
        message = f"the rulebook at {version} has none of this document's provisions"
        raise log.fault("placed", message, help="say where it goes with --under, or import it without --onto")


def without_unknown_stubs(root: Passage, pairing: Pairing) -> Passage:
    """A "No Change." says nothing of a provision that the rulebook lacks."""
    return root.without(
        {read.id for read in matching.unpaired_children(root, pairing.pairs) if _is_stub(read)}
    )


def _is_stub(read: Passage) -> bool:
    return read.omitted and not (read.heading or read.blocks or read.children)
