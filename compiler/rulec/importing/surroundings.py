"""What surrounds rule text and is no part of it: the rest of the filing, page headers, title and legend."""

import re
from dataclasses import dataclass, replace

from rulec.document.blocks import Block, Paragraph, texts
from rulec.document.labels.recognition import leading_label
from rulec.document.stars import is_stars
from rulec.formats.reading.characters import raised
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.page_headers import AMENDMENT, FILE_NUMBER, FILING, is_page_header

_EXHIBIT = re.compile(rf"(?:^|(?<=[*.]))(?:EXHIBIT|^Exhibit) (\d[A-Z]?)(?:[ ,–—-]+{FILING})?$")
_LEGEND = re.compile(
    r"(?i)\b(?:new|added|additions?|inserted|insertions?|deleted|deletions?)\b[^.]{0,60}"
    r"\b(?:underlin|underscor|bracket|struck|stricken|strike-?through|tracked)"
    r"|\bshown as (?:if )?adopted|\bmarks? no deletion"
)


@dataclass(frozen=True)
class Front:
    """What the top of an exhibit says about it."""

    legend: str = ""
    exhibit: str = ""
    filing: str | None = None
    amendment: str | None = None


def strip_furniture(blocks: list[Block], log: ReadingLog) -> tuple[list[Block], Front]:
    everything = _drop_page_headers(blocks, log)
    blocks, exhibit = _select_exhibit(everything, log)
    if not blocks:
        raise log.fault("empty", "this document has no text but its title and page headers")
    blocks = blocks if exhibit else _select_within_form(blocks, log)
    if len(blocks) < len(everything) - 1:
        _forget_notes_outside(blocks, log)
        blocks = _without_strange_footnotes(blocks, log)
    kept: list[Block] = []
    legend = ""
    at_top = True
    for block in blocks:
        if at_top and isinstance(block, Paragraph):
            at_top = not leading_label(block.plain) and len(kept) < 12
            if at_top and _is_legend(block):
                legend += block.plain
                log.leave_out("legend", block.plain)
                continue
        kept.append(block)
    around = (text for reason, text in log.set_aside if reason in ("page header or footer", "exhibit title"))
    numbers = [found for text in around if (found := re.search(rf"({FILE_NUMBER})(?:{AMENDMENT})?", text))]
    if len({found[1] for found in numbers}) != 1:
        return kept, Front(legend, exhibit)
    return kept, Front(legend, exhibit, numbers[0][1], max(found[2] or "" for found in numbers) or None)


def _is_legend(block: Block) -> bool:
    return isinstance(block, Paragraph) and len(block.plain) < 1000 and bool(_LEGEND.search(block.plain))


def _select_within_form(blocks: list[Block], log: ReadingLog) -> list[Block]:
    """A short change is set out in the form itself, from its legend to its last stars."""
    legends = [index for index, block in enumerate(blocks) if _is_legend(block)]
    before = blocks[: legends[0]] if legends else []
    if len(before) < 12 or not any("19b-4" in text.plain for text in texts(before)):
        return blocks
    start, limit = [*legends, len(blocks)][:2]
    stars = [at for at in range(start, limit) if any(is_stars(text.plain) for text in texts([blocks[at]]))]
    end = stars[-1] + 1 if stars else limit
    for block in (*blocks[:start], *blocks[end:]):
        log.leave_out("outside the rule text", " ".join(text.plain for text in texts([block])))
    return blocks[start:end]


def _forget_notes_outside(blocks: list[Block], log: ReadingLog) -> None:
    first, last = blocks[0].place.line, blocks[-1].place.line
    if first and last:
        log.notes = [note for note in log.notes if not note.line or first <= note.line <= last]


def _without_strange_footnotes(blocks: list[Block], log: ReadingLog) -> list[Block]:
    """A page of rule text may carry footnotes to the form around it."""
    body = texts(block for block in blocks if not (isinstance(block, Paragraph) and block.is_footnote))
    cited = {marker for text in body for marker in re.findall("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", text.plain)}
    kept = []
    for block in blocks:
        if (
            isinstance(block, Paragraph)
            and block.is_footnote
            and raised(block.plain.split()[0].rstrip(".")) not in cited
        ):
            log.leave_out("footnote that the rule text does not cite", block.plain)
        else:
            kept.append(block)
    return kept


def _drop_page_headers(blocks: list[Block], log: ReadingLog) -> list[Block]:
    kept: list[Block] = []
    broke = False
    for block in blocks:
        if isinstance(block, Paragraph) and is_page_header(block.plain):
            log.leave_out("page header or footer", block.plain)
            broke = True
            continue
        kept.append(
            replace(block, after_page_break=True) if broke and isinstance(block, Paragraph) else block
        )
        broke = False
    return kept


def _select_exhibit(blocks: list[Block], log: ReadingLog) -> tuple[list[Block], str]:
    """Of a whole filing, only Exhibit 5 (or else Exhibit 4) is rule text."""
    titles = [
        (index, found[1])
        for index, block in enumerate(blocks)
        if isinstance(block, Paragraph) and (found := _EXHIBIT.search(block.plain))
    ]
    number = next((wanted for wanted in "54" if any(name[0] == wanted for _, name in titles)), None)
    if number is None:
        return blocks, ""
    start = next(index for index, name in titles if name[0] == number)
    end = next((index for index, name in titles if index > start and name[0] != number), len(blocks))
    own_titles = {index for index, _ in titles if start <= index < end}
    for index, block in enumerate(blocks):
        if index in own_titles or not start < index < end:
            reason = "exhibit title" if index in own_titles else f"outside Exhibit {number}"
            log.leave_out(reason, " ".join(text.plain for text in texts([block])))
    return [blocks[index] for index in range(start, end) if index not in own_titles], number
