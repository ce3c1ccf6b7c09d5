"""Gathers a table's rows into groups, each of which gives one list input and gets one answer."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from typing import Any

from rulec.data import header
from rulec.data.engine import Engine
from rulec.data.job import Feed
from rulec.data.staging import Stage
from rulec.data.table import Dataset
from rulec_runtime import limits
from rulec_runtime.errors import RulecError
from rulec_runtime.inputs import read_input
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

Cells = Mapping[int, str | None]


@dataclass(frozen=True)
class Grouping:
    """`fields` feed the items of the list input `name`. `shared` are the columns that a group must agree on."""

    name: str
    items: Type
    fields: Sequence[Feed]
    keys: Sequence[int]
    shared: Mapping[int, Type]

    @property
    def kept(self) -> list[int]:
        """The columns that a group's row begins with. The count of rows and the list follow."""
        return sorted({*self.keys, *self.shared})


class _BadRow(Exception):
    pass


@lru_cache(2**14)
def _read(name: str, cell: str | None, type: Type) -> str:
    """A cell in one spelling, as JSON."""
    return json.dumps(to_json(read_input(name, cell, type), type))


class _Group:
    def __init__(self, table: Dataset, grouping: Grouping) -> None:
        self.table, self.grouping = table, grouping
        self.types = dict(grouping.items.fields) or {grouping.name: grouping.items}
        self.merges = any(feed.only for feed in grouping.fields)
        self.items: dict[Any, dict[str, str]] = {}
        self.agreed: dict[int, str] = {}
        self.first_rows: dict[Any, int] = {}
        self.problems: list[tuple[int, str]] = []

    def read(self, name: str, position: int, cell: str | None, type: Type) -> str:
        try:
            return _read(name, cell, type)
        except RulecError as error:
            raise _BadRow(
                f"column `{self.table.columns[position].name}`: {error.diagnostics[0].message}"
            ) from None

    def add(self, index: int, cells: Cells) -> None:
        for position, type in self.grouping.shared.items():
            name, cell = self.table.columns[position].name, cells[position]
            if cell and (value := self.read(name, position, cell, type)) != "null":
                first = self.agreed.setdefault(position, cell)
                if value != _read(name, first, type):
                    raise _BadRow(
                        f"column `{name}` has `{cell}`, but an earlier row of the group has `{first}`;"
                        " divide the rows with --group-by, or give one value with --set"
                    )
        common = self.fields(cells, (feed for feed in self.grouping.fields if not feed.only))
        tested = [
            (feed, (cells[feed.only[0]] or "").strip(), feed.only)
            for feed in self.grouping.fields
            if feed.only
        ]
        own = self.fields(
            cells, (feed for feed, cell, only in tested if cell.casefold() == only[1].casefold())
        )
        if tested and not own:
            _, cell, (position, _) = tested[0]
            raise _BadRow(
                f"column `{self.table.columns[position].name}` has `{cell}`, which no `where` picks"
            )
        key = tuple(common.values()) if self.merges else index
        item = self.items.setdefault(key, common)
        self.first_rows.setdefault(key, index)
        if twice := item.keys() & own.keys():
            raise _BadRow(
                f"an earlier row has given this item's `{min(twice)}`; divide the rows with --group-by"
            )
        item |= own
        if len(self.items) > limits.LIST_ITEMS:
            self.items.clear()
            raise _BadRow(f"the group is over the limit of {limits.LIST_ITEMS:,} items")

    def fields(self, cells: Cells, feeds: Iterable[Feed]) -> dict[str, str]:
        found = {}
        for feed in feeds:
            type = self.types[feed.name]
            value = (
                "null" if feed.column is None else self.read(feed.name, feed.column, cells[feed.column], type)
            )
            found[feed.name] = _read(feed.name, feed.constant, type) if value == "null" else value
            if found[feed.name] == "null" and not type.optional:
                where = "" if feed.column is None else f"column `{self.table.columns[feed.column].name}`: "
                raise _BadRow(
                    f"{where}`{feed.name}` is missing; --fill {feed.name}=VALUE says what a blank means"
                )
        return found

    def complete(self) -> None:
        """Fills the fields that no row gave, as where a strike has a call but no put."""
        for key, item in self.items.items() if self.merges else ():
            for feed in (feed for feed in self.grouping.fields if feed.only and feed.name not in item):
                item[feed.name] = _read(feed.name, feed.constant, self.types[feed.name])
                if item[feed.name] == "null" and not self.types[feed.name].optional:
                    advice = f"--fill {feed.name}=VALUE says what that means"
                    self.problems.append(
                        (self.first_rows[key], f"no row gives this item's `{feed.name}`; {advice}")
                    )

    def written(self) -> str:
        if not self.grouping.items.fields:
            return "[" + ", ".join(value for item in self.items.values() for value in item.values()) + "]"
        records = (
            ", ".join(f'"{name}": {value}' for name, value in item.items()) for item in self.items.values()
        )
        return "[" + ", ".join(f"{{{record}}}" for record in records) + "]"


def gather(engine: Engine, table: Dataset, grouping: Grouping) -> Dataset:
    """Groups come in the order of their first rows. One bad row leaves its whole group undecided."""
    tests = (feed.only[0] for feed in grouping.fields if feed.only)
    positions = sorted(
        {*grouping.kept, *tests, *(feed.column for feed in grouping.fields if feed.column is not None)}
    )
    cells = "".join(f", {table.columns[position].text} AS g{position}" for position in positions)
    numbered = (
        f"SELECT row_number() OVER () - 1 AS n, {table.problem or 'NULL'} AS p{cells} FROM ({table.scan})"
    )
    keys = ", ".join(f"coalesce(trim(g{position}), '')" for position in grouping.keys) or "true"
    rows = engine.rows(f"SELECT min(n) OVER (PARTITION BY {keys}) AS g, * FROM ({numbered}) ORDER BY g, n")
    kept = [table.columns[position] for position in grouping.kept]
    names = [column.name for column in kept]
    stage = Stage(engine, table.name, [*names, header.unused_name("rows", names), " list"])
    done = 0
    for first, members in groupby(rows, key=lambda row: row[0]):
        group, size = _Group(table, grouping), 0
        for _, index, problem, *texts in members:
            row = dict(zip(positions, texts, strict=True))
            size += 1
            if index == first:
                labels = row
            try:
                if problem:
                    raise _BadRow(problem)
                group.add(index, row)
            except _BadRow as error:
                group.problems.append((index, "" if group.problems else str(error)))
            if (done := done + 1) % 1000 == 0:
                engine.progress("Grouping", done, done / table.size if table.size else None)
        if not group.problems:
            group.complete()
        # A group stands where its first bad row does, or else its first row.
        index, problem = group.problems[0] if group.problems else (first, None)
        file, number = table.locate(index)
        if problem:
            others = (
                f" (the first of {len(group.problems):,} bad rows in its group)" if group.problems[1:] else ""
            )
            problem = f"row {number}: {problem}{others}"
        shown = (group.agreed.get(position) or labels[position] or "" for position in grouping.kept)
        stage.add(number, [*shown, str(size), group.written()], problem, file)
    grouped = stage.finish()
    *staged, count, items = grouped.columns
    columns = (
        *(
            replace(new, heading=old.heading, kind="figure" if old.type in ("DOUBLE", "FLOAT") else old.kind)
            for old, new in zip(kept, staged, strict=True)
        ),
        replace(count, kind="raw"),
        replace(items, name=grouping.name, hidden=True),
    )
    return replace(grouped, columns=columns, unit="group")
