"""A decision over a file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from rulec.batch import plan
from rulec.rulebook import Rulebook
from rulec.version import Version
from rulec_runtime.batch import deciding
from rulec_runtime.batch.binding import bind
from rulec_runtime.batch.engine import Engine
from rulec_runtime.batch.job import Job, Problem, Tally
from rulec_runtime.batch.matching import Choices
from rulec_runtime.batch.reading import with_table
from rulec_runtime.batch.table import Reading, Table
from rulec_runtime.errors import Diagnostic, fault
from rulec_runtime.files import replacing


@dataclass(frozen=True)
class Data:
    """A file, and what the user has said about it."""

    name: str
    reading: Reading
    choices: Choices


@dataclass(frozen=True)
class Fault:
    """A problem with its place in the file."""

    row: int
    column: str | None
    diagnostic: Diagnostic

    def to_json(self) -> dict[str, Any]:
        found = self.diagnostic
        place = {"file": found.file, "row": self.row, "column": self.column, "input": found.input}
        return {
            **place,
            "code": found.code,
            "message": found.message,
            "citation": found.citation,
            "help": found.help,
        }


def faults(table: Table, by_index: Mapping[int, Sequence[Problem]], remark: str = "") -> Iterator[Fault]:
    for index, problems in by_index.items():
        file, row = table.locate(index)
        place = f"row {row}" if table.unit == "row" else f"the group that starts at row {row}"
        for problem in problems:
            cause = problem.cause
            message = (
                place
                + (f", column `{problem.column}`" if problem.column else "")
                + f"{remark}: {cause.message}"
            )
            if table.unit == "group" and cause.code == "bad-row":
                message = cause.message
            rule = () if cause.input or not cause.file else (f"{cause.file}:{cause.line}:{cause.column}",)
            found = Diagnostic(cause.code, message, file=file, help=cause.help, input=cause.input)
            yield Fault(
                row,
                problem.column,
                replace(found, citation=cause.citation if rule else None, related=rule + cause.related),
            )


@dataclass(frozen=True)
class Outcome:
    job: Job
    table: Table
    tally: Tally
    versions: Sequence[Version]

    @property
    def error_column(self) -> str:
        return deciding.output_names(self.job, self.table)[-1]


def check_output(data: str, output: Path) -> None:
    source, target = Path(data).resolve(), output.resolve()
    if target.is_relative_to(source) or (source.exists() and target.exists() and source.samefile(target)):
        raise fault(
            "unwritable", "this would write over the data", file=str(output), help="choose another name"
        )
    if target.suffix.lower() in (".yaml", ".yml"):
        raise fault(
            "unwritable", "this would write over a rule file", file=str(output), help="choose another name"
        )
    if not target.parent.is_dir():
        raise fault("unwritable", "cannot write this file: its folder does not exist", file=str(output))


def latest_with(book: Rulebook, decision: str) -> Version:
    """The latest effective version that has a decision, or else today's."""
    timeline = book._history.timeline
    steps = (step for step in reversed(timeline.effective) if step.after.decision_owners(decision))
    return next((book.at(timeline.selector(step.filing)) for step in steps), None) or book.at()


def run(
    engine: Engine,
    version: Version,
    decision: str,
    data: Data,
    output: Path,
    format: str,
    scheduler: str | None = None,
) -> Outcome:
    """With a column of dates, `version` gives only the inputs. The `format` of a folder is `partitions`."""
    program, types = version._compiled.program(decision), version._compiled.input_types(decision)

    def decide(table: Table) -> Outcome:
        binding = bind(engine, table, types, plan.required_inputs(program), data.choices, data.reading)
        table = binding.table
        versions: plan.Versions = {date.min: version}
        if binding.dated_by is None:
            engine.notes += version._decision_warnings(program, {})
        else:
            versions = plan.versions_in(engine, version._book, decision, binding)
            if not any(decision in one.decisions for one in versions.values()):
                # No row can be decided, but the output still gets its columns.
                versions = {**versions, date.max: version}
        job = plan.compile_job(engine, decision, versions, binding)
        plan.note_unfed(engine, decision, versions.values(), binding)
        for name, written in zip((*job.outputs, "error"), deciding.output_names(job, table), strict=True):
            if name != written:
                engine.note(
                    "renamed-output", f"the data has a column `{name}`, so the new one is `{written}`"
                )
        if scheduler or format == "partitions":
            tally = _run_partitions(engine, job, table, output, scheduler)
        else:
            with replacing(output) as scratch:
                tally = deciding.run(engine, job, table, scratch, format)
        return Outcome(job, table, tally, list(versions.values()))

    return with_table(engine, data.name, data.choices.headings(types), data.reading, decide)


def _run_partitions(engine: Engine, job: Job, table: Table, output: Path, scheduler: str | None) -> Tally:
    from rulec_runtime.batch import partitions

    if not table.partitions:
        need = "--scheduler" if scheduler else "a folder for the output"
        cause = "a group can span partitions" if table.unit == "group" else "this file is not Parquet"
        raise fault(
            "bad-data",
            f"{need} needs Parquet that can be decided row by row, but {cause}",
            file=table.name,
            help="write one file, on this machine",
        )
    return partitions.run(engine, job, table, output, scheduler)
