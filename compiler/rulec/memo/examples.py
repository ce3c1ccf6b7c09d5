"""Chooses the examples that a memo prints, so that none repeats what another shows."""

from collections.abc import Iterator, Sequence

from rulec.analysis.diff.directions import Direction
from rulec.analysis.diff.findings import ChangedOutcome, DecisionChange
from rulec_runtime.errors import Diagnostic


def chosen_examples(decisions: Sequence[DecisionChange]) -> Iterator[list[ChangedOutcome]]:
    """For each decision in turn. Each has at least one, and one for each way in which its first output moves.

    Each changed row of a table, and each provision, gets one in the first decision that has it.
    """
    seen: set[object] = set()
    for decision in decisions:
        kept: list[ChangedOutcome] = []
        moves: set[Direction] = set()
        for case in sorted(decision.witnesses, key=lambda case: (not _main_moves(case), len(case.inputs))):
            lessons = {*(case.provisions if _main_moves(case) else ()), *filter(None, [case.row])}
            if not kept or not lessons <= seen or not _main_moves(case) <= moves:
                kept.append(case)
                seen |= lessons
                moves |= _main_moves(case)
        yield [case for case in decision.witnesses if case in kept]


def _main_moves(case: ChangedOutcome) -> set[Direction]:
    """How the first output moves, or the decision as a whole."""
    main = "" if isinstance(case.after, Diagnostic) else next(iter(case.after))
    return {direction for direction in case.directions if direction.output in (main, "")}
