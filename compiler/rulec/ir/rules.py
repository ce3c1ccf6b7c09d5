"""Lowers all the definitions of one rule, from `rules` and from tables, to its ranked cases."""

from dataclasses import replace

from rulec.history.snapshot import Provision, Snapshot
from rulec.ir import declarations, tables, units
from rulec.ir.coercion import Mismatch, alike
from rulec.ir.expressions import Context, Members
from rulec.ir.nodes import Case, Constant, Rule
from rulec.ir.ranks import Candidate, outranked_by, rank
from rulec.ir.scopes import Definer, Scope, Scopes
from rulec.source import model, syntax
from rulec_runtime.types import Type


def lower_rule(
    members: Members, scope: Scope, use: syntax.Name, key: str, under: Provision | None
) -> Rule | None:
    """The rule, or None if it has no sound definition. With `under`, only what that provision outranks counts."""
    scopes = members.scopes
    definers = _outranked(scopes, scope, use, under) if under else scope.rules[use.name]
    # One definition may give the arguments' types for all.
    leader = max(definers, key=_typed_argument_count)
    arguments = _arguments(scopes, scope, leader)
    variables = {name: units.bare(type) for name, type in arguments.items()}
    candidates = []
    for definer in definers:
        context = Context(members, scope, definer.provision, variables)
        if _has_arguments(definer.signature, leader.signature, arguments):
            candidates += _candidates(context, definer)
        else:
            message = f"`{use.name}` has other arguments in {scopes.snapshot.citation(leader.provision.id)}"
            context.report(
                Mismatch(definer.signature.span, message, f"write `{leader.signature.span.words}`")
            )
    if not candidates:
        return None
    type, cases = _ranked(scopes, use.name, candidates)
    return Rule(
        scope=scope.name, key=key, name=use.name, arguments=tuple(arguments.items()), type=type, cases=cases
    )


def _outranked(scopes: Scopes, scope: Scope, use: syntax.Name, upper: Provision) -> list[Definer]:
    definers = scope.rules[use.name]
    lower = outranked_by(scopes.snapshot, upper, [definer.provision for definer in definers])
    if not lower:
        message = f"this provision outranks no definition of `{use.name}`"
        raise Mismatch(use.span, message, "name the provision that defines it under `notwithstanding`")
    return [definer for definer in definers if definer.provision.id in lower]


def _typed_argument_count(definer: Definer) -> int:
    return sum(declared is not None for _, declared in definer.signature.arguments)


def _arguments(scopes: Scopes, scope: Scope, definer: Definer) -> dict[str, Type]:
    """The type of each argument. One with no type takes that of the input or named type of the same name."""
    arguments: dict[str, Type] = {}
    for name, declared in definer.signature.arguments:
        if name.name in arguments:
            twice = Mismatch(name.span, f"`{name.name}` is given twice", "rename one", "duplicate-name")
            scopes.report_mismatch(twice, definer.provision)
        declared = declared or _implied_type(scope, name)
        if declared:
            arguments[name.name] = declarations.resolve_or_report(scopes, declared, definer.provision)
        else:
            advice = f"say what it is, as in `{name.name} as money`"
            untyped = Mismatch(name.span, f"the argument `{name.name}` needs a type", advice)
            scopes.report_mismatch(untyped, definer.provision)
            arguments[name.name] = units.INVALID
    return arguments


def _implied_type(scope: Scope, argument: syntax.Name) -> syntax.Declaration | None:
    if argument.name in scope.inputs:
        return scope.inputs[argument.name].item.declaration
    return syntax.Declaration(argument.span, argument) if argument.name in scope.types else None


def _has_arguments(signature: syntax.Signature, leader: syntax.Signature, arguments: dict[str, Type]) -> bool:
    """Whether a definition names the leader's arguments, and gives them no other types."""
    if [name.name for name, _ in signature.arguments] != list(arguments):
        return False
    pairs = zip(signature.arguments, leader.arguments, strict=False)
    return all(declared in (None, leading) for (_, declared), (_, leading) in pairs)


def _candidates(context: Context, definer: Definer) -> list[Candidate]:
    scopes, provision, source = context.members.scopes, definer.provision, definer.source
    name = definer.signature.name
    if isinstance(source, model.RuleTable):
        origin = scopes.origin(provision, ("tables", source.name.name), name.span)
        return list(tables.candidates(context, source, definer.signature, origin))
    candidates = []
    for definition in source.definitions:
        origin = scopes.origin(provision, ("rules", name.name), definition.span)
        case = Case(
            origin, context.condition(definition.condition, definition), context.lower(definition.value)
        )
        candidates.append(Candidate(case, provision))
    return candidates


def _ranked(scopes: Scopes, name: str, candidates: list[Candidate]) -> tuple[Type, tuple[Case, ...]]:
    """The rule's one type, and its cases in order of rank. After a fault, just the first case."""
    try:
        doing = f"define `{name}` as {{0}} in one place and {{1}} in another"
        type, values = alike([candidate.case.value for candidate in candidates], doing)
        converted = [
            replace(candidate, case=replace(candidate.case, value=value))
            for candidate, value in zip(candidates, values, strict=True)
        ]
        return type, _in_force(scopes.snapshot, rank(scopes.snapshot, name, converted))
    except Mismatch as mismatch:
        cells = (found.case.value for found in candidates if found.case.origin.table)
        words = next((cell for cell in cells if cell.type.kind == "text" and cell.span.format > 1), None)
        if words and mismatch.code != "cycle":
            mismatch.help = f"say what `{words.span.words}` stands for, under the table's `means`"
        at_fault = (found for found in candidates if found.case.origin.span.scalar is mismatch.span.scalar)
        scopes.report_mismatch(mismatch, next(at_fault, candidates[0]).provision)
        return units.INVALID, (candidates[0].case,)


def _in_force(snapshot: Snapshot, cases: tuple[Case, ...]) -> tuple[Case, ...]:
    """The cases that have not lapsed. They keep the ranks that they had through those that have."""
    live = [position for position, case in enumerate(cases) if not snapshot.has_lapsed(case.origin.provision)]
    if len(live) == len(cases):
        return cases
    if not live:
        # The rule keeps its type, and one case that never applies.
        never = Constant(cases[-1].condition.span, units.BOOLEAN, False)
        return (replace(cases[-1], condition=never, yields_to=(), by_reading=()),)

    def renumbered(positions: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(live.index(position) for position in positions if position in live)

    kept = (cases[position] for position in live)
    return tuple(
        replace(case, yields_to=renumbered(case.yields_to), by_reading=renumbered(case.by_reading))
        for case in kept
    )
