"""Finds the versions of the rulebook under which a file's rows are decided."""

from bisect import bisect_right
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import date

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.history.dating import turning_days
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

VersionsByStart = Mapping[date, BookVersion]


def latest_with(book: Book, decision: str) -> BookVersion:
    """The latest effective version that has a decision, or else today's."""
    for day in reversed(turning_days(book.timeline)):
        if book.timeline.on(day).decision_owners(decision):
            return _from(book, day)
    return book.at()


def _from(book: Book, day: date) -> BookVersion:
    """The version that begins on a day, under its filing's number if that names just this version."""
    timeline = book.timeline
    last = timeline.effective[timeline.on(day).step - 1]
    is_named = last.event.day == day and timeline.applied[last.filing] is last and not last.filing.has_ended
    return book.at(timeline.selector(last.filing) if is_named else day)


def versions_in_force(
    context: RunContext, book: Book, decision: str, dataset: Dataset, date_column: int
) -> VersionsByStart:
    """The versions in force on the dates in a column. Notes warn of dates in a gap of the rulebook's history."""
    timeline = book.timeline
    # A day before the first filing has no version.
    days = {day for day in _days_in(context, dataset, date_column) if timeline.on(day).step}
    starts = turning_days(timeline)
    _warn_of_gaps(context, book, decision, days)
    return {
        start: _from(book, start) for start in sorted({starts[bisect_right(starts, day) - 1] for day in days})
    }


def _days_in(context: RunContext, dataset: Dataset, position: int) -> set[date]:
    without_time = rf"regexp_replace({dataset.columns[position].text}, '[T ]\d\d?:\d\d.*', '')"
    days = set()
    for (cell,) in context.stream(f"SELECT DISTINCT {without_time} FROM ({dataset.scan})"):
        with suppress(Misread):
            days.add(read_value(cell, Type("date")))
    days.discard(None)
    return days


def _warn_of_gaps(context: RunContext, book: Book, decision: str, days: Collection[date]) -> None:
    settings = book.timeline.settings
    doubtful = [[day for day in days if gap.start <= day <= gap.end] for gap in settings.gaps]
    for inside in (*doubtful, [day for day in days if day > (settings.complete_through or date.max)]):
        if not inside:
            continue
        version = book.at(min(inside))
        if decision in version.decisions:
            context.notes += version.decision_warnings(version.compiled.program(decision), {})
