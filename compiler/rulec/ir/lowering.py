"""Lowers one version to programs. Each rule and input is lowered when it is first needed."""

from collections.abc import Mapping
from dataclasses import dataclass

from rulec.history.snapshot import Provision, Snapshot
from rulec.ir import declarations, nodes, polling, units
from rulec.ir.coercion import Mismatch, invalid, within_limits
from rulec.ir.expressions import Context, always
from rulec.ir.nodes import Case, Constant, Expr, Input, Origin, Program, Rule
from rulec.ir.rules import lower_rule
from rulec.ir.scopes import Scope, Scopes
from rulec.source import limits, syntax
from rulec.source.model import Part
from rulec.source.positions import Report
from rulec.source.settings_model import Settings
from rulec_runtime.phrasing import did_you_mean

# Of expressions within expressions, through the rules that they use.
_MOST_NESTING = 30


@dataclass(frozen=True)
class _Wanted:
    """A name, at the place where it is used."""

    scope: Scope
    use: syntax.Name
    under: Provision | None

    @property
    def key(self) -> str:
        key = f"{self.scope.name}.{self.use.name}"
        return f"{key}.under {self.under.id}" if self.under else key


class _Postponed(Exception):
    """Gives up on the `users` of a member, until that member has been lowered on its own."""

    def __init__(self, wanted: _Wanted, users: dict[str, syntax.Name]) -> None:
        self.wanted = wanted
        self.users = users


class Lowering:
    def __init__(self, snapshot: Snapshot, settings: Settings, report: Report) -> None:
        self.snapshot = snapshot
        self.settings = settings
        self.report = report
        self.scopes = Scopes(snapshot, report, settings.hours.zone)
        self.calendar = settings.market
        self.hours = settings.hours
        self.members: dict[str, Rule | Input] = {}
        # Rules that `provisions where` reads. Several of their definitions may apply at once.
        self.polled: set[str] = set()
        self.nesting = 0
        self._unsound: set[str] = set()
        self._depths: dict[str, int] = {}
        self._in_progress: dict[str, syntax.Name] = {}

    def scope_of(self, provision_id: str) -> Scope:
        return self.scopes.of(provision_id)

    def context(self, provision: Provision) -> Context:
        return Context(self, self.scope_of(provision.id), provision)

    def decision(self, provision: Provision, name: str) -> Program:
        declared, context = provision.content.decisions[name], self.context(provision)
        outputs: dict[str, Expr] = {}
        for output, node in declared.outputs:
            if output.name in outputs:
                message = f"`{output.name}` is listed twice"
                context.report(Mismatch(output.span, message, "delete one", "duplicate-name"))
            outputs[output.name] = context.lower(node)
        return self.program(name, outputs, self.scopes.origin(provision, ("decisions",), declared.name.span))

    def condition(
        self, provision: Provision, part: Part, value: syntax.Node, when: syntax.Node | None = None
    ) -> Program:
        """A claim, or the condition of a reading, as a program with the one output `holds`."""
        context = self.context(provision)
        holds = context.condition(value)
        if when:
            holds = nodes.If(value.span, units.BOOLEAN, context.condition(when), holds, always(value))
        return self.program(part[0], {"holds": holds}, self.scopes.origin(provision, part, value.span))

    def program(self, name: str, outputs: Mapping[str, Expr], origin: Origin) -> Program:
        members = nodes.needed(self.members, *outputs.values())
        return Program(name, outputs, members, origin, self.calendar, self.settings.closed)

    def member(self, scope: Scope, use: syntax.Name, under: Provision | None = None) -> Rule | Input | None:
        """The rule or input that a name means, or None if it has no sound definition. Raises Mismatch at a cycle.

        With `under`, it is the rule as the provisions that this one outranks define it.
        """
        wanted = _Wanted(scope, use, under)
        if wanted.key in self.members:
            return self.members[wanted.key]
        if wanted.key in self._unsound:
            return None
        if wanted.key in self._in_progress:
            raise self._cycle(wanted.key, use)
        if len(self._in_progress) >= limits.RULE_DEPTH:
            raise _too_deep(use)
        if not self._in_progress:
            return self._lower_outermost(wanted)
        if self.nesting > _MOST_NESTING:
            raise _Postponed(wanted, dict(self._in_progress))
        return self._lower(wanted)

    def _lower_outermost(self, wanted: _Wanted) -> Rule | Input | None:
        """Lowers a member, and first any that it needs from too deep within a chain for Python's stack."""
        postponed: list[_Postponed] = []
        while True:
            try:
                if not postponed:
                    return self._lower(wanted)
                self._lower_postponed(postponed[-1])
                postponed.pop()
            except _Postponed as deeper:
                postponed.append(deeper)

    def _lower_postponed(self, postponed: _Postponed) -> None:
        wanted = postponed.wanted
        self._in_progress = dict(postponed.users)
        try:
            self._lower(wanted)
        except Mismatch as mismatch:
            self.scopes.report_mismatch(
                mismatch, wanted.under or wanted.scope.declaration(wanted.use.name).provision
            )
        finally:
            self._in_progress = {}
        if wanted.key not in self.members:
            self._unsound.add(wanted.key)

    def _lower(self, wanted: _Wanted) -> Rule | Input | None:
        self._in_progress[wanted.key] = wanted.use
        try:
            member = self._new_member(wanted)
        finally:
            del self._in_progress[wanted.key]
        if member:
            self._keep(member, wanted.use)
        return member

    def provisions_where(self, scope: Scope, node: syntax.ProvisionsWhere) -> Expr:
        name = node.rule.name
        if name not in scope.rules:
            advice = did_you_mean(name, scope.rules)
            raise Mismatch(node.rule.span, f"there is no rule `{name}` here", advice, "unknown-name")
        rule = self.member(scope, node.rule)
        if not isinstance(rule, Rule) or rule.type.kind == "invalid":
            return invalid(node.span)
        if rule.arguments or rule.type != units.BOOLEAN:
            raise Mismatch(node.rule.span, f"`{name}` must be a yes or no, without arguments", "define it so")
        self.polled.add(rule.key)
        votes = polling.votes(self.snapshot, rule, node.span)
        for vote in votes:
            self.members[vote.key] = vote
            self._depths[vote.key] = self._depths[rule.key]
        return polling.citations_in_favor(votes, node.span)

    def _new_member(self, wanted: _Wanted) -> Rule | Input | None:
        scope, name = wanted.scope, wanted.use.name
        if name in scope.rules:
            return lower_rule(self, scope, wanted.use, wanted.key, wanted.under)
        if name in scope.inputs:
            return self._input(scope, name, wanted.key)
        return self._parameter(scope, name, wanted.key)

    def _keep(self, member: Rule | Input, use: syntax.Name) -> None:
        self.members[member.key] = member
        depth = 1 + max((self._depths[used] for used in nodes.keys(*member.parts)), default=0)
        self._depths[member.key] = depth
        # Only the first rule past the limit is reported.
        if depth == limits.RULE_DEPTH + 1:
            raise _too_deep(use)

    def _cycle(self, key: str, use: syntax.Name) -> Mismatch:
        circle = list(self._in_progress.values())[list(self._in_progress).index(key) :]
        path = " → ".join(link.name for link in (*circle, use))
        advice = "define one of these without the next"
        if len(circle) == 1:
            advice = f"in an exception, write `ordinary({use.name})` for its value without the exception"
        return Mismatch(use.span, f"`{use.name}` depends on itself: {path}", advice, "cycle")

    def _input(self, scope: Scope, name: str, key: str) -> Input:
        provision, declared = scope.inputs[name]
        type = declarations.resolve_or_report(self.scopes, declared.declaration, provision)
        default = None
        if declared.declaration.default:
            role = f"the default of `{name}`"
            default = self.context(provision).expect(declared.declaration.default, type, role)
            source = self.members.get(default.key) if isinstance(default, nodes.InputRef) else None
            # A constant is checked now, and another input of the same type has been checked already.
            if not isinstance(default, Constant) and not (source and source.type == type):
                default = within_limits(default, type, role)
        origin = self.scopes.origin(provision, ("inputs",), declared.name.span)
        return Input(
            origin, scope=scope.name, key=key, name=name, type=type, default=default, about=declared.about
        )

    def _parameter(self, scope: Scope, name: str, key: str) -> Rule:
        provision, parameter = scope.parameters[name]
        value = self.context(provision).lower(parameter.value)
        origin = self.scopes.origin(provision, ("parameters", name), parameter.name.span)
        cases = (Case(origin, always(parameter.name), value),)
        return Rule(
            scope=scope.name,
            key=key,
            name=name,
            arguments=(),
            type=value.type,
            cases=cases,
            is_parameter=True,
        )


def _too_deep(use: syntax.Name) -> Mismatch:
    message = f"rules depend on each other more than {limits.RULE_DEPTH} deep, which is the limit"
    return Mismatch(use.span, message, code="limit")
