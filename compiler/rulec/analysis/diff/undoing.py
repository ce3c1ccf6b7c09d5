"""Undoes one provision's changes alone, so that the changes of one filing can be told apart."""

from collections.abc import Mapping
from dataclasses import replace

from rulec.ir import nodes
from rulec.ir.nodes import Case, Input, Program, Rule


def with_provision_undone(provision: str, old: Program, new: Program) -> Program | None:
    """`new`, with what one provision says put back as it is in `old`.

    None if the provision changed no rule, or if its changes cannot be set apart from the rest.
    """
    if _adds_or_removes_rule(provision, old, new):
        return None
    restored = {}
    for key in sorted(new.rules.keys() & old.rules.keys()):
        earlier, later = old.rules[key], new.rules[key]
        if _cases_in(provision, earlier) != _cases_in(provision, later):
            if not _differ_only_in(provision, earlier, later):
                return None
            restored[key] = earlier
    if not restored:
        return None
    members = {**_dropped_inputs(old, new), **new.members, **restored}
    if not _is_in_order_of_use(members):
        return None
    return replace(new, members=nodes.needed(members, *new.outputs.values()))


def _cases_in(provision: str, rule: Rule) -> list[Case]:
    return [case for case in rule.cases if case.origin.provision == provision]


def _cases_outside(provision: str, rule: Rule) -> list[Case]:
    return [case for case in rule.cases if case.origin.provision != provision]


def _adds_or_removes_rule(provision: str, old: Program, new: Program) -> bool:
    rules = old.rules | new.rules
    return any(_cases_in(provision, rules[key]) for key in old.rules.keys() ^ new.rules.keys())


def _differ_only_in(provision: str, earlier: Rule, later: Rule) -> bool:
    if not have_same_signature(earlier, later):
        return False
    return _cases_outside(provision, earlier) == _cases_outside(provision, later)


def have_same_signature(earlier: Rule, later: Rule) -> bool:
    """Whether one version of a rule can stand in for the other."""
    return earlier.type == later.type and earlier.arguments == later.arguments


def _dropped_inputs(old: Program, new: Program) -> dict[str, Input]:
    """The inputs that only `old` has, which a restored rule may need, if their defaults use nothing else."""
    return {
        key: member
        for key, member in old.inputs.items()
        if key not in new.members and not nodes.keys(*member.parts)
    }


def _is_in_order_of_use(members: Mapping[str, Rule | Input]) -> bool:
    """Whether each member uses only those before it, so that nothing is missing and there is no circle."""
    earlier: set[str] = set()
    for key, member in members.items():
        if not earlier.issuperset(nodes.keys(*member.parts)):
            return False
        earlier.add(key)
    return True
