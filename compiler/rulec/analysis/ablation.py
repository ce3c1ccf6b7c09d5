"""Tells the changes of one filing apart, by making or undoing one provision's changes alone."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rulec.analysis.prover import Prover, Witness
from rulec.ir import nodes
from rulec.ir.nodes import Program


def _own_cases(rule: nodes.Rule, provision: str, own: bool) -> list[nodes.Case]:
    return [case for case in rule.cases if (case.origin.provision == provision) == own]


def with_changes_of(provision: str, base: Program, other: Program) -> Program | None:
    """`base`, with what one provision says taken from `other`. None if that cannot be set apart from the rest."""
    members = dict(base.members)
    for key in base.rules.keys() & other.rules.keys():
        ours, theirs = base.rules[key], other.rules[key]
        if _own_cases(ours, provision, True) != _own_cases(theirs, provision, True):
            entangled = _own_cases(ours, provision, False) != _own_cases(theirs, provision, False)
            if entangled or (ours.type, ours.arguments) != (theirs.type, theirs.arguments):
                return None
            members[key] = theirs
    lopsided = base.rules.keys() ^ other.rules.keys()
    if members == base.members or any(
        _own_cases((base.rules | other.rules)[key], provision, True) for key in lopsided
    ):
        return None
    # A rule brought in may use only what stands before it, so that no circle can form.
    order = list(members)
    if any(
        used not in order[:index]
        for index, key in enumerate(order)
        for used in nodes.keys(*members[key].parts)
    ):
        return None
    return replace(base, members=nodes.needed(members, *base.outputs.values()))


def bystanders(programs: Sequence[Program], witness: Witness, provisions: Iterable[str]) -> set[str]:
    """Those whose changes make no difference to this case, whether made alone or undone alone."""
    old, new = programs
    found = set()
    for provision in provisions:
        made, undone = with_changes_of(provision, old, new), with_changes_of(provision, new, old)
        if made and undone and Prover(made, undone).replay(witness.inputs) == witness.outcomes:
            found.add(provision)
    return found
