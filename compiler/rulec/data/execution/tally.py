"""What comes back from a job: how many rows were decided, and why the others were not."""

from dataclasses import dataclass, field

from rulec.data.context import MOST_BAD_ROWS_KEPT
from rulec_runtime.errors import Diagnostic


@dataclass(frozen=True)
class RowProblem:
    """One reason why a row was not decided. As text, it is what the column for errors says."""

    cause: Diagnostic
    column: str | None = None

    def __str__(self) -> str:
        words = self.cause.message
        if self.column:
            words = f"column `{self.column}`: {words}"
        if self.cause.citation and not self.cause.input:
            words += f" ({self.cause.citation})"
        return words


@dataclass
class Tally:
    """Counts of rows, and the problems of the first bad rows by index."""

    rows: int = 0
    failed: int = 0
    by_python: int = 0
    problems: dict[int, list[RowProblem]] = field(default_factory=dict)

    @property
    def decided(self) -> int:
        return self.rows - self.failed

    def fail(self, index: int, problems: list[RowProblem]) -> None:
        self.failed += 1
        if len(self.problems) < MOST_BAD_ROWS_KEPT:
            self.problems[index] = problems

    def extend(self, later: "Tally") -> None:
        """Adds the tally of the rows that follow these."""
        room = MOST_BAD_ROWS_KEPT - len(self.problems)
        for index, problems in list(later.problems.items())[:room]:
            self.problems[self.rows + index] = problems
        self.rows += later.rows
        self.failed += later.failed
        self.by_python += later.by_python
