"""Finds the column or the constant that feeds each input."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import islice

from rulec.book.input_doubts import lost_dollars, missing_units
from rulec.data.column_names import fold
from rulec.data.context import RunContext
from rulec.data.dataset import SAMPLE_ROWS, Dataset
from rulec.data.feed import Feed, RowTest
from rulec.data.matching.columns import find_column, require_column
from rulec.data.remedies import Remedy, Setting
from rulec.data.settings import InputChoices
from rulec.targets.sql.quoting import literal
from rulec_runtime.errors import fault
from rulec_runtime.inputs import read_input
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type

_COLUMN_WHERE = re.compile(
    r"(?P<column>.+?)\s+where\s+(?P<tested>.+?)\s*(?:=|\sis\s)\s*(?P<word>.+)", re.IGNORECASE
)
_BARE_FIGURE = r"[1-9][0-9.]*\"?\s*(?:$|[\],;}])"


def likely_headings(types: Mapping[str, Type], choices: InputChoices) -> list[str]:
    """The names by which the header can be known, for inputs of these types."""
    fields = [name for type in types.values() for name, _ in type.items.fields]
    chosen = [re.split(r"\s+where\s+", column)[0] for column in choices.columns.values()]
    headings = [*types, *fields, *chosen, *choices.group_by, *choices.join_on]
    if choices.date_column:
        headings.append(choices.date_column)
    return headings


def check_input_names(choices: InputChoices, known: Collection[str]) -> None:
    for name in (*choices.columns, *choices.constants, *choices.fills):
        if name not in known:
            advice = did_you_mean(name, known, f"the inputs are {listed(known)}")
            raise fault("unknown-input", f"there is no input `{name}`", input=name, help=advice)


def find_feeds(
    context: RunContext, dataset: Dataset, types: Mapping[str, Type], choices: InputChoices
) -> list[Feed]:
    """A feed for each of the inputs in `types` that has a column or a constant."""
    feeds = (_feed(context, dataset, name, type, choices) for name, type in types.items())
    return [feed for feed in feeds if feed.column is not None or feed.constant is not None]


def note_missing_units(
    context: RunContext, dataset: Dataset, feeds: Iterable[Feed], types: Mapping[str, Type]
) -> None:
    """Warns once of each column that has a duration with no unit, or a listed percentage with no sign."""
    for feed in feeds:
        type = types[feed.name]
        # A percentage that stands alone in a cell is refused without its sign.
        if feed.column is None or type.kind == "percent" or not type.holds("duration", "percent"):
            continue
        text = dataset.columns[feed.column].text
        suspects = (
            f"SELECT {text} FROM ({dataset.scan}) WHERE regexp_matches({text}, {literal(_BARE_FIGURE)})"
        )
        cells = context.fetch(f"{suspects} LIMIT {SAMPLE_ROWS}")
        context.notes += islice(
            (doubt for (cell,) in cells for doubt in missing_units(feed.name, cell, type)), 1
        )


def _feed(context: RunContext, dataset: Dataset, name: str, type: Type, choices: InputChoices) -> Feed:
    constant = choices.constants.get(name, choices.fills.get(name))
    # Reading it now gives one error for a bad constant, and not one for each row.
    read_input(name, constant, type)
    if constant is not None:
        context.notes += (*missing_units(name, constant, type), *lost_dollars(name, constant, type))
    if name in choices.constants:
        _note_if_overridden(context, dataset, name)
        return Feed(name, constant=constant)
    named_by = Remedy(Setting.COLUMN, input=name)
    if name not in choices.columns:
        return Feed(name, column=find_column(context, dataset, name, named_by), constant=constant)
    column, where = _chosen_column(context, dataset, choices.columns[name], named_by)
    return Feed(name, column=column, constant=constant, where=where)


def _note_if_overridden(context: RunContext, dataset: Dataset, name: str) -> None:
    if any(fold(column.heading) == fold(name) for column in dataset.columns):
        setting = context.spell(Remedy(Setting.CONSTANT))
        context.note("column-overridden", f"{setting} gives `{name}`, so its column was not read")


def _chosen_column(
    context: RunContext, dataset: Dataset, choice: str, named_by: Remedy
) -> tuple[int, RowTest | None]:
    """Reads `COLUMN` or `COLUMN where OTHER=WORD`. A heading that looks like the second is still a heading."""
    parts = _COLUMN_WHERE.fullmatch(choice)
    if not parts or find_column(context, dataset, choice, named_by) is not None:
        return require_column(context, dataset, choice, named_by), None
    column = require_column(context, dataset, parts["column"], named_by)
    tested = require_column(context, dataset, parts["tested"], Remedy(Setting.TESTED_COLUMN))
    return column, RowTest(tested, parts["word"])
