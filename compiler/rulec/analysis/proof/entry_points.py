"""The programs whose soundness covers a scope: its decisions, and the rules that no decision uses."""

from collections.abc import Iterable

from rulec.book.compiled import Compiled
from rulec.history.snapshot import Provision
from rulec.ir import nodes, units
from rulec.ir.checks import lower_scope
from rulec.ir.nodes import Input, Program, Rule


def on_its_own(program: Program, rule: Rule, *, any_arguments: bool = False) -> Program:
    """A rule of `program` as a decision, with an input for each argument.

    With `any_arguments`, those inputs drop the limits of their types, since a caller is not held to them.
    """
    span, taken = rule.origin.span, set(program.input_types)
    arguments = [
        Input(
            rule.origin,
            f"argument.{name}",
            f"{name}_argument" if name in taken else name,
            units.bare(type) if any_arguments else type,
        )
        for name, type in rule.arguments
    ]
    call = nodes.RuleRef(
        span,
        rule.type,
        rule.key,
        tuple(nodes.InputRef(span, units.bare(one.type), one.key) for one in arguments),
    )
    members = nodes.needed({**program.members, **{one.key: one for one in arguments}}, call)
    return Program("rule", {"value": call}, members, rule.origin, program.calendar, program.closed)


def roots(compiled: Compiled, scopes: Iterable[Provision]) -> list[Program]:
    """Smallest first, so that a fault is shown with as few inputs as it can be."""
    lowering = compiled.lowering
    chosen = [lowering.scope_of(root.id) for root in scopes]
    programs = [program for scope in chosen for program in lower_scope(lowering, scope)]
    covered = {key for program in programs for key in program.members} | lowering.polled
    own = {f"{scope.name}.{name}" for scope in chosen for name in scope.rules}
    # Rules come after those that they use, so going backward meets each user first.
    for rule in reversed(list(lowering.members.values())):
        if isinstance(rule, Rule) and rule.key in own and rule.key not in covered:
            whole = lowering.program(
                "rule", {"value": nodes.RuleRef(rule.origin.span, rule.type, rule.key)}, rule.origin
            )
            programs.append(on_its_own(whole, rule))
            covered |= whole.members.keys()
    return sorted(programs, key=lambda program: len(program.members))
