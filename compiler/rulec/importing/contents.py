"""Leaves out a table of contents. The evidence for one is that the document says its entries again."""

import re
from bisect import bisect_left

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.labels.recognition import SUPPLEMENT, is_title, leading_label
from rulec.formats.reading.characters import AMOUNT
from rulec.formats.reading.log import CONTENTS, ReadingLog

_TITLE = re.compile(r"(?i)(?:table of )?contents(?: \(?cont(?:inued|'d|\.)\)?)?:?|index")
_PAGE = re.compile(r"(?:[ .…_·]*[.…_·] ?[.…_·]|…| \|| )[ .]*(?:[A-Z]?-?\d{1,4}|[ivxlc]{1,5})$")
_LEADER = re.compile(r"(?:\. ?){4}|……|_{4}")
_OPENING = 40  # So many letters of an entry must stand again.
_LONGEST_ENTRY = 250  # Characters.
_FEWEST_UNTITLED = 3
_NEAR_THE_TOP = 12  # Blocks.
_MOST_STRAYS = 2  # Entries in a row, such as "Page", that are not said again.


def without_contents(blocks: list[Block], log: ReadingLog) -> list[Block]:
    later = _Later(blocks)
    was_read_as_contents = any(reason == CONTENTS for reason, _ in log.set_aside)
    kept: list[Block] = []
    at = 0
    while at < len(blocks):
        is_titled = isinstance(blocks[at], Paragraph) and bool(_TITLE.fullmatch(blocks[at].plain))
        end = _end_of_entries(blocks, at + is_titled, later, is_titled)
        entries = [entry for block in blocks[at + is_titled : end] for entry in _entries(block)]
        has_pages = bool(entries) and 2 * sum(bool(_PAGE.search(entry)) for entry in entries) > len(entries)
        has_labels = 2 * sum(bool(leading_label(entry)) for entry in entries) > len(entries)
        stands_alone = len(entries) >= _FEWEST_UNTITLED and (
            has_pages or (has_labels and len(kept) < _NEAR_THE_TOP)
        )
        if stands_alone or (is_titled and (entries or was_read_as_contents)):
            for block in blocks[at:end]:
                log.leave_out(CONTENTS, block.plain)
            at = end
        else:
            kept.append(blocks[at])
            at += 1
    return kept


def _letters(words: str) -> str:
    return re.sub(r"[\W_]+", "", words).casefold()


def _entries(block: Block) -> list[str]:
    if isinstance(block, Table):
        return [" ".join(cell.plain for cell in row if cell.text) for row in block.rows]
    return [block.plain]


class _Later:
    """Tells where a document's paragraphs begin with some words. A heading may take two of them."""

    def __init__(self, blocks: list[Block]) -> None:
        openings = [
            _letters(block.plain[:_LONGEST_ENTRY]) if isinstance(block, Paragraph) else "" for block in blocks
        ]
        pairs = zip(openings, [*openings[1:], ""], strict=False)
        self._openings = sorted(
            ((own + following)[:_OPENING], at) for at, (own, following) in enumerate(pairs) if own
        )

    def last_saying(self, entry: str) -> int:
        """The index of the last such paragraph, or -1."""
        label = leading_label(entry)
        wanted = _letters(entry if label and not label.rest else _PAGE.sub("", entry))[:_OPENING]
        start, end = (bisect_left(self._openings, (bound, 0)) for bound in (wanted, wanted + "\U0010ffff"))
        return max((at for _, at in self._openings[start:end]), default=-1) if len(wanted) > 3 else -1


def _end_of_entries(blocks: list[Block], start: int, later: _Later, is_titled: bool) -> int:
    """The index after the last entry. The entries end at the latest where the first of them is said again."""
    end, limit = start, len(blocks)
    for at in range(start, len(blocks)):
        entries = _entries(blocks[at])
        if (
            at >= limit
            or at - end > _MOST_STRAYS
            or any(len(entry) > _LONGEST_ENTRY or AMOUNT.search(entry) for entry in entries)
        ):
            break
        again = [later.last_saying(entry) for entry in entries]
        listed = [
            place > at or bool(_LEADER.search(entry) and _PAGE.search(entry))
            for entry, place in zip(entries, again, strict=True)
        ]
        if 2 * sum(listed) > len(listed) and all(_may_be_an_entry(entry, is_titled) for entry in entries):
            limit = min([limit, *(place for place in again if place > at)])
            end = at + 1
        elif not all(map(_is_a_stray, entries)) or (end == start and _letters(blocks[at].plain) != "page"):
            break
    return end


def _may_be_an_entry(words: str, is_titled: bool) -> bool:
    """A paragraph's words may well be said again in another rule, so an entry must be a heading or have a page."""
    label = leading_label(words)
    if _LEADER.search(words) or (label and label.rank < SUPPLEMENT):
        return True
    return is_title(label.rest if label else words) and (
        not label or (is_titled and bool(_PAGE.search(words)))
    )


def _is_a_stray(words: str) -> bool:
    return is_title(words) and not words.endswith((".", ":"))
