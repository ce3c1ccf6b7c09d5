"""The numbers that markets give their rules, such as 4120, 7.31-E, 964NY, G-17, IM-5101-1 and 240.15c3-1."""

import re

# Figures, with any letters after them. A point or a dash leads to more, or to a few capitals.
_PART = r"\d{1,6}(?:[A-Za-z]{1,4}\d?)?"
NUMBER = rf"(?:[A-Z]{{1,4}}[-–])?{_PART}(?:[-–.](?:{_PART}|[A-Z]{{1,3}}(?![A-Za-z])))*(?:\(T\))?"
RULE_WORD = r"(?:(?i:rule|section|sec\.?)\s*|§\s*)"

_NUMBERED = re.compile(rf"(?P<word>{RULE_WORD})?(?P<number>{NUMBER})\.?")
_STANDS_ALONE = re.compile(r"\d{3}|.*[-–.]")


def split_rule_label(label: str) -> tuple[str, str] | None:
    """The word and the number of a label that a market cites with nothing above it. The word may be empty.

    "Rule 7", "2120" and "§ 242.611" are such labels. "Section 5" is not, since each chapter may have one.
    """
    found = _NUMBERED.fullmatch(label)
    if not found:
        return None
    word = found["word"] or ""
    return (word, found["number"]) if is_whole_citation(word, found["number"]) else None


def is_whole_citation(word: str, number: str) -> bool:
    return word.lower().startswith("rule") or bool(_STANDS_ALONE.match(number))


def parts(number: str) -> tuple[int, ...]:
    """The figures in a number, by which rules are put in order."""
    return tuple(map(int, re.findall(r"\d+", number)))
