"""The statements that choose among a rule's definitions. Both shapes of generated code share them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rulec.ir.nodes import Apply, Case, Expr, Program, Rule
from rulec.targets.python.expressions import Emitter, tidy
from rulec.targets.python.preamble import Preamble, comment

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def _opposite(first: Expr, second: Expr) -> bool:
    if not (isinstance(first, Apply) and isinstance(second, Apply)):
        return False
    return first.operands == second.operands and _OPPOSITES.get(first.operator) == second.operator


def _chain(rule: Rule) -> int | None:
    """How many cases need testing, if at most one can win and they can simply be tried in order."""
    cases = rule.cases
    ranked = next((index for index, case in enumerate(cases) if len(case.yields_to) < index), len(cases))
    if ranked == len(cases):
        return next((index for index, case in enumerate(cases) if case.always), len(cases))
    last_two_alike = ranked == len(cases) - 1 and cases[-1].yields_to == cases[-2].yields_to
    return ranked if last_two_alike and _opposite(cases[-2].condition, cases[-1].condition) else None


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

    def choose(self, rule: Rule, flag: str, deliver: Callable[[int, Expr], None]) -> None:
        """Writes the choice. `deliver` writes what is done with the winner's value."""

        def win(position: int) -> None:
            self.at = rule.cases[position].origin
            self.cite(rule.cases[position])
            deliver(position, rule.cases[position].value)

        def in_order(position: int, tested: int) -> None:
            if position == len(rule.cases):
                self.write(f"raise {self.use('no_value')}({self.sites(rule)})")
            elif position == tested:
                win(position)
            else:
                self.at = rule.cases[position].origin
                with self.block(f"if {self.expression(rule.cases[position].condition)}:"):
                    self.assume(rule.cases[position].condition, True)
                    win(position)
                with self.alternative():
                    self.assume(rule.cases[position].condition, False)
                    in_order(position + 1, tested)

        tested = _chain(rule)
        if tested is not None and tested < 20:
            in_order(0, tested)
            return
        for position, case in enumerate(rule.cases):
            self.at = case.origin
            self.weigh(f"{flag}_{position + 1}", case, [f"{flag}_{upper + 1}" for upper in case.yields_to])
        flags = ", ".join(f"{flag}_{position + 1}" for position in range(len(rule.cases)))
        with self.block(f"if ({flags}).count(True) != 1:"):
            self.write(f"raise {self.use('undecided')}({self.sites(rule)}, ({flags}))")
        for position in range(len(rule.cases)):
            with self.block(f"if {flag}_{position + 1}:"):
                win(position)

    def weigh(self, flag: str, case: Case, outranking: list[str]) -> None:
        """Sets `flag` to whether a case wins. The condition of one that is outranked is never looked at."""
        if not outranking:
            self.write(f"{flag} = {self.expression(case.condition)}")
            return
        self.write(f"{flag} = False")
        with self.block(f"if not ({' or '.join(outranking)}):"):
            self.write(f"{flag} = {self.expression(case.condition)}")
