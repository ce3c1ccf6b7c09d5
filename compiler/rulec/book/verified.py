"""What an earlier check of a rulebook has shown, and how much of that still holds after an edit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from rulec.history.events import Event
from rulec.history.reach import Users, reach
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.history.timeline import Timeline
from rulec.source.model import Content
from rulec_runtime.types import Type

# Names an event in any build of a rulebook.
EventKey = tuple[str, str, date | None, bool]


@dataclass
class Verified:
    """Some provisions of a version that had no fault, and what checking them added to the history."""

    version: Snapshot
    provisions: frozenset[str] = frozenset()
    # By decision, the provision that declares it and its inputs.
    inputs: dict[str, tuple[str, Mapping[str, Type]]] = field(default_factory=dict)
    # Each a scope's root, and the name of a scope that it looks into.
    uses: set[tuple[str, str]] = field(default_factory=set)


def key_of(event: Event) -> EventKey:
    filing = event.filing
    return filing.name, filing.span.scalar.file.name, event.day, event.is_ending


class EarlierBuild:
    """Relates the versions of a new timeline to those of an earlier one."""

    def __init__(
        self, old: Timeline, new: Timeline, verified: Mapping[tuple[EventKey, bool], Verified], users: Users
    ) -> None:
        self._verified = verified
        self._users = users
        # The key of the event that leads to each step.
        self._steps = [[None, *map(key_of, timeline.events)] for timeline in (old, new)]
        shared = set(self._steps[0]) & set(self._steps[1])
        old_order, new_order = ([key for key in steps if key in shared] for steps in self._steps)
        ids = old.store.states.keys() | new.store.states.keys()
        # The provisions that may differ between two versions that follow the same event.
        self._suspects = (
            ids if old_order != new_order else [id for id in ids if not self._has_one_past(id, old, new)]
        )

    def still_verified(self, key: tuple[EventKey, bool], version: Snapshot) -> Verified:
        """The part of what was verified under a key that no difference between the two builds can reach."""
        earlier = self._verified.get(key)
        if earlier is None:
            return Verified(version)
        was = earlier.version
        follows_same = self._steps[0][was.step] == self._steps[1][version.step]
        suspects = self._suspects if follows_same else (*was.store.states, *version.store.states)
        differing = [
            id
            for id in {*suspects, *was.overlay, *version.overlay} - {ROOT}
            if not _says_the_same(was.get(id), version.get(id))
        ]
        if any(
            _names_known_everywhere(was.get(id)) != _names_known_everywhere(version.get(id))
            for id in differing
        ):
            return Verified(version)
        sound = (
            earlier.provisions - reach(was, version, differing, self._users).provisions
            if differing
            else earlier.provisions
        )
        # A worked example may take an input that only another version declares.
        sound = frozenset(id for id in sound if not _has_worked_example(version.get(id)))
        inputs = {name: entry for name, entry in earlier.inputs.items() if entry[0] in sound}
        return Verified(version, sound, inputs, set(earlier.uses) if sound else set())

    def _has_one_past(self, id: str, old: Timeline, new: Timeline) -> bool:
        before, now = old.store.states.get(id, ()), new.store.states.get(id, ())
        return len(before) == len(now) and all(
            self._steps[0][old_step] == self._steps[1][new_step] and _says_the_same(was, provision)
            for (old_step, was), (new_step, provision) in zip(before, now, strict=True)
        )


def _says_the_same(old: Provision | None, new: Provision | None) -> bool:
    """Which filing wrote each part makes no difference to its faults."""
    if old is None or new is None:
        return old is new
    return _substance(old) == _substance(new)


def _substance(provision: Provision) -> tuple[object, ...]:
    place = (provision.parent, provision.label, provision.label_ending, provision.is_note, provision.children)
    return *place, provision.links, provision.content


def _names_known_everywhere(provision: Provision | None) -> tuple[str, set[str]]:
    """Its scope's and its decisions'. Any provision may name them or clash with them, so no reach follows them."""
    content = provision.content if provision else Content()
    return content.scope.name if content.scope else "", set(content.decisions)


def _has_worked_example(provision: Provision | None) -> bool:
    return provision is not None and any(
        "decide" in template.source for template in provision.content.templates
    )
