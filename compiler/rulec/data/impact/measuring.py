"""Measures what a filing changes in a file of data: decides each row twice, counts the changes and traces them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.impact import tracing
from rulec.data.impact.amounts import add_amounts
from rulec.data.impact.counting import count_changes
from rulec.data.impact.results import Impact
from rulec.data.impact.side_by_side import SideBySide, decide_both
from rulec.data.matching.feeds import likely_headings
from rulec.data.planning.jobs import required_inputs
from rulec.data.questions.assumptions import flagged
from rulec.data.questions.preparing import Asked, prepare
from rulec.data.readers.opening import with_dataset
from rulec.data.remedies import Remedy, Setting
from rulec.data.settings import DataFile
from rulec.ir.nodes import Program
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import did_you_mean, listed


def measure(
    context: RunContext,
    book: Book,
    filing: str,
    decision: str,
    data: DataFile,
    *,
    samples: int,
    by: str | None = None,
    only: Sequence[str] = (),
) -> Impact:
    """The impact of a filing, counted also `by` the values of a column, and of `only` some outputs if any are named."""
    after = book.at(filing)
    before = book.at(f"before:{filing}")
    _check_both_have(context, decision, before, after)
    old, new = before.compiled.program(decision), after.compiled.program(decision)
    compared = _outputs_to_compare(context, old, new, only)
    types = after.compiled.input_types(decision)
    headings = likely_headings(types, data.choices)
    if by:
        headings.append(by)

    asked = Asked(
        types=types,
        required=required_inputs(old, new),
        outputs=new.outputs,
        settings=after.settings,
        count_by=by or None,
    )

    def compare(dataset: Dataset) -> Impact:
        matched, where = prepare(context, dataset, data, asked)
        matched = replace(matched, dataset=flagged(context, matched, decision, {date.min: after}))
        both = decide_both(context, matched, decision, before, after, compared)
        return _summarize(context, book, both.narrowed(context, where) if where else both, samples)

    return with_dataset(context, data, headings, compare)


def _check_both_have(context: RunContext, decision: str, before: BookVersion, after: BookVersion) -> None:
    """Stops if the filing adds the decision or removes it."""
    had_it = decision in before.decisions
    has_it = decision in after.decisions
    if had_it != has_it:
        verb = "adds" if has_it else "removes"
        remedy = Remedy(Setting.RUN_AT_VERSION)
        raise fault(
            "unknown-decision",
            f"{after.name} {verb} `{decision}`, so there is nothing to compare",
            help=f"use {context.spell(remedy)}, to decide the rows under the version that has it",
            parts={"remedies": [remedy]},
        )


def _outputs_to_compare(context: RunContext, old: Program, new: Program, only: Sequence[str]) -> list[str]:
    shared = [name for name in new.outputs if name in old.outputs]
    if only:
        _check_outputs_exist(only, shared)
        return [name for name in shared if name in only]
    if others := [f"`{name}`" for name in (*old.outputs, *new.outputs) if name not in shared]:
        context.note("outputs-differ", f"only one version gives {listed(others)}, so that was not compared")
    return shared


def _check_outputs_exist(names: Sequence[str], shared: Sequence[str]) -> None:
    for name in names:
        if name not in shared:
            advice = did_you_mean(name, shared, f"the outputs are {listed(shared)}")
            raise fault("unknown-output", f"there is no output `{name}` that both versions give", help=advice)


def _summarize(context: RunContext, book: Book, both: SideBySide, samples: int) -> Impact:
    counts = count_changes(context, both)
    add_amounts(context, both, counts)
    shown = _rows_to_show(
        counts.first_of_each_move, tracing.spread(context, both, counts.total.changed, samples), samples
    )
    traced = tracing.trace(context, both, shown)
    dataset, label_column = both.matched.dataset, both.matched.label_column
    return Impact(
        book=book,
        before=both.before.version,
        after=both.after.version,
        decision=both.after.job.decision,
        data=dataset.name,
        unit=dataset.unit,
        types=both.types,
        total=counts.total,
        by=None if label_column is None else dataset.columns[label_column].name,
        by_label={} if label_column is None else counts.by_label,
        provisions=tracing.count_provisions(context, both, counts.total.changed),
        samples=[traced[index] for index in shown],
        faults=both.faults(),
    )


def _rows_to_show(first_of_each_move: Sequence[int], spread: Sequence[int], wanted: int) -> list[int]:
    """The indexes of the samples: one for each way in which an output moves, and then others from all over."""
    candidates = list(dict.fromkeys([*first_of_each_move, *spread]))
    return sorted(candidates[:wanted])
