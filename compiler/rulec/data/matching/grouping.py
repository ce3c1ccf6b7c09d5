"""Gathers a dataset's rows into groups, each of which gives one list input and gets one answer."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Any

from rulec.data.cells import read_cell
from rulec.data.column_names import unused_name
from rulec.data.context import RunContext
from rulec.data.dataset import FLOAT_TYPES, NULL_TEXT, Column, Dataset
from rulec.data.feed import Feed, RowTest, fed_columns, tested_columns
from rulec.data.keys import with_keys
from rulec.data.matching.lists import ListInput
from rulec.data.readers.staging import DatasetBuilder
from rulec.data.remedies import Remedy, Setting, Speller
from rulec.targets.sql.quoting import literal
from rulec_runtime import limits
from rulec_runtime.errors import RulecError
from rulec_runtime.phrasing import counted
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

# The cells of a row, by the positions of their columns.
_Cells = Mapping[int, str | None]
# The fields of an item of the list, each as JSON.
_Item = dict[str, str]

_NULL = "null"
_REMEMBERED_CELLS = 2**14
_PROGRESS_ROWS = 1000


@dataclass(frozen=True, kw_only=True)
class Grouping:
    """How rows make groups. A group's row has the `kept` columns, then the number of its rows, then the list."""

    list_input: ListInput
    # The feeds of the fields of the list's items.
    fields: Sequence[Feed]
    # The columns that name a group, and those that its rows must agree on.
    keys: Sequence[int]
    shared: Mapping[int, Type]

    @cached_property
    def kept(self) -> list[int]:
        return sorted({*self.keys, *self.shared})

    @property
    def list_position(self) -> int:
        return len(self.kept) + 1

    @cached_property
    def field_types(self) -> dict[str, Type]:
        return self.list_input.field_types

    @cached_property
    def common_fields(self) -> list[Feed]:
        """The fields that every row gives."""
        return [feed for feed in self.fields if not feed.where]

    @cached_property
    def picked_fields(self) -> list[tuple[Feed, RowTest]]:
        """The fields that only some rows give. If there are any, rows with the same common fields are one item."""
        return [(feed, feed.where) for feed in self.fields if feed.where]


def gather(context: RunContext, dataset: Dataset, grouping: Grouping) -> Dataset:
    """A dataset of the groups, in the order of their first rows. One bad row leaves its whole group undecided."""
    kept = [dataset.columns[position] for position in grouping.kept]
    names = [column.name for column in kept]
    builder = DatasetBuilder(context, dataset.name, [*names, unused_name("rows", names), " list"])
    for group in _groups(context, dataset, grouping):
        file, row = dataset.locate(group.place)
        builder.add(row, group.cells(), group.problem(row), file)
    grouped = builder.finish()
    *copies, size, items = grouped.columns
    columns = (
        *map(_described_like, copies, kept),
        replace(size, kind="raw"),
        replace(items, name=grouping.list_input.name, hidden=True),
    )
    return replace(grouped, columns=columns, unit="group", is_for_excel=dataset.is_for_excel)


def _described_like(copy: Column, original: Column) -> Column:
    kind = "figure" if original.sql_type in FLOAT_TYPES else original.kind
    return replace(copy, heading=original.heading, kind=kind)


def _groups(context: RunContext, dataset: Dataset, grouping: Grouping) -> Iterator["_Group"]:
    positions = sorted({*grouping.kept, *tested_columns(grouping.fields), *fed_columns(grouping.fields)})
    rows = context.stream(_rows_by_group(context, dataset, grouping.keys, positions))
    done = strays = 0
    for first_index, members in groupby(rows, key=itemgetter(0)):
        group = _Group(dataset, grouping, context.spell, first_index)
        for _, index, problem, *texts in members:
            group.add(index, dict(zip(positions, texts, strict=True)), problem)
            strays += bool(problem)
            done += 1
            if done % _PROGRESS_ROWS == 0:
                context.rows_done("Grouping", done, dataset.size)
        group.finish()
        yield group
    if strays and grouping.keys:
        message = f"{counted(strays, 'row')} could belong to any group, so others may be decided on part of their rows"
        advice = f"correct the bad rows, or leave them out with {context.spell(Remedy(Setting.WHERE))}"
        context.note("stray-rows", message, "warning", help=advice)


def _rows_by_group(
    context: RunContext, dataset: Dataset, keys: Sequence[int], positions: Sequence[int]
) -> str:
    """A query that gives for each row the index of its group's first row, its own index, its problem and its cells."""
    key_columns = [dataset.columns[position] for position in keys]
    keyed = with_keys(context, dataset, [column.text for column in key_columns])
    partition = ", ".join(f"k{at}" for at in range(len(keys))) or "true"
    # A column that is blank in every row divides nothing.
    blanks = (
        f"CASE WHEN k{at} IS NULL AND count(k{at}) OVER () > 0"
        f" THEN {literal(f'column `{column.name}` does not say which group it is in')} END"
        for at, column in enumerate(key_columns)
    )
    problem = f"coalesce({', '.join([dataset.problem or NULL_TEXT, *blanks])})"
    cells = "".join(f", {dataset.columns[position].text}" for position in positions)
    return f"SELECT min(n) OVER (PARTITION BY {partition}) AS g, n, {problem}{cells} FROM ({keyed}) ORDER BY g, n"


class _BadRow(Exception):
    """Says why a row cannot join its group."""


@lru_cache(_REMEMBERED_CELLS)
def _as_json(name: str, cell: str | None, type: Type) -> str:
    """A cell's value as JSON, which gives it one spelling."""
    return json.dumps(to_json(read_cell(name, cell, type), type))


class _Group:
    """Builds one group's list, and checks that its rows agree, as they are added."""

    def __init__(self, dataset: Dataset, grouping: Grouping, spell: Speller, first_index: int) -> None:
        # A group stands where its first bad row does, or else its first row.
        self.place = first_index
        self._columns = dataset.columns
        self._grouping = grouping
        self._spell = spell
        self._size = 0
        self._first_cells: _Cells = {}
        self._agreed: dict[int, str] = {}
        self._items: dict[Any, _Item] = {}
        self._first_index_of_item: dict[Any, int] = {}
        self._first_problem = ""
        self._problem_count = 0

    def add(self, index: int, cells: _Cells, problem: str | None) -> None:
        """Adds the row at an index. It has a `problem` already if it could not be read."""
        if not self._size:
            self._first_cells = cells
        self._size += 1
        if problem:
            self._fail(index, problem)
            return
        try:
            self._check_agreement(cells)
            self._add_to_list(index, cells)
        except _BadRow as error:
            self._fail(index, str(error))

    def finish(self) -> None:
        """Fills the fields that no row gave, as where a strike has a call but no put."""
        if self._problem_count or not self._grouping.picked_fields:
            return
        for key, item in self._items.items():
            for feed, _ in self._grouping.picked_fields:
                if feed.name in item:
                    continue
                type = self._grouping.field_types[feed.name]
                item[feed.name] = _as_json(feed.name, feed.constant, type)
                if item[feed.name] == _NULL and not type.optional:
                    advice = f"{self._fill_setting(feed)} says what that means"
                    self._fail(
                        self._first_index_of_item[key], f"no row gives this item's `{feed.name}`; {advice}"
                    )

    def cells(self) -> list[str]:
        """The group's row."""
        kept = [
            self._agreed.get(position) or self._first_cells[position] or ""
            for position in self._grouping.kept
        ]
        return [*kept, str(self._size), self._list_as_json()]

    def problem(self, row: int) -> str | None:
        """Why the group cannot be decided, if it cannot. `row` is the number of the row at its place."""
        if not self._problem_count:
            return None
        words = f"row {row}: {self._first_problem}"
        if self._problem_count > 1:
            words += f" (the first of {self._problem_count:,} bad rows in its group)"
        return words

    def _fail(self, index: int, problem: str) -> None:
        if not self._problem_count:
            self.place = index
            self._first_problem = problem
        self._problem_count += 1

    def _check_agreement(self, cells: _Cells) -> None:
        for position, type in self._grouping.shared.items():
            cell = cells[position]
            if not cell:
                continue
            name = self._columns[position].name
            value = self._read(name, position, cell, type)
            if value == _NULL:
                continue
            first = self._agreed.setdefault(position, cell)
            if value != _as_json(name, first, type):
                raise _BadRow(
                    f"column `{name}` has `{cell}`, but an earlier row of the group has `{first}`;"
                    f" {self._advice_to_divide()}, or give one value with {self._spell(Remedy(Setting.CONSTANT))}"
                )

    def _add_to_list(self, index: int, cells: _Cells) -> None:
        common = self._read_fields(cells, self._grouping.common_fields)
        if self._grouping.picked_fields:
            self._merge(index, common, self._read_picked_fields(cells))
        else:
            self._items[index] = common
        if len(self._items) > limits.LIST_ITEMS:
            self._items.clear()
            raise _BadRow(f"the group is over the limit of {limits.LIST_ITEMS:,} items")

    def _merge(self, index: int, common: _Item, picked: _Item) -> None:
        """Adds a row's picked fields to the item that has the same common fields."""
        key = tuple(common.values())
        item = self._items.setdefault(key, common)
        self._first_index_of_item.setdefault(key, index)
        if twice := item.keys() & picked.keys():
            raise _BadRow(f"an earlier row has given this item's `{min(twice)}`; {self._advice_to_divide()}")
        item |= picked

    def _read_picked_fields(self, cells: _Cells) -> _Item:
        feeds = [
            feed
            for feed, test in self._grouping.picked_fields
            if (cells[test.column] or "").strip().casefold() == test.word.casefold()
        ]
        if not feeds:
            _, test = self._grouping.picked_fields[0]
            word = (cells[test.column] or "").strip()
            raise _BadRow(f"column `{self._columns[test.column].name}` has `{word}`, which no `where` picks")
        return self._read_fields(cells, feeds)

    def _read_fields(self, cells: _Cells, feeds: Iterable[Feed]) -> _Item:
        item = {}
        for feed in feeds:
            type = self._grouping.field_types[feed.name]
            value = _NULL
            if feed.column is not None:
                value = self._read(feed.name, feed.column, cells[feed.column], type)
            if value == _NULL:
                value = _as_json(feed.name, feed.constant, type)
            if value == _NULL and not type.optional:
                raise self._missing(feed)
            item[feed.name] = value
        return item

    def _read(self, name: str, position: int, cell: str | None, type: Type) -> str:
        try:
            return _as_json(name, cell, type)
        except RulecError as error:
            raise _BadRow(
                f"column `{self._columns[position].name}`: {error.diagnostics[0].message}"
            ) from None

    def _missing(self, feed: Feed) -> _BadRow:
        where = "" if feed.column is None else f"column `{self._columns[feed.column].name}`: "
        return _BadRow(f"{where}`{feed.name}` is missing; {self._fill_setting(feed)} says what a blank means")

    def _fill_setting(self, feed: Feed) -> str:
        return self._spell(Remedy(Setting.FILL, "VALUE", input=feed.name))

    def _advice_to_divide(self) -> str:
        return f"divide the rows with {self._spell(Remedy(Setting.GROUP_BY))}"

    def _list_as_json(self) -> str:
        items = self._items.values()
        if self._grouping.list_input.item_type.fields:
            written = [_record_as_json(item) for item in items]
        else:
            written = [value for item in items for value in item.values()]
        return "[" + ", ".join(written) + "]"


def _record_as_json(item: _Item) -> str:
    return "{" + ", ".join(f'"{name}": {value}' for name, value in item.items()) + "}"
