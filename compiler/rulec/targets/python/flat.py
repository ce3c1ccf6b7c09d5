"""The fast shape of generated code: a small decision as one function, as an engineer would write it by hand.

Each rule is written out where it is first needed on each path, so it is still worked out only if reached.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeGuard

from rulec.ir import nodes
from rulec.ir.nodes import Apply, Expr, Input, Program, Rule
from rulec.targets.python.definitions import StatementEmitter
from rulec.targets.python.expressions import tidy
from rulec.targets.python.preamble import Names, Preamble, identifier

_MOST_LINES = 250
_DEEPEST = 16
_JOINING_WORDS = {"+": "plus", "-": "less", "*": "times"}


class NotFlat(Exception):
    """The decision has lists or arguments, or would grow too long. It takes the general shape instead."""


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


def _is_two_way(member: Rule | Input | None) -> TypeGuard[Input]:
    return isinstance(member, Input) and member.required and len(member.type.choices) == 2


class FlatEmitter(StatementEmitter):
    def __init__(self, preamble: Preamble, program: Program, accepted: list[str]) -> None:
        super().__init__(preamble, program, depth=2)
        self.names = Names(frozenset(map(identifier, accepted)))
        # What holds on every path to the line being written.
        self.computed: set[str] = set()
        self.present: set[str] = set()
        self.temporaries = 0

    def write_body(self) -> list[str]:
        if len(self.program.inputs) > len(self.program.input_types):
            raise NotFlat
        # An output that another one uses comes first, or it would be written out twice.
        order = list(self.program.members)
        for expr in (
            sorted(self.program.outputs.values(), key=lambda one: order.index(getattr(one, "key", order[0])))
            if order
            else ()
        ):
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
        if isinstance(expr, nodes.Each | nodes.Repeat) or (
            isinstance(expr, nodes.RuleRef) and expr.arguments
        ):
            raise NotFlat
        if isinstance(expr, nodes.Present) and getattr(expr.value, "key", None) in self.present:
            return self.emit(expr.value)
        return super().emit(expr)

    def reference(self, expr: nodes.RuleRef | nodes.InputRef) -> str:
        member = self.program.members[expr.key]
        if isinstance(member, Rule) and member.is_parameter:
            value, origin = member.cases[0].value, member.origin
            code = (
                self.preamble.value(value.value)
                if isinstance(value, nodes.Constant)
                else self.expression(value)
            )
            return self.preamble.constant(member.name, code, f"{origin} ({origin.filing})")
        variable = (
            identifier(member.name) if isinstance(member, Input) else self.names.of(member.key, member.name)
        )
        if member.key not in self.computed:
            outer = self.member, self.at
            self.member, self.at = member, member.origin
            if isinstance(member, Input):
                self.write_input(member, variable)
            else:
                self.choose(member, f"_{variable}_wins", lambda _, value: self.assign(variable, value))
            self.member, self.at = outer
            self.computed.add(member.key)
        return variable

    def flag(self, given: Input) -> str:
        return self.names.of((given.key, "flag"), f"_is_{given.name}_{given.type.choices[0]}")

    def write_input(self, given: Input, variable: str) -> None:
        guard, default = self.guard(given, variable), given.default
        if _is_two_way(given):
            # Rules test such an input again and again, and testing it once also checks it.
            (first, second), flag = given.type.choices, self.flag(given)
            self.write(
                f"{flag} = {variable} == {first!r}", f"if not {flag} and {variable} != {second!r}:", guard[1]
            )
            self.write(f"    {flag} = {variable} == {first!r}")
            return
        if default is None:
            self.write(*guard)
            return
        # The usual value of such an input is its default, and testing for that is cheapest.
        if (
            isinstance(default, nodes.Constant)
            and given.type.kind in ("boolean", "choice")
            and not given.type.optional
        ):
            differs = f"is not {default.value}" if given.type.kind == "boolean" else f"!= {default.value!r}"
            with self.block(f"if {variable} {differs} and {guard[0].removeprefix('if ')}"):
                self.write(
                    guard[1].strip(), f"{variable} = {default.value!r} if {variable} is None else {variable}"
                )
            return
        self.write(*guard)
        with self.block(f"if {variable} is None:"):
            self.assign(variable, default)

    def assign(self, variable: str, value: Expr) -> None:
        if isinstance(value, nodes.If) and self.needs_statements(value.then, value.otherwise):
            with self.block(f"if {self.expression(value.condition)}:"):
                self.assume(value.condition, True)
                self.assign(variable, value.then)
            with self.alternative():
                self.assume(value.condition, False)
                self.assign(variable, value.otherwise)
        elif (
            isinstance(value, Apply)
            and value.operator in ("and", "or", "otherwise")
            and self.needs_statements(value.operands[1])
        ):
            first, second = value.operands
            self.assign(variable, first)
            with self.block(
                {"and": "if {}:", "or": "if not {}:", "otherwise": "if {} is None:"}[value.operator].format(
                    variable
                )
            ):
                self.present |= (
                    _given_if(first, value.operator == "and") if value.operator != "otherwise" else set()
                )
                self.assign(variable, second)
        else:
            self.write(f"{variable} = {self.expression(value)}")

    def needs_statements(self, *exprs: Expr) -> bool:
        """Whether something that may be skipped refers to a member that is not yet worked out."""
        keys = nodes.keys(*exprs)
        return any(
            key not in self.computed and not getattr(self.program.members[key], "is_parameter", False)
            for key in keys
        )

    def through_temporary(self, expr: Expr) -> str:
        self.temporaries += 1
        self.assign(variable := f"_value_{self.temporaries}", expr)
        return variable

    def conditional(self, expr: nodes.If) -> str:
        if self.needs_statements(expr.then, expr.otherwise):
            return self.through_temporary(expr)
        return super().conditional(expr)

    def apply(self, expr: Apply) -> str:
        if expr.operator in ("and", "or", "otherwise") and self.needs_statements(expr.operands[1]):
            return self.through_temporary(expr)
        return super().apply(expr)

    def operation(self, expr: Apply, operands: list[str]) -> str:
        if expr.operator == "==":
            subject, word = self.program.members.get(getattr(expr.operands[0], "key", "")), expr.operands[1]
            if (
                _is_two_way(subject)
                and isinstance(word, nodes.Constant)
                and word.value in subject.type.choices
            ):
                return (
                    self.flag(subject)
                    if word.value == subject.type.choices[0]
                    else f"(not {self.flag(subject)})"
                )
        if expr.operator in ("min", "max", "lowest_given", "highest_given") and all(
            map(str.isidentifier, operands)
        ):
            left, right = operands
            better = f"{right} {'<' if expr.operator in ('min', 'lowest_given') else '>'} {left}"
            if expr.operands[0].type.optional:
                better = f"{left} is None or {better}"
            return f"({right} if {f'{right} is not None and ' * expr.operands[1].type.optional}({better}) else {left})"
        return super().operation(expr, operands)
