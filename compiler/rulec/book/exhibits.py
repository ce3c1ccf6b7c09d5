"""Turns versions of a rulebook into documents: an exhibit, any two versions marked, or the clean text."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Literal

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.document.marked import NO_CHANGE, Body, Document, Front
from rulec.document.passage import Passage
from rulec.formats.export import export
from rulec.formats.writing.front_matter import Options
from rulec.history import citations
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.redlining.identity import identify
from rulec.redlining.passages import clean, mark
from rulec.source.positions import Report
from rulec_runtime.errors import fault


def exhibit(book: Book, filing: str, *, exhibit: int = 5, full: bool = False, **options: Any) -> str | bytes:
    """`options` are the fields of `Options`."""
    return export(exhibit_document(book, filing, exhibit, full), Options(house=book.path, **options))


def show(book: Book, version: BookVersion, citation: str | None = None, **options: Any) -> str | bytes:
    return export(clean_document(book, version, citation), Options(house=book.path, **options))


def exhibit_document(book: Book, filing: str, number: int = 5, full: bool = False) -> Document:
    if number not in (4, 5):
        raise fault("no-exhibit", f"rulec writes Exhibit 5 and Exhibit 4, not Exhibit {number}")
    step = book.applied(filing)
    if number == 4:
        body = _mark(book, _earlier(book, step).after, step.after, full, base=step.before)
    else:
        body = _mark(book, step.before, step.after, full)
    facts = {"file_number": step.filing.number, "amendment": step.filing.amendment, "exhibit": number}
    return Document(_front(book, "exhibit", **facts), body or NO_CHANGE)


def marked(book: Book, old: Snapshot, new: Snapshot, names: tuple[str, str] = ("", "")) -> Document:
    """Any two versions, titled by `names` if they are given. The body is empty if no word differs."""
    return Document(
        _front(book, "redline", old_name=names[0], new_name=names[1]), _mark(book, old, new, False)
    )


def clean_document(
    book: Book, version: BookVersion, citation: str | None = None, *, notes: bool = False
) -> Document:
    """A version or one provision of it, under its chain of headings. `notes` adds readings and doubts."""
    snapshot = version.snapshot
    id = citations.search(snapshot, citation).id if citation else ROOT
    shown = list(snapshot.walk(id))
    chain = [ROOT, *(provision.id for provision in snapshot.path(id))]

    def pruned(passage: Passage) -> Passage:
        if passage.id == id:
            return passage
        children = tuple(pruned(child) for child in passage.children if child.id in chain)
        return replace(passage, blocks=(), closing=(), children=children)

    text = pruned(_words(book, snapshot, {*chain, *(provision.id for provision in shown)}))
    body = clean(text, _notes(shown) if notes else None)
    return Document(_front(book, "rulebook", version=_version_line(version)), body)


def _front(book: Book, kind: Literal["exhibit", "rulebook", "redline"], **facts: Any) -> Front:
    return Front(kind, book.exchange, book.title, book.timeline.settings.notice, **facts)


def _earlier(book: Book, step: AppliedFiling) -> AppliedFiling:
    filing = step.filing
    if earlier := book.timeline.earlier_version(filing):
        return book.verified(earlier)
    if not filing.amendment:
        message = f"{filing.number} is not an amendment, so it has no Exhibit 4"
        raise fault("no-exhibit", message, help="leave out `--exhibit 4` to get its Exhibit 5")
    missing = f"Amendment {filing.amendment - 1}" if filing.amendment > 1 else "the original filing"
    message = f"Exhibit 4 marks {filing.name} against {missing}, which is not in this rulebook"
    raise fault("no-exhibit", message, help=f"add {missing} to the `filings` folder")


def _mark(book: Book, old: Snapshot, new: Snapshot, full: bool, base: Snapshot | None = None) -> Body:
    """`base` is what two versions of one filing both build on. What they add to it is paired by its words."""
    wanted = {ROOT}
    for id in book.history.reach_between(old, new).provisions - {ROOT}:
        was, now = old.get(id), new.get(id)
        # Gaining or losing a heading may change how a provision is set out, and then all of it is printed.
        restyled = was and now and (was.content.heading is None) != (now.content.heading is None)
        for snapshot in (old, new):
            if snapshot.get(id):
                wanted.update(provision.id for provision in snapshot.path(id))
                wanted.update(provision.id for provision in (snapshot.walk(id) if restyled else ()))
    if full:
        for snapshot in (old, new):
            for top in wanted.intersection(snapshot[ROOT].children):
                wanted.update(provision.id for provision in snapshot.walk(top))
    before, after = _words(book, old, wanted), _words(book, new, wanted)
    if base:
        before, after = identify(before, after, lambda id: base.get(id) is not None)
    return mark(before, after, "sections" if full else "changes")


def _words(book: Book, snapshot: Snapshot, wanted: Collection[str]) -> Passage:
    """The rulebook, in which whatever is not wanted is a stub."""
    report = Report()
    root = book.history.compile(snapshot, report).rule_text.passage(ROOT, wanted)
    report.raise_errors()
    return root


def _version_line(version: BookVersion) -> str:
    """Travels with an export, so that proposed or doubtful text is not taken for the rule in force."""
    name = version.name
    if name.startswith("before:"):
        when = f"before {name.removeprefix('before:')}"
    else:
        when = f"on {name}" if name[0].isdigit() else f"after {name}"
    cautions = (f"Caution: {warning.message.rstrip('.')}." for warning in version.warnings)
    return " ".join([f"The text as it stands {when}.", *cautions])


def _notes(provisions: list[Provision]) -> dict[str, list[str]]:
    notes: dict[str, list[str]] = {}
    told = set()
    for provision in provisions:
        lines = [
            f"Reading: {each.reading}" + (f" Why: {each.reason}" if each.reason else "")
            for each in provision.content.readings
        ]
        for filing in provision.origins.values():
            if filing not in told and (day := filing.operative) and day.assumed:
                told.add(filing)
                lines.append(
                    f"Note: the operative date of {filing.number or 'this text'}, {day.date}, is assumed. {day.assumed}"
                )
        notes[provision.id] = [" ".join(line.split()) for line in lines]
    return notes
