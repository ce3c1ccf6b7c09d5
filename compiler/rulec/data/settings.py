"""What the user can say about a file of data: how to read it, and where each input comes from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How a file is written. Whatever is None is worked out from the file."""

    encoding: str | None = None
    header_row: int | None = None
    # The columns of a file that has no header.
    names: Sequence[str] = ()
    sheet: str | None = None
    # `point` or `comma`.
    decimal_mark: str | None = None
    # `mdy` or `dmy`.
    date_order: str | None = None


@dataclass(frozen=True, kw_only=True)
class InputChoices:
    """Where inputs come from, if not from the columns of the same names."""

    # By input: its column, its value in every row, and its value where the cell is blank.
    columns: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    fills: Mapping[str, str] = field(default_factory=dict)
    # The column whose date picks each row's version of the rules.
    date_column: str | None = None
    # The list input that rows are gathered into, and the columns that divide the rows into lists.
    collect: str | None = None
    group_by: Sequence[str] = ()
    # A second file that gives further columns, and those by which its rows are found.
    join: str | None = None
    join_on: Sequence[str] = ()
    # A condition in the rule language, which the rows to keep must meet.
    where: str | None = None


@dataclass(frozen=True)
class DataFile:
    """A file or a folder, any further ones, and what the user has said about them. The name - is standard input."""

    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    choices: InputChoices = field(default_factory=InputChoices)
    further_names: Sequence[str] = ()

    @property
    def names(self) -> list[str]:
        return [self.name, *self.further_names]
