"""Lowers the scopes of one version, each name when it is first needed."""

from collections.abc import Mapping
from dataclasses import replace

from rulec.history.snapshot import Part, Provision, Snapshot
from rulec.ir import declarations, nodes, tables, units
from rulec.ir.coercion import Mismatch, alike, invalid, within_limits
from rulec.ir.expressions import Context, always
from rulec.ir.nodes import Apply, Case, Constant, Expr, Input, Origin, Program, Rule
from rulec.ir.ranks import Candidate, outranked_by, rank
from rulec.ir.scopes import Definer, Scope, gather
from rulec.source import limits, model, syntax
from rulec.source.positions import Report, Span
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import Type


class Lowering:
    """`uses` records which named scopes each scope looks into, so that a change is rechecked there too."""

    def __init__(self, snapshot: Snapshot, settings: model.Settings, report: Report) -> None:
        self.snapshot, self.settings, self.report = snapshot, settings, report
        self.members: dict[str, Rule | Input] = {}
        self.uses: set[tuple[str, str]] = set()
        # Rules that `provisions where` reads. Several of their definitions may apply at once.
        self.polled: set[str] = set()
        self._scopes: dict[str, Scope] = {}
        self._depths: dict[str, int] = {}
        self._in_progress: dict[str, syntax.Name] = {}

    def scope_of(self, provision_id: str) -> Scope:
        root = self.snapshot.scope_root(provision_id)
        if root.id not in self._scopes:
            self._scopes[root.id] = gather(self.snapshot, root, self.report)
        return self._scopes[root.id]

    def named_scope(self, name: str, user: Scope) -> Scope | None:
        self.uses.add((user.root.id, name))
        return next((self.scope_of(owner.id) for owner in self.snapshot.scope_owners(name)), None)

    def scope_that_has(self, name: str, other_than: Scope) -> str | None:
        for scope_name in self.snapshot.store.scope_owners:
            for owner in self.snapshot.scope_owners(scope_name):
                if owner.id != other_than.root.id and name in self.scope_of(owner.id):
                    return scope_name
        return None

    def context(self, provision: Provision) -> Context:
        return Context(self, self.scope_of(provision.id), provision)

    def report_mismatch(self, mismatch: Mismatch, provision: Provision) -> None:
        citation = self.snapshot.citation(provision.id)
        self.report.add(mismatch.span, mismatch.code, mismatch.message, citation=citation, help=mismatch.help)

    def origin(self, provision: Provision, part: Part, span: Span) -> Origin:
        filing = provision.origins.get(part)
        return Origin(span, provision.id, self.snapshot.citation(provision.id), filing.name if filing else "")

    def member(self, scope: Scope, use: syntax.Name, under: Provision | None = None) -> Rule | Input | None:
        """None means that it has no sound definition, which has been reported. Raises Mismatch at a cycle.

        With `under`, it is the rule as the provisions that this one outranks define it.
        """
        name, key = use.name, f"{scope.name}.{use.name}" + (f".under {under.id}" if under else "")
        if key in self.members:
            return self.members[key]
        if key in self._in_progress:
            circle = list(self._in_progress.values())[list(self._in_progress).index(key) :]
            path = " → ".join(step.name for step in (*circle, use))
            advice = (
                f"in an exception, write `ordinary({name})` for its value without the exception"
                if len(circle) == 1
                else "define one of these without the next"
            )
            raise Mismatch(use.span, f"`{name}` depends on itself: {path}", advice, "cycle")
        if len(self._in_progress) >= limits.RULE_DEPTH:
            raise self._too_deep(use)
        self._in_progress[key] = use
        try:
            if name in scope.rules:
                member: Rule | Input | None = self._rule(scope, use, key, under)
            else:
                member = (self._input if name in scope.inputs else self._parameter)(scope, name, key)
        finally:
            del self._in_progress[key]
        if member:
            self.members[key] = member
            self._depths[key] = 1 + max((self._depths[used] for used in nodes.keys(*member.parts)), default=0)
            if self._depths[key] == limits.RULE_DEPTH + 1:
                raise self._too_deep(use)
        return member

    def _too_deep(self, use: syntax.Name) -> Mismatch:
        message = f"rules depend on each other more than {limits.RULE_DEPTH} deep, which is the limit"
        return Mismatch(use.span, message, None, "limit")

    def resolve_type(
        self, declared: syntax.Declaration, scope: Scope, provision: Provision, name: str = ""
    ) -> Type:
        try:
            return declarations.resolve(declared, scope, (name,) if name else ())
        except Mismatch as mismatch:
            self.report_mismatch(mismatch, provision)
            return units.INVALID

    def _input(self, scope: Scope, name: str, key: str) -> Input:
        provision, declared = scope.inputs[name]
        type = self.resolve_type(declared.declaration, scope, provision)
        default = declared.declaration.default
        role = f"the default of `{name}`"
        lowered = self.context(provision).expect(default, type, role) if default else None
        source = self.members.get(lowered.key) if isinstance(lowered, nodes.InputRef) else None
        if lowered and not isinstance(lowered, Constant) and not (source and source.type == type):
            lowered = within_limits(lowered, type, role)
        return Input(
            self.origin(provision, ("inputs",), declared.name.span), key, name, type, lowered, declared.about
        )

    def _parameter(self, scope: Scope, name: str, key: str) -> Rule:
        provision, parameter = scope.parameters[name]
        value = self.context(provision).lower(parameter.value)
        origin = self.origin(provision, ("parameters", name), parameter.name.span)
        return Rule(
            key, name, (), value.type, (Case(origin, always(parameter.name), value),), is_parameter=True
        )

    def _arguments(self, scope: Scope, definer: Definer) -> tuple[tuple[str, Type], ...]:
        """An argument with no type takes that of the input or named type of the same name."""
        arguments: dict[str, Type] = {}
        for name, declared in definer.signature.arguments:
            if name.name in arguments:
                self.report_mismatch(
                    Mismatch(name.span, f"`{name.name}` is given twice", "rename one", "duplicate-name"),
                    definer.provision,
                )
            if declared is None and name.name in scope.inputs:
                declared = scope.inputs[name.name][1].declaration
            elif declared is None and name.name not in scope.types:
                advice = f"say what it is, as in `{name.name} as money`"
                self.report_mismatch(
                    Mismatch(name.span, f"the argument `{name.name}` needs a type", advice), definer.provision
                )
                declared = syntax.Declaration(name.span)
            arguments[name.name] = self.resolve_type(
                declared or syntax.Declaration(name.span, name), scope, definer.provision
            )
        return tuple(arguments.items())

    def _candidates(
        self, scope: Scope, definer: Definer, arguments: tuple[tuple[str, Type], ...]
    ) -> list[Candidate]:
        provision, source, name = definer.provision, definer.source, definer.signature.name
        context = Context(
            self, scope, provision, {argument: units.bare(type) for argument, type in arguments}
        )
        if isinstance(source, model.RuleTable):
            origin = self.origin(provision, ("tables", source.name.name), name.span)
            return list(tables.candidates(context, source, definer.signature, origin))
        return [
            Candidate(
                Case(
                    self.origin(provision, ("rules", name.name), one.span),
                    context.condition(one.condition) if one.condition else always(one),
                    context.lower(one.value),
                ),
                provision,
            )
            for one in source.definitions
        ]

    def _rule(self, scope: Scope, use: syntax.Name, key: str, under: Provision | None) -> Rule | None:
        name, definers = use.name, scope.rules[use.name]
        if under:
            lower = outranked_by(self.snapshot, under, [one.provision for one in definers])
            if not (definers := [one for one in definers if one.provision.id in lower]):
                message = f"this provision outranks no definition of `{name}`"
                raise Mismatch(
                    use.span, message, "name the provision that defines it under `notwithstanding`"
                )
        # One definition may give the arguments' types for all.
        leader = max(
            definers, key=lambda one: sum(declared is not None for _, declared in one.signature.arguments)
        )
        arguments = self._arguments(scope, leader)
        candidates = []
        for definer in definers:
            written = definer.signature.arguments
            if [one.name for one, _ in written] == [one for one, _ in arguments] and all(
                declared in (None, leading)
                for (_, declared), (_, leading) in zip(written, leader.signature.arguments, strict=True)
            ):
                candidates += self._candidates(scope, definer, arguments)
            else:
                message = f"`{name}` has other arguments in {self.snapshot.citation(leader.provision.id)}"
                self.report_mismatch(
                    Mismatch(definer.signature.span, message, f"write `{leader.signature.span.words}`"),
                    definer.provision,
                )
        if not candidates:
            return None
        try:
            type, values = alike(
                [one.case.value for one in candidates],
                f"define `{name}` as {{0}} in one place and {{1}} in another",
            )
            candidates = [
                replace(one, case=replace(one.case, value=value))
                for one, value in zip(candidates, values, strict=True)
            ]
            return Rule(key, name, arguments, type, rank(self.snapshot, name, candidates))
        except Mismatch as mismatch:
            culprit = next(
                (one for one in candidates if one.case.origin.span.scalar is mismatch.span.scalar),
                candidates[0],
            )
            self.report_mismatch(mismatch, culprit.provision)
            return Rule(key, name, arguments, units.INVALID, (candidates[0].case,))

    def provisions_where(self, scope: Scope, node: syntax.ProvisionsWhere) -> Expr:
        """The citations whose definition of a rule is yes, and is not displaced. Each becomes a rule of its own."""
        span, name = node.span, node.rule.name
        if name not in scope.rules:
            raise Mismatch(
                node.rule.span,
                f"there is no rule `{name}` here",
                did_you_mean(name, scope.rules),
                "unknown-name",
            )
        rule = self.member(scope, node.rule)
        if not isinstance(rule, Rule) or rule.type.kind == "invalid":
            return invalid(span)
        if rule.arguments or rule.type != units.BOOLEAN:
            raise Mismatch(node.rule.span, f"`{name}` must be a yes or no, without arguments", "define it so")
        self.polled.add(rule.key)
        cited = Type("list", item=units.TEXT)
        lists: list[Expr] = []
        for position, case in sorted(
            enumerate(rule.cases), key=lambda entry: self.snapshot.position(entry[1].origin.provision)
        ):
            says_yes = self._verdict(rule, position, span)
            one = Apply(span, cited, "list", (Constant(span, units.TEXT, case.origin.citation),))
            lists.append(nodes.If(span, cited, says_yes, one, Apply(span, cited, "list", ())))
        return Apply(span, cited, "distinct", (Apply(span, cited, "join", tuple(lists)),))

    def _verdict(self, rule: Rule, position: int, span: Span) -> Expr:
        """A rule that is the value of one case where that case wins, and otherwise no."""
        case = rule.cases[position]
        # The key must not shift when another provision gains a definition, or versions could not be compared.
        earlier = sum(one.origin.provision == case.origin.provision for one in rule.cases[:position])
        key = f"{rule.key}.{case.origin.provision}.{earlier + 1}"
        no = Constant(span, units.BOOLEAN, False)
        cases = [*(replace(rule.cases[upper], value=no) for upper in case.yields_to), case]
        if not case.always:
            cases.append(Case(replace(case.origin, span=span), Constant(span, units.BOOLEAN, True), no))
        cases = [
            replace(one, yields_to=tuple(range(index)), by_reading=()) for index, one in enumerate(cases)
        ]
        self.members[key] = Rule(key, rule.name, (), units.BOOLEAN, tuple(cases), polls=case.origin)
        self._depths[key] = self._depths[rule.key]
        return nodes.RuleRef(span, units.BOOLEAN, key)

    def program(self, name: str, outputs: Mapping[str, Expr], origin: Origin) -> Program:
        members = nodes.needed(self.members, *outputs.values())
        calendar = self.settings.calendar.text.upper() if self.settings.calendar else ""
        return Program(name, outputs, members, origin, calendar, self.settings.closed)

    def decision(self, provision: Provision, name: str) -> Program:
        declared, context = provision.content.decisions[name], self.context(provision)
        outputs: dict[str, Expr] = {}
        for output, node in declared.outputs:
            if output.name in outputs:
                message = f"`{output.name}` is listed twice"
                self.report_mismatch(
                    Mismatch(output.span, message, "delete one", "duplicate-name"), provision
                )
            outputs[output.name] = context.lower(node)
        return self.program(name, outputs, self.origin(provision, ("decisions",), declared.name.span))

    def condition(
        self, provision: Provision, part: Part, value: syntax.Node, when: syntax.Node | None = None
    ) -> Program:
        """A claim, or the condition of a reading, as a program with the one output `holds`."""
        context = self.context(provision)
        holds = context.condition(value)
        if when:
            holds = nodes.If(value.span, units.BOOLEAN, context.condition(when), holds, always(value))
        return self.program(part[0], {"holds": holds}, self.origin(provision, part, value.span))
