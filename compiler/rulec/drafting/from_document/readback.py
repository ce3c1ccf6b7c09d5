"""Checks that the rule files written from a document print all of its words."""

from rulec.book.driver import History
from rulec.document.passage import Passage
from rulec.drafting.from_document import matching
from rulec.formats.reading.log import ReadingLog
from rulec.history.snapshot import Snapshot
from rulec.importing.accounting import account
from rulec.source.positions import Report


def confirm_words(root: Passage, snapshot: Snapshot, history: History, log: ReadingLog) -> None:
    """Prints a version, and finds every word of the document in its provision. Raises RulecError if not."""
    pairs = matching.by_label(root, snapshot)
    rule_text = history.compile(snapshot, Report()).rule_text
    for read in root.walk():
        held = rule_text.own(snapshot[pairs[read.id]]) if read.id in pairs else Passage("", "")
        account(read.own_words(), [held.label, *held.own_words()], log)
