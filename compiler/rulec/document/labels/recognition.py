"""Recognizes labels: "(a)", "vi.", ".07", "Section 5", "Supplementary Material"."""

import re
from dataclasses import dataclass
from string import ascii_uppercase

from rulec.document.labels.numerals import counter, is_roman, letter_value, roman_value
from rulec.document.labels.rule_numbers import NUMBER, parts

_HIGHEST_ROMAN = 89  # No list is longer, so "(c)" is always a letter.
_MOST_REPEATS = 3  # Lettering goes no further than "(zzz)".
_SLIPPED_IN = 100  # "(a-1)" and "(1A)" count one part in this many more than "(a)" and "(1)".
_LONGEST_SUPPLEMENT = 140
_LONGEST_TITLE = 200
_MOST_TITLE_WORDS = 20

# A division holds those of higher rank. A word that is not listed ("Options 4") has rank 0.
_RANKS = {
    **{"title": 1, "subtitle": 2, "appendix": 3, "schedule": 3, "chapter": 3, "subchapter": 4},
    **{"article": 5, "part": 5, "subpart": 6, "rule": 7, "section": 8},
    **{"addendum": 3, "annex": 3, "procedure": 7, "regulation": 7},
}
SUPPLEMENT, DECIMAL, PARAGRAPH = 9, 10, 11
_SHORT_FORMS = {
    "sec.": "section",
    "sec": "section",
    "§": "section",
    "§§": "section",
    "ch.": "chapter",
    "art.": "article",
}
_NEVER_DIVISIONS = re.compile(
    r"(?i)page|exhibit|amendment|form|table|figure|january|february|march|april|may|june|july|august"
    r"|september|october|november|december|the|an?|in|on|at|of|for|to|by|if|about|over|under|within|after"
)
_NUMBER_WORDS = (
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
)
_OTHER_NUMBER = rf"[IVXL]{{1,7}}(?:[-.][A-Z\d]{{1,2}})?|[A-Z]|(?i:{'|'.join(_NUMBER_WORDS)})"
_STOP = r"(?P<stop>[.:]?(?: ?[–—]| -)?)(?= |$|(?<=[–—]))"
_DIVISION = re.compile(
    rf"(?P<word>§§?|[A-Z][A-Za-z]{{1,15}}\.?) ?(?<![A-Za-z])(?P<number>{NUMBER}|{_OTHER_NUMBER}){_STOP}"
)
_BARE_NUMBER = re.compile(rf"(?P<number>{NUMBER}){_STOP} ?(?=[A-Z\[(“\"])")
# "2.1" and "6.2.1" are paragraphs. A rule's number has more figures than those, or capitals.
_RULE_ALONE = re.compile(r"(?:\d{3}|\d+\.0\d|.*[A-Z])(?!.*[a-z])")
_ADDRESS = re.compile(r"\b(?:Street|St\.|Avenue|Ave\.|Boulevard|Road|Drive|Plaza|Broadway)")
_SUPPLEMENT = re.compile(
    r"(?i)(?P<lead>[•·●*.… ]{0,12})"
    r"(?P<label>supplementa(?:ry|l) materials?|commentary|interpretations? (?:and|&) polic(?:ies|y))"
    r"(?: (?:to|for) .{1,80}?(?<![a-z]\.))?[:.]?[-–—_ ]*$"
)
_COUNTER = r"\d{1,3}[A-Za-z]?|[a-z]{1,7}|[A-Z]{1,7}|[a-z]-\d{1,2}"
_PARAGRAPH = re.compile(
    rf"\((?P<enclosed>{_COUNTER})\)"
    r"(?= |$|\(|[A-Z“\"]|[-–—] ?[(A-Z]|(?:, \(\w+\))*[,:] (?:and \(\w+\) )?\(?No [Cc]hange)"
    rf"|(?P<counter>{_COUNTER})(?P<stop>[.)])(?= |$)"
    r"|\.(?P<decimal>\d\d\d?)(?=\.? |\.?$|[-–—]\.)"
    r"|(?P<dotted>\d{1,3}(?:\.\d{1,2}){1,5})\.?(?= [A-Z“\"(\[])"
)
_OPENERS = f'{ascii_uppercase}[“"'
# What only a sentence has: a helping verb, a verb after its subject, or another sentence after it.
_SENTENCE = re.compile(
    r"\b(?:shall|must|will|may not|means)\b|^(?:The|An?|Each|No|Any|This|All) .*\b(?:is|are|may|has|have)\b"
    r"|[a-z]{2}\. [A-Z]|[:;,]$"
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
    """A label at the start of some words, with each way to count it, and the words after it."""

    text: str
    readings: tuple[Position, ...]
    rest: str
    ending: str = ""  # The punctuation between a division's number and its heading.
    lead: str = ""  # The ornament before it, as in "• • • Supplementary Material".

    @property
    def rank(self) -> int:
        return self.readings[0].rank


def leading_label(text: str) -> Label | None:
    """The label of any kind that a text starts with."""
    return _supplement(text) or _division(text) or _rule_number(text) or paragraph_label(text)


def _rule_number(text: str) -> Label | None:
    """A label that is only a number before a title, as in "4120. Trading Halts" or "IM-5101-1. Use of Discretion"."""
    found = _BARE_NUMBER.match(text)
    if not found or not _RULE_ALONE.match(found["number"]):
        return None
    number, rest = found["number"], text[found.end() :]
    is_heading = is_title(rest.partition(". ")[0]) or (
        found["stop"] and not number.isdigit() and is_phrase(rest)
    )
    # With no period after it, a whole number may be a year or a street address.
    is_doubtful = (
        number.isdigit() and not found["stop"] and (1900 < int(number) < 2100 or _ADDRESS.search(rest))
    )
    if not is_heading or is_doubtful:
        return None
    rank = _rank_of_rule(number)
    return Label(number, (Position(f"number {rank}", _in_order(number), rank),), rest, ending=found["stop"])


def _rank_of_rule(number: str) -> int:
    """The rank of a rule's number. A round one, as in "4000. The Market", heads the rules that follow."""
    if number.isdigit() and len(number) > 3 and number.endswith("00"):
        return _RANKS["rule"] - (2 if number.endswith("000") else 1)
    return _RANKS["rule"]


def _in_order(number: str) -> float:
    """A division's number as one figure that rises through its list, or 0 if it cannot be counted."""
    if figures := parts(number):
        return float(sum(figure / 10_000**place for place, figure in enumerate(figures[:3])))
    if number.lower() in _NUMBER_WORDS:
        return _NUMBER_WORDS.index(number.lower()) + 1
    return _roman_number(number)


def paragraph_label(text: str) -> Label | None:
    """The label that a text starts with, if it is one such as "(a)", "vi.", ".07" or "2.1"."""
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
        digits, letter = found.groups()
        fraction = letter_value(letter) / _SLIPPED_IN if letter else 0
        return [("1", int(digits) + fraction)]
    if found := re.fullmatch(r"([a-z])-(\d+)", written):
        return [("a", letter_value(found[1]) + int(found[2]) / _SLIPPED_IN)]
    counts: list[tuple[str, float]] = []
    if len(set(written)) == 1 and len(written) <= _MOST_REPEATS:
        counts.append(("a" if written.islower() else "A", letter_value(written)))
    if number := _roman_number(written):
        counts.append(("i" if written.islower() else "I", number))
    return counts


def _roman_number(written: str) -> int:
    """The number of a label's roman numeral, or 0 if it has none."""
    number = roman_value(written) if is_roman(written) else 0
    return number if number <= _HIGHEST_ROMAN else 0


def _supplement(text: str) -> Label | None:
    found = _SUPPLEMENT.match(text) if len(text) < _LONGEST_SUPPLEMENT else None
    if not found or not is_title(text):
        return None
    rest = text[found.end("label") :].strip(" :-–—_").removesuffix(".")
    return Label(found["label"], (Position("supplement", 1, SUPPLEMENT),), rest, lead=found["lead"])


def _division(text: str) -> Label | None:
    """A label made of a word and a number, as in "Section 5" or "Options 4"."""
    found = _DIVISION.match(text)
    if not found:
        return None
    word = _division_word(found)
    rest = text[found.end() :].strip()
    if word in _RANKS:
        # A sentence that begins with a citation spells out "Section", so the sign is as good as a stop.
        is_label = not _opens_a_sentence(rest, has_stop=bool(found["stop"]) or found["word"] == "§")
    else:
        is_label = _is_unlisted_division(word, found["number"], rest)
    if not is_label:
        return None
    position = Position(word, _in_order(found["number"]), _RANKS.get(word, 0))
    return Label(text[: found.end("number")], (position,), rest, ending=found["stop"])


def _division_word(division: re.Match[str]) -> str:
    word = division["word"].lower()
    return _SHORT_FORMS.get(word, word)


def _opens_a_sentence(rest: str, *, has_stop: bool) -> bool:
    """Whether the words after a number go on as in "Section 5 applies to …" or "Rule 12 of the Act"."""
    if not rest or rest.startswith("("):
        return False
    return rest[0].islower() or not (has_stop or is_title(rest.split(". ")[0]) or is_phrase(rest))


def _is_unlisted_division(word: str, number: str, rest: str) -> bool:
    """Whether a word that has no rank names a division all the same. Only a title may follow its number."""
    if not number[0].isdigit() or not word.isalpha() or _NEVER_DIVISIONS.fullmatch(word):
        return False
    return not rest or (not rest[0].islower() and is_title(rest))


def is_phrase(text: str) -> bool:
    """Whether the words could be a heading with only its first word capitalized, as "Order protection rule." is."""
    return len(text) <= _LONGEST_TITLE and text[:1] in _OPENERS and not _SENTENCE.search(text)


def is_supplement(label: str) -> bool:
    return _SUPPLEMENT.match(label) is not None


def is_title(text: str) -> bool:
    """Whether the words are capitalized as a heading is."""
    if len(text) > _LONGEST_TITLE:
        return False
    words = re.findall(r"(?<![\w'’-])[^\W\d_][\w'’-]*", text)
    major = [word for word in words if not _MINOR_WORDS.fullmatch(word)]
    return 0 < len(major) <= _MOST_TITLE_WORDS and not any(word.islower() for word in major)


def spell(style: str, number: int) -> str:
    """The label that a list in this style gives its item of this number."""
    if style == ".01":
        return f".{number:02}"
    if re.fullmatch(r"[\d.]+\.1", style):
        return f"{style[:-1]}{number}"
    first = style.strip("().")
    return style.replace(first, counter(number, first))


def label_key(label: str) -> str:
    """A key that is equal for labels that are one: "Sec. 6" and "SECTION 6", but not "(a)" and "(A)"."""
    if found := _supplement(label):
        return found.text.lower().removesuffix("s")
    if division := _DIVISION.fullmatch(label):
        return f"{_division_word(division)} {division['number'].replace('–', '-')}"
    return label.strip("()").removesuffix(".")
