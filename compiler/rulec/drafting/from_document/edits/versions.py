"""Works out the rules as an exhibit said them when it was sent, and as it says them now."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from rulec.book.driver import History
from rulec.document.blocks import texts
from rulec.document.pairing import words_of
from rulec.document.passage import Passage
from rulec.document.text import Run, Text
from rulec.drafting.from_document import fitting, matching
from rulec.drafting.from_document.edits.reinstating import with_reinstated
from rulec.drafting.from_document.edits.rewording import Rewording
from rulec.drafting.from_document.existing_files import refuse_if_unrelated, without_unknown_stubs
from rulec.drafting.from_document.location import located
from rulec.drafting.from_document.matching import Pairing
from rulec.drafting.from_document.sameness import comparable
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.importing.pipeline import MarkedText


def two_versions(
    text: MarkedText, sent: MarkedText | None, draft: AppliedFiling, history: History, under: str | None
) -> tuple[Snapshot, Snapshot]:
    """The rules as the document said them when it was sent, and as it says them now."""
    document = located(text, history, draft.before, under, draft.after)
    before, shown = draft.after, document.old
    untouched: set[tuple[object, ...]] = set()
    if sent:
        shown = located(sent, history, draft.before, under, draft.after).new
        _warn_of_new_brackets(text, sent)
        if _all_said(shown) == _all_said(document.new):
            return before, before
        untouched = _said_alike(shown, document.new)
        before = _rules_as_sent(shown, draft, history, sent.log, untouched)
    were_shown = _paired(shown, before, history)[1].pairs.values() if shown else ()
    root, pairing = _paired(document.new, before, history, were_shown)
    refuse_if_unrelated(pairing, before, draft.filing.number, text.log)
    base = with_reinstated(before, draft, root, pairing, history, _ids(root, untouched))
    root, pairing = _paired(document.new, base, history, were_shown)
    _refuse_lost_words(root, pairing, text.log)
    # What the document once showed and no longer does has been deleted, even where stars stand beside it.
    earlier = _with_deletions(shown, pairing, base, history) if shown and sent else None
    rewording = Rewording(history, base, "EDITED", text.log, _ids(root, untouched))
    return before, rewording.rules_saying(root, pairing, earlier)


def _rules_as_sent(
    shown: Passage,
    draft: AppliedFiling,
    history: History,
    log: ReadingLog,
    untouched: set[tuple[object, ...]],
) -> Snapshot:
    """An exhibit shows all that its filing adds, so whatever else the draft adds came later."""
    rules = draft.after
    root, pairing = _paired(shown, rules, history)
    paired = set(pairing.pairs.values())
    later = {edit.id for edit in draft.edits if edit.verb == "add" and edit.id not in paired}
    pairing.dropped[:] = dict.fromkeys(
        [*pairing.dropped, *(id for id in sorted(later) if rules[id].parent in paired)]
    )
    return Rewording(history, rules, "SENT", log, _ids(root, untouched)).rules_saying(root, pairing, None)


def _warn_of_new_brackets(text: MarkedText, sent: MarkedText) -> None:
    known = {
        word
        for part in texts(sent.blocks)
        for word in words_of(part.on("old").plain + " " + part.on("new").plain)
    }
    for part in texts(text.blocks):
        for run in part.runs:
            if run.mark.change == "delete" and not known.issuperset(words_of(run.text)):
                message = (
                    f"{excerpt(run.text)} is marked as deleted, but was never in the rule, so it was left out"
                )
                text.log.unsure("marking", message, help="if the words are new, remove their brackets")


def _refuse_lost_words(root: Passage, pairing: Pairing, log: ReadingLog) -> None:
    for added in matching.unpaired_children(root, pairing.pairs):
        if any(read.omitted for read in added.walk()):
            message = f"{added.label} is not in the draft, so its “No Change.” could stand for anything"
            advice = "if it has a new number and a new heading, make one of those changes in the draft"
            raise log.fault("words-lost", message, added.place, advice)


def _paired(
    root: Passage, rules: Snapshot, history: History, shown: Collection[str] = ()
) -> tuple[Passage, Pairing]:
    root, pairing = fitting.fitted_by_words(root, fitting.text_of(history, rules), shown)
    return without_unknown_stubs(root, pairing), pairing


def _all_said(root: Passage) -> list[tuple[object, ...]]:
    return [
        (passage.label, passage.abridged, len(passage.children), *_said(passage)) for passage in root.walk()
    ]


def _said(passage: Passage) -> tuple[object, ...]:
    """A passage's own words, in which a note's mark counts only as a mark."""
    unnamed = passage.with_texts(
        lambda text: comparable(Text(Run(words, mark._replace(note="")) for words, mark in text.runs))
    )
    return (passage.omitted, unnamed.heading, unnamed.blocks, unnamed.closing)


def _said_alike(sent: Passage, returned: Passage) -> set[tuple[object, ...]]:
    was, now = (Counter(map(_said, root.walk())) for root in (sent, returned))
    return {said for said, count in now.items() if was[said] == count}


def _ids(root: Passage, untouched: set[tuple[object, ...]]) -> set[str]:
    return {passage.id for passage in root.walk() if _said(passage) in untouched}


def _with_deletions(sent: Passage, pairing: Pairing, rules: Snapshot, history: History) -> Passage:
    """Drops what was sent and has not come back. Gives the sent passages under the ids of the returned ones."""
    sent, was = _paired(sent, rules, history)
    returned = {id: read for read, id in pairing.pairs.items()}
    gone = {id for id in was.pairs.values() if id not in returned}
    pairing.dropped[:] = [id for id in was.pairs.values() if id in gone and rules[id].parent not in gone]
    return sent.rewritten(
        lambda passage: replace(passage, id=returned.get(was.pairs.get(passage.id, "?"), "?"))
    )
