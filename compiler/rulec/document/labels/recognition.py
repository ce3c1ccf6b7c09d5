"""Recognising labels: "(a)", "vi.", ".07", "Section 5", "Supplementary Material"."""

import re
from dataclasses import dataclass

from rulec.document.labels.numerals import counter, is_roman, letter_value, roman_value

_HIGHEST_ROMAN = 89  # No list is longer, so "(c)" is always a letter.

# A division holds those of higher rank. A word that is not listed ("Options 4") has rank 0.
_RANKS = {
    **{"title": 1, "subtitle": 2, "appendix": 3, "schedule": 3, "chapter": 3, "subchapter": 4},
    **{"article": 5, "part": 5, "subpart": 6, "rule": 7, "section": 8},
}
SUPPLEMENT, DECIMAL, PARAGRAPH = 9, 10, 11
_SHORT_FORMS = {"sec.": "section", "sec": "section", "§": "section", "ch.": "chapter", "art.": "article"}
_NEVER_DIVISIONS = re.compile(
    r"(?i)page|exhibit|amendment|form|table|figure|january|february|march|april|may|june|july|august"
    r"|september|october|november|december|the|an?|in|on|at|of|for|to|by|if|about|over|under|within|after"
)
_DIVISION = re.compile(
    r"(?P<word>§|[A-Z][A-Za-z]{1,15}\.?) ?(?<![A-Za-z])"
    r"(?P<number>\d{1,6}[A-Z]?(?:[.-]\d{1,4}[A-Z]?){0,3}|[IVXL]{1,7}|[A-Z])"
    r"(?P<stop>[.:]?(?: [-–—])?)(?= |$)"
)
_SUPPLEMENT = re.compile(
    r"(?i)[•·*. ]{0,12}"
    r"(?P<label>supplementary materials?|commentary|interpretations? (?:and|&) polic(?:ies|y))"
    r"(?: (?:to|for) .{1,80}?(?<![a-z]\.))?[:.]?[ -]*$"
)
_COUNTER = r"\d{1,3}[A-Za-z]?|[a-z]{1,7}|[A-Z]{1,7}|[a-z]-\d{1,2}"
_PARAGRAPH = re.compile(
    rf"\((?P<enclosed>{_COUNTER})\)(?= |$|\(|[A-Z“\"])"
    rf"|(?P<counter>{_COUNTER})(?P<stop>[.)])(?= |$)"
    r"|\.(?P<decimal>\d\d\d?)(?=\.? |\.?$)"
    r"|(?P<dotted>\d{1,3}(?:\.\d{1,2}){1,5})\.?(?= [A-Z“\"(\[])"
)
_MINOR_WORDS = re.compile(
    r"a|an|and|as|at|by|for|from|in|into|of|on|or|per|than|that|the|to|under|upon|with|within|without"
)


@dataclass(frozen=True)
class Position:
    """One way to count a label. `style` is how its list prints the first item, such as "(a)" or "I."."""

    style: str
    number: float  # A label slipped in after (a), such as (a-1), counts a fraction more.
    rank: int = PARAGRAPH


@dataclass(frozen=True)
class Label:
    text: str
    readings: tuple[Position, ...]
    rest: str

    @property
    def rank(self) -> int:
        return self.readings[0].rank


def leading_label(text: str) -> Label | None:
    return _supplement(text) or _division(text) or _rule_number(text) or paragraph_label(text)


def _rule_number(text: str) -> Label | None:
    """As in "4120. Trading Halts"."""
    found = re.match(r"(?P<number>\d{3,5})[A-Z]?\.? (?=[A-Z\[])", text)
    if not found or not is_title(rest := text[found.end() :]):
        return None
    # Where the numbers are round, as in "4000. The Market", they head the rules that follow.
    number = int(found["number"])
    rank = _RANKS["rule"] - (number % 100 == 0) - (number % 1000 == 0)
    return Label(found[0].strip(), (Position(f"number {rank}", number, rank),), rest)


def paragraph_label(text: str) -> Label | None:
    found = _PARAGRAPH.match(text)
    if not found:
        return None
    rest = text[found.end() :].strip()
    if found["decimal"]:
        return Label(found[0], (Position(".01", int(found["decimal"]), DECIMAL),), rest.removeprefix(". "))
    if found["dotted"]:
        *outer, last = found["dotted"].split(".")
        return Label(found[0], (Position(".".join([*outer, "1"]), int(last)),), rest)
    form = "({})" if found["enclosed"] else "{}" + found["stop"]
    readings = tuple(
        Position(form.format(first), number)
        for first, number in _counts(found["enclosed"] or found["counter"])
    )
    return Label(found[0], readings, rest) if readings else None


def _counts(written: str) -> list[tuple[str, float]]:
    """The ways to count a counter: the first counter of its list, and its number in that list."""
    if found := re.fullmatch(r"(\d+)([A-Za-z]?)", written):
        return [("1", int(found[1]) + (letter_value(found[2]) / 100 if found[2] else 0))]
    if found := re.fullmatch(r"([a-z])-(\d+)", written):
        return [("a", letter_value(found[1]) + int(found[2]) / 100)]
    counts: list[tuple[str, float]] = []
    if len(set(written)) == 1 and len(written) <= 3:
        counts.append(("a" if written.islower() else "A", letter_value(written)))
    if number := _roman_number(written):
        counts.append(("i" if written.islower() else "I", number))
    return counts


def _roman_number(written: str) -> int:
    """The number of a label's roman numeral, or 0 if it has none."""
    number = roman_value(written) if is_roman(written) else 0
    return number if number <= _HIGHEST_ROMAN else 0


def _supplement(text: str) -> Label | None:
    found = _SUPPLEMENT.match(text) if len(text) < 140 else None
    if not found or not is_title(text):
        return None
    rest = text[found.end("label") :].strip(" :-")
    return Label(found["label"], (Position("supplement", 1, SUPPLEMENT),), rest.removesuffix("."))


def _division(text: str) -> Label | None:
    found = _DIVISION.match(text)
    if not found:
        return None
    word = _SHORT_FORMS.get(found["word"].lower(), found["word"].lower())
    rest = text[found.end() :].strip()
    if word in _RANKS:
        # "Section 5 applies to …" and "Rule 12 of the Act" open sentences.
        sentence = rest[:1].islower() or not (found["stop"] or is_title(rest.split(". ")[0]))
        if rest and sentence and not rest.startswith("("):
            return None
    else:
        may_head = found["number"][0].isdigit() and word.isalpha() and not _NEVER_DIVISIONS.fullmatch(word)
        if not may_head or (rest and (rest[0].islower() or not is_title(rest))):
            return None
    digits = re.match(r"\d+", found["number"])
    number = int(digits[0]) if digits else _roman_number(found["number"])
    return Label(text[: found.end("number")], (Position(word, number, _RANKS.get(word, 0)),), rest)


def is_title(text: str) -> bool:
    """Whether the words are capitalised as a heading is."""
    words = re.findall(r"(?<![\w'’-])[^\W\d_][\w'’-]*", text[:400])
    major = [word for word in words if not _MINOR_WORDS.fullmatch(word)]
    return 0 < len(major) <= 20 and len(text) <= 200 and not any(word.islower() for word in major)


def spell(style: str, number: int) -> str:
    """The label that a list in this style gives its item of this number."""
    if style == ".01":
        return f".{number:02}"
    if re.fullmatch(r"[\d.]+\.1", style):
        return f"{style[:-1]}{number}"
    first = style.strip("().")
    return style.replace(first, counter(number, first))


def label_key(label: str) -> str:
    """Equal for labels that are one: "Sec. 6" and "SECTION 6", but not "(a)" and "(A)"."""
    if found := _supplement(label):
        return found.text.lower().removesuffix("s")
    if division := _DIVISION.match(label):
        word = division["word"].lower()
        return f"{_SHORT_FORMS.get(word, word)} {division['number']}"
    return label.strip("()").removesuffix(".")
