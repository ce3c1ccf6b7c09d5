"""Labels and citations as text: spelling, matching and natural order."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from rulec.document.labels.numerals import is_roman, natural_key

_SEPARATORS = " ,"


def _cited(label: str) -> str:
    """A paragraph labelled `vi.` is cited as (vi)."""
    return f"({label[:-1]})" if re.fullmatch(r"\w+[.)]", label) else label


def is_paragraph(label: str) -> bool:
    """Whether a label is a bare letter or number, which may recur at several levels."""
    return _cited(label).startswith(("(", "."))


def restyled(label: str, sibling: str) -> str:
    """The label for a paragraph cited as (vi), in a list whose labels are written `v.`."""
    if re.fullmatch(r"\(\w+\)", label) and _cited(sibling) != sibling:
        return label[1:-1] + sibling[-1]
    return label


def join(labels: Sequence[str]) -> str:
    citation = ""
    for label in map(_cited, labels):
        if (
            citation
            and label.startswith(".")
            and citation[-1].isalpha()
            and not citation.split()[-1].isupper()
        ):
            citation += " "
        elif citation and not label.startswith("("):
            citation += ", "
        citation += label
    return citation


def normal(citation: str) -> str:
    """Words lose their case and abbreviations. Letters and numerals keep their case: (a) is not (A)."""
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
def _parts(label: str) -> tuple[str, str]:
    """A label's style, and the part of it that counts: "Section 5A" gives ("section #", "5A")."""
    counter = re.search(r"(\d[\w.-]*\w|\d|[A-Za-z]+)\W*$", label)
    if not counter:
        return label, ""
    sign = "#" if counter[1][0].isdigit() else "A" if counter[1].isupper() else "a"
    return normal(label[: counter.start(1)]) + sign, counter[1]


def follows_in_number(label: str, other: str) -> bool:
    return (
        _parts(label)[0].endswith("#")
        and _parts(label)[0] == _parts(other)[0]
        and natural_place(label, [other]) == 1
    )


def natural_place(label: str, siblings: Sequence[str]) -> int:
    """Where a label falls among its siblings. One of a new style goes last."""
    style, counter = _parts(label)
    alike = [
        (index, _parts(sibling)[1]) for index, sibling in enumerate(siblings) if _parts(sibling)[0] == style
    ]
    if not alike:
        return len(siblings)
    roman = is_roman(counter) and all(is_roman(other) for _, other in alike)
    own = natural_key(counter, roman=roman)
    for index, other in reversed(alike):
        if natural_key(other, roman=roman) <= own:
            return index + 1
    return alike[0][0]
