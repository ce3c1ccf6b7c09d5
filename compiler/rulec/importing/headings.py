"""Divides the words after a label into a heading and text. Either may be empty."""

from rulec.document.labels.recognition import DECIMAL, SUPPLEMENT, is_phrase, is_title
from rulec.document.text import NO_TEXT, Text
from rulec.document.wording import wording

_LONGEST_ABBREVIATION = 3  # Letters. The full stop of "Inc." ends no heading.
_HEADING_LENGTH = 80  # Characters. Longer words are a heading only if they are set or capitalized as one.


def heading_and_text(rank: int, text: Text, *, is_set_as_heading: bool, has_more: bool) -> tuple[Text, Text]:
    """`has_more` says that further words of the same provision follow these."""
    words = wording(text).words.rstrip()
    if not words:
        return NO_TEXT, text
    if rank >= DECIMAL:
        is_heading = (rank == DECIMAL or is_set_as_heading) and is_title(words) and words[-1].isalnum()
        return (text, NO_TEXT) if is_heading else (NO_TEXT, text)
    is_set_as_heading = is_set_as_heading or rank == SUPPLEMENT
    first, _, more = words.partition(". ")
    if more and not is_set_as_heading and _is_run_in_heading(first, more):
        return text[: len(first) + 1], text[len(first) + 2 :]
    is_short_phrase = len(words) < _HEADING_LENGTH and words[-1].isalnum()
    is_heading = is_set_as_heading or is_title(words) or is_short_phrase or (has_more and is_phrase(words))
    return (text, NO_TEXT) if is_heading and not words.startswith("(") else (NO_TEXT, text)


def _is_run_in_heading(first: str, more: str) -> bool:
    """Whether the words before a full stop are a heading to those after it."""
    return is_title(first) and not is_title(more) and len(first.split()[-1]) > _LONGEST_ABBREVIATION
