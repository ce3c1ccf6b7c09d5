"""Decides rows one at a time, with the compiled Python."""

import json
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from rulec.data.cells import read_cell
from rulec.data.execution.job import DecisionVersion, Job
from rulec.data.execution.tally import RowProblem
from rulec.data.feed import Feed
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.inputs import Misread, read_input, read_value
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

# The values of `Job.row_cells`: the text of the cells that are read, and then why the row cannot be, if it cannot.
Row = tuple[str | None, ...]
# The text of each output, or why there are none. Plain tuples and lists pass quickly between processes.
RowResult = tuple[str | None, ...] | list[RowProblem]

_PROBLEM = -1
_REMEMBERED_CELLS = 4096
_DATE = Type("date")


def as_text(value: Any, type: Type) -> str | None:
    """An output as the text of its cell."""
    form = to_json(value, type)
    if form is None or isinstance(form, str):
        return form
    return json.dumps(form, ensure_ascii=False)


def result_cells(result: RowResult, output_count: int) -> tuple[str | None, ...]:
    """The text of each output, and then of the error."""
    if isinstance(result, list):
        return (*[None] * output_count, "; ".join(map(str, result)))
    return (*result, None)


class RowDecider:
    """Decides the rows of a job, each under the version that is in force for it."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._versions = [_LoadedVersion(job, version) for version in job.versions]
        self._starts = [version.start for version in job.versions]
        self._column_of_input = {
            feed.name: job.column_names[feed.column] for feed in job.feeds if feed.column is not None
        }
        self._date_index = None if job.date_column is None else job.read_columns.index(job.date_column)
        self._version_on = lru_cache(_REMEMBERED_CELLS)(self._find_version)

    def decide(self, row: Row) -> RowResult:
        if unreadable := row[_PROBLEM]:
            return [RowProblem(Diagnostic("bad-row", unreadable))]
        version = self._versions[0] if self._date_index is None else self._version_on(row[self._date_index])
        if isinstance(version, RowProblem):
            return [version]
        try:
            outputs = version.evaluate(row)
        except RulecError as error:
            is_misread = any(cause.code == "bad-input" for cause in error.diagnostics)
            if (
                self._job.blank_if_unknown
                and not is_misread
                and len(version.inputs(row)) < len(self._job.feeds)
            ):
                return version.texts({})
            return [self._problem(cause) for cause in error.diagnostics]
        return version.texts(outputs)

    def inputs(self, row: Row) -> dict[str, Any]:
        """The typed inputs of a row that the first version can decide."""
        return self._versions[0].inputs(row)

    def _problem(self, cause: Diagnostic) -> RowProblem:
        column = self._column_of_input.get(cause.input or "")
        return RowProblem(cause, column or None)

    def _find_version(self, cell: str | None) -> "_LoadedVersion | RowProblem":
        assert self._job.date_column is not None
        column = self._job.column_names[self._job.date_column]
        try:
            day = read_value(cell, _DATE)
        except Misread as error:
            message = f"the date of the version {error.problem}"
            return RowProblem(Diagnostic("bad-date", message, help=error.help), column)
        if day is None:
            return RowProblem(Diagnostic("bad-date", "the date of the version is missing"), column)
        version = self._versions[bisect_right(self._starts, day) - 1]
        if not version.function:
            message = f"the rulebook has no `{self._job.decision}` on {day}"
            return RowProblem(Diagnostic("no-version", message), column)
        return version


class _LoadedVersion:
    """One version's generated function, with a reader for each of its inputs."""

    def __init__(self, job: Job, version: DecisionVersion) -> None:
        namespace: dict[str, Any] = {"__name__": "rulec_generated"}
        exec(compile(version.source, "<rulec>", "exec"), namespace)
        self.function: Any = namespace.get(version.function)
        self._keywords = version.keywords
        self._output_types = version.outputs
        # The text of each of the job's outputs where the function does not give it.
        self._fallbacks = {name: version.name if name == job.version_output else None for name in job.outputs}
        self._readers = [
            (feed.name, _cell_index(job, feed), _cell_reader(feed, version.inputs[feed.name]))
            for feed in job.feeds
            if feed.name in version.inputs
        ]

    def inputs(self, row: Row) -> dict[str, Any]:
        """The inputs that a row gives. The error, if any, has every cell that cannot be read."""
        given = {}
        faults: list[Diagnostic] = []
        for name, index, read in self._readers:
            try:
                value = read(row[index])
            except RulecError as error:
                faults += error.diagnostics
                continue
            if value is not None:
                given[name] = value
        if faults:
            raise RulecError(*faults)
        return given

    def evaluate(self, row: Row) -> Any:
        given = self.inputs(row)
        return self.function(
            **{keyword: given[name] for name, keyword in self._keywords.items() if name in given}
        )

    def texts(self, outputs: dict[str, Any]) -> tuple[str | None, ...]:
        return tuple(
            as_text(outputs[name], self._output_types[name]) if name in outputs else fallback
            for name, fallback in self._fallbacks.items()
        )


def _cell_index(job: Job, feed: Feed) -> int:
    """Where in a `Row` a feed's cell is. One with no column gets the problem, which is blank if the row is read."""
    return _PROBLEM if feed.column is None else job.read_columns.index(feed.column)


def _cell_reader(feed: Feed, type: Type) -> Callable[[str | None], Any]:
    fallback = read_input(feed.name, feed.constant, type)

    def read(cell: str | None) -> Any:
        value = read_cell(feed.name, cell, type)
        return fallback if value is None else value

    if type.kind in ("list", "record"):
        return read
    return lru_cache(_REMEMBERED_CELLS)(read)
