"""Which provisions a change can reach, so that nothing else need be compiled or printed again."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from rulec.document.labels.citing import is_paragraph, spellings
from rulec.history import notes
from rulec.history.dependents import dependents
from rulec.history.snapshot import ROOT, Provision, Snapshot

# For the name of each scope, the roots of the scopes that look into it.
Users = Mapping[str, Iterable[str]]


@dataclass(frozen=True)
class Reach:
    """The roots of the `scopes` to check again, and all the `provisions` whose words or logic may differ."""

    scopes: tuple[Provision, ...]
    provisions: frozenset[str]


def is_scope(root: Provision) -> bool:
    return bool(root.content.scope) or root.content.declares_names


def _namesakes(snapshot: Snapshot, id: str) -> Iterator[Provision]:
    """Provisions with a label of this one's path, to which a short reference could be taken to point instead.

    When this one comes or goes, references to them may need more labels, or fewer.
    """
    path = snapshot.path(id)
    for depth, level in enumerate(path):
        holders = [outer.parent for outer in path[:depth]]
        holders += snapshot[level.parent].children if is_paragraph(level.label) else ()
        yield from filter(None, (snapshot.child(holder, spellings(level.label)[0]) for holder in holders))


def reach(before: Snapshot, after: Snapshot, changed: Iterable[str], users: Users) -> Reach:
    """All that changes to some provisions can affect."""
    changed = list(changed)
    direct = dict.fromkeys(found for id in changed for found in _touched_by(id, before, after))
    indirect = dict.fromkeys(found for id in changed for found in _dependent_on_outline(id, before, after))
    return _with_scopes(direct | indirect, before, after, users)


def direct_reach(before: Snapshot, after: Snapshot, changed: Iterable[str], users: Users) -> Reach:
    """The part of the reach that goes through scopes and references alone."""
    direct = dict.fromkeys(found for id in changed for found in _touched_by(id, before, after))
    return _with_scopes(direct, before, after, users)


def _with_scopes(touched: Collection[str], before: Snapshot, after: Snapshot, users: Users) -> Reach:
    provisions = set(touched)
    scope_roots: dict[str, None] = {}
    members: list[Provision] = []
    for snapshot, root in _roots_affected(touched, before, after, users):
        provisions.add(root.id)
        if is_scope(root):
            scope_roots[root.id] = None
            members += snapshot.members(root)
    provisions |= dependents(members, touched, before, after)
    return Reach(_scopes_now(after, scope_roots), frozenset(provisions))


def _dependent_on_outline(id: str, before: Snapshot, after: Snapshot) -> Iterator[str]:
    """Provisions that depend on a changed one only because of what stands above or under what."""
    for snapshot in (before, after):
        if not snapshot.get(id):
            continue
        for above in snapshot.path(id):
            # Text may print a name that is declared further down.
            if any(template.names for template in above.content.templates) and not is_scope(
                snapshot.scope_root(above.id)
            ):
                yield above.id
            # An exception is checked against every rule under it, and under what it names.
            if above.content.notwithstanding:
                yield above.id
            yield from _exceptions_to(snapshot, above.id)
    if _ranks_of(before.get(id)) != _ranks_of(after.get(id)) and after.get(id):
        # The provisions under it share its rank, in whichever scopes they are.
        yield from (provision.id for provision in after.walk(id))
    elif is_displaced(before.get(id), after.get(id)):
        yield from _under_exceptions(id, before, after)


def _exceptions_to(snapshot: Snapshot, id: str) -> Iterator[str]:
    for citer in filter(None, map(snapshot.get, snapshot.store.citers.get(id, ()))):
        if id in _ranks_of(citer):
            yield citer.id


def _under_exceptions(id: str, before: Snapshot, after: Snapshot) -> Iterator[str]:
    """All that share the rank of an exception to something that has come, gone or moved."""
    for snapshot in (before, after):
        for displaced in snapshot.walk(id) if snapshot.get(id) else ():
            for exception in _exceptions_to(snapshot, displaced.id):
                yield from (provision.id for provision in snapshot.walk(exception))


def _ranks_of(provision: Provision | None) -> list[str]:
    """The provisions that one outranks, by its words and then by its readings."""
    if provision is None:
        return []
    by_reading = [cited for reading in provision.content.readings for cited in reading.outranks]
    return [
        link.target for link in map(provision.link, (*provision.content.notwithstanding, *by_reading)) if link
    ]


def is_displaced(old: Provision | None, new: Provision | None) -> bool:
    """Whether a provision has come, gone or moved."""
    return not (old and new and (old.parent, old.label) == (new.parent, new.label))


def _touched_by(id: str, before: Snapshot, after: Snapshot) -> Iterator[str]:
    """A changed provision, and those whose names or references may mean something else because of it."""
    yield id
    yield from _in_note_series(id, before, after)
    old, new = before.get(id), after.get(id)
    if old is None or new is None or is_displaced(old, new):
        for snapshot in (before, after):
            if snapshot.get(id):
                yield from _displaced(snapshot, id)
    elif old.content.scope != new.content.scope or is_scope(old) != is_scope(new):
        # Gaining or losing a scope changes what the names mean, in this provision and around it.
        yield old.parent
        yield from (provision.id for provision in after.walk(id))
    elif old.content.expires or new.content.expires:
        # All that is under it lapses with it.
        yield from (provision.id for provision in after.walk(id))


def _in_note_series(id: str, before: Snapshot, after: Snapshot) -> Iterator[str]:
    """A mark or a note that comes or goes can renumber every other of its series, wherever that is cited."""
    for snapshot in (before, after):
        holder = notes.series_holder(snapshot, id) if snapshot.get(id) else None
        for provision in snapshot.walk(holder.id) if holder else ():
            yield provision.id
            if provision.is_note:
                yield from snapshot.store.citers.get(provision.id, ())


def _displaced(snapshot: Snapshot, id: str) -> Iterator[str]:
    """What is affected when a provision comes, goes or moves: all under it, and all that cite it or a namesake."""
    citers = snapshot.store.citers
    for provision in snapshot.walk(id):
        yield provision.id
        yield from citers.get(provision.id, ())
    for namesake in _namesakes(snapshot, id):
        for provision in snapshot.walk(namesake.id):
            yield from citers.get(provision.id, ())


def _roots_affected(
    touched: Iterable[str], before: Snapshot, after: Snapshot, users: Users
) -> Iterator[tuple[Snapshot, Provision]]:
    """The scope roots of the touched provisions in each version, and then of the scopes that use those."""
    pending = [(snapshot, id) for id in touched for snapshot in (before, after)]
    seen: set[tuple[Snapshot, str]] = set()
    while pending:
        snapshot, id = pending.pop()
        if id == ROOT or not snapshot.get(id):
            continue
        root = snapshot.scope_root(id)
        if (snapshot, root.id) in seen:
            continue
        seen.add((snapshot, root.id))
        yield snapshot, root
        if is_scope(root):
            pending += [(after, user) for user in sorted(users.get(snapshot.scope_name(root), ()))]


def _scopes_now(after: Snapshot, ids: Iterable[str]) -> tuple[Provision, ...]:
    roots = (after.scope_root(id) for id in ids if after.get(id))
    return tuple({root.id: root for root in roots if is_scope(root)}.values())
