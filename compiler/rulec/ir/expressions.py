"""Lowers one expression: resolves its names and checks its types."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from rulec.history.snapshot import Provision
from rulec.ir import functions, nodes, operators, units
from rulec.ir.coercion import Mismatch, alike, as_list, invalid, present, record_type, require
from rulec.ir.nodes import Apply, Constant, Expr
from rulec.ir.scopes import Scope
from rulec.ir.units import BOOLEAN, NOTHING
from rulec.source import syntax
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import WEEKDAYS, Type

if TYPE_CHECKING:
    from rulec.ir.lowering import Lowering


def _choice(node: syntax.Name) -> Expr:
    return Constant(node.span, Type("choice", choices=(node.name,)), node.name)


def always(node: syntax.Node) -> Expr:
    return Constant(node.span, BOOLEAN, True)


@dataclass(frozen=True)
class Context:
    """Where an expression stands, and the arguments and variables that it can see."""

    lowering: "Lowering"
    scope: Scope
    provision: Provision
    variables: Mapping[str, Type] = field(default_factory=dict)

    def lower(self, node: syntax.Node, hint: Type = NOTHING) -> Expr:
        """Reports a fault and goes on. A bare word that is among the choices of `hint` is that choice."""
        try:
            return self._lower(node, hint)
        except Mismatch as mismatch:
            self.lowering.report_mismatch(mismatch, self.provision)
            return invalid(node.span)

    def expect(self, node: syntax.Node, wanted: Type, role: str) -> Expr:
        try:
            return require(self.lower(node, wanted), wanted, role)
        except Mismatch as mismatch:
            self.lowering.report_mismatch(mismatch, self.provision)
            return invalid(node.span)

    def condition(self, node: syntax.Node) -> Expr:
        return self.expect(node, BOOLEAN, "a condition")

    def binding(self, name: syntax.Name, type: Type) -> "Context":
        return replace(self, variables={**self.variables, name.name: type})

    def _lower(self, node: syntax.Node, hint: Type) -> Expr:
        span = node.span
        match node:
            case syntax.Literal():
                return Constant(span, Type(node.kind, optional=node.value is None), node.value)
            case syntax.Name():
                return self._name(node, hint)
            case syntax.Field():
                return self._field(node)
            case syntax.Operation():
                return self._operation(node, hint)
            case syntax.Call():
                return self._call(node)
            case syntax.Conditional():
                branches = (self.lower(node.then, hint), self.lower(node.otherwise, hint))
                type, (then, otherwise) = alike(branches, "have {0} after `then` and {1} after `else`")
                return nodes.If(span, type, self.condition(node.condition), then, otherwise)
            case syntax.ListOf():
                return operators.make_list(span, [self.lower(item, hint.item or hint) for item in node.items])
            case syntax.RecordOf():
                return self._record(node)
            case syntax.Each() | syntax.Quantified():
                return self._each(node)
            case syntax.Repeat():
                return self._repeat(node)
            case syntax.ProvisionsWhere():
                return self.lowering.provisions_where(self.scope, node)
            case syntax.Refusal():
                return nodes.Refuse(span, NOTHING, node.reason)
            case syntax.Citation():
                return self._citation(node)
        return invalid(span)

    def _name(self, node: syntax.Name, hint: Type) -> Expr:
        name = node.name
        if name in self.variables:
            return nodes.Local(node.span, self.variables[name], name)
        if name in hint.choices:
            return _choice(node)
        if name in self.scope:
            return self._reference(self.scope, node, node, None)
        if name in self.scope.choices or name in WEEKDAYS:
            return _choice(node)
        raise self._unknown(self.scope, node, [*hint.choices, *self.variables, *self.scope.choices], hint)

    def _unknown(self, scope: Scope, node: syntax.Name, also: list[str], hint: Type = NOTHING) -> Mismatch:
        name = node.name
        if name in scope.tables:
            defined = listed(f"`{one.name.name}`" for one in scope.tables[name][1].signatures)
            return Mismatch(node.span, f"`{name}` is a table, not a value", f"use what it defines: {defined}")
        advice = did_you_mean(name, [*scope.values, *also])
        if hint.choices:
            return Mismatch(
                node.span, f"`{name}` is not {hint}", advice or "use one of those", "unknown-name"
            )
        if elsewhere := self.lowering.scope_that_has(name, scope):
            advice = f"did you mean `{elsewhere}.{name}`?"
        advice = advice or "declare it under `inputs`, `parameters` or `rules`, or as a choice under `types`"
        return Mismatch(node.span, f"nothing is named `{name}` here", advice, "unknown-name")

    def _other_scope(self, node: syntax.Field) -> Scope | None:
        owner = node.owner
        if not isinstance(owner, syntax.Name) or owner.name in self.variables:
            return None
        other = self.lowering.named_scope(owner.name, self.scope)
        if owner.name in self.scope and not (other and node.name.name in other):
            return None
        if other is None:
            known = [*self.lowering.snapshot.store.scope_owners, *self.scope.values, *self.variables]
            advice = did_you_mean(owner.name, set(known) - {owner.name}, "a scope is started with `scope:`")
            raise Mismatch(
                owner.span, f"there is no scope or record `{owner.name}` here", advice, "unknown-name"
            )
        if node.name.name not in other:
            raise self._unknown(other, node.name, [])
        return other

    def _field(self, node: syntax.Field) -> Expr:
        if other := self._other_scope(node):
            return self._reference(other, node.name, node, None)
        record = present(self.lower(node.owner))
        fields, name = dict(record.type.fields), node.name.name
        if record.type.kind == "invalid":
            return record
        if name not in fields:
            advice = (
                "take it from each item: `x.field for each x in …`"
                if record.type.item
                else did_you_mean(name, fields)
            )
            raise Mismatch(
                node.name.span,
                f"`{record.span.words}` is {record.type}, with no field `{name}`",
                advice,
                "unknown-name",
            )
        return nodes.Field(node.span, fields[name], record, name)

    def _reference(
        self,
        scope: Scope,
        name: syntax.Name,
        use: syntax.Node,
        given: tuple[syntax.Node, ...] | None,
        under: Provision | None = None,
    ) -> Expr:
        member = self.lowering.member(scope, name, under)
        if member is None:
            return invalid(use.span)
        wanted = member.arguments if isinstance(member, nodes.Rule) else ()
        if len(given or ()) != len(wanted):
            sample = f"{name.name}({', '.join(argument for argument, _ in wanted)})" if wanted else name.name
            message = f"`{name.name}` takes {len(wanted) or 'no'} argument{'s' * (len(wanted) != 1)}"
            raise Mismatch(use.span, message, f"write it like `{sample}`")
        if isinstance(member, nodes.Input):
            return nodes.InputRef(use.span, units.bare(member.type), member.key)
        arguments = tuple(
            self.expect(node, type, f"the argument `{argument}` of `{name.name}`")
            for node, (argument, type) in zip(given or (), wanted, strict=True)
        )
        return nodes.RuleRef(use.span, member.type, member.key, arguments)

    def _call(self, node: syntax.Call) -> Expr:
        callee = node.callee
        if isinstance(callee, syntax.Field):
            if other := self._other_scope(callee):
                return self._reference(other, callee.name, node, node.arguments)
            raise Mismatch(node.span, "only a rule or a function takes arguments", "to multiply, write `*`")
        takes_arguments = any(one.signature.arguments for one in self.scope.rules.get(callee.name, ()))
        if takes_arguments or (callee.name in self.scope and callee.name not in functions.FUNCTIONS):
            return self._reference(self.scope, callee, node, node.arguments)
        if callee.name == "ordinary":
            return self._ordinary(node)
        arguments = [self.lower(argument) for argument in node.arguments]
        if callee.name not in functions.FUNCTIONS:
            raise (
                self._unknown(self.scope, callee, list(functions.FUNCTIONS))
                if callee.name != "round"
                else Mismatch(
                    callee.span,
                    "a rule must say how it rounds",
                    f"use {listed(functions.ROUNDINGS, 'or')}",
                    "unknown-name",
                )
            )
        if any(units.has_fault(argument.type) for argument in arguments):
            return invalid(node.span)
        return self._with_calendar(functions.call(node.span, callee.name, arguments))

    def _ordinary(self, node: syntax.Call) -> Expr:
        match node.arguments:
            case (syntax.Name() as rule,) | (syntax.Call(callee=syntax.Name() as rule),) if (
                rule.name in self.scope.rules
            ):
                return self._reference(
                    self.scope, rule, node, getattr(node.arguments[0], "arguments", None), self.provision
                )
        raise Mismatch(node.span, "`ordinary` takes one rule of this scope", "write it like `ordinary(fee)`")

    def _operation(self, node: syntax.Operation, hint: Type) -> Expr:
        first = self.lower(node.operands[0], hint if node.operator == "otherwise" else NOTHING)
        if units.has_fault(first.type) and node.operator in ("==", "!=", "in"):
            return invalid(node.span)
        operands = [first, *(self.lower(operand, first.type) for operand in node.operands[1:])]
        if any(units.has_fault(operand.type) for operand in operands):
            return invalid(node.span)
        return self._with_calendar(operators.operate(node.span, node.operator, operands))

    def _with_calendar(self, expr: Expr) -> Expr:
        if (
            isinstance(expr, Apply)
            and expr.operator in functions.CALENDAR_OPERATORS
            and not self.lowering.settings.calendar
        ):
            advice = "add `calendar: XNYS`, or another market's code, to rulebook.yaml"
            raise Mismatch(expr.span, "business days need a calendar", advice, "no-calendar")
        return expr

    def _record(self, node: syntax.RecordOf) -> Expr:
        values: dict[str, Expr] = {}
        for name, value in node.fields:
            if name.name in values:
                raise Mismatch(name.span, f"`{name.name}` is given twice", "delete one", "duplicate-name")
            values[name.name] = self.lower(value)
        type = record_type(node.span, ((name, value.type) for name, value in values.items()))
        return Apply(node.span, type, "record", tuple(values.values()))

    def _each(self, node: syntax.Each | syntax.Quantified) -> Expr:
        source = as_list(self.lower(node.source))
        items = source.type.items
        if items == NOTHING:
            raise Mismatch(source.span, "this list is always empty", "give it items")
        inner, variable = self.binding(node.variable, items), node.variable.name
        condition = inner.condition(node.condition) if node.condition else always(node)
        if isinstance(node, syntax.Each):
            value = inner.lower(node.value)
            return nodes.Each(node.span, Type("list", item=value.type), variable, source, condition, value)
        if node.quantifier == "some":
            return nodes.Each(node.span, BOOLEAN, variable, source, condition, always(node), stops=True)
        exception = Apply(node.span, BOOLEAN, "not", (condition,))
        found = nodes.Each(node.span, BOOLEAN, variable, source, exception, always(node), stops=True)
        return Apply(node.span, BOOLEAN, "not", (found,))

    def _repeat(self, node: syntax.Repeat) -> Expr:
        start = self.lower(node.start)
        state = start.type
        # The next state may be wider than the first (more choices, or optional), so widen until it settles.
        for _ in range(8):
            inner = self.binding(node.variable, state)
            step = inner.lower(node.step)
            wider = units.common(state, step.type)
            if wider == state:
                return nodes.Repeat(
                    node.span,
                    Type("list", item=state),
                    node.variable.name,
                    start,
                    step,
                    inner.condition(node.until),
                    node.most,
                )
            if wider is None:
                break
            state = wider
        raise Mismatch(
            node.step.span,
            f"this repeat starts from {start.type} but goes on to {step.type}",
            "make them alike",
        )

    def _citation(self, node: syntax.Citation) -> Expr:
        link, snapshot = self.provision.link(node), self.lowering.snapshot
        if link and not snapshot.get(link.target):
            raise Mismatch(
                node.span, f"`{node.text}` has been repealed", "amend this rule too", "repealed-citation"
            )
        return Constant(node.span, units.TEXT, snapshot.citation(link.target)) if link else invalid(node.span)
