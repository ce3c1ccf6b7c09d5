"""Matches a decision's inputs to a table's columns."""

import re
import shlex
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from rulec.data.engine import Engine
from rulec.data.header import fold
from rulec.data.job import Feed
from rulec.data.table import Dataset
from rulec_runtime.errors import fault
from rulec_runtime.inputs import read_input
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type

_CONDITION = re.compile(
    r"(?P<column>.+?)\s+where\s+(?P<test>.+?)\s*(?:=|\sis\s)\s*(?P<word>.+)", re.IGNORECASE
)
_MOST_LISTED = 30


@dataclass(frozen=True)
class Choices:
    """What the user has said about where inputs come from. The three mappings are by input."""

    columns: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    fills: Mapping[str, str] = field(default_factory=dict)
    at_column: str | None = None
    collect: str | None = None
    group_by: Sequence[str] = ()

    def headings(self, types: Mapping[str, Type]) -> list[str]:
        """The names by which the header can be known."""
        fields = (name for type in types.values() for name, _ in type.items.fields)
        mapped = (re.split(r"\s+where\s+", column)[0] for column in self.columns.values())
        return [*types, *fields, *mapped, *self.group_by, *filter(None, [self.at_column])]

    def check(self, known: Collection[str]) -> None:
        for name in (*self.columns, *self.constants, *self.fills):
            if name not in known:
                advice = did_you_mean(name, known, f"the inputs are {listed(known)}")
                raise fault("unknown-input", f"there is no input `{name}`", input=name, help=advice)


def column_list(table: Dataset) -> str:
    names = [f"`{column.name}`" for column in table.columns if not column.hidden]
    return listed(names if len(names) <= _MOST_LISTED else [*names[:_MOST_LISTED], "more"])


def _search(table: Dataset, name: str, flag: str) -> int | None:
    """Where a heading is repeated, `Bid 1` is the first such column and `Bid 2` the second."""
    columns, wanted = table.columns, fold(name) or name
    found = [
        index for index, column in enumerate(columns) if (fold(column.heading) or column.heading) == wanted
    ]
    if len(found) > 1:
        numbered = (shlex.quote(f"{name} {number}") for number in range(1, len(found) + 1))
        message = (
            f"{len(found)} columns are called `{name}`: numbers {listed(str(index + 1) for index in found)}"
        )
        advice = f"pick one with {listed((flag + one for one in numbered), 'or')}"
        raise fault("ambiguous-data", message, file=table.name, help=advice)
    if found:
        return found[0]
    seen: dict[str, int] = {}
    for index, column in enumerate(columns):
        heading = fold(column.heading)
        seen[heading] = seen.get(heading, 0) + 1
        repeated = sum(fold(other.heading) == heading for other in columns) > 1
        if repeated and f"{heading}{seen[heading]}" == wanted:
            return index
    return None


def position(table: Dataset, name: str, flag: str) -> int:
    """The column that a flag names. `flag` is what comes before the name on the command line."""
    found = _search(table, name, flag)
    if found is None:
        advice = did_you_mean(
            name, [column.name for column in table.columns], f"the columns are {column_list(table)}"
        )
        raise fault("unknown-column", f"there is no column `{name}`", file=table.name, help=advice)
    return found


def feeds(engine: Engine, table: Dataset, types: Mapping[str, Type], choices: Choices) -> list[Feed]:
    """A feed for each of `types` that has a column or a constant."""
    found = []
    for name, type in types.items():
        flag, constant = f"--column {name}=", choices.constants.get(name, choices.fills.get(name))
        read_input(name, constant, type)
        column, only = None, None
        if name in choices.constants:
            if any(fold(one.heading) == fold(name) for one in table.columns):
                engine.note("column-overridden", f"--set gives `{name}`, so its column was not read")
        elif name not in choices.columns:
            column = _search(table, name, flag)
        elif (parts := _CONDITION.fullmatch(choices.columns[name])) and _search(
            table, parts[0], flag
        ) is None:
            column, only = (
                position(table, parts["column"], flag),
                (position(table, parts["test"], ""), parts["word"]),
            )
        else:
            column = position(table, choices.columns[name], flag)
        if column is not None or constant is not None:
            found.append(Feed(name, column, constant, only))
    return found


def guesses(table: Dataset, names: Sequence[str], used: Collection[int | None]) -> list[str]:
    """Flags that would give these inputs the unused columns that most look like them."""
    spare = {
        fold(one.name): one.name
        for index, one in enumerate(table.columns)
        if index not in used and not one.hidden
    }
    flags = []
    for name in names:
        key = fold(name)
        alike = [
            one
            for one in spare
            if min(len(one), len(key)) >= 3 and (one.startswith(key) or key.startswith(one))
        ]
        if alike := alike or get_close_matches(key, spare, n=1, cutoff=0.62 if len(key) > 8 else 0.8):
            flags.append(f"--column {name}={shlex.quote(spare.pop(alike[0]))}")
    return flags
