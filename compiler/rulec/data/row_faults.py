"""Turns the problems of rows into faults that say where in the file they are."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rulec.data.dataset import Dataset
from rulec.data.execution.tally import RowProblem
from rulec_runtime.errors import Diagnostic


@dataclass(frozen=True)
class RowFault:
    """A problem with its place in the file."""

    row: int
    column: str | None
    diagnostic: Diagnostic

    def to_json(self) -> dict[str, Any]:
        return {
            "file": self.diagnostic.file,
            "row": self.row,
            "column": self.column,
            "input": self.diagnostic.input,
            "code": self.diagnostic.code,
            "message": self.diagnostic.message,
            "citation": self.diagnostic.citation,
            "help": self.diagnostic.help,
        }


def locate_problems(
    dataset: Dataset, by_index: Mapping[int, Sequence[RowProblem]], remark: str = ""
) -> Iterator[RowFault]:
    """A fault for each problem, with any `remark` after its place. Each is located only when it is asked for."""
    for index, problems in by_index.items():
        file, row = dataset.locate(index)
        for problem in problems:
            message = _message(dataset, row, problem, remark)
            yield RowFault(row, problem.column, _in_file(problem.cause, file, message))


def _message(dataset: Dataset, row: int, problem: RowProblem, remark: str) -> str:
    if dataset.unit == "row":
        place = f"row {row}"
    elif problem.cause.code == "bad-row":
        # A group's problem names its bad row already.
        return problem.cause.message
    else:
        place = f"the group that starts at row {row}"
    if problem.column:
        place += f", column `{problem.column}`"
    return f"{place}{remark}: {problem.cause.message}"


def _in_file(cause: Diagnostic, file: str, message: str) -> Diagnostic:
    """The cause as a fault of the data file. If a rule raised it, and no input is to blame, it cites that rule."""
    citation = None
    related = cause.related
    if cause.file and not cause.input:
        citation = cause.citation
        related = (f"{cause.file}:{cause.line}:{cause.column}", *related)
    return Diagnostic(
        cause.code, message, file=file, citation=citation, help=cause.help, input=cause.input, related=related
    )
