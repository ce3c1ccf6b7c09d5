"""Mends the words that a typesetter broke at the ends of lines. A hyphen that may be the word's own stays."""

import re
from dataclasses import replace
from itertools import pairwise

from rulec.document.text import Text
from rulec.formats.pdf.page import PagePart
from rulec.formats.pdf.printed_lines import PrintedLine

_WORD = re.compile(r"[^\W\d]+(?:-[^\W\d]+)*")
_LAST_PART = re.compile(r"([^\W\d]+)(-?)$")
_FIRST_PART = re.compile(r"([a-z]+)\S*\s*")


def with_words_unbroken(pages: list[list[PagePart]]) -> list[list[PagePart]]:
    """A word is mended if its hyphen is a soft one, or if the document spells it whole and never with a hyphen."""
    places = [(page, at) for page in pages for at, part in enumerate(page) if isinstance(part, PrintedLine)]
    spelled = {
        word.lower()
        for page in pages
        for part in page
        if isinstance(part, PrintedLine)
        for word in _WORD.findall(part.text.plain)
    }
    for (page, at), (next_page, next_at) in pairwise(places):
        above, below = page[at], next_page[next_at]
        assert isinstance(above, PrintedLine) and isinstance(below, PrintedLine)
        first, second = _LAST_PART.search(above.text.plain[-40:]), _FIRST_PART.match(below.text.plain)
        if not (first and second):
            continue
        whole, hyphenated = (f"{first[1]}{joint}{second[1]}".lower() for joint in ("", "-"))
        if above.ends_in_soft_hyphen or (first[2] and whole in spelled and hyphenated not in spelled):
            cut = len(above.text) - len(first[0])
            moved = above.text[cut : cut + len(first[1])]
            page[at] = replace(above, text=above.text[:cut])
            next_page[next_at] = replace(below, text=Text.join([moved, below.text]), follows_broken_word=True)
    return [
        [part for part in page if not isinstance(part, PrintedLine) or part.text.tidy()] for page in pages
    ]
