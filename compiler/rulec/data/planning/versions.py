"""Finds the versions of the rulebook under which a file's rows are decided."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import date

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

VersionsByStart = Mapping[date, BookVersion]


def latest_with(book: Book, decision: str) -> BookVersion:
    """The latest effective version that has a decision, or else today's."""
    timeline = book.timeline
    for step in reversed(timeline.effective):
        if step.after.decision_owners(decision):
            return book.at(timeline.selector(step.filing))
    return book.at()


def versions_in_force(
    context: RunContext, book: Book, decision: str, dataset: Dataset, date_column: int
) -> VersionsByStart:
    """The versions in force on the dates in a column. Notes warn of dates in a gap of the rulebook's history."""
    timeline = book.timeline
    # A day before the first filing has no version.
    days = {day for day in _days_in(context, dataset, date_column) if timeline.on(day).step}
    versions = {}
    for step in sorted({timeline.on(day).step for day in days}):
        filing = timeline.effective[step - 1].filing
        assert filing.operative
        versions[filing.operative.date] = book.at(timeline.selector(filing))
    _warn_of_gaps(context, book, decision, days)
    return versions


def _days_in(context: RunContext, dataset: Dataset, position: int) -> set[date]:
    without_time = rf"regexp_replace({dataset.columns[position].text}, '[T ]\d\d?:\d\d.*', '')"
    days = set()
    for (cell,) in context.stream(f"SELECT DISTINCT {without_time} FROM ({dataset.scan})"):
        with suppress(Misread):
            days.add(read_value(cell, Type("date")))
    days.discard(None)
    return days


def _warn_of_gaps(context: RunContext, book: Book, decision: str, days: Collection[date]) -> None:
    for gap in book.timeline.settings.gaps:
        inside = [day for day in days if gap.start <= day <= gap.end]
        if not inside:
            continue
        version = book.at(min(inside))
        if decision in version.decisions:
            context.notes += version.decision_warnings(version.compiled.program(decision), {})
