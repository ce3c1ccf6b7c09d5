"""The marked text that a request asks for: a filing's exhibit, or any two versions."""

from rulec.book import exhibits
from rulec.document.marked import Document
from rulec.workbench.edition import Edition
from rulec.workbench.failures import blaming, refusal
from rulec.workbench.query import Query, choice, flag, version_pair


def marked_document(edition: Edition, query: Query) -> Document:
    old, new = version_pair(edition, query)
    if filing := query.get("filing"):
        number, full = int(choice(query, "exhibit", ("5", "4"))), flag(query, "full")
        with blaming("exhibit"):
            return exhibits.exhibit_document(edition.book, filing, number, full)
    for name in query.keys() & {"exhibit", "full"}:
        raise refusal(422, name, "bad-field", f"`{name}` can be given only with `filing`")
    before, after = old.snapshot, new.snapshot
    return exhibits.marked(edition.book, before, after, (old.name, new.name))
