"""The syntax tree of the rule language. Positions are left out of equality, so reformatting is no change."""

from dataclasses import dataclass, field
from datetime import date, time
from decimal import Decimal

from rulec.source.positions import Span
from rulec_runtime.types import Kind

Constant = Decimal | int | bool | date | time | str | None


@dataclass(frozen=True)
class Node:
    span: Span = field(compare=False, repr=False)


@dataclass(frozen=True)
class Invalid(Node):
    """Stands where a fault has already been reported."""


@dataclass(frozen=True)
class Literal(Node):
    kind: Kind
    value: Constant


@dataclass(frozen=True)
class Name(Node):
    name: str


@dataclass(frozen=True)
class Field(Node):
    """A record's field, or a name in another scope."""

    owner: Node
    name: Name


@dataclass(frozen=True)
class Operation(Node):
    operator: str
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Call(Node):
    callee: Name | Field
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Conditional(Node):
    condition: Node
    then: Node
    otherwise: Node


@dataclass(frozen=True)
class ListOf(Node):
    items: tuple[Node, ...]


@dataclass(frozen=True)
class RecordOf(Node):
    fields: tuple[tuple[Name, Node], ...]


@dataclass(frozen=True)
class Each(Node):
    """`value for each variable in source where condition`. A plain filter's value is the variable."""

    variable: Name
    source: Node
    condition: Node | None
    value: Node


@dataclass(frozen=True)
class Quantified(Node):
    quantifier: str
    variable: Name
    source: Node
    condition: Node


@dataclass(frozen=True)
class Repeat(Node):
    variable: Name
    start: Node
    step: Node
    until: Node
    most: int


@dataclass(frozen=True)
class ProvisionsWhere(Node):
    rule: Name


@dataclass(frozen=True)
class Refusal(Node):
    reason: str


@dataclass(frozen=True)
class Citation(Node):
    """A reference to a provision, as written."""

    text: str


@dataclass(frozen=True)
class Definition(Node):
    value: Node
    condition: Node | None


@dataclass(frozen=True)
class Declaration(Node):
    """A type as written. It has a `name`, `choices`, an `item` or `fields`."""

    name: Name | None = None
    choices: tuple[Name, ...] = ()
    item: "Declaration | None" = None
    fields: "tuple[tuple[Name, Declaration], ...]" = ()
    flags: tuple[str, ...] = ()
    bounds: tuple[tuple[str, Node], ...] = ()
    default: Node | None = None

    @property
    def parts(self) -> "list[Declaration]":
        return [self.item] if self.item else [field for _, field in self.fields]


@dataclass(frozen=True)
class Signature(Node):
    name: Name
    arguments: tuple[tuple[Name, Declaration | None], ...]


@dataclass(frozen=True)
class Band(Node):
    """Holds when every limit holds and, if it has members, the value is one of them.

    One that `is_rest` holds only what no other band does. One with a `condition` holds when that does.
    """

    limits: tuple[tuple[str, Node], ...] = ()
    members: tuple[Node, ...] = ()
    is_rest: bool = False
    condition: Node | None = None
