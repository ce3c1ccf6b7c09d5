"""IR expressions as Python expressions."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Iterable

from rulec.ir import nodes
from rulec.ir.functions import CALENDAR_OPERATORS, ROUNDINGS
from rulec.ir.nodes import Apply, Expr, Input, Origin, Program, Rule
from rulec.ir.operators import COMPARISONS
from rulec.targets.python.preamble import Preamble, identifier
from rulec_runtime.types import WHOLE_KINDS

# Operators that Python writes directly. {0}, {1} and {2} are the operands.
_DIRECT = {
    **{operator: f"({{0}} {operator} {{1}})" for operator in (*COMPARISONS, "and", "or")},
    "not": "(not {0})",
    "given": "({0} is not None)",
    "days_between": "({1} - {0}).days",
    "year_of": "{0}.year",
    "month_of": "{0}.month",
    "day_of": "{0}.day",
}
_NEGATED = {"given": "({0} is None)", "==": "({0} != {1})"}
# Operators whose function in the runtime has another name.
_RENAMED = {
    "/": "divide",
    "abs": "absolute",
    "count": "len",
    "date": "make_date",
    "max": "highest_given",
    "min": "lowest_given",
    "multiple_of": "is_multiple",
    "range": "number_range",
}
_ARITHMETIC = {"+": "add", "-": "subtract", "*": "multiply"}
# These can fail, and are told where they stand.
_FALLIBLE = {
    "/",
    "date",
    "range",
    "add_days",
    "add_months",
    "weekday_on_or_after",
    *ROUNDINGS,
    *CALENDAR_OPERATORS,
}
# These take time in proportion to a list.
_SCANNING = {"sum", "sorted", "distinct", "lowest", "highest"}
_LISTING = {"range", "range_of_days", "range_of_months", "join", "take", "take_last"}


def tidy(code: str) -> str:
    """Drops needless brackets."""
    return ast.unparse(ast.parse(code, mode="eval"))


def _divides(exprs: Iterable[Expr]) -> bool:
    return any(isinstance(one, Apply) and one.operator == "/" for one in exprs)


def _fractional(program: Program) -> set[str]:
    """The members in which a figure may be a fraction. All others can use the faster decimal arithmetic."""
    inside = {key: list(nodes.walk(*member.parts)) for key, member in program.members.items()}
    found = {key for key, exprs in inside.items() if _divides(exprs)}
    if _divides(program.expressions()):
        found |= {key for key, rule in program.rules.items() if rule.arguments}
    for key, exprs in inside.items():
        if any(isinstance(one, nodes.RuleRef | nodes.InputRef) and one.key in found for one in exprs):
            found.add(key)
    return found


class Emitter(ABC):
    """Subclasses say how a rule or an input is reached. `at` is the definition being written."""

    def __init__(self, preamble: Preamble, program: Program) -> None:
        self.preamble, self.program = preamble, program
        self.use = preamble.use
        self.fractional = _fractional(program)
        self.member: Rule | Input | None = None
        self.at: Origin = program.origin

    @abstractmethod
    def reference(self, expr: nodes.RuleRef | nodes.InputRef) -> str: ...

    def site(self, expr: Expr) -> str:
        return self.preamble.site(self.member.name if self.member else self.program.name, self.at, expr.span)

    def sites(self, rule: Rule) -> str:
        each = (self.preamble.site(rule.name, case.origin, case.origin.span) for case in rule.cases)
        return f"[{', '.join(each)}]"

    def emit(self, expr: Expr) -> str:
        match expr:
            case nodes.Constant():
                return self.preamble.literal(expr.value, expr.type)
            case nodes.RuleRef() | nodes.InputRef():
                return self.reference(expr)
            case nodes.Local():
                return identifier(expr.name)
            case nodes.Field():
                return f"{self.emit(expr.record)}[{expr.name!r}]"
            case nodes.If():
                return self.conditional(expr)
            case nodes.Present():
                return self.fallback(
                    expr.value, f"{self.use('absent')}({expr.span.words!r}, {self.site(expr)})"
                )
            case nodes.Refuse():
                return f"{self.use('refuse')}({expr.reason!r}, {self.site(expr)})"
            case nodes.Each():
                return self.each(expr)
            case nodes.Repeat():
                step, until = (
                    f"lambda {identifier(expr.variable)}: {self.emit(part)}"
                    for part in (expr.step, expr.until)
                )
                return (
                    f"self._repeat({self.emit(expr.start)}, {step}, {until}, {expr.most}, {self.site(expr)})"
                )
        assert isinstance(expr, Apply)
        return self.apply(expr)

    def conditional(self, expr: nodes.If) -> str:
        return f"({self.emit(expr.then)} if {self.emit(expr.condition)} else {self.emit(expr.otherwise)})"

    def fallback(self, value: Expr, otherwise: str) -> str:
        code = self.emit(value)
        if isinstance(value, nodes.Local | nodes.InputRef) or (
            isinstance(value, nodes.RuleRef) and not value.arguments
        ):
            return f"({code} if {code} is not None else {otherwise})"
        return f"{self.use('otherwise')}({code}, lambda: {otherwise})"

    def each(self, expr: nodes.Each) -> str:
        loop = f"for {identifier(expr.variable)} in self._counted({self.emit(expr.source)})"
        if expr.stops:
            return f"{self.use('any')}({self.emit(expr.condition)} {loop})"
        test = (
            ""
            if isinstance(expr.condition, nodes.Constant) and expr.condition.value
            else f" if {self.emit(expr.condition)}"
        )
        return f"[{self.emit(expr.value)} {loop}{test}]"

    def apply(self, expr: Apply) -> str:
        inner = expr.operands[0] if expr.operator == "not" else None
        if isinstance(inner, Apply) and inner.operator in _NEGATED:
            return _NEGATED[inner.operator].format(*map(self.emit, inner.operands))
        if expr.operator == "otherwise":
            return self.fallback(expr.operands[0], self.emit(expr.operands[1]))
        code = self.operation(expr, [self.emit(operand) for operand in expr.operands])
        return self.counted(code) if expr.operator in _LISTING else code

    def counted(self, code: str) -> str:
        return f"self._counted({code})"

    def operation(self, expr: Apply, operands: list[str]) -> str:
        operator = expr.operator
        if operator in _DIRECT:
            return _DIRECT[operator].format(*operands)
        if operator in _ARITHMETIC:
            return self.arithmetic(expr, *operands)
        if operator == "list":
            return f"[{', '.join(operands)}]"
        if operator == "record":
            return (
                "{"
                + ", ".join(
                    f"{name!r}: {code}" for (name, _), code in zip(expr.type.fields, operands, strict=True)
                )
                + "}"
            )
        if operator == "in":
            written_out = isinstance(expr.operands[1], Apply) and expr.operands[1].operator == "list"
            return f"({operands[0]} in {operands[1] if written_out else self.counted(operands[1])})"
        if operator in _SCANNING:
            operands = [self.counted(operands[0])]
        if operator in _FALLIBLE:
            operands.append(self.site(expr))
        if operator == "join":
            operands.append(f"at={self.site(expr)}")
        elif operator.startswith("range_of_"):
            operands += [self.use(operator.replace("range_of", "add")), self.site(expr)]
            operator = "date_range"
        elif operator == "sum" and expr.type.kind not in WHOLE_KINDS:
            operator = "total"
        function = (
            f"{self.calendar()}.{operator}"
            if operator in CALENDAR_OPERATORS
            else self.use(_RENAMED.get(operator, operator))
        )
        return f"{function}({', '.join(operands)})"

    def arithmetic(self, expr: Apply, left: str, right: str) -> str:
        function = _ARITHMETIC[expr.operator]
        if expr.type.kind in WHOLE_KINDS:
            return (
                f"{self.use('multiply_whole')}({left}, {right})"
                if function == "multiply"
                else f"({left} {expr.operator} {right})"
            )
        decimal_only = self.member is not None and self.member.key not in self.fractional
        return f"{self.use(function if decimal_only else function + '_any')}({left}, {right})"

    def calendar(self) -> str:
        arguments = f"{self.program.calendar!r}, {self.preamble.value(self.program.closed)}"
        return self.preamble.constant("calendar", f"{self.use('Calendar')}({arguments})")

    def input_type(self, given: Input) -> str:
        return self.preamble.constant(f"type_of_{given.name}", self.preamble.value(given.type))

    def guard(self, given: Input, variable: str) -> list[str]:
        """Lines that leave a typed value in `variable`, or None if it is absent and may be.

        A value that already has the right Python type costs one test. Anything else is read in full.
        """
        arguments = f"{given.name!r}, {variable}, {self.input_type(given)}"
        read = f"{variable} = {self.use('read_input')}({arguments})"
        if given.required:
            site = self.preamble.site(given.name, given.origin, given.origin.span)
            read = f"{variable} = {self.use('require_input')}({arguments}, {site})"
        kind = given.type.kind
        if kind in ("list", "record", "text"):
            return [read]
        if kind == "choice":
            test = f"{variable} not in {given.type.choices!r}"
        else:
            python_type = (
                "int" if kind in WHOLE_KINDS else {"boolean": "bool", "date": "date"}.get(kind, "Decimal")
            )
            test = f"{self.use('type')}({variable}) is not {self.use(python_type)}"
        return [
            f"if {variable} is not None and {test}:" if given.type.optional else f"if {test}:",
            f"    {read}",
        ]

    def output(self, expr: Expr) -> str:
        if expr.type.kind not in ("list", "record", "number"):
            return self.emit(expr)
        type = self.preamble.constant("output_type", self.preamble.value(expr.type))
        return f"{self.use('plain')}({self.emit(expr)}, {type})"
