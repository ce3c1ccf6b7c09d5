"""Warns of references to provisions that are repealed, missing, or no longer the ones meant."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from rulec.analysis.lint.acknowledgements import ProvisionWarning, warning
from rulec.document.labels.references import Reference, references_in
from rulec.history import citations
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import Timeline
from rulec.source import markup
from rulec.source.model import WORD_KEYS, Part, Template
from rulec.source.positions import Span
from rulec.source.tags import outside_tags

# Before a rule's number, as in "FINRA Rule 7" or "Exchange Act Rule 10b-5", these make it another body's.
_OTHER_BODY = re.compile(r"[A-Z.]{3,}|Act|Commission|Regulation\s+\w+")


class _Typed(NamedTuple):
    span: Span
    reference: Reference

    @property
    def citation(self) -> str:
        return self.reference.citation


def broken_references(
    timeline: Timeline, snapshot: Snapshot, provision: Provision
) -> Iterator[ProvisionWarning]:
    """A warning for each of a provision's references that leads nowhere, or elsewhere than when it was written."""
    yield from _repealed_references(snapshot, provision)
    for part, template in _texts(provision):
        typed = list(_typed_in(template, timeline.settings.exchange))
        if typed:
            finder = _Meanings(timeline, snapshot, provision, part, template)
            yield from filter(None, map(finder.fault, typed))


def _repealed_references(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    for cited in chain.from_iterable(provision.content.citations.values()):
        link = provision.link(cited)
        if link and not snapshot.get(link.target):
            message = f"this still refers to {link.last_citation}, which has been repealed"
            advice = "amend the reference"
            yield warning(snapshot, provision, cited.span, "repealed-reference", message, advice)


def _texts(provision: Provision) -> Iterator[tuple[Part, Template]]:
    content = provision.content
    for key in WORD_KEYS:
        if template := getattr(content, key):
            yield (key,), template
    for name, table in content.tables.items():
        yield from ((("tables", name), cell) for cell in table.cells if cell.source)


def _typed_in(template: Template, exchange: str) -> Iterator[_Typed]:
    text = outside_tags(template.span)
    if template.span.format > 1:
        text = markup.blanked(text)
    for reference in chain.from_iterable(references_in(text)):
        is_anothers = (
            _OTHER_BODY.fullmatch(reference.qualifier) and reference.qualifier not in exchange.split()
        )
        if reference.read_from != "elsewhere" and not is_anothers:
            yield _Typed(template.span.part(reference.start, reference.end), reference)


class _Meanings:
    """What the references in one text name now, and what they named when each was first written."""

    def __init__(
        self, timeline: Timeline, snapshot: Snapshot, provision: Provision, part: Part, template: Template
    ) -> None:
        self.timeline = timeline
        self.snapshot = snapshot
        self.provision = provision
        self.part = part
        self.template = template

    def fault(self, typed: _Typed) -> ProvisionWarning | None:
        now = self.targets(self.snapshot, typed.reference)
        then = self.when_written(typed)
        meant = self.targets(then, typed.reference)
        if meant and set(meant).isdisjoint(now):
            fate = (
                f"is now {self.snapshot.citation(meant[0])}"
                if self.snapshot.get(meant[0])
                else "has been repealed"
            )
            message = f"`{typed.citation}` is typed into the text, and what it referred to {fate}"
            code = "stale-reference" if now else "missing-reference"
            found = warning(
                self.snapshot, self.provision, typed.span, code, message, "amend it, using cite()"
            )
            return ProvisionWarning(self.provision, found.diagnostic.about(has_moved=True))
        if not now and self.must_exist(typed):
            message = f"this refers to `{typed.citation}`, and there is no such provision"
            return warning(
                self.snapshot,
                self.provision,
                typed.span,
                "missing-reference",
                message,
                "correct it, using cite()",
            )
        return None

    def must_exist(self, typed: _Typed) -> bool:
        holder = typed.reference.holder
        if not holder:
            # A paragraph may number its own clauses, and then the label stands in it twice.
            return not typed.reference.continues and self.template.source.count(typed.span.text) == 1
        # A rulebook need not hold every section.
        return holder != typed.citation and bool(
            citations.candidates(self.snapshot, holder, self.provision.id)
        )

    def targets(self, snapshot: Snapshot, reference: Reference) -> list[str]:
        return citations.meanings(snapshot, reference, self.provision.id)[:1]

    def when_written(self, typed: _Typed) -> Snapshot:
        """The version that its writer saw. A filing that rewords the text around it has not written it."""
        version, provision = self.snapshot, self.provision
        seen = set()
        while (author := provision.origins.get(self.part)) in self.timeline.drafted and author not in seen:
            seen.add(author)
            drafted = self.timeline.drafted[author]
            earlier = drafted.before.get(provision.id)
            version = drafted.after if drafted.after.get(provision.id) else version
            if earlier is None or self.mentions(earlier, typed) != self.mentions(provision, typed):
                break
            provision = earlier
        return version

    def mentions(self, provision: Provision, typed: _Typed) -> list[int]:
        """Where a reference stands among those of its text. One that a filing retypes along with others is new."""
        exchange = self.timeline.settings.exchange
        found = (
            other
            for part, template in _texts(provision)
            if part == self.part
            for other in _typed_in(template, exchange)
        )
        return [position for position, other in enumerate(found) if other.citation == typed.citation]


def with_typed_references(snapshot: Snapshot) -> Iterator[str]:
    """The provisions that have a reference typed into their words, which no index of citations knows of."""
    for provision in snapshot.walk():
        if any(any(references_in(template.source)) for _, template in _texts(provision)):
            yield provision.id
