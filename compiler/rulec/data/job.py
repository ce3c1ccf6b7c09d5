"""What the compiler hands over for a run, and what comes back. A job can be sent to a process with no compiler."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from rulec.data.table import Column
from rulec_runtime.errors import Diagnostic
from rulec_runtime.types import Type

MOST_PROBLEMS = 1000


@dataclass(frozen=True)
class Feed:
    """Where an input, or a field of a list's items, comes from. `constant` stands in wherever the cell is blank.

    `only` is a column's position and the word that it must hold for the cell to count.
    """

    name: str
    column: int | None = None
    constant: str | None = None
    only: tuple[int, str] | None = None


@dataclass(frozen=True)
class Edition:
    """One version of a decision, in force from `start`, as generated Python.

    `inputs` are all that it accepts, and `keywords` the names by which its function takes those that it uses.
    With no `source`, the rulebook had no such decision then.
    """

    name: str
    start: date = date.min
    source: str = ""
    function: str = ""
    inputs: Mapping[str, Type] = field(default_factory=dict)
    keywords: Mapping[str, str] = field(default_factory=dict)
    outputs: Mapping[str, Type] = field(default_factory=dict)


@dataclass(frozen=True)
class Query:
    """The same decision in SQL. Each layer names expressions for later ones. Python decides where `unsure` is true."""

    layers: tuple[Mapping[str, str], ...]
    outputs: tuple[Column, ...]
    unsure: str

    def over(self, scan: str) -> str:
        for layer in self.layers:
            scan = f"SELECT *, {', '.join(f'{sql} AS {name}' for name, sql in layer.items())} FROM ({scan})"
        return scan


@dataclass(frozen=True)
class Job:
    """`dated_by` is the column whose date picks an edition, and `version_output` the output that then names it."""

    decision: str
    editions: tuple[Edition, ...]
    feeds: tuple[Feed, ...]
    outputs: Mapping[str, Type]
    column_names: tuple[str, ...]
    dated_by: int | None = None
    version_output: str | None = None
    query: Query | None = None

    @property
    def positions(self) -> list[int]:
        """The columns that are read."""
        read = (*(feed.column for feed in self.feeds), self.dated_by)
        return sorted({position for position in read if position is not None})


@dataclass(frozen=True)
class Problem:
    """One reason why a row was not decided."""

    cause: Diagnostic
    column: str | None = None

    def __str__(self) -> str:
        where = f"column `{self.column}`: " if self.column else ""
        cited = f" ({self.cause.citation})" if self.cause.citation and not self.cause.input else ""
        return where + self.cause.message + cited


@dataclass
class Tally:
    """`problems` has those of the first bad rows, by index."""

    rows: int = 0
    failed: int = 0
    by_python: int = 0
    problems: dict[int, list[Problem]] = field(default_factory=dict)

    def fail(self, index: int, problems: list[Problem]) -> None:
        self.failed += 1
        if len(self.problems) < MOST_PROBLEMS:
            self.problems[index] = problems

    def extend(self, later: "Tally") -> None:
        for index, problems in list(later.problems.items())[: MOST_PROBLEMS - len(self.problems)]:
            self.problems[self.rows + index] = problems
        self.rows += later.rows
        self.failed += later.failed
        self.by_python += later.by_python
