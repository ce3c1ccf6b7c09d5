"""Ranks the definitions of one rule, from `notwithstanding` and from readings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

from rulec.history.snapshot import Provision, Snapshot
from rulec.ir.coercion import Mismatch
from rulec.ir.nodes import Case

# Naming a provision is stronger than naming a whole section that holds both sides.
_NONE, _GENERAL, _SPECIFIC = range(3)


@dataclass(frozen=True)
class Candidate:
    """A case before ranking. The pairs are for a table's row and its column.

    `preferred` says that a reading prefers it, and `rest` counts its bands that take only what no other does.
    """

    case: Case
    provision: Provision
    cell: tuple[int, int] = (0, 0)
    preferred: tuple[bool, bool] = (False, False)
    rest: tuple[int, int] = (0, 0)


def _strength(snapshot: Snapshot, upper: Provision, lower: Provision, with_readings: bool) -> int:
    strength = _NONE
    for speaker in snapshot.path(upper.id):
        cited = list(speaker.content.notwithstanding)
        cited += [one for reading in speaker.content.readings for one in reading.outranks if with_readings]
        for link in filter(None, map(speaker.link, cited)):
            if snapshot.contains(link.target, lower.id) and not (
                speaker is not upper and snapshot.contains(speaker.id, lower.id)
            ):
                strength = max(
                    strength, _GENERAL if snapshot.contains(link.target, speaker.id) else _SPECIFIC
                )
    return strength


def _outrankers(
    snapshot: Snapshot, candidates: Sequence[Candidate], with_readings: bool
) -> dict[int, set[int]]:
    provisions = {one.provision.id: one.provision for one in candidates}
    strengths = {
        (upper, lower): _strength(snapshot, provisions[upper], provisions[lower], with_readings)
        for upper in provisions
        for lower in provisions
        if upper != lower
    }
    by_provision: dict[str, list[int]] = {id: [] for id in provisions}
    for position, one in enumerate(candidates):
        by_provision[one.provision.id].append(position)
    above: dict[int, set[int]] = {position: set() for position in range(len(candidates))}
    for (upper, lower), strength in strengths.items():
        if strength == _SPECIFIC or strength > strengths[lower, upper]:
            for position in by_provision[lower]:
                above[position].update(by_provision[upper])
    special = [position for position, one in enumerate(candidates) if any(one.preferred) or any(one.rest)]
    for position in special:
        for rival in by_provision[candidates[position].provision.id]:
            for first, second in ((position, rival), (rival, position)):
                if _prevails(candidates[first], candidates[second], with_readings):
                    above[second].add(first)
    return above


def _prevails(one: Candidate, rival: Candidate, with_readings: bool) -> bool:
    """A row prevails over another within each column, and a column over another within each row."""

    def standing(candidate: Candidate, axis: int) -> tuple[int, bool]:
        return -candidate.rest[axis], with_readings and candidate.preferred[axis]

    return one.case.origin.table == rival.case.origin.table and any(
        standing(one, axis) > standing(rival, axis) and one.cell[1 - axis] == rival.cell[1 - axis]
        for axis in (0, 1)
    )


def _closed(above: dict[int, set[int]]) -> dict[int, set[int]]:
    """Adds what follows by transitivity, and puts each case after all that outrank it."""
    closed: dict[int, set[int]] = {}
    for position in TopologicalSorter(above).static_order():
        closed[position] = above[position].union(*(closed[upper] for upper in above[position]))
    return dict(sorted(closed.items(), key=lambda entry: (len(entry[1]), entry[0])))


def rank(snapshot: Snapshot, name: str, candidates: Sequence[Candidate]) -> tuple[Case, ...]:
    """Raises Mismatch if provisions outrank each other in a circle."""
    if len(candidates) == 1:
        return (candidates[0].case,)
    try:
        above = _closed(_outrankers(snapshot, candidates, with_readings=True))
        by_text = _closed(_outrankers(snapshot, candidates, with_readings=False))
    except CycleError as error:
        origins = [candidates[position].case.origin for position in error.args[1]]
        message = f"the definitions of `{name}` outrank each other in a circle: " + " over ".join(
            map(str, origins)
        )
        cited = [
            one
            for position in error.args[1]
            for one in candidates[position].provision.content.notwithstanding
        ]
        raise Mismatch((cited or origins)[0].span, message, "delete one `notwithstanding`", "cycle") from None
    place = {position: index for index, position in enumerate(above)}
    return tuple(
        replace(
            candidates[position].case,
            yields_to=tuple(sorted(place[upper] for upper in uppers)),
            by_reading=tuple(sorted(place[upper] for upper in uppers - by_text[position])),
        )
        for position, uppers in above.items()
    )


def outranked_by(snapshot: Snapshot, upper: Provision, others: Sequence[Provision]) -> set[str]:
    """Those among `others` that a provision outranks, directly or through one of them."""
    found: set[str] = set()
    pending = [upper]
    while pending:
        one = pending.pop()
        for other in (
            other for other in others if other.id not in found and other is not upper and other is not one
        ):
            if _strength(snapshot, one, other, True) > _strength(snapshot, other, one, True):
                found.add(other.id)
                pending.append(other)
    return found
