"""Says in plain sentences which cases a change affects, and whether that is all of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rulec.analysis.diff.affected import Affected, Group
from rulec.analysis.diff.directions import Direction, Move
from rulec.analysis.diff.ranges import Limit
from rulec.book.compiled import Compiled
from rulec.book.plain_names import PlainNames, sentence, series
from rulec.prose.phrases import LIMITS
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type

_OF_DAYS = {">": "after", ">=": "on or after", "<": "before", "<=": "on or before"}
_OF_TIMES = {">": "after", ">=": "at or after", "<": "before", "<=": "at or before"}
_MOVES = {
    Move.RISES: "{} rises",
    Move.FALLS: "{} falls",
    Move.IS_LATER: "{} is later",
    Move.IS_EARLIER: "{} is earlier",
    Move.GAINS_ITEMS: "there are additions to {}",
    Move.LOSES_ITEMS: "there are removals from {}",
    Move.GAINS_VALUE: "there is now a value for {}",
    Move.LOSES_VALUE: "there is no longer a value for {}",
    Move.CHANGES: "there is a change in {}",
    Move.GAINS_ANSWER: "the rules now give an answer where they gave none",
    Move.LOSES_ANSWER: "the rules no longer give an answer",
    Move.STOPS_OTHERWISE: "the rules still give no answer, but for another reason",
}


def _not_negative(groups: Sequence[Group]) -> list[Group]:
    """An input whose type lets it be negative seldom really is."""
    return [group for group in groups if not any(limit.is_negative for limit in group.limits)]


@dataclass(frozen=True)
class Wording:
    """Words the findings about one decision, whose `outputs` have these types."""

    names: PlainNames
    outputs: dict[str, Type]

    def affected(self, affected: Affected, shown: Sequence[Direction], only: Sequence[str]) -> list[str]:
        """`shown` are the directions in which some case is known to move.

        If the versions have different outputs, `only` has those that they share, and nothing is said of the rest.
        """
        topics = listed(self.names.topic(name, self.outputs[name]) for name in only)
        as_to = f" as to {topics}" if only else ""
        if not affected.is_whole:
            return (
                [sentence(f"Nothing changes{as_to} unless {self._limits(affected.within)}")]
                if affected.within
                else []
            )
        groups = _not_negative(affected.groups) or affected.groups
        sentences = [self._group(group) for group in groups]
        if len(groups) < len(affected.groups):
            sentences.append(f"Leaving aside negative figures, nothing else changes{as_to}.")
        elif len(groups) > 1 or (groups[0].limits and groups[0].parts):
            sentences.append(f"Outside those cases, nothing else changes{as_to}.")
        elif groups[0].limits:
            sentences[0] = f"{sentences[0].removesuffix('.')}; nothing else changes{as_to}."
        return [*sentences, *self._provisos(affected, groups, shown)]

    def _provisos(
        self, affected: Affected, groups: Sequence[Group], shown: Sequence[Direction]
    ) -> Iterator[str]:
        stated = {
            direction for group in groups for own in (group, *group.parts) for direction in own.directions
        }
        if partly := [self.move(direction) for direction in dict.fromkeys(shown) if direction not in stated]:
            yield f"In some {'of those ' if groups[0].limits else ''}cases, {series(partly, 'or')}."
        if affected.holds_unanswered:
            yield "This leaves aside cases to which the rules give no answer, before or after."

    def move(self, direction: Direction) -> str:
        name, type = direction.output, self.outputs.get(direction.output, Type("text"))
        if not direction.is_flip:
            return _MOVES[direction.move].format(self.names.noun(name, type))
        if isinstance(direction.after, bool):
            return self.names.flip(name, direction.after)
        before, after = (self.names.value(value, type) for value in (direction.before, direction.after))
        return f"{self.names.noun(name, type)} goes from {before} to {after}"

    def _group(self, group: Group) -> str:
        opening = f"Where {self._limits(group.limits)}" if group.limits else "In every case"
        sentences = [f"{opening}, {self._moves(group)}."]
        for part in _not_negative(group.parts):
            sentences.append(f"If also {self._limits(part.limits)}, {self._moves(part)}.")
        return " ".join(sentences)

    def _moves(self, group: Group) -> str:
        return series(list(map(self.move, group.directions)))

    def _limits(self, limits: Sequence[Limit]) -> str:
        return series(list(map(self._limit, limits)))

    def _limit(self, limit: Limit) -> str:
        names, type = self.names, limit.type
        if type.kind == "boolean" and len(limit.values) == 1:
            clause = names.statement(limit.name, limit.values[0], type)
            return f"{clause} (or that is not stated)" if limit.may_be_left_out else clause
        if type.kind == "boolean":
            return f"it is {'not ' if limit.bounds is None else ''}stated {names.topic(limit.name, type)}"
        subject, tests = names.subject(limit.name, type), self._tests(limit)
        if not tests:
            return f"{subject} not given"
        return f"{subject} {tests} (or is not given)" if limit.may_be_left_out else f"{subject} {tests}"

    def _tests(self, limit: Limit) -> str:
        type = limit.type
        if limit.values:
            values = listed((self.names.value(value, type) for value in limit.values), "or")
            return f"other than {values}" if limit.is_other else values
        if not limit.bounds:
            return "" if limit.bounds is None else "given"
        words = {"date": _OF_DAYS, "time": _OF_TIMES}.get(type.kind, LIMITS)
        return " and ".join(f"{words[test]} {self.names.value(edge, type)}" for test, edge in limit.bounds)


def wording_of(decision: str, after: Compiled, before: Compiled) -> Wording:
    holders = [compiled for compiled in (before, after) if compiled.snapshot.decision_owners(decision)]
    outputs = {
        name: expr.type for compiled in holders for name, expr in compiled.program(decision).outputs.items()
    }
    return Wording(PlainNames.of_decision(decision, after, before), outputs)
