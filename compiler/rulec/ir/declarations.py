"""Resolves types as written into `Type`."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from rulec.history.snapshot import Provision
from rulec.ir import units
from rulec.ir.coercion import Mismatch, record_type
from rulec.ir.scopes import Scope, Scopes
from rulec.source import limits
from rulec.source.positions import USE_FORMAT_2
from rulec.source.syntax import Declaration, Literal, Name
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import NAMED_KINDS, NUMERIC_KINDS, Kind, Type

_BUILT_IN: dict[str, Kind] = {kind: kind for kind in NAMED_KINDS if kind != "time"}
_FLAG_LIMITS: dict[str, tuple[str, Any]] = {
    "positive": (">", 0),
    "not negative": (">=", 0),
    "whole cents": ("multiple_of", Decimal("0.01")),
}


def resolve_or_report(scopes: Scopes, declared: Declaration, provision: Provision, name: str = "") -> Type:
    """The type that a provision declares, or the invalid type after a fault. `name` is its own, if it has one."""
    try:
        return _in_zone(_resolve(declared, scopes.of(provision.id), (name,) if name else ()), scopes.zone)
    except Mismatch as mismatch:
        scopes.report_mismatch(mismatch, provision)
        return units.INVALID


def _in_zone(type: Type, zone: str) -> Type:
    if not type.holds("time"):
        return type
    fields = tuple((name, _in_zone(field, zone)) for name, field in type.fields)
    return replace(
        type,
        zone=zone if type.kind == "time" else "",
        item=type.item and _in_zone(type.item, zone),
        fields=fields,
    )


def _resolve(declared: Declaration, scope: Scope, within: tuple[str, ...]) -> Type:
    """`within` holds the named types being resolved, so that none contains itself."""
    if declared.default and within:
        advice = "make a field `optional`, and use it with `otherwise`"
        raise Mismatch(declared.default.span, "only an input can have a default", advice)
    type = _base(declared, scope, within)
    for flag in declared.flags:
        type = type.or_none() if flag == "optional" else _on_items(type, _flagged, declared, flag)
    for test, edge in declared.bounds:
        type = _on_items(type, _bounded, declared, test, edge)
    return type


def _base(declared: Declaration, scope: Scope, within: tuple[str, ...]) -> Type:
    if declared.item:
        return Type("list", item=_resolve(declared.item, scope, within))
    if declared.fields:
        fields = ((name.name, _resolve(field, scope, within)) for name, field in declared.fields)
        return record_type(declared.span, fields)
    if declared.choices:
        return _choice(declared.choices)
    return _named(declared, declared.name, scope, within) if declared.name else units.INVALID


def _choice(choices: tuple[Name, ...]) -> Type:
    seen = set()
    for choice in choices:
        word = choice.name.lower()
        if word in seen:
            raise Mismatch(choice.span, f"`{choice.name}` is listed twice", "delete one", "duplicate-name")
        if word in ("yes", "no", "true", "false", "none"):
            advice = "use the type `boolean` or `optional`, or choose another word"
            raise Mismatch(choice.span, f"`{choice.name}` is a word of the rule language", advice, "bad-name")
        seen.add(word)
    return Type("choice", choices=tuple(choice.name for choice in choices))


def _named(declared: Declaration, written: Name, scope: Scope, within: tuple[str, ...]) -> Type:
    name = written.name
    # A rulebook may have had a type of its own called `time` before there was one.
    if name == "time" and name not in scope.types:
        if written.span.format == 1:
            raise Mismatch(written.span, "the type `time` needs format 2", USE_FORMAT_2, "newer-key")
        return Type("time")
    if name in _BUILT_IN:
        return Type(_BUILT_IN[name])
    if name in within:
        path = " → ".join((*within[within.index(name) :], name))
        raise Mismatch(
            declared.span, f"the type `{name}` contains itself: {path}", "break the circle", "cycle"
        )
    if len(within) > limits.TYPE_DEPTH:
        message = f"types are nested more than {limits.TYPE_DEPTH} deep, which is the limit"
        raise Mismatch(declared.span, message, code="limit")
    if name not in scope.types:
        known = [*_BUILT_IN, *(["time"] if written.span.format > 1 else []), *scope.types]
        guess = did_you_mean(name, known, f"the types are {listed([*known, '`one of …`', '`list of …`'])}")
        raise Mismatch(written.span, f"there is no type `{name}`", guess, "unknown-name")
    return _resolve(scope.types[name].item, scope, (*within, name))


def _on_items(type: Type, limit: Callable[..., Type], *arguments: Any) -> Type:
    """A limit on a list is a limit on its items."""
    if type.item:
        return replace(type, item=_on_items(type.item, limit, *arguments))
    return limit(type, *arguments)


def _flagged(type: Type, declared: Declaration, flag: str) -> Type:
    if flag == "upper case":
        _check_suits(type, type.kind == "text", declared, flag)
        return replace(type, upper_case=True)
    suits = type.kind == "money" if flag == "whole cents" else type.kind in NUMERIC_KINDS
    _check_suits(type, suits, declared, flag)
    return replace(type, domain=(*type.domain, _FLAG_LIMITS[flag]))


def _bounded(type: Type, declared: Declaration, test: str, edge: Literal) -> Type:
    bound: Any = edge.value
    # Zero needs no unit.
    if type.kind != "invalid" and bound != 0 and not units.fits(Type(edge.kind), type.or_none(False)):
        raise Mismatch(
            edge.span, f"this limit must be {type}", "write it in the input's own unit", "mixed-units"
        )
    suits_date = type.kind in ("date", "time") and test != "multiple_of" and bound != 0
    _check_suits(type, type.kind in NUMERIC_KINDS or suits_date, declared, edge.span.words)
    return replace(type, domain=(*type.domain, (test, bound)))


def _check_suits(type: Type, suits: bool, declared: Declaration, words: str) -> None:
    if not suits and type.kind != "invalid":
        raise Mismatch(declared.span, f"`{words}` cannot be asked of {type}", "delete it")
