"""Checks that no stage of the importer loses a word, adds one, or changes their order."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from rulec.document.blocks import plain_texts
from rulec.document.passage import Passage
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec_runtime.errors import RulecError

_WORD = re.compile(r"[^\W_]+(?:[.,]\d+)*|[$%€£<>≤≥=+]")
_WORDS_QUOTED = 12


def outline_texts(passage: Passage) -> Iterator[str]:
    """Every label, heading, paragraph and cell of an outline, in the order in which they print."""
    label = "" if passage.implied else passage.printed_label
    yield from (passage.heading.plain, label) if passage.heading_above else (label, passage.heading.plain)
    yield from plain_texts(passage.blocks)
    for child in passage.children:
        yield from outline_texts(child)
    yield from plain_texts(passage.closing)
    for note in passage.notes:
        yield from outline_texts(note)


def account(given: Iterable[str], kept: Iterable[str], set_aside: Iterable[str], log: ReadingLog) -> None:
    """Stops the import unless `kept` is `given`, in order, less exactly what was set aside."""
    wanted, found, left_out = (
        [word for text in texts for word in _WORD.findall(text)] for texts in (given, kept, set_aside)
    )
    remaining = iter(wanted)
    for at, word in enumerate(found):
        if word not in remaining:
            raise _fault(
                f"these words are out of their place: {excerpt(' '.join(found[at:][:_WORDS_QUOTED]))}", log
            )
    if lost := Counter(wanted) - Counter(found) - Counter(left_out):
        at = next(at for at, word in enumerate(wanted) if word in lost and found[at : at + 1] != [word])
        place = excerpt(" ".join(wanted[at:][:_WORDS_QUOTED]))
        raise _fault(f"{lost.total()} of this document's words found no place, near {place}", log)


def _fault(message: str, log: ReadingLog) -> RulecError:
    return log.fault("words-lost", message, help="save the document in another format, and import that")
