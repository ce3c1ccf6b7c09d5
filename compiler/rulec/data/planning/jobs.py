"""Turns versions of a decision and a matched dataset into a job."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from rulec.book.evaluator import Evaluator
from rulec.book.version import BookVersion
from rulec.data.column_names import unused_name
from rulec.data.context import RunContext
from rulec.data.dataset import SAMPLE_ROWS, Dataset
from rulec.data.execution.job import DecisionQuery, DecisionVersion, Job
from rulec.data.execution.python_rows import Row
from rulec.data.matching.inputs import MatchedData
from rulec.data.planning import sql_query, unfed_inputs
from rulec.data.planning.versions import VersionsByStart
from rulec.ir.nodes import Program
from rulec.targets.python.preamble import identifier
from rulec_runtime.types import Type

_SAMPLE_GROUPS = 50


def required_inputs(*programs: Program) -> list[str]:
    return [given.name for program in programs for given in program.inputs.values() if given.required]


def compile_job(context: RunContext, decision: str, versions: VersionsByStart, matched: MatchedData) -> Job:
    """The job for a dataset. It stops if an input that the first rows all need has no column."""
    compiled = [_decision_version(decision, start, version) for start, version in versions.items()]
    job = replace(
        _python_job(decision, compiled, matched),
        market=next((version.settings.market for version in versions.values()), ""),
        calendar=next(
            filter(None, (version.calendar_identity(decision) for version in versions.values())), None
        ),
    )
    sample = _first_rows(context, job, matched.dataset)
    unfed_inputs.check(context, job, versions.values(), matched.dataset, sample)
    programs = {
        start: version.compiled.program(decision)
        for start, version in versions.items()
        if decision in version.decisions
    }
    return _with_query(context, job, programs, matched.dataset, sample)


def compile_side_job(
    context: RunContext, evaluators: Mapping[date, Evaluator | None], matched: MatchedData
) -> Job:
    """The job for a program that is no decision, by the days from which each form of it holds."""
    programs = {start: evaluator.program for start, evaluator in evaluators.items() if evaluator}
    compiled = [
        _generated("", start, evaluator, evaluator.program.input_types)
        if evaluator
        else DecisionVersion(name="", start=start)
        for start, evaluator in evaluators.items()
    ]
    feeds = [feed for feed in matched.feeds if any(feed.name in version.inputs for version in compiled)]
    job = replace(_python_job("", compiled, replace(matched, feeds=tuple(feeds))), blank_if_unknown=True)
    return _with_query(context, job, programs, matched.dataset, _first_rows(context, job, matched.dataset))


def _with_query(
    context: RunContext, job: Job, programs: Mapping[date, Program], dataset: Dataset, sample: Sequence[Row]
) -> Job:
    query = sql_query.translate(job, programs, dataset, _distinct_cells(job, sample))
    return replace(job, query=query) if query and _duckdb_accepts(context, query, dataset) else job


def _python_job(decision: str, compiled: list[DecisionVersion], matched: MatchedData) -> Job:
    outputs = _merged_outputs(compiled)
    version_output = None
    if matched.date_column is not None:
        # This one is in force for a row that is dated before all the others.
        compiled = [DecisionVersion(name=""), *compiled]
        version_output = unused_name("version", outputs)
        outputs[version_output] = Type("text")
    return Job(
        decision=decision,
        versions=tuple(compiled),
        feeds=matched.feeds,
        outputs=outputs,
        column_names=tuple("" if column.hidden else column.name for column in matched.dataset.columns),
        date_column=matched.date_column,
        version_output=version_output,
    )


def _decision_version(decision: str, start: date, version: BookVersion) -> DecisionVersion:
    if decision not in version.decisions:
        return DecisionVersion(name=version.name, start=start)
    compiled = version.compiled
    return _generated(version.name, start, compiled.evaluator(decision), compiled.input_types(decision))


def _generated(name: str, start: date, evaluator: Evaluator, inputs: Mapping[str, Type]) -> DecisionVersion:
    program = evaluator.program
    return DecisionVersion(
        name=name,
        start=start,
        source=evaluator.source,
        function=identifier(program.name),
        inputs=inputs,
        keywords={name: identifier(name) for name in program.input_types},
        outputs={name: expr.type for name, expr in program.outputs.items()},
    )


def _merged_outputs(versions: Sequence[DecisionVersion]) -> dict[str, Type]:
    """The outputs of every version, the latest first. One whose type has changed is text."""
    outputs: dict[str, Type] = {}
    for version in reversed(versions):
        for name, type in version.outputs.items():
            if outputs.setdefault(name, type).kind != type.kind:
                outputs[name] = Type("text")
    return outputs


def _first_rows(context: RunContext, job: Job, dataset: Dataset) -> list[Row]:
    limit = _SAMPLE_GROUPS if dataset.unit == "group" else SAMPLE_ROWS
    return context.fetch(f"SELECT {', '.join(job.row_cells(dataset))} FROM ({dataset.scan}) LIMIT {limit}")


def _distinct_cells(job: Job, sample: Sequence[Row]) -> dict[int, list[str]]:
    """The different cells of each column that is read."""
    by_column = {}
    for index, position in enumerate(job.read_columns):
        cells = dict.fromkeys(row[index] for row in sample)
        by_column[position] = [cell for cell in cells if cell is not None]
    return by_column


def _duckdb_accepts(context: RunContext, query: DecisionQuery, dataset: Dataset) -> bool:
    """Whether DuckDB can parse a query. Python can run any rule, so one that is too much for it is no fault."""
    import duckdb

    cells = [query.unsure]
    for output in query.outputs:
        cells += [output.value, output.text]
    try:
        context.connection.sql(f"SELECT {', '.join(cells)} FROM ({query.over(dataset.scan)})")
    except (duckdb.ParserException, duckdb.BinderException):
        if os.environ.get("RULEC_DEBUG"):
            raise
        return False
    return True
