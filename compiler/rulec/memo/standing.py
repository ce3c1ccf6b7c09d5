"""Says where a filing stands, and when each of its changes is operative."""

from datetime import date

from rulec.book.plain_names import series
from rulec.history.timeline import AppliedFiling
from rulec.prose.figures import spelled_out
from rulec.source.filing_model import NO_DAY_YET


def standing(applied: AppliedFiling) -> str:
    """As in "Effective; operative March 3, 2025, except Options 7, Section 4 (April 1, 2025)"."""
    filing = applied.filing
    words = filing.status.capitalize()
    if filing.end:
        words += f" on {spelled_out(filing.end)}"
    if filing.operative is None:
        return words
    words += (
        f"; operative {_day(filing.operative.date)}{' (an assumed date)' if filing.operative.assumed else ''}"
    )
    staged = [
        f"{change.target.words} ({_day(change.operative.date)})"
        for change in filing.changes
        if change.operative and change.operative.date != filing.operative.date
    ]
    return f"{words}, except {series(staged)}" if staged else words


def _day(day: date) -> str:
    return "on a date to be announced" if day == NO_DAY_YET else spelled_out(day)
