"""Lowers one expression: resolves its names and checks its types."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Protocol

from rulec.history.snapshot import Provision
from rulec.ir import functions, hours, nodes, operators, units
from rulec.ir.coercion import Mismatch, alike, as_list, invalid, present, record_type, require
from rulec.ir.nodes import Apply, Constant, Expr
from rulec.ir.scopes import Scope, Scopes
from rulec.ir.spelling import word_type
from rulec.ir.units import BOOLEAN, NOTHING
from rulec.source import syntax
from rulec.source.settings_model import Hours
from rulec_runtime.phrasing import did_you_mean, listed, plural
from rulec_runtime.types import WEEKDAYS, Type

# A repeat's state may be wider than its start (more choices, or optional). It must settle within this many tries.
_MOST_WIDENINGS = 8

_BUILT_IN = [*functions.FUNCTIONS, *hours.FUNCTIONS]


class Members(Protocol):
    """Gives an expression the rules and inputs that it names, lowering them if need be."""

    scopes: Scopes
    calendar: str
    hours: Hours
    # How many expressions are being lowered, each within the last.
    nesting: int

    def member(
        self, scope: Scope, use: syntax.Name, under: Provision | None = None
    ) -> nodes.Rule | nodes.Input | None: ...

    def provisions_where(self, scope: Scope, node: syntax.ProvisionsWhere) -> Expr: ...


def _literal(node: syntax.Literal, market: Hours) -> Expr:
    if node.kind == "time":
        return hours.literal(node, market)
    type = (
        word_type(node.value) if isinstance(node.value, str) else Type(node.kind, optional=node.value is None)
    )
    return Constant(node.span, type, node.value)


def always(node: syntax.Node) -> Expr:
    return Constant(node.span, BOOLEAN, True)


@dataclass(frozen=True)
class Context:
    """Where an expression stands, and the arguments and variables that it can see."""

    members: Members
    scope: Scope
    provision: Provision
    variables: Mapping[str, Type] = field(default_factory=dict)

    def lower(self, node: syntax.Node, hint: Type = NOTHING) -> Expr:
        """Lowers an expression, or reports its fault. A bare word among the choices of `hint` is that choice."""
        self.members.nesting += 1
        try:
            return self._lower(node, hint)
        except Mismatch as mismatch:
            self.report(mismatch)
            return invalid(node.span)
        finally:
            self.members.nesting -= 1

    def expect(self, node: syntax.Node, wanted: Type, role: str) -> Expr:
        """Lowers an expression that must be of one type. `role` names it in the message."""
        try:
            return require(self.lower(node, wanted), wanted, role)
        except Mismatch as mismatch:
            self.report(mismatch)
            return invalid(node.span)

    def condition(self, node: syntax.Node | None, holder: syntax.Node | None = None) -> Expr:
        """Lowers a condition. One that is left out of `holder` always holds."""
        if node is None:
            assert holder
            return always(holder)
        return self.expect(node, BOOLEAN, "a condition")

    def report(self, mismatch: Mismatch) -> None:
        self.members.scopes.report_mismatch(mismatch, self.provision)

    def with_variables(self, variables: Mapping[str, Type]) -> "Context":
        return replace(self, variables={**self.variables, **variables})

    def _lower(self, node: syntax.Node, hint: Type) -> Expr:
        span = node.span
        match node:
            case syntax.Literal():
                return _literal(node, self.members.hours)
            case syntax.Name():
                return self._name(node, hint)
            case syntax.Field():
                return self._field(node)
            case syntax.Operation():
                return self._operation(node, hint)
            case syntax.Call():
                return self._call(node)
            case syntax.Conditional():
                return self._conditional(node, hint)
            case syntax.ListOf():
                return operators.make_list(span, [self.lower(item, hint.item or hint) for item in node.items])
            case syntax.RecordOf():
                return self._record(node)
            case syntax.Each() | syntax.Quantified():
                return self._each(node)
            case syntax.Repeat():
                return self._repeat(node)
            case syntax.ProvisionsWhere():
                return self.members.provisions_where(self.scope, node)
            case syntax.Refusal():
                return nodes.Refuse(span, NOTHING, node.reason)
            case syntax.Citation():
                return self._citation(node)
        return invalid(span)

    def _name(self, node: syntax.Name, hint: Type) -> Expr:
        name = node.name
        if name in self.variables:
            return nodes.Local(node.span, self.variables[name], name)
        if name in self.scope and name not in hint.choices:
            return self._reference(self.scope, node, node)
        if name in hint.choices or name in self.scope.choices or name in WEEKDAYS:
            return Constant(node.span, Type("choice", choices=(name,)), name)
        raise self._unknown(
            self.scope, node, [*hint.choices, *self.variables, *sorted(self.scope.choices)], hint
        )

    def _unknown(
        self, scope: Scope, node: syntax.Name, also_known: list[str], hint: Type = NOTHING
    ) -> Mismatch:
        name = node.name
        if name in scope.tables:
            defined = listed(f"`{rule}`" for rule in scope.tables[name].item.defined_names)
            return Mismatch(node.span, f"`{name}` is a table, not a value", f"use what it defines: {defined}")
        advice = did_you_mean(name, hint.choices) or did_you_mean(name, [*scope.values, *also_known])
        if hint.choices:
            return Mismatch(
                node.span, f"`{name}` is not {hint}", advice or "use one of those", "unknown-name"
            )
        if elsewhere := self.members.scopes.other_that_has(name, scope):
            advice = f"did you mean `{elsewhere}.{name}`?"
        advice = advice or "declare it under `inputs`, `parameters` or `rules`, or as a choice under `types`"
        return Mismatch(node.span, f"nothing is named `{name}` here", advice, "unknown-name")

    def _other_scope(self, node: syntax.Field) -> Scope | None:
        """The scope in `scope.name`, or None if this is a record's field."""
        owner = node.owner
        if not isinstance(owner, syntax.Name) or owner.name in self.variables:
            return None
        other = self.members.scopes.named(owner.name, self.scope)
        if other and node.name.name in other:
            return other
        if owner.name in self.scope:
            return None
        if other:
            raise self._unknown(other, node.name, [])
        known = {*self.members.scopes.snapshot.store.scope_owners, *self.scope.values, *self.variables}
        advice = did_you_mean(owner.name, known - {owner.name}, "a scope is started with `scope:`")
        raise Mismatch(owner.span, f"there is no scope or record `{owner.name}` here", advice, "unknown-name")

    def _field(self, node: syntax.Field) -> Expr:
        if other := self._other_scope(node):
            return self._reference(other, node.name, node)
        record = present(self.lower(node.owner))
        fields, name = dict(record.type.fields), node.name.name
        if record.type.kind == "invalid":
            return record
        if name in fields:
            return nodes.Field(node.span, fields[name], record, name)
        message = f"`{record.span.words}` is {record.type}, with no field `{name}`"
        advice = did_you_mean(name, fields)
        if record.type.item:
            advice = "take it from each item: `x.field for each x in …`"
        raise Mismatch(node.name.span, message, advice, "unknown-name")

    def _reference(
        self,
        scope: Scope,
        name: syntax.Name,
        use: syntax.Node,
        given: tuple[syntax.Node, ...] = (),
        under: Provision | None = None,
    ) -> Expr:
        """A use of a rule or an input, with the arguments that are `given` to it."""
        member = self.members.member(scope, name, under)
        if member is None:
            return invalid(use.span)
        wanted = dict(member.arguments)
        if len(given) != len(wanted):
            sample = f"{name.name}({', '.join(wanted)})" if wanted else name.name
            message = f"`{name.name}` takes {len(wanted) or 'no'} {plural('argument', len(wanted))}"
            raise Mismatch(use.span, message, f"write it like `{sample}`")
        if isinstance(member, nodes.Input):
            return nodes.InputRef(use.span, units.bare(member.type), member.key)
        arguments = tuple(
            self.expect(node, type, f"the argument `{argument}` of `{name.name}`")
            for node, (argument, type) in zip(given, wanted.items(), strict=True)
        )
        return nodes.RuleRef(use.span, member.type, member.key, arguments)

    def _call(self, node: syntax.Call) -> Expr:
        callee = node.callee
        if isinstance(callee, syntax.Field):
            if other := self._other_scope(callee):
                return self._reference(other, callee.name, node, node.arguments)
            raise Mismatch(node.span, "only a rule or a function takes arguments", "to multiply, write `*`")
        if self._calls_own_rule(callee.name):
            return self._reference(self.scope, callee, node, node.arguments)
        if callee.name == "ordinary":
            return self._ordinary(node)
        return self._function(node, callee)

    def _calls_own_rule(self, name: str) -> bool:
        """A rule hides the built-in function of its name only if it takes arguments."""
        if name in _BUILT_IN:
            return any(definer.signature.arguments for definer in self.scope.rules.get(name, ()))
        return name in self.scope

    def _function(self, node: syntax.Call, callee: syntax.Name) -> Expr:
        arguments = [self.lower(argument) for argument in node.arguments]
        if callee.name == "round":
            advice = f"use {listed(functions.ROUNDINGS, 'or')}"
            raise Mismatch(callee.span, "a rule must say how it rounds", advice, "unknown-name")
        if callee.name not in _BUILT_IN:
            raise self._unknown(self.scope, callee, _BUILT_IN)
        if any(units.has_fault(argument.type) for argument in arguments):
            return invalid(node.span)
        if callee.name in hours.FUNCTIONS:
            return hours.call(node.span, callee.name, arguments, self.members.hours, self.members.calendar)
        return self._with_calendar(functions.call(node.span, callee.name, arguments))

    def _ordinary(self, node: syntax.Call) -> Expr:
        """`ordinary(fee)`: the rule as the provisions that this one outranks define it."""
        match node.arguments:
            case [syntax.Name() as rule] if rule.name in self.scope.rules:
                return self._reference(self.scope, rule, node, under=self.provision)
            case [syntax.Call(callee=syntax.Name() as rule) as call] if rule.name in self.scope.rules:
                return self._reference(self.scope, rule, node, call.arguments, under=self.provision)
        raise Mismatch(node.span, "`ordinary` takes one rule of this scope", "write it like `ordinary(fee)`")

    def _conditional(self, node: syntax.Conditional, hint: Type) -> Expr:
        branches = (self.lower(node.then, hint), self.lower(node.otherwise, hint))
        type, (then, otherwise) = alike(branches, "have {0} after `then` and {1} after `else`")
        return nodes.If(node.span, type, self.condition(node.condition), then, otherwise)

    def _operation(self, node: syntax.Operation, hint: Type) -> Expr:
        first = self.lower(node.operands[0], hint if node.operator == "otherwise" else NOTHING)
        # Without the first operand's choices, a word in the second would seem unknown.
        if units.has_fault(first.type) and node.operator in ("==", "!=", "in"):
            return invalid(node.span)
        operands = [first, *(self.lower(operand, first.type) for operand in node.operands[1:])]
        if any(units.has_fault(operand.type) for operand in operands):
            return invalid(node.span)
        return self._with_calendar(operators.operate(node.span, node.operator, operands))

    def _with_calendar(self, expr: Expr) -> Expr:
        needs_calendar = isinstance(expr, Apply) and expr.operator in functions.CALENDAR_OPERATORS
        if needs_calendar and not self.members.calendar:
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
        span, variable = node.span, node.variable.name
        source = as_list(self.lower(node.source))
        if source.type.items == NOTHING:
            raise Mismatch(source.span, "this list is always empty", "give it items")
        inner = self.with_variables({variable: source.type.items})
        condition = inner.condition(node.condition, node)
        if isinstance(node, syntax.Each):
            value = inner.lower(node.value)
            return nodes.Each(span, Type("list", item=value.type), variable, source, condition, value)
        if node.quantifier == "some":
            return nodes.Each(span, BOOLEAN, variable, source, condition, always(node), stops=True)
        fails = Apply(span, BOOLEAN, "not", (condition,))
        some_item_fails = nodes.Each(span, BOOLEAN, variable, source, fails, always(node), stops=True)
        return Apply(span, BOOLEAN, "not", (some_item_fails,))

    def _repeat(self, node: syntax.Repeat) -> Expr:
        start = self.lower(node.start)
        # Each round may bring other words, so none are counted on.
        state = units.with_any_words(start.type)
        for _ in range(_MOST_WIDENINGS):
            inner = self.with_variables({node.variable.name: state})
            step = inner.lower(node.step)
            wider = units.common(state, step.type)
            if wider is None:
                break
            if wider == state:
                return nodes.Repeat(
                    node.span,
                    Type("list", item=state),
                    variable=node.variable.name,
                    start=start,
                    step=step,
                    until=inner.condition(node.until),
                    most=node.most,
                )
            state = units.with_any_words(wider)
        message = f"this repeat starts from {start.type} but goes on to {step.type}"
        raise Mismatch(node.step.span, message, "make them alike")

    def _citation(self, node: syntax.Citation) -> Expr:
        link, snapshot = self.provision.link(node), self.members.scopes.snapshot
        if link is None:
            return invalid(node.span)
        if not snapshot.get(link.target):
            raise Mismatch(
                node.span, f"`{node.text}` has been repealed", "amend this rule too", "repealed-citation"
            )
        return Constant(node.span, units.TEXT, snapshot.citation(link.target))
