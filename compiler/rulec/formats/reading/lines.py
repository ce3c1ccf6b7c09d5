"""Printed lines, from a text file or a PDF, become paragraphs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rulec.document.blocks import Paragraph, Place
from rulec.document.labels.recognition import PARAGRAPH, Label, leading_label, spell
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.reading.continuation import ends_sentence, runs_on, seam
from rulec.formats.reading.page_headers import is_page_header


@dataclass(frozen=True)
class Line:
    text: Text
    place: Place
    indent: float | None
    apart: bool  # A blank line or a gap stands above it.
    wrapped: bool  # Its first word would not have fitted on the line above.
    heading: bool = False
    footnote: bool = False
    after_page_break: bool = False


def paragraphs(lines: Sequence[Line]) -> list[Paragraph]:
    groups: list[list[Line]] = []
    for index, line in enumerate(lines):
        if groups and _continues(groups[-1], line, lines[index + 1 : index + 8]):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [_paragraph(group) for group in groups]


def _paragraph(group: list[Line]) -> Paragraph:
    first = group[0]
    parts = [first.text]
    for above, line in pairwise(group):
        parts += [seam(above.text, line.text), line.text]
    return Paragraph(
        Text.join(parts),
        "heading" if all(line.heading for line in group) else "body",
        place=first.place,
        indent=first.indent,
        is_footnote=first.footnote,
        after_page_break=first.after_page_break,
    )


def _continues(group: list[Line], line: Line, following: Sequence[Line]) -> bool:
    before, text = group[-1].text.plain, line.text.plain
    alone = any(is_stars(each) or is_page_header(each) for each in (before, text))
    if line.apart or alone or line.footnote != group[-1].footnote or text.startswith("•"):
        return False
    if runs_on(before, text):
        return True
    if not line.wrapped or (line.heading != group[-1].heading and not line.text.plain[0].islower()):
        return False
    label = leading_label(text.lstrip("[").replace("]", " ", 1))
    if not label:
        return True
    if label.rank < PARAGRAPH:
        return not ends_sentence(before) and not line.heading
    return _in_running_list(label, group, following) or not (
        ends_sentence(before) or label.rest[:1].isupper()
    )


def _in_running_list(label: Label, group: list[Line], following: Sequence[Line]) -> bool:
    """Whether the label before or after this one stands inside a line, as in "(i) this; and (ii) that"."""
    above = [line.text.plain for line in group[-12:]]
    below = [label.rest]
    for line in following:
        if line.apart or not line.wrapped:
            break
        below.append(line.text.plain)
    for reading in label.readings:
        for lines, number in ((above, int(reading.number) - 1), (below, int(reading.number) + 1)):
            if number > 0:
                label_text = re.escape(spell(reading.style, number))
                neighbour = rf"(?:[:;,]|\b(?:and|or|be|either)) {label_text} (?!above|below|of )"
                if any(re.search(neighbour, text) for text in lines):
                    return True
    return False
