"""Replaces a defined term in rule text, in each form that English gives it."""

import re
from collections.abc import Collection
from functools import cache
from typing import TYPE_CHECKING

from rulec.source.tags import JINJA

if TYPE_CHECKING:
    import inflect

# What may stand between an article and its noun: a quotation mark or a type style.
_OPENERS = r"(?:[\"“‘]|<[bi]>)*"
_NOT_WORDS = re.compile(rf"{JINJA.pattern}|\[\^[\w-]+\]|</?(?:b|i|sup|sub)>", re.DOTALL)
# A style may begin or end inside a word, as in "<b>Member</b>ship".
_WORD_GOES_ON = re.compile(r"(?:</?[bi]>)+(?!s\b)\w")
_WORD_HAS_BEGUN = re.compile(r"\w(?:</?[bi]>)+\Z")


@cache
def _english() -> "inflect.engine":
    import inflect

    return inflect.engine()


def plural(term: str) -> str:
    """A term's plural, with its capitals. inflect would take a capitalized word for someone's name."""
    words = term.split()
    if words[-1].isupper() and len(words[-1]) > 1:
        return f"{term}s"
    lower = _english().plural_noun(term.lower()).replace("people", "persons").split()
    return " ".join(_with_capitals_of(own, new) for own, new in zip(words, lower, strict=False))


def _with_capitals_of(word: str, lower: str) -> str:
    shared = next(
        (at for at, pair in enumerate(zip(word.lower(), lower, strict=False)) if pair[0] != pair[1]),
        len(word),
    )
    return word[:shared] + lower[shared:]


def _spaced(term: str) -> str:
    return r"\s+".join(map(re.escape, term.split()))


class Renaming:
    """`longer_terms` are other defined terms that hold the old one, such as "Clearing Member". They are left alone."""

    def __init__(self, old: str, new: str, new_plural: str = "", longer_terms: Collection[str] = ()) -> None:
        self.old = old
        forms = {plural(old): new_plural or plural(new), old: new}
        self.forms = {**{was.upper(): now.upper() for was, now in forms.items()}, **forms}
        longer = [
            form for term in (*longer_terms, *([new] if old in new else [])) for form in (plural(term), term)
        ]
        kept = (
            "|".join(map(_spaced, sorted({*longer, *map(str.upper, longer)}, key=len, reverse=True)))
            or "(?!)"
        )
        found = "|".join(map(_spaced, sorted(self.forms, key=len, reverse=True)))
        self._pattern = re.compile(
            rf"(?P<kept>\b(?:{kept})\b)"
            rf"|(?:\b(?P<article>[Aa]n?|AN)(?P<gap>\s+{_OPENERS}))?"
            rf"(?<!\w)(?:(?<!\w-)|(?<=\b[Nn]on-))(?!(?:{kept})\b)(?P<term>{found})(?!\w|-\w)(?P<possessive>['’]s\b|(?<=[sS])['’](?!\w))?"
        )
        self._any_mention = re.compile(
            rf"(?:{kept})|[\w-]*(?:{_spaced(old)}|{_spaced(plural(old))})[\w-]*", re.IGNORECASE
        )

    def applied_to(self, text: str) -> str:
        """Tags, note marks and styles are no words, so nothing inside them is changed."""
        hidden = [found.span() for found in _NOT_WORDS.finditer(text)]

        def renamed(found: re.Match[str]) -> str:
            if found["kept"] or any(start <= found.start("term") < end for start, end in hidden):
                return found[0]
            if _WORD_GOES_ON.match(text, found.end()) or _WORD_HAS_BEGUN.search(text, 0, found.start("term")):
                return found[0]
            return self._replacement(found, text)

        return self._pattern.sub(renamed, text)

    def count_in(self, text: str) -> int:
        return sum(not found["kept"] for found in self._pattern.finditer(_NOT_WORDS.sub(" ", text)))

    def _replacement(self, found: re.Match[str], text: str) -> str:
        old = " ".join(found["term"].split())
        new = self.forms[old]
        possessive = found["possessive"] or ""
        if possessive and old.upper() != self.old.upper():
            possessive = possessive[0] if new.lower().endswith("s") else f"{possessive[0]}s"
        if not found["article"]:
            return new + possessive
        # In "Class A Member", the letter is no article.
        is_a_letter = found["article"] == "A" and re.search(r"\b[A-Z][a-z]+ +$", text[: found.start()])
        article = (
            found["article"]
            if is_a_letter
            else _article(new, like=found["article"], is_shouted=old.isupper())
        )
        return article + found["gap"] + new + possessive

    def left_in(self, renamed: str) -> list[str]:
        """The mentions that a text still has, such as "Membership" or "member"."""
        words = re.sub(
            r"\{[{%].*?[%}]\}|\[\^[\w-]+\]",
            lambda tag: " ".join(re.findall(r'"([^"]*)"', tag[0])),
            re.sub("</?[bi]>", "", renamed),
        )
        mentions = (" ".join(found[0].split()) for found in self._any_mention.finditer(words))
        return [mention for mention in mentions if mention not in self.forms.values()]


def _article(noun: str, *, like: str, is_shouted: bool) -> str:
    article = (
        _english().a(noun.title() if is_shouted and " " not in noun and len(noun) > 4 else noun).split()[0]
    )
    if like[0].islower():
        return article
    return article.upper() if is_shouted and not like[1:].islower() else article.capitalize()
