"""Ties the citations in what a filing writes to provisions, and finds which parts it really changes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from rulec.history import citations
from rulec.history.edits import Edit
from rulec.history.parts import is_same_part, taking, written_parts
from rulec.history.snapshot import Link, Provision, Snapshot
from rulec.source.filing_model import Change, Filing, Verb
from rulec.source.model import Content, Part, canonical
from rulec.source.positions import Report
from rulec.source.syntax import Citation

Links = Mapping[tuple[Part, str], Link]


class Written(NamedTuple):
    """Content that the filing gave to a provision. Its citations are resolved once everything is in place."""

    verb: Verb
    id: str
    change: Change
    content: Content
    parts: tuple[Part, ...]


class Linker:
    """Works on `after`, once everything in it is in its place."""

    def __init__(self, filing: Filing, before: Snapshot, after: Snapshot, report: Report) -> None:
        self.filing = filing
        self.before = before
        self.after = after
        self.report = report

    def link(self, written: Written) -> Edit | None:
        """Ties new citations to provisions, and records which parts really changed."""
        provision = self.after.get(written.id)
        if provision is None:
            message = "this filing also repeals this provision"
            self.report.add(written.change.target, "clashing-changes", message, help="keep one change")
            return None
        linked = replace(provision, links=self.new_links(provision, written))
        if written.verb == "amend" and written.change.target.format > 1:
            # What is copied and left as it was has no effect, so it can undo nothing that comes between.
            old = self.before[written.id]
            forms = (self.before, old), (self.after, linked)
            parts = tuple(part for part in written.parts if not is_same_part(part, self.after, *forms))
            linked = taking(linked, old, (part for part in written.parts if part not in parts))
        else:
            was = self.before[written.id].content if written.verb == "amend" else Content()
            parts = _changed_parts(was, written.content, provision.links, linked.links)
        self.after.put(replace(linked, origins={**linked.origins, **dict.fromkeys(parts, self.filing)}))
        return Edit(written.verb, written.id, written.change, parts)

    def new_links(self, provision: Provision, written: Written) -> Links:
        links = {key: link for key, link in provision.links.items() if key[0] not in written.parts}
        for part, cited in written.content.citations.items():
            for citation in cited:
                # The cells that an edit to a table leaves alone go on citing what they did.
                is_kept = part[0] == "tables" and part[1] in written.change.table_edits
                kept = provision.links.get((part, citation.text)) if is_kept else None
                if link := kept or self.resolve(citation, provision.id):
                    links[part, citation.text] = link
        return links

    def resolve(self, citation: Citation, origin: str) -> Link | None:
        found = citations.candidates(self.after, citation.text, origin)
        here = self.after.citation(origin)
        if not found:
            message = f"there is no provision `{citation.text}`"
            advice = citations.advice(self.after, citation.text, origin)
            self.report.add(citation.span, "unknown-citation", message, citation=here, help=advice)
            return None
        if len(found) > 1:
            message = f"`{citation.text}` could be " + " or ".join(
                self.after.citation(link.target) for link in found
            )
            self.report.add(
                citation.span, "ambiguous-citation", message, citation=here, help="write more of it"
            )
        return found[0]


def _changed_parts(old: Content, new: Content, old_links: Links, new_links: Links) -> tuple[Part, ...]:
    """The parts of `new` that are written otherwise than before, or whose citations mean something else."""

    def targets(links: Links, part: Part) -> list[str]:
        return [link.target for (holder, _), link in links.items() if holder == part]

    was = written_parts(old)
    return tuple(
        part
        for part, value in written_parts(new).items()
        if canonical(value or None) != canonical(was.get(part) or None)
        or targets(new_links, part) != targets(old_links, part)
    )
