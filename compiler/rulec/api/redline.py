"""The public redline of one text against another."""

from dataclasses import dataclass

from rulec.document.text import Change
from rulec.redlining.paragraphs import mark_words


@dataclass(frozen=True)
class Segment:
    """A run of text that stays, goes or comes."""

    kind: Change
    text: str


def redline(before: str, after: str) -> list[Segment]:
    """Kept and deleted segments spell `before` exactly, and kept and inserted ones spell `after`."""
    return [Segment(run.change, run.text) for run in mark_words(before, after).runs]
