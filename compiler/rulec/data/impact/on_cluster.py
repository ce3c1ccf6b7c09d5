"""Compares Parquet partitions on a Dask cluster. Each worker sends back only its counts and a few rows."""

import pickle
from dataclasses import replace
from pathlib import Path

from rulec.book.rulebook import Book
from rulec.data.context import RunContext, open_context
from rulec.data.dataset import Dataset
from rulec.data.execution.cluster import task_runner
from rulec.data.execution.partitions import calendar_here, note_other_calendars, split
from rulec.data.impact.findings import Findings, examine
from rulec.data.impact.side_by_side import Question, decide_both


def examine_partitions(
    context: RunContext, book: Book, question: Question, dataset: Dataset, scheduler: str
) -> Findings:
    partitions = split(context, dataset, scheduler)
    # Compiled versions cannot be sent, so each worker makes its own from the history, which is packed just once.
    history = pickle.dumps(book.history)
    names = [version.name for version in question.versions]
    finished = {}
    with task_runner(context, scheduler) as runner:
        calls = [(history, names, replace(question, versions=()), part, runner.cores) for part in partitions]
        for index, result in runner.map(_examine_task, calls):
            finished[index] = result
            context.progress("Comparing", None, len(finished) / len(partitions))
    note_other_calendars(context, question.jobs[-1], (calendar for _, calendar in finished.values()))
    whole: Findings = finished[0][0]
    for index in range(1, len(partitions)):
        whole.extend(finished[index][0])
    return whole


def _examine_task(
    history: bytes, names: list[str], question: Question, partition: Dataset, cores: int
) -> tuple[Findings, str | None]:
    book = Book(Path(), pickle.loads(history))
    question = replace(question, versions=[book.at(name) for name in names])
    with open_context(cores=cores) as context:
        findings = examine(
            context, decide_both(context, question, partition), question.samples, is_whole=False
        )
    return findings, calendar_here(question.jobs[-1])
