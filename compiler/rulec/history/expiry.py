"""The last day of a pilot or a promotion, and the rules as they apply on a given day."""

from datetime import date, timedelta

from rulec.history.snapshot import Provision, Snapshot
from rulec.source import syntax


def last_day(snapshot: Snapshot, provision: Provision) -> date | None:
    """None if it does not expire, or if `expires` names no parameter that is a date."""
    stated = provision.content.expires
    if isinstance(stated, syntax.Name):
        owners = (provision, *snapshot.members(snapshot.scope_root(provision.id)))
        parameters = (owner.content.parameters.get(stated.name) for owner in owners)
        stated = next((parameter.value for parameter in parameters if parameter), None)
    return stated.value if isinstance(stated, syntax.Literal) and isinstance(stated.value, date) else None


def last_days(snapshot: Snapshot) -> dict[str, date]:
    """The last day of each provision that expires."""
    candidates = filter(None, map(snapshot.get, snapshot.store.expiring))
    return {provision.id: day for provision in candidates if (day := last_day(snapshot, provision))}


def lapses(snapshot: Snapshot) -> dict[date, list[str]]:
    """The provisions that expire, under the first day on which they no longer apply, in order of that day."""
    by_day: dict[date, list[str]] = {}
    for id, day in sorted(last_days(snapshot).items(), key=lambda entry: entry[1]):
        if day < date.max:
            by_day.setdefault(day + timedelta(days=1), []).append(id)
    return by_day


def as_of(snapshot: Snapshot, day: date) -> Snapshot:
    """The same provisions, with the logic of those that have expired by a day switched off."""
    lapsed = frozenset(id for id, last in last_days(snapshot).items() if last < day)
    if lapsed == snapshot.lapsed:
        return snapshot
    dated = snapshot.copy()
    dated.lapsed = lapsed
    return dated
