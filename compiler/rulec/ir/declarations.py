"""Resolves types as written into `Type`."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from rulec.ir import units
from rulec.ir.coercion import Mismatch, record_type
from rulec.ir.scopes import Scope
from rulec.source import limits
from rulec.source.syntax import Declaration, Literal
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import NAMED_KINDS, NUMERIC_KINDS, Kind, Type

_BUILT_IN: dict[str, Kind] = {kind: kind for kind in NAMED_KINDS}
_FLAG_LIMITS: dict[str, tuple[str, Any]] = {
    "positive": (">", 0),
    "not negative": (">=", 0),
    "whole cents": ("multiple_of", Decimal("0.01")),
}


def resolve(declared: Declaration, scope: Scope, within: tuple[str, ...] = ()) -> Type:
    """Raises Mismatch. `within` holds the named types being resolved, so that none contains itself."""
    if declared.default and within:
        raise Mismatch(
            declared.default.span,
            "only an input can have a default",
            "make a field `optional`, and use it with `otherwise`",
        )
    type = _base(declared, scope, within)
    for flag in declared.flags:
        type = (
            type.or_none() if flag == "optional" else _limited(type, declared, flag, _FLAG_LIMITS.get(flag))
        )
    for test, edge in declared.bounds:
        assert isinstance(edge, Literal)
        inner = _innermost(type)
        if (
            inner.kind != "invalid"
            and not units.fits(Type(edge.kind), inner.or_none(False))
            and edge.value != 0
        ):
            raise Mismatch(
                edge.span, f"this limit must be {inner}", "write it in the input's own unit", "mixed-units"
            )
        type = _limited(type, declared, edge.span.words, (test, edge.value))
    return type


def _base(declared: Declaration, scope: Scope, within: tuple[str, ...]) -> Type:
    if declared.item:
        return Type("list", item=resolve(declared.item, scope, within))
    if declared.fields:
        return record_type(
            declared.span, ((name.name, resolve(field, scope, within)) for name, field in declared.fields)
        )
    if declared.choices:
        names = [choice.name.lower() for choice in declared.choices]
        for position, choice in enumerate(declared.choices):
            if choice.name.lower() in names[:position]:
                raise Mismatch(
                    choice.span, f"`{choice.name}` is listed twice", "delete one", "duplicate-name"
                )
            if choice.name.lower() in ("yes", "no", "true", "false", "none"):
                advice = "use the type `boolean` or `optional`, or choose another word"
                raise Mismatch(
                    choice.span, f"`{choice.name}` is a word of the rule language", advice, "bad-name"
                )
        return Type("choice", choices=tuple(choice.name for choice in declared.choices))
    if declared.name is None:
        return units.INVALID
    name = declared.name.name
    if name in _BUILT_IN:
        return Type(_BUILT_IN[name])
    if name in within:
        path = " → ".join((*within[within.index(name) :], name))
        raise Mismatch(
            declared.span, f"the type `{name}` contains itself: {path}", "break the circle", "cycle"
        )
    if len(within) > limits.TYPE_DEPTH:
        raise Mismatch(
            declared.span,
            f"types are nested more than {limits.TYPE_DEPTH} deep, which is the limit",
            None,
            "limit",
        )
    if name not in scope.types:
        known = [*_BUILT_IN, *scope.types]
        guess = did_you_mean(name, known, f"the types are {listed([*known, '`one of …`', '`list of …`'])}")
        raise Mismatch(declared.name.span, f"there is no type `{name}`", guess, "unknown-name")
    return resolve(scope.types[name][1], scope, (*within, name))


def _innermost(type: Type) -> Type:
    return _innermost(type.item) if type.item else type


def _limited(type: Type, declared: Declaration, words: str, limit: tuple[str, Any] | None) -> Type:
    """A limit on a list is a limit on its items. No `limit` means upper case."""
    if type.item:
        return replace(type, item=_limited(type.item, declared, words, limit))
    if limit is None:
        suits = type.kind == "text"
    elif words == "whole cents":
        suits = type.kind == "money"
    else:
        suits = type.kind in NUMERIC_KINDS or (
            type.kind == "date" and limit[0] != "multiple_of" and limit[1] != 0
        )
    if not suits and type.kind != "invalid":
        raise Mismatch(declared.span, f"`{words}` cannot be asked of {type}", "delete it")
    return replace(type, domain=(*type.domain, limit)) if limit else replace(type, upper_case=True)
