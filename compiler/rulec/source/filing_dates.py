"""Reads a filing's status and dates, and reports those that contradict each other."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from rulec.source import fields
from rulec.source.filing_model import ENDINGS, NO_DAY_YET, TO_BE_ANNOUNCED, Change, Dated, Ending, Status
from rulec.source.positions import USE_FORMAT_2, Report, Scalar
from rulec.source.tree import Mapping, Tree


class Life(NamedTuple):
    status: Status
    filed: Dated | None
    approved: Dated | None
    operative: Dated | None
    endings: dict[Ending, Dated]


def read_life(tree: Mapping, changes: Sequence[Change], report: Report) -> Life:
    life = Life(
        status=cast(Status, fields.words_of(tree, "status") or "draft"),
        filed=read_date(tree.values.get("filed"), report),
        approved=read_date(tree.values.get("approved"), report),
        operative=read_operative(tree, report),
        endings={key: dated for key in ENDINGS if (dated := read_date(tree.values.get(key), report))},
    )
    for key, dated in (("approved", life.approved), *life.endings.items()):
        if life.filed and dated and dated.date < life.filed.date:
            message = f"this was {key} before it was filed"
            report.add(tree.keys[key].span, "bad-date", message, help="correct one date")
    _check_ending(tree, life, changes, report)
    if life.status == "effective" and not _is_dated_throughout(tree, life, changes, report):
        # With no date it has no place among the effective filings, but its changes can still be checked.
        return life._replace(status="pending")
    return life


def _is_dated_throughout(tree: Mapping, life: Life, changes: Sequence[Change], report: Report) -> bool:
    if life.operative or (changes and all(change.operative for change in changes)):
        return True
    if "operative" not in tree.keys:
        message = "an effective filing needs an operative date"
        advice = "add `operative:` with the first day on which it applies"
        report.add(tree.keys["status"].span, "missing-key", message, help=advice)
    return False


def _check_ending(tree: Mapping, life: Life, changes: Sequence[Change], report: Report) -> None:
    if life.status not in ENDINGS:
        for key in life.endings:
            message = f"this filing has a date on which it was {key}, but its status is {life.status}"
            advice = f"write `status: {key}`; if it was restored, file it again with `rulec new --refile`"
            report.add(tree.keys[key].span, "bad-date", message, help=advice)
        return
    days = (life.operative, *(change.operative for change in changes))
    had_a_day = any(dated and dated.known_date for dated in days)
    # Format 1 has no key for the date, so `rulec check` only warns of it there.
    if had_a_day and life.status not in tree.keys and tree.start.file.format > 1:
        message = f"this filing has an operative date, so it needs the date on which it was {life.status}"
        advice = f"add `{life.status}:` with that date; if it was never in force, delete `operative`"
        report.add(tree.keys["status"].span, "missing-key", message, help=advice)


def read_operative(holder: Mapping, report: Report) -> Dated | None:
    """The `operative` of a filing or of a change."""
    written = fields.span_of(holder, "operative")
    if not written or written.words.lower().rstrip(".") != TO_BE_ANNOUNCED:
        return read_date(holder.values.get("operative"), report)
    if written.format == 1:
        report.add(written, "newer-key", f"`{TO_BE_ANNOUNCED}` needs format 2", help=USE_FORMAT_2)
    return Dated(NO_DAY_YET, span=written)


def read_date(tree: Tree | None, report: Report) -> Dated | None:
    """A date, written alone or with `assumed` and `source`."""
    if not isinstance(tree, Mapping):
        written = tree.span if isinstance(tree, Scalar) else None
        day = fields.day(written, report)
        return Dated(day, span=written) if day else None
    assumed = fields.words_of(tree, "assumed")
    if "assumed" in tree.values and assumed.lower() in ("", "yes", "no", "true", "false"):
        message = "`assumed` takes the reason"
        report.add(tree.keys["assumed"].span, "bad-value", message, help="say why this date")
    written = fields.span_of(tree, "date")
    day = fields.day(written, report)
    return Dated(day, assumed, fields.words_of(tree, "source"), written) if day else None
