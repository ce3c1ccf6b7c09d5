"""Gives the verdict on two versions of a decision: the same, changed or unknown."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from rulec.analysis.diff.affected import Affected, affected
from rulec.analysis.diff.direction_goals import any_change, is_ruled_out_for_real_facts
from rulec.analysis.diff.directions import Direction, have_same_outputs
from rulec.analysis.diff.equivalence import is_proved_same
from rulec.analysis.diff.witness_search import ExplainedWitness, WitnessSearch
from rulec.analysis.proof.prover import SEARCH_TRIALS, SOLVER, Prover, Reality
from rulec.ir.digest import Digests
from rulec.ir.functions import uses_calendar
from rulec.ir.nodes import Program

IDENTICAL = "identical logic"
_NOTHING_FOUND = (
    f"the solver, bounded unrolling and a search of up to {SEARCH_TRIALS:,} boundary cases "
    "found no difference, and none of them proves that there is none"
)


@dataclass(frozen=True)
class Behavior:
    """How two versions of a decision compare.

    `verdict` is same, changed or unknown, and `method` says how it was reached.
    `open` are the directions that were neither shown nor proved impossible. It is `only_unreal` if it is proved
    that no facts that obey the assumptions are decided differently.
    """

    verdict: str
    method: str
    changes: tuple[ExplainedWitness, ...] = ()
    open: tuple[Direction, ...] = ()
    affected: Affected = field(default_factory=Affected)
    only_unreal: bool = False
    rows_without_example: int = 0


def have_identical_logic(old: Program, new: Program) -> bool:
    return Digests(old).whole == Digests(new).whole


def compare_programs(
    old: Program,
    new: Program,
    seeds: Sequence[Mapping[str, Any]] = (),
    *,
    reality: Reality | None = None,
    changed: Collection[str] | None = None,
    every_direction: bool = True,
    rows_shown: Collection[str] = (),
) -> Behavior:
    """Compares what two versions do. `same` needs a proof, and `changed` a replayed witness or other outputs.

    `changed` holds the provisions whose logic differs. Without `every_direction`, one witness is enough.
    The changed rows in `rows_shown` have their examples already.
    """
    if have_identical_logic(old, new):
        return Behavior("same", IDENTICAL)
    new_prover = partial(Prover, old, new, seeds=seeds, reality=reality)
    prover = new_prover()
    is_same = is_proved_same(prover)
    if is_same and (uses_calendar(old) or uses_calendar(new)):
        # A date beyond the calendar makes a poor example, so it is tried only where nothing else differs.
        prover = new_prover(calendar_ends=True)
        is_same = is_proved_same(prover)
    if is_same:
        return Behavior("same", SOLVER)
    search = WitnessSearch(prover, changed, every_direction=every_direction)
    search.run(rows_shown)
    changes = search.explained()
    still_open = search.open_directions
    if changes:
        methods = dict.fromkeys(change.witness.method for change in changes)
        is_unreal = all(change.breaks for change in changes)
        return Behavior(
            "changed",
            ", ".join(methods),
            changes,
            still_open,
            affected=affected(prover, search.possible_directions(), search.changed_cases())
            if every_direction
            else Affected(),
            only_unreal=is_unreal and is_ruled_out_for_real_facts(prover, any_change),
            rows_without_example=search.rows_left_out,
        )
    if not have_same_outputs(old, new):
        return Behavior("changed", "its outputs differ", open=still_open)
    return Behavior("unknown", _NOTHING_FOUND, open=still_open)
