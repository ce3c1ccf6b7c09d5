"""Asks the solver for inputs that meet a goal, and for realistic ones first."""

from collections.abc import Iterator
from datetime import date, time, timedelta
from fractions import Fraction
from typing import Any

from rulec.targets.smt.inputs import Variables
from rulec.targets.smt.solver import WORK_LIMIT, solve
from rulec.targets.smt.terms import ZERO, Term

# Witnesses are sought in whole dollars first, then in nickels, and so on.
_GRAINS = (Fraction(1), Fraction(1, 20), Fraction(1, 100), Fraction(1, 10**8))

_RECENT_DAYS = (date(2020, 1, 1), date(2030, 12, 31))
_MIDDAY = (time(10), time(15))
_SOON = timedelta(days=730)

_REALISTIC_WORK = 2_000_000

# These queries prove nothing and are asked many times, so they get less of the solver's work.
_UNROLLED_WORK = 5_000_000


def solutions(variables: Variables, wanted: Term, first_day: date | None) -> Iterator[dict[str, Any]]:
    """Up to two sets of inputs for which `wanted` holds: a realistic one, and then the first that was found."""
    watch = variables.watched()
    first = solve(wanted, watch=watch, work_limit=_UNROLLED_WORK if variables.unroll else WORK_LIMIT)
    if first.status != "sat":
        return
    days = (first_day, min(first_day, date.max - _SOON) + _SOON) if first_day else _RECENT_DAYS
    for grain in _GRAINS:
        realistic = solve(
            wanted, _is_realistic(variables, grain, days), watch=watch, work_limit=_REALISTIC_WORK
        )
        if realistic.status == "sat":
            yield variables.read(realistic)
        if realistic.status != "unsat":
            break
    yield variables.read(first)


def _is_realistic(variables: Variables, grain: Fraction, days: tuple[date, date]) -> Term:
    """Dates are within `days`. Figures are multiples of `grain` and, but for the finest grain, positive."""
    terms = variables.terms
    conditions = []
    for is_given, term, type in variables.all_scalars():
        if type.kind == "date" or (type.kind == "time" and grain == _GRAINS[0]):
            first, last = (
                variables.values.constant(end).term for end in (days if type.kind == "date" else _MIDDAY)
            )
            is_usual = terms.and_(terms.compare(">=", term, first), terms.compare("<=", term, last))
            conditions.append(terms.implies(is_given, is_usual))
        if type.kind == "time":
            conditions.append(terms.implies(is_given, terms.is_multiple(term, min(grain * 60, Fraction(60)))))
        elif type.kind in ("money", "number", "percent", "duration"):
            step = grain / 100 if type.kind == "percent" else grain
            is_positive = True if grain == _GRAINS[-1] else terms.compare(">", term, ZERO)
            is_round = terms.and_(is_positive, terms.is_multiple(term, step))
            conditions.append(terms.implies(is_given, is_round))
    return terms.and_(*conditions)
