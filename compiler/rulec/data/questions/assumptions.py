"""Counts and flags the rows that break what the rules assume."""

from dataclasses import replace
from datetime import date

from rulec.book.decisions import Assumption
from rulec.data.column_names import unused_name
from rulec.data.context import RunContext
from rulec.data.dataset import Column, Dataset
from rulec.data.execution.batches import decide_in_batches
from rulec.data.execution.job import Job
from rulec.data.matching.inputs import MatchedData
from rulec.data.planning.jobs import compile_side_job
from rulec.data.planning.versions import VersionsByStart
from rulec.data.remedies import Remedy, Setting
from rulec.targets.sql.quoting import literal
from rulec_runtime.phrasing import counted

WARNING_COLUMN = "warning"


def flagged(context: RunContext, matched: MatchedData, decision: str, versions: VersionsByStart) -> Dataset:
    """The dataset, with a column for warnings if any row needs one."""
    dataset, flag = matched.dataset, None
    for words, by_start in _testable(matched, decision, versions).items():
        evaluators = {start: by_start[start].evaluator if start in by_start else None for start in versions}
        job = compile_side_job(context, evaluators, replace(matched, dataset=dataset))
        if _surely_holds(context, job, dataset):
            continue
        decided, _ = decide_in_batches(context, job, dataset)
        own = list(decided.columns[: len(dataset.columns)])
        is_broken = f"{decided.columns[len(own)].text} = 'false'"
        [(count,)] = context.fetch(f"SELECT count(*) FROM ({decided.scan}) WHERE {is_broken}")
        if not count:
            continue
        said = f"CASE WHEN {is_broken} THEN {literal(f'this breaks what the rules assume: {words}')} END"
        text = f"nullif(concat_ws('; ', {own.pop().text}, {said}), '')" if flag else said
        flag = flag or unused_name(WARNING_COLUMN, [column.name for column in own])
        dataset = replace(
            decided, columns=(*own, replace(Column.of_text(flag, text, flag), stands_last=True))
        )
        _warn(context, f"{count:,} of {counted(decided.size or 0, dataset.unit)}", words, flag)
    return dataset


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


def _surely_holds(context: RunContext, job: Job, dataset: Dataset) -> bool:
    """One query settles most files, and writes nothing."""
    if not job.query:
        return False
    suspect = f"{job.query.unsure} OR NOT {job.query.outputs[0].value}"
    return not context.fetch(f"SELECT 1 FROM ({job.query.over(dataset.scan)}) WHERE {suspect} LIMIT 1")
