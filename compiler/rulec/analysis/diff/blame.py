"""Finds the provisions that are responsible for a changed answer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from rulec.book.compiled import Evaluator
from rulec.history.snapshot import Snapshot
from rulec.ir import nodes
from rulec.ir.nodes import Expr, Input, Origin, Rule
from rulec_runtime.errors import RulecError
from rulec_runtime.trace import Visit

Visits = dict[str, list[Visit]]


@dataclass(frozen=True)
class _Definition:
    """`sources` are the members that its value comes from."""

    key: str
    origin: Origin
    shape: Any
    sources: list[str]


def _shape(expr: Expr) -> list[Any]:
    """An expression without its types, which a change elsewhere can widen."""
    names = ("value", "key", "operator", "name", "reason", "most", "stops")
    return [
        (
            type(one),
            len(one.parts),
            *(part for name in names if not isinstance(part := getattr(one, name, None), Expr)),
        )
        for one in nodes.walk(expr)
    ]


def _definitions(member: Rule | Input) -> list[_Definition]:
    if isinstance(member, Input):
        return [
            _Definition(
                member.key,
                member.origin,
                member.default and _shape(member.default),
                nodes.keys(*member.parts),
            )
        ]
    return [
        _Definition(
            member.key, case.origin, (_shape(case.condition), _shape(case.value)), nodes.keys(case.value)
        )
        for case in member.cases
    ]


class _Side:
    """One version, and what it has that the other lacks."""

    def __init__(self, evaluator: Evaluator, other: Evaluator) -> None:
        self.evaluator, self.members, self.others = (
            evaluator,
            evaluator.program.members,
            other.program.members,
        )
        self.uses = {key: set(nodes.keys(*member.parts)) for key, member in self.members.items()}
        self.definitions = {key: _definitions(member) for key, member in self.members.items()}
        self.own: set[tuple[str, int]] = set()
        for key, definitions in self.definitions.items():
            theirs = [one.shape for one in _definitions(self.others[key])] if key in self.others else []
            # What `provisions where` stands for grows with each new provision, though nobody has amended it.
            asks = any(getattr(self.members[used], "polls", None) for used in self.uses[key])
            self.own |= {
                (key, index)
                for index, one in enumerate(definitions)
                if one.shape not in theirs and not (asks and theirs)
            }
        self._swapped: dict[str, Evaluator] = {}

    def trace(self, given: Mapping[str, Any]) -> tuple[dict[str, Any], Visits]:
        run, visits = self.evaluator.trace(given), Visits()
        for visit in run.all_visits():
            visits.setdefault(visit.name, []).append(visit)
        return run.outputs, visits

    def depends_on(self, key: str, given: Mapping[str, Any], outputs: Mapping[str, Any]) -> bool:
        """Whether the outputs would differ with the other version's rule for `key`. If in doubt, they would."""
        mine, theirs = self.members.get(key), self.others.get(key)
        if not (isinstance(mine, Rule) and isinstance(theirs, Rule)):
            return True
        if (mine.type, mine.arguments) != (theirs.type, theirs.arguments):
            return True
        try:
            if key not in self._swapped:
                program = self.evaluator.program
                members = nodes.needed(
                    {**self.others, **self.members, key: theirs}, *program.outputs.values()
                )
                self._swapped[key] = Evaluator(replace(program, members=members))
            return self._swapped[key].evaluate(given) != outputs
        except (RulecError, RecursionError, TypeError, KeyError):
            # Rules from two versions need not fit together.
            return True


class Blame:
    """Follows each difference from the outputs down to the definitions that the filing changed."""

    def __init__(self, before: Evaluator, after: Evaluator) -> None:
        self.sides = (_Side(before, after), _Side(after, before))

    def origins(self, old: Mapping[str, Any], new: Mapping[str, Any], changed: Iterable[str]) -> list[Origin]:
        """`old` and `new` are the inputs as each version reads them. `changed` are outputs of both."""
        results, runs = zip(
            *(side.trace(given) for side, given in zip(self.sides, (old, new), strict=True)), strict=True
        )
        keys = nodes.keys(*(side.evaluator.program.outputs[name] for side in self.sides for name in changed))
        seen: dict[str, list[_Definition]] = {}
        suspects = [one for key in keys for one in self._causes(key, runs, seen)]
        if len(rules := {one.key for one in suspects}) > 1:
            # A figure can change and yet not matter to this case, as with a cap that it never reaches.
            sides = list(zip(self.sides, results, strict=True))
            matter = {
                key
                for key in rules
                if any(side.depends_on(key, {**old, **new}, result) for side, result in sides)
            }
            suspects = [one for one in suspects if one.key in matter] or suspects
        return [one.origin for one in suspects]

    def _is_poll(self, key: str) -> bool:
        return any(getattr(side.members.get(key), "polls", None) for side in self.sides)

    def _causes(
        self, key: str, runs: tuple[Visits, ...], seen: dict[str, list[_Definition]]
    ) -> list[_Definition]:
        before, after = ({repr(visit.arguments): visit.value for visit in run.get(key, ())} for run in runs)
        if key in seen or before == after:
            return seen.get(key, [])
        seen[key] = []
        if not (before and after) and not any([*before.values(), *after.values()]) and self._is_poll(key):
            # A provision that only one version asks has a say only if it says yes.
            return []

        def below(keys: Iterable[str]) -> list[_Definition]:
            return [cause for one in keys for cause in self._causes(one, runs, seen)]

        reached = [(side, run[key]) for side, run in zip(self.sides, runs, strict=True) if key in run]
        winners = [
            (side, index)
            for side, visits in reached
            for index in sorted({max(one.winner, 0) for one in visits})
        ]
        own = [side.definitions[key][index] for side, index in winners if (key, index) in side.own]
        used = sorted({one for side, _ in reached for one in side.uses[key]})
        # A new definition shares the blame with any new rule or table from which it takes its value.
        found = own + below(source for one in own for source in one.sources)
        # What only one version worked out counts only if nothing else explains the difference.
        shared = (one for one in used if self._is_poll(one) or all(one in run for run in runs))
        found = found + below(shared) or below(used)
        if not found and before.keys() == after.keys():
            # No definition that won is new, so it is their ranks or their rivals that have changed.
            found = [side.definitions[key][index] for side, index in winners]
        seen[key] = list({id(one): one for one in found}.values())
        return seen[key]


def cited(origins: Iterable[Origin], snapshot: Snapshot) -> list[str]:
    """As they stand after the filing, unless the filing repeals them."""
    now = (
        snapshot.citation(one.provision) if snapshot.get(one.provision) else one.citation for one in origins
    )
    return list(dict.fromkeys(now))
