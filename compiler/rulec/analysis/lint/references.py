"""Warns of references to provisions that are repealed, missing, or no longer the ones meant."""

import re
from collections.abc import Iterator

from rulec.analysis.lint.acknowledgements import Finding, warning
from rulec.history import citations
from rulec.history.snapshot import Provision, Snapshot
from rulec.source.model import Template, canonical
from rulec.source.tags import outside_tags

_TYPED_REFERENCE = re.compile(
    r"\b(?:[Ss]ub)?(?:[Pp]aragraph|section)s?\s+(?P<relative>(?:\(\w{1,4}\))+)(?!\s+of\s+(?!this))"
    r"|(?P<holder>(?:[A-Z]\w+\s+[\dIVX]+[A-Z]?,\s+)?(?:Section|Rule)\s+\d+[A-Z]?)(?P<within>(?:\(\w{1,4}\))+)(?!\s+of\s+(?!this))"
)


def references(snapshot: Snapshot, provision: Provision, before: Snapshot | None = None) -> Iterator[Finding]:
    """With `before`, also finds a typed reference that relettering has turned to another provision."""
    for cited in (cited for all_cited in provision.content.citations.values() for cited in all_cited):
        link = provision.link(cited)
        if link and not snapshot.get(link.target):
            was = snapshot.last_with(link.target)
            gone = was.citation(link.target) if was else cited.text
            message = f"this still refers to {gone}, which has been repealed"
            yield warning(
                snapshot, provision, cited.span, "repealed-reference", message, "amend the reference"
            )
    for template in provision.content.prose:
        text = outside_tags(template.span)
        for found in _TYPED_REFERENCE.finditer(text):
            written = found["relative"] or " ".join(found[0].split())
            span = template.span.part(*found.span("relative" if found["relative"] else 0))
            targets = _targets(snapshot, written, provision)
            # A rulebook need not hold every section, and a paragraph may number its own clauses.
            checkable = (
                _targets(snapshot, found["holder"], provision)
                if found["holder"]
                else text.count(written) == 1
            )
            if not targets and checkable:
                message = f"this refers to `{written}`, and there is no such provision"
                yield warning(
                    snapshot, provision, span, "missing-reference", message, "correct it, using cite()"
                )
            elif before and _meant(before, provision, template, written) not in ([], targets):
                message = f"`{written}` is typed into the text, and now names a different provision"
                yield warning(snapshot, provision, span, "stale-reference", message, "amend it, using cite()")


def _meant(before: Snapshot, provision: Provision, template: Template, written: str) -> list[str]:
    old = before.get(provision.id)
    unchanged = old and any(
        canonical(one.source) == canonical(template.source) for one in old.content.templates
    )
    return _targets(before, written, provision) if unchanged else []


def _targets(snapshot: Snapshot, written: str, provision: Provision) -> list[str]:
    return [link.target for link in citations.candidates(snapshot, written, provision.id)]
