"""Decides a dataset before a filing and after it, so that each row holds both answers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rulec.book.version import BookVersion
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.execution.batches import decide_in_batches
from rulec.data.execution.job import ERROR_COLUMN, Job
from rulec.data.execution.tally import Tally
from rulec.data.questions.kept_results import keep_results
from rulec.data.questions.where import Where
from rulec_runtime.types import Type


@dataclass(frozen=True, kw_only=True)
class Question:
    """What is asked of each row. The `versions` and their `jobs` are those before a filing and after it."""

    versions: Sequence[BookVersion]
    jobs: Sequence[Job]
    compared: Sequence[str]
    # The column for each of whose values rows are counted.
    label_column: int | None
    samples: int


def compared_types(before: Job, after: Job, compared: Sequence[str]) -> dict[str, Type]:
    """The type of each compared output. One whose type has changed is text."""
    old, new = before.outputs, after.outputs
    return {name: new[name] if new[name].kind == old[name].kind else Type("text") for name in compared}


@dataclass(frozen=True, kw_only=True)
class Side:
    """One version's part in a comparison."""

    version: BookVersion
    job: Job
    tally: Tally
    # The position of its first output. The others follow, and then its column for errors.
    first_output: int


@dataclass(frozen=True, kw_only=True)
class SideBySide:
    """Rows that have been decided twice, and SQL that compares the two answers."""

    # The matched dataset's columns, then the results of each side.
    dataset: Dataset
    before: Side
    after: Side
    compared: Sequence[str]
    label_column: int | None

    @property
    def types(self) -> dict[str, Type]:
        return compared_types(self.before.job, self.after.job, self.compared)

    def output(self, side: Side, name: str) -> str:
        """SQL for the text of an output."""
        return self.dataset.columns[side.first_output + list(side.job.outputs).index(name)].text

    def differs(self, name: str) -> str:
        return f"{self.output(self.before, name)} IS DISTINCT FROM {self.output(self.after, name)}"

    @property
    def is_undecided(self) -> str:
        return f"({self._error(self.before)} IS NOT NULL OR {self._error(self.after)} IS NOT NULL)"

    def is_decided_only_by(self, side: Side) -> str:
        return f"({self.is_undecided} AND {self._error(side)} IS NULL)"

    @property
    def is_changed(self) -> str:
        any_differs = " OR ".join(map(self.differs, self.compared)) or "false"
        return f"(NOT {self.is_undecided} AND ({any_differs}))"

    @property
    def label(self) -> str:
        """SQL for the value under which a row is counted."""
        if self.label_column is None:
            return "''"
        return f"coalesce(trim({self.dataset.columns[self.label_column].text}), '')"

    def narrowed(self, context: RunContext, where: Where) -> "SideBySide":
        """Only the rows that meet a condition, in which an output is the one after the filing."""
        sides = (self.before, self.after)
        kept = keep_results(
            context, where, self.dataset, [(side.job, side.first_output, side.tally) for side in sides]
        )
        before, after = (replace(side, tally=tally) for side, tally in zip(sides, kept.tallies, strict=True))
        return replace(self, dataset=kept.dataset, before=before, after=after)

    def _error(self, side: Side) -> str:
        return self.dataset.columns[side.first_output + len(side.job.outputs)].text


def decide_both(context: RunContext, question: Question, dataset: Dataset) -> SideBySide:
    """Runs the later version over the results of the earlier."""
    sides = []
    for version, job in zip(question.versions, question.jobs, strict=True):
        first_output = len(dataset.columns)
        dataset, tally = decide_in_batches(context, job, dataset)
        sides.append(Side(version=version, job=job, tally=tally, first_output=first_output))
        dataset = _as_results(dataset, first_output, job)
    before, after = sides
    return SideBySide(
        dataset=dataset,
        before=before,
        after=after,
        compared=question.compared,
        label_column=question.label_column,
    )


def _as_results(dataset: Dataset, first_output: int, job: Job) -> Dataset:
    """No file is written, so results are hidden, and keep their own names whatever columns the data has."""
    named = zip(dataset.columns[first_output:], (*job.outputs, ERROR_COLUMN), strict=True)
    results = (replace(column, name=name, hidden=True) for column, name in named)
    return replace(dataset, columns=(*dataset.columns[:first_output], *results))
