"""Mutates the bundled rules, one change at a time, and asks whether each decision still behaves the same.

To judge every mutant, run this in tests/: python -m helpers.mutants
"""

import sys
from collections import Counter
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from itertools import islice

import rulec
from helpers.books import inner
from rulec.analysis.diff.behavior import compare_programs
from rulec.analysis.proof.boundary_search import BoundaryInputs
from rulec.analysis.proof.example_inputs import seeds
from rulec.analysis.proof.prover import Prover
from rulec.ir import nodes

SWAPPED_COMPARISONS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
NUDGES = {"money": Decimal("0.50"), "percent": Decimal("0.05"), "integer": 1, "days": 1}
TRIALS_AGAINST_A_PROOF = 1000


@dataclass(frozen=True)
class Mutant:
    """A decision before and after one change to the rule `key`. `kind` is figure, comparison or condition."""

    kind: str
    key: str
    original: nodes.Program
    mutated: nodes.Program
    examples: list[dict]


def variants(node):
    """Each way to change one figure, swap one comparison or drop one condition, with the kind of change."""
    yield from _own_variants(node)
    for field in fields(node):
        for kind, value in _field_variants(getattr(node, field.name)):
            yield kind, replace(node, **{field.name: value})


def _own_variants(node):
    if isinstance(node, nodes.Constant) and node.type.kind in NUDGES:
        yield "figure", replace(node, value=node.value + NUDGES[node.type.kind])
    if isinstance(node, nodes.Apply) and node.operator in SWAPPED_COMPARISONS:
        yield "comparison", replace(node, operator=SWAPPED_COMPARISONS[node.operator])
    if isinstance(node, nodes.Apply) and node.operator in ("and", "or"):
        yield "condition", node.operands[0]


def _field_variants(value):
    if isinstance(value, nodes.Expr | nodes.Case):
        yield from variants(value)
    elif isinstance(value, tuple):
        for index, part in enumerate(value):
            for kind, variant in _field_variants(part):
                yield kind, (*value[:index], variant, *value[index + 1 :])


def mutants():
    """Every mutant of the latest version. Each rule is mutated in the smallest decision that uses it."""
    version = rulec.load().at("SR-BX-2020-032")
    compiled = inner(version).compiled
    done = set()
    for program in sorted(map(compiled.program, version.decisions), key=lambda program: len(program.members)):
        examples = seeds(compiled, program)
        for key, rule in program.rules.items():
            if key in done:
                continue
            done.add(key)
            for kind, variant in variants(rule):
                members = nodes.needed({**program.members, key: variant}, *program.outputs.values())
                mutated = replace(program, members=members)
                yield Mutant(kind=kind, key=key, original=program, mutated=mutated, examples=examples)


def judge(mutant):
    """The verdict, or `wrongly same` if a search with the compiled evaluators contradicts a proof."""
    behavior = compare_programs(mutant.original, mutant.mutated, mutant.examples, every_direction=False)
    prover = Prover(mutant.original, mutant.mutated, seeds=mutant.examples)
    if behavior.verdict == "changed":
        before, after = prover.replay(behavior.changes[0].witness.inputs)
        assert before != after
    elif behavior.verdict == "same" and _search_finds_difference(prover):
        return "wrongly same"
    return behavior.verdict


def _search_finds_difference(prover):
    for inputs in islice(BoundaryInputs(prover.programs, prover.types, prover.seeds), TRIALS_AGAINST_A_PROOF):
        _, outcomes = prover.complete_and_replay(inputs)
        before, after = (outcome if isinstance(outcome, dict) else None for outcome in outcomes)
        if before != after and prover.is_real_case(outcomes):
            return True
    return False


def main():
    counts = Counter()
    for mutant in mutants():
        verdict = judge(mutant)
        counts[mutant.kind, verdict] += 1
        if verdict != "changed":
            print(verdict, mutant.kind, mutant.key, file=sys.stderr)
    for (kind, verdict), count in sorted(counts.items()):
        print(f"{kind}, {verdict}: {count}")


if __name__ == "__main__":
    main()
