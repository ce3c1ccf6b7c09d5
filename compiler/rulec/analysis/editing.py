"""Checks a rulebook again and again while it is edited."""

from rulec.analysis.check import check, check_alone
from rulec.book.driver import History
from rulec.book.rulebook import Book, from_files
from rulec.history.apply import apply
from rulec.history.events import Event
from rulec.history.timeline import AppliedFiling
from rulec.source.filing_model import Filing
from rulec.source.filings import read_filing
from rulec.source.folder import Folder
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic, RulecError


class EditSession:
    """One rulebook in an editor. `book` is the latest state of it that opened. One thread at a time may use it."""

    def __init__(self) -> None:
        self.book: Book | None = None

    def check_all(self, files: Folder) -> list[Diagnostic]:
        """What `check --quick` finds."""
        try:
            self.book = from_files(files, self.book)
        except RulecError as error:
            return list(error.diagnostics)
        return check(self.book, prove=False)

    def check_file(self, files: Folder, name: str) -> list[Diagnostic]:
        """The findings in one file, at a cost that does not grow with the other filings.

        Those that depend on other filings, such as a conflict with one, may be left for `check_all`.
        """
        found = _check_edited(self.book.history, files, name) if self.book else None
        return [one for one in (self.check_all(files) if found is None else found) if one.file == name]


def _check_edited(history: History, files: Folder, name: str) -> list[Diagnostic] | None:
    """None unless this file alone has changed, and it keeps its place in the history."""
    old, data = history.files.get(name), dict(files.filings).get(name)
    if old is None or data is None or files.edited_since(history.digests) - {name}:
        return None
    report, timeline = Report(), history.timeline
    new = read_filing(data, name, report)
    if new is None or report.failed:
        return report.diagnostics
    # Baselines that were joined into one text have no step of their own.
    step = timeline.applied.get(old)
    if step is None or step in timeline.set_aside or _place(new) != _place(old):
        return None
    was = timeline.drafted[old]
    applied = AppliedFiling.of(apply(new, was.before, report), Event(new, was.event.day))
    if report.failed:
        return report.diagnostics
    reached = () if old.is_proposed else history.reach(applied).provisions
    superseded = {id for id in reached if timeline.latest.get(id) is not was.after.get(id)}
    # An example is read in the merged rules, or at the version that it names, and neither is made here.
    examples = (
        example
        for id in applied.touched
        if (found := applied.after.get(id))
        for example in found.content.examples
    )
    with_examples = was is step and not any(example.at for example in examples)
    return [
        *report.diagnostics,
        *check_alone(history.copy(), applied, superseded, with_examples=with_examples),
    ]


def _place(filing: Filing) -> tuple[object, ...]:
    """All that decides which rules stand under a filing."""
    bases = [span.words for span in (filing.after, *filing.drafted_against) if span]
    filed = filing.filed.date if filing.filed else None
    days = (filed, filing.stated_days, filing.end)
    return filing.span.format, filing.number, filing.amendment, filing.status, days, bases
