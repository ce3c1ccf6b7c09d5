"""Finds the provisions that are responsible for a changed answer."""

from collections.abc import Iterable, Mapping
from typing import Any

from rulec.compiled import Evaluator
from rulec.history.snapshot import Snapshot
from rulec.ir import nodes
from rulec.ir.nodes import Expr, Input, Origin, Program
from rulec_runtime.trace import Visit


def _shape(expr: Expr) -> list[Any]:
    """An expression without its types, which a change elsewhere can widen."""
    keys = ("value", "key", "operator", "name", "reason", "most", "stops")
    return [
        (
            type(one),
            len(one.parts),
            *(part for key in keys if not isinstance(part := getattr(one, key, None), Expr)),
        )
        for one in nodes.walk(expr)
    ]


class _Side:
    def __init__(self, evaluator: Evaluator, other: Program) -> None:
        self.evaluator, self.program = evaluator, evaluator.program
        self.uses = {key: set(nodes.keys(*member.parts)) for key, member in self.program.members.items()}
        # For each member, the definitions that the other version lacks, by position.
        self.own: dict[str, dict[int, tuple[Origin, list[str]]]] = {}
        for key, member in self.program.members.items():
            theirs = [shape for shape, *_ in _definitions(other.members.get(key))]
            self.own[key] = {
                index: (origin, sources)
                for index, (shape, origin, sources) in enumerate(_definitions(member))
                if shape not in theirs
            }

    def visits(self, given: Mapping[str, Any]) -> dict[str, list[Visit]]:
        found: dict[str, list[Visit]] = {}
        for visit in self.evaluator.trace(given).all_visits():
            found.setdefault(visit.name, []).append(visit)
        return found


def _definitions(member: nodes.Rule | Input | None) -> list[tuple[Any, Origin, list[str]]]:
    """Each one's shape, its origin, and the members that its value comes from."""
    if isinstance(member, Input):
        return [(member.default and _shape(member.default), member.origin, nodes.keys(*member.parts))]
    cases = member.cases if member else ()
    return [
        ((_shape(case.condition), _shape(case.value)), case.origin, nodes.keys(case.value)) for case in cases
    ]


class Blame:
    """Follows each difference from the outputs down to the definitions that the filing changed."""

    def __init__(self, before: Evaluator, after: Evaluator, snapshot: Snapshot) -> None:
        self.sides = (_Side(before, after.program), _Side(after, before.program))
        self.snapshot = snapshot

    def provisions(self, old: Mapping[str, Any], new: Mapping[str, Any], outputs: Iterable[str]) -> list[str]:
        """`old` and `new` are the row's inputs as each version reads them, and `outputs` those that differ."""
        runs = [side.visits(given) for side, given in zip(self.sides, (old, new), strict=True)]
        seen: dict[str, list[Origin]] = {}

        def differs(key: str) -> bool:
            before, after = ({repr(one.arguments): one.value for one in run.get(key, ())} for run in runs)
            return before != after

        def causes(key: str) -> list[Origin]:
            if key in seen or not differs(key):
                return seen.get(key, [])
            seen[key] = []
            reached = [(side, run[key]) for side, run in zip(self.sides, runs, strict=True) if key in run]
            winners = [(side, {max(visit.winner, 0) for visit in visits}) for side, visits in reached]
            changed = [
                side.own[key][index] for side, won in winners for index in sorted(won & side.own[key].keys())
            ]
            # A new definition shares the blame with any new rule or table from which it takes its value.
            own = [
                cause
                for origin, sources in changed
                for cause in (origin, *(one for source in sources for one in causes(source)))
            ]
            used = sorted({one for side, _ in reached for one in side.uses[key]})
            # What only one version worked out matters only if nothing else explains the difference.
            below = [cause for one in used if all(one in run for run in runs) for cause in causes(one)]
            found = own + below or [cause for one in used for cause in causes(one)]
            if not found and len(reached) == 2 and not any(visit.arguments for visit in reached[0][1]):
                # No definition is new, so their ranks have changed.
                found = [
                    side.program.rules[key].cases[index].origin
                    for side, won in winners
                    for index in won
                    if key in side.program.rules
                ]
            seen[key] = found
            return found

        keys = nodes.keys(*(side.program.outputs[name] for side in self.sides for name in outputs))
        origins = [origin for key in keys for origin in causes(key)] or [self.sides[1].program.origin]
        return list(dict.fromkeys(map(self._citation, origins)))

    def _citation(self, origin: Origin) -> str:
        """As it stands after the filing, unless the filing repeals it."""
        return (
            self.snapshot.citation(origin.provision)
            if self.snapshot.get(origin.provision)
            else origin.citation
        )
