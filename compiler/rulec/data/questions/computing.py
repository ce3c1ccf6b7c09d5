"""Works out an expression for each row: to give an input its value, or to keep only some rows."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from rulec.data.context import RunContext
from rulec.data.dataset import NULL_TEXT, Dataset
from rulec.data.execution.batches import decide_in_batches
from rulec.data.matching.inputs import MatchedData
from rulec.data.planning.jobs import compile_side_job
from rulec.data.questions.expressions import Expression
from rulec.data.readers import conventions
from rulec.data.settings import ReadOptions


@dataclass(frozen=True)
class Computed:
    """A dataset, and SQL over it for an expression's value as text and for the reason why it has none."""

    dataset: Dataset
    value: str
    error: str


def compute(context: RunContext, dataset: Dataset, expression: Expression, options: ReadOptions) -> Computed:
    types = expression.evaluator.program.input_types
    read_as = [
        (feed.column, types[feed.name])
        for feed in expression.feeds
        if feed.column is not None and feed.name in types
    ]
    settled = conventions.settle(context, dataset, read_as, options)
    matched = MatchedData(dataset=settled, feeds=expression.feeds, date_column=None, label_column=None)
    job = compile_side_job(context, {date.min: expression.evaluator}, matched)
    decided, _ = decide_in_batches(context, job, settled)
    *own, value, error = decided.columns
    return Computed(replace(decided, columns=tuple(own)), value.text, error.text)


def with_errors_as_problems(computed: Computed) -> Dataset:
    dataset = computed.dataset
    return replace(dataset, problem=f"coalesce({dataset.problem or NULL_TEXT}, {computed.error})")


class KeptRows:
    """The rows of a dataset that pass a test in SQL. `indexes` gives the index that each had."""

    def __init__(self, context: RunContext, whole: Dataset, test: str) -> None:
        self._context = context
        self._whole = whole
        self._numbered = f"SELECT n FROM {whole.numbered_rows} WHERE {test}"
        scan = f"SELECT * FROM ({whole.scan}) WHERE {test}"
        [(size,)] = context.fetch(f"SELECT count(*) FROM ({scan})")
        self.dataset = replace(whole, scan=scan, size=size, locate=self._locate, on_counted=lambda _: None)

    @cached_property
    def indexes(self) -> Any:
        with self._context.cursor() as cursor:
            return cursor.sql(f"{self._numbered} ORDER BY n").to_arrow_table()["n"]

    def _locate(self, index: int) -> tuple[str, int]:
        return self._whole.locate(self.indexes[index].as_py())
