"""What can happen while a program is evaluated, and under what conditions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from rulec.ir.nodes import Origin
from rulec.source.positions import Span
from rulec.targets.smt.terms import Term, Terms
from rulec.targets.smt.values import Value

# `stop` is an error that is no fault of the rules, such as a limit. `beyond` is a case that unrolling left out.
Kind = Literal["win", "conflict", "gap", "absent", "zero", "step", "refusal", "missing", "stop", "beyond"]
FAULTS = ("conflict", "gap", "absent", "zero", "step")


@dataclass(frozen=True)
class Event:
    kind: Kind
    member: str
    origin: Origin
    span: Span


@dataclass(eq=False)
class _Use:
    """One member worked out for one set of arguments. Conditions here assume that it is needed at all."""

    key: str
    origin: Origin
    value: Value = field(default_factory=lambda: Value(None))
    needs: list[tuple[Term, "_Use"]] = field(default_factory=list)
    events: list[tuple[Term, Event]] = field(default_factory=list)


class Recorder:
    """Notes events within each use of a member, so that a member is encoded once however often it is needed."""

    def __init__(self, terms: Terms, origin: Origin) -> None:
        self._terms = terms
        self._root = _Use("", origin)
        self._current = self._root
        self._finished: dict[tuple[str, ...], _Use] = {}

    def at(self, origin: Origin) -> None:
        """Says in which definition the next events stand."""
        self._current.origin = origin

    def note(self, kind: Kind, span: Span, *conditions: Term) -> None:
        event = Event(kind, self._current.key, self._current.origin, span)
        self._current.events.append((self._terms.and_(*conditions), event))

    def use(
        self, key: str, origin: Origin, arguments: list[str], path: Term, encode: Callable[[], Value]
    ) -> Value:
        """A member's value for some arguments, which is needed where `path` holds."""
        identity = (key, *arguments)
        if identity not in self._finished:
            with self._within(_Use(key, origin)) as use:
                use.value = encode()
            self._finished[identity] = use
        self._current.needs.append((path, self._finished[identity]))
        return self._finished[identity].value

    @contextmanager
    def muted(self) -> Iterator[None]:
        """Drops the events of a block."""
        with self._within(_Use("", self._current.origin)):
            yield

    def conditions(self) -> dict[Event, Term]:
        """Under what condition the whole program meets each event."""
        terms = self._terms
        needed: dict[_Use, list[Term]] = {self._root: [True]}
        events: dict[Event, list[Term]] = {}
        # A use is stored once it is finished, so in reverse each comes before all that it needs.
        for use in (self._root, *reversed(self._finished.values())):
            reached = terms.or_(*needed.get(use, ()))
            for path, other in use.needs:
                needed.setdefault(other, []).append(terms.and_(reached, path))
            for path, event in use.events:
                events.setdefault(event, []).append(terms.and_(reached, path))
        return {event: terms.or_(*conditions) for event, conditions in events.items()}

    @contextmanager
    def _within(self, use: _Use) -> Iterator[_Use]:
        outer, self._current = self._current, use
        yield use
        self._current = outer
