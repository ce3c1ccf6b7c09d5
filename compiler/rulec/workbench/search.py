"""Searches a version's citations, words, readings and names."""

import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from rulec.history import citations
from rulec.workbench.reader import Reader
from rulec_runtime.errors import RulecError

_BEFORE, _LENGTH = 90, 340
_PLAIN = str.maketrans("“”‘’_", "\"\"'' ")


@dataclass(frozen=True)
class Hit:
    """`excerpt` alternates between other words and those that were sought."""

    id: str
    excerpt: list[str]
    names: list[str]


def _excerpt(text: str, pattern: re.Pattern[str]) -> list[str]:
    first = pattern.search(text.translate(_PLAIN))
    start = text.rfind(" ", 0, max(0, first.start() - _BEFORE)) + 1 if first else 0
    end = text.find(" ", start + _LENGTH)
    shown = "… " * bool(start) + (text[start:] if end < 0 else text[start:end] + " …")
    edges = [0, *(edge for found in pattern.finditer(shown.translate(_PLAIN)) for edge in found.span()), None]
    return [shown[low:high] for low, high in pairwise(edges)]


def search(reader: Reader, query: str) -> list[Hit]:
    """Provisions that hold every word, or phrase in quotation marks. One that the query cites comes first."""
    terms = re.findall(r'"([^"]+)"|([^\s"]+)', " ".join(query.translate(_PLAIN).split()))
    sought = [re.compile(re.escape(phrase or word), re.IGNORECASE) for phrase, word in terms]
    if not sought:
        return []
    any_term = re.compile("|".join(one.pattern for one in sought), re.IGNORECASE)
    cited = None
    with suppress(RulecError):
        cited = citations.search(reader.snapshot, query).id
    hits = []
    for id, text in reader.searchable():
        content = reader.snapshot[id].content
        defined = (*content.inputs, *content.decisions, *content.parameters, *content.tables, *content.rules)
        names = [name for name in defined if all(one.search(name.translate(_PLAIN)) for one in sought)]
        if id == cited or names or all(one.search(text.translate(_PLAIN)) for one in sought):
            hits.append(Hit(id, _excerpt(text, any_term), names))
    return sorted(hits, key=lambda hit: hit.id != cited)
