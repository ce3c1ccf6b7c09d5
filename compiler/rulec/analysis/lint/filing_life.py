"""Warns of what a filing's dates give away: time in force that is lost, and pilots that are about to lapse."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from rulec.analysis.lint.acknowledgements import ProvisionWarning, filing_warning, warning
from rulec.history import expiry
from rulec.history.edits import edits_between
from rulec.history.merging.sequences import Tiebreak
from rulec.history.merging.values import merge_trees
from rulec.history.parts import part_name, restated
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.filing_model import Filing
from rulec.source.model import WORD_KEYS, Part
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


def survivals(timeline: Timeline, ending: AppliedFiling) -> Iterator[Diagnostic]:
    """A warning wherever some of a withdrawn filing's words may live on, because a later filing has changed them."""
    filing, after = ending.filing, ending.after
    own = timeline.applied[filing]
    for edit in own.edits:
        if not after.get(edit.id):
            continue
        citation = after.citation(edit.id)
        if edit.verb == "add":
            left = [citation]
        else:
            left = [
                f"the {part_name(part)} of {citation}"
                for part in edit.parts
                if _is_entangled(own, ending, edit.id, part)
            ]
        for subject in left:
            message = f"{filing.name} is {filing.status}, but {subject} stands as a later filing left it"
            advice = "see that it reads as it should, and amend it by a new filing if not"
            yield filing_warning(edit.change.target, "outlives-withdrawal", message, advice, citation)


def _is_entangled(own: AppliedFiling, ending: AppliedFiling, id: str, part: Part) -> bool:
    """Whether a filing's change to some words cannot be taken out again without touching another's."""
    if part[0] not in (*WORD_KEYS, "tables") or not ending.before.get(id):
        return False
    filed, was, stood = (
        restated(side, side[id], part, ending.after).tree for side in (own.after, own.before, ending.before)
    )
    tiebreak = Tiebreak(keeps_ours=False)
    merge_trees(filed, was, stood, part[0], tiebreak)
    return tiebreak.was_needed


def expiring(timeline: Timeline, today: date) -> Iterator[ProvisionWarning]:
    """A warning for each provision that lapses within sixty days, or has, unless a filing extends or repeals it."""
    latest = timeline.latest
    for id, last in expiry.last_days(latest).items():
        provision = latest[id]
        if today + _NOTICE_OF_EXPIRY < last or provision.content.expires is None:
            continue
        rescuers = [step.filing for step in timeline.proposed if _extends_or_repeals(step.after, id, last)]
        if any(filing.status == "pending" for filing in rescuers):
            continue
        citation = latest.citation(id)
        if last < today:
            message = f"{citation} lapsed after {last}, and its words are still in the rules"
        else:
            message = f"{citation} expires on {last}, in {counted((last - today).days, 'day')}"
        found = warning(
            latest,
            provision,
            provision.content.expires.span,
            "expiring",
            message,
            "file to extend or repeal it",
        )
        if rescuers:
            note = replace(
                found.diagnostic, severity="note", help=f"{rescuers[0].name} sees to it, once it is filed"
            )
            found = ProvisionWarning(provision, note)
        yield found


def _extends_or_repeals(after: Snapshot, id: str, last: date) -> bool:
    provision = after.get(id)
    return provision is None or (expiry.last_day(after, provision) or date.max) > last
