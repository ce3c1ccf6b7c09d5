"""Searches a version's citations, words, readings and names."""

import re
from dataclasses import dataclass
from itertools import pairwise

from rulec.history import citations
from rulec.workbench.views.version_view import VersionView
from rulec_runtime.errors import RulecError

# In characters.
_EXCERPT_LEAD = 90
_EXCERPT_LENGTH = 340
# Curly quotes match straight ones, and a name matches its words. Each character keeps its place.
_PLAIN = str.maketrans("“”‘’_", "\"\"'' ")


@dataclass(frozen=True)
class Hit:
    """A provision that was found. `excerpt` alternates between other words and those that were sought."""

    id: str
    excerpt: list[str]
    names: list[str]


def _terms(query: str) -> list[re.Pattern[str]]:
    """A pattern for each word of a query, or phrase in quotation marks."""
    plain = " ".join(query.translate(_PLAIN).split())
    terms = re.findall(r'"([^"]+)"|([^\s"]+)', plain)
    return [re.compile(re.escape(phrase or word), re.IGNORECASE) for phrase, word in terms]


def _holds_all(text: str, terms: list[re.Pattern[str]]) -> bool:
    plain = text.translate(_PLAIN)
    return all(term.search(plain) for term in terms)


def _cited_id(view: VersionView, query: str) -> str | None:
    try:
        return citations.search(view.snapshot, query).id
    except RulecError:
        return None


def _around_first_match(text: str, pattern: re.Pattern[str]) -> str:
    """A stretch of whole words, with an ellipsis wherever it is cut."""
    first = pattern.search(text.translate(_PLAIN))
    start = text.rfind(" ", 0, max(0, first.start() - _EXCERPT_LEAD)) + 1 if first else 0
    end = text.find(" ", start + _EXCERPT_LENGTH)
    shown = text[start:] if end < 0 else text[start:end] + " …"
    return "… " + shown if start else shown


def _excerpt(text: str, pattern: re.Pattern[str]) -> list[str]:
    shown = _around_first_match(text, pattern)
    edges = [edge for match in pattern.finditer(shown.translate(_PLAIN)) for edge in match.span()]
    return [shown[start:end] for start, end in pairwise([0, *edges, len(shown)])]


def search(view: VersionView, query: str) -> list[Hit]:
    """Provisions that hold every word, or phrase in quotation marks. One that the query cites comes first."""
    terms = _terms(query)
    if not terms:
        return []
    any_term = re.compile("|".join(term.pattern for term in terms), re.IGNORECASE)
    cited = _cited_id(view, query)
    hits = []
    for id, text in view.searchable():
        content = view.snapshot[id].content
        defined = (*content.inputs, *content.decisions, *content.parameters, *content.tables, *content.rules)
        names = [name for name in defined if _holds_all(name, terms)]
        if id == cited or names or _holds_all(text, terms):
            hits.append(Hit(id, _excerpt(text, any_term), names))
    return sorted(hits, key=lambda hit: hit.id != cited)
