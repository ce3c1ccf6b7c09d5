"""A job: what planning hands over for a run. It can be sent to a process that has no compiler."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from rulec.data.column_names import unused_name
from rulec.data.dataset import NULL_TEXT, Column, Dataset
from rulec.data.feed import Feed, fed_columns
from rulec_runtime.types import Type

ERROR_COLUMN = "error"


@dataclass(frozen=True, kw_only=True)
class DecisionVersion:
    """One version of a decision, in force from `start`, as generated Python."""

    name: str
    start: date = date.min
    # A module, and the function in it to call. Both are empty if the rulebook had no such decision then.
    source: str = ""
    function: str = ""
    # All the inputs that it accepts, and the keywords by which its function takes those that it uses.
    inputs: Mapping[str, Type] = field(default_factory=dict)
    keywords: Mapping[str, str] = field(default_factory=dict)
    outputs: Mapping[str, Type] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class DecisionQuery:
    """A decision in SQL, for all its versions at once."""

    # Each layer names expressions that later layers, the outputs and `unsure` may use.
    layers: tuple[Mapping[str, str], ...]
    outputs: tuple[Column, ...]
    # SQL that is true of the rows that Python must decide.
    unsure: str

    def over(self, scan: str) -> str:
        """The rows of a scan, with every named expression."""
        for layer in self.layers:
            scan = f"SELECT *, {', '.join(f'{sql} AS {name}' for name, sql in layer.items())} FROM ({scan})"
        return scan


@dataclass(frozen=True, kw_only=True)
class Job:
    """A decision, compiled for the columns of one dataset."""

    decision: str
    # In the order in which they began.
    versions: tuple[DecisionVersion, ...]
    feeds: tuple[Feed, ...]
    outputs: Mapping[str, Type]
    # What messages call each column. A hidden one has no name.
    column_names: tuple[str, ...]
    # The column whose date picks a version, and the output that then names it.
    date_column: int | None = None
    version_output: str | None = None
    query: DecisionQuery | None = None
    # Whether a row that has too little to go on gives blanks, and no error.
    blank_if_unknown: bool = False
    # If the decision uses business days: the market, and the identity of its calendar where the job was planned.
    market: str = ""
    calendar: str | None = None

    @property
    def read_columns(self) -> list[int]:
        positions = set(fed_columns(self.feeds))
        if self.date_column is not None:
            positions.add(self.date_column)
        return sorted(positions)

    def row_cells(self, dataset: Dataset) -> list[str]:
        """SQL for what Python needs of a row: the text of the cells that are read, and then the row's problem."""
        texts = [dataset.columns[position].text for position in self.read_columns]
        return [*texts, dataset.problem or NULL_TEXT]

    def added_names(self, dataset: Dataset) -> list[str]:
        """The names of the columns for the outputs, and then for errors. None may hide a column of the dataset."""
        taken = [column.name for column in dataset.visible_columns]
        added: list[str] = []
        for name in (*self.outputs, ERROR_COLUMN):
            added.append(unused_name(name, [*taken, *added]))
        return added
