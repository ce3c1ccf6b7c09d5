"""Finds the lines at the top of a document that name the exchange and its rulebook."""

import re
from dataclasses import replace
from itertools import takewhile

from rulec.document.blocks import Block, Paragraph
from rulec.document.labels.recognition import DECIMAL, is_title, leading_label
from rulec.document.pairing import words_of
from rulec.formats.reading.characters import AMOUNT
from rulec.importing.omissions import is_omitted_text
from rulec.importing.pipeline import MarkedText
from rulec.source.settings_model import Settings

_NAMES_A_BODY = re.compile(
    r"\b(?:Exchange|Market|Inc|LLC|L\.L\.C|Corporation|Company|Authority|Board|Association)\b", re.I
)
_NAMES_A_BOOK = re.compile(
    r"(?i)\b(?:Rules|Rulebook|Rule Book|Schedule|Manual|By-?laws|Price List|Text of (?:the )?Proposed Rule Change)\b"
)
_OWN_CAUTION = re.compile(r"The text of .* is marked against changes in .* that are not yet operative\.")
_TOP_BLOCKS = 12


def likely_titles(text: MarkedText) -> list[str]:
    """The lines that a new rulebook may take its exchange and its title from."""
    top = _top(text)
    lines = list(takewhile(_may_be_a_title, (block for block in top if not is_omitted_text(block.plain))))
    following = next((block for block in text.blocks[len(lines) :] if not is_omitted_text(block.plain)), None)
    label = leading_label(following.plain) if following else None
    # Over anything but a division, the last line is a heading, unless its words say otherwise.
    if lines and not (label and label.rank < DECIMAL) and not (following and _is_a_name(lines[-1].plain)):
        lines.pop()
    return [line.plain for line in lines]


def without_titles(text: MarkedText, settings: Settings) -> tuple[MarkedText, list[str]]:
    """The text without the lines that only name the rulebook, as it does itself, and those lines."""
    own = {words_of(name) for name in (settings.exchange, settings.title, settings.notice)}
    likely = likely_titles(text)

    def is_a_title(block: Block) -> bool:
        words = _OWN_CAUTION.sub("", block.plain)
        is_unmarked = (
            isinstance(block, Paragraph) and not block.text.is_changed and not is_omitted_text(block.plain)
        )
        return is_unmarked and (words_of(words) in {*own, ()} or (words in likely and _is_a_name(words)))

    titles = [block for block in _top(text) if is_a_title(block) and words_of(block.plain)]
    if len(titles) == len(text.blocks):
        return text, []
    for title in titles:
        text.log.leave_out("title", title.plain)
    kept = [block for block in text.blocks if all(block is not title for title in titles)]
    return replace(text, blocks=kept), [title.plain for title in titles]


def _top(text: MarkedText) -> list[Block]:
    return list(takewhile(lambda block: not leading_label(block.plain), text.blocks[:_TOP_BLOCKS]))


def _may_be_a_title(block: Block) -> bool:
    is_unmarked = isinstance(block, Paragraph) and not block.text.is_changed
    return is_unmarked and is_title(block.plain) and not AMOUNT.search(block.plain)


def _is_a_name(words: str) -> bool:
    return bool(
        _NAMES_A_BOOK.search(words) or (_NAMES_A_BODY.search(words) and not re.search("(?i)fee|maker", words))
    )
