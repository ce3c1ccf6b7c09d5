"""Gathers the printed lines of a text file or a PDF into paragraphs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rulec.document.blocks import Paragraph, Place
from rulec.document.labels.recognition import PARAGRAPH, Label, spell
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.reading.characters import BULLET
from rulec.formats.reading.continuation import ends_sentence, marked_label, runs_on, seam
from rulec.formats.reading.page_headers import is_page_header

# How far to look for the other labels of a list that runs on within a paragraph.
_LINES_BEHIND = 12
_LINES_AHEAD = 7


@dataclass(frozen=True)
class TextLine:
    """A line of text, with what its layout says about the paragraph that it is in."""

    text: Text
    place: Place
    indent: float | None
    is_apart: bool  # A blank line or a gap stands above it.
    is_wrapped: bool  # Its first word would not have fitted on the line above.
    is_heading: bool = False
    level: int = 0  # A heading's, from 1, if the file gives it.
    is_footnote: bool = False
    after_page_break: bool = False


def paragraphs(lines: Sequence[TextLine]) -> list[Paragraph]:
    groups: list[list[TextLine]] = []
    for index, line in enumerate(lines):
        if groups and _continues(groups[-1], line, lines[index + 1 : index + 1 + _LINES_AHEAD]):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [_paragraph(group) for group in groups]


def _paragraph(group: list[TextLine]) -> Paragraph:
    first = group[0]
    parts = [first.text]
    for above, line in pairwise(group):
        parts += [seam(above.text, line.text), line.text]
    return Paragraph(
        Text.join(parts),
        "heading" if all(line.is_heading for line in group) else "body",
        first.level,
        place=first.place,
        indent=first.indent,
        is_footnote=first.is_footnote,
        after_page_break=first.after_page_break,
    )


def _continues(group: list[TextLine], line: TextLine, following: Sequence[TextLine]) -> bool:
    """Whether a line belongs to the paragraph whose lines so far are `group`."""
    above = group[-1]
    words = line.text.plain
    if _must_be_parted(above, line):
        return False
    if runs_on(above.text.plain, words):
        return True
    if not line.is_wrapped or (line.is_heading != above.is_heading and not words[0].islower()):
        return False
    label = marked_label(words)
    return not label or _is_inside_sentence(label, line, group, following)


def _must_be_parted(above: TextLine, line: TextLine) -> bool:
    if line.is_apart or line.is_footnote != above.is_footnote or line.text.plain.startswith(BULLET):
        return True
    return any(is_stars(words) or is_page_header(words) for words in (above.text.plain, line.text.plain))


def _is_inside_sentence(
    label: Label, line: TextLine, group: list[TextLine], following: Sequence[TextLine]
) -> bool:
    """Whether a label starts its line only because the line above was full."""
    follows_sentence = ends_sentence(group[-1].text.plain)
    if label.rank < PARAGRAPH:
        return not follows_sentence and not line.is_heading
    if _in_running_list(label, group, following):
        return True
    return not follows_sentence and not label.rest[:1].isupper()


def _in_running_list(label: Label, group: list[TextLine], following: Sequence[TextLine]) -> bool:
    """Whether the label before or after this one stands inside a line, as in "(i) this; and (ii) that"."""
    above = [line.text.plain for line in group[-_LINES_BEHIND:]]
    below = [label.rest]
    for line in following:
        if line.is_apart or not line.is_wrapped:
            break
        below.append(line.text.plain)
    for reading in label.readings:
        number = int(reading.number)
        if _has_item(above, reading.style, number - 1) or _has_item(below, reading.style, number + 1):
            return True
    return False


def _has_item(lines: list[str], style: str, number: int) -> bool:
    """Whether an item of a list starts inside one of the lines. A mere reference to it does not count."""
    if number < 1:
        return False
    label = re.escape(spell(style, number))
    item = rf"(?:[:;,]|\b(?:and|or|be|either)) {label} (?!above|below|of )"
    return any(re.search(item, line) for line in lines)
