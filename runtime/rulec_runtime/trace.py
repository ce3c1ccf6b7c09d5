"""Records how an evaluation went, for explanations and for the coverage of examples."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import wraps
from typing import Any

from rulec_runtime.evaluation import Evaluation


@dataclass
class Visit:
    """One rule or input worked out. `winner` is the position of the definition that gave the value, or -1."""

    name: str
    arguments: tuple[Any, ...] = ()
    value: Any = None
    winner: int = -1
    needed: list["Visit"] = field(default_factory=list)


class TracedEvaluation(Evaluation):
    def __init__(self, given: Mapping[str, Any]) -> None:
        super().__init__(given)
        self._trace = Visit("")
        self._open = [self._trace]

    def _won(self, position: int) -> None:
        self._open[-1].winner = position


def traced(name: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    def decorate(rule: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(rule)
        def recorded(evaluation: TracedEvaluation, *arguments: Any) -> Any:
            visit = Visit(name, arguments)
            evaluation._open[-1].needed.append(visit)
            evaluation._open.append(visit)
            try:
                visit.value = rule(evaluation, *arguments)
            finally:
                evaluation._open.pop()
            return visit.value

        return recorded

    return decorate
