"""Shows that something cannot happen, or finds inputs on which it does and replays them."""

import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

from rulec.analysis.proof.boundaries import Boundaries, filled, sample
from rulec.analysis.proof.simplify import simplify
from rulec.book.compiled import Evaluator
from rulec.ir.nodes import Program
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.inputs import Variables
from rulec.targets.smt.solver import solve
from rulec.targets.smt.terms import ZERO, Term
from rulec.targets.smt.values import Beyond
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.inputs import read_inputs
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

SOLVER, UNROLLING, SEARCH = "solver", "bounded unrolling", "boundary search"
SEARCH_TRIALS = 1500
SEARCH_SECONDS = 10
_PINNINGS = 3
# Witnesses are sought in whole dollars first, then in nickels, and so on.
_GRAINS = (Fraction(1), Fraction(1, 20), Fraction(1, 100), Fraction(1, 10**8))
_RECENT = (date(2020, 1, 1), date(2030, 12, 31))

Inputs = dict[str, Any]
Outcome = dict[str, Any] | Diagnostic
Goal = Callable[..., Term]
Test = Callable[[Inputs, Sequence[Outcome]], bool]


@dataclass(frozen=True)
class Witness:
    """`outcomes` has one entry for each program, from its compiled evaluator."""

    inputs: Inputs
    outcomes: tuple[Outcome, ...]
    method: str


class Prover:
    """Works on one program, or on two that share their inputs. A goal takes one `Encoding` for each."""

    def __init__(self, *programs: Program, seeds: Sequence[Mapping[str, Any]] = ()) -> None:
        self.programs = programs
        self.evaluators = [Evaluator(program) for program in programs]
        self.types: dict[str, Type] = {
            name: type for program in programs for name, type in program.input_types.items()
        }
        self.seeds = [{name: value for name, value in seed.items() if name in self.types} for seed in seeds]
        # Leaving out an input that only one version requires is a real case, and not an incomplete one.
        optional = ({one.name for one in program.inputs.values() if not one.required} for program in programs)
        self.may_lack = set[str]().union(*optional) if len(programs) > 1 else set()
        self._searched: list[tuple[Inputs, tuple[Outcome, ...]]] = []
        self._search_seconds = 0.0
        self._unrolled: dict[int, list[Encoding] | None] = {}

    @cached_property
    def encodings(self) -> list[Encoding] | None:
        """Covers every input. None if the programs are beyond the solver."""
        return self._encode()

    def _encode(self, **options: Any) -> list[Encoding] | None:
        if any(
            not _alike(type, self.types[name])
            for one in self.programs
            for name, type in one.input_types.items()
        ):
            return None
        variables = Variables(*self.programs, **options)
        try:
            return [Encoding(program, variables) for program in self.programs]
        except (Beyond, RecursionError):
            return None

    def is_impossible(self, goal: Goal) -> bool:
        """True only on a proof."""
        return self.encodings is not None and solve(goal(*self.encodings)).status == "unsat"

    def replay(self, inputs: Mapping[str, Any]) -> tuple[Outcome, ...]:
        outcomes: list[Outcome] = []
        for evaluator in self.evaluators:
            types = evaluator.program.input_types
            try:
                outcomes.append(
                    evaluator.evaluate(
                        read_inputs({name: inputs[name] for name in types.keys() & inputs}, types)
                    )
                )
            except RulecError as error:
                outcomes.append(error.diagnostics[0])
        return tuple(outcomes)

    def to_json(self, inputs: Inputs) -> dict[str, Any]:
        return {name: to_json(inputs[name], type) for name, type in self.types.items() if name in inputs}

    def first(self, goal: Goal, test: Test, without: Collection[str] = ()) -> Witness | None:
        """Inputs that pass `test` when replayed, and leave out those named in `without`."""
        solved, searched = (SOLVER, self._solved(self.encodings, goal, without)), (SEARCH, self._search())
        # Examples make better witnesses than the solver's, where there are dates and lists to get right.
        realistic_first = any(type.kind in ("date", "list") for type in self.types.values())
        sources = (searched, solved) if realistic_first else (solved, searched)
        for method, candidates in (*sources, (UNROLLING, self._unroll(goal, without))):
            for inputs, outcomes in candidates:
                if inputs.keys().isdisjoint(without) and self._answers(outcomes) and test(inputs, outcomes):
                    return Witness(inputs, outcomes, method)
        return None

    def witness(self, goal: Goal, test: Test, without: Collection[str] = ()) -> Witness | None:
        """Like `first`, with only the inputs that matter, in round figures."""
        found = self.first(goal, test, without)
        if found is None:
            return None
        inputs = simplify(
            found.inputs, lambda some: self._answers(outcomes := self.replay(some)) and test(some, outcomes)
        )
        return Witness(inputs, self.replay(inputs), found.method)

    def _answers(self, outcomes: Sequence[Outcome]) -> bool:
        """Whether the inputs were complete, and each suits some program that uses it."""
        errors = [one for one in outcomes if isinstance(one, Diagnostic)]
        refused = [one.input for one in errors if one.code == "bad-input"]
        unsuited = any(
            refused.count(name) == sum(name in one.input_types for one in self.programs) for name in refused
        )
        return not unsuited and all(
            one.code != "missing-input" or one.input in self.may_lack for one in errors
        )

    def _completed(self, inputs: Inputs) -> tuple[Inputs, tuple[Outcome, ...]]:
        """Adds an ordinary value for each input that turns out to be needed."""
        while True:
            outcomes = self.replay(inputs)
            needed = {
                one.input for one in outcomes if isinstance(one, Diagnostic) and one.code == "missing-input"
            }
            more = {
                name: self._ordinary(name)
                for name in sorted(filter(None, needed))
                if name not in (*inputs, *self.may_lack)
            }
            if not more:
                return inputs, outcomes
            inputs = inputs | more

    def _ordinary(self, name: str) -> Any:
        return next((seed[name] for seed in self.seeds if name in seed), None) or sample(self.types[name])

    @cached_property
    def _boundaries(self) -> Iterator[Inputs]:
        return islice(Boundaries(self.programs, self.types, self.seeds), SEARCH_TRIALS)

    def _search(self) -> Iterator[tuple[Inputs, tuple[Outcome, ...]]]:
        yield from list(self._searched)
        while self._search_seconds < SEARCH_SECONDS and (inputs := next(self._boundaries, None)) is not None:
            started = time.process_time()
            self._searched.append(self._completed(inputs))
            self._search_seconds += time.process_time() - started
            yield self._searched[-1]

    def _unroll(self, goal: Goal, without: Collection[str]) -> Iterator[tuple[Inputs, tuple[Outcome, ...]]]:
        """With dates fixed at those of an example, the calendar is exact."""
        dated = [name for name, type in self.types.items() if type.kind == "date"]
        pinnings = dict.fromkeys(
            tuple((name, seed[name]) for name in dated if name in seed) for seed in self.seeds
        )
        for index, pinned in enumerate(
            [*sorted(filter(None, pinnings), key=len, reverse=True)[:_PINNINGS], ()]
        ):
            if index not in self._unrolled:
                self._unrolled[index] = self._encode(unroll=True, pinned=dict(pinned))
            yield from self._solved(self._unrolled[index], goal, without)

    def _solved(
        self, encodings: list[Encoding] | None, goal: Goal, without: Collection[str]
    ) -> Iterator[tuple[Inputs, tuple[Outcome, ...]]]:
        if encodings is None:
            return
        variables = encodings[0].variables
        terms = variables.terms
        left_out = (variables.given[name].absent for name in without)
        wanted = terms.and_(
            goal(*encodings), *left_out, *(terms.not_(one.any_of("beyond")) for one in encodings)
        )
        anything = solve(wanted, watch=variables.watched())
        if anything.status == "unsat":
            return
        nice = (solve(wanted, _realistic(variables, grain), watch=variables.watched()) for grain in _GRAINS)
        for answer in (
            *islice((one for one in nice if one.status == "sat"), 1 if anything.status == "sat" else 0),
            anything,
        ):
            if answer.status == "sat":
                yield self._completed(
                    {name: filled(value, self.types[name]) for name, value in variables.read(answer).items()}
                )


def _alike(left: Type, right: Type) -> bool:
    """Two versions of an input can share a variable if they differ only in their limits or choices."""
    return left == right or (left.kind == right.kind and left.kind not in ("list", "record", "text"))


def _realistic(variables: Variables, grain: Fraction) -> Term:
    terms, facts = variables.terms, []
    for there, term, type in variables.all_scalars():
        if type.kind == "date":
            low, high = (variables.values.constant(day).term for day in _RECENT)
            facts.append(
                terms.implies(
                    there, terms.and_(terms.compare(">=", term, low), terms.compare("<=", term, high))
                )
            )
        elif type.kind in ("money", "number", "percent", "duration"):
            step = grain / 100 if type.kind == "percent" else grain
            above = terms.compare(">", term, ZERO) if grain != _GRAINS[-1] else True
            facts.append(terms.implies(there, terms.and_(above, terms.is_multiple(term, step))))
    return terms.and_(*facts)
