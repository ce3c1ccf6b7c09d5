"""Tells whether words continue those before them, across a line break or a page break, and joins them."""

import re

from rulec.document.labels.recognition import Label, is_title, leading_label
from rulec.document.stars import is_stars
from rulec.document.text import NO_TEXT, Text

SAME_INDENT = 4  # Points. Lines whose indents differ by no more are level.

# A note's mark may follow the stop.
_SENTENCE_END = re.compile(
    r"(?:[.:;!?][\])”\"'’]*|(?<=[a-z)”])\.\d\d?|[;,]\]? \[?(?:and|or|and/or|plus)\]?|[*—])$"
)
# No sentence ends in one of these, so what follows is the rest of it, even if it looks like a label.
_DANGLING = re.compile(
    r"\b(?:(?:sub)?(?:paragraph|section|clause)s?|the|an|of|to|in|by|with|under|through|than)$"
)
_CITES = re.compile(r"(?i)\b(?:(?:sub)?(?:paragraph|section|clause)s?|Material|Rule)$")
_NUMBER_WORD = re.compile(
    r"(?i)\b(?:one|two|three|four|five|six|seven|eight|nine|ten|twelve|\w+teen|\w{3,5}ty)$"
)
# How many characters to search at the end of a text, which may be very long.
_SENTENCE_TAIL = 24
_PHRASE_TAIL = 40


def ends_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text[-_SENTENCE_TAIL:]))


def runs_on(before: str, after: str) -> bool:
    """Whether the words alone show that `after` continues `before`."""
    if ends_sentence(before) or is_stars(after) or looks_like_heading(before):
        return False
    tail = before[-_PHRASE_TAIL:]
    if label := leading_label(after.lstrip("[")):
        repeats_number = bool(_NUMBER_WORD.search(tail)) and label.text.strip("()").isdigit()  # "five (5)"
        return repeats_number or bool(_CITES.search(tail))
    starts_small = after.lstrip('[(“"')[:1].islower()
    return starts_small or bool(_DANGLING.search(tail))


def looks_like_heading(text: str) -> bool:
    label = leading_label(text)
    words = label.rest if label else text
    if not words:
        return True
    # "(a) The Exchange" is more likely the start of a sentence.
    if label and label.text.startswith("(") and len(words.split()) <= 2:
        return False
    return is_title(words)


def marked_label(text: str) -> Label | None:
    """The label that opens a line, even if it is in the brackets of a deletion."""
    return leading_label(text.lstrip("[").replace("]", " ", 1))


def seam(before: Text, after: Text) -> Text:
    """What stands between a line and its continuation: a space, or nothing after a hyphen."""
    # The hyphen is kept: "contra-" and "side" is far commoner in rules than a word broken in two.
    if re.search(r"\w[-–/]$", before.plain[-2:]):
        return NO_TEXT
    return Text.of(" ", Text.join([before[-1:], after[:1]]).shared_mark)


def joined(before: Text, after: Text) -> Text:
    return Text.join([before, seam(before, after), after])
