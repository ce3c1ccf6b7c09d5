"""Says what a filing does to one decision: who is affected, and some examples."""

from collections.abc import Iterator, Sequence
from typing import Any

from rulec.analysis.diff.comparison import ChangedOutcome, DecisionChange, Typed
from rulec.analysis.diff.who_is_affected import Wording, series
from rulec.book.plain_names import PlainNames
from rulec.document.blocks import Paragraph
from rulec.document.text import Text
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import counted, listed
from rulec_runtime.types import Type

# Two lists with more items than this between them are not printed whole.
_MOST_ITEMS = 8


def effect_of(decision: DecisionChange, wording: Wording, numbers: Iterator[int]) -> Iterator[Paragraph]:
    """`numbers` gives those of the examples, which run through the memo."""
    if decision.only_unreal:
        yield Paragraph.of("The outcome changes only on facts that the rules assume cannot happen.")
    yield from map(Paragraph.of, _who(decision))
    for outputs, verb in ((decision.outputs_added, "now also"), (decision.outputs_removed, "no longer")):
        if outputs:
            topics = (wording.names.topic(name, wording.outputs[name]) for name in outputs)
            yield Paragraph.of(f"The rules {verb} determine {listed(topics)}.")
    for case in _worth_printing(decision.witnesses):
        lead = Text.of(f"Example {next(numbers)}.").restyled(add=["bold"])
        yield Paragraph(Text.join([lead, Text.of(" ".join(_example(case, wording.names)))], " "))
    if decision.rows_without_example:
        yield Paragraph.of(
            f"No example is given for {counted(decision.rows_without_example, 'further row')}."
        )


def _who(decision: DecisionChange) -> list[str]:
    if decision.affected.is_whole or not decision.witnesses:
        return list(decision.who)
    return [" ".join([*decision.who, "What follows are only examples; other cases may change too."])]


def _worth_printing(cases: Sequence[ChangedOutcome]) -> list[ChangedOutcome]:
    """Those that show a table's row, a provision, or a move of the first output that no earlier one shows."""
    kept: list[ChangedOutcome] = []
    seen: set[object] = set()
    for case in sorted(cases, key=lambda case: not _moves_main_output(case)):
        lessons = {*case.provisions, *_moves_main_output(case)}
        if case.shows_row or not kept or not lessons <= seen:
            kept.append(case)
            seen |= lessons
    return kept


def _moves_main_output(case: ChangedOutcome) -> list[object]:
    main = "" if isinstance(case.after, Diagnostic) else next(iter(case.after))
    return [direction for direction in case.directions if direction.is_flip or direction.output in (main, "")]


def _example(case: ChangedOutcome, names: PlainNames) -> Iterator[str]:
    if case.inputs:
        yield f"Suppose that {_statements(case.inputs, names)}."
    before, after = case.before, case.after
    if isinstance(before, Diagnostic) or isinstance(after, Diagnostic):
        yield from _before_and_after(before, after, names)
    else:
        yield from _differences(before, after, names)
    if case.provisions:
        yield f"See {'; '.join(case.provisions)}."
    for assumption in case.breaks:
        yield f"These facts cannot happen, because the rules assume: “{assumption}”"


def _differences(before: Typed, after: Typed, names: PlainNames) -> Iterator[str]:
    changed = [name for name in after if name in before and before[name][0] != after[name][0]]
    long = [name for name in changed if _is_told_by_items(before[name][0], *after[name])]
    if whole := [name for name in changed if name not in long]:
        old, new = ({name: side[name] for name in whole} for side in (before, after))
        yield from _before_and_after(old, new, names)
    for name in long:
        yield _gains_and_losses(name, before[name][0], *after[name], names)


def _before_and_after(
    before: Typed | Diagnostic, after: Typed | Diagnostic, names: PlainNames
) -> Iterator[str]:
    yield f"Before the filing, {_statements(before, names)}."
    yield f"After it, {_statements(after, names)}."


def _statements(values: Typed | Diagnostic, names: PlainNames) -> str:
    if isinstance(values, Diagnostic):
        return _no_answer(values, names)
    return series([names.statement(name, value, type) for name, (value, type) in values.items()])


def _no_answer(error: Diagnostic, names: PlainNames) -> str:
    if error.input:
        need = "without" if error.code == "missing-input" else "for that value of"
        return f"the rules give no answer {need} {names.noun(error.input, Type('text'))}"
    if error.code == "refused":
        return f"the rules give no answer ({error.message.removesuffix('.')})"
    return f"{error.citation or 'the rule'} does not settle the case"


def _is_told_by_items(old: Any, new: Any, type: Type) -> bool:
    if not (isinstance(old, list) and isinstance(new, list)):
        return False
    has_other_items = any(item not in old for item in new) or any(item not in new for item in old)
    return has_other_items and len(old) + len(new) > _MOST_ITEMS


def _gains_and_losses(name: str, old: list[Any], new: list[Any], type: Type, names: PlainNames) -> str:
    moves = []
    if gained := [item for item in new if item not in old]:
        moves.append(f"adds {names.value(gained, type)}")
    if lost := [item for item in old if item not in new]:
        moves.append(f"removes {names.value(lost, type)}")
    return f"Among {names.noun(name, type)}, the filing {', and '.join(moves)}."
