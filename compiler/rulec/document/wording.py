"""What a text says, whatever its type styles: its words, and the note marks that stand apart from them."""

from itertools import groupby
from typing import NamedTuple

from rulec.document.blocks import Block, Cell, Paragraph
from rulec.document.text import Run, Text


class Wording(NamedTuple):
    """Two texts with equal wordings differ at most in their type styles."""

    words: str  # As long as the text, with spaces in place of the signs.
    signs: dict[int, Run]  # By the offset of each of its characters, a sign that is no part of any word.


def wording(text: Text) -> Wording:
    if not any(run.mark.note or run.mark.shift for run in text.runs):
        return Wording(text.plain, {})
    runs = _without_emphasis(text)
    words = ""
    signs: dict[int, Run] = {}
    for at, run in enumerate(runs):
        if _is_sign(runs, at):
            signs |= dict.fromkeys(range(len(words), len(words) + len(run.text)), run)
            words += " " * len(run.text)
        else:
            words += run.text
    return Wording(words, signs)


def _without_emphasis(text: Text) -> list[Run]:
    groups = groupby(text.runs, lambda run: run.mark._replace(styles=run.mark.shift))
    return [Run("".join(run.text for run in alike), mark) for mark, alike in groups]


def _is_sign(runs: list[Run], at: int) -> bool:
    """Whether a run is a note mark, the comma between two, or a digit raised or lowered after a figure.

    The last is more than a style, since $0.40 with a raised 1 is not $0.401.
    """
    run = runs[at]
    if run.mark.note:
        return True
    if at == 0 or not run.mark.shift:
        return False
    before = runs[at - 1]
    if before.mark.note:
        return run.text == ","
    return before.text[-1].isdigit() and run.text[0].isdigit()


def words_of_cell(cell: Cell) -> str:
    return wording(cell.text).words


def words_of_block(block: Block) -> str:
    """A block's words without its note marks, so that new numbers do not make it look like another."""
    if isinstance(block, Paragraph):
        return wording(block.text).words
    return " | ".join(map(words_of_cell, block.cells()))
