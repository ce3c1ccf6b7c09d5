"""Evaluates a program on variables, noting under what conditions each thing happens.

Without unrolling the result covers every input and may cover more, so `unsat` is a proof. With unrolling it covers
only some, so `unsat` proves nothing. Either way, an answer is only a candidate until it has been replayed.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial

from rulec.ir import nodes
from rulec.ir.digest import Digests
from rulec.ir.nodes import Apply, Expr, Input, Program, Rule
from rulec.targets.smt.events import ERRORS, Event, Kind, Recorder
from rulec.targets.smt.inputs import UNROLLED_ROUNDS, Variables
from rulec.targets.smt.lists import as_list
from rulec.targets.smt.operators import Operators
from rulec.targets.smt.terms import ZERO, Term, text
from rulec.targets.smt.values import NEVER, Beyond, Items, Opaque, Value
from rulec_runtime.calendars import Calendar

_MOST_STEPS = 200_000

# The arguments and loop variables that an expression can see.
Locals = Mapping[str, Value]


class Encoding:
    """A program as terms. Raises Beyond if it is too large.

    `events` maps each thing that can happen to its condition. What happens to the stand-in item of an opaque list
    counts only while `inside_lists` holds. In each method, `path` is the condition under which the member being
    worked out reaches the expression.
    """

    def __init__(self, program: Program, variables: Variables) -> None:
        self.program = program
        self.variables = variables
        self.terms = variables.terms
        self.values = variables.values
        self.digests = Digests(program)
        self.inside_lists = self.terms.unknown("inside lists", "Bool")
        self.accepts = variables.accepts(program)
        self._recorder = Recorder(self.terms, program.origin)
        self._operators = Operators(variables, Calendar(program.calendar, program.closed), self._recorder)
        self._steps = 0
        # By the `id` of each comparison, its value each time that it was worked out, wherever that was.
        self.comparisons: dict[int, list[Term]] = {}
        # What is known of the stand-in item of each list that is being gone through.
        self._item_limits: list[Term] = []
        self._encode_members()
        self.outputs = {name: self.value(expr, {}, True) for name, expr in program.outputs.items()}
        self.events = self._recorder.conditions()

    @cached_property
    def events_past_errors(self) -> dict[Event, Term]:
        """Like `events`, if an evaluation ran on after an error."""
        return self._recorder.conditions(errors_stop=False)

    def errors(self) -> dict[tuple[Kind, str], Term]:
        """That the evaluation ends in each kind of error, by its kind and cause."""
        found: dict[tuple[Kind, str], list[Term]] = {}
        for event, condition in self.events.items():
            if event.kind in ERRORS:
                found.setdefault((event.kind, event.cause), []).append(condition)
        return {error: self.terms.or_(*conditions) for error, conditions in found.items()}

    def any_of(self, *kinds: Kind | str) -> Term:
        return self.terms.or_(*(condition for event, condition in self.events.items() if event.kind in kinds))

    @property
    def fails(self) -> Term:
        """That the evaluation ends in an error. Meant for use while `inside_lists` is false."""
        return self.terms.or_(self.terms.not_(self.accepts), self._recorder.stops)

    def value(self, expr: Expr, names: Locals, path: Term) -> Value:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise Beyond
        return NEVER if path is False else self._value(expr, names, path)

    def _encode_members(self) -> None:
        """Takes members in the order of their use, so that a long chain of rules needs no deep recursion."""
        for member in self.program.members.values():
            if not member.arguments:
                self._recorder.use(member.key, member.origin, [], False, partial(self._member, member, []))

    def _value(self, expr: Expr, names: Locals, path: Term) -> Value:
        match expr:
            case nodes.Constant():
                return self.values.constant(expr.value)
            case nodes.Local():
                return names[expr.name]
            case nodes.RuleRef() | nodes.InputRef():
                return self._reference(expr, names, path)
            case nodes.If():
                return self._conditional(expr, names, path)
            case nodes.Present():
                value = self.value(expr.value, names, path)
                self._recorder.note("absent", expr.span, path, value.absent)
                return Value(value.data)
            case nodes.Field():
                return self.value(expr.record, names, path).field(expr.name)
            case nodes.Refuse():
                self._recorder.note("refusal", expr.span, path, cause=expr.reason)
                return NEVER
            case nodes.Each():
                return self._each(expr, names, path)
            case nodes.Repeat():
                return self._repeat(expr, names, path)
        assert isinstance(expr, Apply)
        value = self._apply(expr, names, path)
        if expr.is_comparison and value.data is not None:
            is_met = self.terms.not_(value.term) if expr.operator == "!=" else value.term
            self.comparisons.setdefault(id(expr), []).append(self.terms.and_(*self._item_limits, is_met))
        return value

    def _truth(self, expr: Expr, names: Locals, path: Term) -> Term:
        value = self.value(expr, names, path)
        return False if value.data is None else value.term

    def _conditional(self, expr: nodes.If, names: Locals, path: Term) -> Value:
        terms = self.terms
        condition = self._truth(expr.condition, names, path)
        then = self.value(expr.then, names, terms.and_(path, condition))
        otherwise = self.value(expr.otherwise, names, terms.and_(path, terms.not_(condition)))
        return self.values.merge(condition, then, otherwise)

    def _reference(self, expr: nodes.RuleRef | nodes.InputRef, names: Locals, path: Term) -> Value:
        member = self.program.members[expr.key]
        arguments = [self.value(part, names, path) for part in expr.parts]
        identity = [
            f"{index} {text(term)}"
            for index, value in enumerate(arguments)
            for term in self.values.flatten(value)
        ]
        return self._recorder.use(
            member.key, member.origin, identity, path, partial(self._member, member, arguments)
        )

    def _member(self, member: Rule | Input, arguments: list[Value]) -> Value:
        return self._input(member) if isinstance(member, Input) else self._rule(member, arguments)

    def _input(self, member: Input) -> Value:
        given = self.variables.given[member.name]
        if member.required:
            self._recorder.note("missing", member.origin.span, given.absent)
            return Value(given.data)
        if member.default is None:
            return given
        return self.values.merge(
            given.absent, self.value(member.default, {}, given.absent), Value(given.data)
        )

    def _rule(self, rule: Rule, arguments: list[Value]) -> Value:
        """Every condition comes first, then the check that just one case has won, and then that one's value."""
        terms, recorder = self.terms, self._recorder
        names = dict(zip(dict(rule.arguments), arguments, strict=True))
        wins: list[Term] = []
        for case in rule.cases:
            recorder.at(case.origin)
            standing = terms.not_(terms.or_(*(wins[upper] for upper in case.yields_to)))
            wins.append(terms.and_(standing, self._truth(case.condition, names, standing)))
        recorder.note_together(self._outcomes_of_choice(rule, wins))
        results = []
        for case, won in zip(rule.cases, wins, strict=True):
            recorder.at(case.origin)
            results.append(self.value(case.value, names, won))
        return self.values.first_that_holds(wins, results)

    def _outcomes_of_choice(self, rule: Rule, wins: list[Term]) -> dict[Event, Term]:
        terms = self.terms
        events = {}
        decided: Term = False
        for position, (case, won) in enumerate(zip(rule.cases, wins, strict=True)):
            events[Event("win", rule.key, case.origin, case.origin.span)] = won
            if len(case.yields_to) < position:
                events[Event("conflict", rule.key, case.origin, case.origin.span)] = terms.and_(won, decided)
            decided = terms.or_(decided, won)
        if not any(case.always for case in rule.cases):
            events[Event("gap", rule.key, rule.origin, rule.origin.span)] = terms.not_(decided)
        return events

    def _apply(self, expr: Apply, names: Locals, path: Term) -> Value:
        terms = self.terms
        match expr.operator, expr.operands:
            case "and", (left, right):
                first = self._truth(left, names, path)
                return Value(terms.and_(first, self._truth(right, names, terms.and_(path, first))))
            case "or", (left, right):
                first = self._truth(left, names, path)
                return Value(terms.or_(first, self._truth(right, names, terms.and_(path, terms.not_(first)))))
            case "otherwise", (left, right):
                value = self.value(left, names, path)
                fallback = self.value(right, names, terms.and_(path, value.absent))
                return self.values.merge(value.absent, fallback, Value(value.data))
        return self._operators.apply(
            expr, [self.value(operand, names, path) for operand in expr.operands], path
        )

    def _each(self, expr: nodes.Each, names: Locals, path: Term) -> Value:
        terms = self.terms
        source = self.value(expr.source, names, path)
        items = as_list(source)
        if isinstance(items, Opaque):
            return self._each_of_opaque(expr, names, path, source)
        if expr.stops:
            found: Term = False
            for there, item in items.entries:
                meets, _ = self._visit(expr, names, path, terms.and_(there, terms.not_(found)), item)
                found = terms.or_(found, meets)
            return Value(found)
        visited = (self._visit(expr, names, path, there, item) for there, item in items.entries)
        return Value(Items(tuple((kept, value) for kept, value in visited if not value.stops)))

    def _visit(
        self, expr: nodes.Each, names: Locals, path: Term, there: Term, item: Value
    ) -> tuple[Term, Value]:
        """Whether a loop keeps an item, and what it makes of it."""
        terms, inner = self.terms, {**names, expr.variable: item}
        kept = terms.and_(there, self._truth(expr.condition, inner, terms.and_(path, there)))
        return kept, self.value(expr.value, inner, terms.and_(path, kept))

    def _each_of_opaque(self, expr: nodes.Each, names: Locals, path: Term, source: Value) -> Value:
        terms, items = self.terms, source.data
        assert isinstance(items, Opaque)
        occupied = terms.compare(">", items.length, ZERO)
        known, item = items.member()
        with self._knowing(known):
            self._visit(expr, names, path, terms.and_(self.inside_lists, occupied, known), item)
        result = self._summary(expr, source, names, path)
        if not isinstance(result.data, Opaque):
            return Value(terms.and_(occupied, result.term))

        def any_member() -> tuple[Term, Value]:
            # What can go wrong here has been noted already.
            known, item = items.member()
            with self._recorder.muted(), self._knowing(known):
                kept, value = self._visit(expr, names, path, known, item)
            return terms.or_(terms.not_(path), kept), value

        length = items.length if expr.keeps_all else terms.lesser(result.data.length, items.length)
        return Value(Opaque(result.data.identity, length, any_member))

    @contextmanager
    def _knowing(self, item_limits: Term) -> Iterator[None]:
        self._item_limits.append(item_limits)
        yield
        self._item_limits.pop()

    def _summary(self, expr: nodes.Each | nodes.Repeat, source: Value, names: Locals, path: Term) -> Value:
        """What a loop gives, known only as the same wherever the loop, its source and its variables are."""
        body = expr.parts[1:]
        used = {part.name for part in nodes.walk(*body) if isinstance(part, nodes.Local)}
        outer = [names[name] for name in sorted(used & (names.keys() - {expr.variable}))]
        operands = [term for value in (source, *outer) for term in self.values.flatten(value)]
        key = self.digests.of((type(expr).__name__, expr.variable, expr.type, getattr(expr, "most", 0), body))
        self._recorder.note(
            "stop", expr.span, path, self.terms.unknown((key, "fails"), "Bool", *operands), cause=key
        )
        return self.values.unknown(expr.type, key, *operands)

    def _repeat(self, expr: nodes.Repeat, names: Locals, path: Term) -> Value:
        state = self.value(expr.start, names, path)
        if self.variables.unroll or expr.most <= UNROLLED_ROUNDS:
            entries: list[tuple[Term, Value]] = []
            there: Term = True
            while there is not False and len(entries) < min(expr.most, UNROLLED_ROUNDS):
                entries.append((there, state))
                is_last = len(entries) == expr.most
                there, state = self._advance(expr, names, path, there, state, takes_step=not is_last)
            kind: Kind = "stop" if expr.most <= UNROLLED_ROUNDS else "beyond"
            self._recorder.note(kind, expr.span, path, there, cause="endless repeat")
            return Value(Items(tuple(entries)))
        self._advance(expr, names, path, self.inside_lists, self.values.fresh(expr.type.items))
        states = as_list(self._summary(expr, state, names, path))
        assert isinstance(states, Opaque)
        return Value(replace(states, length=self.terms.at_least_one(states.length)))

    def _advance(
        self,
        expr: nodes.Repeat,
        names: Locals,
        path: Term,
        there: Term,
        state: Value,
        takes_step: bool = True,
    ) -> tuple[Term, Value]:
        """Whether a repeat goes on from a state, and the next state. Past its last round it takes no step."""
        terms, inner = self.terms, {**names, expr.variable: state}
        goes_on = terms.and_(there, terms.not_(self._truth(expr.until, inner, terms.and_(path, there))))
        return goes_on, self.value(expr.step, inner, terms.and_(path, goes_on, takes_step))
