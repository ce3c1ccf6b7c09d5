"""Keeps only the decided rows that meet a condition on their results."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.execution.job import Job
from rulec.data.execution.tally import Tally
from rulec.data.feed import Feed
from rulec.data.questions.computing import KeptRows
from rulec.data.questions.where import Where
from rulec.data.remedies import Remedy, Setting
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import counted


@dataclass(frozen=True)
class KeptResults:
    """The rows, and a tally for each job's results among them."""

    dataset: Dataset
    tallies: list[Tally]


def keep_results(
    context: RunContext, where: Where, decided: Dataset, jobs: Sequence[tuple[Job, int, Tally]]
) -> KeptResults:
    """Each job comes with the position of its first output. The condition names the outputs of the last.

    A row that was not decided might have met the condition, so it stays unless the condition is surely false.
    """
    job, first, _ = jobs[-1]
    outputs = {
        decided.columns[position].name: (Feed("", column=position), type)
        for position, type in enumerate(job.outputs.values(), first)
    }
    computed = where.computed(decided, job.feeds, outputs)
    errors = [computed.dataset.columns[first + len(job.outputs)].text for job, first, _ in jobs]
    is_undecided = f"coalesce({', '.join(errors)}) IS NOT NULL"
    _check_workable(context, computed.dataset, f"NOT {is_undecided}", computed.error)
    kept = KeptRows(
        context,
        computed.dataset,
        f"{computed.value} = 'true' OR ({is_undecided} AND {computed.value} IS NULL)",
    )
    tallies = [
        _narrowed(context, kept, error, tally) for error, (_, _, tally) in zip(errors, jobs, strict=True)
    ]
    if dropped := max(tally.failed - now.failed for (_, _, tally), now in zip(jobs, tallies, strict=True)):
        setting = context.spell(Remedy(Setting.WHERE))
        context.note(
            "where", f"{setting} left out {counted(dropped, decided.unit)} that could not be decided"
        )
    return KeptResults(kept.dataset, tallies)


def _check_workable(context: RunContext, dataset: Dataset, is_decided: str, error: str) -> None:
    query = f"SELECT n, {error} FROM {dataset.numbered_rows} WHERE {is_decided} AND {error} IS NOT NULL"
    if found := context.fetch(f"{query} ORDER BY n LIMIT 1"):
        [(index, cause)] = found
        file, row = dataset.locate(index)
        setting = context.spell(Remedy(Setting.WHERE))
        raise fault("bad-input", f"row {row}: {setting} cannot be worked out: {cause}", file=file)


def _narrowed(context: RunContext, kept: KeptRows, error: str, tally: Tally) -> Tally:
    bad = f"FROM {kept.dataset.numbered_rows} WHERE {error} IS NOT NULL"
    [(failed,)] = context.fetch(f"SELECT count(*) {bad}")
    first_bad = (
        index for (index,) in context.fetch(f"SELECT n {bad} ORDER BY n LIMIT {len(tally.problems)}")
    )
    problems = {
        index: tally.problems[was]
        for index in first_bad
        if (was := kept.indexes[index].as_py()) in tally.problems
    }
    # Python may have given any of the values that remain.
    return replace(
        tally,
        rows=kept.dataset.size or 0,
        failed=failed,
        problems=problems,
        by_python=tally.by_python + failed,
    )
