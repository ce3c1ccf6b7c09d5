"""Finds the provisions that are responsible for a changed answer.

Both versions are traced on the same facts. From each changed output, the search goes down through the rules
whose values differ, and collects the changed definitions that won. If those belong to several rules, it keeps
the ones that the answer really depends on.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rulec.analysis.diff.definitions import MarkedDefinition, is_poll, marked_definitions
from rulec.analysis.diff.undoing import have_same_signature
from rulec.book.evaluator import Evaluator
from rulec.history.snapshot import Snapshot
from rulec.ir import nodes
from rulec.ir.nodes import Origin, Program
from rulec_runtime.errors import RulecError
from rulec_runtime.trace import Visit


class Blame:
    """Explains any number of changed answers between two versions of one decision."""

    def __init__(self, before: Evaluator, after: Evaluator) -> None:
        self._before = _Side(before, other=after.program)
        self._after = _Side(after, other=before.program)

    def changed_parameters(self) -> list[Origin]:
        """Where the parameters are set that differ, if the two versions differ in nothing else."""
        old, new = self._before.program, self._after.program
        if old.members.keys() != new.members.keys() or old.outputs != new.outputs:
            return []
        changed = [key for key, member in new.members.items() if member != old.members[key]]
        if not all(
            key in side.rules and side.rules[key].is_parameter for key in changed for side in (old, new)
        ):
            return []
        return [side.rules[key].origin for key in changed for side in (old, new)]

    def origins(self, old: Mapping[str, Any], new: Mapping[str, Any], changed: Iterable[str]) -> list[Origin]:
        """Where the definitions are written that made some outputs change.

        `old` and `new` are the inputs as each version reads them. `changed` names outputs that both have.
        """
        runs = (self._before.run(old), self._after.run(new))
        outputs = [run.side.program.outputs[name] for run in runs for name in changed]
        suspects = _CauseSearch(*runs).causes_of_all(nodes.keys(*outputs))
        culprits = _those_that_matter(suspects, runs, {**old, **new})
        return [definition.origin for definition in culprits]


def cited(origins: Iterable[Origin], snapshot: Snapshot) -> list[str]:
    """The origins' citations, each once: as they stand in `snapshot`, or as they stood if they are repealed."""
    citations = (
        snapshot.citation(origin.provision) if snapshot.get(origin.provision) else origin.citation
        for origin in origins
    )
    return list(dict.fromkeys(citations))


class _Side:
    """One of the two versions, with what is known of it before any facts are given."""

    def __init__(self, evaluator: Evaluator, other: Program) -> None:
        self.program = evaluator.program
        self.definitions = marked_definitions(self.program, other)
        self.uses = {key: set(nodes.keys(*member.parts)) for key, member in self.program.members.items()}
        self._evaluator = evaluator
        self._other = other
        self._swapped: dict[str, Evaluator] = {}

    def run(self, given: Mapping[str, Any]) -> "_Run":
        traced = self._evaluator.trace(given)
        visits: dict[str, list[Visit]] = {}
        for visit in traced.all_visits():
            visits.setdefault(visit.name, []).append(visit)
        return _Run(self, traced.outputs, visits)

    def depends_on(self, key: str, given: Mapping[str, Any], outputs: Mapping[str, Any]) -> bool:
        """Whether the outputs would differ with the other version's rule for `key`. If in doubt, they would."""
        mine, theirs = self.program.rules.get(key), self._other.rules.get(key)
        if mine is None or theirs is None or not have_same_signature(mine, theirs):
            return True
        try:
            return self._with_other_rule(key).evaluate(given) != outputs
        except (RulecError, RecursionError, TypeError, KeyError):
            # Rules from two versions need not fit together.
            return True

    def _with_other_rule(self, key: str) -> Evaluator:
        if key not in self._swapped:
            available = {**self._other.members, **self.program.members, key: self._other.members[key]}
            members = nodes.needed(available, *self.program.outputs.values())
            self._swapped[key] = Evaluator(replace(self.program, members=members))
        return self._swapped[key]


@dataclass(frozen=True)
class _Run:
    """One version, traced on some facts. `visits` has the key of each member that was worked out."""

    side: _Side
    outputs: dict[str, Any]
    visits: dict[str, list[Visit]]

    def values(self, key: str) -> dict[str, Any]:
        """A member's value for each set of arguments that it was given. Empty if it was not worked out."""
        return {repr(visit.arguments): visit.value for visit in self.visits.get(key, ())}

    def winners(self, key: str) -> list[MarkedDefinition]:
        """The definitions that gave a member its values. Where none won, as for an input, the first stands in."""
        positions = {max(visit.winner, 0) for visit in self.visits.get(key, ())}
        return [self.side.definitions[key][position] for position in sorted(positions)]


class _CauseSearch:
    """Follows the differences between two runs down to the definitions that cause them."""

    def __init__(self, before: _Run, after: _Run) -> None:
        self._runs = (before, after)
        self._causes: dict[str, list[MarkedDefinition]] = {}

    def causes_of_all(self, keys: Iterable[str]) -> list[MarkedDefinition]:
        return [cause for key in keys for cause in self._causes_of(key)]

    def _causes_of(self, key: str) -> list[MarkedDefinition]:
        """Why a member's value differs between the runs. Empty if it does not."""
        if key not in self._causes:
            # Two rules may use each other, one way in each version. This entry ends such a circle.
            self._causes[key] = []
            if self._differs(key):
                self._causes[key] = list(dict.fromkeys(self._explain(key)))
        return self._causes[key]

    def _differs(self, key: str) -> bool:
        before, after = (run.values(key) for run in self._runs)
        if before == after:
            return False
        in_only_one = not before or not after
        if in_only_one and self._is_poll(key):
            # A provision that only one version asks has a say only if it says yes.
            return any(before.values()) or any(after.values())
        return True

    def _explain(self, key: str) -> list[MarkedDefinition]:
        """The causes of a member that differs: its own changed definitions, and the causes of what it uses."""
        winners = [winner for run in self._runs for winner in run.winners(key)]
        used = self._used_by(key)
        causes = self._with_sources([winner for winner in winners if winner.is_changed])
        causes += self.causes_of_all(filter(self._is_comparable, used))
        if not causes:
            # What only one version worked out counts only if nothing else explains the difference.
            causes = self.causes_of_all(used)
        if not causes and self._had_same_arguments(key):
            # No definition that won is new, so it is their ranks or their rivals that have changed.
            causes = winners
        return causes

    def _with_sources(self, changed: list[MarkedDefinition]) -> list[MarkedDefinition]:
        """Changed definitions, and any new rule or table from which they take their values."""
        sources = [source for definition in changed for source in definition.sources]
        return changed + self.causes_of_all(sources)

    def _used_by(self, key: str) -> list[str]:
        """What a member refers to, in the versions that worked it out."""
        return sorted({used for run in self._runs if key in run.visits for used in run.side.uses[key]})

    def _is_comparable(self, key: str) -> bool:
        """Whether a member has a value in both runs. A poll that was not asked counts as a no."""
        return self._is_poll(key) or all(key in run.visits for run in self._runs)

    def _had_same_arguments(self, key: str) -> bool:
        before, after = self._runs
        return before.values(key).keys() == after.values(key).keys()

    def _is_poll(self, key: str) -> bool:
        return any(is_poll(run.side.program, key) for run in self._runs)


def _those_that_matter(
    suspects: list[MarkedDefinition], runs: Sequence[_Run], given: Mapping[str, Any]
) -> list[MarkedDefinition]:
    """The suspects on which the outputs depend, or all of them if that leaves none.

    A figure can change and yet not matter to this case, as with a cap that it never reaches.
    """
    keys = {suspect.member for suspect in suspects}
    if len(keys) <= 1:
        return suspects
    decisive = {key for key in keys if any(run.side.depends_on(key, given, run.outputs) for run in runs)}
    return [suspect for suspect in suspects if suspect.member in decisive] or suspects
