"""Gives one version's logic in a form to compare with another's."""

from collections.abc import Callable
from dataclasses import fields
from fractions import Fraction
from typing import Any

from rulec.history.snapshot import Provision
from rulec.ir import nodes
from rulec.ir.lowering import Lowering
from rulec.ir.nodes import Constant, Expr, Input, InputRef, Rule, RuleRef
from rulec_runtime.types import NUMERIC_KINDS


class LogicShapes:
    """`counterpart` finds a provision in the `other` version. Without `figures`, all those of one unit look alike."""

    def __init__(
        self,
        lowering: Lowering,
        other: Lowering,
        counterpart: Callable[[str], Provision | None],
        figures: bool,
    ) -> None:
        self.lowering = lowering
        self._other = other
        self._counterpart = counterpart
        self._figures = figures
        self._shapes: dict[tuple[str, bool], int] = {}

    def member(self, near: Provision, name: str) -> Rule | Input | None:
        """What a name means in a provision, or at the place where this version would have that provision."""
        snapshot = self.lowering.snapshot
        path = [near] if snapshot.get(near.id) else self._other.snapshot.path(near.id)
        held = [provision.id for provision in path if snapshot.get(provision.id)]
        if not held or (
            held[-1] != near.id and any(provision.content.scope for provision in path[len(held) :])
        ):
            return None
        scope = self.lowering.scope_of(held[-1])
        return self.lowering.member(scope, scope.declaration(name).item) if name in scope else None

    def outputs(self, decision: str) -> dict[str, Expr]:
        """A decision's outputs, wherever it stands. It has none in a version that lacks it."""
        owners = self.lowering.snapshot.decision_owners(decision)
        return dict(self.lowering.decision(owners[0], decision).outputs) if owners else {}

    def is_own_output(self, rule: Rule, other: "LogicShapes") -> bool:
        """Whether a decision gives a rule as an output that the other version lacks."""
        members = self.lowering.scope_of(rule.origin.provision).members
        decisions = (name for provision in members for name in provision.content.decisions)
        return any(
            rule.key in nodes.keys(value) and output not in other.outputs(decision)
            for decision in decisions
            for output, value in self.outputs(decision).items()
        )

    def is_shared(self, output: Expr) -> bool:
        """Whether both versions have the rule or input that an output gives."""
        return all(self._shared_key(self.lowering.members[key]) for key in nodes.keys(output))

    def names_used(self, rule: Rule, provision: Provision) -> set[str]:
        """The rules and inputs that a provision's definitions of a rule name. A word may instead be a choice."""
        own = [case for case in rule.cases if case.origin.provision == provision.id]
        keys = nodes.keys(*(part for case in own for part in (case.condition, case.value)))
        return {self.lowering.members[key].name for key in keys}

    def shape(self, part: Any, *, whole: bool) -> Any:
        """A name that both versions have stands for itself, unless it is to be spelled out `whole`."""
        if isinstance(part, RuleRef | InputRef):
            arguments = self.shape(part.parts, whole=whole)
            member = self._member_shape(self.lowering.members[part.key], whole)
            return (member, arguments) if arguments else member
        if isinstance(part, Constant):
            return self._constant_shape(part)
        if isinstance(part, Expr):
            written = [
                getattr(part, field.name) for field in fields(part) if field.compare and field.name != "type"
            ]
            # The names in a record are held only by its type.
            written += dict(part.type.fields)
            return hash((type(part).__name__, *(self.shape(value, whole=whole) for value in written)))
        if isinstance(part, tuple):
            return tuple(self.shape(item, whole=whole) for item in part)
        return part

    def _shared_key(self, member: Rule | Input) -> tuple[str, ...] | None:
        """What identifies a rule or an input in both versions. None if the other lacks it."""
        root = self.lowering.snapshot.scope_root(member.origin.provision)
        other_root = self._counterpart(root.id)
        if other_root is None:
            return None
        scope = self._other.scope_of(other_root.id)
        if scope.root.id != other_root.id or member.name not in scope:
            return None
        return *sorted({root.id, other_root.id}), member.name

    def _constant_shape(self, constant: Constant) -> int:
        kind = "number" if constant.type.kind == "integer" else constant.type.kind
        if not self._figures and kind in (*NUMERIC_KINDS, "date", "time"):
            return hash(kind)
        return hash((kind, repr(Fraction(constant.value) if kind in NUMERIC_KINDS else constant.value)))

    def _member_shape(self, member: Rule | Input, whole: bool) -> int:
        if (member.key, whole) not in self._shapes:
            self._shapes[member.key, whole] = self._new_member_shape(member, whole)
        return self._shapes[member.key, whole]

    def _new_member_shape(self, member: Rule | Input, whole: bool) -> int:
        if isinstance(member, Input):
            return hash(("input", member.name))
        is_spelled_out = whole or (member.is_parameter and not self._figures)
        if not is_spelled_out and (key := self._shared_key(member)):
            return hash(key)
        if len(member.cases) == 1 and member.cases[0].always and not member.arguments:
            shape: int = self.shape(member.cases[0].value, whole=whole)
            return shape
        cases = tuple((case.condition, case.value, case.yields_to) for case in member.cases)
        return hash((tuple(dict(member.arguments)), self.shape(cases, whole=whole)))
