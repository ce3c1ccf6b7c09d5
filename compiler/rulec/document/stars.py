"""The line of stars that stands for omitted rule text."""

import re

from rulec.document.blocks import Paragraph

STARS = "* * * * *"
OMITTED = Paragraph.of(STARS, "omitted")
_ANY_STARS = re.compile(r"(?:[*∗] ?){3,}")


def is_stars(words: str) -> bool:
    """Whether the words are such a line, however its drafter typed it."""
    return _ANY_STARS.fullmatch(words) is not None
