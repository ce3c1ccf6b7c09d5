"""Gives the programs whose soundness covers a scope: its decisions, and the rules that no decision uses."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.history.edits import Patch
from rulec.history.reach import reach
from rulec.history.snapshot import Provision
from rulec.ir import nodes, units
from rulec.ir.checks import lower_scope
from rulec.ir.lowering import Lowering
from rulec.ir.nodes import Input, Program, Rule


def scopes_to_prove(history: History, applied: Patch) -> list[Provision]:
    """The scopes in a filing's reach, and any that lends them a rule, with all its other borrowers.

    A rule that its own scope's decisions do not use is sound or not by the way in which other scopes use it.
    """
    after, lowering = applied.after, history.compile(applied.after).lowering
    lenders = [root.id for root in history.scopes_used_by(applied) if _has_spare_rules(lowering, root)]
    roots = (*history.reach(applied).scopes, *reach(after, after, lenders, history.users).scopes)
    return list({root.id: root for root in roots}.values())


def _has_spare_rules(lowering: Lowering, root: Provision) -> bool:
    scope = lowering.scope_of(root.id)
    used = {key for program in lower_scope(lowering, scope) for key in program.members} | lowering.polled
    return any(f"{scope.name}.{name}" not in used for name in scope.rules)


def entry_points(compiled: Compiled, scope_roots: Iterable[Provision]) -> list[Program]:
    """Programs that between them use every rule of the scopes.

    The smallest come first, so that a fault is shown with as few inputs as it can be.
    """
    lowering = compiled.lowering
    scopes = [lowering.scope_of(root.id) for root in scope_roots]
    decisions = [program for scope in scopes for program in lower_scope(lowering, scope)]
    rule_keys = {f"{scope.name}.{name}" for scope in scopes for name in scope.rules}
    has_lapsed = compiled.snapshot.has_lapsed
    decisions = [program for program in decisions if not has_lapsed(program.origin.provision)]
    programs = [*decisions, *_unused_rules(lowering, rule_keys, decisions)]
    return sorted(programs, key=lambda program: len(program.members))


def _unused_rules(lowering: Lowering, rule_keys: set[str], decisions: Sequence[Program]) -> Iterator[Program]:
    """A program for each of the rules that neither a decision nor another of them uses."""
    covered = {key for program in decisions for key in program.members} | lowering.polled
    # Rules come after those that they use, so going backward meets each user first.
    for rule in reversed(list(lowering.members.values())):
        if isinstance(rule, Rule) and rule.key in rule_keys and rule.key not in covered:
            if lowering.snapshot.has_lapsed(rule.origin.provision):
                continue
            use = nodes.RuleRef(rule.origin.span, rule.type, rule.key)
            program = lowering.program("rule", {"value": use}, rule.origin)
            covered |= program.members.keys()
            yield rule_as_decision(program, rule)


def rule_as_decision(
    program: Program, rule: Rule, *, any_arguments: bool = False, also_taken: Collection[str] = ()
) -> Program:
    """A rule of `program` as a decision of its own, with an input for each argument.

    Those inputs are named unlike the program's own, and unlike the names that are `also_taken`.
    With `any_arguments`, they drop the limits of their types, since a caller is not held to them.
    """
    span = rule.origin.span
    taken = {*program.input_types, *also_taken}
    arguments = []
    for name, type in rule.arguments:
        while name in taken:
            name += "_argument"
        taken.add(name)
        type = units.bare(type) if any_arguments else type
        arguments.append(
            Input(origin=rule.origin, scope=rule.scope, key=f"argument {name}", name=name, type=type)
        )
    passed = tuple(nodes.InputRef(span, units.bare(argument.type), argument.key) for argument in arguments)
    call = nodes.RuleRef(span, rule.type, rule.key, passed)
    available = {**program.members, **{argument.key: argument for argument in arguments}}
    return replace(
        program,
        name="rule",
        outputs={"value": call},
        members=nodes.needed(available, call),
        origin=rule.origin,
    )
