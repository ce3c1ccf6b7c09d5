"""Pairs each provision with its self on the other side of a filing."""

from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling


class Counterparts:
    """A provision that is repealed, and added again under the same citation, is one provision to its readers."""

    def __init__(self, applied: AppliedFiling) -> None:
        self._before, self._after = applied.before, applied.after
        repealed = _only_in(applied, self._before, self._after)
        added = _only_in(applied, self._after, self._before)
        self._earlier_ids = {added[cited]: repealed[cited] for cited in added.keys() & repealed.keys()}
        self._later_ids = {old: new for new, old in self._earlier_ids.items()}

    def earlier(self, id: str) -> Provision | None:
        return self._before.get(self._earlier_ids.get(id, id))

    def later(self, id: str) -> Provision | None:
        return self._after.get(self._later_ids.get(id, id))

    def latest(self, id: str) -> Provision | None:
        """The provision after the filing or, if it is gone, before."""
        return self.later(id) or self.earlier(id)


def _only_in(applied: AppliedFiling, snapshot: Snapshot, other: Snapshot) -> dict[str, str]:
    """The ids of the provisions that only one side has, by their citations."""
    tops = [edit.id for edit in applied.edits if snapshot.get(edit.id) and not other.get(edit.id)]
    ids = (provision.id for top in tops for provision in snapshot.walk(top))
    return {snapshot.citation(id): id for id in ids if not other.get(id)}
