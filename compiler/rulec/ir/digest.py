"""Digests of what expressions compute. Names of rules, positions and the spelling of figures make no difference."""

import hashlib
from dataclasses import fields
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rulec.ir.nodes import Case, Expr, Input, InputRef, Program, Rule, RuleRef
from rulec.ir.units import bare


def _hash(value: Any) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:24]


def _substance(member: Rule | Input) -> tuple[Any, ...]:
    if isinstance(member, Input):
        return member.name, member.type, member.default
    return tuple((name, bare(type)) for name, type in member.arguments), member.cases


class Digests:
    """Equal digests mean equal results for equal inputs, in whichever version they stand."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.members: dict[str, str] = {}
        for key, member in program.members.items():
            self.members[key] = self.of(_substance(member))

    def of(self, part: Any) -> str:
        return _hash((self.program.calendar, self.program.closed, self._shape(part)))

    @property
    def whole(self) -> str:
        return self.of(tuple(self.program.outputs.items()))

    def _shape(self, part: Any) -> Any:
        if isinstance(part, RuleRef | InputRef):
            return self.members[part.key], self._shape(part.parts)
        if isinstance(part, Expr | Case):
            return type(part).__name__, *(
                self._shape(getattr(part, field.name)) for field in fields(part) if field.compare
            )
        if isinstance(part, tuple):
            return tuple(map(self._shape, part))
        return Fraction(part) if isinstance(part, Decimal) else part
