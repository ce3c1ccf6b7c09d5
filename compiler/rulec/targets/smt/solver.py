"""Asks z3 whether a formula can hold.

The limit is on z3's own count of its work, and each query starts afresh. So the answer does not depend on how busy
the computer is, or on what was asked before.
"""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from typing import Any, Literal

from rulec.targets.smt.terms import Node, Term, text

WORK_LIMIT = 30_000_000
_POLL_SECONDS = 0.1
_MOST_COUNTS = 80


@dataclass(frozen=True)
class Answer:
    """The solver's verdict. After `sat`, `value` gives each watched term, or None if the formula leaves it free."""

    status: Literal["sat", "unsat", "unknown"]
    values: dict[str, Fraction | bool] = field(default_factory=dict)

    def value(self, term: Term) -> Fraction | bool | None:
        return self.values.get(term.name) if isinstance(term, Node) else term


def _cone(formulas: list[Term]) -> tuple[list[Node], list[Term]]:
    """The nodes that the formulas use, each after its operands, and the formulas with those nodes' axioms."""
    seen: dict[Node, None] = {}
    asserted = list(formulas)
    pending = list(formulas)
    while pending:
        node = pending.pop()
        if isinstance(node, Node) and node not in seen:
            seen[node] = None
            asserted += node.axioms
            pending += (*node.operands, *node.axioms)
    return sorted(seen, key=lambda node: int(node.name[1:])), asserted


def _orderings(nodes: list[Node]) -> list[str]:
    """Truisms about counts of one step. Without them z3 hunts for ever for an integer between two neighbours."""
    counts = [node for node in nodes if node.step]
    pairs = combinations(counts if len(counts) <= _MOST_COUNTS else (), 2)
    return [
        f"(or (< {a.name} {b.name}) (= {a.name} {b.name}) (> {a.name} {b.name}))"
        for a, b in pairs
        if a.step == b.step
    ]


def _script(nodes: list[Node], asserted: list[Term], watched: list[Node]) -> str:
    lines = list(dict.fromkeys(node.declaration for node in nodes if node.declaration))
    lines += (f"(declare-const w{node.name} {node.sort})" for node in watched)
    lines.append("(assert")
    for node in nodes:
        body = f"({node.operator} {' '.join(map(text, node.operands))})" if node.operands else node.operator
        lines.append(f"(let (({node.name} {body}))")
    facts = [*map(text, asserted), *(f"(= w{node.name} {node.name})" for node in watched)]
    facts += _orderings(nodes)
    lines.append(f"(and true {' '.join(facts)})" + ")" * (len(nodes) + 1))
    return "\n".join(lines)


def _constant(value: Any) -> Fraction | bool:
    import z3

    if z3.is_bool(value):
        return bool(z3.is_true(value))
    return Fraction((value.approx(12) if z3.is_algebraic_value(value) else value).as_string())


def _watched_values(model: Any) -> dict[str, Fraction | bool]:
    watched = (declared for declared in model.decls() if declared.name().startswith("w"))
    return {declared.name()[1:]: _constant(model[declared]) for declared in watched}


def solve(*formulas: Term, watch: list[Term] | None = None, work_limit: int = WORK_LIMIT) -> Answer:
    if any(formula is False for formula in formulas):
        return Answer("unsat")
    nodes, asserted = _cone(list(formulas))
    used = set(nodes)
    watched = [node for node in dict.fromkeys(watch or ()) if isinstance(node, Node) and node in used]
    query = _Query(_script(nodes, asserted, watched), work_limit)
    # z3 runs in a thread of its own. In this one it would take Ctrl+C for a reason to answer `unknown`.
    with ThreadPoolExecutor(1) as pool:
        answer = pool.submit(query.run)
        try:
            while wait([answer], _POLL_SECONDS).not_done:
                pass
        finally:
            while not answer.done():
                query.interrupt()
                wait([answer], _POLL_SECONDS)
    return answer.result()


class _Query:
    def __init__(self, script: str, work_limit: int) -> None:
        self._script = script
        self._work_limit = work_limit
        self._context: Any = None

    def run(self) -> Answer:
        import z3

        self._context = z3.Context()
        try:
            solver = z3.SimpleSolver(self._context)
            solver.set(rlimit=self._work_limit, ctrl_c=False)
            solver.from_string(self._script)
            status = solver.check()
            if status == z3.sat:
                return Answer("sat", _watched_values(solver.model()))
            return Answer("unsat" if status == z3.unsat else "unknown")
        finally:
            self._context = None

    def interrupt(self) -> None:
        if context := self._context:
            context.interrupt()
