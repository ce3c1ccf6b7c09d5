"""Checks that no stage of the importer loses a word."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from rulec.document.passage import Passage
from rulec.formats.reading.log import ReadingLog, excerpt

_WORD = re.compile(r"[^\W_]+|[$%€£<>≤≥=+]")


def words_in(texts: Iterable[str]) -> Counter[str]:
    return Counter(word for text in texts for word in _WORD.findall(text))


def outline_texts(root: Passage) -> Iterator[str]:
    """Every label, heading, paragraph and cell of an outline."""
    for passage in root.walk():
        yield passage.label
        yield from passage.own_words()


def account(given: Iterable[str], kept: Iterable[str], log: ReadingLog) -> None:
    """Stops the import unless every word of `given` is in `kept`."""
    if lost := words_in(given) - words_in(kept):
        raise log.fault(
            "words-lost",
            f"{lost.total()} of this document's words found no place: {excerpt(' '.join(lost), 200)}",
            help="save the document in another format, such as plain text, and import that",
        )
