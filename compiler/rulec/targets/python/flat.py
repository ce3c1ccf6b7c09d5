"""The fast shape of generated code: a small decision as one function.

Each rule is written out where it is first needed on each path, so it is still worked out only if reached.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeGuard

from rulec.ir import nodes
from rulec.ir.nodes import Apply, Expr, Input, Program, Rule
from rulec.targets.python.definitions import StatementEmitter
from rulec.targets.python.expressions import tidy
from rulec.targets.python.preamble import Names, Preamble, identifier

_MOST_LINES = 250
_DEEPEST = 16
_MOST_NESTED_PARTS = 80
_JOINING_WORDS = {"+": "plus", "-": "less", "*": "times"}
# The test under which a lazy operator goes on to its second operand.
_GOES_ON = {"and": "{}", "or": "not {}", "otherwise": "{} is None"}
_IS_BETTER = {"min": "<", "lowest_given": "<", "max": ">", "highest_given": ">"}


class NotFlat(Exception):
    """The decision has lists or arguments, or would grow too long. It takes the general shape instead."""


def flat_order(program: Program, accepted: list[str]) -> list[Expr] | None:
    """The order in which a flat function works out its outputs. None if the decision cannot be flat."""
    if program.shares_inputs:
        return None
    as_listed = list(program.outputs.values())
    position = {key: index for index, key in enumerate(program.members)}
    # An output that another one uses is written only once if it comes first. That may not change which error
    # is met first, so it is done only where there can be none.
    used_first = sorted(as_listed, key=lambda output: position.get(_key(output), 0))
    for order in (used_first, as_listed):
        trial = FlatEmitter(Preamble(), program, accepted)
        try:
            trial.write_body(order)
        except NotFlat:
            return None
        if order == as_listed or not trial.ways_to_fail:
            break
    return order


def _given_if(condition: Expr, outcome: bool) -> set[str]:
    """The members that must have a value if `condition` comes out as `outcome`."""
    if not isinstance(condition, Apply):
        return set()
    operand = condition.operands[0] if condition.operands else None
    if condition.operator == "given" and outcome and isinstance(operand, nodes.RuleRef | nodes.InputRef):
        return {operand.key}
    if condition.operator == ("and" if outcome else "or"):
        return _given_if(condition.operands[0], outcome) | _given_if(condition.operands[1], outcome)
    return _given_if(operand, not outcome) if operand and condition.operator == "not" else set()


def _key(expr: Expr) -> str:
    """The member that an expression names, if that is all that it does."""
    return expr.key if isinstance(expr, nodes.RuleRef | nodes.InputRef) else ""


def _is_two_way(member: Rule | Input | None) -> TypeGuard[Input]:
    return isinstance(member, Input) and member.required and len(member.type.choices) == 2


def _better(expr: Apply, left: str, right: str) -> str:
    """The lower or higher of two variables, without a call."""
    right_wins = f"{right} {_IS_BETTER[expr.operator]} {left}"
    if expr.operands[0].type.optional:
        right_wins = f"({left} is None or {right_wins})"
    if expr.operands[1].type.optional:
        right_wins = f"{right} is not None and {right_wins}"
    return f"({right} if {right_wins} else {left})"


class FlatEmitter(StatementEmitter):
    def __init__(self, preamble: Preamble, program: Program, accepted: list[str]) -> None:
        super().__init__(preamble, program, depth=2)
        self.names = Names(frozenset(map(identifier, accepted)))
        # What holds on every path to the line being written.
        self.computed: set[str] = set()
        self.present: set[str] = set()
        self.temporaries = 0
        self.nested_parts = 0

    def write_body(self, first: Iterable[Expr]) -> list[str]:
        """The statements of the function. The outputs are worked out in the order of `first`."""
        for expr in first:
            self.emit(expr)
        outputs = [f"    {name!r}: {tidy(self.output(expr))}," for name, expr in self.program.outputs.items()]
        self.write("return {", *outputs, "}")
        return self.lines

    def write(self, *lines: str) -> None:
        if len(self.lines) > _MOST_LINES or self.depth > _DEEPEST:
            raise NotFlat
        super().write(*lines)

    @contextmanager
    def block(self, opening: str) -> Iterator[None]:
        with super().block(opening), self.branch():
            yield

    @contextmanager
    def branch(self) -> Iterator[None]:
        computed, present = set(self.computed), set(self.present)
        yield
        self.computed, self.present = computed, present

    def assume(self, condition: Expr, outcome: bool) -> None:
        self.present |= _given_if(condition, outcome)

    def arithmetic(self, expr: Apply, left: str, right: str) -> str:
        code = super().arithmetic(expr, left, right)
        if self.preamble.is_constant(left) and self.preamble.is_constant(right) and len(left + right) < 60:
            return self.preamble.constant(f"{left[1:]}_{_JOINING_WORDS[expr.operator]}{right}", code)
        return code

    def counted(self, code: str) -> str:
        if code.isidentifier():
            return code
        raise NotFlat

    def emit(self, expr: Expr) -> str:
        is_call = isinstance(expr, nodes.RuleRef) and expr.arguments
        if is_call or isinstance(expr, nodes.Each | nodes.Repeat) or self.nested_parts > _MOST_NESTED_PARTS:
            raise NotFlat
        if isinstance(expr, nodes.Present) and _key(expr.value) in self.present:
            return self.emit(expr.value)
        self.nested_parts += 1
        code = super().emit(expr)
        self.nested_parts -= 1
        return code

    def reference(self, expr: nodes.RuleRef | nodes.InputRef) -> str:
        member = self.program.members[expr.key]
        if isinstance(member, Rule) and member.is_parameter:
            return self.parameter(member)
        variable = (
            identifier(member.name) if isinstance(member, Input) else self.names.of(member.key, member.name)
        )
        if member.key not in self.computed:
            self.write_member(member, variable)
            self.computed.add(member.key)
        return variable

    def parameter(self, rule: Rule) -> str:
        value = rule.cases[0].value
        code = (
            self.preamble.value(value.value) if isinstance(value, nodes.Constant) else self.expression(value)
        )
        return self.preamble.constant(rule.name, code, f"{rule.origin} ({rule.origin.filing})")

    def write_member(self, member: Rule | Input, variable: str) -> None:
        outer = self.member, self.at
        self.member, self.at = member, member.origin
        if isinstance(member, Rule):
            self.choose(member, f"_{variable}_wins", lambda _, value: self.assign(variable, value))
        elif _is_two_way(member):
            self.write_two_way_input(member, variable)
        else:
            self.write_input(member, variable)
        self.member, self.at = outer

    def flag(self, given: Input) -> str:
        return self.names.of((given.key, "flag"), f"_is_{given.name}_{given.type.choices[0]}")

    def write_two_way_input(self, given: Input, variable: str) -> None:
        """Rules test such an input again and again, and testing it once also checks it."""
        first, second = given.type.choices
        flag = self.flag(given)
        self.write(f"{flag} = {variable} == {first!r}")
        with self.block(f"if not {flag} and {variable} != {second!r}:"):
            self.write(self.reading(given, variable), f"{flag} = {variable} == {first!r}")

    def write_input(self, given: Input, variable: str) -> None:
        default, type = given.default, given.type
        if isinstance(default, nodes.Constant) and type.kind in ("boolean", "choice") and not type.optional:
            # The usual value of such an input is its default, and testing for that is cheapest.
            differs = f"is not {default.value}" if type.kind == "boolean" else f"!= {default.value!r}"
            with self.block(f"if {variable} {differs} and {self.needs_reading(given, variable)}:"):
                self.write(self.reading(given, variable))
                self.write(f"{variable} = {default.value!r} if {variable} is None else {variable}")
            return
        self.write(*self.guard(given, variable))
        if default:
            with self.block(f"if {variable} is None:"):
                self.assign(variable, default)

    def assign(self, variable: str, value: Expr) -> None:
        match value:
            case nodes.If() if self.needs_statements(value.then, value.otherwise):
                self.assign_conditional(variable, value)
            case Apply() if value.operator in _GOES_ON and self.needs_statements(value.operands[1]):
                self.assign_lazily(variable, value)
            case _:
                self.write(f"{variable} = {self.expression(value)}")

    def assign_conditional(self, variable: str, value: nodes.If) -> None:
        with self.block(f"if {self.expression(value.condition)}:"):
            self.assume(value.condition, True)
            self.assign(variable, value.then)
        with self.alternative():
            self.assume(value.condition, False)
            self.assign(variable, value.otherwise)

    def assign_lazily(self, variable: str, value: Apply) -> None:
        first, second = value.operands
        self.assign(variable, first)
        with self.block(f"if {_GOES_ON[value.operator].format(variable)}:"):
            if value.operator != "otherwise":
                self.assume(first, value.operator == "and")
            self.assign(variable, second)

    def needs_statements(self, *exprs: Expr) -> bool:
        """Whether something that may be skipped refers to a member that is not yet worked out."""
        pending = (self.program.members[key] for key in nodes.keys(*exprs) if key not in self.computed)
        return any(isinstance(member, Input) or not member.is_parameter for member in pending)

    def through_temporary(self, expr: Expr) -> str:
        variable = self.new_temporary()
        self.assign(variable, expr)
        return variable

    def new_temporary(self) -> str:
        self.temporaries += 1
        return f"_value_{self.temporaries}"

    def operands(self, expr: Apply) -> list[str]:
        """An operand that can fail is worked out at once, or the statements of a later one would come before it."""
        codes = []
        for position, operand in enumerate(expr.operands, 1):
            earlier_ways = self.ways_to_fail
            code = self.emit(operand)
            can_fail = self.ways_to_fail > earlier_ways and not code.isidentifier()
            if can_fail and self.needs_statements(*expr.operands[position:]):
                variable = self.new_temporary()
                self.write(f"{variable} = {tidy(code)}")
                code = variable
            codes.append(code)
        return codes

    def conditional(self, expr: nodes.If) -> str:
        if self.needs_statements(expr.then, expr.otherwise):
            return self.through_temporary(expr)
        return super().conditional(expr)

    def apply(self, expr: Apply) -> str:
        if expr.operator in _GOES_ON and self.needs_statements(expr.operands[1]):
            return self.through_temporary(expr)
        return super().apply(expr)

    def operation(self, expr: Apply, operands: list[str]) -> str:
        if expr.operator == "==" and (test := self.two_way_test(*expr.operands)):
            return test
        if expr.operator in _IS_BETTER and all(map(str.isidentifier, operands)):
            return _better(expr, *operands)
        return super().operation(expr, operands)

    def two_way_test(self, subject: Expr, word: Expr) -> str | None:
        given = self.program.members.get(_key(subject))
        if not (_is_two_way(given) and isinstance(word, nodes.Constant) and word.value in given.type.choices):
            return None
        return self.flag(given) if word.value == given.type.choices[0] else f"(not {self.flag(given)})"
