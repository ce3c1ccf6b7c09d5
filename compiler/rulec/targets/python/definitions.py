"""The statements that choose among a rule's definitions. Both shapes of generated code share them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rulec.ir.nodes import Apply, Case, Expr, Program, Rule
from rulec.targets.python.expressions import Emitter, tidy
from rulec.targets.python.preamble import Preamble, comment

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
# Each further `else` nests deeper, and Python limits that.
_LONGEST_CHAIN = 20

# Writes what is done with the value of the case that won, given its position.
Deliver = Callable[[int, Expr], None]


def _opposite(first: Expr, second: Expr) -> bool:
    if not (isinstance(first, Apply) and isinstance(second, Apply)):
        return False
    return first.operands == second.operands and _OPPOSITES.get(first.operator) == second.operator


def _tests_in_order(rule: Rule) -> int | None:
    """How many cases need testing, if at most one can win and they can simply be tried in order."""
    cases = rule.cases
    ranked = next((index for index, case in enumerate(cases) if len(case.yields_to) < index), len(cases))
    if ranked == len(cases):
        return next((index for index, case in enumerate(cases) if case.always), len(cases))
    last_two_are_equals = ranked == len(cases) - 1 and cases[-1].yields_to == cases[-2].yields_to
    return ranked if last_two_are_equals and _opposite(cases[-2].condition, cases[-1].condition) else None


class StatementEmitter(Emitter):
    def __init__(self, preamble: Preamble, program: Program, depth: int) -> None:
        super().__init__(preamble, program)
        self.lines: list[str] = []
        self.depth = depth

    def write(self, *lines: str) -> None:
        self.lines += ["    " * self.depth + line if line else "" for line in lines]

    @contextmanager
    def block(self, opening: str) -> Iterator[None]:
        self.write(opening)
        self.depth += 1
        yield
        self.depth -= 1

    @contextmanager
    def alternative(self) -> Iterator[None]:
        """An `else` block. One that holds a single `if` becomes `elif`."""
        start = len(self.lines)
        with self.block("else:"):
            yield
        inner = "    " * (self.depth + 1)
        body = self.lines[start + 1 :]
        top = [line.strip() for line in body if not line.startswith(inner + " ")]
        if top[0].startswith("if ") and all(line.startswith(("elif ", "else:")) for line in top[1:]):
            self.lines[start:] = [body[0][4:].replace("if ", "elif ", 1), *(line[4:] for line in body[1:])]

    def expression(self, expr: Expr) -> str:
        return tidy(self.emit(expr))

    def assume(self, condition: Expr, outcome: bool) -> None:
        """Called at the top of a block that runs only if `condition` came out as `outcome`."""

    def cite(self, case: Case) -> None:
        self.write(comment(f"{case.origin} ({case.origin.filing})"))

    def choose(self, rule: Rule, flag: str, deliver: Deliver) -> None:
        """Writes the choice among a rule's cases. `flag` begins the names of any variables that this needs."""
        tested = _tests_in_order(rule)
        if tested is not None and tested < _LONGEST_CHAIN:
            self.try_in_order(rule, 0, tested, deliver)
        else:
            self.weigh_all(rule, flag, deliver)

    def try_in_order(self, rule: Rule, position: int, tested: int, deliver: Deliver) -> None:
        if position == len(rule.cases):
            self.write(f"raise {self.use('no_value')}({self.sites(rule)})")
            return
        if position == tested:
            self.win(rule, position, deliver)
            return
        case = rule.cases[position]
        self.at = case.origin
        with self.block(f"if {self.expression(case.condition)}:"):
            self.assume(case.condition, True)
            self.win(rule, position, deliver)
        with self.alternative():
            self.assume(case.condition, False)
            self.try_in_order(rule, position + 1, tested, deliver)

    def weigh_all(self, rule: Rule, flag: str, deliver: Deliver) -> None:
        """Finds which cases win, and makes sure that it is exactly one."""
        flags = [f"{flag}_{number}" for number in range(1, len(rule.cases) + 1)]
        for own, case in zip(flags, rule.cases, strict=True):
            self.at = case.origin
            self.weigh(own, case, [flags[upper] for upper in case.yields_to])
        wins = f"[{', '.join(flags)}]"
        with self.block(f"if {wins}.count(True) != 1:"):
            self.write(f"raise {self.use('undecided')}({self.sites(rule)}, {wins})")
        for position, own in enumerate(flags):
            with self.block(f"if {own}:"):
                self.win(rule, position, deliver)

    def win(self, rule: Rule, position: int, deliver: Deliver) -> None:
        case = rule.cases[position]
        self.at = case.origin
        self.cite(case)
        deliver(position, case.value)

    def weigh(self, flag: str, case: Case, outranking: list[str]) -> None:
        """Sets `flag` to whether a case wins. The condition of one that is outranked is never looked at."""
        if not outranking:
            self.write(f"{flag} = {self.expression(case.condition)}")
            return
        self.write(f"{flag} = False")
        with self.block(f"if not ({' or '.join(outranking)}):"):
            self.write(f"{flag} = {self.expression(case.condition)}")
