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
    all_rows: bool = True,
    suspect: str = "true",
) -> Examples:
    """`suspect` is a cheap test in SQL that every cell of these forms passes. <cell> stands for the cell."""
    searches = [(form, dataset.columns[position]) for form in forms for position in positions]
    picks = (
        f"min(CASE WHEN regexp_full_match(trim({column.value}), '{forms[form]}') THEN {column.value} END)"
        for form, column in searches
    )
    rows = f"SELECT * FROM ({dataset.scan})" + ("" if all_rows else f" LIMIT {SAMPLE_ROWS}")
    suspects = " OR ".join(
        suspect.replace("<cell>", dataset.columns[position].value) for position in positions
    )
    [cells] = context.fetch(f"SELECT {', '.join(picks)} FROM ({rows}) WHERE {suspects}")
    examples: Examples = {}
    for (form, column), cell in zip(searches, cells, strict=True):
        if cell is not None:
            examples.setdefault(form, f"`{cell}` in column `{column.name}`")
    return examples


def respelled(dataset: Dataset, positions: Sequence[int], *, test: str, spelling: str) -> Dataset:
    """Gives the cells that pass a test a new spelling. Both are SQL, in which <cell> stands for the cell."""
    template = f"CASE WHEN {test} THEN {spelling} ELSE <cell> END"
    columns = list(dataset.columns)
    for position in positions:
        sql = template.replace("<cell>", columns[position].value)
        columns[position] = replace(columns[position], value=sql, text=sql)
    return replace(dataset, columns=tuple(columns))
