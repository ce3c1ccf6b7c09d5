"""Turns versions of a rulebook into documents: an exhibit, any two versions marked, or the clean text."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal

from rulec.book import remarks
from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.document.labels.citing import is_paragraph
from rulec.document.labels.rule_numbers import split_rule_label
from rulec.document.marked import NO_CHANGE, Body, Document, Front
from rulec.document.passage import Passage
from rulec.formats.export import export
from rulec.formats.writing.front_matter import ExportOptions
from rulec.history import citations
from rulec.history.notes import marked_under
from rulec.history.reach import is_displaced
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.redlining.identity import identify
from rulec.redlining.passages import Extent, WordsNeeded, clean, mark
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic, RulecError, fault


def exhibit(book: Book, filing: str, *, exhibit: int = 5, full: bool = False, **options: Any) -> str | bytes:
    """A filing's exhibit, exported. `options` are the fields of `ExportOptions`."""
    return export(exhibit_document(book, filing, exhibit, full), ExportOptions(house=book.path, **options))


def show(book: Book, version: BookVersion, citation: str | None = None, **options: Any) -> str | bytes:
    """The clean text of a version, exported. `options` are the fields of `ExportOptions`."""
    return export(clean_document(book, version, citation), ExportOptions(house=book.path, **options))


def exhibit_document(
    book: Book, filing: str, number: int = 5, full: bool = False, *, checks_all: bool = True
) -> Document:
    """Exhibit 5 marks a filing against the rules before it, and Exhibit 4 against its earlier version.

    Without `checks_all`, what the filing cannot reach is taken to be unchanged, and is not compared.
    """
    if number not in (4, 5):
        raise fault("no-exhibit", f"rulec writes Exhibit 5 and Exhibit 4, not Exhibit {number}")
    applied = book.exhibited(filing)
    if number == 4:
        versions = [_amended_version(book, applied).after, applied.after, applied.before]
    else:
        versions = [applied.before, applied.after]
    body = _mark(book, versions, "sections" if full else "changes", checks_all=checks_all)
    front = front_of(
        book, "exhibit", file_number=applied.filing.number, amendment=applied.filing.amendment, exhibit=number
    )
    if applied.filing.is_merged and (caution := remarks.inoperative_base(book.timeline, applied)):
        front = replace(front, notice=f"{front.notice} {caution}".strip())
    return Document(
        front, body or NO_CHANGE, may_come_back=applied.filing.is_proposed and not applied.filing.sealed
    )


def marked(book: Book, old: Snapshot, new: Snapshot, names: tuple[str, str] = ("", "")) -> Document:
    """Any two versions, titled by `names` if they are given. The body is empty if no word differs."""
    old_name, new_name = names
    front = front_of(book, "redline", old_name=old_name, new_name=new_name)
    return Document(front, _mark(book, [old, new], "changes", checks_all=True))


def clean_document(
    book: Book, version: BookVersion, citation: str | None = None, *, notes: bool = False
) -> Document:
    """A version or one provision of it, under its chain of headings. `notes` adds readings and doubts."""
    snapshot = version.snapshot
    id = citations.search(snapshot, citation).id if citation else ROOT
    shown = list(snapshot.walk(id))
    chain = {ROOT} | _ids(snapshot.path(id))
    # A note that stands under a provision further up is printed with any part that bears its mark.
    marked_notes = {
        inner.id for note in marked_under(snapshot, snapshot[id]) for inner in snapshot.walk(note)
    }

    def pruned(passage: Passage) -> Passage:
        if passage.id == id:
            return passage
        children = tuple(pruned(child) for child in passage.children if child.id in chain)
        kept = tuple(note for note in passage.notes if note.id in chain | marked_notes)
        return replace(passage, blocks=(), closing=(), children=children, notes=kept)

    text = pruned(_words(book, snapshot, chain | _ids(shown) | marked_notes))
    beside = remarks.cautions(version, of_format_1=notes)
    for held, lines in remarks.readings_and_doubts(shown).items() if notes else ():
        beside[held] = [*beside.get(held, ()), *lines]
    body = clean(text, beside)
    return Document(front_of(book, "rulebook", version=_version_line(version)), body)


def unprinted_cautions(version: BookVersion, citation: str | None) -> Iterator[Diagnostic]:
    """The changes that are waiting, where an export does not say so itself."""
    snapshot = version.snapshot
    top = citations.search(snapshot, citation).id if citation else ROOT
    for id, events in remarks.waiting_at(version).items():
        if top == ROOT or snapshot.contains(top, id):
            for event in (event for event in events if not event.filing.is_merged):
                message = f"a change is waiting: {remarks.waiting_words(event)}"
                yield Diagnostic("waiting", message, "note", citation=snapshot.citation(id))


def front_of(book: Book, kind: Literal["exhibit", "rulebook", "redline", "memo"], **facts: Any) -> Front:
    notice = book.timeline.settings.notice
    return Front(kind, exchange=book.exchange, rulebook=book.title, notice=notice, **facts)


def _amended_version(book: Book, applied: AppliedFiling) -> AppliedFiling:
    """The version of a filing that an amendment replaces."""
    filing = applied.filing
    if earlier := book.timeline.earlier_version(filing):
        return book.verified(earlier)
    if not filing.amendment:
        message = f"{filing.number} is not an amendment, so it has no Exhibit 4"
        raise fault("no-exhibit", message, help="leave out `--exhibit 4` to get its Exhibit 5")
    missing = f"Amendment {filing.amendment - 1}" if filing.amendment > 1 else "the original filing"
    message = f"Exhibit 4 marks {filing.name} against {missing}, which is not in this rulebook"
    raise fault("no-exhibit", message, help=f"add {missing} to the `filings` folder")


def _mark(book: Book, versions: Sequence[Snapshot], extent: Extent, *, checks_all: bool) -> Body:
    """The second version marked against the first.

    A third is the base that two versions of one filing both build on. What they add to it is paired by its words,
    and all that either changes is printed.
    """
    old, new, *bases = versions
    base = bases[0] if bases else None
    reached = {id for other in versions[1:] for id in book.history.reach_between(old, other).provisions}

    def marked_from(wanted: Collection[str] | None) -> Body:
        before, after, *unamended = _texts(book, versions, wanted, reached)
        if base is None:
            return mark(before, after, extent)
        before, after = identify(before, after, lambda id: base.get(id) is not None)
        return mark(before, after, extent, _differs_from_base(unamended[0], base, new))

    wanted = _near(versions, reached) | (_may_differ(versions) if checks_all else set())
    try:
        return marked_from(wanted)
    except WordsNeeded:
        return marked_from(None)


def _differs_from_base(unamended: Passage, base: Snapshot, new: Snapshot) -> Callable[[Passage], bool]:
    as_in_base = {passage.id: _own_part(passage) for passage in unamended.walk()}
    moved = {id for id in as_in_base if (now := new.get(id)) and now.moved_by is not base[id].moved_by}
    return lambda shown: shown.id in moved or as_in_base.get(shown.id) != _own_part(shown)


def _own_part(passage: Passage) -> Passage:
    return replace(passage, children=(), notes=())


def _near(versions: Sequence[Snapshot], reached: Collection[str]) -> set[str]:
    """The sections that hold some provisions, and all above those."""
    wanted = {ROOT}
    for version in versions:
        for section in {_outside_paragraphs(version, version[id]).id for id in reached if version.get(id)}:
            wanted |= _ids(version.walk(section)) | _ids(version.path(section))
    return wanted


def _may_differ(versions: Sequence[Snapshot]) -> set[str]:
    """The further provisions whose words are compared, so that what is abridged is seen to be unchanged.

    They are all that cite from or into a part of the rulebook that differs. The rest come from the same source, with
    the same values, in every version.
    """
    wanted: set[str] = set()
    for version in versions:
        provisions = list(version.walk())
        differing = [one for one in provisions if any(other.get(one.id) is not one for other in versions)]
        unsettled = _unsettled_parts(version, differing, versions)
        citers = [
            one
            for one in provisions
            if one.links and not unsettled.isdisjoint((one.id, *(link.target for link in one.links.values())))
        ]
        for provision in (*differing, *citers, *_printing_tables_of(citers, provisions)):
            wanted |= _ids(version.path(provision.id))
    return wanted


def _printing_tables_of(owners: Sequence[Provision], provisions: Sequence[Provision]) -> Iterator[Provision]:
    tables = {name for owner in owners for name in owner.content.tables}
    for provision in provisions if tables else ():
        printed = (name.name for template in provision.content.templates for name in template.names)
        if any(name.rpartition(".")[2] in tables for name in printed):
            yield provision


def _unsettled_parts(
    version: Snapshot, differing: Sequence[Provision], versions: Sequence[Snapshot]
) -> set[str]:
    """All in the top divisions that differ. A division that comes, goes or moves can change any citation."""
    for provision in differing:
        is_division = not is_paragraph(provision.label) or split_rule_label(provision.label)
        if is_division and any(is_displaced(provision, other.get(provision.id)) for other in versions):
            return _ids(version.walk())
    tops = {top.id for provision in differing for top in version.path(provision.id)[:1]}
    return {id for other in versions for top in tops if other.get(top) for id in _ids(other.walk(top))}


def _outside_paragraphs(version: Snapshot, provision: Provision) -> Provision:
    """The provision, or if it is a paragraph, the section that holds it."""
    while is_paragraph(provision.label) and provision.parent != ROOT:
        provision = version[provision.parent]
    return provision


def _texts(
    book: Book, versions: Sequence[Snapshot], wanted: Collection[str] | None, reached: Collection[str]
) -> list[Passage]:
    """The text of each version. A fault in it stops an exhibit only if it stands near the changes."""
    near = {
        version.citation(above.id)
        for version in versions
        for id in reached
        if version.get(id)
        for above in version.path(id)
    }
    texts = []
    for version in versions:
        report = Report()
        texts.append(book.history.compile(version, report).rule_text.passage(ROOT, wanted))
        if faults := [found for found in report.diagnostics if found.citation in near]:
            raise RulecError(*faults)
    return texts


def _ids(provisions: Iterable[Provision]) -> set[str]:
    return {provision.id for provision in provisions}


def _words(book: Book, snapshot: Snapshot, wanted: Collection[str]) -> Passage:
    """The rulebook, in which whatever is not wanted is a stub."""
    report = Report()
    root = book.history.compile(snapshot, report).rule_text.passage(ROOT, wanted)
    report.raise_errors()
    return root


def _version_line(version: BookVersion) -> str:
    """Says which version an export is, so that proposed or doubtful text is not taken for the rule in force."""
    name = version.name
    if name.startswith("before:"):
        when = f"before {name.removeprefix('before:')}"
    elif name[0].isdigit():
        when = f"on {name}"
    else:
        when = f"after {name}"
    cautions = (f"Caution: {warning.message.rstrip('.')}." for warning in version.warnings)
    return " ".join([f"The text as it stands {when}.", *cautions])
