"""The label that comes next in a list."""

import re

from rulec.document.labels.recognition import Position, paragraph_label, spell

_LAST_NUMBER = re.compile(r"\d+(?=\.?$)")


def next_label(label: str, first: str) -> str | None:
    """None if the label does not count. The list's `first` label tells whether "(i)" is a letter or a numeral."""
    if position := position_in_list(label, first):
        return spell(position.style, int(position.number) + 1)
    number = _LAST_NUMBER.search(label)
    if number is None:
        return None
    return label[: number.start()] + str(int(number[0]) + 1).zfill(len(number[0])) + label[number.end() :]


def position_in_list(label: str, first: str) -> Position | None:
    """How a paragraph's label counts in a list that begins with `first`."""
    read = paragraph_label(label)
    if read is None or read.rest:
        return None
    opening = paragraph_label(first)
    readings = sorted(opening.readings, key=lambda reading: reading.number) if opening else []
    styles = [reading.style for reading in readings[:1]]
    return next((reading for reading in read.readings if reading.style in styles), read.readings[0])
