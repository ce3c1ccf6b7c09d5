"""Measures what a filing changes in a file of data: decides each row twice, counts the changes and traces them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.impact.findings import Findings, examine
from rulec.data.impact.on_cluster import examine_partitions
from rulec.data.impact.results import Impact
from rulec.data.impact.side_by_side import Question, compared_types, decide_both
from rulec.data.matching.feeds import likely_headings
from rulec.data.planning import unfed_inputs
from rulec.data.planning.jobs import compile_job, required_inputs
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
    scheduler: str | None = None,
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
        with_warnings = flagged(context, matched, decision, {date.min: after})
        if not scheduler:
            matched = replace(matched, dataset=with_warnings)
        jobs = [compile_job(context, decision, {date.min: version}, matched) for version in (before, after)]
        unfed_inputs.note(context, jobs[-1], (before, after), matched.dataset)
        question = Question(
            versions=(before, after),
            jobs=jobs,
            compared=compared,
            label_column=matched.label_column,
            samples=samples,
        )
        if scheduler:
            rows = replace(matched.dataset, partitions={}) if where else matched.dataset
            return _impact(
                context, book, question, rows, examine_partitions(context, book, question, rows, scheduler)
            )
        both = decide_both(context, question, matched.dataset)
        both = both.narrowed(context, where) if where else both
        return _impact(context, book, question, both.dataset, examine(context, both, samples, is_whole=True))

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


def _impact(
    context: RunContext, book: Book, question: Question, dataset: Dataset, findings: Findings
) -> Impact:
    (before, after), (earlier, later) = question.versions, question.jobs
    label_column = question.label_column
    return Impact(
        book=book,
        before=before,
        after=after,
        decision=later.decision,
        data=dataset.name,
        unit=dataset.unit,
        types=compared_types(earlier, later, question.compared),
        total=findings.counts.total,
        by=None if label_column is None else dataset.columns[label_column].name,
        by_label={} if label_column is None else findings.most_changed_labels(context),
        provisions=findings.provisions,
        samples=list(findings.samples(dataset, question.samples)),
        faults=findings.faults(dataset),
    )
