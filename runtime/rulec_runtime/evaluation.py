"""The state of one evaluation: its inputs, the rules worked out so far, and the work left to it."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar

from rulec_runtime import limits
from rulec_runtime.errors import fault
from rulec_runtime.sites import Site

T = TypeVar("T")


class Evaluation:
    """Generated modules subclass this as `Case`, with one member for each rule."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._given = given
        self._work_left = limits.WORK

    def _spend(self, work: int) -> None:
        self._work_left -= work
        if self._work_left < 0:
            raise fault("limit", f"this decision takes more than {limits.WORK:,} steps, which is the limit")

    def _counted(self, values: list[T]) -> list[T]:
        self._spend(len(values) + 1)
        return values

    def _repeat(
        self, start: T, step: Callable[[T], T], done: Callable[[T], bool], most: int, at: Site
    ) -> list[T]:
        states = [start]
        while not done(states[-1]):
            if len(states) >= most:
                raise at.fault("endless-repeat", f"has not ended after {most:,} rounds, which is its limit")
            self._spend(1)
            states.append(step(states[-1]))
        return states


class once:
    """A rule that is worked out when first needed. Unlike `cached_property` in Python 3.11, it takes no lock."""

    def __init__(self, compute: Callable[[Any], Any]) -> None:
        self.compute = compute

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, evaluation: Evaluation, owner: type) -> Any:
        value = evaluation.__dict__[self.name] = self.compute(evaluation)
        return value


def metered(rule: Callable[..., T]) -> Callable[..., T]:
    """A rule with arguments. Each use counts as work, since such rules can call each other many times over."""

    @wraps(rule)
    def counted(evaluation: Evaluation, *arguments: Any) -> T:
        evaluation._spend(1)
        return rule(evaluation, *arguments)

    return counted


def otherwise(value: T | None, fallback: Callable[[], T]) -> T:
    return fallback() if value is None else value
