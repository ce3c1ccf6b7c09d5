"""Says what a filing does to one decision: who is affected, and some examples."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from rulec.analysis.diff import summary
from rulec.analysis.diff.findings import ChangedOutcome, DecisionChange, Typed
from rulec.analysis.diff.who_is_affected import Wording
from rulec.book.plain_names import PlainNames, sentence, series
from rulec.document.blocks import Paragraph
from rulec.document.text import Text
from rulec.prose.english import spoken
from rulec.prose.figures import continuing
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import counted, listed
from rulec_runtime.types import Type

# Two lists with more items than this between them are not printed whole.
_MOST_ITEMS = 8
_MOST_NAMED = 10


def effect_of(
    decision: DecisionChange,
    wording: Wording,
    examples: Sequence[tuple[int, ChangedOutcome]],
    cite: Callable[[str], str],
) -> Iterator[Paragraph]:
    """Each of the `examples` comes with its number. `cite` gives a citation as a reader knows it."""
    if period := summary.period(decision):
        yield Paragraph(Text.of(f"{period}:").restyled(add=["italic"]), "heading", depth=2)
    if decision.only_unreal:
        yield Paragraph.of("The outcome changes only on facts that the rules assume cannot happen.")
    yield from map(Paragraph.of, decision.who)
    for outputs, verb in ((decision.outputs_added, "now also"), (decision.outputs_removed, "no longer")):
        if outputs:
            topics = (wording.names.topic(name, wording.outputs[name]) for name in outputs)
            yield Paragraph.of(f"The rules {verb} determine {listed(topics)}.")
    for number, case in examples:
        lead = Text.of(f"Example {number}.").restyled(add=["bold"])
        yield Paragraph(Text.join([lead, Text.of(" ".join(_example(case, wording.names, cite)))], " "))
    if decision.rows_without_example:
        yield Paragraph.of(
            f"No example is given for {counted(decision.rows_without_example, 'further row')}."
        )


def _example(case: ChangedOutcome, names: PlainNames, cite: Callable[[str], str]) -> Iterator[str]:
    if facts := case.inputs | case.defaults:
        yield sentence(f"Suppose that {_statements(facts, names)}")
    before, after = case.before, case.after
    if isinstance(before, Diagnostic) or isinstance(after, Diagnostic):
        yield from _before_and_after(before, after, names)
    else:
        yield from _differences(before, after, names)
    if case.provisions:
        yield f"See {citations_in_a_row(sorted(map(cite, case.provisions)))}."
    for assumption in case.breaks:
        yield f"These facts cannot happen, because the rules assume: “{assumption}”"


def citations_in_a_row(citations: Sequence[str]) -> str:
    """Each without the labels that it shares with the one before, as in "Rule 7(b) and (c)"."""
    rest = [continuing(later, earlier).lstrip() for earlier, later in pairwise(citations)]
    return (series if "," in "".join(rest) else listed)([citations[0], *rest])


def _differences(before: Typed, after: Typed, names: PlainNames) -> Iterator[str]:
    changed = [name for name in after if name in before and before[name][0] != after[name][0]]
    # Lists of words, such as citations, are told only if nothing else is.
    changed = [name for name in changed if after[name][1].item != Type("text")] or changed
    long = [name for name in changed if _is_told_by_items(before[name][0], *after[name])]
    if whole := [name for name in changed if name not in long]:
        # An output that only one version has is told too, since it may stand for one of the other's.
        told = {*whole, *before.keys() ^ after.keys()}
        old, new = ({name: side[name] for name in side if name in told} for side in (before, after))
        yield from _before_and_after(old, new, names)
    for name in long:
        yield _gains_and_losses(name, before[name][0], *after[name], names)


def _before_and_after(
    before: Typed | Diagnostic, after: Typed | Diagnostic, names: PlainNames
) -> Iterator[str]:
    yield sentence(f"Before the filing, {_statements(before, names)}")
    yield sentence(f"After it, {_statements(after, names)}")


def _statements(values: Typed | Diagnostic, names: PlainNames) -> str:
    if isinstance(values, Diagnostic):
        return _no_answer(values, names)
    return series([names.statement(name, value, type) for name, (value, type) in values.items()])


def _no_answer(error: Diagnostic, names: PlainNames) -> str:
    if error.input:
        need = "for want of" if error.code == "missing-input" else "because of"
        return (
            f"the rules give no answer, {need} one fact ({names.about(error.input) or spoken(error.input)})"
        )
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
        moves.append(f"adds {_some(gained, type, names)}")
    if lost := [item for item in old if item not in new]:
        moves.append(f"removes {_some(lost, type, names)}")
    return f"Among {names.noun(name, type)}, the filing {', and '.join(moves)}."


def _some(items: list[Any], type: Type, names: PlainNames) -> str:
    if len(items) <= _MOST_NAMED or type.items.kind in ("text", "choice", "record", "list"):
        return names.value(items, type)
    return f"{len(items)} of them, from {names.value(items[0], type.items)} to {names.value(items[-1], type.items)}"
