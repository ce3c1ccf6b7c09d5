"""One version of the rulebook, as the pages ask about it: words, logic, and where names and citations lead."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from textwrap import shorten

from rulec.book.remarks import cautions
from rulec.book.version import BookVersion
from rulec.document.labels.series import is_division
from rulec.document.passage import Passage
from rulec.document.text import Text
from rulec.history import citations
from rulec.history.snapshot import ROOT, Provision
from rulec.ir.scopes import Scope
from rulec.prose.phrases import Phrase
from rulec.prose.rule_text import stub
from rulec.workbench.views.linked_words import LinkedWords, linked_words
from rulec.workbench.views.logic_sentences import logic_sentences
from rulec.workbench.views.urls import url

_FIRST_WORDS_WIDTH = 30
_STYLE_TAGS = {"bold": "b", "italic": "i", "raised": "sup", "lowered": "sub"}
_PROSE_KEYS = ("heading", "text", "closing", "readings")


@dataclass(frozen=True)
class DefinitionLink:
    """A link to where a name is defined. `about` is what a reader would want to know without following it."""

    href: str
    about: str


@dataclass(frozen=True)
class ShownWords:
    """Words that share a link, if they have one, and the HTML `tags` of their type styles."""

    text: str
    target: str | None
    tags: list[str]


class VersionView:
    """Answers the templates' questions about one version, and remembers the answers that are slow to find."""

    def __init__(self, version: BookVersion) -> None:
        self.version = version
        self.compiled = version.compiled
        self.snapshot = self.compiled.snapshot
        self.cautions = cautions(version)
        self.passage = cache(self._passage)
        self.citation = cache(self.snapshot.citation)
        self.logic = cache(self._logic)
        self._linked_words = cache(lambda id: linked_words(self.compiled, self.snapshot[id]))

    def _passage(self, id: str) -> Passage:
        return self.compiled.rule_text.own(self.snapshot[id])

    def is_division(self, id: str) -> bool:
        return not self.snapshot[id].is_note and is_division(stub(self.snapshot[id]))

    def is_outlined(self, id: str) -> bool:
        """Whether a provision is in the outline, which has the divisions and the paragraphs directly under them."""
        parent = self.snapshot[id].parent
        if self.snapshot[id].is_note:
            return False
        return parent == ROOT or (self.is_division(parent) and self.is_outlined(parent))

    def first_words(self, id: str) -> str:
        return shorten(" ".join(self.passage(id).own_words()), _FIRST_WORDS_WIDTH, placeholder="…")

    def heading(self, id: str) -> str:
        return self.passage(id).heading.plain if self.snapshot[id].content.heading else ""

    def runs(self, id: str, text: Text) -> Iterator[ShownWords]:
        """Some of a provision's words, split at their references, their note marks and their changes of style."""
        offset = 0
        for linked in self._linked_words(id).get(text.plain, [LinkedWords(text.plain)]):
            for run in text[offset : offset + len(linked.text)].runs:
                note = run.mark.note if self.snapshot.get(run.mark.note) else ""
                tags = [tag for style, tag in _STYLE_TAGS.items() if style in run.mark.styles]
                yield ShownWords(run.text, note or linked.target, tags)
            offset += len(linked.text)

    def under(self, id: str) -> tuple[list[str], list[str]]:
        """The ids of the provisions under one, and of its notes in the order of their numbers."""
        provision = self.snapshot[id]
        notes = self.compiled.rule_text.notes_in_order(provision)
        return [child for child in provision.children if child not in notes], notes

    def href(self, id: str) -> str:
        return url("/rules", at=self.version.name, cite=self.citation(id))

    def find(self, citation: str) -> str | None:
        """The id of the provision with this citation."""
        found = citations.find(self.snapshot, citation)
        return found.id if found else None

    def citers(self, id: str) -> list[str]:
        """The ids of the provisions that cite this one, in the rulebook's order."""
        citers = []
        for candidate in self.snapshot.store.citers.get(id, ()):
            provision = self.snapshot.get(candidate)
            if provision and any(link.target == id for link in provision.links.values()):
                citers.append(provision.id)
        return sorted(citers, key=self.snapshot.position)

    def searchable(self) -> Iterator[tuple[str, str]]:
        """Each provision's id, with its words and readings as one line."""
        for provision in self.snapshot.walk():
            if provision.id == ROOT:
                continue
            heading, *words = self.passage(provision.id).own_words()
            if heading[-1:].isalnum():
                heading += "."
            readings = (f"{reading.reading} {reading.reason}" for reading in provision.content.readings)
            text = " ".join([heading, *words, *readings])
            yield provision.id, " ".join(text.split())

    def _logic(self, id: str) -> dict[str, list[Phrase]]:
        return logic_sentences(self.compiled, self.snapshot[id])

    def cited(self, id: str, written: str) -> str | None:
        """Where a citation in a provision's logic leads now, whatever has moved since it was written."""
        for (part, text), link in self.snapshot[id].links.items():
            if text == written and part[0] not in _PROSE_KEYS and self.snapshot.get(link.target):
                return link.target
        return None

    def definition(self, id: str, name: str) -> DefinitionLink | None:
        """Where a name that a provision uses is defined. A word that may be a choice is left alone."""
        if not name:
            return None
        scope = self.compiled.lowering.scope_of(id)
        qualifier, _, name = name.rpartition(".")
        other = self.compiled.lowering.scopes.named(qualifier, scope) if qualifier else scope
        if other is None or name not in other or name in scope.choices:
            return None
        about, places = _declaration(other, name)
        cited = "; ".join(dict.fromkeys(self.citation(provision.id) for provision in places))
        return DefinitionLink(self.href(places[0].id), f"{about} {cited}")


def _declaration(scope: Scope, name: str) -> tuple[str, list[Provision]]:
    """The provisions that define a name, and the words that lead up to their citations."""
    if name in scope.parameters:
        provision, parameter = scope.parameters[name]
        typed = parameter.typed if isinstance(parameter.typed, str) else ", ".join(parameter.typed)
        return f"{typed}, set in", [provision]
    if name in scope.inputs:
        return "An input, declared in", [scope.inputs[name].provision]
    return "Defined in", [definer.provision for definer in scope.rules[name]]
