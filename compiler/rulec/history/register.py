"""Keeps filings by number, with their amendments and the order that they state among themselves."""

import re
from collections.abc import Iterable, Iterator
from datetime import date

from rulec.document.labels.numerals import natural_order
from rulec.source.filing_model import DASHES, Filing
from rulec.source.positions import Report, Span
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import did_you_mean

_PINNED = re.compile(r"(?P<number>.+?)[-, ]+(?:(?:A|AMENDMENT(?: NO\.)?) ?(?P<amendment>\d{1,6})|ORIGINAL)")


def operative_day(filing: Filing) -> date:
    """The first operative date of a filing that must have one."""
    return filing.stated_days[0]


class Register:
    """`current` holds the baselines, and then each filing at its latest amendment, in order of number."""

    def __init__(self, filings: Iterable[Filing], report: Report) -> None:
        # Each filing's versions, the original first.
        self.amendments: dict[str, list[Filing]] = {}
        baselines = []
        for filing in sorted(filings, key=_filing_order):
            if filing.number:
                self._enter(filing, report)
            else:
                baselines.append(filing)
        self.current = [*baselines, *(versions[-1] for versions in self.amendments.values())]
        for filing in self.current:
            self._check_replacement(filing, report)
            if filing.after:
                self._check_after(filing, filing.after, report)
            for name in filing.prevails_over:
                self.named(name, report)

    def find(self, name: str) -> Filing:
        """A filing by its number, at its latest amendment unless the name ends in -A1 or -original."""
        if versions := self._versions(name):
            return versions[-1]
        if pinned := _PINNED.fullmatch(_key(name)):
            for filing in self._versions(pinned["number"]):
                if filing.amendment == int(pinned["amendment"] or 0):
                    return filing
        known = [versions[-1].number for versions in self.amendments.values()]
        advice = did_you_mean(name, known, "`rulec log` lists the filings")
        raise fault("unknown-filing", f"there is no filing `{name}` in this rulebook", help=advice)

    def named(self, name: Span, report: Report) -> Filing | None:
        """Like `find`, for a name in a rule file."""
        try:
            return self.find(name.text)
        except RulecError as error:
            found = error.diagnostics[0]
            report.add(name, found.code, found.message, help=found.help)
            return None

    def selector(self, filing: Filing, *, pinned: bool = False) -> str:
        """The name by which a filing's version is chosen, and if `pinned`, will be even once it is amended."""
        if not filing.number:
            return operative_day(filing).isoformat()
        if not (pinned or self.is_replaced(filing)):
            return filing.number
        return f"{filing.number}-A{filing.amendment}" if filing.amendment else f"{filing.number}-original"

    def prevails(self, filing: Filing, other: Filing) -> bool:
        return any(_key(name.text) == _key(other.number) for name in filing.prevails_over)

    def is_replaced(self, filing: Filing) -> bool:
        return bool(filing.number) and self._versions(filing.number)[-1] is not filing

    def replaced_by(self, amendment: Filing) -> Filing | None:
        """The filing that an amendment immediately replaces, if the rulebook has it."""
        versions = self._versions(amendment.number)
        return next((filing for filing in versions if filing.amendment == amendment.amendment - 1), None)

    def followed_by(self, filing: Filing) -> Filing | None:
        """The filing that this one names under `after`."""
        versions = self._versions(filing.after.text) if filing.after else []
        return versions[-1] if versions else None

    def builds_on(self, filing: Filing) -> Iterator[Filing]:
        """The filing that this one follows, then the one that that follows, and so on."""
        seen = {filing}
        earlier = self.followed_by(filing)
        while earlier and earlier not in seen:
            yield earlier
            seen.add(earlier)
            earlier = self.followed_by(earlier)

    def in_stated_order(self, filings: list[Filing], report: Report) -> list[Filing]:
        """The same filings, each after any that it builds on."""
        ordered: dict[Filing, None] = {}
        members = set(filings)
        for filing in filings:
            chain = [filing, *self.builds_on(filing)]
            if filing.after and self.followed_by(chain[-1]) is filing:
                circle = " after ".join(link.number for link in (*chain, filing))
                message = f"filings follow each other in a circle: {circle}"
                report.add(filing.after, "filing-order", message, help="delete one `after`")
            ordered |= dict.fromkeys(link for link in reversed(chain) if link in members)
        return list(ordered)

    def _versions(self, number: str) -> list[Filing]:
        return self.amendments.get(_key(number), [])

    def _enter(self, filing: Filing, report: Report) -> None:
        versions = self.amendments.setdefault(_key(filing.number), [])
        if versions and versions[-1].amendment == filing.amendment:
            message = f"{filing.name} is also in {versions[-1].span.scalar.file.name}"
            report.add(
                filing.span, "duplicate-filing", message, help="delete one, or number it with `amendment:`"
            )
        else:
            versions.append(filing)

    def _check_replacement(self, filing: Filing, report: Report) -> None:
        replaced = self._versions(filing.number)[:-1]
        if not filing.days_in_force and any(earlier.status == "effective" for earlier in replaced):
            message = f"{filing.name} is {filing.status}, yet it replaces a filing that is effective"
            report.add(
                filing.span, "filing-order", message, help="a rule in force is changed by a new filing"
            )

    def _check_after(self, filing: Filing, after: Span, report: Report) -> None:
        earlier = self.followed_by(filing)
        if earlier is None:
            advice = did_you_mean(after.text, self.amendments, "give a file number")
            report.add(after, "unknown-filing", f"there is no filing `{after.text}`", help=advice)
        elif filing.is_merged and filing.drafted_against:
            # It says what it saw, so it can be merged whatever becomes of the other.
            return
        elif not filing.has_ended and earlier.has_ended and not earlier.days_in_force:
            report.add(
                after, "filing-order", f"{earlier.number} is {earlier.status}", help="delete this line"
            )
        elif filing.status == "effective" and not _is_in_force(earlier, operative_day(filing)):
            message = f"this filing is operative before {earlier.number}, which it says it follows"
            report.add(after, "filing-order", message, help="correct the dates, or delete this line")


def _is_in_force(filing: Filing, day: date) -> bool:
    return any(first <= day for first in filing.days_in_force)


def _key(number: str) -> str:
    return number.translate(DASHES).strip().upper()


def _filing_order(filing: Filing) -> tuple[list[str], int, list[str]]:
    return natural_order(filing.number), filing.amendment, natural_order(filing.span.scalar.file.name)
