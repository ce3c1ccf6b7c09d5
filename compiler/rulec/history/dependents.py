"""Narrows the reach of a change within large scopes to the provisions that its names lead to."""

from collections.abc import Collection, Sequence

from rulec.history.snapshot import Provision, Snapshot
from rulec.source.model import Content

# Fewer provisions than this are simply checked whole.
LARGE_SCOPE = 100
_POLLING_WORDS = frozenset({"provisions", "where"})


def dependents(
    members: Sequence[Provision], touched: Collection[str], before: Snapshot, after: Snapshot
) -> set[str]:
    """The ids of those `members`, of either version, that changes to the `touched` provisions can bear on."""
    if len(members) < LARGE_SCOPE or _has_wide_effect(members, touched, before, after):
        return {member.id for member in members}
    changed = [found for id in touched for found in (before.get(id), after.get(id)) if found]
    reached = set(touched)
    names = {name for provision in changed for name in provision.content.declared_words}
    while names:
        users = [member for member in members if member.id not in reached and mentions(member.content, names)]
        reached.update(user.id for user in users)
        names = {name for user in users for name in user.content.declared_words}
    # A name may have lost its last user, or its last printing. And a rule that is polled is checked otherwise.
    mentioned = frozenset().union(*(provision.content.words for provision in changed))
    return reached | {
        member.id
        for member in members
        if not member.content.declared_words.isdisjoint(mentioned) or member.content.words >= _POLLING_WORDS
    }


def _has_wide_effect(
    members: Sequence[Provision], touched: Collection[str], before: Snapshot, after: Snapshot
) -> bool:
    """Choices, scopes and last days bear on provisions that never name them."""
    if before.store.expiring and any(member.content.expires for member in members):
        return True
    return any(_setting(before, id) != _setting(after, id) for id in touched)


def _setting(snapshot: Snapshot, id: str) -> list[object]:
    """What a provision gives to its whole scope, and which scope that is."""
    provision = snapshot.get(id)
    written = provision.content.written if provision else {}
    given = [written.get(key) or None for key in ("scope", "types", "inputs")]
    return [*given, snapshot.scope_root(id).id] if any(given) else []


def mentions(content: Content, names: set[str]) -> bool:
    """A table's cell may spell a name with spaces."""
    if not content.words.isdisjoint(names):
        return True
    return bool(content.tables) and any(content.words.issuperset(name.split("_")) for name in names)
