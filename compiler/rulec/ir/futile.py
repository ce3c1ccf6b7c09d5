"""Finds comparisons that their types alone show to be futile, such as a word that is none of the choices."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from rulec.ir import nodes
from rulec.ir.nodes import Apply, Constant, Expr, Input, Origin, Program, Rule
from rulec.ir.spelling import speller
from rulec_runtime.errors import Diagnostic
from rulec_runtime.inputs import choice_named
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type

CODE = "never-true"


class _Futility(NamedTuple):
    message: str
    advice: str | None


class _Side(NamedTuple):
    """One side of a comparison, with the type of the part of it that is being looked at."""

    expr: Expr
    type: Type


def in_program(program: Program) -> Iterator[tuple[Origin, Diagnostic]]:
    """A warning for each such comparison in a program, with the definition in which it stands."""
    return among(program.comparisons(), program.members)


def among(
    comparisons: Iterable[tuple[Origin, Apply]], members: Mapping[str, Rule | Input]
) -> Iterator[tuple[Origin, Diagnostic]]:
    for origin, expr in comparisons:
        if futility := _futility(expr, members):
            yield origin, warning(origin, expr, futility.message, futility.advice)


def warning(origin: Origin, comparison: Expr, message: str, advice: str | None) -> Diagnostic:
    return comparison.span.diagnostic(
        CODE, message, severity="warning", citation=origin.citation, help=advice
    )


def _futility(test: Apply, members: Mapping[str, Rule | Input]) -> _Futility | None:
    if test.operator == "not":
        (given,) = test.operands
        return _never_missing(given.parts[0], members)
    if test.operator not in ("==", "!=", "in"):
        return None
    left, right = test.operands
    sides = _Side(left, left.type), _Side(right, right.type.items if test.operator == "in" else right.type)
    return _against(sides[0], sides[1], members) or _against(sides[1], sides[0], members)


def _against(side: _Side, other: _Side, members: Mapping[str, Rule | Input]) -> _Futility | None:
    if isinstance(other.expr, Constant) and other.expr.value is None:
        return _never_missing(side.expr, members)
    for own_type, other_type in _aligned(side.type, other.type):
        text, counterpart = _Side(side.expr, own_type), _Side(other.expr, other_type)
        if own_type.kind == "text" and other_type.kind == "choice":
            futility = _text_against_choice(text, counterpart, members)
        else:
            futility = _text_against_text(text, counterpart) or _text_against_argument(
                text, counterpart, members
            )
        if futility:
            return futility
    return None


def _varies(expr: Expr, members: Mapping[str, Rule | Input]) -> bool:
    """Whether a value depends on the facts. A test of a parameter alone is a switch, which may well be off."""
    if any(isinstance(part, nodes.Local) for part in nodes.walk(expr)):
        return True
    return any(isinstance(member, Input) for member in nodes.needed(members, expr).values())


def _never_missing(value: Expr, members: Mapping[str, Rule | Input]) -> _Futility | None:
    if value.type.optional or not _varies(value, members):
        return None
    message = f"`{value.span.words}` always has a value, so it is never missing"
    return _Futility(message, "make the input `optional`, with no default, or delete the test")


def _aligned(left: Type, right: Type) -> Iterator[tuple[Type, Type]]:
    """The pairs of single values that are compared when two values are."""
    if left.item and right.item:
        yield from _aligned(left.item, right.item)
    elif left.fields and right.fields:
        others = dict(right.fields)
        for name, field in left.fields:
            yield from _aligned(field, others[name])
    else:
        yield left, right


def _could_be_typed(word: str, type: Type) -> bool:
    """A text input is never blank, and loses the spaces at its ends."""
    return bool(word) and word == word.strip() and (word == word.upper() or not type.is_in_capitals)


def _words(type: Type) -> frozenset[str]:
    return type.words or frozenset(type.choices)


def _text_against_text(text: _Side, other: _Side) -> _Futility | None:
    others = _words(other.type)
    for word in sorted(_words(text.type) - others):
        if twin := choice_named(word, sorted(others)):
            return _Futility(
                f"“{word}” is never equal to “{twin}”, which `{other.expr.span.words}` gives",
                "spell them alike",
            )
        if other.type.kind == "text" and not others and not _could_be_typed(word, other.type):
            return _Futility(
                f"“{word}” is never equal to `{other.expr.span.words}`", "correct its spaces or capitals"
            )
    return None


def _text_against_argument(
    text: _Side, other: _Side, members: Mapping[str, Rule | Input]
) -> _Futility | None:
    """An argument that is declared as text may be given a choice, or an input that is read in capitals."""
    is_any_text = other.type.kind == "text" and other.type.words is None
    if not text.type.words or not is_any_text or isinstance(other.expr, nodes.InputRef):
        return None
    for given in _given_as_text(members):
        spell = speller(given.type)
        for word in sorted(text.type.words):
            if spell and spell(word) not in text.type.words:
                message = f"“{word}” is never equal to “{spell(word)}”, which `{given.expr.span.words}` gives"
                return _Futility(
                    message, "give the argument the type of what is passed to it, in place of text"
                )
    return None


def _given_as_text(members: Mapping[str, Rule | Input]) -> Iterator[_Side]:
    """All that is passed to arguments of the type text."""
    for use in nodes.walk(*(part for member in members.values() for part in member.parts)):
        if isinstance(use, nodes.RuleRef):
            for given, (_, wanted) in zip(use.parts, members[use.key].arguments, strict=True):
                pairs = _aligned(given.type, wanted)
                yield from (_Side(given, own) for own, declared in pairs if declared.kind == "text")


def _text_against_choice(text: _Side, choice: _Side, members: Mapping[str, Rule | Input]) -> _Futility | None:
    """Against a choice that the facts give, every word must be a choice. Against a fixed one, some word must be it."""
    named, choices = text.expr.span.words, choice.type.choices
    if text.type.words is None:
        message = f"`{named}` is text, so it equals a choice only if it is spelled exactly like one"
        return _Futility(message, "declare it as `one of …`")
    strays = sorted(text.type.words - set(choices))
    if strays and _varies(choice.expr, members):
        message = f"{_quoted(strays)} in `{named}` can never equal `{choice.expr.span.words}`, which is {choice.type}"
        return _Futility(message, did_you_mean(strays[0], choices, "correct the word, or add the choice"))
    unmet = [word for word in choices if word not in text.type.words]
    if unmet and not _varies(choice.expr, members) and _varies(text.expr, members):
        return _Futility(
            f"`{named}` is never {listed(unmet, 'or')}: it can be only {_quoted(text.type.words)}",
            "correct one",
        )
    return None


def _quoted(words: Iterable[str]) -> str:
    return listed(f"“{word}”" for word in sorted(words))
