"""Proves that two versions of a decision give the same outcome on every input."""

from collections.abc import Mapping
from dataclasses import replace

from rulec.analysis.diff.direction_goals import any_change
from rulec.analysis.diff.directions import (
    have_same_outputs,
)
from rulec.analysis.diff.undoing import have_same_signature
from rulec.analysis.proof.entry_points import rule_as_decision
from rulec.analysis.proof.prover import Prover
from rulec.ir import nodes
from rulec.ir.nodes import Input, Program, Rule


def is_proved_same(prover: Prover) -> bool:
    """Whether the solver proves the prover's two programs the same, whole or rule by rule."""
    if _cannot_differ(prover):
        return True
    old, new = prover.programs
    restored = _with_equivalent_rules_restored(old, new, prover.calendar_ends)
    if restored.members == new.members or restored.input_types != new.input_types:
        return False
    return _cannot_differ(Prover(old, restored, calendar_ends=prover.calendar_ends))


def _cannot_differ(prover: Prover) -> bool:
    return have_same_outputs(*prover.programs) and prover.is_impossible(any_change)


def _with_equivalent_rules_restored(old: Program, new: Program, calendar_ends: bool) -> Program:
    """The later version, with each rule that is proved to do what it did before put back as it was.

    The solver sees little inside a list. After this, a loop over unchanged rules is the same loop on both sides.
    """
    members = dict(new.members)
    input_names = {*old.input_types, *new.input_types}
    for key, later in new.rules.items():
        earlier = old.rules.get(key)
        if earlier is None or earlier == later or not have_same_signature(earlier, later):
            continue
        if not _has_all_it_needs(earlier, old, members):
            continue
        before = rule_as_decision(old, earlier, any_arguments=True, also_taken=input_names)
        after = rule_as_decision(
            replace(new, members=members), later, any_arguments=True, also_taken=input_names
        )
        if _cannot_differ(Prover(before, after, calendar_ends=calendar_ends)):
            members[key] = earlier
    return replace(new, members=nodes.needed(members, *new.outputs.values()))


def _has_all_it_needs(rule: Rule, program: Program, members: Mapping[str, Rule | Input]) -> bool:
    """Whether all that a rule depends on in its own program is among `members`, unchanged."""
    needed = nodes.needed(program.members, *rule.parts)
    return all(members.get(key) == member for key, member in needed.items())
