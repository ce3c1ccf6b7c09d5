"""What rulebook.yaml holds, once it is parsed."""

from dataclasses import dataclass
from datetime import date, time

from rulec.source.positions import Span


@dataclass(frozen=True)
class Gap:
    """A time for which the rulebook lacks some filings."""

    start: date
    end: date
    scopes: tuple[Span, ...]
    reason: str


@dataclass(frozen=True)
class Hours:
    """A market's zone and its hours there. `early_days` are those on which it closes early, beside the calendar's."""

    zone: str = ""
    open: time | None = None
    close: time | None = None
    early_close: time | None = None
    early_days: tuple[date, ...] = ()
    is_stated: bool = False


@dataclass(frozen=True)
class Settings:
    """The contents of rulebook.yaml."""

    exchange: str = ""
    title: str = ""
    notice: str = ""
    calendar: Span | None = None
    closed: tuple[date, ...] = ()
    gaps: tuple[Gap, ...] = ()
    complete_through: date | None = None
    note_marks: str = "figures"
    hours: Hours = Hours()

    @property
    def substance(self) -> list[str]:
        """The settings that bear on what a version says or decides. Those left as they are by default add nothing."""
        later = [self.note_marks] if self.note_marks != "figures" else []
        if self.hours.is_stated:
            later += map(
                str,
                (
                    self.hours.zone,
                    self.hours.open,
                    self.hours.close,
                    self.hours.early_close,
                    *self.hours.early_days,
                ),
            )
        return [self.market, *sorted(map(str, self.closed)), *later]

    @property
    def market(self) -> str:
        """The calendar's code, or nothing if there is no calendar."""
        return self.calendar.text.upper() if self.calendar else ""
