"""Finds which forms the cells of some columns are written in, and respells them. A form is a named pattern."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rulec.data.context import RunContext
from rulec.data.dataset import SAMPLE_ROWS, Dataset

# For each form that occurs, words that point to one such cell: "`1,250` in column `nbo`".
Examples = dict[str, str]


def find_examples(
    context: RunContext,
    dataset: Dataset,
    positions: Sequence[int],
    forms: Mapping[str, str],
    *,
    all_rows: bool,
) -> Examples:
    searches = [(form, dataset.columns[position]) for form in forms for position in positions]
    picks = (
        f"any_value(CASE WHEN regexp_full_match(trim({column.value}), '{forms[form]}') THEN {column.value} END)"
        for form, column in searches
    )
    rows = f"SELECT * FROM ({dataset.scan})"
    if not all_rows:
        rows += f" LIMIT {SAMPLE_ROWS}"
    [cells] = context.fetch(f"SELECT {', '.join(picks)} FROM ({rows})")
    examples: Examples = {}
    for (form, column), cell in zip(searches, cells, strict=True):
        if cell is not None:
            examples.setdefault(form, f"`{cell}` in column `{column.name}`")
    return examples


def survey(
    context: RunContext, dataset: Dataset, positions: Sequence[int], forms: Mapping[str, str], usual: str
) -> Examples:
    """Examples from as many rows as it takes to settle a convention.

    The first rows are enough if they prove the `usual` form: any cell that breaks it is then a bad row.
    """
    found = find_examples(context, dataset, positions, forms, all_rows=False)
    saw_every_row = dataset.size is not None and dataset.size <= SAMPLE_ROWS
    nothing_to_doubt = not found and dataset.delimiter != ";"
    if usual in found or nothing_to_doubt or saw_every_row:
        return found
    return find_examples(context, dataset, positions, forms, all_rows=True)


def respelled(dataset: Dataset, positions: Sequence[int], *, test: str, spelling: str) -> Dataset:
    """Gives the cells that pass a test a new spelling. Both are SQL, in which <cell> stands for the cell."""
    template = f"CASE WHEN {test} THEN {spelling} ELSE <cell> END"
    columns = list(dataset.columns)
    for position in positions:
        sql = template.replace("<cell>", columns[position].value)
        columns[position] = replace(columns[position], value=sql, text=sql)
    return replace(dataset, columns=tuple(columns))
