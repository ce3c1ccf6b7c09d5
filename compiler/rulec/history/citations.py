"""Finds the provision that a citation names, and writes a reference back as a drafter would."""

from collections.abc import Collection
from dataclasses import replace

from rulec.document.labels import citing
from rulec.document.labels.recognition import is_supplement
from rulec.document.labels.references import Reference
from rulec.document.labels.rule_numbers import split_rule_label
from rulec.history import short_citations
from rulec.history.snapshot import ROOT, Link, Provision, Snapshot
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import did_you_mean, listed

_LONGEST = 300


def find(snapshot: Snapshot, citation: str) -> Provision | None:
    """The provision that a citation names, by all its labels or else from its rule's number."""
    if found := find_by_labels(snapshot, citation):
        return found
    link = short_citations.find(snapshot, citation[:_LONGEST])
    return snapshot[link.target] if link else None


def find_by_labels(snapshot: Snapshot, citation: str, under: str = ROOT) -> Provision | None:
    """The provision that a citation names, reading its labels downward from `under`."""
    return snapshot.descend(under, citing.normal(citation)) if len(citation) <= _LONGEST else None


def candidates(snapshot: Snapshot, citation: str, origin: str) -> list[Link]:
    """What a citation means in the provision `origin`: the nearest match, looking outward.

    There are two when it fits both a subparagraph and a sibling, as "(i)" may.
    """
    links: list[Link] = []
    anchors = [*reversed([provision.id for provision in snapshot.path(origin)]), ROOT]
    for distance, anchor in enumerate(anchors):
        if links and distance > 1:
            break
        found = find_by_labels(snapshot, citation, anchor)
        if found and not (links and found.id == origin):
            depth = len(snapshot.path(found.id)) - len(snapshot.path(anchor))
            links.append(Link(found.id, 0 if anchor == ROOT else depth))
    return links or list(filter(None, [short_citations.find(snapshot, citation[:_LONGEST])]))


def meanings(snapshot: Snapshot, typed: Reference, origin: str) -> list[str]:
    """All that a reference in plain words could mean in the provision `origin`, the nearest first."""
    if typed.read_from == "elsewhere":
        return []
    if typed.holder:
        return [link.target for link in candidates(snapshot, typed.citation, origin)]
    path = snapshot.path(origin)
    rule = max((at for at, above in enumerate(path) if _is_a_rule(above)), default=0)
    anchors = path[rule : rule + 1] if typed.read_from == "rule" else reversed(path[rule:])
    found = (find_by_labels(snapshot, typed.citation, anchor.id) for anchor in anchors)
    return [provision.id for provision in found if provision] or [
        link.target for link in candidates(snapshot, typed.citation, origin) if typed.read_from == "here"
    ]


def _is_a_rule(provision: Provision) -> bool:
    """Whether it is a division, as against a rule's paragraph, definition, note or supplementary material."""
    is_inner = citing.is_paragraph(provision.label) and not split_rule_label(provision.label)
    return provision.content.labelled and not (
        is_inner or provision.is_note or is_supplement(provision.label)
    )


def reference(snapshot: Snapshot, link: Link, origin: str) -> str:
    """The words of a reference: as many labels as were written, or more if those would now point somewhere else."""
    if not snapshot.get(link.target):
        return link.last_words
    short = link.short_form and short_citations.written(snapshot, link.target, link.short_form)
    if short and [found.target for found in candidates(snapshot, short, origin)] == [link.target]:
        return short
    path = [provision.label for provision in snapshot.path(link.target)]
    for depth in range(link.depth or len(path), len(path)):
        written = citing.join(path[-depth:])
        if [found.target for found in candidates(snapshot, written, origin)] == [link.target]:
            return written
    return citing.join(path)


def frozen(snapshot: Snapshot, link: Link, origin: str) -> Link:
    """A link that goes on reading as it does in this version, once its target is gone."""
    if not snapshot.get(link.target):
        return link
    words = reference(snapshot, link, origin) if snapshot.get(origin) else snapshot.citation(link.target)
    return replace(link, last_citation=snapshot.citation(link.target), last_words=words)


def freeze_references(before: Snapshot, after: Snapshot, repealed: Collection[str]) -> None:
    """Makes each reference in `after` to a repealed provision go on reading as it did just before."""
    citers = {citer for id in repealed for citer in before.store.citers.get(id, ())}
    for provision in filter(None, map(after.get, sorted(citers))):
        gone = {key: link for key, link in provision.links.items() if link.target in repealed}
        if gone:
            links = {key: frozen(before, link, provision.id) for key, link in gone.items()}
            after.put(replace(provision, links={**provision.links, **links}))


def advice(snapshot: Snapshot, citation: str, origin: str | None = None) -> str:
    """Help for a citation that names nothing: what there is, at the last level that could be found."""
    for offset, label in reversed(citing.pieces(citation[:_LONGEST])):
        parent = _parent_cited(snapshot, citation[:offset], origin)
        if parent is None:
            continue
        loose = _loose_matches(snapshot, citation) if parent.id == ROOT else []
        if len(loose) == 1:
            return f"did you mean `{snapshot.citation(loose[0].id)}`?"
        return _what_it_holds(snapshot, parent, label)
    return "write the labels in order, as in `Options 7, Section 2(a)`"


def _parent_cited(snapshot: Snapshot, beginning: str, origin: str | None) -> Provision | None:
    """The provision that the beginning of a citation names. An empty one names where the search starts."""
    if origin is None:
        return find(snapshot, beginning) if beginning else snapshot[ROOT]
    if not beginning:
        return snapshot[snapshot[origin].parent]
    links = candidates(snapshot, beginning, origin)
    return snapshot[links[0].target] if links else None


def _what_it_holds(snapshot: Snapshot, parent: Provision, wanted: str) -> str:
    known = [child.label for child in snapshot.children(parent)]
    holder = snapshot.citation(parent.id) or "the rulebook"
    shown = known if len(known) <= 12 else [*known[:10], f"{len(known) - 10} more"]
    holds = f"{holder} has {listed(shown) if known else 'no provisions under it'}"
    # Short labels are all alike, so a guess among them would mislead.
    guess = did_you_mean(wanted, known) if len(wanted) > 5 else None
    return f"{guess} {holds}" if guess else holds


def _loose_matches(snapshot: Snapshot, citation: str) -> list[Provision]:
    """The provisions that a citation could mean, if it leaves out some labels."""
    wanted = [citing.spellings(piece)[0] for _, piece in citing.pieces(citation)]

    def is_written(provision: Provision, label: str) -> bool:
        return label in (*citing.spellings(provision.label), provision.label.rpartition(" ")[2])

    def fits(provision: Provision) -> bool:
        path = iter(snapshot.path(provision.id))
        return all(any(is_written(step, label) for step in path) for label in wanted)

    return [found for found in snapshot.walk() if wanted and is_written(found, wanted[-1]) and fits(found)]


def search(snapshot: Snapshot, citation: str) -> Provision:
    """Finds a citation typed at the command line. It may leave out labels, if it still fits only one provision."""
    exact = find(snapshot, citation)
    found = [exact] if exact else _loose_matches(snapshot, citation)
    if len(found) == 1:
        return found[0]
    if found:
        choices = listed((snapshot.citation(provision.id) for provision in found[:6]), "or")
        raise fault(
            "ambiguous-citation",
            f"`{citation}` fits {len(found)} provisions",
            help=f"did you mean {choices}?",
        )
    raise fault(
        "unknown-citation",
        f"there is no provision `{citation}` in this version",
        help=advice(snapshot, citation),
    )
