"""Records what has become of a filing: its dates, its status, and the seal of its exhibit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from rulec.book import seals
from rulec.book.rulebook import Book
from rulec.drafting.files.editable import Entries
from rulec.drafting.files.splicer import Splicer
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.restating.in_place import FileRewriter, put_head_key, set_base
from rulec.history.apply import apply
from rulec.history.bases import overtakes
from rulec.history.events import Event
from rulec.history.merging.merge import merge
from rulec.history.staleness import shifts, staleness, unmatched
from rulec.history.timeline import Timeline
from rulec.source.filing_model import ENDINGS, TO_BE_ANNOUNCED, Dated, Filing
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic, RulecError, fault


@dataclass(frozen=True)
class Record:
    """`dates` are by key. With `reseal`, an exhibit that is no longer as it was filed is accepted as it now is."""

    dates: dict[str, Dated]
    reseal: bool = False
    full: bool = False


def record_filings(space: Workspace, names: Sequence[str], record: Record) -> list[Diagnostic]:
    """Puts the changed files in the workspace, and gives what the user should know. Raises RulecError."""
    timeline = space.history.timeline
    filings = dict.fromkeys(map(timeline.register.find, names))
    notices = [
        notice for filing in filings for notice in _record_dates(space, timeline, filing, record.dates)
    ]
    book = space.book
    return notices + [
        notice for filing in filings for notice in _seal(space, book, timeline.selector(filing), record)
    ]


def _record_dates(
    space: Workspace, timeline: Timeline, filing: Filing, dates: dict[str, Dated]
) -> list[Diagnostic]:
    if filing.status == "draft" and not dates:
        raise fault(
            "bad-value", f"{filing.name} is still a draft", help="give the day of filing with --filed"
        )
    splicer = space.splicer(filing.span)
    dated = replace(filing, filed=dates.get("filed", filing.filed))
    notices = [] if filing.sealed else _pin_base(splicer, timeline, dated, filing)
    notices += _set_dates(splicer.entries, filing, dates)
    space.rewrite(filing.span, splicer)
    return notices


def _pin_base(splicer: Splicer, timeline: Timeline, dated: Filing, filing: Filing) -> list[Diagnostic]:
    """Makes the file say which rules its exhibit is marked against, so that no later filing can change them.

    A file of format 1 becomes one of format 2, with the same meaning.
    """
    findings = [found for _, found in staleness(timeline, filing, date.today())] if filing.is_proposed else []
    if filing.is_proposed and unmatched(filing, timeline.drafted[filing].before):
        raise RulecError(*findings)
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


def _set_dates(entries: Entries, filing: Filing, dates: dict[str, Dated]) -> Iterator[Diagnostic]:
    status = _new_status(filing, dates)
    for key, dated in dates.items():
        put_head_key(entries, key, str(dated))
    put_head_key(entries, "status", status)
    changes = [change for change in entries["changes"] if isinstance(change, Entries)]
    if (
        status == "effective"
        and "operative" not in entries
        and not (changes and all("operative" in change for change in changes))
    ):
        put_head_key(entries, "operative", TO_BE_ANNOUNCED)
        yield Diagnostic(
            "recorded",
            f"the operative date is {TO_BE_ANNOUNCED}",
            "note",
            help="once it is known, record it with --operative",
        )
    if status in ENDINGS and filing.is_proposed and "operative" not in dates and filing.stated_days:
        for holder in (entries, *changes):
            holder.put("operative", None)
        message = (
            f"{filing.name} was {filing.status}, so it never took effect, "
            "and its proposed operative date is taken out"
        )
        yield Diagnostic(
            "recorded", message, "note", help="if it did take effect, give that day with --operative"
        )


def _new_status(filing: Filing, dates: dict[str, Dated]) -> str:
    endings = {**filing.endings, **{key: dates[key] for key in ENDINGS if key in dates}}
    if endings:
        return max(reversed(endings), key=lambda key: endings[key].date)
    if filing.has_ended:
        return filing.status
    if "operative" in dates or "approved" in dates or filing.status == "effective":
        return "effective"
    return "pending"


def _seal(space: Workspace, book: Book, name: str, record: Record) -> list[Diagnostic]:
    filing = book.timeline.register.find(name)
    broken = seals.broken_seal(book, filing)
    if filing.sealed and not record.reseal:
        return [replace(broken, severity="warning")] if broken else []
    seal = seals.seal_of(book, filing, full=record.full or seals.is_sealed_in_full(filing))
    splicer = space.splicer(filing.span)
    put_head_key(splicer.entries, "sealed", seal.stamp)
    space.rewrite(filing.span, splicer)
    space.put_beside(
        seals.copy_path(space.path, filing), "".join(f"{line}\n" for line in seal.lines).encode()
    )
    return [replace(broken, severity="note", help="it is now sealed as it stands")] if broken else []
