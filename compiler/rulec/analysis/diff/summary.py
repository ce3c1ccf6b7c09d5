"""Puts a change in behavior into sentences for those who keep the rule files."""

from collections.abc import Sequence
from typing import Any

from rulec.analysis.diff.directions import Direction
from rulec.analysis.diff.findings import ChangedOutcome, DecisionChange, Typed
from rulec.analysis.proof.prover import SOLVER
from rulec.prose.figures import spelled_out
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import counted, listed
from rulec_runtime.types import Type
from rulec_runtime.values import show

# Two lists with more items than this between them are not printed whole.
_MOST_ITEMS_SHOWN = 8
_MOST_DIRECTIONS_NAMED = 3


def verdict(decision: DecisionChange) -> str:
    """What became of a decision, in a few words."""
    if decision.status != "kept":
        return decision.status
    if all(part.only_unreal for part in decision.parts):
        return "changed, but only on facts that cannot happen, by what the rules assume"
    if decision.verdict == "changed":
        return "changed, only through a provision elsewhere" if decision.indirect else "changed"
    if decision.verdict != "same":
        return f"unknown: {decision.method}"
    if decision.method == SOLVER:
        return "same (proved by the solver)"
    return "same (proved: its logic is identical)"


def period(part: DecisionChange) -> str:
    """When a finding holds. Empty if it is for all time."""
    if part.first_day is None:
        return ""
    through = f" through {spelled_out(part.last_day)}" if part.last_day else ""
    return f"From {spelled_out(part.first_day)}{through}"


def remarks(decision: DecisionChange) -> list[str]:
    """Sentences on the outputs that came or went, and on what the search left open."""
    sentences = []
    if decision.witnesses and not decision.affected.is_whole:
        sentences.append("These are only examples: other cases may change too.")
    if decision.rows_without_example:
        sentences.append(f"{counted(decision.rows_without_example, 'more changed row')} got no example.")
    if decision.outputs_added:
        sentences.append(f"It now also gives {listed(decision.outputs_added)}.")
    if decision.outputs_removed:
        sentences.append(f"It no longer gives {listed(decision.outputs_removed)}.")
    if decision.open and decision.verdict == "changed":
        sentences.append(f"Neither found nor ruled out: a case in which {_any_of(decision.open)}.")
    return sentences


def _any_of(directions: Sequence[Direction]) -> str:
    if len(directions) <= _MOST_DIRECTIONS_NAMED:
        return listed((direction.in_words() for direction in directions), "or")
    outputs = dict.fromkeys(direction.output for direction in directions if direction.output)
    return f"{listed(outputs, 'or')} changes in another way"


def facts(case: ChangedOutcome) -> str:
    """A witness's inputs, as they read after "where"."""
    return _values(case.inputs) if case.inputs else "no inputs are given"


def cause(case: ChangedOutcome) -> str:
    """Sentences on the provisions that are responsible, and on what makes the facts unreal."""
    sentences = [f"Because of {'; '.join(case.provisions)}."] if case.provisions else []
    return " ".join([*sentences, *map(unreality, case.breaks)])


def unreality(assumption: str) -> str:
    return f"These facts cannot happen, since they break what the rules assume: “{assumption}”"


def _values(values: Typed | Diagnostic) -> str:
    if isinstance(values, Diagnostic):
        return f"no answer ({values.message})"
    return listed(f"{name} is {show(value, type)}" for name, (value, type) in values.items())


def outcome(case: ChangedOutcome) -> list[str]:
    """A line for each output that differs or, if a version stopped, for each version."""
    before, after = case.before, case.after
    if isinstance(before, Diagnostic) or isinstance(after, Diagnostic):
        return [f"before, {_values(before)}", f"now, {_values(after)}"]
    lines = []
    for name, (new, new_type) in after.items():
        if name not in before:
            continue
        old, old_type = before[name]
        if old == new:
            continue
        if moves := _gains_and_losses(old, new, new_type):
            lines.append(f"{name} {moves}")
        else:
            lines.append(f"{name} was {show(old, old_type)} and is now {show(new, new_type)}")
    return lines


def _gains_and_losses(old: Any, new: Any, type: Type) -> str:
    """The items that a long list, or a list of texts, gains and loses. Empty if the values read better whole."""
    if not (isinstance(old, list) and isinstance(new, list)):
        return ""
    if len(old) + len(new) <= _MOST_ITEMS_SHOWN and type.items.kind != "text":
        return ""
    moves = []
    if gained := _items_not_in(new, old):
        moves.append(f"gains {_joined(gained, type.items)}")
    if lost := _items_not_in(old, new):
        moves.append(f"loses {_joined(lost, type.items)}")
    return "; and ".join(moves)


def _items_not_in(items: list[Any], others: list[Any]) -> list[Any]:
    return [item for item in items if item not in others]


def _joined(items: list[Any], item_type: Type) -> str:
    separator = "; " if item_type.kind == "text" else ", "
    return separator.join(show(item, item_type) for item in items)
