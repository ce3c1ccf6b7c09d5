"""Finds witnesses to the ways in which two versions of a decision differ, and to each cause of them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from rulec.analysis.diff.blame import Blame
from rulec.analysis.diff.direction_goals import find_witness, is_ruled_out, shows
from rulec.analysis.diff.directions import (
    GAINS_ANSWER,
    LOSES_ANSWER,
    STOPS_OTHERWISE,
    Direction,
    Move,
    catch_alls,
    shared_outputs,
    specific_directions,
)
from rulec.analysis.diff.undoing import with_provision_undone
from rulec.analysis.proof.prover import Prover, Witness
from rulec.ir.nodes import Origin

_MOST_CAUSES_OF_FLIP = 3
# What becomes of a case that once had no answer matters only if nothing else has changed.
_LAST_RESORTS = (GAINS_ANSWER, STOPS_OTHERWISE)


@dataclass(frozen=True)
class ExplainedWitness:
    """A replayed witness, the directions that it shows, and the definitions behind it."""

    witness: Witness
    directions: tuple[Direction, ...]
    responsible: tuple[Origin, ...]


class WitnessSearch:
    """One search of a prover's two programs. Call `run`, and then read `explained` and `open_directions`.

    `changed` holds the ids of the provisions whose logic differs. If it is given, no other is blamed.
    Without `every_direction`, one witness is enough.
    """

    def __init__(self, prover: Prover, changed: Collection[str] | None, *, every_direction: bool) -> None:
        self._prover = prover
        self._old, self._new = prover.programs
        self._changed = changed
        self._every_direction = every_direction
        specific = specific_directions(self._old, self._new) if every_direction else []
        self._directions = [*specific, *catch_alls(self._old, self._new), LOSES_ANSWER, *_LAST_RESORTS]
        self._witnesses: list[Witness] = []
        self._not_ruled_out: list[Direction] = []

    def run(self) -> None:
        for direction in self._directions:
            if self._witnesses and (direction in _LAST_RESORTS or not self._every_direction):
                break
            self._try_direction(direction)
        if self._every_direction and self._witnesses:
            self._try_unblamed_provisions()

    def explained(self) -> tuple[ExplainedWitness, ...]:
        return tuple(
            ExplainedWitness(witness, self._directions_of(witness), self._responsible(witness))
            for witness in self._witnesses
        )

    def open_directions(self) -> tuple[Direction, ...]:
        """The directions that were neither shown nor proved impossible."""
        return tuple(
            direction
            for direction in self._not_ruled_out
            if not direction.is_catch_all and not self._witnesses_to(direction)
        )

    def _witnesses_to(self, direction: Direction) -> list[Witness]:
        return [witness for witness in self._witnesses if shows(direction, witness.outcomes)]

    def _try_direction(self, direction: Direction) -> None:
        # A flip is what a memo leads with, so it gets a witness for each cause. Any other direction needs one.
        if self._witnesses_to(direction) and not direction.is_flip:
            return
        if is_ruled_out(self._prover, direction):
            return
        self._not_ruled_out.append(direction)
        known_inputs = [witness.inputs for witness in self._witnesses]
        found = list(self._with_new_causes(direction))
        self._witnesses += [witness for witness in found if witness.inputs not in known_inputs]

    def _with_new_causes(self, direction: Direction) -> Iterator[Witness]:
        """Witnesses to a direction that differ in their causes. Each lacks optional inputs of those before."""
        causes = {self._cause(witness) for witness in self._witnesses_to(direction)}
        left_out: set[str] = set()
        for _ in range(_MOST_CAUSES_OF_FLIP if direction.is_flip else 1):
            witness = find_witness(self._prover, direction, without=left_out)
            if witness is None:
                return
            cause = self._cause(witness)
            if cause not in causes:
                causes.add(cause)
                yield witness
            triggers = self._likely_triggers(witness)
            if not triggers:
                return
            left_out |= triggers

    def _likely_triggers(self, witness: Witness) -> set[str]:
        """The witness's optional inputs: those that only one version knows, if it has any such, or else all."""
        optional = witness.inputs.keys() & self._prover.may_lack
        known_to_both = self._old.input_types.keys() & self._new.input_types.keys()
        return (optional - known_to_both) or optional

    def _try_unblamed_provisions(self) -> None:
        """Seeks a witness for each changed provision that has none, such as a cap that small figures never meet."""
        if not self._changed:
            return
        blamed = {provision for witness in self._witnesses for provision in self._cause(witness)}
        definers = [case.origin.provision for rule in self._new.rules.values() for case in rule.cases]
        for provision in dict.fromkeys(definers):
            if provision not in self._changed or provision in blamed:
                continue
            if witness := self._witness_for_provision(provision):
                self._witnesses.append(witness)

    def _witness_for_provision(self, provision: str) -> Witness | None:
        """Inputs on which an output changes with this provision alone, and also between the whole versions."""
        undone = with_provision_undone(provision, self._old, self._new)
        if undone is None:
            return None
        alone = Prover(undone, self._new, seeds=self._prover.seeds)
        for output in self._new.outputs:
            direction = Direction(Move.CHANGES, output)
            if is_ruled_out(alone, direction):
                continue
            witness = find_witness(alone, direction)
            if witness and output in self._old.outputs:
                outcomes = self._prover.replay(witness.inputs)
                if shows(direction, outcomes):
                    return replace(witness, outcomes=outcomes)
        return None

    def _directions_of(self, witness: Witness) -> tuple[Direction, ...]:
        """The directions that a witness shows. Catch-alls are named only if it shows no other."""
        shown = tuple(direction for direction in self._directions if shows(direction, witness.outcomes))
        specific = tuple(direction for direction in shown if not direction.is_catch_all)
        return specific or shown

    @cached_property
    def _blame(self) -> Blame:
        return Blame(*self._prover.evaluators)

    def _responsible(self, witness: Witness) -> tuple[Origin, ...]:
        before, after = witness.outcomes
        outputs = list(shared_outputs(self._old, self._new))
        if isinstance(before, dict) and isinstance(after, dict):
            outputs = [name for name in outputs if before[name] != after[name]]
        origins = self._blame.origins(witness.inputs, witness.inputs, outputs)
        if self._changed is None:
            return tuple(origins)
        return tuple(origin for origin in origins if origin.provision in self._changed)

    def _cause(self, witness: Witness) -> frozenset[str]:
        """The ids of the provisions that are responsible for a witness."""
        return frozenset(origin.provision for origin in self._responsible(witness))
