"""A change in behaviour as sentences that can go into a memo."""

from rulec.analysis.diff.comparison import ChangedOutcome, DecisionChange, Typed
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import listed
from rulec_runtime.values import show

_LONGEST_LIST = 8


def verdict(decision: DecisionChange) -> str:
    if decision.status != "kept":
        return decision.status
    if decision.verdict == "changed":
        return "changed, only through a provision elsewhere" if decision.indirect else "changed"
    if decision.verdict == "same":
        return (
            "same (proved by the solver)"
            if decision.method == "solver"
            else "same (proved: its logic is identical)"
        )
    return f"unknown: {decision.method}"


def remarks(decision: DecisionChange) -> list[str]:
    lines = [f"It now also gives {listed(decision.outputs_added)}."] if decision.outputs_added else []
    lines += [f"It no longer gives {listed(decision.outputs_removed)}."] if decision.outputs_removed else []
    if decision.open and decision.verdict == "changed":
        outputs = dict.fromkeys(way.split("`")[1] for way in decision.open if "`" in way)
        cases = (
            listed(decision.open, "or").replace("`", "")
            if len(decision.open) <= 3
            else f"{listed(outputs, 'or')} changes in another way"
        )
        lines.append(f"Neither found nor ruled out: a case in which {cases}.")
    return lines


def facts(case: ChangedOutcome) -> str:
    return (
        listed(f"{name} is {show(*typed)}" for name, typed in case.inputs.items())
        if case.inputs
        else "no inputs are given"
    )


def _side(values: Typed | Diagnostic) -> str:
    if isinstance(values, Diagnostic):
        return f"no answer ({values.message})"
    return listed(f"{name} is {show(*typed)}" for name, typed in values.items())


def outcome(case: ChangedOutcome) -> list[str]:
    """A line for each output that differs."""
    before, after = case.before, case.after
    if isinstance(before, Diagnostic) or isinstance(after, Diagnostic):
        return [f"before, {_side(before)}", f"now, {_side(after)}"]
    lines = []
    for name, (new, type) in after.items():
        old, old_type = before.get(name, (new, type))
        if old == new:
            continue
        gained, lost = (
            ([item for item in one if item not in other] for one, other in ((new, old), (old, new)))
            if isinstance(old, list) and isinstance(new, list)
            else ([], [])
        )
        if (gained or lost) and (len(old) + len(new) > _LONGEST_LIST or type.items.kind == "text"):
            moves = [
                f"{verb} {('; ' if type.items.kind == 'text' else ', ').join(show(item, type.items) for item in items)}"
                for verb, items in (("gains", gained), ("loses", lost))
                if items
            ]
            lines.append(f"{name} {'; and '.join(moves)}")
        else:
            lines.append(f"{name} was {show(old, old_type)} and is now {show(new, type)}")
    return lines
