"""Respells text where it meets a choice, or an input that is read in capitals.

Rule text prints "Market Maker" where the logic has `market_maker`. The compiler knows every word that a parameter
or a table can give, so it puts the logic's spelling in place of each before the two are compared.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from rulec.ir.nodes import Apply, Constant, Each, Expr, If, Local, Present
from rulec.ir.units import BOOLEAN, TEXT
from rulec_runtime.inputs import choice_named
from rulec_runtime.types import Type

# No rule file can spell this name.
_ITEM = "_word"


def word_type(word: str) -> Type:
    return replace(TEXT, words=frozenset({word}))


def respelled(expr: Expr, like: Type) -> Expr:
    """Text, or a list of it, with each of its words spelled as values of the other type are."""
    spell = speller(like.items if like.item else like)
    if spell is None:
        return expr
    if expr.type.item:
        return _respelled_items(expr, like)
    words = expr.type.words or ()
    changes = {word: spell(word) for word in sorted(words) if spell(word) != word}
    if not changes:
        return expr
    type = replace(expr.type, words=frozenset(map(spell, words)))
    if isinstance(expr, Constant):
        return Constant(expr.span, type, changes[expr.value])
    result = expr
    for word, spelling in changes.items():
        is_word = Apply(
            expr.span, BOOLEAN, "==", (expr, Constant(expr.span, word_type(word), word)), is_implied=True
        )
        result = If(expr.span, type, is_word, Constant(expr.span, word_type(spelling), spelling), result)
    return result


def as_choices_among(exprs: Sequence[Expr]) -> list[Expr]:
    """Values or lists that go into one list, with each word that names one of their choices spelled as that is."""
    types = [expr.type.items if expr.type.item else expr.type for expr in exprs]
    choices = tuple(choice for type in types for choice in type.choices)
    return [respelled(expr, Type("choice", choices=choices)) if choices else expr for expr in exprs]


def speller(like: Type) -> Callable[[str], str] | None:
    """What spells a word as values of a type are spelled. None if they are spelled in any way."""
    if like.kind == "choice":
        return lambda word: choice_named(word, like.choices) or word
    return str.upper if like.upper_case or like.is_in_capitals else None


def _respelled_items(values: Expr, like: Type) -> Expr:
    span, item = values.span, Local(values.span, values.type.items, _ITEM)
    spelled = respelled(item, like)
    if spelled is item:
        return values
    if values.type.optional:
        given = Apply(span, BOOLEAN, "given", (values,))
        inner = _respelled_items(Present(span, values.type.or_none(False), values), like)
        return If(span, inner.type.or_none(), given, inner, values)
    return Each(span, Type("list", item=spelled.type), _ITEM, values, Constant(span, BOOLEAN, True), spelled)
