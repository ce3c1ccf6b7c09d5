"""Tells the user where a document's brackets and underlining may have been misread."""

import re

from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.importing.signs import Signs

_NEXT_WORD = re.compile(r" ?\w+")


def warn_of_missing_legend(log: ReadingLog) -> None:
    message = "the document has no legend, but its brackets and underlining were read as changes"
    log.unsure("marking", message, help="if they are not changes, pass --clean")


def warn_of_unread_signs(signs: Signs, log: ReadingLog) -> None:
    """Shows the first brackets, or else the first underlining, of those that were not read as changes."""
    if signs.brackets.pairs:
        subject = "brackets were"
        start = signs.brackets.pairs[0].start
        words = signs.words(signs.brackets.pairs[0])
    else:
        subject = "underlining was"
        start = signs.underlined[0].start
        words = signs.whole.plain[start:]
    message = f"{subject} not read as a change, as at {excerpt(words, length=40)}"
    log.unsure("marking", message, signs.place_of(start), help="if they mark changes, pass --marked")


def warn_of_damage(signs: Signs, log: ReadingLog, *, has_other_marks: bool) -> None:
    """Says where the signs of a marked document look as if some had been lost."""
    if not (signs.has_underlining or signs.has_stated_changes or has_other_marks):
        log.unsure(
            "marking",
            "nothing is underlined, so any new words were read as part of the old text",
            help="if the underlining was lost in a scan or a copy, import the Word file",
        )
    _warn_of_lost_underlining(signs, log)
    _warn_of_stray_brackets(signs, log)
    _note_long_deletions(signs, log)


def _warn_of_lost_underlining(signs: Signs, log: ReadingLog) -> None:
    plain = signs.whole.plain
    for start in _deletions_with_bare_replacements(signs):
        deletion = excerpt(plain[start : plain.index("]", start) + 1])
        doubt = f"the words after {deletion} are not underlined as they are elsewhere"
        log.unsure("marking", f"{doubt}, and were read as old text", signs.place_of(start))


def _deletions_with_bare_replacements(signs: Signs) -> list[int]:
    """Where "[old] new" first lacks the line under "new" that it has in another place."""
    underlined: set[str] = set()
    first_bare: dict[str, int] = {}
    for pair in signs.brackets.pairs:
        if next_word := _NEXT_WORD.match(signs.whole.plain, pair.end):
            replacement = signs.whole.plain[pair.start : next_word.end()]
            if signs.whole.mark_at(next_word.end() - 1).is_underlined:
                underlined.add(replacement)
            else:
                first_bare.setdefault(replacement, pair.start)
    return [start for replacement, start in first_bare.items() if replacement in underlined]


def _warn_of_stray_brackets(signs: Signs, log: ReadingLog) -> None:
    for offset in signs.brackets.strays:
        around = excerpt(signs.whole.plain[max(0, offset - 20) : offset + 30])
        message = f"the bracket in {around} has no partner, and was kept as text"
        log.unsure("marking", message, signs.place_of(offset))


def _note_long_deletions(signs: Signs, log: ReadingLog) -> None:
    for pair in signs.brackets.pairs:
        deletion = signs.words(pair).removesuffix("]")
        if deletion.count("\n") > 1:
            message = f"one pair of brackets deletes several paragraphs, from {excerpt(deletion)}"
            log.note("marking", message, signs.place_of(pair.start))
