"""Records what has become of a filing: its dates, its status, and the seal of its exhibit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from rulec.book import seals
from rulec.book.rulebook import Book
from rulec.drafting.files.editable import Entries, tree_of
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.pinning import pin_bases
from rulec.drafting.restating.in_place import put_head_key
from rulec.source.filing_model import ENDINGS, TO_BE_ANNOUNCED, Dated, Filing
from rulec.source.positions import Scalar
from rulec_runtime.errors import Diagnostic, fault
from rulec_runtime.phrasing import counted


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
    if not record.dates and (draft := next((filing for filing in filings if filing.status == "draft"), None)):
        raise fault("bad-value", f"{draft.name} is still a draft", help="give the day of filing with --filed")
    notices = pin_bases(space, [filing for filing in filings if not filing.sealed], record.dates.get("filed"))
    for filing in filings if record.dates else ():
        splicer = space.splicer(filing.span)
        notices += _set_dates(splicer.entries, filing, record.dates)
        space.rewrite(filing.span, splicer)
    book = space.book
    return notices + [
        notice for filing in filings for notice in _seal(space, book, timeline.selector(filing), record)
    ]


def _set_dates(entries: Entries, filing: Filing, dates: dict[str, Dated]) -> Iterator[Diagnostic]:
    _refuse_revival(filing, dates)
    status = _new_status(filing, dates)
    changes = [change for change in entries["changes"] if isinstance(change, Entries)]
    for key, dated in dates.items():
        if key == "operative":
            yield from _set_operative(entries, changes, filing, dated)
        else:
            put_head_key(entries, key, str(dated))
    put_head_key(entries, "status", status)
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


def _refuse_revival(filing: Filing, dates: dict[str, Dated]) -> None:
    """A filing has one spell in force."""
    later = (dated for key, dated in dates.items() if key in ("approved", "operative"))
    if filing.end and any(dated.date >= filing.end for dated in later):
        message = f"{filing.name} was {filing.status} from {filing.end}, so it cannot take effect after that"
        advice = f"to bring it back, as when a suspended filing is approved, use `rulec new --refile {filing.number}`"
        raise filing.span.fault("filing-order", message, advice)


def _set_operative(
    entries: Entries, changes: list[Entries], filing: Filing, day: Dated
) -> Iterator[Diagnostic]:
    """Where only some changes of an adopted filing still wait for a date, the date is theirs."""
    waiting = [change for change in changes if _is_unannounced(change)]
    waits_itself = filing.status != "effective" or _is_unannounced(entries)
    if waiting and not waits_itself:
        for change in waiting:
            change.put("operative", str(day))
        yield Diagnostic(
            "recorded",
            f"{day} is the date of the {counted(len(waiting), 'change')} that had none yet",
            "note",
        )
        return
    in_force = filing.operative and filing.operative.date in filing.days_in_force
    if (
        filing.operative
        and in_force
        and filing.operative.date <= date.today()
        and day.date != filing.operative.date
    ):
        message = (
            f"{filing.name} took effect on {filing.operative}, and another date would change past answers"
        )
        advice = "to correct that date, or the date of one of its changes, edit `operative` in its file"
        raise (filing.operative.span or filing.span).fault("time-erased", message, advice)
    put_head_key(entries, "operative", str(day))
    if waiting:
        message = f"the date of {counted(len(waiting), 'change')} is still {TO_BE_ANNOUNCED}"
        yield Diagnostic("recorded", message, "note", help="once it is known, record it with --operative")


def _is_unannounced(entries: Entries) -> bool:
    written = tree_of(entries.get("operative"))
    return isinstance(written, Scalar) and written.span.words.lower() == TO_BE_ANNOUNCED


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
    seal = seals.seal_of(book, filing, full=record.full)
    splicer = space.splicer(filing.span)
    put_head_key(splicer.entries, "sealed", str(seal.stamp))
    space.rewrite(filing.span, splicer)
    space.put_beside(
        seals.copy_path(space.path, filing), "".join(f"{line}\n" for line in seal.lines).encode()
    )
    return [replace(broken, severity="note", help="it is now sealed as it stands")] if broken else []
