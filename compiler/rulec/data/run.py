"""Runs a decision over a file: reads it, matches its columns, plans a job, and decides and writes its rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.execution.batches import decide_in_batches
from rulec.data.execution.deciding import decide_to_file, write_decided
from rulec.data.execution.job import ERROR_COLUMN, Job
from rulec.data.execution.tally import Tally
from rulec.data.matching.feeds import likely_headings
from rulec.data.matching.inputs import MatchedData
from rulec.data.planning import unfed_inputs
from rulec.data.planning.jobs import compile_job, required_inputs
from rulec.data.planning.versions import VersionsByStart, versions_in_force
from rulec.data.questions.assumptions import flagged
from rulec.data.questions.kept_results import keep_results
from rulec.data.questions.preparing import Asked, prepare
from rulec.data.questions.where import Where
from rulec.data.readers.opening import with_dataset
from rulec.data.row_faults import RowFault, locate_problems
from rulec.data.settings import DataFile
from rulec_runtime.replacing import replacing

# The format of a folder that gets a Parquet file for each partition.
PARTITIONS = "partitions"


@dataclass(frozen=True)
class RunOutput:
    """Where results go. With the address of a Dask `scheduler`, its workers write them."""

    path: Path
    format: str
    scheduler: str | None = None

    @property
    def is_by_partition(self) -> bool:
        return bool(self.scheduler) or self.format == PARTITIONS


@dataclass(frozen=True, kw_only=True)
class RunOutcome:
    job: Job
    dataset: Dataset
    tally: Tally
    versions: Sequence[BookVersion]

    @property
    def error_column(self) -> str:
        return self.job.added_names(self.dataset)[-1]

    def faults(self) -> Iterator[RowFault]:
        """The faults of the first bad rows. They must be taken while the context is open."""
        return locate_problems(self.dataset, self.tally.problems)


def run(
    context: RunContext, book: Book, version: BookVersion, decision: str, data: DataFile, output: RunOutput
) -> RunOutcome:
    """Decides each row and writes the results. If rows are dated, `version` gives only the inputs."""
    program = version.compiled.program(decision)
    types = version.compiled.input_types(decision)
    asked = Asked(
        types=types,
        required=required_inputs(program),
        outputs=[*program.outputs, "version"],
        settings=version.settings,
    )

    def decide(dataset: Dataset) -> RunOutcome:
        matched, where = prepare(context, dataset, data, asked)
        versions = _choose_versions(context, book, version, decision, matched)
        with_warnings = flagged(context, matched, decision, versions)
        # An assumption that only Python can test leaves no partitions, so those go without the flag.
        if with_warnings.partitions or not output.is_by_partition:
            matched = replace(matched, dataset=with_warnings)
        job = compile_job(context, decision, versions, matched)
        unfed_inputs.note(context, job, versions.values(), matched.dataset)
        _note_renamed_outputs(context, job, matched.dataset)
        written, tally = _execute(context, job, matched.dataset, output, where)
        return RunOutcome(job=job, dataset=written, tally=tally, versions=list(versions.values()))

    return with_dataset(context, data, likely_headings(types, data.choices), decide)


def _choose_versions(
    context: RunContext, book: Book, version: BookVersion, decision: str, matched: MatchedData
) -> VersionsByStart:
    if matched.date_column is None:
        context.notes += version.decision_warnings(version.compiled.program(decision), {})
        return {date.min: version}
    in_force = versions_in_force(context, book, decision, matched.dataset, matched.date_column)
    if any(decision in found.decisions for found in in_force.values()):
        return in_force
    # No row can be decided, but the output still gets its columns.
    return {**in_force, date.max: version}


def _note_renamed_outputs(context: RunContext, job: Job, dataset: Dataset) -> None:
    for name, written in zip((*job.outputs, ERROR_COLUMN), job.added_names(dataset), strict=True):
        if name != written:
            context.note("renamed-output", f"the data has a column `{name}`, so the new one is `{written}`")


def _execute(
    context: RunContext, job: Job, dataset: Dataset, output: RunOutput, where: Where | None
) -> tuple[Dataset, Tally]:
    """The rows that were written, without their results, and their tally."""
    if output.is_by_partition:
        from rulec.data.execution.partitions import decide_partitions

        whole = replace(dataset, partitions={}) if where else dataset
        return dataset, decide_partitions(context, job, whole, output.path, output.scheduler)
    with replacing(output.path) as scratch:
        if not where:
            return dataset, decide_to_file(context, job, dataset, scratch, output.format)
        decided, tally = decide_in_batches(context, job, dataset)
        kept = keep_results(context, where, decided, [(job, len(dataset.columns), tally)])
        write_decided(context, job, kept.dataset, kept.tallies[0], scratch, output.format)
    return replace(kept.dataset, columns=kept.dataset.columns[: len(dataset.columns)]), kept.tallies[0]
