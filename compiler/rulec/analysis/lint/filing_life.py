"""Warns of what a filing's dates give away: time in force that is lost, and pilots that are about to lapse."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from rulec.analysis.lint.acknowledgements import ProvisionWarning, filing_warning, warning
from rulec.book.remarks import waiting_words
from rulec.history import expiry
from rulec.history.edits import edits_between
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.filing_model import Filing
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import counted

_NOTICE_OF_EXPIRY = timedelta(days=60)


def doubtful_dates(timeline: Timeline, filing: Filing, today: date) -> Iterator[Diagnostic]:
    """Warnings about the dates of a filing at its latest amendment."""
    for operative in (filing.operative, *(change.operative for change in filing.changes)):
        if operative and operative.span and filing.filed and operative.date < filing.filed.date:
            message = f"this is operative on {operative.date}, before it was filed on {filing.filed.date}"
            yield filing_warning(operative.span, "retroactive", message, "correct one of the dates")
    if filing.has_ended and not filing.endings and filing.span.format == 1 and filing.operative:
        message = f"{filing.name} is withdrawn with no date, so it counts as never having been in force"
        advice = f"if it was in force, run `rulec record {filing.number} --withdrawn DATE`; if not, delete `operative`"
        yield filing_warning(filing.operative.span or filing.span, "time-erased", message, advice)
    for replaced in timeline.amendments[filing.number.upper()][:-1]:
        if _erases_time(timeline, replaced, filing, today):
            first = replaced.days_in_force[0]
            message = (
                f"{filing.name} replaces {replaced.name} whole, which erases what was in force from {first}"
            )
            advice = "change a rule in force by a new filing, or withdraw the first one with its date"
            yield filing_warning(filing.span, "time-erased", message, advice)


def _erases_time(timeline: Timeline, replaced: Filing, amendment: Filing, today: date) -> bool:
    days = replaced.days_in_force
    if not days or days[0] > today or (amendment.filed and amendment.filed.date <= days[0]):
        return False
    was, now = timeline.applied[replaced], timeline.drafted[amendment]
    causes = {edit.id: edit.change for edit in (*was.edits, *now.edits)}
    differences = (
        edit
        for edit in edits_between(was.after, now.after, causes, causes.__getitem__)
        if edit.verb != "move"
    )
    return days != amendment.days_in_force or any(differences)


def expiring(timeline: Timeline, today: date) -> Iterator[ProvisionWarning]:
    """A warning for each provision that lapses within sixty days, or has, unless a filing sees to it in time."""
    now = timeline.on(today)
    homes = dict.fromkeys(expiry.last_days(timeline.latest), timeline.latest) | dict.fromkeys(
        expiry.last_days(now), now
    )
    for id, home in homes.items():
        provision = home[id]
        last = expiry.last_day(home, provision)
        if not (last and provision.content.expires) or today + _NOTICE_OF_EXPIRY < last:
            continue
        waiting = [*timeline.effective[home.step :], *timeline.proposed]
        rescuers = [step for step in waiting if _extends_or_repeals(step, id, last)]
        if any(_is_in_time(step, id, last) for step in rescuers):
            continue
        citation = home.citation(id)
        if last < today:
            message = f"{citation} lapsed after {last}, and its words are still in the rules"
        else:
            message = f"{citation} expires on {last}, in {counted((last - today).days, 'day')}"
        if rescuers and rescuers[0].event.day:
            message += f"; {waiting_words(rescuers[0].event)}"
        found = warning(
            home,
            provision,
            provision.content.expires.span,
            "expiring",
            message,
            "file to extend or repeal it",
        )
        if rescuers and not rescuers[0].event.day:
            advice = f"{rescuers[0].filing.name} sees to it, once it is filed"
            found = ProvisionWarning(provision, replace(found.diagnostic, severity="note", help=advice))
        yield found


def _extends_or_repeals(step: AppliedFiling, id: str, last: date) -> bool:
    def outlasts(rules: Snapshot) -> bool:
        provision = rules.get(id)
        return provision is None or (expiry.last_day(rules, provision) or date.max) > last

    return outlasts(step.after) and not outlasts(step.before)


def _is_in_time(step: AppliedFiling, id: str, last: date) -> bool:
    """Whether a filing has been made, and if it is an adopted extension, takes effect before any day is lost."""
    if step.event.day is None or not step.after.get(id):
        return step.filing.status != "draft"
    return step.event.day <= last + timedelta(days=1)
