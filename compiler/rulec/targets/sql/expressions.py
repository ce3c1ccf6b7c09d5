"""IR expressions and rules as SQL values."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from rulec.ir import nodes
from rulec.ir.functions import CALENDAR_OPERATORS
from rulec.ir.nodes import Apply, Expr, Input, Program, Rule
from rulec.targets.sql import dates, figures, lists, times
from rulec.targets.sql.choosing import choose, equal, extreme, required, unless_in_doubt
from rulec.targets.sql.values import (
    DOUBT,
    EMPTY_LIST,
    NONE,
    Columns,
    Unsupported,
    Value,
    any_of,
    case,
    constant,
    total,
)
from rulec_runtime.types import Type

# Far below the runtime's limit on work, so a row that SQL decides can never be one that Python would give up on.
_MOST_STEPS = 20_000
_LONGEST_INLINE = 400
# Of expressions within expressions, through the rules that they use.
_DEEPEST = 120

Locals = Mapping[str, Value]


def _is_plain(type: Type) -> bool:
    """Whether a type is a single value, or a list of such values that is never absent."""
    if type.kind == "list":
        return not type.optional and type.items.kind not in ("list", "record")
    return type.kind != "record"


def _negation(test: Value) -> Value:
    return total("(NOT {0})", test) if test.constant is None else constant(not test.constant)


def _may_be(answer: bool, test: Value) -> bool:
    """Where a test cannot give an answer, what would follow from that answer need not be translated."""
    return test.sql != "NULL" and test.constant is not (not answer)


def _ranked_count(cases: Sequence[nodes.Case]) -> int:
    """How many of the first cases outrank all that follow them, and so can simply be tried in turn."""
    for position in range(len(cases)):
        if any(position not in later.yields_to for later in cases[position + 1 :]):
            return position
    return len(cases)


class Translator:
    """Translates one program. `read` gives an input's value as the row has it, before any default."""

    def __init__(self, columns: Columns, program: Program, read: Callable[[str], Value]) -> None:
        self.columns, self.program, self.read = columns, program, read
        self.share = columns.share
        self._members: dict[str, Value] = {}
        self._steps = 0
        self._depth = 0

    def value(self, expr: Expr, scope: Locals) -> Value:
        if self._steps > _MOST_STEPS or self._depth > _DEEPEST or not _is_plain(expr.type):
            raise Unsupported
        self._depth += 1
        value = self._translate(expr, scope)
        self._depth -= 1
        self._steps += 1 + len(value.slots)
        value = value if expr.type.optional else required(value)
        is_long = len(value.sql) + len(value.doubt or "") > _LONGEST_INLINE
        return self.share(value) if is_long or value.slots else value

    def _translate(self, expr: Expr, scope: Locals) -> Value:
        match expr:
            case nodes.Constant():
                return constant(expr.value)
            case nodes.Local():
                return scope[expr.name]
            case nodes.RuleRef() if expr.arguments:
                return self._call(expr, scope)
            case nodes.RuleRef() | nodes.InputRef():
                return self._member(expr.key)
            case nodes.Present():
                return replace(self.value(expr.value, scope), doubt=None)
            case nodes.Refuse():
                return DOUBT
            case nodes.If():
                return self._conditional(expr, scope)
            case nodes.Each():
                return self._each(expr, scope)
            case Apply():
                return self._apply(expr, scope)
        raise Unsupported

    def _conditional(self, expr: nodes.If, scope: Locals) -> Value:
        test = self.share(self.value(expr.condition, scope))
        then = self._branch(expr.then, scope, expr.type) if _may_be(True, test) else DOUBT
        otherwise = self._branch(expr.otherwise, scope, expr.type) if _may_be(False, test) else DOUBT
        return choose([(test.in_doubt, DOUBT), (test.sql, then)], otherwise)

    def _each(self, expr: nodes.Each, scope: Locals) -> Value:
        def visit(item: Value) -> tuple[Value, Value]:
            inner = {**scope, expr.variable: item}
            return self.value(expr.condition, inner), self.value(expr.value, inner)

        kept = lists.each(self.columns, self.value(expr.source, scope), visit)
        return lists.has_any(self.share(kept)) if expr.stops else kept

    def _branch(self, expr: Expr, scope: Locals, whole: Type) -> Value:
        """A branch of an optional value is used twice: for the value and for the doubt."""
        value = self.value(expr, scope)
        return self.share(value) if whole.optional and not value.doubt else value

    def _member(self, key: str) -> Value:
        if key not in self._members:
            member = self.program.members[key]
            value = self._input(member) if isinstance(member, Input) else self._rule(member, {})
            self._members[key] = self.share(value if member.type.optional else required(value))
        return self._members[key]

    def _input(self, given: Input) -> Value:
        value = self.read(given.name)
        if given.default:
            return self._fallback(value, self._branch(given.default, {}, given.type))
        return value if given.type.optional else replace(value, doubt=None)

    def _call(self, expr: nodes.RuleRef, scope: Locals) -> Value:
        rule = self.program.rules[expr.key]
        arguments = [self.share(self.value(argument, scope)) for argument in expr.arguments]
        # Python works out every argument, even one that the rule goes on to ignore.
        return unless_in_doubt(
            arguments, self._rule(rule, dict(zip(dict(rule.arguments), arguments, strict=True)))
        )

    def _rule(self, rule: Rule, scope: Locals) -> Value:
        cases = rule.cases
        if len(cases) == 1 and cases[0].always:
            return self.value(cases[0].value, scope)
        tests = [self.share(self.value(definition.condition, scope)) for definition in cases]
        results = [
            self._branch(definition.value, scope, rule.type) if _may_be(True, test) else DOUBT
            for definition, test in zip(cases, tests, strict=True)
        ]
        ranked = _ranked_count(cases)
        branches = []
        for position in range(ranked):
            branches += [(tests[position].in_doubt, DOUBT), (tests[position].sql, results[position])]
        if ranked == len(cases):
            return choose(branches, DOUBT)
        wins = self._wins(cases, tests, ranked)
        branches.append((self._undecided(wins.values()), DOUBT))
        branches += [(wins[position], results[position]) for position in range(ranked, len(cases) - 1)]
        return choose(branches, results[-1])

    def _wins(self, cases: Sequence[nodes.Case], tests: Sequence[Value], start: int) -> dict[int, str]:
        """A column for each case from `start` on, which says whether it wins."""
        wins: dict[int, str] = {}
        for position in range(start, len(cases)):
            outranked = any_of(*(wins[upper] for upper in cases[position].yields_to if upper in wins))
            wins[position] = self.columns.name(case([(outranked, "false")], tests[position].sql))
        return wins

    def _undecided(self, wins: Iterable[str]) -> str:
        # The sum is NULL, and so not 1, if any condition that Python would look at is in doubt.
        winners = " + ".join(f"{win}::INTEGER" for win in wins)
        return self.columns.name(f"({winners}) IS DISTINCT FROM 1")

    def _is_given(self, value: Value) -> Value:
        if value.constant is not None or value == NONE:
            return constant(value != NONE)
        return unless_in_doubt([value], Value(f"({value.sql} IS NOT NULL)", "false"))

    def _fallback(self, value: Value, otherwise: Value) -> Value:
        if value.constant is not None or value.sql == EMPTY_LIST.sql:
            return value
        if value == NONE:
            return otherwise
        value = self.share(value)
        if value.in_doubt == "false" and otherwise.in_doubt == "false":
            value, otherwise = figures.aligned(value, otherwise)
            return Value(
                f"coalesce({value.sql}, {otherwise.sql})",
                "false",
                value.scale,
                max(value.bound, otherwise.bound),
            )
        given = "false" if value.sql == "NULL" else f"{value.sql} IS NOT NULL"
        return choose([(any_of(given, value.in_doubt), value)], otherwise)

    def _connect(self, expr: Apply, scope: Locals) -> Value:
        settles = expr.operator == "or"
        first = self.value(expr.operands[0], scope)
        if not _may_be(not settles, first):
            return first
        second = self.value(expr.operands[1], scope)
        if first.constant is not None:
            return second
        if second.constant is not None:
            return unless_in_doubt([self.share(first)], second) if second.constant is settles else first
        # SQL would let the second settle it even where Python had failed on the first.
        first = self.share(first)
        doubt = "false" if second.in_doubt == "false" else None
        return unless_in_doubt([first], Value(f"({first.sql} {expr.operator.upper()} {second.sql})", doubt))

    def _apply(self, expr: Apply, scope: Locals) -> Value:
        operator = expr.operator
        if operator in ("and", "or"):
            return self._connect(expr, scope)
        operands = [self.value(operand, scope) for operand in expr.operands]
        types = [expr.type, *(operand.type for operand in expr.operands)]
        if any(type.kind == "list" for type in types):
            optional = any(type.optional or type.items.optional for type in types)
            return lists.operate(self.columns, operator, operands, optional)
        if operator in CALENDAR_OPERATORS:
            calendar = dates.BusinessDays(self.columns, self.program.calendar, self.program.closed)
            return calendar.operate(operator, *operands)
        if operator in dates.OPERATORS:
            return dates.operate(self.columns, operator, operands)
        if operator in times.OPERATORS:
            return times.operate(self.columns, operator, operands)
        if operator in figures.OPERATORS:
            return figures.operate(self.columns, operator, operands[0], operands[-1])
        return self._logic(expr, operands[0], operands[-1])

    def _logic(self, expr: Apply, first: Value, last: Value) -> Value:
        """The operators that must tell a value in doubt from one that is absent."""
        match expr.operator:
            case "not":
                return _negation(first)
            case "given":
                return self._is_given(self.share(first))
            case "otherwise":
                return self._fallback(first, last)
            case "==" | "!=":
                alike = equal(
                    self.columns, first, last, any(operand.type.optional for operand in expr.operands)
                )
                return alike if expr.operator == "==" else _negation(alike)
            case "min" | "lowest_given":
                return extreme(self.columns, "least", (first, last))
            case "max" | "highest_given":
                return extreme(self.columns, "greatest", (first, last))
        raise Unsupported
