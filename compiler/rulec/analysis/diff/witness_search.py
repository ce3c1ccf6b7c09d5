"""Finds witnesses to the ways in which two versions of a decision differ, and to each cause of them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from itertools import product

from rulec.analysis.diff.blame import Blame
from rulec.analysis.diff.changed_rows import ChangedRow, changed_rows
from rulec.analysis.diff.direction_goals import (
    any_change,
    find_witness,
    goal_of,
    is_ruled_out,
    is_ruled_out_for_real_facts,
    shows,
)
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
from rulec.analysis.proof.prover import Inputs, Outcome, Prover, Witness
from rulec.analysis.proof.real_witnesses import broken_assumptions, real_witness, unreality
from rulec.ir.nodes import Origin
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.terms import Term

_MOST_CAUSES_OF_FLIP = 3
_MOST_ROWS = 60
# What becomes of a case that once had no answer matters only if nothing else has changed.
_LAST_RESORTS = (GAINS_ANSWER, STOPS_OTHERWISE)


@dataclass(frozen=True)
class ExplainedWitness:
    """A replayed witness, the directions that it shows, the definitions behind it, and any assumptions it breaks."""

    witness: Witness
    directions: tuple[Direction, ...]
    responsible: tuple[Origin, ...]
    breaks: tuple[str, ...] = ()
    # Names the row or the tier of a table for which it is the example, if any.
    row: str = ""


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
        self._ruled_out: set[Direction] = set()
        self._not_ruled_out: list[Direction] = []
        # By the `id` of a witness, the changed row that it stands for.
        self._rows: dict[int, str] = {}
        self._unlikely: list[Witness] = []
        self.rows_left_out = 0

    def run(self, rows_shown: Collection[str]) -> None:
        for direction in self._directions:
            if self._witnesses and (direction in _LAST_RESORTS or not self._every_direction):
                break
            self._try_direction(direction)
        if self._every_direction and self._witnesses:
            self._try_unblamed_provisions()
            self._try_changed_rows(rows_shown)
            self._drop_unreal()
            self._drop_near_duplicates()

    def explained(self) -> tuple[ExplainedWitness, ...]:
        return tuple(
            ExplainedWitness(
                witness,
                self._directions_of(witness),
                self._responsible(witness),
                breaks=tuple(
                    found.statement.words for found in broken_assumptions(self._prover, witness.inputs)
                ),
                row=self._rows.get(id(witness), ""),
            )
            for witness in self._witnesses
        )

    @cached_property
    def open_directions(self) -> tuple[Direction, ...]:
        """The directions that were neither shown nor proved impossible."""
        return tuple(
            direction
            for direction in self._not_ruled_out
            if not direction.is_catch_all
            and not any(shows(direction, witness.outcomes) for witness in (*self._witnesses, *self._unlikely))
            and not is_ruled_out_for_real_facts(self._prover, goal_of(direction))
        )

    def possible_directions(self) -> list[Direction]:
        """Those that are not ruled out. Any change of an output counts only if it has no other direction."""
        specific = {direction.output for direction in self._directions if not direction.is_catch_all}
        return [
            direction
            for direction in self._directions
            if direction not in self._ruled_out
            and not (direction.is_catch_all and direction.output in specific)
        ]

    def changed_cases(self) -> Iterator[Inputs]:
        """The witnesses, and other cases that the search has met whose answers differ."""
        yield from (witness.inputs for witness in self._witnesses)
        for inputs, (before, after) in self._prover.searched:
            if (
                isinstance(before, dict)
                and isinstance(after, dict)
                and any(shows(direction, (before, after)) for direction in self._directions)
            ):
                yield inputs

    def _witnesses_to(self, direction: Direction) -> list[Witness]:
        return [witness for witness in self._witnesses if shows(direction, witness.outcomes)]

    def _try_direction(self, direction: Direction) -> None:
        # A flip is what a memo leads with, so it gets a witness for each cause. Any other direction needs one.
        if self._witnesses_to(direction) and not direction.is_flip:
            return
        if is_ruled_out(self._prover, direction):
            self._ruled_out.add(direction)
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
        prover = self._prover
        alone = Prover(undone, self._new, seeds=prover.seeds, reality=prover.reality)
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

    def _try_changed_rows(self, shown: Collection[str]) -> None:
        """Gives each changed row or tier an example of its own."""
        for row in (row for row in changed_rows(self._old, self._new) if row.name not in shown):
            known = [
                witness
                for witness in self._witnesses
                if self._shows_row(row, witness.inputs, witness.outcomes)
            ]
            if any(id(witness) in self._rows for witness in known):
                continue
            if len(self._rows) >= _MOST_ROWS:
                self.rows_left_out += row.side
            elif witness := next(iter(known), None) or self._witness_for_row(row):
                self._rows[id(witness)] = row.name
                self._witnesses += [] if known else [witness]

    def _witness_for_row(self, row: ChangedRow) -> Witness | None:
        def goal(old: Encoding, new: Encoding) -> Term:
            return old.terms.and_(any_change(old, new), row.applies(old, new))

        if self._prover.is_impossible(goal):
            return None
        return real_witness(self._prover, goal, partial(self._shows_row, row))

    def _shows_row(self, row: ChangedRow, inputs: Inputs, outcomes: Sequence[Outcome]) -> bool:
        if not any(shows(direction, outcomes) for direction in self._directions):
            return False
        evaluator = self._prover.evaluators[row.side]
        return row.applies_to(inputs, evaluator.trace(inputs).winners(evaluator.program))

    def _drop_unreal(self) -> None:
        """Facts that are less real than the best, and then negative figures that no example has, are left out."""
        ranks = [unreality(self._prover, witness.inputs) for witness in self._witnesses]
        real = [witness for witness, rank in zip(self._witnesses, ranks, strict=True) if rank == min(ranks)]
        usual = set().union(*map(_negative_inputs, self._prover.seeds))
        likely = [
            witness
            for witness in real
            if id(witness) in self._rows or _negative_inputs(witness.inputs) <= usual
        ]
        self._unlikely = [witness for witness in real if witness not in likely]
        self._witnesses = likely or real

    def _drop_near_duplicates(self) -> None:
        """Drops each witness that shows nothing that the others do not, the last first."""
        kept = [(witness, self._lessons(witness)) for witness in self._witnesses]
        for witness, lessons in reversed(kept):
            others = [theirs for other, theirs in kept if other is not witness]
            if others and id(witness) not in self._rows and lessons <= set().union(*others):
                kept = [(other, theirs) for other, theirs in kept if other is not witness]
        self._witnesses = [witness for witness, _ in kept]

    def _lessons(self, witness: Witness) -> set[object]:
        """What a witness shows: its directions, its causes, which of those causes each flip, and a sole cause."""
        directions, causes = self._directions_of(witness), self._cause(witness)
        flips = [direction for direction in directions if direction.is_flip]
        alone = [causes] if len(causes) == 1 else []
        return {*directions, *causes, *product(flips, causes), *alone}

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


def _negative_inputs(inputs: Inputs) -> set[str]:
    return {name for name, value in inputs.items() if isinstance(value, Decimal | int) and value < 0}
