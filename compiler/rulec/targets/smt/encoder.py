"""Evaluates a program on variables, noting under what conditions each thing happens.

Without unrolling the result covers every input and may cover more, so `unsat` is a proof. With unrolling it covers
only some, so `unsat` proves nothing. Either way, an answer is only a candidate until it has been replayed.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from rulec.ir import nodes
from rulec.ir.digest import Digests
from rulec.ir.functions import ROUNDINGS
from rulec.ir.nodes import Apply, Expr, Input, Origin, Program, Rule
from rulec.source.positions import Span
from rulec.targets.smt.inputs import Variables
from rulec.targets.smt.lists import LIST_OPERATORS, Lists, as_list
from rulec.targets.smt.scalars import Scalars
from rulec.targets.smt.terms import ONE, ZERO, Term, text
from rulec.targets.smt.values import Beyond, Items, Opaque, Value
from rulec_runtime.dates import Calendar
from rulec_runtime.types import Type

UNROLLED_ROUNDS = 8
_MOST_WRITTEN_OUT = 120
_MOST_STEPS = 200_000

# `stop` is an error that is no fault of the rules, such as a limit. `beyond` is a case that unrolling left out.
Kind = Literal["win", "conflict", "gap", "absent", "zero", "step", "refusal", "missing", "stop", "beyond"]
FAULTS = ("conflict", "gap", "absent", "zero", "step")
Scope = Mapping[str, Value]


@dataclass(frozen=True)
class Event:
    kind: Kind
    member: str
    origin: Origin
    span: Span


@dataclass(eq=False)
class _Use:
    """One member worked out for one set of arguments. Conditions here assume that it is needed at all."""

    key: str
    origin: Origin
    value: Value = field(default_factory=lambda: Value(None))
    needs: list[tuple[Term, "_Use"]] = field(default_factory=list)
    events: list[tuple[Term, Event]] = field(default_factory=list)


class Encoding:
    """`events` maps each thing that can happen to its condition. Raises Beyond for a program that is too large.

    What happens to the stand-in item of an opaque list counts only while `inside_lists` holds.
    """

    def __init__(self, program: Program, variables: Variables) -> None:
        self.program, self.variables = program, variables
        self.terms, self.values = variables.terms, variables.values
        self.lists, self.scalars = (
            Lists(self.values),
            Scalars(self.terms, Calendar(program.calendar, program.closed)),
        )
        self.digests = Digests(program)
        self.inside_lists = self.terms.unknown("inside lists", "Bool")
        self.accepts = variables.accepted[id(program)]
        self._uses: dict[tuple[str, ...], _Use] = {}
        self._use = root = _Use("", program.origin)
        self._steps = 0
        self.outputs = {name: self.value(expr, {}, True) for name, expr in program.outputs.items()}
        self.events = self._gather(root)

    def _gather(self, root: _Use) -> dict[Event, Term]:
        needed: dict[_Use, list[Term]] = {root: [True]}
        events: dict[Event, list[Term]] = {}
        # A use is stored once it is finished, so in reverse each comes before all that it needs.
        for use in (root, *reversed(self._uses.values())):
            reached = self.terms.or_(*needed.get(use, ()))
            for path, other in use.needs:
                needed.setdefault(other, []).append(self.terms.and_(reached, path))
            for path, event in use.events:
                events.setdefault(event, []).append(self.terms.and_(reached, path))
        return {event: self.terms.or_(*conditions) for event, conditions in events.items()}

    def any_of(self, *kinds: Kind | str) -> Term:
        return self.terms.or_(*(condition for event, condition in self.events.items() if event.kind in kinds))

    @property
    def fails(self) -> Term:
        """Meant for use while `inside_lists` is false."""
        return self.terms.or_(
            self.terms.not_(self.accepts), self.any_of(*FAULTS, "refusal", "missing", "stop")
        )

    def _note(self, kind: Kind, span: Span, *conditions: Term) -> None:
        self._use.events.append(
            (self.terms.and_(*conditions), Event(kind, self._use.key, self._use.origin, span))
        )

    def _truth(self, expr: Expr, scope: Scope, path: Term) -> Term:
        value = self.value(expr, scope, path)
        return False if value.data is None else value.term

    def value(self, expr: Expr, scope: Scope, path: Term) -> Value:
        """`path` is the condition under which the member being worked out reaches `expr`."""
        terms = self.terms
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise Beyond
        match expr:
            case _ if path is False:
                return Value(None)
            case nodes.Constant():
                return self.values.constant(expr.value)
            case nodes.Local():
                return scope[expr.name]
            case nodes.RuleRef() | nodes.InputRef():
                return self._member(expr.key, [self.value(part, scope, path) for part in expr.parts], path)
            case nodes.If():
                condition = self._truth(expr.condition, scope, path)
                then = self.value(expr.then, scope, terms.and_(path, condition))
                return self.values.merge(
                    condition,
                    then,
                    self.value(expr.otherwise, scope, terms.and_(path, terms.not_(condition))),
                )
            case nodes.Present():
                value = self.value(expr.value, scope, path)
                self._note("absent", expr.span, path, value.absent)
                return Value(value.data)
            case nodes.Field():
                record = self.value(expr.record, scope, path).data
                return record[expr.name] if isinstance(record, dict) else Value(None)
            case nodes.Refuse():
                self._note("refusal", expr.span, path)
                return Value(None)
            case nodes.Each():
                return self._each(expr, scope, path)
            case nodes.Repeat():
                return self._repeat(expr, scope, path)
        assert isinstance(expr, Apply)
        return self._apply(expr, scope, path)

    def _member(self, key: str, arguments: list[Value], path: Term) -> Value:
        identity = (
            key,
            *(
                f"{index} {text(term)}"
                for index, one in enumerate(arguments)
                for term in self.values.flatten(one)
            ),
        )
        if identity not in self._uses:
            member, outer = self.program.members[key], self._use
            self._use = use = _Use(key, member.origin)
            use.value = self._input(member) if isinstance(member, Input) else self._rule(member, arguments)
            self._use, self._uses[identity] = outer, use
        self._use.needs.append((path, self._uses[identity]))
        return self._uses[identity].value

    def _input(self, member: Input) -> Value:
        given = self.variables.given[member.name]
        if member.required:
            self._note("missing", member.origin.span, given.absent)
            return Value(given.data)
        if member.default is None:
            return given
        return self.values.merge(
            given.absent, self.value(member.default, {}, given.absent), Value(given.data)
        )

    def _rule(self, rule: Rule, arguments: list[Value]) -> Value:
        terms, scope = (
            self.terms,
            {name: value for (name, _), value in zip(rule.arguments, arguments, strict=True)},
        )
        wins: list[Term] = []
        decided: Term = False
        results = []
        for case in rule.cases:
            self._use.origin = case.origin
            standing = terms.not_(terms.or_(*(wins[upper] for upper in case.yields_to)))
            wins.append(won := terms.and_(standing, self._truth(case.condition, scope, standing)))
            self._note("win", case.origin.span, won)
            if len(case.yields_to) < len(wins) - 1:
                self._note("conflict", case.origin.span, won, decided)
            decided = terms.or_(decided, won)
            results.append(self.value(case.value, scope, won))
        self._use.origin = rule.origin
        if not any(case.always for case in rule.cases):
            self._note("gap", rule.origin.span, terms.not_(decided))
        value = results[-1]
        for won, result in zip(wins[-2::-1], results[-2::-1], strict=True):
            value = self.values.merge(won, result, value)
        return value

    def _apply(self, expr: Apply, scope: Scope, path: Term) -> Value:
        terms, operator = self.terms, expr.operator
        if operator in ("and", "or"):
            first = self._truth(expr.operands[0], scope, path)
            second = self._truth(
                expr.operands[1], scope, terms.and_(path, first if operator == "and" else terms.not_(first))
            )
            return Value(terms.and_(first, second) if operator == "and" else terms.or_(first, second))
        if operator == "otherwise":
            value = self.value(expr.operands[0], scope, path)
            fallback = self.value(expr.operands[1], scope, terms.and_(path, value.absent))
            return self.values.merge(value.absent, fallback, Value(value.data))
        operands = [self.value(operand, scope, path) for operand in expr.operands]
        if any(one.data is None and one.absent is False for one in operands):
            # An operand has already stopped the evaluation.
            return Value(None)
        match operator:
            case "given":
                return Value(terms.not_(operands[0].absent))
            case "==" | "!=":
                same = self.values.equal(*operands)
                return Value(same if operator == "==" else terms.not_(same))
            case "record":
                return Value(
                    {name: value for (name, _), value in zip(expr.type.fields, operands, strict=True)}
                )
            case "list":
                return Value(Items(tuple((True, item) for item in operands)))
            case "in":
                return Value(self.lists.contains(operands[0], as_list(operands[1])))
            case "join":
                return Value(
                    self.lists.join([as_list(part) for part in operands])
                    if operands[1:]
                    else operands[0].data
                )
            case "min" | "max" | "lowest_given" | "highest_given":
                return self.lists.better(operator in ("min", "lowest_given"), *operands)
        if any(one.data is None for one in operands):
            return Value(None)
        if operator in LIST_OPERATORS:
            return self.lists.apply(
                operator, expr.type, as_list(operands[0]), *(one.term for one in operands[1:])
            )
        figures = [one.term for one in operands]
        if operator == "/":
            self._note("zero", expr.span, path, terms.equal(figures[1], ZERO))
        elif operator in ROUNDINGS or operator.startswith("range"):
            self._note("step", expr.span, path, terms.compare("<=", figures[-1], ZERO))
        elif operator == "date":
            self._note("stop", expr.span, path, terms.unknown("no such date", "Bool", *figures))
        return (
            self._range(expr, path, *figures)
            if operator.startswith("range")
            else Value(self.scalars.apply(operator, *figures))
        )

    def _range(self, expr: Apply, path: Term, start: Term, stop: Term, step: Term) -> Value:
        terms = self.terms
        shift = "add_months" if expr.operator == "range_of_months" else "+"

        def at(index: Term) -> Term:
            return self.scalars.apply(shift, start, terms.multiply(step, index))

        def reaches(index: int) -> Term:
            return terms.compare("<=", at(Fraction(index)), stop)

        fixed = isinstance(step, Fraction) and step > 0 and reaches(_MOST_WRITTEN_OUT) is False
        if fixed or self.variables.unroll:
            most = _MOST_WRITTEN_OUT if fixed else UNROLLED_ROUNDS
            self._note("beyond", expr.span, path, reaches(most))
            entries = ((reaches(index), Value(at(Fraction(index)))) for index in range(most))
            return Value(Items(tuple(entry for entry in entries if entry[0] is not False)))

        def member() -> tuple[Term, Value]:
            index = self.values.fresh(Type("integer")).term
            return terms.and_(terms.compare(">=", index, ZERO), terms.compare("<=", at(index), stop)), Value(
                at(index)
            )

        listed = self.values.opaque(terms.unknown(expr.operator, "Real", start, stop, step), member)
        at_least_one = terms.ite(terms.equal(listed.length, ZERO), ONE, listed.length)
        return Value(replace(listed, length=terms.ite(terms.compare("<=", start, stop), at_least_one, ZERO)))

    def _summary(self, expr: nodes.Each | nodes.Repeat, source: Value, scope: Scope, path: Term) -> Value:
        """What a loop gives, known only as the same wherever the loop, its source and its variables are."""
        body = expr.parts[1:]
        names = sorted(
            {one.name for one in nodes.walk(*body) if isinstance(one, nodes.Local)}
            & scope.keys() - {expr.variable}
        )
        operands = [
            term
            for value in (source, *(scope[name] for name in names))
            for term in self.values.flatten(value)
        ]
        key = self.digests.of((type(expr).__name__, expr.variable, expr.type, getattr(expr, "most", 0), body))
        self._note("stop", expr.span, path, self.terms.unknown((key, "fails"), "Bool", *operands))
        return self.values.unknown(expr.type, key, *operands)

    def _each(self, expr: nodes.Each, scope: Scope, path: Term) -> Value:
        terms, source = self.terms, self.value(expr.source, scope, path)
        items = as_list(source)

        def visit(there: Term, item: Value) -> tuple[Term, Value]:
            inner = {**scope, expr.variable: item}
            kept = terms.and_(there, self._truth(expr.condition, inner, terms.and_(path, there)))
            return kept, self.value(expr.value, inner, terms.and_(path, kept))

        if isinstance(items, Items) and expr.stops:
            found: Term = False
            for there, item in items.entries:
                found = terms.or_(found, visit(terms.and_(there, terms.not_(found)), item)[0])
            return Value(found)
        if isinstance(items, Items):
            visited = (visit(there, item) for there, item in items.entries)
            return Value(
                Items(
                    tuple(
                        entry
                        for entry in visited
                        if entry[1].data is not None or entry[1].absent is not False
                    )
                )
            )
        occupied = terms.compare(">", items.length, ZERO)
        known, item = items.member()
        visit(terms.and_(self.inside_lists, occupied, known), item)
        result = self._summary(expr, source, scope, path)
        if not isinstance(result.data, Opaque):
            return Value(terms.and_(occupied, result.term))
        unfiltered = isinstance(expr.condition, nodes.Constant) and expr.condition.value
        shorter = terms.ite(
            terms.compare("<", result.data.length, items.length), result.data.length, items.length
        )

        def member() -> tuple[Term, Value]:
            # What can go wrong here has been noted already.
            outer, self._use = self._use, _Use("", self._use.origin)
            kept, value = visit(*items.member())
            self._use = outer
            return terms.or_(terms.not_(path), kept), value

        return Value(Opaque(result.data.identity, items.length if unfiltered else shorter, member))

    def _repeat(self, expr: nodes.Repeat, scope: Scope, path: Term) -> Value:
        terms, state = self.terms, self.value(expr.start, scope, path)

        def advance(state: Value, there: Term) -> tuple[Term, Value]:
            inner = {**scope, expr.variable: state}
            goes_on = terms.and_(there, terms.not_(self._truth(expr.until, inner, terms.and_(path, there))))
            return goes_on, self.value(expr.step, inner, terms.and_(path, goes_on))

        if self.variables.unroll or expr.most <= UNROLLED_ROUNDS:
            entries: list[tuple[Term, Value]] = []
            there: Term = True
            while there is not False and len(entries) < min(expr.most, UNROLLED_ROUNDS):
                entries.append((there, state))
                there, state = advance(state, there)
            self._note("stop" if expr.most <= UNROLLED_ROUNDS else "beyond", expr.span, path, there)
            return Value(Items(tuple(entries)))
        advance(self.values.fresh(expr.type.items), self.inside_lists)
        states = as_list(self._summary(expr, state, scope, path))
        assert isinstance(states, Opaque)
        return Value(replace(states, length=terms.ite(terms.equal(states.length, ZERO), ONE, states.length)))
