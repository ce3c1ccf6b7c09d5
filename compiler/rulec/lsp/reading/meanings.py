"""What a mention means, in the version of the rules that its filing sees."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

from rulec import trees
from rulec.book.compiled import Compiled
from rulec.book.purpose import touched_scopes
from rulec.history import citations
from rulec.history.snapshot import ROOT, Provision
from rulec.ir.functions import FUNCTIONS
from rulec.ir.nodes import InputRef, RuleRef
from rulec.ir.scopes import Scope
from rulec.lsp.reading.mentions import Mention, is_repeal
from rulec.lsp.reading.places import CITATIONS, Place
from rulec.lsp.reading.rules_at import RulesAt, named_scope, nearest_above
from rulec.source import syntax
from rulec.source.filing_model import Filing
from rulec_runtime.errors import RulecError


@dataclass(frozen=True)
class Named:
    """Something with a name. It equals itself in any other version. `provisions` declare or define it in this one."""

    kind: Literal["value", "table", "type", "choice", "decision", "scope"]
    scope_name: str
    name: str
    compiled: Compiled = field(compare=False)
    provisions: tuple[Provision, ...] = field(compare=False)


@dataclass(frozen=True)
class Cited:
    """A provision. It equals itself in any other version, whatever its label is there."""

    id: str
    compiled: Compiled = field(compare=False)


Meaning = Named | Cited | Filing


def meanings(rules: RulesAt, mention: Mention) -> list[Meaning]:
    """More than one where the words could be either, as with a name that is also a choice."""
    if mention.role in (*CITATIONS, "label"):
        return list(_provisions(rules, mention))
    match mention.role:
        case "filing":
            return _filings(rules, mention.words)
        case "decision":
            return list(_decisions(rules.after, mention.words))
        case "input" | "output" | "given":
            return list(_in_example(rules, mention))
        case "name" | "logic" | "type" if mention.place.holders:
            return list(_in_provision(rules, mention))
        case "name":
            return list(_in_purpose(rules, mention))
    return []


def example_decision(rules: RulesAt, place: Place) -> str | None:
    """The decision that the example at a place runs, if there is one of that name."""
    example = place.enclosing("examples")
    name = example.words_of("decision") if example else ""
    return name if rules.patch.after.decision_owners(name) else None


def parent_of_change(rules: RulesAt, place: Place) -> str:
    """The id of the provision under which a change puts its own."""
    return nearest_above(rules.patch.after, place.holders[0].words_of("add", "to"))


def _provisions(rules: RulesAt, mention: Mention) -> Iterator[Cited]:
    compiled = rules.before if mention.role == "old citation" else rules.after
    snapshot, place, words = compiled.snapshot, mention.place, mention.words
    if mention.role == "near citation" and place.holders:
        links = citations.candidates(snapshot, words, rules.origin(place))
        yield from (Cited(link.target, compiled) for link in links)
        return
    found = rules.provision(place.holders) if mention.role == "label" else citations.find(snapshot, words)
    if mention.role == "sibling":
        found = citations.find_by_labels(snapshot, words, parent_of_change(rules, place)) or found
    if found and found.id != ROOT:
        yield Cited(found.id, compiled)


def _filings(rules: RulesAt, name: str) -> list[Meaning]:
    with suppress(RulecError):
        return [rules.book.timeline.register.find(name.removeprefix("before:").strip())]
    return []


def _decisions(compiled: Compiled, name: str) -> Iterator[Named]:
    if owners := compiled.snapshot.decision_owners(name):
        yield Named("decision", "", name, compiled, tuple(owners))


def _in_provision(rules: RulesAt, mention: Mention) -> Iterator[Named]:
    compiled, name, scope = rules.after, mention.words, rules.scope(mention.place)
    if is_repeal(mention.place.entry) and rules.patch.before.get(origin := rules.origin(mention.place)):
        compiled, scope = rules.before, rules.before.lowering.scope_of(origin)
    if mention.qualifier:
        # Anything else before a dot is a record, whose fields are not the scope's names.
        other = named_scope(compiled, ".".join(mention.qualifier))
        yield from _values(compiled, other, name) if other else ()
        return
    found = list(_in_scope(compiled, scope, mention)) if scope else []
    if not found and (other := named_scope(compiled, name)) and not mention.declares:
        found = [Named("scope", "", name, compiled, (other.root,))]
    if not found and mention.place.keys[:1] == ("about",):
        found = list(_decisions(compiled, name))
    yield from found


def _in_scope(compiled: Compiled, scope: Scope, mention: Mention) -> Iterator[Named]:
    name = mention.words
    if mention.role == "type" and name in scope.types:
        yield _named("type", compiled, scope, name, [scope.types[name].provision])
    is_function = mention.is_called and name in FUNCTIONS and name not in scope.rules
    is_default = "default" in mention.place.entry.value[: mention.start - _value_start(mention)].split()
    if not is_function and (mention.role != "type" or is_default):
        yield from _values(compiled, scope, name)
    if mention.role != "name" or mention.place.keys[:1] == ("about",):
        yield from _choices(compiled, scope, name)


def _value_start(mention: Mention) -> int:
    value_at = mention.place.entry.value_at
    return min(value_at[0], mention.start) if value_at else mention.start


def _values(compiled: Compiled, scope: Scope, name: str) -> Iterator[Named]:
    if name in scope.rules:
        yield _named("value", compiled, scope, name, [definer.provision for definer in scope.rules[name]])
    elif name in scope:
        yield _named("value", compiled, scope, name, [scope.declaration(name).provision])
    elif name in scope.tables:
        yield _named("table", compiled, scope, name, [scope.tables[name].provision])


def declarations(provision: Provision) -> dict[str, syntax.Declaration]:
    """A provision's types and inputs, under the names by which `logic_sentences` knows them."""
    content = provision.content
    types = {f"type {name}": declared for name, declared in content.types.items()}
    return types | {f"input {name}": given.declaration for name, given in content.inputs.items()}


def offered_choices(declared: syntax.Declaration) -> dict[str, syntax.Name]:
    parts = trees.top_down([declared], lambda part: part.parts)
    return {choice.name: choice for part in parts for choice in part.choices}


def _choices(compiled: Compiled, scope: Scope, name: str) -> Iterator[Named]:
    def offers_it(provision: Provision) -> bool:
        return any(name in offered_choices(declared) for declared in declarations(provision).values())

    if name in scope.choices:
        yield _named("choice", compiled, scope, name, list(filter(offers_it, scope.members)))


def _named(
    kind: Literal["value", "table", "type", "choice"],
    compiled: Compiled,
    scope: Scope,
    name: str,
    provisions: list[Provision],
) -> Named:
    # A scope with no name goes by its citation, which a move would change.
    scope_name = scope.name if scope.root.content.scope else scope.root.id
    distinct = {provision.id: provision for provision in provisions}
    return Named(kind, scope_name, name, compiled, tuple(distinct.values()))


def _in_example(rules: RulesAt, mention: Mention) -> Iterator[Named]:
    if not (decided := example_decision(rules, mention.place)):
        return
    compiled, program, name = rules.after, rules.after.program(decided), mention.place.keys[2]
    if mention.place.keys[1] == "given":
        # A decision may take inputs from other scopes, and accepts those that only its other versions use.
        origins = [given.origin for given in program.inputs.values() if given.name == name] or [
            program.origin
        ]
    elif isinstance(output := program.outputs.get(name), RuleRef | InputRef):
        origins, name = [program.members[output.key].origin], program.members[output.key].name
    else:
        return
    for scope in (compiled.lowering.scope_of(origin.provision) for origin in origins):
        is_value = mention.role == "given"
        yield from _choices(compiled, scope, mention.words) if is_value else _values(compiled, scope, name)


def purpose_scopes(rules: RulesAt, qualifier: tuple[str, ...]) -> tuple[Compiled, list[Scope]]:
    """The version and the scopes that `before.` or `after.SCOPE.` looks into."""
    compiled = rules.before if qualifier[:1] == ("before",) else rules.after
    match qualifier:
        case ("before" | "after",):
            return compiled, touched_scopes(compiled, rules.patch)
        case ("before" | "after", name):
            return compiled, list(filter(None, [named_scope(compiled, name)]))
    return compiled, []


def _in_purpose(rules: RulesAt, mention: Mention) -> Iterator[Named]:
    compiled, scopes = purpose_scopes(rules, mention.qualifier)
    for scope in scopes:
        yield from _values(compiled, scope, mention.words)
