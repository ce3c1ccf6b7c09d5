"""Which provisions a change can reach, so that nothing else need be compiled or printed again."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from rulec.document.labels.citing import is_paragraph, spellings
from rulec.history.snapshot import ROOT, Provision, Snapshot


@dataclass(frozen=True)
class Reach:
    """`scopes` are the roots of the scopes to check again. `provisions` are all whose words may differ."""

    scopes: tuple[Provision, ...]
    provisions: frozenset[str]


def is_scope(root: Provision) -> bool:
    return bool(root.content.scope) or root.content.declares_names


def _namesakes(snapshot: Snapshot, id: str) -> Iterator[Provision]:
    """Provisions with a label of this one's path, to which a short reference could be taken to point instead.

    When this one comes or goes, references to them may need more labels, or fewer.
    """
    path = snapshot.path(id)
    for depth, step in enumerate(path):
        holders = [outer.parent for outer in path[:depth]]
        holders += snapshot[step.parent].children if is_paragraph(step.label) else ()
        yield from filter(None, (snapshot.child(holder, spellings(step.label)[0]) for holder in holders))


def reach(
    before: Snapshot, after: Snapshot, changed: Iterable[str], users: Mapping[str, Iterable[str]]
) -> Reach:
    """`users` gives, for a scope's name, the roots of the scopes that have looked into it."""
    provisions: dict[str, None] = {}
    for id in changed:
        old, new = before.get(id), after.get(id)
        provisions[id] = None
        if old and new and (old.parent, old.label) == (new.parent, new.label):
            # Gaining or losing a scope changes what the names mean, in this provision and around it.
            if old.content.scope != new.content.scope or is_scope(old) != is_scope(new):
                provisions |= dict.fromkeys([old.parent, *(one.id for one in after.walk(id))])
            continue
        for snapshot in (snapshot for snapshot in (before, after) if snapshot.get(id)):
            for one in snapshot.walk(id):
                provisions[one.id] = None
                provisions |= dict.fromkeys(after.store.citers.get(one.id, ()))
            for rival in _namesakes(snapshot, id):
                provisions |= dict.fromkeys(
                    citer for one in snapshot.walk(rival.id) for citer in after.store.citers.get(one.id, ())
                )
    roots: dict[str, None] = {}
    pending = [(snapshot, id) for id in provisions for snapshot in (before, after)]
    seen: set[tuple[int, str]] = set()
    while pending:
        snapshot, id = pending.pop()
        root = snapshot.scope_root(id) if id != ROOT and snapshot.get(id) else None
        if root is None or (snapshot is after, root.id) in seen:
            continue
        seen.add((snapshot is after, root.id))
        provisions[root.id] = None
        if is_scope(root):
            roots[root.id] = None
            name = root.content.scope.name if root.content.scope else snapshot.citation(root.id)
            pending += [(after, user) for user in users.get(name, ())]
            provisions |= dict.fromkeys(member.id for member in snapshot.members(root))
    current = {
        root.id: root for root in (after.scope_root(id) for id in roots if after.get(id)) if is_scope(root)
    }
    return Reach(tuple(current.values()), frozenset(provisions))
