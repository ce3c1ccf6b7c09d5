"""IR expressions and rules as SQL values."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from rulec.ir import nodes
from rulec.ir.functions import CALENDAR_OPERATORS
from rulec.ir.nodes import Apply, Expr, Input, Program, Rule
from rulec.targets.sql import dates, figures, times
from rulec.targets.sql.values import DOUBT, NONE, Columns, Unsupported, Value, any_of, case, constant, total
from rulec_runtime.types import Type

# Far below the runtime's limit on work, so a row that SQL decides can never be one that Python would give up on.
_MOST_STEPS = 20_000
_LONGEST_INLINE = 400
# Of expressions within expressions, through the rules that they use.
_DEEPEST = 120

Locals = Mapping[str, Value]


def choose(branches: Sequence[tuple[str, Value]], otherwise: Value) -> Value:
    """The value of the first branch whose test is true."""
    values = figures.aligned(*(value for _, value in branches), otherwise)
    *scaled, last = values
    sql = case([(test, value.sql) for (test, _), value in zip(branches, scaled, strict=True)], last.sql)
    for value in values:
        if value.sql == sql and value.constant is not None:
            return value
    doubt = case([(test, value.in_doubt) for test, value in branches], otherwise.in_doubt)
    return Value(sql, doubt, last.scale, max(value.bound for value in values))


def _unless_in_doubt(needed: Sequence[Value], result: Value) -> Value:
    doubt = any_of(*(value.in_doubt for value in needed))
    return result if doubt == "false" else choose([(doubt, DOUBT)], result)


def _required(value: Value) -> Value:
    """Drops the doubt of a value that is not optional, since being NULL says as much."""
    return value if value.doubt in (None, "false") else replace(value, doubt=None)


def _negation(test: Value) -> Value:
    return total("(NOT {0})", test) if test.constant is None else constant(not test.constant)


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
        self._steps += 1
        if self._steps > _MOST_STEPS or self._depth > _DEEPEST or expr.type.kind in ("list", "record"):
            raise Unsupported
        self._depth += 1
        value = self._translate(expr, scope)
        self._depth -= 1
        value = value if expr.type.optional else _required(value)
        return self.share(value) if len(value.sql) + len(value.doubt or "") > _LONGEST_INLINE else value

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
                test = self.share(self.value(expr.condition, scope))
                then = self._branch(expr.then, scope, expr.type)
                otherwise = self._branch(expr.otherwise, scope, expr.type)
                return choose([(test.in_doubt, DOUBT), (test.sql, then)], otherwise)
            case Apply():
                return self._apply(expr, scope)
        raise Unsupported

    def _branch(self, expr: Expr, scope: Locals, whole: Type) -> Value:
        """A branch of an optional value is used twice: for the value and for the doubt."""
        value = self.value(expr, scope)
        return self.share(value) if whole.optional and not value.doubt else value

    def _member(self, key: str) -> Value:
        if key not in self._members:
            member = self.program.members[key]
            value = self._input(member) if isinstance(member, Input) else self._rule(member, {})
            self._members[key] = self.share(value if member.type.optional else _required(value))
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
        return _unless_in_doubt(
            arguments, self._rule(rule, dict(zip(dict(rule.arguments), arguments, strict=True)))
        )

    def _rule(self, rule: Rule, scope: Locals) -> Value:
        cases = rule.cases
        if len(cases) == 1 and cases[0].always:
            return self.value(cases[0].value, scope)
        tests = [self.share(self.value(definition.condition, scope)) for definition in cases]
        results = [self._branch(definition.value, scope, rule.type) for definition in cases]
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

    def _fallback(self, value: Value, otherwise: Value) -> Value:
        if value.constant is not None:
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

    def _items(self, expr: Expr, scope: Locals) -> list[Value]:
        """The items of a list that is written out."""
        if isinstance(expr, Apply) and expr.operator == "list":
            return [self.value(item, scope) for item in expr.operands]
        if isinstance(expr, nodes.RuleRef) and not expr.arguments:
            first, *others = self.program.rules[expr.key].cases
            if first.always and not others:
                return self._items(first.value, {})
        raise Unsupported

    def _equal(self, left: Value, right: Value, optional: bool) -> Value:
        left, right = figures.aligned(left, right)
        if left.constant is not None and right.constant is not None:
            return constant(left.constant == right.constant)
        if not optional:
            return total("({0} = {1})", left, right)
        left, right = self.share(left), self.share(right)
        return _required(
            _unless_in_doubt((left, right), Value(f"({left.sql} IS NOT DISTINCT FROM {right.sql})", "false"))
        )

    def _extreme(self, operator: str, left: Value, right: Value) -> Value:
        left, right = map(self.share, figures.aligned(left, right))
        # Both functions pass over a NULL.
        function = "least" if operator in ("min", "lowest_given") else "greatest"
        given = [value.sql for value in (left, right) if value.sql != "NULL"]
        sql = f"{function}({', '.join(given)})" if given else "NULL"
        return _unless_in_doubt((left, right), Value(sql, "false", left.scale, max(left.bound, right.bound)))

    def _connect(self, operator: str, first: Value, second: Value) -> Value:
        settles = operator == "or"
        if first.constant is not None:
            return first if first.constant is settles else second
        # SQL would let the second settle it even where Python had failed on the first.
        first = self.share(first)
        doubt = "false" if second.in_doubt == "false" else None
        return _unless_in_doubt([first], Value(f"({first.sql} {operator.upper()} {second.sql})", doubt))

    def _is_in(self, value: Expr, values: Expr, scope: Locals) -> Value:
        sought = self.share(self.value(value, scope))
        items = [self.share(item) for item in self._items(values, scope)]
        optional = value.type.optional or values.type.items.optional
        found = any_of(*(self._equal(sought, item, optional).sql for item in items))
        return _unless_in_doubt((sought, *items), Value(found, "false"))

    def _apply(self, expr: Apply, scope: Locals) -> Value:
        operator = expr.operator
        if operator == "in":
            return self._is_in(expr.operands[0], expr.operands[1], scope)
        operands = [self.value(operand, scope) for operand in expr.operands]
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
        """The operators that must tell a value in doubt from one that is absent, or may skip an operand."""
        match expr.operator:
            case "and" | "or":
                return self._connect(expr.operator, first, last)
            case "not":
                return _negation(first)
            case "given":
                first = self.share(first)
                return _unless_in_doubt([first], Value(f"({first.sql} IS NOT NULL)", "false"))
            case "otherwise":
                return self._fallback(first, last)
            case "==" | "!=":
                equal = self._equal(first, last, any(operand.type.optional for operand in expr.operands))
                return equal if expr.operator == "==" else _negation(equal)
            case "min" | "max" | "lowest_given" | "highest_given":
                return self._extreme(expr.operator, first, last)
        raise Unsupported
