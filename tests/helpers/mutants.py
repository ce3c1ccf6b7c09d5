"""Mutates the bundled rules, one change at a time, and asks whether each decision still behaves the same.

Run it to judge every mutant: python tests/mutants.py
"""

import sys
from collections import Counter
from dataclasses import fields, replace
from decimal import Decimal
from itertools import islice

import rulec
from helpers.books import inner
from rulec.analysis.diff.behaviour import compare_programs
from rulec.analysis.proof.boundaries import Boundaries
from rulec.analysis.proof.example_inputs import seeds
from rulec.analysis.proof.prover import Prover
from rulec.ir import nodes

LOOSENED = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
NUDGES = {"money": Decimal("0.50"), "percent": Decimal("0.05"), "integer": 1, "days": 1}


def variants(expr):
    """Each way to change one figure, swap one comparison, or drop one condition."""
    if isinstance(expr, nodes.Constant) and expr.type.kind in NUDGES:
        yield "figure", replace(expr, value=expr.value + NUDGES[expr.type.kind])
    if isinstance(expr, nodes.Apply) and expr.operator in LOOSENED:
        yield "comparison", replace(expr, operator=LOOSENED[expr.operator])
    if isinstance(expr, nodes.Apply) and expr.operator in ("and", "or"):
        yield "condition", expr.operands[0]
    for field in fields(expr):
        value = getattr(expr, field.name)
        if isinstance(value, nodes.Expr | nodes.Case):
            yield from ((kind, replace(expr, **{field.name: other})) for kind, other in variants(value))
        for index, part in enumerate(value if isinstance(value, tuple) else ()):
            for kind, other in variants(part) if isinstance(part, nodes.Expr | nodes.Case) else ():
                yield kind, replace(expr, **{field.name: (*value[:index], other, *value[index + 1 :])})


def mutants():
    """Each rule of the latest version is mutated in the smallest decision that uses it."""
    version = rulec.load().at("SR-BX-2020-032")
    compiled, done = inner(version).compiled, set()
    for program in sorted(map(compiled.program, version.decisions), key=lambda one: len(one.members)):
        examples = seeds(compiled, program)
        for key in [key for key in program.rules if key not in done]:
            done.add(key)
            for kind, rule in variants(program.rules[key]):
                members = nodes.needed({**program.members, key: rule}, *program.outputs.values())
                yield kind, key, program, replace(program, members=members), examples


def judge(program, mutant, examples):
    """The verdict, or `wrongly same` if a search with the compiled evaluators contradicts a proof."""
    behaviour = compare_programs(program, mutant, examples, every_direction=False)
    prover = Prover(program, mutant, seeds=examples)
    if behaviour.verdict == "changed":
        before, after = prover.replay(behaviour.changes[0].witness.inputs)
        assert before != after
    elif behaviour.verdict == "same":
        for inputs in islice(Boundaries(prover.programs, prover.types, examples), 1000):
            outcomes = prover._completed(inputs)[1]
            before, after = (one if isinstance(one, dict) else None for one in outcomes)
            if before != after and prover._answers(outcomes):
                return "wrongly same"
    return behaviour.verdict


if __name__ == "__main__":
    counts = Counter()
    for kind, key, *case in mutants():
        counts[kind, verdict := judge(*case)] += 1
        if verdict != "changed":
            print(verdict, kind, key, file=sys.stderr)
    print(*(f"{kind}, {verdict}: {count}" for (kind, verdict), count in sorted(counts.items())), sep="\n")
