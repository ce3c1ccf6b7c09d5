"""IR expressions and rules as SQL values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from rulec.ir import nodes
from rulec.ir.functions import CALENDAR_OPERATORS, ROUNDINGS
from rulec.ir.nodes import Apply, Expr, Input, Program, Rule
from rulec.targets.sql import dates, figures
from rulec.targets.sql.values import DOUBT, Columns, Unsupported, Value, any_of, case, constant, strict

# Far below the runtime's limit on work, so a row that SQL decides can never be one that Python would give up on.
_MOST_STEPS = 20_000
_LONGEST_INLINE = 400

Locals = Mapping[str, Value]


def choose(branches: Sequence[tuple[str, Value]], otherwise: Value, optional: bool) -> Value:
    """The value of the first branch whose test is true."""
    tests = [test for test, _ in branches]
    values = [*(value for _, value in branches), otherwise]
    *scaled, last = figures.aligned(*values)
    sql = case([(test, value.sql) for test, value in zip(tests, scaled, strict=True)], last.sql)
    if same := next((one for one in (*scaled, last) if one.sql == sql and one.constant is not None), None):
        return same
    doubt = (
        case([(test, value.in_doubt) for test, value in branches], otherwise.in_doubt) if optional else None
    )
    return Value(sql, doubt, last.scale, max(value.bound for value in (*scaled, last)))


def _negation(test: Value) -> Value:
    return strict("(NOT {0})", test) if test.constant is None else constant(not test.constant)


class Translator:
    """`read` gives an input's value as the row has it, before any default."""

    def __init__(self, columns: Columns, program: Program, read: Callable[[str], Value]) -> None:
        self.columns, self.program, self.read = columns, program, read
        self.share = columns.share
        self._members: dict[str, Value] = {}
        self._steps = 0

    def value(self, expr: Expr, scope: Locals) -> Value:
        self._steps += 1
        if self._steps > _MOST_STEPS or expr.type.kind in ("list", "record"):
            raise Unsupported
        value = self._translate(expr, scope)
        value = value if expr.type.optional else replace(value, doubt=None)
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
                return self.value(expr.value, scope)
            case nodes.Refuse():
                return DOUBT
            case nodes.If():
                test = self.share(self.value(expr.condition, scope))
                then, otherwise = (self._branch(part, scope) for part in (expr.then, expr.otherwise))
                return choose([(test.sql, then), (_negation(test).sql, otherwise)], DOUBT, expr.type.optional)
            case Apply():
                return self._apply(expr, scope)
        raise Unsupported

    def _branch(self, expr: Expr, scope: Locals) -> Value:
        value = self.value(expr, scope)
        return value if value.doubt else self.share(value)

    def _member(self, key: str) -> Value:
        if key not in self._members:
            member = self.program.members[key]
            self._members[key] = self.share(
                self._input(member) if isinstance(member, Input) else self._rule(member, {})
            )
        return self._members[key]

    def _input(self, given: Input) -> Value:
        value = self.read(given.name)
        return (
            self._fallback(value, self.value(given.default, {}), given.type.optional)
            if given.default
            else value
        )

    def _call(self, expr: nodes.RuleRef, scope: Locals) -> Value:
        rule = self.program.rules[expr.key]
        arguments = [self.share(self.value(argument, scope)) for argument in expr.arguments]
        result = self._rule(rule, dict(zip(dict(rule.arguments), arguments, strict=True)))
        # Python works out every argument, even one that the rule goes on to ignore.
        return self._unless(arguments, result, rule.type.optional)

    def _unless(self, needed: Sequence[Value], result: Value, optional: bool = False) -> Value:
        doubt = any_of(*(value.in_doubt for value in needed))
        return result if doubt == "false" else choose([(doubt, DOUBT)], result, optional)

    def _rule(self, rule: Rule, scope: Locals) -> Value:
        if len(rule.cases) == 1 and rule.cases[0].always:
            return self.value(rule.cases[0].value, scope)
        wins: list[Value] = []
        for one in rule.cases:
            outranked = any_of(*(wins[upper].sql for upper in one.yields_to))
            test = self.value(one.condition, scope)
            wins.append(self.share(choose([(outranked, constant(False))], test, False)))
        # NULL, and so not 1, if any condition that Python would look at is in doubt.
        winners = self.columns.name(
            f"({' + '.join(f'{win.sql}::INTEGER' for win in wins)}) IS DISTINCT FROM 1"
        )
        results = [
            (win.sql, self._branch(one.value, scope)) for win, one in zip(wins, rule.cases, strict=True)
        ]
        return choose([(winners, DOUBT), *results[:-1]], results[-1][1], rule.type.optional)

    def _fallback(self, value: Value, otherwise: Value, optional: bool) -> Value:
        if value.constant is not None:
            return value
        value = self.share(value)
        given = "false" if value.sql == "NULL" else f"{value.sql} IS NOT NULL"
        return choose([(any_of(given, value.in_doubt), value)], otherwise, optional)

    def _items(self, expr: Expr, scope: Locals) -> list[Value]:
        """The items of a list that is written out."""
        if isinstance(expr, Apply) and expr.operator == "list":
            return [self.value(item, scope) for item in expr.operands]
        if isinstance(expr, nodes.RuleRef) and not expr.arguments:
            first, *others = self.program.rules[expr.key].cases
            if first.always and not others:
                return self._items(first.value, {})
        raise Unsupported

    def _equal(self, left: Value, right: Value) -> Value:
        left, right = figures.aligned(left, right)
        if left.constant is not None and right.constant is not None:
            return constant(left.constant == right.constant)
        if not left.doubt and not right.doubt:
            return strict("({0} = {1})", left, right)
        left, right = self.share(left), self.share(right)
        return self._unless((left, right), Value(f"({left.sql} IS NOT DISTINCT FROM {right.sql})"))

    def _extreme(self, expr: Apply, left: Value, right: Value) -> Value:
        left, right = map(self.share, figures.aligned(left, right))
        # Both functions pass over a NULL.
        function = "least" if expr.operator in ("min", "lowest_given") else "greatest"
        sql = (
            left.sql
            if right.sql == "NULL"
            else right.sql
            if left.sql == "NULL"
            else f"{function}({left.sql}, {right.sql})"
        )
        return self._unless(
            (left, right), Value(sql, "false", left.scale, max(left.bound, right.bound)), True
        )

    def _apply(self, expr: Apply, scope: Locals) -> Value:
        operator = expr.operator
        if operator == "in":
            sought = self.share(self.value(expr.operands[0], scope))
            items = [self.share(item) for item in self._items(expr.operands[1], scope)]
            found = any_of(*(self._equal(sought, item).sql for item in items))
            return self._unless((sought, *items), Value(found))
        operands = [self.value(operand, scope) for operand in expr.operands]
        first, last = operands[0], operands[-1]
        match operator:
            case "and" | "or":
                first = self.share(first)
                yes, no = (last, constant(False)) if operator == "and" else (constant(True), last)
                return choose([(first.sql, yes), (_negation(first).sql, no)], DOUBT, False)
            case "not":
                return _negation(first)
            case "given":
                first = self.share(first)
                return self._unless(
                    [first], constant(False) if first.sql == "NULL" else Value(f"({first.sql} IS NOT NULL)")
                )
            case "otherwise":
                return self._fallback(first, last, expr.type.optional)
            case "==":
                return self._equal(first, last)
            case "!=":
                return _negation(self._equal(first, last))
            case "<" | "<=" | ">" | ">=":
                return strict(f"({{0}} {operator} {{1}})", *figures.aligned(first, last))
            case "min" | "max" | "lowest_given" | "highest_given":
                return self._extreme(expr, first, last)
            case "+" | "-":
                return figures.add(operator, first, last)
            case "*":
                return figures.multiply(self.columns, first, last)
            case "/":
                return figures.divide(self.columns, first, last)
            case "abs":
                return strict("abs({0})", first, scale=first.scale, bound=first.bound)
            case "multiple_of":
                return figures.is_multiple(self.columns, first, last)
        if operator in ROUNDINGS:
            return figures.rounded(self.columns, operator, first, last)
        if operator in CALENDAR_OPERATORS:
            return dates.BusinessDays(self.columns, self.program.calendar, self.program.closed).operate(
                operator, *operands
            )
        if operator in dates.OPERATORS:
            return dates.operate(self.columns, operator, operands)
        raise Unsupported
