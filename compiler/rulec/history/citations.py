"""Finds the provision that a citation names, and writes a reference back as a drafter would."""

from rulec.document.labels import citing as labels
from rulec.history.snapshot import ROOT, Link, Provision, Snapshot
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import did_you_mean, listed

_LONGEST = 300


def find(snapshot: Snapshot, citation: str, under: str = ROOT) -> Provision | None:
    def descend(parent: str, rest: str) -> Provision | None:
        for spelling, remainder in labels.beginnings(rest):
            child = snapshot.child(parent, spelling)
            if child and (found := descend(child.id, remainder) if remainder else child):
                return found
        return None

    return descend(under, labels.normal(citation)) if len(citation) <= _LONGEST else None


def candidates(snapshot: Snapshot, citation: str, origin: str) -> list[Link]:
    """What a citation means in the provision `origin`: the nearest match, looking outward.

    There are two when it fits both a subparagraph and a sibling, as "(i)" may.
    """
    links: list[Link] = []
    anchors = [*reversed([provision.id for provision in snapshot.path(origin)]), ROOT]
    for distance, anchor in enumerate(anchors):
        if links and distance > 1:
            break
        found = find(snapshot, citation, anchor)
        if found and not (links and found.id == origin):
            depth = len(snapshot.path(found.id)) - len(snapshot.path(anchor))
            links.append(Link(found.id, 0 if anchor == ROOT else depth))
    return links


def reference(snapshot: Snapshot, link: Link, origin: str) -> str:
    """As many labels as were written, or more if those would now point somewhere else."""
    path = [provision.label for provision in snapshot.path(link.target)]
    for depth in range(link.depth or len(path), len(path)):
        written = labels.join(path[-depth:])
        if [found.target for found in candidates(snapshot, written, origin)] == [link.target]:
            return written
    return labels.join(path)


def advice(snapshot: Snapshot, citation: str, origin: str | None = None) -> str:
    """Help for a citation that names nothing."""
    parts = labels.pieces(citation[:_LONGEST])
    for offset, last in reversed(parts):
        if origin is None:
            parent = find(snapshot, citation[:offset]) if offset else snapshot[ROOT]
        elif offset:
            parent = next(
                (snapshot[link.target] for link in candidates(snapshot, citation[:offset], origin)), None
            )
        else:
            parent = snapshot[snapshot[origin].parent]
        if parent is None:
            continue
        loose = _loose_matches(snapshot, citation) if parent.id == ROOT else []
        if len(loose) == 1:
            return f"did you mean `{snapshot.citation(loose[0].id)}`?"
        known = [child.label for child in snapshot.children(parent)]
        holder = snapshot.citation(parent.id) or "the rulebook"
        shown = known if len(known) <= 12 else [*known[:10], f"{len(known) - 10} more"]
        holds = f"{holder} has {listed(shown) if known else 'no provisions under it'}"
        guess = None if len(last) <= 5 else did_you_mean(last, known)
        return f"{guess} {holds}" if guess else holds
    return "write the labels in order, as in `Options 7, Section 2(a)`"


def _loose_matches(snapshot: Snapshot, citation: str) -> list[Provision]:
    wanted = [labels.spellings(piece)[0] for _, piece in labels.pieces(citation)]

    def is_written(provision: Provision, label: str) -> bool:
        return label in (*labels.spellings(provision.label), provision.label.rpartition(" ")[2])

    def fits(provision: Provision) -> bool:
        path = iter(snapshot.path(provision.id))
        return all(any(is_written(step, label) for step in path) for label in wanted)

    return [one for one in snapshot.walk() if wanted and is_written(one, wanted[-1]) and fits(one)]


def search(snapshot: Snapshot, citation: str) -> Provision:
    """For a citation typed at the command line, which may leave out labels if it still fits only one."""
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
