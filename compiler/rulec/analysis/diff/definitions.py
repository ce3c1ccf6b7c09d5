"""Lists a program's definitions, and marks those that another version of it does not have."""

from dataclasses import dataclass
from typing import Any

from rulec.ir import nodes
from rulec.ir.nodes import Expr, Input, Origin, Program, Rule

# The attributes in which kinds of expression hold what is written, apart from their operands.
_WRITTEN_ATTRIBUTES = ("value", "key", "operator", "name", "reason", "most", "stops")


@dataclass(frozen=True, eq=False)
class MarkedDefinition:
    """A case of a rule, or an input's default, in one version.

    `member` is the key of what it defines, and `sources` are the keys of those that its value comes from.
    """

    member: str
    origin: Origin
    sources: list[str]
    is_changed: bool


def marked_definitions(program: Program, other: Program) -> dict[str, list[MarkedDefinition]]:
    """The definitions of each member of `program`, by its key. An input has one."""
    marked = {}
    for key, member in program.members.items():
        changed = _changed_positions(member, program, other)
        marked[key] = [
            MarkedDefinition(member=key, origin=origin, sources=sources, is_changed=position in changed)
            for position, (origin, sources) in enumerate(_origins_and_sources(member))
        ]
    return marked


def is_poll(program: Program, key: str) -> bool:
    """Whether the program has a rule of this key that stands for one answer to `provisions where`."""
    rule = program.rules.get(key)
    return rule is not None and rule.polls is not None


def _origins_and_sources(member: Rule | Input) -> list[tuple[Origin, list[str]]]:
    if isinstance(member, Input):
        return [(member.origin, nodes.keys(*member.parts))]
    return [(case.origin, nodes.keys(case.value)) for case in member.cases]


def _changed_positions(member: Rule | Input, program: Program, other: Program) -> set[int]:
    """The positions of a member's definitions that are not written the same way in the other version."""
    theirs = _shapes(other.members[member.key]) if member.key in other.members else []
    # What `provisions where` stands for grows with each new provision, though nobody has amended it.
    if theirs and any(is_poll(program, used) for used in nodes.keys(*member.parts)):
        return set()
    return {position for position, own in enumerate(_shapes(member)) if own not in theirs}


def _shapes(member: Rule | Input) -> list[Any]:
    if isinstance(member, Input):
        return [shape(member.default) if member.default else None]
    return [(shape(case.condition), shape(case.value)) for case in member.cases]


def shape(expr: Expr) -> tuple[Any, ...]:
    """An expression in a form to compare. Its types are left out, since a change elsewhere can widen them."""
    found = []
    for node in nodes.walk(expr):
        attributes = [getattr(node, name, None) for name in _WRITTEN_ATTRIBUTES]
        written = [attribute for attribute in attributes if not isinstance(attribute, Expr)]
        found.append((type(node), len(node.parts), *written))
    return tuple(found)
