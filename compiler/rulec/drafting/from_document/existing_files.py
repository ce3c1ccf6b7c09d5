"""Puts a document's words into the files that a rulebook already has, and leaves their logic alone."""

from rulec.book.rulebook import Book
from rulec.document.labels import citing
from rulec.document.passage import Passage
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.from_document import matching
from rulec.drafting.from_document.change_builder import ChangeBuilder
from rulec.drafting.from_document.location import locate
from rulec.drafting.from_document.matching import Counterparts
from rulec.drafting.from_document.readback import confirm_words
from rulec.drafting.from_document.version_editor import VersionEditor
from rulec.formats.reading.log import ReadingLog
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.importing.pipeline import Imported
from rulec_runtime.phrasing import listed

# The changes are worked out as a baseline's would be. No file is written with this date.
_ANY_BASELINE = {"baseline": "2000-01-01"}


def import_onto(space: Workspace, document: Imported, version: str, under: str | None) -> None:
    """Gives a version a document's words. A marked document gives the words on both sides of its filing."""
    filing = _named_filing(space, version)
    if document.old and not filing:
        message = "a marked document holds two versions, so --onto needs its filing"
        raise document.log.fault("placed", message, help="give the file number, as in --onto SR-EX-2024-001")
    document = locate(document, _snapshot_at(space, version), under)
    earlier = None
    if document.old:
        before = f"before:{version}"
        old = _without_what_the_filing_adds(
            document, _snapshot_at(space, before), _snapshot_at(space, version)
        )
        earlier = _reword(space, before, old, document.log)
    _reword(space, version, document.new, document.log, earlier)


def _snapshot_at(space: Workspace, version: str) -> Snapshot:
    return Book(space.path, space.history).at(version).snapshot


def _named_filing(space: Workspace, version: str) -> AppliedFiling | None:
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
    pairs = matching.by_label(root, snapshot)
    if not any(snapshot[id].content.written for id in pairs.values()):
        message = f"the rulebook at {version} has none of this document's provisions"
        raise log.fault("placed", message, help="say where it goes with --under, or import it without --onto")
    unknown_stubs = {read.id for read in matching.unpaired_children(root, pairs) if _is_stub(read)}
    builder = ChangeBuilder(space.history, snapshot, root.without(unknown_stubs), pairs, log)
    changes = builder.changes(_ANY_BASELINE, earlier=earlier)
    _report_unreached(builder.root, pairs, snapshot, log)
    editor = VersionEditor(space, snapshot, _named_filing(space, version), log, is_marked=earlier is not None)
    editor.apply(changes)
    confirm_words(builder.root, _snapshot_at(space, version), space.history, log)
    return builder.root


def _is_stub(read: Passage) -> bool:
    return read.omitted and not (read.heading or read.blocks or read.children)


def _report_unreached(root: Passage, pairs: Counterparts, snapshot: Snapshot, log: ReadingLog) -> None:
    """Names the provisions inside those that the document gives, which keep the words they had."""
    given = [read for read in root.walk() if read.id in pairs and not read.omitted]
    wordless = [pairs[read.id] for read in given if not read.blocks]
    kept = [id for id in wordless if snapshot[id].content.text]
    kept += _unpaired_paragraphs(given, pairs, snapshot)
    if kept:
        names = listed(map(snapshot.citation, kept))
        log.unsure("not-in-document", f"the document has no words for {names}, so the old ones were kept")


def _unpaired_paragraphs(given: list[Passage], pairs: Counterparts, snapshot: Snapshot) -> list[str]:
    """The rulebook's paragraphs that are missing from provisions which the document gives whole."""
    reached = set(pairs.values())
    whole = [snapshot[pairs[read.id]] for read in given if read.label and not read.abridged]
    children = (child for parent in whole for child in snapshot.children(parent))
    return [child.id for child in children if child.id not in reached and citing.is_paragraph(child.label)]
