"""The citations that may be written at a place, and the one that a faulty citation may have meant."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from lsprotocol.types import CompletionItemKind

from rulec.document.labels import citing
from rulec.history import citations
from rulec.history.snapshot import ROOT, Link, Provision, Snapshot
from rulec.lsp.answers.cursor import Offer
from rulec.lsp.reading.meanings import parent_of_change
from rulec.lsp.reading.places import Place, Role
from rulec.lsp.reading.rules_at import RulesAt
from rulec_runtime.errors import RulecError
from rulec_runtime.phrasing import Suggestion, did_you_mean

_MOST_OFFERED = 200


def matching(rules: RulesAt, place: Place, role: Role, typed: str) -> Iterator[Offer]:
    wanted = _letters(typed)
    fitting = (pair for pair in _citations(rules, place, role) if wanted in _letters(pair[0]))
    for words, provision in islice(fitting, _MOST_OFFERED):
        opening = provision.content.heading or provision.content.text
        yield Offer(words, CompletionItemKind.Reference, opening.span.words[:80] if opening else "")


def likely_meant(rules: RulesAt, place: Place, role: Role, typed: str) -> str | None:
    """The citation with its missing labels put in, or with the spelling of its words corrected."""
    with suppress(RulecError):
        snapshot = _version(rules, role)
        return snapshot.citation(citations.search(snapshot, typed).id)
    # Numbers and short labels are all alike, so a guess among them would mislead.
    alike = (words for words, _ in _citations(rules, place, role) if _counters(words) == _counters(typed))
    guess = did_you_mean(typed, alike)
    return guess.meant if isinstance(guess, Suggestion) else None


def _letters(citation: str) -> str:
    return "".join(citation.casefold().replace(",", " ").split())


def _counters(citation: str) -> list[str]:
    """The `7`, `2` and `(a)` of `Options 7, Section 2(a)`."""
    return [label.split()[-1].strip(",") for _, label in citing.pieces(citation) if label.strip()]


def _version(rules: RulesAt, role: Role) -> Snapshot:
    return rules.patch.before if role == "old citation" else rules.patch.after


def _citations(rules: RulesAt, place: Place, role: Role) -> Iterator[tuple[str, Provision]]:
    snapshot = _version(rules, role)
    if role == "sibling":
        yield from (
            (child.label, child) for child in snapshot.children(snapshot[parent_of_change(rules, place)])
        )
        return
    if role == "near citation" and (origin := rules.origin(place)) != ROOT:
        yield from _nearby(snapshot, origin)
    yield from ((snapshot.citation(found.id), found) for found in snapshot.walk() if found.id != ROOT)


def _nearby(snapshot: Snapshot, origin: str) -> Iterator[tuple[str, Provision]]:
    """The provisions around one, nearest first, each in the fewest labels that name only it."""
    for above in reversed(snapshot.path(origin)):
        for child in snapshot.children(above):
            yield citations.reference(snapshot, Link(child.id, 1), origin), child
