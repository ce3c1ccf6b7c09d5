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
    "days_since": "({0} - {1}).days",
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
    "range_of_days": "date_range",
    "range_of_months": "date_range",
}
_DATE_STEPS = {"range_of_days": "add_days", "range_of_months": "add_months"}
_PYTHON_TYPES = {**dict.fromkeys(WHOLE_KINDS, "int"), "boolean": "bool", "date": "date"}
_ARITHMETIC = {"+": "add", "-": "subtract", "*": "multiply"}
# These can fail, and are told where they stand.
_FALLIBLE = {
    "/",
    "date",
    "range",
    "add_days",
    "add_duration",
    "add_months",
    "weekday_on_or_after",
    *ROUNDINGS,
    *CALENDAR_OPERATORS,
}
# These take time in proportion to a list.
_SCANNING = {"sum", "sorted", "distinct", "lowest", "highest"}
_LISTING = {"range", "range_of_days", "range_of_months", "join", "take", "take_last"}


def tidy(code: str) -> str:
    """Drops needless parentheses."""
    return ast.unparse(ast.parse(code, mode="eval"))


def _divides(exprs: Iterable[Expr]) -> bool:
    return any(isinstance(expr, Apply) and expr.operator == "/" for expr in exprs)


def _fractional(program: Program) -> set[str]:
    """The members in which a figure may be a fraction. All others can use the faster decimal arithmetic."""
    found: set[str] = set()
    if not _divides(program.expressions()):
        return found
    for key, member in program.members.items():
        uses_fraction = not found.isdisjoint(nodes.keys(*member.parts))
        if member.arguments or uses_fraction or _divides(nodes.walk(*member.parts)):
            found.add(key)
    return found


class Emitter(ABC):
    """Writes expressions. Subclasses say how a rule or an input is reached. `at` is the definition being written."""

    def __init__(self, preamble: Preamble, program: Program) -> None:
        self.preamble, self.program = preamble, program
        self.use = preamble.use
        self.fractional = _fractional(program)
        self.member: Rule | Input | None = None
        self.at: Origin = program.origin
        # How many places have been written at which the rules can stop, for any reason but a bad input.
        self.ways_to_fail = 0

    @abstractmethod
    def reference(self, expr: nodes.RuleRef | nodes.InputRef) -> str: ...

    def site(self, expr: Expr) -> str:
        self.ways_to_fail += 1
        return self.preamble.site(self.member.name if self.member else self.program.name, self.at, expr.span)

    def sites(self, rule: Rule) -> str:
        self.ways_to_fail += 1
        sites = (self.preamble.site(rule.name, case.origin, case.origin.span) for case in rule.cases)
        return f"[{', '.join(sites)}]"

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
                return self.repeat(expr)
        assert isinstance(expr, Apply)
        return self.apply(expr)

    def repeat(self, expr: nodes.Repeat) -> str:
        step = f"lambda {identifier(expr.variable)}: {self.emit(expr.step)}"
        until = f"lambda {identifier(expr.variable)}: {self.emit(expr.until)}"
        return f"self._repeat({self.emit(expr.start)}, {step}, {until}, {expr.most}, {self.site(expr)})"

    def conditional(self, expr: nodes.If) -> str:
        return f"({self.emit(expr.then)} if {self.emit(expr.condition)} else {self.emit(expr.otherwise)})"

    def fallback(self, value: Expr, otherwise: str) -> str:
        code = self.emit(value)
        is_name = isinstance(value, nodes.Local | nodes.InputRef | nodes.RuleRef) and not value.parts
        if is_name:
            return f"({code} if {code} is not None else {otherwise})"
        return f"{self.use('otherwise')}({code}, lambda: {otherwise})"

    def each(self, expr: nodes.Each) -> str:
        loop = f"for {identifier(expr.variable)} in self._counted({self.emit(expr.source)})"
        if expr.stops:
            return f"{self.use('any')}({self.emit(expr.condition)} {loop})"
        test = "" if expr.keeps_all else f" if {self.emit(expr.condition)}"
        return f"[{self.emit(expr.value)} {loop}{test}]"

    def apply(self, expr: Apply) -> str:
        inner = expr.operands[0] if expr.operator == "not" else None
        if isinstance(inner, Apply) and inner.operator in _NEGATED:
            return _NEGATED[inner.operator].format(*self.operands(inner))
        if expr.operator == "otherwise":
            return self.fallback(expr.operands[0], self.emit(expr.operands[1]))
        code = self.operation(expr, self.operands(expr))
        return self.counted(code) if expr.operator in _LISTING else code

    def operands(self, expr: Apply) -> list[str]:
        return [self.emit(operand) for operand in expr.operands]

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
            pairs = zip(dict(expr.type.fields), operands, strict=True)
            return "{" + ", ".join(f"{name!r}: {code}" for name, code in pairs) + "}"
        if operator == "in":
            value, values = operands
            written_out = isinstance(expr.operands[1], Apply) and expr.operands[1].operator == "list"
            return f"({value} in {values if written_out else self.counted(values)})"
        arguments = self.call_arguments(expr, operands)
        return f"{self.function(expr)}({', '.join(arguments)})"

    def call_arguments(self, expr: Apply, operands: list[str]) -> list[str]:
        operator = expr.operator
        if operator in _SCANNING:
            return [self.counted(operands[0])]
        if operator in _FALLIBLE:
            return [*operands, self.site(expr)]
        if operator == "join":
            return [*operands, f"at={self.site(expr)}"]
        if operator in _DATE_STEPS:
            return [*operands, self.use(_DATE_STEPS[operator]), self.site(expr)]
        return operands

    def function(self, expr: Apply) -> str:
        """The runtime's function for an operator."""
        if expr.operator in CALENDAR_OPERATORS:
            return f"{self.calendar()}.{expr.operator}"
        if expr.operator == "sum" and expr.type.kind not in WHOLE_KINDS:
            return self.use("total")
        return self.use(_RENAMED.get(expr.operator, expr.operator))

    def arithmetic(self, expr: Apply, left: str, right: str) -> str:
        function = _ARITHMETIC[expr.operator]
        if expr.type.kind in WHOLE_KINDS:
            if expr.operator != "*":
                return f"({left} {expr.operator} {right})"
            function = "multiply_whole"
        elif self.member is None or self.member.key in self.fractional:
            function += "_any"
        return f"{self.use(function)}({left}, {right})"

    def calendar(self) -> str:
        arguments = f"{self.program.calendar!r}, {self.preamble.value(self.program.closed)}"
        if self.preamble.export:
            arguments += f", compiled_with={self.preamble.export.calendar_identity!r}"
        return self.preamble.constant("calendar", f"{self.use('Calendar')}({arguments})")

    def input_type(self, given: Input) -> str:
        return self.preamble.constant(f"type_of_{given.name}", self.preamble.value(given.type))

    def guard(self, given: Input, variable: str) -> list[str]:
        """Lines that leave a typed value in `variable`, or None if it is absent and may be.

        A value that already has the right Python type costs one test. Anything else is read in full.
        """
        test, reading = self.needs_reading(given, variable), self.reading(given, variable)
        return [f"if {test}:", f"    {reading}"] if test else [reading]

    def reading(self, given: Input, variable: str) -> str:
        arguments = f"{given.name!r}, {variable}, {self.input_type(given)}"
        if not given.required:
            return f"{variable} = {self.use('read_input')}({arguments})"
        site = self.preamble.site(given.name, given.origin, given.origin.span)
        return f"{variable} = {self.use('require_input')}({arguments}, {site})"

    def needs_reading(self, given: Input, variable: str) -> str | None:
        """A test of whether a value is not yet typed. None for the types that are always read."""
        kind = given.type.kind
        if kind in ("list", "record", "text", "time"):
            return None
        if kind == "choice":
            test = f"{variable} not in {given.type.choices!r}"
        else:
            test = f"{self.use('type')}({variable}) is not {self.use(_PYTHON_TYPES.get(kind, 'Decimal'))}"
        return f"{variable} is not None and {test}" if given.type.optional else test

    def output(self, expr: Expr) -> str:
        if expr.type.kind not in ("list", "record", "number"):
            return self.emit(expr)
        type = self.preamble.constant("output_type", self.preamble.value(expr.type))
        return f"{self.use('plain')}({self.emit(expr)}, {type})"
