"""Reads a document's brackets and underlining as deletions and insertions.

1. Find the signs (`signs.py`).
2. Decide which kinds of sign mean a change in this document: its convention.
3. Give each character its fate: it is kept, inserted or deleted, or it was only a sign.
4. Write the fates into the text.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Literal

from rulec.document.blocks import Block
from rulec.document.text import UNDERLINED, Change, Mark, Run, Text
from rulec.formats.reading.log import ReadingLog
from rulec.importing.sign_warnings import warn_of_damage, warn_of_missing_legend, warn_of_unread_signs
from rulec.importing.signs import Signs, Stretch

# A `sign` is a bracket that only marks a deletion, and so is in neither the old text nor the new.
_Fate = Change | Literal["sign"]


@dataclass(frozen=True)
class _Convention:
    """Which signs mean a change in one document."""

    brackets_delete: bool
    underlining_inserts: bool


def read_marks(blocks: list[Block], legend: str, marked: bool | None, log: ReadingLog) -> list[Block]:
    """Turns brackets and underlining into changes. `marked` is the user's word, or None to work it out."""
    signs = Signs(blocks, legend)
    if marked is None:
        convention = _likely_convention(signs)
        _warn_of_guess(convention, signs, log)
    else:
        convention = _Convention(brackets_delete=marked, underlining_inserts=marked)
    if convention.brackets_delete:
        warn_of_damage(signs, log)
    fates = iter(_fates(signs, convention))
    return [block.with_texts(lambda paragraph: _with_fates(paragraph, fates)) for block in blocks]


def _likely_convention(signs: Signs) -> _Convention:
    has_both_signs = bool(signs.brackets.pairs) and signs.has_underlining
    looks_marked = bool(signs.legend or has_both_signs or signs.new_labels)
    # A file that states its changes and underlines nothing has no need of brackets, so they are text.
    only_states_changes = signs.has_stated_changes and not signs.has_underlining
    if looks_marked and not only_states_changes:
        return _Convention(brackets_delete=True, underlining_inserts=True)
    # A file that states deletions but no insertions must show its new words some other way.
    only_strikes = bool(signs.struck) and "insert" not in signs.whole.changes
    return _Convention(brackets_delete=False, underlining_inserts=only_strikes)


def _warn_of_guess(convention: _Convention, signs: Signs, log: ReadingLog) -> None:
    has_unread_brackets = bool(signs.brackets.pairs) and not convention.brackets_delete
    has_unread_underlining = signs.has_underlining and not convention.underlining_inserts
    if convention.brackets_delete and not signs.legend:
        warn_of_missing_legend(log)
    elif has_unread_brackets or has_unread_underlining:
        warn_of_unread_signs(signs, log)


def _fates(signs: Signs, convention: _Convention) -> list[_Fate]:
    """The fate of each character of `signs.whole`."""
    fates: list[_Fate] = []
    for run in signs.whole.runs:
        is_new = convention.underlining_inserts and run.change == "keep" and run.mark.is_underlined
        fate: _Fate = "insert" if is_new else run.change
        fates += [fate] * len(run.text)
    for deletion in signs.struck_with_brackets:
        _delete_bracketed(fates, deletion)
    if convention.brackets_delete:
        # A new label is new even if its underlining was lost.
        for label in signs.new_labels:
            _fill(fates, label, "insert")
        for pair in signs.brackets.pairs:
            _delete_bracketed(fates, pair)
    return fates


def _fill(fates: list[_Fate], stretch: Stretch, fate: _Fate) -> None:
    fates[stretch.start : stretch.end] = [fate] * (stretch.end - stretch.start)


def _delete_bracketed(fates: list[_Fate], stretch: Stretch) -> None:
    """Deletes what stands between the brackets at the two ends of a stretch."""
    _fill(fates, stretch, "delete")
    fates[stretch.start] = fates[stretch.end - 1] = "sign"


def _with_fates(paragraph: Text, fates: Iterator[_Fate]) -> Text:
    """A paragraph with the next fates as its changes, and with no underlining or escapes left."""
    runs = []
    for run in paragraph.runs:
        styles = run.mark.styles - UNDERLINED.styles
        start = 0
        for fate, alike in groupby(islice(fates, len(run.text))):
            end = start + len(list(alike))
            if fate != "sign":
                runs.append(Run(run.text[start:end], Mark(fate, styles, run.mark.note)))
            start = end
    next(fates, None)  # That of the line break after it.
    return Text(runs)
