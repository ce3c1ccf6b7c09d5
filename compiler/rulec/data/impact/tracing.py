"""Traces changed rows under both versions, to find the provisions that are responsible."""

import json
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import compress
from typing import Any

from rulec.analysis.diff.blame import Blame, cited
from rulec.data.context import RunContext
from rulec.data.dataset import Column
from rulec.data.execution import output_types
from rulec.data.execution.python_rows import Row, RowDecider
from rulec.data.impact.results import ChangedRow
from rulec.data.impact.side_by_side import SideBySide
from rulec_runtime.types import Type


def spread(context: RunContext, both: SideBySide, changed: int, wanted: int) -> list[int]:
    """The indexes of about as many of the `changed` rows as are `wanted`, from all over."""
    every_nth = f"(row_number() OVER (ORDER BY n) - 1) % {max(1, changed // max(wanted, 1))} = 0"
    changed_rows = f"SELECT n FROM {both.dataset.numbered_rows} WHERE {both.is_changed}"
    query = f"{changed_rows} QUALIFY {every_nth} ORDER BY n LIMIT {wanted}"
    return [index for (index,) in context.fetch(query, "Comparing")]


def count_provisions(context: RunContext, both: SideBySide, changed: int) -> Counter[str]:
    """For how many of the `changed` rows each provision is responsible. Rows that are alike are traced once."""
    provisions = _ProvisionFinder(both)
    if changed and (only := provisions.only_suspect()):
        return Counter({only: changed})
    cells, differs = both.after.job.row_cells(both.dataset), map(both.differs, both.compared)
    alike = f"SELECT [{', '.join(cells)}], [{', '.join(differs)}], count(*) FROM {both.dataset.numbered_rows}"
    counts: Counter[str] = Counter()
    done = 0
    for row, moves, rows in context.stream(f"{alike} WHERE {both.is_changed} GROUP BY 1, 2 ORDER BY min(n)"):
        counts.update(
            dict.fromkeys(provisions.responsible(tuple(row), list(compress(both.compared, moves))), rows)
        )
        done += rows
        context.rows_done("Tracing", done, changed)
    return counts


def trace(context: RunContext, both: SideBySide, indexes: Collection[int]) -> dict[int, ChangedRow]:
    """Each of these changed rows, by index, and not yet with its place in a file."""
    if not indexes:
        return {}
    provisions = _ProvisionFinder(both)
    shown = _shown_columns(both)
    types = both.types
    traced = {}
    for index, row, cells, old, new in context.stream(_rows_query(both, shown, indexes)):
        before, after = _differing_outputs(types, old, new)
        responsible = provisions.responsible(tuple(row), list(after))
        traced[index] = ChangedRow(
            cells={column.name: cell for column, cell in zip(shown, cells, strict=True) if cell},
            before=before,
            after=after,
            provisions=responsible,
        )
        context.rows_done("Tracing", len(traced), len(indexes))
    return traced


def _shown_columns(both: SideBySide) -> list[Column]:
    """The columns to show of a changed row: those that were read, and of a group also those that name it."""
    own = both.dataset.columns[: both.before.first_output]
    if both.dataset.unit == "group":
        return [column for column in own if not column.hidden]
    read = {*both.after.job.read_columns, both.label_column}
    return [column for position, column in enumerate(own) if position in read and not column.hidden]


def _rows_query(both: SideBySide, shown: Sequence[Column], indexes: Collection[int]) -> str:
    """A query for each row's index and four lists: its cells for Python and for show, its old and new outputs."""
    lists = (
        both.after.job.row_cells(both.dataset),
        [column.text for column in shown],
        [both.output(both.before, name) for name in both.compared],
        [both.output(both.after, name) for name in both.compared],
    )
    selected = ", ".join(f"[{', '.join(cells)}]" for cells in lists)
    wanted = ", ".join(map(str, indexes))
    return f"SELECT n, {selected} FROM {both.dataset.numbered_rows} WHERE n IN ({wanted}) ORDER BY n"


def _differing_outputs(
    types: Mapping[str, Type], old: Sequence[str | None], new: Sequence[str | None]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The old and the new values of the outputs whose texts differ, as JSON gives them."""
    before, after = {}, {}
    for (name, type), old_text, new_text in zip(types.items(), old, new, strict=True):
        if old_text != new_text:
            before[name] = _json_form(old_text, type)
            after[name] = _json_form(new_text, type)
    return before, after


def _json_form(text: str | None, type: Type) -> Any:
    if text and output_types.cell_kind(type) == "raw":
        return json.loads(text)
    return text


class _ProvisionFinder:
    """Finds the provisions that make a row's outputs differ."""

    def __init__(self, both: SideBySide) -> None:
        decision = both.after.job.decision
        before = both.before.version.compiled.evaluator(decision)
        after = both.after.version.compiled.evaluator(decision)
        self._blame = Blame(before, after)
        self._decision_origin = after.program.origin
        self._snapshot = both.after.version.snapshot
        self._before = RowDecider(both.before.job)
        self._after = RowDecider(both.after.job)

    def only_suspect(self) -> str | None:
        """The provision that must be responsible for every change, if the filing changed the figures of only one."""
        suspects = cited(self._blame.changed_parameters(), self._snapshot)
        return suspects[0] if len(suspects) == 1 else None

    def responsible(self, row: Row, outputs: list[str]) -> list[str]:
        origins = self._blame.origins(self._before.inputs(row), self._after.inputs(row), outputs)
        return cited(origins or [self._decision_origin], self._snapshot)
