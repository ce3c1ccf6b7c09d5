"""Reads a document's brackets and underlining as deletions and insertions.

1. Find the signs (`signs.py`).
2. Decide which kinds of sign mean a change in this document: its convention.
3. Give each character its fate: it is kept, inserted or deleted, or it was only a sign.
4. Write the fates into the text.
"""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import Literal

from rulec.document.blocks import Block
from rulec.document.text import Change, Mark, Run, Style, Text
from rulec.formats.reading.log import ReadingLog
from rulec.importing.legend import Convention, stated_convention
from rulec.importing.sign_warnings import warn_of_damage, warn_of_missing_legend, warn_of_unread_signs
from rulec.importing.signs import Signs, Stretch

# A `sign`, such as a bracket that only marks a deletion, is in neither the old text nor the new.
_Fate = Change | Literal["sign"]


def read_marks(blocks: list[Block], legend: str, marked: bool | None, log: ReadingLog) -> list[Block]:
    """Turns brackets and underlining into changes. `marked` is the user's word, or None to work it out."""
    signs = Signs(blocks, legend)
    if marked is None:
        convention = _likely_convention(signs)
        _warn_of_guess(convention, signs, log)
    elif marked:
        convention = stated_convention(legend)._replace(brackets_delete=True)
    else:
        convention = Convention()
    if convention.brackets_delete:
        warn_of_damage(signs, log, has_other_marks=convention.italics_insert)
    fates = iter(_fates(signs, convention))
    return [block.with_texts(lambda paragraph: _with_fates(paragraph, fates, convention)) for block in blocks]


def _likely_convention(signs: Signs) -> Convention:
    """Brackets are text unless a legend, a relabeling or a replacement shows that they are marks."""
    if signs.legend:
        return stated_convention(signs.legend)
    if signs.new_labels or signs.has_replacement:
        return Convention(brackets_delete=True, underlining_inserts=True)
    # A file that states deletions but no insertions must show its new words some other way.
    return Convention(underlining_inserts=bool(signs.struck) and "insert" not in signs.whole.changes)


def _warn_of_guess(convention: Convention, signs: Signs, log: ReadingLog) -> None:
    has_unread_brackets = bool(signs.brackets.pairs) and not convention.brackets_delete and not signs.legend
    has_unread_underlining = signs.has_underlining and not convention.underlining_inserts
    if not signs.legend and (
        convention.brackets_delete or (convention.underlining_inserts and signs.has_underlining)
    ):
        warn_of_missing_legend(log)
    elif has_unread_brackets or has_unread_underlining:
        warn_of_unread_signs(signs, log)


def _fates(signs: Signs, convention: Convention) -> list[_Fate]:
    """The fate of each character of `signs.whole`."""
    fates: list[_Fate] = []
    for run in signs.whole.runs:
        fates += _fates_of_run(run, convention)
    for deletion in signs.struck_with_brackets:
        _delete_bracketed(fates, deletion)
    if convention.brackets_delete:
        # A new label is new even if its underlining was lost.
        for label in signs.new_labels:
            _fill(fates, label, "insert")
        for pair in signs.brackets.pairs:
            _delete_bracketed(fates, pair)
    return fates


def _fates_of_run(run: Run, convention: Convention) -> list[_Fate]:
    """A colleague may strike what an exhibit proposes, or a bracket that it sets. Neither was ever in the rule."""
    is_proposed = not run.mark.styles.isdisjoint(_marking_styles(convention))
    fate: _Fate = run.change
    if run.change == "delete" and (is_proposed or (convention.brackets_delete and run.text in ("[", "]"))):
        fate = "sign"
    elif run.change == "keep" and is_proposed:
        fate = "insert"
    return [fate] * len(run.text)


def _marking_styles(convention: Convention) -> list[Style]:
    styles: list[Style] = ["underlined"] if convention.underlining_inserts else []
    return [*styles, "italic"] if convention.italics_insert else styles


def _fill(fates: list[_Fate], stretch: Stretch, fate: _Fate) -> None:
    fates[stretch.start : stretch.end] = [fate] * (stretch.end - stretch.start)


def _delete_bracketed(fates: list[_Fate], stretch: Stretch) -> None:
    """Deletes what stands between the brackets at the two ends of a stretch."""
    for at in range(stretch.start, stretch.end):
        fates[at] = "sign" if fates[at] == "sign" or at in (stretch.start, stretch.end - 1) else "delete"


def _with_fates(paragraph: Text, fates: Iterator[_Fate], convention: Convention) -> Text:
    """A paragraph with the next fates as its changes, and with no style left that only marked those."""
    runs = []
    for run in paragraph.runs:
        start = 0
        for fate, alike in groupby(islice(fates, len(run.text))):
            end = start + len(list(alike))
            styles = run.mark.styles - {"underlined", *_marking_styles(convention)}
            if convention.bold_is_a_sign and fate != "keep":
                styles -= {"bold"}
            if fate != "sign":
                runs.append(Run(run.text[start:end], Mark(fate, styles, run.mark.note)))
            start = end
    next(fates, None)  # That of the line break after it.
    return Text(runs)
