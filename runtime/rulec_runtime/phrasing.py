"""Small phrases that messages share: lists, counts and suggestions."""

from collections.abc import Iterable, Mapping
from typing import Any


class Suggestion(str):
    """Advice that `typed` may be a slip for `meant`. It prints as its words, and an editor can act on its fields."""

    typed: str
    meant: str


def did_you_mean(word: str, known: Iterable[str], otherwise: str | None = None) -> str | None:
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_folded, n=1)
    if not close:
        return otherwise
    meant = by_folded[close[0]]
    suggestion = Suggestion(f"did you mean `{meant}`?")
    suggestion.typed, suggestion.meant = word, meant
    return suggestion


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *first, last = list(words) or ["nothing"]
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def plural(noun: str, count: object) -> str:
    return noun if count == 1 else noun + "s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {plural(noun, count)}"


def yes_or_no(value: object) -> str:
    return "yes" if value else "no"


def as_typed(value: Any) -> str:
    """A value in the form that `values.to_json` gives, as a person would type it."""
    if isinstance(value, bool):
        return yes_or_no(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{name}: {as_typed(item)}" for name, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_typed, value)) + "]"
    return str(value)
