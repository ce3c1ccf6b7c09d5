"""One version of the rulebook, as the pages ask about it: words, logic, and where names and citations lead."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from textwrap import shorten

from rulec.book.version import BookVersion
from rulec.document.labels.series import is_division
from rulec.document.passage import Passage
from rulec.history import citations
from rulec.history.snapshot import ROOT, Provision
from rulec.ir.nodes import Rule
from rulec.prose import sentences
from rulec.prose.english import English, term
from rulec.prose.phrases import Phrase, Piece, fill, joined
from rulec.prose.rule_text import stub
from rulec.workbench.references import LinkedWords, referring
from rulec.workbench.urls import url

_FIRST_WORDS = 30


@dataclass(frozen=True)
class Link:
    """`about` is what a reader would want to know without following it."""

    href: str
    about: str


class Reader:
    def __init__(self, version: BookVersion) -> None:
        self.version = version
        self.compiled = version.compiled
        self.snapshot = self.compiled.snapshot
        self.passage = cache(self._passage)
        self.citation = cache(self.snapshot.citation)
        self.logic = cache(self._logic)
        self._referring = cache(lambda id: referring(self.compiled, self.snapshot[id]))

    def _passage(self, id: str) -> Passage:
        return self.compiled.rule_text.own(self.snapshot[id])

    def is_division(self, id: str) -> bool:
        return is_division(stub(self.snapshot[id]))

    def is_outlined(self, id: str) -> bool:
        """The outline has the divisions, and the paragraphs directly under them."""
        parent = self.snapshot[id].parent
        return parent == ROOT or (self.is_division(parent) and self.is_outlined(parent))

    def first_words(self, id: str) -> str:
        return shorten(" ".join(self.passage(id).own_words()), _FIRST_WORDS, placeholder="…")

    def heading(self, id: str) -> str:
        return self.passage(id).heading.plain if self.snapshot[id].content.heading else ""

    def runs(self, id: str, words: str) -> list[LinkedWords]:
        return self._referring(id).get(words, [LinkedWords(words)])

    def href(self, id: str) -> str:
        return url("/rules", at=self.version.name, cite=self.citation(id))

    def find(self, citation: str) -> str | None:
        found = citations.find(self.snapshot, citation)
        return found.id if found else None

    def citers(self, id: str) -> list[str]:
        candidates = filter(None, map(self.snapshot.get, self.snapshot.store.citers.get(id, ())))
        found = [one.id for one in candidates if any(link.target == id for link in one.links.values())]
        return sorted(found, key=self.snapshot.position)

    def searchable(self) -> Iterator[tuple[str, str]]:
        """Each provision's id, with its words and readings."""
        for provision in self.snapshot.walk():
            if provision.id != ROOT:
                readings = (f"{one.reading} {one.reason}" for one in provision.content.readings)
                heading, *words = self.passage(provision.id).own_words()
                text = " ".join([heading + "." * heading[-1:].isalnum(), *words, *readings])
                yield provision.id, " ".join(text.split())

    def _logic(self, id: str) -> dict[str, list[Phrase]]:
        provision = self.snapshot[id]
        content = provision.content
        found = {}
        if content.declares_names:
            rules = self.compiled.lowering.scope_of(id).rules.items()
            called = frozenset(name for name, ways in rules if any(one.signature.arguments for one in ways))
            found = sentences.statements(English(called), content)
        outranked = [(Piece("citation", one.text, one.text),) for one in content.notwithstanding]
        if outranked and content.has_logic:
            words = "Where both apply, these rules prevail over those of {}"
            found["notwithstanding"] = [fill(words, joined(outranked, "and"))]
        for name, citing in self._exceptions(provision):
            found[f"exceptions {name}"] = [
                fill("For {}, this gives way to {}", term(name), joined(citing, "and"))
            ]
        return found

    def _exceptions(self, provision: Provision) -> Iterator[tuple[str, list[Phrase]]]:
        """Without these, a rule that another provision outranks would read as the whole truth."""
        lowering, id = self.compiled.lowering, provision.id
        if not provision.content.has_logic:
            return
        scope = lowering.scope_of(id)
        for name, ways in scope.rules.items():
            own = [one for one in ways if one.provision.id == id]
            rule = lowering.member(scope, own[0].signature.name) if 0 < len(own) < len(ways) else None
            if isinstance(rule, Rule):
                cases = (case for case in rule.cases if case.origin.provision == id)
                above = {rule.cases[at].origin.provision for case in cases for at in case.yields_to} - {id}
                if ranked := sorted(above, key=self.snapshot.position):
                    yield name, [(Piece("citation", self.citation(one)),) for one in ranked]

    def cited(self, id: str, written: str) -> str | None:
        """Where a citation in a provision's logic leads now, whatever has moved since it was written."""
        links = self.snapshot[id].links.items()
        targets = (
            link.target
            for (part, text), link in links
            if text == written and part[0] not in ("heading", "text", "closing", "readings")
        )
        return next(filter(self.snapshot.get, targets), None)

    def definition(self, id: str, name: str) -> Link | None:
        """Where a name that a provision uses is defined. A word that may be a choice is left alone."""
        if not name:
            return None
        scope = self.compiled.lowering.scope_of(id)
        qualifier, _, name = name.rpartition(".")
        other = self.compiled.lowering.scopes.named(qualifier, scope) if qualifier else scope
        if other is None or name not in other or name in scope.choices:
            return None
        places: list[Provision]
        if name in other.parameters:
            places = [other.parameters[name][0]]
            typed = other.parameters[name][1].typed
            about = f"{typed if isinstance(typed, str) else ', '.join(typed)}, set in"
        elif name in other.inputs:
            places, about = [other.inputs[name][0]], "An input, declared in"
        else:
            places, about = [one.provision for one in other.rules[name]], "Defined in"
        cited = "; ".join(dict.fromkeys(self.citation(one.id) for one in places))
        return Link(self.href(places[0].id), f"{about} {cited}")
