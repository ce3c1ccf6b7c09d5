"""Makes a filing's file say which rules its exhibit is marked against, so that no later filing can change them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from rulec.analysis.lint.acknowledgements import acknowledged_in, stands
from rulec.book.rulebook import Book
from rulec.drafting.files.splicer import Splicer
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.restating.in_place import FileRewriter, set_base
from rulec.history.apply import apply
from rulec.history.bases import overtakes
from rulec.history.events import Event
from rulec.history.merging.merge import merge
from rulec.history.staleness import shifts, staleness, unmatched
from rulec.history.timeline import Timeline
from rulec.source.filing_model import Dated, Filing
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic, RulecError


def pin_bases(space: Workspace, filings: Sequence[Filing], filed: Dated | None) -> list[Diagnostic]:
    """A file of format 1 becomes one of format 2. Raises RulecError if that would change a word of the rules."""
    book = space.book
    notices = []
    for filing in filings:
        splicer = space.splicer(filing.span)
        notices += _pin_base(splicer, book.timeline, replace(filing, filed=filed or filing.filed), filing)
        space.rewrite(filing.span, splicer)
    if upgraded := [filing for filing in filings if not filing.is_merged]:
        _refuse_new_words(book, space.book, upgraded)
    return notices


def _refuse_new_words(old: Book, new: Book, upgraded: Sequence[Filing]) -> None:
    """Format 2 prints a few things otherwise, such as a duration that is worked out."""
    for filing in upgraded:
        name = old.timeline.selector(filing)
        was, now = (_words_near(book, name) for book in (old, new))
        for before, after in zip(was, now, strict=False):
            if before != after:
                raise filing.span.fault(
                    "words-lost",
                    f"{filing.name} is in format 1, and would print otherwise in format 2, which `record` needs\n"
                    f"    in format 1: {before.strip()}\n    in format 2: {after.strip()}",
                    "if that is acceptable, write `format: 2` on its first line, and run this again",
                )


def _words_near(book: Book, name: str) -> list[str]:
    """The words of all that a filing can affect: as it leaves them, and in the latest rules."""
    applied = book.timeline.named(name)
    reached = sorted(book.history.reach(applied).provisions)
    lines = []
    for snapshot in (applied.after, book.timeline.latest):
        text = book.history.compile(snapshot, Report()).rule_text
        citers = {citer for id in reached for citer in snapshot.store.citers.get(id, ())}
        for id in sorted(filter(snapshot.get, {*reached, *citers}), key=snapshot.position):
            lines += text.own(snapshot[id]).own_words()
    return lines


def _pin_base(splicer: Splicer, timeline: Timeline, dated: Filing, filing: Filing) -> list[Diagnostic]:
    is_live = filing.is_proposed or bool(filing.days_in_force and not timeline.is_replaced(filing))
    findings = [found for _, found in staleness(timeline, filing, date.today())] if is_live else []
    if filing.is_proposed and unmatched(filing, timeline.drafted[filing].before):
        raise RulecError(*findings)
    # Once it is pinned, nothing shows any more that it was overtaken.
    if overtaken := [
        found for found in findings if found.code == "overtaken" and stands(found, acknowledged_in(filing))
    ]:
        raise RulecError(*(replace(found, severity="error") for found in overtaken))
    events = _events_when_filed(timeline, filing, dated)
    base = timeline.replayer.version(events)
    report = Report()
    drafted = (
        timeline.drafted[filing]
        if filing.drafted_against or not filing.is_proposed
        else apply(filing, base, report)
    )
    report.raise_errors()
    wanted = merge(drafted, base, lambda _: None)
    if wanted.conflicts or any(shifts(drafted, base, is_merged=True)):
        advice = f"if it has not yet been filed, undo this and run `rulec update {filing.number}` first"
        return [
            replace(found, severity="warning", help=advice)
            for found in (*timeline.applied[filing].faults, *findings)
        ]
    FileRewriter(splicer, filing, drafted, wanted).rewrite()
    set_base(splicer.entries, timeline, events)
    return []


def _events_when_filed(timeline: Timeline, filing: Filing, dated: Filing) -> list[Event]:
    """A draft's exhibit shows all that is adopted, unless that came after it was filed. Any other's stays as it is."""
    under_it = timeline.events_under(filing)
    if filing.status != "draft":
        return list(timeline.replayer.seen[filing]) if filing.is_merged else under_it
    seen = timeline.replayer.seen[filing] if filing.drafted_against else []
    return [event for event in under_it if event in seen or not overtakes(event, dated)]
