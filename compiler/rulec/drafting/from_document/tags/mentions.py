"""Finds where a paragraph mentions figures, and the words that some tags print."""

import re
from collections.abc import Iterable, Iterator

from rulec.drafting.from_document.tags.candidates import TagCandidate, context_words

# The offsets of the start and the end of some words.
Stretch = tuple[int, int]

_LABELS = r"(?:\(\w{1,5}\))+"
# Numbers that are names and not amounts. The "(30)" of "thirty (30)" is an amount.
_NOT_AN_AMOUNT = re.compile(
    rf"(?:\b(?:Sec(?:tion|\.)|Rule|Chapter|Options|Equity|General|Tier|Material|No\.|S&P|Russell)s?|§)"
    rf" ?[\d.-]*\d(?:{_LABELS})?"
    rf"|(?i:paragraphs?|sections?|clauses?) {_LABELS}|(?<![\w$])\.\d\d(?:{_LABELS})?"
    r"|(?:^|(?<=[:;,] )|(?<=and )|(?<=or ))\(\d+\)"
)
_FIGURE = re.compile(r"(?<![\w.,$])\$?(?:\d[\d,]*\d|\d|(?=\.\d))(?:\.\d+)?%?(?!\w)")
_OF_ANOTHER_RULE = re.compile(r",? (?:(?:of|in|under|to) (?!this\b)|there(?:of|in|under)|of this \w+ of)")
_UNIT = re.compile(r"[ -](?:\(\d+\) )?(?:per ?cent|dollar|second|(?:business |calendar )?day|month)")


class Mentions:
    """Searches the words of one paragraph."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._names = [found.span() for found in _NOT_AN_AMOUNT.finditer(text)]

    def of(self, words: str, *, is_reference: bool) -> list[Stretch]:
        """Where these words stand whole, as an amount or else as a reference within this rule."""
        pattern = rf"(?<![\w$.,/)]){re.escape(words)}(?![\w%/(]|[.,]\d)"
        stretches = [found.span() for found in re.finditer(pattern, self.text)]
        if is_reference:
            return [(start, end) for start, end in stretches if not _OF_ANOTHER_RULE.match(self.text, end)]
        return [stretch for stretch in stretches if not _is_within(stretch, self._names)]

    def figures(self) -> Iterator[Stretch]:
        """Every amount that is written in digits."""
        for found in _FIGURE.finditer(self.text):
            if found[0].strip("$%") and not overlaps(found.span(), self._names):
                yield found.span()

    def context(self, stretch: Stretch) -> frozenset[str]:
        start, end = stretch
        return context_words(self.text[:start], self.text[end:])

    def is_credible(self, candidate: TagCandidate, stretch: Stretch, *, is_only_one: bool) -> bool:
        """Whether words that a tag prints also mean what it means.

        "$1.00" is always an amount, but "one" and "(b)" are often something else.
        """
        start, end = stretch
        words = self.text[start:end]
        if candidate.needs_unit:
            return _UNIT.match(self.text, end) is not None
        if re.search(r"[$%]|\d\d| ", words) or candidate.context & self.context(stretch):
            return True
        if self._is_spelled_and_in_digits(stretch):
            return True
        return is_only_one and words.lower() not in ("one", "first", "second") and not words.startswith("(")

    def _is_spelled_and_in_digits(self, stretch: Stretch) -> bool:
        """Whether these words are either half of a number such as "five (5)"."""
        start, end = stretch
        before, words, after = self.text[:start], self.text[start:end], self.text[end:]
        if re.match(r" \(\d", after):
            return True
        return words.isdigit() and before.endswith("(") and after.startswith(")")


def overlaps(stretch: Stretch, others: Iterable[Stretch]) -> bool:
    start, end = stretch
    return any(start < other_end and other_start < end for other_start, other_end in others)


def _is_within(stretch: Stretch, others: Iterable[Stretch]) -> bool:
    start, end = stretch
    return any(other_start <= start and end <= other_end for other_start, other_end in others)
