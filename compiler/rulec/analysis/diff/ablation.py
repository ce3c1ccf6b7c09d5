"""Tells the changes of one filing apart, by undoing one provision's changes alone."""

from dataclasses import replace

from rulec.ir import nodes
from rulec.ir.nodes import Program


def _own_cases(rule: nodes.Rule, provision: str, own: bool) -> list[nodes.Case]:
    return [case for case in rule.cases if (case.origin.provision == provision) == own]


def with_changes_of(provision: str, base: Program, other: Program) -> Program | None:
    """`base`, with what one provision says taken from `other`. None if that cannot be set apart from the rest."""
    plain_inputs = {
        key: one
        for key, one in other.inputs.items()
        if key not in base.members and not nodes.keys(*one.parts)
    }
    unchanged = {**plain_inputs, **base.members}
    members = dict(unchanged)
    for key in base.rules.keys() & other.rules.keys():
        ours, theirs = base.rules[key], other.rules[key]
        if _own_cases(ours, provision, True) != _own_cases(theirs, provision, True):
            entangled = _own_cases(ours, provision, False) != _own_cases(theirs, provision, False)
            if entangled or (ours.type, ours.arguments) != (theirs.type, theirs.arguments):
                return None
            members[key] = theirs
    lopsided = base.rules.keys() ^ other.rules.keys()
    if members == unchanged or any(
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
