"""Marks one text against another the way a drafter would."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal

Kind = Literal["keep", "delete", "insert"]


@dataclass(frozen=True)
class Segment:
    """A run of text that stays, goes or comes."""

    kind: Kind
    text: str


def redline(before: str, after: str) -> list[Segment]:
    """Kept and deleted segments spell `before`; kept and inserted ones spell `after`."""
    old, new = (re.findall(r"\w+|\W", text) for text in (before, after))
    segments = []
    for tag, a, b, c, d in SequenceMatcher(None, old, new).get_opcodes():
        if tag == "equal":
            segments.append(Segment("keep", "".join(old[a:b])))
        else:
            segments += [Segment("delete", "".join(old[a:b])), Segment("insert", "".join(new[c:d]))]
    return [segment for segment in segments if segment.text]
