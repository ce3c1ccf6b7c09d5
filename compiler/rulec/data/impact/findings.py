"""What comparing some rows has shown, in a form to which the findings of further rows can be added."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rulec.data.context import MOST_BAD_ROWS_KEPT, RunContext
from rulec.data.dataset import Dataset
from rulec.data.execution.tally import RowProblem, Tally
from rulec.data.impact import tracing
from rulec.data.impact.amounts import add_amounts
from rulec.data.impact.counting import MOST_LABELS, Counts, count_changes
from rulec.data.impact.results import ChangeCount, ChangedRow
from rulec.data.impact.side_by_side import SideBySide
from rulec.data.row_faults import RowFault, locate_problems


@dataclass(frozen=True, kw_only=True)
class Findings:
    counts: Counts
    provisions: Counter[str]
    # By index: the first row of each move, and others from all over.
    traced: dict[int, ChangedRow]
    # Before the filing, and after it.
    tallies: tuple[Tally, Tally]

    def extend(self, later: "Findings") -> None:
        """Adds the findings of the rows that follow these."""
        counts, start = self.counts, self.counts.total.rows
        counts.total.add(later.counts.total)
        for label, count in later.counts.by_label.items():
            counts.by_label.setdefault(label, ChangeCount()).add(count)
        for move, index in later.counts.first_of_each_move.items():
            counts.first_of_each_move.setdefault(move, start + index)
        self.provisions.update(later.provisions)
        self.traced.update({start + index: row for index, row in later.traced.items()})
        for tally, other in zip(self.tallies, later.tallies, strict=True):
            tally.extend(other)

    def most_changed_labels(self, context: RunContext) -> dict[str, ChangeCount]:
        by_label = self.counts.by_label
        if len(by_label) > MOST_LABELS:
            context.note(
                "many-groups", f"only the {MOST_LABELS:,} values with most changes are counted apart"
            )
        labels = sorted(by_label, key=lambda label: (-by_label[label].changed, -by_label[label].rows, label))
        return {label: by_label[label] for label in labels[:MOST_LABELS]}

    def samples(self, dataset: Dataset, wanted: int) -> Iterator[ChangedRow]:
        """One row for each way in which an output moves, and then others from all over."""
        traced = sorted(self.traced)
        spread = traced[:: max(1, len(traced) // max(wanted, 1))]
        shown = list(dict.fromkeys([*self.counts.first_of_each_move.values(), *spread]))
        for index in sorted(shown[:wanted]):
            file, row = dataset.locate(index)
            yield replace(self.traced[index], file=file, row=row)

    def faults(self, dataset: Dataset) -> Iterator[RowFault]:
        """The faults of the first bad rows. Those that both versions have are told once."""
        old, new = (tally.problems for tally in self.tallies)
        for index in sorted({*old, *new})[:MOST_BAD_ROWS_KEPT]:
            before, after = old.get(index, []), new.get(index, [])
            if _read_alike(before, after):
                yield from locate_problems(dataset, {index: after})
            else:
                yield from locate_problems(dataset, {index: before}, ", before the filing")
                yield from locate_problems(dataset, {index: after}, ", after the filing")


def examine(context: RunContext, both: SideBySide, samples: int, *, is_whole: bool) -> Findings:
    counts = count_changes(context, both, is_whole=is_whole)
    add_amounts(context, both, counts)
    changed = counts.total.changed
    to_trace = {*counts.first_of_each_move.values(), *tracing.spread(context, both, changed, samples)}
    return Findings(
        counts=counts,
        provisions=tracing.count_provisions(context, both, changed),
        traced=tracing.trace(context, both, to_trace),
        tallies=(both.before.tally, both.after.tally),
    )


def _read_alike(before: Sequence[RowProblem], after: Sequence[RowProblem]) -> bool:
    """Whether telling both would say the same thing twice.

    Only the wording can show that: a filing may move a rule and keep its refusal, or keep a code and change the limit.
    """
    return [problem.cause.message for problem in before] == [problem.cause.message for problem in after]
