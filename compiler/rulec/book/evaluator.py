"""Runs a program as generated Python, plainly or with a trace."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rulec import trees
from rulec.ir.nodes import Origin, Program
from rulec.targets.python import module
from rulec.targets.python.preamble import identifier
from rulec_runtime import limits
from rulec_runtime.errors import RulecError
from rulec_runtime.sites import too_large
from rulec_runtime.trace import Visit
from rulec_runtime.values import plain


@dataclass(frozen=True)
class TracedRun:
    """A traced evaluation. It has `outputs`, or stopped with `error`."""

    outputs: dict[str, Any]
    error: RulecError | None
    visits: list[Visit]

    def all_visits(self) -> Iterator[Visit]:
        """Every rule and input that was worked out, each after those that it needed."""
        return trees.bottom_up(self.visits, lambda visit: visit.needed)

    def winners(self, program: Program) -> list[Origin]:
        """The definitions that gave a value, other than parameters."""
        found: dict[Origin, None] = {}
        for visit in self.all_visits():
            rule = program.rules.get(visit.name)
            if rule and visit.winner >= 0 and not rule.is_parameter:
                found[rule.cases[visit.winner].origin] = None
        return list(found)


class Evaluator:
    """A program as generated Python. It takes typed inputs, and ignores any that the program does not use."""

    def __init__(self, program: Program, also_accepted: Sequence[str] = ()) -> None:
        self.program = program
        self.also_accepted = also_accepted

    @property
    def source(self) -> str:
        return module.generate([self.program], {self.program.name: self.also_accepted})

    @cached_property
    def function(self) -> Callable[..., dict[str, Any]]:
        return module.load_function(self.source, self.program.name)

    def evaluate(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        used = self.program.input_types
        keywords = {identifier(name): value for name, value in inputs.items() if name in used}
        return self._plain(self.function(**keywords))

    def trace(self, inputs: Mapping[str, Any]) -> TracedRun:
        evaluation = self._traced_class(inputs)
        visits = evaluation._trace.needed
        try:
            return TracedRun(self._outputs(evaluation), None, visits)
        except RulecError as error:
            return TracedRun({}, error, visits)

    def measure(self, inputs: Mapping[str, Any]) -> tuple[dict[str, Any] | RulecError, int]:
        """The outputs or the error, and a count of the work that is the same on every computer."""
        evaluation = self._plain_class(inputs)
        result: dict[str, Any] | RulecError
        try:
            result = self._outputs(evaluation)
        except RulecError as error:
            result = error
        return result, len(self.program.members) + limits.WORK - evaluation._work_left

    def _outputs(self, evaluation: Any) -> dict[str, Any]:
        try:
            return self._plain(evaluation._outputs())
        except ArithmeticError:
            raise too_large() from None

    @cached_property
    def _plain_class(self) -> Any:
        return module.load_class(module.generate_class(self.program, traced=False))

    @cached_property
    def _traced_class(self) -> Any:
        return module.load_class(module.generate_class(self.program, traced=True))

    def _plain(self, outputs: Mapping[str, Any]) -> dict[str, Any]:
        return {name: plain(outputs[name], expr.type) for name, expr in self.program.outputs.items()}
