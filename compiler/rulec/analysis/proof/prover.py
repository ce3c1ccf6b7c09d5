"""Shows that something cannot happen, or finds inputs on which it does and replays them."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import islice
from typing import Any

from rulec.analysis.proof.bands import Survey, survey
from rulec.analysis.proof.boundary_search import BoundaryInputs
from rulec.analysis.proof.sample_values import brought_to, filled, sample
from rulec.analysis.proof.solutions import solutions
from rulec.book.decisions import Assumption
from rulec.book.evaluator import Evaluator
from rulec.ir.digest import Digests
from rulec.ir.nodes import Program
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.inputs import Variables
from rulec.targets.smt.solver import solve
from rulec.targets.smt.terms import Term
from rulec.targets.smt.values import Beyond
from rulec_runtime.calendars import Calendar
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.inputs import read_inputs
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

# The methods by which a witness is found.
SOLVER = "solver"
UNROLLING = "bounded unrolling"
SEARCH = "boundary search"

SEARCH_TRIALS = 1500
SEARCH_WORK = 3_000_000
_MOST_PINNINGS = 3

Inputs = dict[str, Any]
# A program's outputs, or the error that stopped it.
Outcome = dict[str, Any] | Diagnostic
# What is sought, stated for the solver. It takes one `Encoding` for each program.
Goal = Callable[..., Term]
# The same, stated for replayed inputs. It takes them with one outcome for each program.
ReplayTest = Callable[[Inputs, Sequence[Outcome]], bool]
_Replay = tuple[Inputs, tuple[Outcome, ...]]
# Date inputs, each with the value that it is fixed at.
_Pinning = tuple[tuple[str, date], ...]


@dataclass(frozen=True)
class Witness:
    """Inputs on which something happens, with the outcome that each program's compiled evaluator gives."""

    inputs: Inputs
    outcomes: tuple[Outcome, ...]
    method: str


@dataclass(frozen=True, kw_only=True)
class Reality:
    """What real facts are like: they obey what is `assumed`, fall on or after `first_day`, and resemble `examples`.

    Witnesses follow it where they can, and proofs ignore it.
    """

    assumed: Sequence[Assumption] = ()
    first_day: date | None = None
    examples: Sequence[Mapping[str, Any]] = ()
    calendar: Calendar | None = None


class Prover:
    """Answers questions about one program, or about two that share their inputs."""

    def __init__(
        self,
        *programs: Program,
        seeds: Sequence[Mapping[str, Any]] = (),
        reality: Reality | None = None,
        calendar_ends: bool = False,
    ) -> None:
        """The search for witnesses starts from `seeds`."""
        self.reality = reality = reality or Reality()
        self.programs = programs
        self.calendar_ends = calendar_ends
        self.evaluators = [Evaluator(program) for program in programs]
        self.types: dict[str, Type] = {
            name: type for program in programs for name, type in program.input_types.items()
        }
        self.seeds = [{name: value for name, value in seed.items() if name in self.types} for seed in seeds]
        # Leaving out an input that only one version requires is a real case, and not an incomplete one.
        self.may_lack = _optional_in_any(programs) if len(programs) > 1 else set()
        self.examples = self.seeds + [
            {name: value for name, value in example.items() if name in self.types}
            for example in reality.examples
        ]
        self.assumed = [assumption for assumption in reality.assumed if self._can_test(assumption.program)]
        self.first_day = reality.first_day
        self.searched: list[_Replay] = []
        self._search_work = 0
        self._replay_work = 0
        self._unrolled: dict[_Pinning, list[Encoding] | None] = {}

    @property
    def program(self) -> Program:
        """The program of a prover that has only one."""
        (only,) = self.programs
        return only

    @cached_property
    def digest(self) -> str:
        return Digests(self.program).whole

    @cached_property
    def surveys(self) -> dict[str, Survey]:
        """For a prover of one program, what the bands show of each rule's table."""
        return {key: survey(self.program, rule) for key, rule in self.program.rules.items()}

    @cached_property
    def from_first_day(self) -> "Prover":
        """The same prover, with its examples moved to the first day."""
        day = self.first_day
        if day is None:
            return self
        seeds, examples = (
            [later for inputs in found for later in brought_to(inputs, day)]
            for found in (self.seeds, self.examples[len(self.seeds) :])
        )
        if seeds + examples == self.examples:
            return self
        reality = replace(self.reality, examples=examples)
        return Prover(*self.programs, seeds=seeds, reality=reality, calendar_ends=self.calendar_ends)

    @cached_property
    def encodings(self) -> list[Encoding] | None:
        """Each program for the solver, covering every input. None if the programs are beyond it."""
        return self._encode()

    def is_impossible(self, goal: Goal) -> bool:
        """Whether the solver proves that no input meets the goal. False also when it cannot tell."""
        return self.encodings is not None and solve(goal(*self.encodings)).status == "unsat"

    def first_witness(self, goal: Goal, test: ReplayTest, without: Collection[str] = ()) -> Witness | None:
        """The first inputs found that pass `test` when replayed, and leave out those named in `without`."""
        solved = (SOLVER, self.solve(goal, without))
        searched = (SEARCH, self.search())
        unrolled = (UNROLLING, self.unroll(goal, without))
        # Examples make better witnesses than the solver's, where there are dates and lists to get right.
        search_first = any(type.kind in ("date", "list") for type in self.types.values())
        sources = (searched, solved, unrolled) if search_first else (solved, searched, unrolled)
        for method, candidates in sources:
            for inputs, outcomes in candidates:
                is_eligible = inputs.keys().isdisjoint(without) and self.is_real_case(outcomes)
                if is_eligible and test(inputs, outcomes):
                    return Witness(inputs, outcomes, method)
        return None

    def _can_test(self, condition: Program) -> bool:
        """An input that only the condition takes is left at its default."""
        shared = [given for given in condition.inputs.values() if given.name in self.types or given.required]
        return bool(shared) and all(
            given.name in self.types and _can_share_variable(given.type, self.types[given.name])
            for given in shared
        )

    def replay(self, inputs: Mapping[str, Any]) -> tuple[Outcome, ...]:
        """What each program's compiled evaluator makes of the inputs."""
        return tuple(self._outcome(evaluator, inputs) for evaluator in self.evaluators)

    def complete_and_replay(self, inputs: Inputs) -> _Replay:
        """The inputs, with an ordinary value for each that turns out to be needed, and their outcomes."""
        while True:
            outcomes = self.replay(inputs)
            missing = {error.input for error in _errors(outcomes, "missing-input") if error.input}
            needed = sorted(missing - inputs.keys() - self.may_lack)
            if not needed:
                return inputs, outcomes
            inputs = inputs | {name: self._ordinary_value(name) for name in needed}

    def is_real_case(self, outcomes: Sequence[Outcome]) -> bool:
        """Whether the inputs behind these outcomes were complete, and each suits some program that uses it."""
        refused = [error.input for error in _errors(outcomes, "bad-input")]
        for name in refused:
            users = [program for program in self.programs if name in program.input_types]
            if refused.count(name) == len(users):
                return False
        return all(error.input in self.may_lack for error in _errors(outcomes, "missing-input"))

    def to_json(self, inputs: Inputs) -> dict[str, Any]:
        return {name: to_json(inputs[name], type) for name, type in self.types.items() if name in inputs}

    def _outcome(self, evaluator: Evaluator, inputs: Mapping[str, Any]) -> Outcome:
        types = evaluator.program.input_types
        try:
            typed = read_inputs({name: inputs[name] for name in types if name in inputs}, types)
        except RulecError as error:
            return error.diagnostics[0]
        result, work = evaluator.measure(typed)
        self._replay_work += work
        return result.diagnostics[0] if isinstance(result, RulecError) else result

    def _ordinary_value(self, name: str) -> Any:
        from_examples = (example[name] for example in self.examples if name in example)
        return next(from_examples, sample(self.types[name]))

    def _encode(self, **options: Any) -> list[Encoding] | None:
        for program in self.programs:
            for name, type in program.input_types.items():
                if not _can_share_variable(type, self.types[name]):
                    return None
        assumed = (assumption.program for assumption in self.assumed)
        variables = Variables(*self.programs, *assumed, calendar_ends=self.calendar_ends, **options)
        try:
            return [Encoding(program, variables) for program in self.programs]
        except (Beyond, RecursionError):
            return None

    @cached_property
    def _boundary_inputs(self) -> Iterator[Inputs]:
        return islice(BoundaryInputs(self.programs, self.types, self.seeds, self.examples), SEARCH_TRIALS)

    def search(self) -> Iterator[_Replay]:
        """Candidates from the boundary search. All goals share them, and share its limits."""
        yield from list(self.searched)
        while self._search_work < SEARCH_WORK:
            inputs = next(self._boundary_inputs, None)
            if inputs is None:
                return
            work_before = self._replay_work
            replayed = self.complete_and_replay(inputs)
            self._search_work += self._replay_work - work_before
            self.searched.append(replayed)
            yield replayed

    def solve(self, goal: Goal, without: Collection[str]) -> Iterator[_Replay]:
        """Candidates from the solver."""
        yield from self._solve(self.encodings, goal, without)

    def unroll(self, goal: Goal, without: Collection[str]) -> Iterator[_Replay]:
        """Candidates from the solver, with lists and loops written out to a bound."""
        for pinning in self._pinnings():
            if pinning not in self._unrolled:
                self._unrolled[pinning] = self._encode(unroll=True, pinned=dict(pinning))
            yield from self._solve(self._unrolled[pinning], goal, without)

    def _pinnings(self) -> list[_Pinning]:
        """The dates of a few examples, and last no dates at all. With its dates fixed, the calendar is exact."""
        dated = [name for name, type in self.types.items() if type.kind == "date"]
        of_examples = [tuple((name, seed[name]) for name in dated if name in seed) for seed in self.seeds]
        distinct = dict.fromkeys(filter(None, of_examples))
        fullest_first = sorted(distinct, key=len, reverse=True)
        return [*fullest_first[:_MOST_PINNINGS], ()]

    def _solve(
        self, encodings: list[Encoding] | None, goal: Goal, without: Collection[str]
    ) -> Iterator[_Replay]:
        if encodings is None:
            return
        variables = encodings[0].variables
        terms = variables.terms
        wanted = terms.and_(
            goal(*encodings),
            *(
                variables.given[name].absent
                for name in sorted({*without, *variables.given.keys() - self.types})
            ),
            *(terms.not_(encoding.any_of("beyond")) for encoding in encodings),
        )
        for solution in solutions(variables, wanted, self.first_day):
            inputs = {name: filled(value, self.types[name]) for name, value in solution.items()}
            yield self.complete_and_replay(inputs)


def _optional_in_any(programs: Sequence[Program]) -> set[str]:
    return {member.name for program in programs for member in program.inputs.values() if not member.required}


def _errors(outcomes: Sequence[Outcome], code: str) -> list[Diagnostic]:
    return [outcome for outcome in outcomes if isinstance(outcome, Diagnostic) and outcome.code == code]


def _can_share_variable(left: Type, right: Type) -> bool:
    """Whether two versions of an input differ at most in their limits or choices."""
    return left == right or (left.kind == right.kind and left.kind not in ("list", "record", "text"))
