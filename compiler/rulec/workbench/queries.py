"""Finds what a request's parameters ask for: a flag, a choice, a version, or a marked document."""

from rulec.book import exhibits
from rulec.book.version import BookVersion
from rulec.document.marked import Document
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.request_errors import RequestError, blaming, request_error
from rulec_runtime.inputs import NO, YES
from rulec_runtime.phrasing import listed

Query = dict[str, str]

_MOST_CHARACTERS_QUOTED = 60


def _wrong_word(name: str, word: str, wanted: str) -> RequestError:
    message = f"`{name}` must be {wanted}, not `{word[:_MOST_CHARACTERS_QUOTED]}`"
    return request_error(422, name, "bad-field", message)


def flag(query: Query, name: str) -> bool:
    word = query.get(name, "no").lower()
    if word not in YES | NO:
        raise _wrong_word(name, word, "true or false")
    return word in YES


def choice(query: Query, name: str, choices: tuple[str, ...]) -> str:
    """Which of the choices a parameter names. The first is the default."""
    word = query.get(name, choices[0])
    if word not in choices:
        raise _wrong_word(name, word, listed(choices, "or"))
    return word


def chosen_version(save: CompiledSave, query: Query, name: str) -> BookVersion:
    """The version that a parameter names. For a day, a page's picker sends `date`, and the day in NAME_date."""
    if query.get(name) != "date":
        return save.at(query.get(name), name)
    if not query.get(f"{name}_date"):
        raise request_error(422, name, "missing-field", "no date was given", "choose a date, or a filing")
    return save.at(query[f"{name}_date"], name)


def version_pair(save: CompiledSave, query: Query) -> tuple[BookVersion, BookVersion]:
    """The versions on either side of `filing`, or else `before` and `after`."""
    advice = "give `filing`, or else both `before` and `after`"
    filing = query.get("filing")
    for name in ("before", "after"):
        if filing and name in query:
            raise request_error(422, name, "bad-field", f"`{name}` cannot be given with `filing`", advice)
        if not filing and not query.get(name):
            absent = name if "before" in query or "after" in query else "filing"
            raise request_error(422, absent, "missing-field", f"`{absent}` is missing", advice)
    if filing:
        with blaming("filing"):
            return save.book.at(f"before:{filing}"), save.book.at(filing)
    return chosen_version(save, query, "before"), chosen_version(save, query, "after")


def marked_document(save: CompiledSave, query: Query) -> Document:
    """A filing's exhibit, or one version marked against another."""
    old, new = version_pair(save, query)
    if filing := query.get("filing"):
        number = int(choice(query, "exhibit", ("5", "4")))
        full = flag(query, "full")
        with blaming("exhibit"):
            return exhibits.exhibit_document(save.book, filing, number, full)
    for name in ("exhibit", "full"):
        if name in query:
            raise request_error(422, name, "bad-field", f"`{name}` can be given only with `filing`")
    return exhibits.marked(save.book, old.snapshot, new.snapshot, (old.name, new.name))
