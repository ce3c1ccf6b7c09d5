"""What a label's form says about how its provision is printed."""

import re

from rulec.document.labels.numerals import letter_value, roman_value
from rulec.document.passage import Passage

_ENUMERATOR = re.compile(r"(?:\([^()\s]+\))+\.?|[\d.]*\d[A-Za-z]?[.)]?|\w{1,5}[.)]|[A-Za-z]|[ivxl]+|\W")
_RULE_NUMBER = re.compile(r"\d+[A-Z]?(?:\.\d+[A-Z]?)+\.?|\d{3,}[A-Z]?\.?")
_NUMBERED = re.compile(r"(?:(.*?)[\s§]\s*)?(\d[\w.-]*?|[IVXLC]+|[A-Z])[.:]?")


def is_division(passage: Passage) -> bool:
    """Whether it gets a heading line ("Section 18", "4120 Halts") or runs in with its text ("(b)", ".07")."""
    if passage.heading_above:
        return False
    if not passage.printed_label or _RULE_NUMBER.fullmatch(passage.label):
        return bool(passage.heading)
    return not _ENUMERATOR.fullmatch(passage.label)


def is_numbered(label: str) -> bool:
    """Whether a label ends in a number, a roman numeral or a capital, as "Section 5" and "Part B" do."""
    return _NUMBERED.fullmatch(label) is not None


def skips_numbers(previous: str | None, label: str) -> bool:
    """Whether the numbering shows that something is missing before `label`, as in a rulebook of extracts."""
    numbers = _numbers(label)
    earlier = {0} if previous is None else _numbers(previous)
    if not numbers or not earlier or min(numbers) <= min(earlier):
        return False
    return not any(number - before in (0, 1) for number in numbers for before in earlier)


def _numbers(label: str) -> set[int]:
    """The places in a series that the label may stand for: "C" is the third or the hundredth."""
    match = _NUMBERED.fullmatch(label.strip("().").upper())
    if not match:
        return set()
    number = match[2]
    if digits := re.findall(r"\d{1,9}", number):
        return {int(digits[-1])}
    places = {letter_value(number)} if len(number) == 1 else set()
    if set(number) <= set("IVXLC"):
        places.add(roman_value(number))
    return places
