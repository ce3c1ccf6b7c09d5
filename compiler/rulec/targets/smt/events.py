"""What can happen while a program is evaluated, and under what conditions.

An evaluation ends at its first error. So the encoder notes events in the order of evaluation, and each counts only
where nothing before it has stopped the evaluation.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rulec.ir.nodes import Origin
from rulec.source.positions import Span
from rulec.targets.smt.terms import Term, Terms
from rulec.targets.smt.values import NEVER, Value

# `stop` is an error that is no fault of the rules, such as a limit. `beyond` is a case that unrolling left out.
Kind = Literal["win", "conflict", "gap", "absent", "zero", "step", "refusal", "missing", "stop", "beyond"]
FAULTS = ("conflict", "gap", "absent", "zero", "step")
ERRORS = (*FAULTS, "refusal", "missing", "stop")
# The kind of event behind each code with which compiled rules stop. Any other code is a `stop`.
KIND_OF_CODE: dict[str, Kind] = {
    "conflict": "conflict",
    "table-overlap": "conflict",
    "no-value": "gap",
    "table-gap": "gap",
    "absent-value": "absent",
    "division-by-zero": "zero",
    "bad-step": "step",
    "refused": "refusal",
    "missing-input": "missing",
    "bad-input": "missing",
}


@dataclass(frozen=True)
class Event:
    """`cause` tells errors of one kind apart in any version: a refusal's reason, or what comes to a `stop`."""

    kind: Kind
    member: str
    origin: Origin
    span: Span
    cause: str = ""


class _When(NamedTuple):
    """That a point in a member is reached, and that nothing earlier in the member has stopped the evaluation."""

    path: Term
    running: Term


@dataclass(eq=False)
class _Use:
    """One member worked out for one set of arguments. Conditions here assume that it is needed at all."""

    key: str
    origin: Origin
    value: Value = NEVER
    stopped: Term = False
    needs: list[tuple[_When, "_Use"]] = field(default_factory=list)
    events: list[tuple[_When, Event]] = field(default_factory=list)


class Recorder:
    """Notes events within each use of a member, so that a member is encoded once however often it is needed."""

    def __init__(self, terms: Terms, origin: Origin) -> None:
        self._terms = terms
        self._root = _Use("", origin)
        self._current = self._root
        self._finished: dict[tuple[str, ...], _Use] = {}

    @property
    def stops(self) -> Term:
        """That the whole program ends in an error."""
        return self._root.stopped

    def at(self, origin: Origin) -> None:
        """Says in which definition the next events stand."""
        self._current.origin = origin

    def note(self, kind: Kind, span: Span, *conditions: Term, cause: str = "") -> None:
        event = Event(kind, self._current.key, self._current.origin, span, cause)
        self.note_together({event: self._terms.and_(*conditions)})

    def note_together(self, events: dict[Event, Term]) -> None:
        """Notes events of one moment, none of which hides another."""
        self._current.events += [(self._when(condition), event) for event, condition in events.items()]
        for event, condition in events.items():
            if event.kind in ERRORS:
                self._stop_where(condition)

    def use(
        self, key: str, origin: Origin, arguments: list[str], path: Term, encode: Callable[[], Value]
    ) -> Value:
        """A member's value for some arguments, which is needed where `path` holds."""
        identity = (key, *arguments)
        if identity not in self._finished:
            with self._within(_Use(key, origin)) as use:
                use.value = encode()
            self._finished[identity] = use
        used = self._finished[identity]
        self._current.needs.append((self._when(path), used))
        self._stop_where(self._terms.and_(path, used.stopped))
        return used.value

    @contextmanager
    def muted(self) -> Iterator[None]:
        """Drops the events of a block."""
        with self._within(_Use("", self._current.origin)):
            yield

    def conditions(self, *, errors_stop: bool = True) -> dict[Event, Term]:
        """Under what condition the whole program meets each event, or would if it ran on after errors."""
        terms = self._terms

        def at(reached: Term, when: _When) -> Term:
            return terms.and_(reached, when.path, when.running if errors_stop else True)

        needed: dict[_Use, list[Term]] = {self._root: [True]}
        events: dict[Event, list[Term]] = {}
        # A use is stored once it is finished, so in reverse each comes before all that it needs.
        for use in (self._root, *reversed(self._finished.values())):
            reached = terms.or_(*needed.get(use, ()))
            for when, other in use.needs:
                needed.setdefault(other, []).append(at(reached, when))
            for when, event in use.events:
                events.setdefault(event, []).append(at(reached, when))
        return {event: terms.or_(*conditions) for event, conditions in events.items()}

    def _when(self, path: Term) -> _When:
        return _When(path, self._terms.not_(self._current.stopped))

    def _stop_where(self, condition: Term) -> None:
        self._current.stopped = self._terms.or_(self._current.stopped, condition)

    @contextmanager
    def _within(self, use: _Use) -> Iterator[_Use]:
        outer, self._current = self._current, use
        yield use
        self._current = outer
