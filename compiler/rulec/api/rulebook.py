"""`rulec.load`, and the rulebook that it gives."""

import os
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any

from rulec.api.version import Version
from rulec.book.rulebook import Book, open_book
from rulec_runtime.errors import Diagnostic

if TYPE_CHECKING:
    from rulec.analysis.diff.findings import VersionDiff


@dataclass(frozen=True)
class Filing:
    """A filing at its latest amendment (0 for none). A date is None where the filing gives none."""

    number: str
    amendment: int
    title: str
    status: str
    filed: date | None
    approved: date | None
    operative: date | None


@dataclass(frozen=True)
class Comparison:
    """How two versions differ. Its public parts are `before`, `after` and `to_json`."""

    before: str
    after: str
    _diff: "VersionDiff" = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `rulec diff --json` prints."""
        return self._diff.to_json()


def load(path: str | os.PathLike[str] | None = None) -> "Rulebook":
    """Reads and checks a rulebook's folder: by default the nearest one, or else the bundled BX rulebook."""
    return Rulebook(open_book(path))


class Rulebook:
    """Every version of an exchange's rules. Get one from `rulec.load`."""

    def __init__(self, book: Book) -> None:
        self.path = book.path
        self.title = book.title
        self.exchange = book.exchange
        self._book = book

    def __repr__(self) -> str:
        return f"<rulec.Rulebook {self.path}>"

    @property
    def filings(self) -> tuple[Filing, ...]:
        """Effective filings in order, then draft and pending ones, then withdrawn ones."""
        return tuple(Filing(**asdict(summary)) for summary in self._book.filings)

    def at(self, version: str | date | None = None) -> Version:
        """A date (effective filings only), a file number, `before:` a file number, or a digest. By default, today."""
        return Version(self._book, self._book.at(version))

    def check(self, *, quick: bool = False) -> list[Diagnostic]:
        """Warnings of drift and, unless `quick`, faults that the proofs find."""
        from rulec.analysis.check import check

        return check(self._book, prove=not quick)

    def diff(self, before: str | date, after: str | date | None = None, *, quick: bool = False) -> Comparison:
        """What one filing changes, or how two versions differ. `quick` leaves out the search for changed behavior."""
        from rulec.analysis.diff.comparison import compare

        diff = compare(self._book.history, *self._book.pair(before, after), search=not quick)
        return Comparison(diff.before, diff.after, diff)

    def exhibit(self, filing: str, *, exhibit: int = 5, format: str = "text") -> str | bytes:
        """A filing's Exhibit 5 or 4. It is bytes for the formats docx and pdf."""
        from rulec.book import exhibits

        return exhibits.exhibit(self._book, filing, exhibit=exhibit, format=format)
