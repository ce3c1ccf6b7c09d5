"""The typed, frozen IR. Positions are left out of equality, so reformatting is never a change."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from operator import attrgetter
from typing import Any

from rulec import trees
from rulec.source.positions import Span
from rulec_runtime.errors import Diagnostic
from rulec_runtime.types import Type

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=", "in", "multiple_of")


@dataclass(frozen=True)
class Expr:
    span: Span = field(compare=False, repr=False)
    type: Type

    @property
    def parts(self) -> tuple["Expr", ...]:
        return ()


@dataclass(frozen=True)
class Constant(Expr):
    value: Any


@dataclass(frozen=True)
class InputRef(Expr):
    key: str


@dataclass(frozen=True)
class RuleRef(Expr):
    key: str
    arguments: tuple[Expr, ...] = ()

    @property
    def parts(self) -> tuple[Expr, ...]:
        return self.arguments


@dataclass(frozen=True)
class Local(Expr):
    """An argument of the rule, or the variable of an `Each` or a `Repeat`."""

    name: str


@dataclass(frozen=True)
class Apply(Expr):
    """An operator or built-in function; see operators.py and functions.py. `and`, `or` and `otherwise` are lazy."""

    operator: str
    operands: tuple[Expr, ...]
    # The compiler put this in, and no rule file spells it out.
    is_implied: bool = field(default=False, compare=False, kw_only=True)

    @property
    def parts(self) -> tuple[Expr, ...]:
        return self.operands

    @property
    def is_comparison(self) -> bool:
        """Whether this is a comparison that a drafter wrote, `is missing` included."""
        if self.operator == "not":
            (denied,) = self.operands
            return isinstance(denied, Apply) and denied.operator == "given" and not self.is_implied
        if self.operator == "and":
            # Two limits on one value, as in `between` or a table's band.
            left, right = self.operands
            tests = [
                test for test in (left, right) if isinstance(test, Apply) and test.operator in _COMPARISONS
            ]
            return len(tests) == 2 and tests[0].operands[0] == tests[1].operands[0]
        return self.operator in _COMPARISONS and not self.is_implied


@dataclass(frozen=True)
class If(Expr):
    condition: Expr
    then: Expr
    otherwise: Expr

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.condition, self.then, self.otherwise)


@dataclass(frozen=True)
class Present(Expr):
    """An optional value where one is needed. Having none is an error."""

    value: Expr

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.value,)


@dataclass(frozen=True)
class Field(Expr):
    record: Expr
    name: str

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.record,)


@dataclass(frozen=True)
class Each(Expr):
    """A list of `value` for each item that meets `condition`.

    If `stops`, it is instead a yes or no: whether some item meets `condition`, looking no further than the first.
    """

    variable: str
    source: Expr
    condition: Expr
    value: Expr
    stops: bool = False

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.source, self.condition, self.value)

    @property
    def keeps_all(self) -> bool:
        return isinstance(self.condition, Constant) and self.condition.value is True


@dataclass(frozen=True)
class Repeat(Expr):
    """The list of states from `start` to the first that meets `until`. More than `most` is an error."""

    variable: str
    start: Expr
    step: Expr
    until: Expr
    most: int

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.start, self.step, self.until)


@dataclass(frozen=True)
class Refuse(Expr):
    reason: str


@dataclass(frozen=True)
class Origin:
    """Where a definition is written. `filing` last changed it. Rows and columns of a table count from 1."""

    span: Span
    provision: str
    citation: str
    filing: str
    table: str = ""
    row_number: int = 0
    column_number: int = 0

    @property
    def row(self) -> str:
        """The row or cell in words, if this is in a table."""
        if not self.row_number:
            return ""
        row = f"row {self.row_number}"
        return f"{row}, column {self.column_number}" if self.column_number else row

    def diagnostic(self, code: str, message: str, **details: Any) -> Diagnostic:
        return self.span.diagnostic(code, message, citation=self.citation, **details)

    def __str__(self) -> str:
        return f"{self.row} of the table in {self.citation}" if self.row else self.citation


@dataclass(frozen=True)
class Tier:
    """A row of a marginal table: what it adds to the total, and the condition that the amount ends in it."""

    span: Span = field(compare=False, repr=False)
    charge: Expr
    is_last_reached: Expr


@dataclass(frozen=True)
class Case:
    """One definition of a rule. It wins if its condition holds and no case that it `yields_to` has won.

    `yields_to` holds positions of earlier cases. `by_reading` are those among them that only a reading ranks.
    """

    origin: Origin = field(compare=False, repr=False)
    condition: Expr
    value: Expr
    yields_to: tuple[int, ...] = ()
    by_reading: tuple[int, ...] = field(default=(), compare=False)
    # Where `value` is the total of some marginal tiers.
    tiers: tuple[Tier, ...] = field(default=(), compare=False, repr=False)

    @property
    def always(self) -> bool:
        return isinstance(self.condition, Constant) and self.condition.value is True


@dataclass(frozen=True)
class Rule:
    """A named value. Exactly one case must win. A parameter is a rule of one constant case."""

    scope: str
    key: str
    name: str
    arguments: tuple[tuple[str, Type], ...]
    type: Type
    cases: tuple[Case, ...]
    is_parameter: bool = False
    # Set if this rule stands for one definition that `provisions where` asks about.
    polls: Origin | None = field(default=None, compare=False)

    @property
    def origin(self) -> Origin:
        return self.cases[0].origin

    @property
    def parts(self) -> tuple[Expr, ...]:
        return tuple(part for case in self.cases for part in (case.condition, case.value))


@dataclass(frozen=True)
class Input:
    origin: Origin = field(compare=False, repr=False)
    scope: str
    key: str
    name: str
    type: Type
    default: Expr | None = None
    about: str = field(default="", compare=False)

    @property
    def arguments(self) -> tuple[tuple[str, Type], ...]:
        return ()

    @property
    def required(self) -> bool:
        return self.default is None and not self.type.optional

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.default,) if self.default else ()


@dataclass(frozen=True)
class Program:
    """Some outputs and all that they depend on. Each member comes after those that it uses."""

    name: str
    outputs: Mapping[str, Expr]
    members: Mapping[str, Rule | Input]
    origin: Origin = field(compare=False, repr=False)
    calendar: str = ""
    closed: tuple[date, ...] = ()

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return {key: member for key, member in self.members.items() if isinstance(member, Rule)}

    @cached_property
    def inputs(self) -> dict[str, Input]:
        """By key. Inputs of one name in several scopes are one value to the caller."""
        return {key: member for key, member in self.members.items() if isinstance(member, Input)}

    @cached_property
    def input_types(self) -> dict[str, Type]:
        return {member.name: member.type for member in self.inputs.values()}

    @property
    def shares_inputs(self) -> bool:
        """Whether several scopes declare an input of one name."""
        return len(self.inputs) > len(self.input_types)

    @property
    def has_fault(self) -> bool:
        """Whether a fault has been reported for any part of it."""
        return any(expr.type.holds("invalid") for expr in self.expressions())

    def comparisons(self) -> Iterator[tuple[Origin, Apply]]:
        """Each comparison, with the definition in which it stands."""
        yield from ((self.origin, expr) for expr in _comparisons(*self.outputs.values()))
        yield from comparisons_in(self.members.values())

    def expressions(self) -> Iterator[Expr]:
        definitions = (part for member in self.members.values() for part in member.parts)
        return walk(*self.outputs.values(), *definitions)


def walk(*roots: Expr) -> Iterator[Expr]:
    """The expressions and all their parts."""
    return trees.top_down(roots, attrgetter("parts"))


def comparisons_in(members: Iterable[Rule | Input]) -> Iterator[tuple[Origin, Apply]]:
    """Each comparison in some members, with the definition in which it stands."""
    for member in members:
        if isinstance(member, Input):
            yield from ((member.origin, expr) for expr in _comparisons(*member.parts))
        else:
            for case in member.cases:
                yield from ((case.origin, expr) for expr in _comparisons(case.condition, case.value))


def _comparisons(*exprs: Expr) -> Iterator[Apply]:
    return (expr for expr in walk(*exprs) if isinstance(expr, Apply) and expr.is_comparison)


def keys(*exprs: Expr) -> list[str]:
    """The members that expressions refer to."""
    return [expr.key for expr in walk(*exprs) if isinstance(expr, RuleRef | InputRef)]


def needed(members: Mapping[str, Rule | Input], *exprs: Expr) -> dict[str, Rule | Input]:
    """The members that expressions depend on, each after those that it uses."""
    found: dict[str, Rule | Input] = {}

    def include(*parts: Expr) -> None:
        for key in keys(*parts):
            if key not in found:
                include(*members[key].parts)
                found[key] = members[key]

    include(*exprs)
    return found
