"""Operators on figures and dates. What the solver cannot follow becomes a function of which little is known."""

from collections.abc import Callable, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from rulec.ir.functions import CALENDAR_OPERATORS, ROUNDINGS
from rulec.targets.smt.terms import ONE, ZERO, Term, Terms, leaves
from rulec_runtime import dates
from rulec_runtime.calendars import Calendar, covered_stretches
from rulec_runtime.errors import RulecError
from rulec_runtime.sites import NOWHERE

# How far each function can move a date, in days.
_SHIFTS = {
    "start_of_month": (-30, 0),
    "end_of_month": (0, 30),
    "start_of_quarter": (-91, 0),
    "end_of_quarter": (0, 91),
    "start_of_year": (-365, 0),
    "end_of_year": (0, 365),
    "business_day_on_or_before": (None, 0),
    "business_day_on_or_after": (0, None),
}
_TESTS_OF_DAYS = ("is_business_day", "closes_early")
_RANGES: dict[str, tuple[int, ...]] = {"month_of": (1, 12), "day_of": (1, 31)}


class Scalars:
    def __init__(self, terms: Terms, calendar: Calendar) -> None:
        self.terms, self.calendar = terms, calendar

    def apply(self, operator: str, *operands: Term) -> Term:
        terms = self.terms
        if operator in ROUNDINGS or operator == "multiple_of":
            value, step = operands
            if not leaves(step):
                return terms.unknown(operator, "Bool" if operator == "multiple_of" else "Real", value, step)
            return terms.split(step, lambda known: self._by_step(operator, value, known))
        if operator in ("<", "<=", ">", ">="):
            return terms.compare(operator, *operands)
        exact: dict[str, Callable[..., Term]] = {
            "not": terms.not_,
            "+": terms.add,
            "-": terms.subtract,
            "*": terms.multiply,
            "/": terms.divide,
            "abs": lambda value: terms.ite(
                terms.compare("<", value, ZERO), terms.multiply(-ONE, value), value
            ),
            "add_duration": terms.add,
            "time_since": terms.subtract,
            "add_days": terms.add,
            "days_since": terms.subtract,
            "weekday": self._weekday,
            "start_of_week": lambda day: terms.subtract(day, self._weekday(day)),
            "weekday_on_or_after": lambda name, day: terms.add(
                day, terms.remainder(terms.subtract(name, self._weekday(day)), 7)
            ),
        }
        return exact[operator](*operands) if operator in exact else self._on_calendar(operator, operands)

    def leaves_calendar(self, operator: str, operands: Sequence[Term], result: Term) -> Term:
        """That a function of business days looks at a day which the calendar does not cover."""
        terms, day = self.terms, operands[0]
        if operator in _TESTS_OF_DAYS:
            return terms.not_(self._covers(day, day))
        if operator != "add_business_days":
            return terms.not_(self._covers(day, result))
        count = operands[1]
        first_seen = terms.add(day, terms.ite(terms.compare(">", count, ZERO), ONE, -ONE))
        return terms.not_(terms.or_(terms.equal(count, ZERO), self._covers(first_seen, result)))

    def _covers(self, *days: Term) -> Term:
        """That the days all fall in one stretch of the calendar."""
        terms = self.terms

        def within(day: Term, first: date, last: date) -> Term:
            is_not_before = terms.compare(">=", day, Fraction(first.toordinal()))
            return terms.and_(is_not_before, terms.compare("<=", day, Fraction(last.toordinal())))

        stretches = covered_stretches(self.calendar.market)
        return terms.or_(*(terms.and_(*(within(day, *stretch) for day in days)) for stretch in stretches))

    def _weekday(self, day: Term) -> Term:
        return self.terms.remainder(self.terms.subtract(day, ONE), 7)

    def _by_step(self, operator: str, value: Term, step: Fraction) -> Term:
        terms = self.terms
        if operator == "multiple_of":
            return terms.is_multiple(value, step)
        if step <= 0:
            return ZERO
        if operator in ("round_down", "round_up"):
            goes_up = terms.not_(terms.is_multiple(value, step)) if operator == "round_up" else False
            return terms.multiply(step, terms.add(terms.steps(value, step), terms.ite(goes_up, ONE, ZERO)))
        shifted = terms.add(value, step / 2)
        upward = terms.steps(shifted, step)
        stays = (
            terms.compare(">", value, ZERO)
            if operator == "round_half_up"
            else terms.is_multiple(upward, Fraction(2))
        )
        goes_down = terms.and_(terms.is_multiple(shifted, step), terms.not_(stays))
        return terms.multiply(step, terms.subtract(upward, terms.ite(goes_down, ONE, ZERO)))

    def _on_calendar(self, operator: str, operands: tuple[Term, ...], known: tuple[int, ...] = ()) -> Term:
        """Works a function of dates out where its operands can only be constants. Otherwise it is only bounded."""
        terms = self.terms
        if len(known) == len(operands):
            try:
                return self._computed(operator, *known)
            except (RulecError, ValueError, OverflowError):
                pass
        elif all(map(leaves, operands)):
            return terms.split(
                operands[len(known)],
                lambda value: self._on_calendar(operator, operands, (*known, int(value))),
            )
        key = (operator, self.calendar.market, self.calendar.closed)
        result = terms.unknown(key, "Bool" if operator in _TESTS_OF_DAYS else "Int", *operands)
        measured = terms.subtract(result, operands[0]) if operator in _SHIFTS else result
        limits = zip((">=", "<="), _SHIFTS.get(operator) or _RANGES.get(operator, ()), strict=False)
        result.axioms[:] = [
            terms.compare(test, measured, Fraction(limit)) for test, limit in limits if limit is not None
        ]
        return result

    def _computed(self, operator: str, first: int, *rest: int) -> Term:
        result: Any
        if operator == "date":
            result = date(first, *rest)
        elif operator.endswith("_of"):
            result = getattr(date.fromordinal(first), operator.removesuffix("_of"))
        elif operator in CALENDAR_OPERATORS or rest:
            holder = self.calendar if operator in CALENDAR_OPERATORS else dates
            result = getattr(holder, operator)(date.fromordinal(first), *rest, NOWHERE)
        else:
            result = getattr(dates, operator)(date.fromordinal(first))
        if isinstance(result, bool):
            return result
        return Fraction(result.toordinal() if isinstance(result, date) else result)
