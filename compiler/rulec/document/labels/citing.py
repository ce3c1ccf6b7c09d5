"""Labels and citations as text: spelling, matching and natural order."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from rulec.document.labels.numerals import is_roman, natural_key
from rulec.document.labels.rule_numbers import NUMBER, split_rule_label

_SEPARATORS = " ,"
_ENDING = re.compile(r"(.*?)([.:]?(?: ?[–—]| -)|[.:])")
_LAST_NUMBER = re.compile(rf"(?:{NUMBER}| [IVXLC]+(?:[-.]\w+)?| [A-Z]+)$")


def _cited(label: str) -> str:
    """A label as a citation gives it: a paragraph labeled `vi.` is cited as (vi)."""
    return f"({label[:-1]})" if re.fullmatch(r"\w+[.)]", label) else label


def is_paragraph(label: str) -> bool:
    """Whether a label is a bare letter or number, which may recur at several levels."""
    return _cited(label).startswith(("(", "."))


def restyled(label: str, sibling: str) -> str:
    """The label for a paragraph cited as (vi), in a list whose labels are written `v.`."""
    if re.fullmatch(r"\(\w+\)", label) and _cited(sibling) != sibling:
        return label[1:-1] + sibling[-1]
    return label


def split_ending(label: str) -> tuple[str, str]:
    """A division's label as it is cited, and the punctuation that is only printed: "Section 5." has a period."""
    found = _ENDING.fullmatch(label)
    if not found or is_paragraph(found[1]):
        return label, ""
    is_division = _LAST_NUMBER.search(found[1]) and not is_paragraph(label)
    return (found[1], found[2]) if is_division or split_rule_label(found[1]) else (label, "")


def join(labels: Sequence[str]) -> str:
    """The citation made of these labels, outermost first."""
    citation = ""
    for label in map(_cited, labels):
        citation += _separator(citation, label) + label
    return citation


def _separator(citation: str, label: str) -> str:
    if not citation or label.startswith("("):
        return ""
    # As in "Supplementary Material .07", but not "Chapter IV, .07".
    if label.startswith(".") and citation[-1].isalpha() and not citation.split()[-1].isupper():
        return " "
    return ", "


def new_citation(parent: str, label: str) -> str:
    """The citation that gives a provision its label. Unlike `join`, it keeps a label such as `vi.` as it is."""
    joined = join([parent, label] if parent else [label])
    return joined if joined.endswith(label) else f"{parent}, {label}".removeprefix(", ")


def normal(citation: str) -> str:
    """A citation in the form in which it is compared.

    Words lose their case and abbreviations. Letters and numerals keep their case: (a) is not (A).
    """
    citation = re.sub(r"§|\bsec\.|\bsec\b", "section ", citation, flags=re.IGNORECASE)
    citation = re.sub(
        r"[A-Za-z]{3,}",
        lambda word: word[0] if is_roman(word[0]) else word[0].lower(),
        citation,
    )
    return " ".join(citation.split()).strip(_SEPARATORS)


@cache
def spellings(label: str) -> tuple[str, ...]:
    """The ways to write a label in a citation, without separators. The first tells labels apart."""
    forms = (_cited(label), label, label.rstrip("."))
    return tuple(dict.fromkeys(re.sub("[ ,]", "", normal(form)) for form in forms))


def beginnings(citation: str) -> Iterator[tuple[str, str]]:
    """Each spelling that a `normal` citation could begin with, longest first, and what is left after it."""
    for end in range(len(citation), 0, -1):
        last, rest = citation[end - 1], citation[end:]
        # Section 1 is not the beginning of Section 10.
        if last not in _SEPARATORS and not (last.isdigit() and rest[:1].isdigit()):
            yield citation[:end].replace(" ", "").replace(",", ""), rest.lstrip(_SEPARATORS)


def pieces(citation: str) -> list[tuple[int, str]]:
    """The labels that a citation's punctuation marks off, each with its offset."""
    found = re.finditer(r"\([^()]*\)|(?:[^\s,()]|\s+(?![\s,(]|\.\d|$))+", citation)
    return [(piece.start(), piece[0].strip()) for piece in found if piece[0].strip()]


@cache
def _style_and_counter(label: str) -> tuple[str, str]:
    """A label's style, and the part of it that counts: "Section 5A" gives ("section #", "5A")."""
    counter = re.search(r"(\d[\w.-]*\w|\d|[A-Za-z]+)\W*$", label)
    if not counter:
        return label, ""
    return normal(label[: counter.start(1)]) + _kind_of_counter(counter[1]), counter[1]


def _kind_of_counter(counter: str) -> str:
    if counter[0].isdigit():
        return "#"
    return "A" if counter.isupper() else "a"


def follows_in_number(label: str, other: str) -> bool:
    """Whether two labels are numbered in one style, and the first does not come before the other."""
    style, _ = _style_and_counter(label)
    other_style, _ = _style_and_counter(other)
    return style.endswith("#") and style == other_style and natural_place(label, [other]) == 1


def natural_place(label: str, siblings: Sequence[str]) -> int:
    """Where a label falls among its siblings. One of a new style goes last."""
    style, counter = _style_and_counter(label)
    alike = [
        (index, other)
        for index, (other_style, other) in enumerate(map(_style_and_counter, siblings))
        if other_style == style
    ]
    if not alike:
        return len(siblings)
    roman = is_roman(counter) and all(is_roman(other) for _, other in alike)
    own = natural_key(counter, roman=roman)
    for index, other in reversed(alike):
        if natural_key(other, roman=roman) <= own:
            return index + 1
    first_index, _ = alike[0]
    return first_index
