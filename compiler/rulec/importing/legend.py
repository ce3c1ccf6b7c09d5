"""Recognizes an exhibit's legend, and reads which signs it says mark changes."""

import re
from typing import NamedTuple

from rulec.formats.reading.characters import AMOUNT

_SIGNS = r"underlin|underscor|bracket|struck|stricken|strike[ -]?(?:through|out)|crossed out|tracked|italic"
_CHANGES = r"\b(?:new|added|additions?|inserted|insertions?|deleted|deletions?|removed|omitted)\b"
_ABOUT_TEXT = re.compile(
    r"(?i)\b(?:text|language|matter|material|words?|additions|insertions|deletions|changes)\b"
)
_LEGEND = re.compile(
    rf"(?i){_CHANGES}[^.]{{0,60}}\b(?:{_SIGNS})|\b(?:{_SIGNS})[^.]{{0,60}}{_CHANGES}"
    r"|\bshown as (?:if )?adopted|\bmarks? no deletion"
)
_LONGEST = 1000  # Characters.


class Convention(NamedTuple):
    """Which signs mean a change in one document. Strokes and tracked changes always do."""

    brackets_delete: bool = False
    underlining_inserts: bool = False
    italics_insert: bool = False
    bold_is_a_sign: bool = False


def is_legend(words: str) -> bool:
    is_about_marks = _LEGEND.search(words) and (
        _ABOUT_TEXT.search(words) or "adopted" in words or " no deletion" in words
    )
    return len(words) < _LONGEST and bool(is_about_marks) and not AMOUNT.search(words)


def stated_convention(legend: str) -> Convention:
    words = legend.lower()
    has_italics = "italic" in words
    return Convention(
        brackets_delete="bracket" in words or "[" in words,
        underlining_inserts=bool(re.search("underlin|underscor", words))
        or not (has_italics or "tracked" in words),
        italics_insert=has_italics,
        bold_is_a_sign="bold" in words,
    )
