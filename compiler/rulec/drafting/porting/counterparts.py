"""Pairs the provisions of two rulebooks by their words."""

from collections.abc import Callable, Iterable
from functools import cache

from rulec.document.labels import citing
from rulec.document.pairing import ALIKE, best_matches, likeness, words_of
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.source import markup
from rulec.source.tags import JINJA

# A paragraph that is not in the paired section must be this much alike to be found elsewhere.
_ALIKE_ELSEWHERE = 0.75
# The best match must lead the next by this much, unless its label settles it.
_CLEAR_LEAD = 0.03


def own_words(provision: Provision) -> tuple[str, ...]:
    content = provision.content
    cells = [cell for table in content.tables.values() for cell in table.cells]
    sources = (template.source for template in (content.heading, *content.prose, *cells) if template)
    words = words_of(markup.words_alone(JINJA.sub(" ", " ".join(sources))))
    # Each exchange has its own figures.
    return tuple(word for word in words if not word.isdigit())


class Counterparts:
    """`pairs` gives the sister's id for each of the source's. `doubtful` has the rivals where none was clearly best."""

    def __init__(self, source: Snapshot, sister: Snapshot) -> None:
        self.source, self.sister = source, sister
        self.pairs: dict[str, str] = {}
        self.doubtful: dict[str, list[str]] = {}
        self._tried: set[str] = set()
        self._words = cache(self._all_words)

    def _all_words(self, snapshot: Snapshot, id: str) -> tuple[str, ...]:
        return tuple(word for provision in snapshot.walk(id) for word in own_words(provision))

    def _likeness(self, source_id: str, sister_id: str) -> float:
        """A provision is known by all that is under it, or by its own words if those are closer."""
        whole = likeness(self._words(self.source, source_id), self._words(self.sister, sister_id))
        own, other = own_words(self.source[source_id]), own_words(self.sister[sister_id])
        return max(whole, (whole + likeness(own, other)) / 2) if own else whole

    def find(self, ids: Iterable[str]) -> None:
        """Pairs the sections that hold some provisions, with all that is in them."""
        for id in ids:
            section = self._section_of(id)
            self._search(section, ALIKE, lambda provision: not _is_part_of_section(provision))
            self._search(id, _ALIKE_ELSEWHERE, lambda _: True)

    def _section_of(self, id: str) -> str:
        while id != ROOT and _is_part_of_section(self.source[id]) and self.source[id].parent != ROOT:
            id = self.source[id].parent
        return id

    def _search(self, id: str, least: float, may_be: Callable[[Provision], bool]) -> None:
        if id == ROOT or id in self.pairs or id in self._tried or not self._words(self.source, id):
            return
        self._tried.add(id)
        taken = set(self.pairs.values())
        candidates = [
            found.id for found in self.sister.walk() if found.id not in (ROOT, *taken) and may_be(found)
        ]
        scores = {other: self._likeness(id, other) for other in candidates}
        best = max(scores.values(), default=0)
        if best < least:
            return
        rivals = [other for other, score in scores.items() if score > best - _CLEAR_LEAD]
        # A chapter that holds little but the section has much the same words as the section.
        rivals = [
            other
            for other in rivals
            if not any(inner != other and self.sister.contains(other, inner) for inner in rivals)
        ]
        same_label = [other for other in rivals if self.sister.citation(other) == self.source.citation(id)]
        if len(same_label or rivals) == 1:
            self._pair(id, (same_label or rivals)[0])
        else:
            self.doubtful[id] = rivals

    def _pair(self, source_id: str, sister_id: str) -> None:
        self.pairs[source_id] = sister_id
        taken = set(self.pairs.values())
        ours = [id for id in self.source[source_id].children if id not in self.pairs]
        theirs = [id for id in self.sister[sister_id].children if id not in taken]

        def score(i: int, j: int) -> float:
            if self.source[ours[i]].is_note != self.sister[theirs[j]].is_note:
                return 0
            alike = self._likeness(ours[i], theirs[j])
            return alike if alike >= ALIKE else 0

        texts = (
            [" ".join(self._words(side, id)) for id in ids]
            for side, ids in ((self.source, ours), (self.sister, theirs))
        )
        for i, j in best_matches(next(texts), next(texts), score):
            self._pair(ours[i], theirs[j])

    def holder_for(self, parent: str) -> str | None:
        """The sister's provision that holds what a parent holds here."""
        if parent in self.pairs:
            return self.pairs[parent]
        paired = (
            self.pairs[child] for child in reversed(self.source[parent].children) if child in self.pairs
        )
        return next((self.sister[id].parent for id in paired), ROOT if parent == ROOT else None)


def _is_part_of_section(provision: Provision) -> bool:
    return citing.is_paragraph(provision.label) or provision.is_note or not provision.content.labelled
