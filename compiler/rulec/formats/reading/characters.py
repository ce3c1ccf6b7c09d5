"""Turns the characters of a file into rule text: without invisible ones, and with superscripts told apart."""

import re
from collections.abc import Callable

from rulec.document.text import DELETED, INSERTED, PLAIN, UNDERLINED, Mark, Text

# The tags that HTML and Markdown mark changes with.
TAG_MARKS = {"u": UNDERLINED, "ins": INSERTED, "del": DELETED, "s": DELETED, "strike": DELETED}
BULLET = "•"
UNREADABLE = "�"  # Stands for a character that could not be read.

InlineReader = Callable[[str], Text]  # Reads the markup within a line of typed text.

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u2060\ufeff\ud800-\udfff\ufffe\uffff]"
)
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def cleaned(words: str) -> str:
    """The words without invisible characters, and with their ligatures spelled out."""
    return _INVISIBLE.sub("", words).translate(_LIGATURES)


def clean_text(words: str, mark: Mark = PLAIN) -> Text:
    """Words from a file as a text, cleaned and with one mark."""
    return Text.of(cleaned(words), mark)


def raised(words: str) -> str:
    """A superscript as text, so that footnote 1 on $5 cannot be read as $51."""
    return words.translate(_RAISED)
