"""A decision over a file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data import deciding, plan
from rulec.data.binding import bind
from rulec.data.engine import Engine
from rulec.data.job import Job, Problem, Tally
from rulec.data.matching import Choices
from rulec.data.reading import with_table
from rulec.data.table import Dataset, ReadOptions
from rulec_runtime.errors import Diagnostic, fault
from rulec_runtime.files import replacing


@dataclass(frozen=True)
class Data:
    """A file, and what the user has said about it."""

    name: str
    reading: ReadOptions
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


def faults(table: Dataset, by_index: Mapping[int, Sequence[Problem]], remark: str = "") -> Iterator[Fault]:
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
    table: Dataset
    tally: Tally
    versions: Sequence[BookVersion]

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


def latest_with(book: Book, decision: str) -> BookVersion:
    """The latest effective version that has a decision, or else today's."""
    timeline = book.timeline
    steps = (step for step in reversed(timeline.effective) if step.after.decision_owners(decision))
    return next((book.at(timeline.selector(step.filing)) for step in steps), None) or book.at()


def run(
    engine: Engine,
    book: Book,
    version: BookVersion,
    decision: str,
    data: Data,
    output: Path,
    format: str,
    scheduler: str | None = None,
) -> Outcome:
    """With a column of dates, `version` gives only the inputs. The `format` of a folder is `partitions`."""
    program, types = version.compiled.program(decision), version.compiled.input_types(decision)

    def decide(table: Dataset) -> Outcome:
        binding = bind(engine, table, types, plan.required_inputs(program), data.choices, data.reading)
        table = binding.table
        versions: plan.Versions = {date.min: version}
        if binding.dated_by is None:
            engine.notes += version.decision_warnings(program, {})
        else:
            versions = plan.versions_in(engine, book, decision, binding)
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


def _run_partitions(engine: Engine, job: Job, table: Dataset, output: Path, scheduler: str | None) -> Tally:
    from rulec.data import partitions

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
