"""Rewrites the citations in a provision's source, so that they mean the same under today's labels."""

import re

from rulec.history import citations
from rulec.history.snapshot import Part, Provision, Snapshot

# Its groups are what stands before the citation, the citation, and what stands after it.
CITE_CALL = re.compile(r"""(cite\(\s*["'“])(.*?)(["'”]\s*\))""", re.DOTALL)


def current_citation(snapshot: Snapshot, provision: Provision, part: Part, written: str) -> str | None:
    """How to cite in `snapshot` what `written` meant when it was written. None if that is repealed."""
    words = " ".join(written.split())
    link = provision.links.get((part, written)) or provision.links.get((part, words))
    if link is None:
        return written
    if snapshot.get(link.target) is None:
        return None
    if citations.candidates(snapshot, words, provision.id) == [link]:
        return written
    return citations.reference(snapshot, link, provision.id)


def with_current_citations(snapshot: Snapshot, provision: Provision, part: Part, source: str) -> str:
    """The source of one part of a provision, with each `cite` brought up to date."""

    def updated(call: re.Match[str]) -> str:
        opening, written, closing = call.groups()
        cited = current_citation(snapshot, provision, part, written)
        if cited is not None:
            return f"{opening}{cited}{closing}"
        # Nothing can be cited once it is repealed, so the words it printed stay as words.
        link = provision.links.get((part, written))
        printed = citations.reference(snapshot, link, provision.id) if link else None
        return f'"{written if printed is None else printed}"'

    return CITE_CALL.sub(updated, source)
