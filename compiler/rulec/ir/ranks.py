"""Ranks the definitions of one rule, from `notwithstanding` and from readings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from graphlib import CycleError, TopologicalSorter
from itertools import permutations, product

from rulec.history.snapshot import Provision, Snapshot
from rulec.ir.coercion import Mismatch
from rulec.ir.nodes import Case

# For the position of each candidate, the positions of those that outrank it.
Ranking = dict[int, set[int]]


@dataclass(frozen=True)
class TableLine:
    """A table's row or column. `rest_bands` counts its bands that take only what no other does.

    `merit` orders the rows of a table whose best row wins.
    """

    number: int = 0
    is_preferred: bool = False
    rest_bands: int = 0
    merit: int = 0

    def standing(self, with_readings: bool) -> tuple[int, int, bool]:
        """Of two lines, the one of greater standing prevails."""
        return -self.rest_bands, self.merit, with_readings and self.is_preferred


@dataclass(frozen=True)
class Candidate:
    """A case before ranking."""

    case: Case
    provision: Provision
    row: TableLine = field(default_factory=TableLine)
    column: TableLine = field(default_factory=TableLine)

    @property
    def has_own_standing(self) -> bool:
        return any(line.is_preferred or line.rest_bands or line.merit for line in (self.row, self.column))


class _Strength(IntEnum):
    """Naming a provision is stronger than naming a whole section that holds both sides."""

    NONE = 0
    GENERAL = 1
    SPECIFIC = 2


def rank(snapshot: Snapshot, name: str, candidates: Sequence[Candidate]) -> tuple[Case, ...]:
    """The cases, each after all that outrank it. Raises Mismatch if they outrank each other in a circle."""
    if len(candidates) == 1:
        return (candidates[0].case,)
    try:
        ranking = _ranking(snapshot, candidates, with_readings=True)
        by_text = _ranking(snapshot, candidates, with_readings=False)
    except CycleError as error:
        raise _circle(name, [candidates[position] for position in error.args[1]]) from None
    new_position = {position: index for index, position in enumerate(ranking)}
    return tuple(
        replace(
            candidates[position].case,
            yields_to=tuple(sorted(new_position[upper] for upper in uppers)),
            by_reading=tuple(sorted(new_position[upper] for upper in uppers - by_text[position])),
        )
        for position, uppers in ranking.items()
    )


def outranked_by(snapshot: Snapshot, upper: Provision, others: Sequence[Provision]) -> set[str]:
    """Those among `others` that a provision outranks, directly or through one of them."""
    found: set[str] = set()
    pending = [upper]
    while pending:
        higher = pending.pop()
        for other in others:
            if other.id in found or other is upper or other is higher:
                continue
            if _strength(snapshot, higher, other, True) > _strength(snapshot, other, higher, True):
                found.add(other.id)
                pending.append(other)
    return found


def _circle(name: str, circle: list[Candidate]) -> Mismatch:
    origins = [candidate.case.origin for candidate in circle]
    message = f"the definitions of `{name}` outrank each other in a circle: " + " over ".join(
        map(str, origins)
    )
    cited = [citation for candidate in circle for citation in candidate.provision.content.notwithstanding]
    return Mismatch((cited or origins)[0].span, message, "delete one `notwithstanding`", "cycle")


def _ranking(snapshot: Snapshot, candidates: Sequence[Candidate], with_readings: bool) -> Ranking:
    by_provision: dict[str, list[int]] = {}
    for position, candidate in enumerate(candidates):
        by_provision.setdefault(candidate.provision.id, []).append(position)
    direct: Ranking = {position: set() for position in range(len(candidates))}
    for upper, lower in _outranking_provisions(snapshot, list(by_provision), with_readings):
        for position in by_provision[lower]:
            direct[position].update(by_provision[upper])
    for positions in by_provision.values():
        for upper_cell, lower_cell in _outranking_cells(candidates, positions, with_readings):
            direct[lower_cell].add(upper_cell)
    return _transitive(direct)


def _outranking_provisions(
    snapshot: Snapshot, ids: list[str], with_readings: bool
) -> Iterator[tuple[str, str]]:
    strengths = {
        (upper, lower): _strength(snapshot, snapshot[upper], snapshot[lower], with_readings)
        for upper, lower in permutations(ids, 2)
    }
    for (upper, lower), strength in strengths.items():
        # Two that name each other both count, so that the circle is reported.
        if strength == _Strength.SPECIFIC or strength > strengths[lower, upper]:
            yield upper, lower


def _strength(snapshot: Snapshot, upper: Provision, lower: Provision, with_readings: bool) -> _Strength:
    """How firmly `upper`, or a provision above it, says that it prevails over `lower`."""
    strength = _Strength.NONE
    for speaker in snapshot.path(upper.id):
        for target in _overridden(speaker, with_readings):
            # What a section says on behalf of all its parts does not rank them among themselves.
            among_its_own = speaker is not upper and snapshot.contains(speaker.id, lower.id)
            if snapshot.contains(target, lower.id) and not among_its_own:
                holds_speaker = snapshot.contains(target, speaker.id)
                strength = max(strength, _Strength.GENERAL if holds_speaker else _Strength.SPECIFIC)
    return strength


def _overridden(provision: Provision, with_readings: bool) -> list[str]:
    cited = list(provision.content.notwithstanding)
    if with_readings:
        cited += [citation for reading in provision.content.readings for citation in reading.outranks]
    holder = [provision.parent] if provision.is_note else []
    return holder + [link.target for link in map(provision.link, cited) if link]


def _outranking_cells(
    candidates: Sequence[Candidate], positions: list[int], with_readings: bool
) -> Iterator[tuple[int, int]]:
    special = [position for position in positions if candidates[position].has_own_standing]
    for position, rival in product(special, positions):
        if _prevails(candidates[position], candidates[rival], with_readings):
            yield position, rival
        if _prevails(candidates[rival], candidates[position], with_readings):
            yield rival, position


def _prevails(cell: Candidate, rival: Candidate, with_readings: bool) -> bool:
    """A row prevails over another within each column, and a column over another within each row."""
    if cell.case.origin.table != rival.case.origin.table:
        return False
    if cell.column.number == rival.column.number:
        return cell.row.standing(with_readings) > rival.row.standing(with_readings)
    if cell.row.number == rival.row.number:
        return cell.column.standing(with_readings) > rival.column.standing(with_readings)
    return False


def _transitive(direct: Ranking) -> Ranking:
    """Adds what follows by transitivity, and puts each case after all that outrank it."""
    closed: Ranking = {}
    for position in TopologicalSorter(direct).static_order():
        closed[position] = direct[position].union(*(closed[upper] for upper in direct[position]))
    return dict(sorted(closed.items(), key=lambda entry: (len(entry[1]), entry[0])))
