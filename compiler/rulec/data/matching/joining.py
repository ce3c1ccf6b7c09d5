"""Gives each row the further columns that a second file has for its key."""

from collections.abc import Sequence
from dataclasses import replace

from rulec.data.column_names import fold, unused_name
from rulec.data.context import RunContext
from rulec.data.dataset import NULL_TEXT, Column, Dataset
from rulec.data.keys import with_keys
from rulec.data.matching.columns import require_column
from rulec.data.remedies import Remedy, Setting
from rulec.targets.sql.quoting import literal


def joined(context: RunContext, dataset: Dataset, other: Dataset, on: Sequence[str]) -> Dataset:
    """A row is bad if its key is missing from `other`, or repeated there."""
    own_keys, other_keys = (
        [each.columns[require_column(context, each, name, Remedy(Setting.JOIN_ON))] for name in on]
        for each in (dataset, other)
    )
    further = [column for column in other.columns if column not in other_keys]
    keys = [f"k{at}" for at in range(len(on))]
    picked = "".join(f", any_value({column.value}) AS j{at}" for at, column in enumerate(further))
    by_key = (
        f"SELECT {', '.join(keys)}, count(*) AS matches, min({other.problem or NULL_TEXT}) AS other_problem{picked}"
        f" FROM ({with_keys(context, other, [column.text for column in other_keys])}) GROUP BY ALL"
    )
    columns = [*dataset.columns, *_renamed(context, further, dataset, other)]
    values = [
        *(column.value for column in dataset.columns),
        *(f"CASE WHEN matches = 1 THEN j{at} END" for at in range(len(further))),
    ]
    selected = ", ".join(f"{value} AS c{position}" for position, value in enumerate(values))
    rows = (
        f"SELECT {selected}, {_problem(dataset, other, own_keys)} AS problem"
        f" FROM ({with_keys(context, dataset, [column.text for column in own_keys])})"
        f" LEFT JOIN ({by_key}) USING ({', '.join(keys)}) ORDER BY n"
    )
    return replace(
        dataset,
        scan=context.saved(rows),
        columns=tuple(
            column.stored_in(f"c{position}::{column.sql_type}") for position, column in enumerate(columns)
        ),
        problem="problem",
        delimiter=";" if other.delimiter == ";" else dataset.delimiter,
        may_hold_commas=lambda: True,
        partitions={},
    )


def _renamed(
    context: RunContext, further: Sequence[Column], dataset: Dataset, other: Dataset
) -> list[Column]:
    """A heading that both files have is repeated, so that the user must say which is meant."""
    own = {fold(column.name) for column in dataset.columns}
    taken = [column.name for column in dataset.columns]
    for column in further:
        taken.append(unused_name(column.name, taken))
        if fold(column.name) in own:
            context.note(
                "renamed-column", f"both files have `{column.name}`, so that of {other.name} is `{taken[-1]}`"
            )
    return [
        replace(column, name=name)
        for column, name in zip(further, taken[len(dataset.columns) :], strict=True)
    ]


def _problem(dataset: Dataset, other: Dataset, keys: Sequence[Column]) -> str:
    named = " || ' and ' || ".join(
        f"{literal(column.name + ' `')} || coalesce({column.text}, '') || '`'" for column in keys
    )
    file = literal(other.name)
    return (
        f"coalesce({dataset.problem or NULL_TEXT}, CASE"
        f" WHEN matches IS NULL THEN {file} || ' has no row for ' || {named}"
        f" WHEN matches > 1 THEN {file} || ' has ' || matches || ' rows for ' || {named}"
        f" ELSE 'its row in ' || {file} || ' is bad: ' || other_problem END)"
    )
