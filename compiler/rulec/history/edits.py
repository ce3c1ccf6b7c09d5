"""What a filing does to a version: the rules before it, the rules after it, and an edit for each provision."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from rulec.history.parts import differing_parts
from rulec.history.snapshot import ROOT, Snapshot
from rulec.source.filing_model import Change, Verb
from rulec.source.model import Part


@dataclass(frozen=True)
class Edit:
    """What a filing did to one provision. `parts` are those that it really changed."""

    verb: Verb
    id: str
    change: Change
    parts: tuple[Part, ...] = ()

    @property
    def has_effect(self) -> bool:
        return self.verb != "amend" or bool(self.parts)


@dataclass(frozen=True, eq=False)
class Patch:
    """Edits, with the versions on either side of them. The versions may differ in more than the edits."""

    before: Snapshot
    after: Snapshot
    edits: tuple[Edit, ...]

    @property
    def touched(self) -> dict[str, Edit]:
        """The edits that changed something, by provision."""
        return {edit.id: edit for edit in self.edits if edit.has_effect}


def edits_between(
    before: Snapshot, after: Snapshot, ids: Iterable[str], cause: Callable[[str], Change]
) -> Iterator[Edit]:
    """How two versions differ in some provisions. `cause` gives the change that answers for each."""
    for id in ids:
        old, new = before.get(id), after.get(id)
        if id == ROOT or old is new:
            continue
        if old is None and new:
            yield Edit("add", id, cause(id), tuple(new.content.trees))
        elif old and new is None:
            yield Edit("repeal", id, cause(id))
        elif old and new:
            if (old.parent, old.label) != (new.parent, new.label) or old.moved_by is not new.moved_by:
                yield Edit("move", id, cause(id))
            if parts := differing_parts(before, after, id):
                yield Edit("amend", id, cause(id), parts)
