"""Settles the conventions of a whole file, which no one cell can: the decimal mark, and the order of day and month.

Cells written by another convention are respelled, in the output too, so that it reads the same way everywhere.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from rulec.data.context import RunContext
from rulec.data.dataset import CellKind, Dataset
from rulec.data.readers import date_forms, decimal_marks
from rulec.data.settings import ReadOptions
from rulec_runtime.types import NUMERIC_KINDS, Type


def settle(
    context: RunContext, dataset: Dataset, read_as: Sequence[tuple[int, Type]], options: ReadOptions
) -> Dataset:
    """Respells the figures and dates that are held as text. `read_as` pairs columns with the types of their inputs."""
    numeric = _text_columns_read_as(NUMERIC_KINDS, dataset, read_as)
    figures = [position for position in numeric if dataset.columns[position].kind == "text"]
    dates = _text_columns_read_as({"date"}, dataset, read_as)
    if figures:
        dataset = decimal_marks.settle(context, dataset, figures, options.decimal_mark)
    if dates:
        dataset = date_forms.settle_order(context, dataset, dates, options.date_order)
        dataset = date_forms.read_day_numbers(context, dataset, dates)
    return _with_kind(_with_kind(dataset, figures, "figure"), dates, "date")


def _text_columns_read_as(
    kinds: Collection[str], dataset: Dataset, read_as: Sequence[tuple[int, Type]]
) -> list[int]:
    positions = {position for position, type in read_as if type.kind in kinds}
    return sorted(position for position in positions if dataset.columns[position].sql_type == "VARCHAR")


def _with_kind(dataset: Dataset, positions: Sequence[int], kind: CellKind) -> Dataset:
    columns = list(dataset.columns)
    for position in positions:
        columns[position] = replace(columns[position], kind=kind)
    return replace(dataset, columns=tuple(columns))
