"""Decides a dataset before a filing and after it, so that each row holds both answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from rulec.book.version import BookVersion
from rulec.data.context import MOST_BAD_ROWS_KEPT, RunContext
from rulec.data.dataset import Dataset
from rulec.data.execution.batches import decide_in_batches
from rulec.data.execution.job import Job
from rulec.data.execution.tally import RowProblem, Tally
from rulec.data.matching.inputs import MatchedData
from rulec.data.planning import unfed_inputs
from rulec.data.planning.jobs import compile_job
from rulec.data.questions.kept_results import keep_results
from rulec.data.questions.where import Where
from rulec.data.row_faults import RowFault, locate_problems
from rulec_runtime.types import Type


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

    matched: MatchedData
    # The matched dataset's columns, then the results of each side.
    dataset: Dataset
    before: Side
    after: Side
    compared: Sequence[str]

    @property
    def types(self) -> dict[str, Type]:
        """The type of each compared output. One whose type has changed is text."""
        old, new = self.before.job.outputs, self.after.job.outputs
        return {
            name: new[name] if new[name].kind == old[name].kind else Type("text") for name in self.compared
        }

    def output(self, side: Side, name: str) -> str:
        """SQL for the text of an output."""
        return self.dataset.columns[side.first_output + list(side.job.outputs).index(name)].text

    def differs(self, name: str) -> str:
        return f"{self.output(self.before, name)} IS DISTINCT FROM {self.output(self.after, name)}"

    @property
    def is_undecided(self) -> str:
        return f"({self._error(self.before)} IS NOT NULL OR {self._error(self.after)} IS NOT NULL)"

    @property
    def is_changed(self) -> str:
        any_differs = " OR ".join(map(self.differs, self.compared)) or "false"
        return f"(NOT {self.is_undecided} AND ({any_differs}))"

    @property
    def label(self) -> str:
        """SQL for the value under which a row is counted."""
        if self.matched.label_column is None:
            return "''"
        return f"coalesce(trim({self.dataset.columns[self.matched.label_column].text}), '')"

    def faults(self) -> Iterator[RowFault]:
        """The faults of the first bad rows. Those that both versions have are told once."""
        old, new = self.before.tally.problems, self.after.tally.problems
        for index in sorted({*old, *new})[:MOST_BAD_ROWS_KEPT]:
            before, after = old.get(index, []), new.get(index, [])
            if _read_alike(before, after):
                yield from locate_problems(self.dataset, {index: after})
            else:
                yield from locate_problems(self.dataset, {index: before}, ", before the filing")
                yield from locate_problems(self.dataset, {index: after}, ", after the filing")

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


def _read_alike(before: Sequence[RowProblem], after: Sequence[RowProblem]) -> bool:
    """Whether telling both would say the same thing twice.

    Only the wording can show that: a filing may move a rule and keep its refusal, or keep a code and change the limit.
    """
    return [problem.cause.message for problem in before] == [problem.cause.message for problem in after]


def decide_both(
    context: RunContext,
    matched: MatchedData,
    decision: str,
    before: BookVersion,
    after: BookVersion,
    compared: Sequence[str],
) -> SideBySide:
    """Runs the later version over the results of the earlier."""
    earlier, dataset = _decide(context, matched, decision, before)
    # The earlier outputs must not be offered as columns that an input might have meant.
    dataset = _hidden_from(dataset, earlier.first_output)
    later, dataset = _decide(context, replace(matched, dataset=dataset), decision, after)
    unfed_inputs.note(context, later.job, (before, after), matched.dataset)
    return SideBySide(matched=matched, dataset=dataset, before=earlier, after=later, compared=compared)


def _decide(
    context: RunContext, matched: MatchedData, decision: str, version: BookVersion
) -> tuple[Side, Dataset]:
    job = compile_job(context, decision, {date.min: version}, matched)
    decided, tally = decide_in_batches(context, job, matched.dataset)
    return Side(version=version, job=job, tally=tally, first_output=len(matched.dataset.columns)), decided


def _hidden_from(dataset: Dataset, position: int) -> Dataset:
    hidden = (replace(column, hidden=True) for column in dataset.columns[position:])
    return replace(dataset, columns=(*dataset.columns[:position], *hidden))
