"""Counts and flags the rows that break what the rules assume."""

import json
from dataclasses import dataclass, replace
from datetime import date

from rulec.book.decisions import Assumption
from rulec.data.column_names import unused_name
from rulec.data.context import RunContext
from rulec.data.dataset import Column, Dataset
from rulec.data.execution.batches import decide_in_batches
from rulec.data.execution.job import Job
from rulec.data.execution.python_rows import RowDecider
from rulec.data.execution.result_columns import unsure_test
from rulec.data.matching.inputs import MatchedData
from rulec.data.planning.jobs import compile_side_job
from rulec.data.planning.versions import VersionsByStart
from rulec.data.remedies import Remedy, Setting
from rulec.targets.sql.quoting import literal
from rulec.targets.sql.values import case
from rulec_runtime.phrasing import counted

WARNING_COLUMN = "warning"
_MOST_KINDS_OF_ROW = 2000


@dataclass(frozen=True, kw_only=True)
class _Tested:
    """A dataset, SQL over it for whether a row breaks an assumption, and how many of its rows do."""

    dataset: Dataset
    is_broken: str
    broken: int
    rows: int


def flagged(context: RunContext, matched: MatchedData, decision: str, versions: VersionsByStart) -> Dataset:
    """The dataset, with a column for warnings if any row needs one."""
    dataset, flag = matched.dataset, None
    for number, (words, by_start) in enumerate(_testable(matched, decision, versions).items()):
        evaluators = {start: by_start[start].evaluator if start in by_start else None for start in versions}
        job = compile_side_job(context, evaluators, replace(matched, dataset=dataset))
        tested = _test_in_scan(context, job, dataset, f"broken_{number}") or _test_in_batches(
            context, job, dataset
        )
        if not tested.broken:
            continue
        own = list(tested.dataset.columns)
        said = (
            f"CASE WHEN {tested.is_broken} THEN {literal(f'this breaks what the rules assume: {words}')} END"
        )
        text = f"nullif(concat_ws('; ', {own.pop().text}, {said}), '')" if flag else said
        flag = flag or unused_name(WARNING_COLUMN, [column.name for column in own])
        warnings = replace(Column.of_text(flag, text, flag), stands_last=True)
        dataset = replace(tested.dataset, columns=(*own, warnings))
        _warn(context, f"{tested.broken:,} of {counted(tested.rows, dataset.unit)}", words, flag)
    return dataset


def _test_in_scan(context: RunContext, job: Job, dataset: Dataset, name: str) -> _Tested | None:
    """Adds the test to the dataset's own scan, as `name`. None if too many kinds of row need Python."""
    query = job.query
    if not query:
        return None
    cells = f"to_json([{', '.join(job.row_cells(dataset))}])::VARCHAR"
    unsure, fails = unsure_test(job, dataset), f"coalesce(NOT {query.outputs[0].value}, false)"
    kinds = context.fetch(
        f"SELECT CASE WHEN {unsure} THEN {cells} END, {fails}, count(*) FROM ({query.over(dataset.scan)})"
        f" GROUP BY ALL LIMIT {_MOST_KINDS_OF_ROW}"
    )
    if len(kinds) == _MOST_KINDS_OF_ROW:
        return None
    decider = RowDecider(job)
    odd = {row for row, _, _ in kinds if row and decider.decide(tuple(json.loads(row)))[0] == "false"}
    is_odd = f"{cells} IN ({', '.join(map(literal, sorted(odd)))})" if odd else "false"
    layers = ", ".join(named for layer in query.layers for named in layer)

    def with_test(scan: str) -> str:
        own = f"* EXCLUDE ({layers})" if layers else "*"
        return f"SELECT {own}, {case([(unsure, is_odd)], fails)} AS {name} FROM ({query.over(scan)})"

    partitions = {file: with_test(scan) for file, scan in dataset.partitions.items()}
    return _Tested(
        dataset=replace(dataset, scan=with_test(dataset.scan), partitions=partitions),
        is_broken=name,
        broken=sum(count for row, failed, count in kinds if (row in odd if row else failed)),
        rows=sum(count for _, _, count in kinds),
    )


def _test_in_batches(context: RunContext, job: Job, dataset: Dataset) -> _Tested:
    decided, tally = decide_in_batches(context, job, dataset)
    is_broken = f"{decided.columns[len(dataset.columns)].text} = 'false'"
    [(broken,)] = context.fetch(f"SELECT count(*) FROM ({decided.scan}) WHERE {is_broken}")
    own = replace(decided, columns=decided.columns[: len(dataset.columns)])
    return _Tested(dataset=own, is_broken=is_broken, broken=broken, rows=tally.rows)


def _warn(context: RunContext, how_many: str, words: str, flag: str) -> None:
    setting = context.spell(Remedy(Setting.WHERE, f"{flag} is missing"))
    message = f"in {how_many}, the facts break what the rules assume: “{words}”"
    context.note(
        "assumption", message, "warning", help=f"their answers may mean nothing; {setting} leaves them out"
    )


def _testable(
    matched: MatchedData, decision: str, versions: VersionsByStart
) -> dict[str, dict[date, Assumption]]:
    """By its words, each assumption for which the data has the inputs, in each version that makes it."""
    fed = {feed.name for feed in matched.feeds}
    found: dict[str, dict[date, Assumption]] = {}
    for start, version in versions.items():
        compiled = version.compiled
        for assumption in (
            compiled.assumptions(compiled.program(decision)) if decision in version.decisions else ()
        ):
            inputs = assumption.program.inputs.values()
            if any(given.name in fed for given in inputs) and all(
                given.name in fed for given in inputs if given.required
            ):
                found.setdefault(assumption.statement.words, {})[start] = assumption
    return found
