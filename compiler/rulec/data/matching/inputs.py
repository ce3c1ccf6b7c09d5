"""Makes a dataset ready for a decision: its columns matched, its conventions settled and its rows grouped."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.feed import Feed, fed_columns, tested_columns
from rulec.data.matching import lists
from rulec.data.matching.columns import require_column
from rulec.data.matching.feeds import check_input_names, find_feeds, note_missing_units
from rulec.data.matching.grouping import Grouping, gather
from rulec.data.readers import conventions
from rulec.data.remedies import Remedy, Setting
from rulec.data.settings import DataFile, InputChoices
from rulec_runtime.errors import fault
from rulec_runtime.types import Type


@dataclass(frozen=True, kw_only=True)
class MatchedData:
    """A dataset with one row for each answer, and what its columns are for."""

    dataset: Dataset
    feeds: tuple[Feed, ...]
    # The column whose date picks each row's version of the rules.
    date_column: int | None
    # The column for each of whose values the results are counted.
    label_column: int | None


def match_inputs(
    context: RunContext,
    dataset: Dataset,
    data: DataFile,
    types: Mapping[str, Type],
    required: Collection[str],
    count_by: str | None = None,
    narrow: Callable[[Dataset, Sequence[Feed]], Dataset] | None = None,
) -> MatchedData:
    """Matches columns to the inputs in `types`, of which those that are `required` have no default.

    `narrow` leaves out some rows, before any are grouped.
    """
    choices = data.choices
    list_input = lists.choose_list(context, dataset, types, required, choices)
    input_types = dict(types)
    field_types = {}
    if list_input:
        del input_types[list_input.name]
        field_types = list_input.field_types
    check_input_names(choices, [*types, *field_types])

    feeds = find_feeds(context, dataset, input_types, choices)
    fields = find_feeds(context, dataset, field_types, choices)
    _refuse_row_tests(feeds)
    date_column = _column_if_named(context, dataset, choices.date_column, Setting.DATE_COLUMN)
    label_column = _column_if_named(context, dataset, count_by, Setting.COUNT_BY)

    input_columns = dict(_column_types(feeds, input_types))
    if date_column is not None:
        input_columns[date_column] = Type("date")
    read_as = [*input_columns.items(), *_column_types(fields, field_types)]
    dataset = conventions.settle(context, dataset, read_as, data.options)
    if narrow:
        dataset = narrow(dataset, feeds)
    note_missing_units(context, dataset, feeds, input_types)
    note_missing_units(context, dataset, fields, field_types)

    by_row = MatchedData(
        dataset=dataset, feeds=tuple(feeds), date_column=date_column, label_column=label_column
    )
    if list_input is None:
        return by_row
    grouping = _plan_grouping(context, by_row, list_input, fields, input_columns, choices)
    return _by_group(context, by_row, grouping)


def _refuse_row_tests(feeds: Sequence[Feed]) -> None:
    for feed in feeds:
        if feed.where:
            raise fault("bad-input", f"`where` is for the fields of a list, and `{feed.name}` is not one")


def _column_if_named(context: RunContext, dataset: Dataset, name: str | None, setting: Setting) -> int | None:
    return None if name is None else require_column(context, dataset, name, Remedy(setting))


def _column_types(feeds: Sequence[Feed], types: Mapping[str, Type]) -> list[tuple[int, Type]]:
    """Each column that is read, with the type that it is read as."""
    return [(feed.column, types[feed.name]) for feed in feeds if feed.column is not None]


def _plan_grouping(
    context: RunContext,
    by_row: MatchedData,
    list_input: lists.ListInput,
    fields: Sequence[Feed],
    input_columns: Mapping[int, Type],
    choices: InputChoices,
) -> Grouping:
    """Works out how rows make groups. `input_columns` are those that are read for anything but the list."""
    read = [*input_columns, *fed_columns(fields)]
    lists.check_fields_are_fed(context, by_row.dataset, list_input, fields, used=read)
    keys = lists.key_columns(context, by_row.dataset, list_input, [*read, *tested_columns(fields)], choices)
    # A group has one label, just as it has one value of each other input.
    shared = {}
    if by_row.label_column is not None and by_row.label_column not in keys:
        shared[by_row.label_column] = Type("text")
    shared.update(input_columns)
    return Grouping(list_input=list_input, fields=fields, keys=keys, shared=shared)


def _by_group(context: RunContext, by_row: MatchedData, grouping: Grouping) -> MatchedData:
    """The same match for the dataset of groups, in which the columns have new positions."""

    def moved(position: int | None) -> int | None:
        return None if position is None else grouping.kept.index(position)

    feeds = [replace(feed, column=moved(feed.column)) for feed in by_row.feeds]
    feeds.append(Feed(grouping.list_input.name, column=grouping.list_position))
    return MatchedData(
        dataset=gather(context, by_row.dataset, grouping),
        feeds=tuple(feeds),
        date_column=moved(by_row.date_column),
        label_column=moved(by_row.label_column),
    )
