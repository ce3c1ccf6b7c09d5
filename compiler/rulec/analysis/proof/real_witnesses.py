"""Finds a witness that could really happen, and that is as near as may be to one of the rulebook's own examples."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain, islice

from rulec.analysis.proof.prover import Goal, Inputs, Outcome, Prover, ReplayTest, Witness
from rulec.analysis.proof.sample_values import brought_to, shifted
from rulec.analysis.proof.simple_witnesses import distance, simplify
from rulec.book.decisions import Assumption
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.terms import Term
from rulec.targets.smt.values import Beyond

# How many more variations on the examples are tried for a nearer one, once one will do.
_WORKING_WEEK = range(5)
_FURTHER_TRIALS = 400
# Days by which dates are moved, to find some that the calendar suits: whole weeks first, since those keep weekdays.
_SHIFTS = (*range(0, 92, 7), *range(1, 7))


@dataclass(frozen=True)
class _Standard:
    """How real some facts must be. `timely` is `all` or `any`: how many of their dates must reach the first day."""

    prover: Prover
    obeys: bool
    timely: Callable[[Iterable[bool]], bool] | None = None
    on_usual_days: bool = False

    def is_met_by(self, inputs: Inputs) -> bool:
        first_day = self.prover.first_day
        days = {name: value for name, value in inputs.items() if isinstance(value, date)}
        if self.timely and first_day and days and not self.timely(day >= first_day for day in days.values()):
            return False
        if self.on_usual_days and not all(self._is_usual(name, day) for name, day in days.items()):
            return False
        return not (self.obeys and broken_assumptions(self.prover, inputs))

    def _is_usual(self, name: str, day: date) -> bool:
        """Whether a day is no holiday, and is a day of the week that examples give this input, if they give any."""
        weekdays = {example[name].weekday() for example in self.prover.examples if example.get(name)}
        calendar, is_weekend = self.prover.reality.calendar, day.weekday() not in _WORKING_WEEK
        is_holiday = not is_weekend and calendar is not None and calendar.is_open(day) is False
        return day.weekday() in (weekdays or _WORKING_WEEK) and not is_holiday

    def added_to(self, goal: Goal) -> Goal:
        def goal_for_real_facts(*encodings: Encoding) -> Term:
            obeyed = obeys_assumptions(self.prover, encodings[0]) if self.obeys else True
            return encodings[0].terms.and_(goal(*encodings), obeyed, self._is_timely(encodings[0]))

        return goal_for_real_facts

    def _is_timely(self, encoding: Encoding) -> Term:
        terms, variables = encoding.terms, encoding.variables
        if self.timely is not all:
            return True
        first_day = encoding.values.constant(self.prover.first_day).term
        days = (variables.given[name] for name, type in self.prover.types.items() if type.kind == "date")
        return terms.and_(*(terms.or_(day.absent, terms.compare(">=", day.term, first_day)) for day in days))


def broken_assumptions(prover: Prover, inputs: Inputs) -> list[Assumption]:
    return [assumption for assumption in prover.assumed if assumption.is_broken_by(inputs)]


def obeys_assumptions(prover: Prover, encoding: Encoding) -> Term:
    """That no assumption is broken. One that cannot be worked out is not."""
    terms, obeyed = encoding.terms, []
    for assumption in prover.assumed:
        with suppress(Beyond, RecursionError):
            condition = Encoding(assumption.program, encoding.variables)
            holds = condition.outputs["holds"]
            obeyed.append(holds.data is None or terms.or_(condition.fails, holds.term))
    return terms.and_(*obeyed)


def real_witness(
    prover: Prover, goal: Goal, test: ReplayTest, without: Collection[str] = ()
) -> Witness | None:
    """Like `Prover.first_witness`, with facts as real as any that can be found, and as few and round."""
    first = prover.first_witness(goal, test, without)
    if first is None:
        return None
    standards = list(_standards(prover))
    if standards[0].timely:
        standards.insert(0, replace(standards[0], on_usual_days=True))
    for standard in standards:
        search = _Search(standard, test, without)
        if (inputs := search.nearest(first.inputs, goal)) is not None:
            inputs = simplify(inputs, standard.prover.examples, search.will_do)
            return Witness(inputs, prover.replay(inputs), first.method)
    return first


def unreality(prover: Prover, inputs: Inputs) -> int:
    """How many standards some facts fall short of."""
    return next(rank for rank, standard in enumerate(_standards(prover)) if standard.is_met_by(inputs))


def _standards(prover: Prover) -> Iterator[_Standard]:
    """The strictest first."""
    dates = sum(type.kind == "date" for type in prover.types.values()) if prover.first_day else 0
    for timely in (all, any)[:dates]:
        yield _Standard(prover.from_first_day, obeys=True, timely=timely)
    if prover.assumed:
        yield _Standard(prover, obeys=True)
    yield _Standard(prover, obeys=False)


class _Search:
    """Seeks inputs that pass a test and meet a standard."""

    def __init__(self, standard: _Standard, test: ReplayTest, without: Collection[str]) -> None:
        self._standard = standard
        self._prover = standard.prover
        self._test = test
        self._without = without

    def will_do(self, inputs: Inputs) -> bool:
        return self._shows(inputs, self._prover.replay(inputs))

    def nearest(self, known: Inputs, goal: Goal) -> Inputs | None:
        """`known` passes the test, but may not be real."""
        found = list(islice(filter(self.will_do, self._on_other_days(known)), 1))
        if self._prover.seeds:
            found += self._near_examples(has_one=bool(found))
        if found:
            return min(found, key=lambda inputs: distance(inputs, self._prover.seeds))
        goal = self._standard.added_to(goal)
        # The solver does not know the calendar, so what it finds is tried on nearby days too.
        solved = chain(self._prover.solve(goal, self._without), self._prover.unroll(goal, self._without))
        candidates = (moved for inputs, _ in solved for moved in self._on_other_days(inputs))
        return next(filter(self.will_do, candidates), None)

    def _near_examples(self, *, has_one: bool) -> Iterator[Inputs]:
        trials_left = _FURTHER_TRIALS
        for inputs, outcomes in self._prover.search():
            if self._shows(inputs, outcomes):
                has_one = True
                yield inputs
            trials_left -= has_one
            if not trials_left:
                return

    def _shows(self, inputs: Inputs, outcomes: tuple[Outcome, ...]) -> bool:
        is_eligible = inputs.keys().isdisjoint(self._without) and self._prover.is_real_case(outcomes)
        return is_eligible and self._test(inputs, outcomes) and self._standard.is_met_by(inputs)

    def _on_other_days(self, inputs: Inputs) -> Iterator[Inputs]:
        first_day = self._prover.first_day
        if not any(isinstance(value, date) for value in inputs.values()):
            yield inputs
            return
        for moved in [*(brought_to(inputs, first_day) if first_day else ()), inputs]:
            yield from (shifted(moved, days) for days in _SHIFTS)
