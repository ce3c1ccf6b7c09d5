"""The names and choices that may be written at a place."""

import re
from collections.abc import Iterable, Iterator

from lsprotocol.types import CompletionItemKind as Kind

from rulec import trees
from rulec.ir import functions, hours
from rulec.ir.scopes import Scope
from rulec.lsp.answers.cursor import Offer
from rulec.lsp.answers.descriptions import kind_of, member
from rulec.lsp.reading.meanings import declarations, example_decision, purpose_scopes
from rulec.lsp.reading.mentions import NAME, all_mentions, variables
from rulec.lsp.reading.places import Place, Role
from rulec.lsp.reading.rules_at import RulesAt, named_scope
from rulec.templating.dialects import SIDES
from rulec_runtime.types import NAMED_KINDS, Type

_KINDS = {"parameter": Kind.Constant, "input": Kind.Field, "rule": Kind.Variable}
_QUALIFIER = re.compile(rf"((?:{NAME}\.)+)\w*\Z")
_COMPARED = re.compile(rf"(?<![\w.])({NAME})\s+is\s+(?:not\s+)?\w*\Z")


def in_logic(rules: RulesAt, place: Place, typed: str) -> Iterator[Offer]:
    scope = rules.scope(place)
    if qualifier := _qualifier(typed):
        other = named_scope(rules.after, qualifier[-1])
        yield from _values(other) if other else _fields(scope)
        return
    if scope and (compared := _COMPARED.search(typed)) and compared[1] in scope:
        found = member(rules.after, scope, compared[1])
        yield from _words_of(found.type) if found else ()
    yield from _offers(sorted(variables(place)), Kind.Variable, "variable")
    yield from _values(scope)
    yield from _just_declared(rules, place, ("parameters", "inputs", "rules"))
    yield from choices(scope)
    yield from _scopes(rules, scope)
    yield from _offers((*functions.FUNCTIONS, *hours.FUNCTIONS, "ordinary"), Kind.Function, "function")


def in_tag(rules: RulesAt, place: Place, typed: str) -> Iterator[Offer]:
    qualifier = _qualifier(typed)
    if not place.holders:
        yield from () if qualifier else _offers(SIDES, Kind.Module, "version")
        for scope in purpose_scopes(rules, qualifier)[1]:
            yield from _printable(scope)
    elif qualifier:
        yield from _printable(named_scope(rules.after, qualifier[-1]))
    else:
        yield from _printable(rules.scope(place))
        yield from _just_declared(rules, place, ("parameters", "tables", "rules"))
        yield from _scopes(rules, rules.scope(place))


def keys(rules: RulesAt, place: Place, role: Role | None) -> Iterator[Offer]:
    """The names that may be keys under a place."""
    scope = rules.scope(place)
    if role in ("input", "output"):
        yield from _offers(_example_types(rules, place, role), Kind.Field, role)
    elif role and scope and place.keys in (("rules",), ("about",)):
        # An exception defines a rule that another provision has.
        yield from (
            offer for offer in _values(scope) if place.keys == ("about",) or offer.label in scope.rules
        )
    elif role in ("name", "type", "decision") and place.holders and place.holders[0].child("amend"):
        amended = rules.provision(place.holders)
        yield from _offers(getattr(amended.content, place.keys[0]) if amended else (), Kind.Constant, "")


def example_values(rules: RulesAt, place: Place) -> Iterator[Offer]:
    _, group, name, *inner = place.keys
    type = _example_types(rules, place, "input" if group == "given" else "output").get(name)
    for field in inner:
        type = dict((type.item or type).fields).get(field) if type else None
    return _words_of(type.item or type) if type else iter(())


def decisions(rules: RulesAt) -> Iterator[Offer]:
    return _offers(rules.patch.after.decisions, Kind.Interface, "decision")


def types(rules: RulesAt, place: Place) -> Iterator[Offer]:
    scope = rules.scope(place)
    yield from _offers(
        [*(scope.types if scope else ()), *NAMED_KINDS, "one of", "list of"], Kind.Struct, "type"
    )
    limits = ("optional", "default", "positive", "not negative", "whole cents", "upper case")
    yield from _offers(limits, Kind.Keyword, "")


def choices(scope: Scope | None) -> Iterator[Offer]:
    return _offers(sorted(scope.choices) if scope else (), Kind.EnumMember, "choice")


def _offers(names: Iterable[str], kind: Kind, detail: str) -> Iterator[Offer]:
    return (Offer(name, kind, detail) for name in names)


def _qualifier(typed: str) -> tuple[str, ...]:
    found = _QUALIFIER.search(typed[-200:])
    return tuple(found[1].split(".")[:-1]) if found else ()


def _values(scope: Scope | None) -> Iterator[Offer]:
    if scope:
        for name in scope.values:
            kind = kind_of(scope, name)
            yield Offer(name, _KINDS[kind], kind)


def _printable(scope: Scope | None) -> Iterator[Offer]:
    if scope:
        yield from (offer for offer in _values(scope) if offer.label not in scope.inputs)
        yield from _offers(scope.tables, Kind.Struct, "table")


def _just_declared(rules: RulesAt, place: Place, groups: tuple[str, ...]) -> Iterator[Offer]:
    """The names that this change declares, which the book lacks if the file has had an error since."""
    for mention in all_mentions(place.holders[0]):
        is_alike = mention.declares and mention.role in ("name", "logic") and mention.place.keys[0] in groups
        if (
            is_alike
            and mention.place.entry is not place.entry
            and rules.scope(mention.place) is rules.scope(place)
        ):
            yield Offer(mention.words, Kind.Variable)


def _scopes(rules: RulesAt, own: Scope | None) -> Iterator[Offer]:
    snapshot = rules.patch.after
    names = (name for name in snapshot.store.scope_owners if snapshot.scope_owners(name))
    return _offers((name for name in names if not own or name != own.name), Kind.Module, "scope")


def _fields(scope: Scope | None) -> Iterator[Offer]:
    """The fields of all the scope's records, since a half-typed rule does not show which is meant."""
    declared = [found for held in (scope.members if scope else ()) for found in declarations(held).values()]
    parts = trees.top_down(declared, lambda part: part.parts)
    return _offers((name.name for part in parts for name, _ in part.fields), Kind.Field, "field")


def _words_of(type: Type) -> Iterator[Offer]:
    return _offers(("yes", "no") if type.kind == "boolean" else type.choices, Kind.EnumMember, "choice")


def _example_types(rules: RulesAt, place: Place, role: Role) -> dict[str, Type]:
    """The inputs or the outputs of the decision that an example runs."""
    if not (decided := example_decision(rules, place)):
        return {}
    program = rules.after.program(decided)
    return (
        dict(program.input_types)
        if role == "input"
        else {name: out.type for name, out in program.outputs.items()}
    )
