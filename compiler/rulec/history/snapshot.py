"""One version of the rulebook: a tree of provisions.

Versions share one `Store`, which keeps each provision once for each time that it changed. So a filing costs
what it touches, however large the rulebook is.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rulec import trees
from rulec.document.labels import citing
from rulec.document.labels.rule_numbers import split_rule_label
from rulec.source.filing_model import Filing
from rulec.source.model import Content, Part
from rulec.source.syntax import Citation

ROOT = ""


class ShortForm(NamedTuple):
    """How a citation that begins at a rule's number was written: "Rule 2120.01" has a word, and skips a level."""

    word: str
    skips_supplement: bool


@dataclass(frozen=True)
class Link:
    """What a citation meant when it was written, and how many labels it spelt out (0 for all of them).

    Once the target is repealed, the link keeps the citation that it last had, and the words that last cited it.
    """

    target: str
    depth: int
    last_citation: str = ""
    last_words: str = ""
    short_form: ShortForm | None = None


@dataclass(frozen=True)
class Provision:
    """A provision in one version. Its `id` never changes. `origins` gives the filing that last changed each part."""

    id: str
    parent: str
    label: str
    content: Content = field(default_factory=Content)
    children: tuple[str, ...] = ()
    links: Mapping[tuple[Part, str], Link] = field(default_factory=dict)
    origins: Mapping[Part, Filing] = field(default_factory=dict)
    moved_by: Filing | None = None
    is_note: bool = False
    label_ending: str = ""  # Printed after the label and never cited, as the period of "Section 5." is.

    @property
    def spellings(self) -> tuple[str, ...]:
        """The ways to write its label in a citation."""
        plain = citing.spellings(self.label)
        return plain + citing.spellings(self.label + self.label_ending) if self.label_ending else plain

    def link(self, citation: Citation) -> Link | None:
        """What a citation in this provision means. None if it was reported as unknown."""
        for part, citations in self.content.citations.items():
            if any(other is citation for other in citations):
                return self.links.get((part, citation.text))
        return None


def number_key(number: str) -> str:
    return citing.spellings(number.replace("–", "-"))[0]


class Store:
    """Every state of every provision. The indexes list candidates, and a snapshot picks those that hold in it."""

    def __init__(self) -> None:
        self.states: dict[str, list[tuple[int, Provision | None]]] = {ROOT: [(0, Provision(ROOT, ROOT, ""))]}
        self.scope_owners: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self.decision_owners: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self.citers: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self.labelled: defaultdict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        self.by_rule_number: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self.expiring: dict[str, None] = {}
        self.note_holders: set[str] = set()

    def index(self, provision: Provision) -> None:
        if provision.content.expires:
            self.expiring[provision.id] = None
        if provision.is_note:
            self.note_holders.add(provision.parent)
        if provision.content.scope:
            self.scope_owners[provision.content.scope.name][provision.id] = None
        for name in provision.content.decisions:
            self.decision_owners[name][provision.id] = None
        for link in provision.links.values():
            self.citers[link.target][provision.id] = None
        if numbered := split_rule_label(provision.label):
            self.by_rule_number[number_key(numbered[1])][provision.id] = None
        for spelling in provision.spellings:
            self.labelled[provision.parent, spelling][provision.id] = None


class Snapshot:
    """The store after `step` effective steps, under an `overlay` of changes that are not effective.

    `lapsed` holds the provisions whose last day has passed. It is empty until `expiry.as_of` gives a day.
    """

    def __init__(self, store: Store, step: int, overlay: dict[str, Provision | None] | None = None) -> None:
        self.store, self.step, self.overlay = store, step, overlay or {}
        self.lapsed: frozenset[str] = frozenset()

    def copy(self) -> "Snapshot":
        """The same rules, to be changed. Nothing in them has lapsed."""
        return Snapshot(self.store, self.step, dict(self.overlay))

    def has_lapsed(self, id: str) -> bool:
        """Whether a provision has expired, or stands under one that has."""
        return bool(self.lapsed) and any(above.id in self.lapsed for above in self.path(id))

    def get(self, id: str) -> Provision | None:
        if id in self.overlay:
            return self.overlay[id]
        states = self.store.states.get(id, ())
        position = bisect_right(states, self.step, key=lambda state: state[0])
        return states[position - 1][1] if position else None

    def __getitem__(self, id: str) -> Provision:
        provision = self.get(id)
        assert provision, id
        return provision

    def put(self, provision: Provision) -> None:
        """Adds or replaces a provision, in the overlay."""
        self.overlay[provision.id] = provision
        self.store.index(provision)

    def commit(self) -> None:
        """Moves the overlay into the store, as the next effective version."""
        self.step += 1
        for id, provision in self.overlay.items():
            self.store.states.setdefault(id, []).append((self.step, provision))
        self.overlay = {}

    def children(self, provision: Provision) -> list[Provision]:
        return [self[child] for child in provision.children]

    def notes(self, holder: Provision) -> list[Provision]:
        if holder.id not in self.store.note_holders:
            return []
        return [child for child in self.children(holder) if child.is_note]

    def child(self, parent: str, spelling: str) -> Provision | None:
        for candidate in map(self.get, self.store.labelled.get((parent, spelling), ())):
            if candidate and candidate.parent == parent and spelling in candidate.spellings:
                return candidate
        return None

    def descend(self, parent: str, citation: str) -> Provision | None:
        """The provision that the labels of a `normal` citation lead to, from a parent."""
        for spelling, rest in citing.beginnings(citation):
            child = self.child(parent, spelling)
            if child and (found := self.descend(child.id, rest) if rest else child):
                return found
        return None

    def walk(self, id: str = ROOT) -> Iterator[Provision]:
        """A provision and all those under it, in the order in which they print."""
        return trees.top_down([self[id]], self.children)

    def path(self, id: str) -> list[Provision]:
        """From the top of the rulebook down to the provision."""
        path = []
        while id != ROOT:
            path.append(self[id])
            id = path[-1].parent
        return path[::-1]

    def position(self, id: str) -> list[int]:
        """Sorts provisions into the order in which they print."""
        return [self[level.parent].children.index(level.id) for level in self.path(id)]

    def contains(self, outer: str, inner: str) -> bool:
        return any(provision.id == outer for provision in self.path(inner))

    def citation(self, id: str) -> str:
        return citing.join([provision.label for provision in self.path(id)])

    def scope_root(self, id: str) -> Provision:
        """The nearest provision that starts a scope. Without one, the highest that declares any name."""
        path = self.path(id) or [self[ROOT]]
        declared = next((provision for provision in reversed(path) if provision.content.scope), None)
        return declared or next(
            (provision for provision in path if provision.content.declares_names), path[-1]
        )

    def scope_name(self, root: Provision) -> str:
        """A scope with no name of its own goes by its citation."""
        return root.content.scope.name if root.content.scope else self.citation(root.id)

    def members(self, root: Provision) -> list[Provision]:
        """The provisions of a scope, less those in scopes within it."""

        def in_same_scope(provision: Provision) -> list[Provision]:
            return [child for child in self.children(provision) if not child.content.scope]

        return list(trees.top_down([root], in_same_scope))

    def scope_owners(self, name: str) -> list[Provision]:
        candidates = filter(None, map(self.get, self.store.scope_owners.get(name, ())))
        return [owner for owner in candidates if owner.content.scope and owner.content.scope.name == name]

    def decision_owners(self, name: str) -> list[Provision]:
        candidates = filter(None, map(self.get, self.store.decision_owners.get(name, ())))
        return [owner for owner in candidates if name in owner.content.decisions]

    @cached_property
    def decisions(self) -> list[str]:
        return sorted(name for name in self.store.decision_owners if self.decision_owners(name))
