"""Warns of references to provisions that are repealed, missing, or no longer the ones meant."""

import re
from collections.abc import Iterator
from itertools import chain

from rulec.analysis.lint.acknowledgements import ProvisionWarning, warning
from rulec.history import citations
from rulec.history.snapshot import Provision, Snapshot
from rulec.source.model import Template, canonical
from rulec.source.tags import outside_tags

_LABELS = r"(?:\(\w{1,4}\))+"
_NOT_OF_ANOTHER_TEXT = r"(?!\s+of\s+(?!this))"
# As in "paragraph (c)(1)".
_RELATIVE = rf"\b(?:[Ss]ub)?(?:[Pp]aragraph|section)s?\s+(?P<relative>{_LABELS}){_NOT_OF_ANOTHER_TEXT}"
# As in "Chapter IV, Section 6(d)", where the holder is all but "(d)".
_HOLDER = r"(?:[A-Z]\w+\s+[\dIVX]+[A-Z]?,\s+)?(?:Section|Rule)\s+\d+[A-Z]?"
_ABSOLUTE = rf"(?P<holder>{_HOLDER}){_LABELS}{_NOT_OF_ANOTHER_TEXT}"
_TYPED_REFERENCE = re.compile(f"{_RELATIVE}|{_ABSOLUTE}")


def broken_references(
    snapshot: Snapshot, provision: Provision, before: Snapshot | None = None
) -> Iterator[ProvisionWarning]:
    """A warning for each of a provision's references that leads nowhere.

    With `before`, also for a typed reference that relettering has turned to another provision.
    """
    yield from _repealed_references(snapshot, provision)
    for template in provision.content.prose:
        yield from _typed_references(snapshot, provision, template, before)


def _repealed_references(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    for cited in chain.from_iterable(provision.content.citations.values()):
        link = provision.link(cited)
        if link and not snapshot.get(link.target):
            message = f"this still refers to {link.last_citation}, which has been repealed"
            advice = "amend the reference"
            yield warning(snapshot, provision, cited.span, "repealed-reference", message, advice)


def _typed_references(
    snapshot: Snapshot, provision: Provision, template: Template, before: Snapshot | None
) -> Iterator[ProvisionWarning]:
    text = outside_tags(template.span)
    for match in _TYPED_REFERENCE.finditer(text):
        if match["relative"]:
            written = match["relative"]
            span = template.span.part(*match.span("relative"))
            # A paragraph may number its own clauses, and then the label stands in it twice.
            must_exist = text.count(written) == 1
        else:
            written = " ".join(match[0].split())
            span = template.span.part(*match.span())
            # A rulebook need not hold every section.
            must_exist = bool(_targets(snapshot, match["holder"], provision))
        targets = _targets(snapshot, written, provision)
        if must_exist and not targets:
            message = f"this refers to `{written}`, and there is no such provision"
            yield warning(snapshot, provision, span, "missing-reference", message, "correct it, using cite()")
        elif before and _stood_before(before, provision, template):
            meant = _targets(before, written, provision)
            if meant and meant != targets:
                message = f"`{written}` is typed into the text, and now names a different provision"
                yield warning(snapshot, provision, span, "stale-reference", message, "amend it, using cite()")


def _stood_before(before: Snapshot, provision: Provision, template: Template) -> bool:
    """Whether the provision had this same text in the earlier version."""
    old = before.get(provision.id)
    if old is None:
        return False
    return any(canonical(earlier.source) == canonical(template.source) for earlier in old.content.templates)


def _targets(snapshot: Snapshot, written: str, provision: Provision) -> list[str]:
    """The ids of the provisions that a reference can mean, when it is written in `provision`."""
    return [link.target for link in citations.candidates(snapshot, written, provision.id)]


def with_typed_references(snapshot: Snapshot) -> Iterator[str]:
    """The provisions that have a reference typed into their text, which no index of citations knows of."""
    for provision in snapshot.walk():
        if any(_TYPED_REFERENCE.search(template.source) for template in provision.content.prose):
            yield provision.id
