"""Sets aside what surrounds rule text: the rest of the filing, page headers, the title and the legend."""

import re
from dataclasses import dataclass, replace

from rulec.document.blocks import Block, Paragraph, plain_texts
from rulec.document.labels.recognition import leading_label
from rulec.document.stars import is_stars
from rulec.formats.reading.characters import raised
from rulec.formats.reading.log import EXHIBIT_TITLE, PAGE_HEADER, ReadingLog, all_words
from rulec.formats.reading.page_headers import AMENDMENT, FILE_NUMBER, FILING, is_page_header

_EXHIBIT_TITLE = re.compile(rf"(?:^|(?<=[*.]))(?:EXHIBIT|^Exhibit) (\d[A-Z]?)(?:[ ,–—-]+{FILING})?$")
_LEGEND = re.compile(
    r"(?i)\b(?:new|added|additions?|inserted|insertions?|deleted|deletions?)\b[^.]{0,60}"
    r"\b(?:underlin|underscor|bracket|struck|stricken|strike-?through|tracked)"
    r"|\bshown as (?:if )?adopted|\bmarks? no deletion"
)
_FILE_NUMBER = re.compile(rf"({FILE_NUMBER})(?:{AMENDMENT})?")  # Groups: the filing, the amendment.
_RULE_TEXT_EXHIBITS = ("5", "4")  # In order of preference.
_TOP_BLOCKS = 12  # The legend of an exhibit stands among this many.
_LONGEST_LEGEND = 1000  # Characters.


@dataclass(frozen=True)
class ExhibitFacts:
    """What an exhibit's legend, title and page headers say about it."""

    legend: str
    exhibit: str
    filing: str | None
    amendment: str | None


def strip_surroundings(blocks: list[Block], log: ReadingLog) -> tuple[list[Block], ExhibitFacts]:
    """The blocks that are rule text, and what the others say about it."""
    everything = _without_page_headers(blocks, log)
    blocks, exhibit = _select_exhibit(everything, log)
    if not blocks:
        raise log.fault("empty", "this document has no text but its title and page headers")
    if not exhibit:
        blocks = _select_within_form(blocks, log)
    is_part_of_more = len(everything) - len(blocks) > 1  # More than a title was left out.
    if is_part_of_more:
        _forget_notes_outside(blocks, log)
        blocks = _without_uncited_footnotes(blocks, log)
    blocks, legend = _take_legend(blocks, log)
    filing, amendment = _filing_and_amendment(log)
    return blocks, ExhibitFacts(legend=legend, exhibit=exhibit, filing=filing, amendment=amendment)


def _without_page_headers(blocks: list[Block], log: ReadingLog) -> list[Block]:
    kept: list[Block] = []
    after_header = False
    for block in blocks:
        if isinstance(block, Paragraph) and is_page_header(block.plain):
            log.leave_out(PAGE_HEADER, block.plain)
            after_header = True
            continue
        if after_header and isinstance(block, Paragraph):
            block = replace(block, after_page_break=True)
        kept.append(block)
        after_header = False
    return kept


def _select_exhibit(blocks: list[Block], log: ReadingLog) -> tuple[list[Block], str]:
    """The blocks of Exhibit 5, or else of Exhibit 4, and that number. With neither, all the blocks and ""."""
    titles = _exhibit_titles(blocks)
    number = next((wanted for wanted in _RULE_TEXT_EXHIBITS if wanted in titles.values()), None)
    if number is None:
        return blocks, ""
    extent = _extent(number, titles, len(blocks))
    kept = []
    for index, block in enumerate(blocks):
        if index not in extent:
            log.leave_out(f"outside Exhibit {number}", all_words([block]))
        elif index in titles:
            log.leave_out(EXHIBIT_TITLE, all_words([block]))
        else:
            kept.append(block)
    return kept, number


def _exhibit_titles(blocks: list[Block]) -> dict[int, str]:
    """The number in each exhibit's title, by the index of the title. That of Exhibit 5A is "5"."""
    titles = {}
    for index, block in enumerate(blocks):
        if isinstance(block, Paragraph) and (found := _EXHIBIT_TITLE.search(block.plain)):
            titles[index] = found[1][0]
    return titles


def _extent(number: str, titles: dict[int, str], count: int) -> range:
    """The indexes from an exhibit's first title up to the title of another, or to the last of `count`."""
    start = next(index for index, titled in titles.items() if titled == number)
    others = (index for index, titled in titles.items() if index > start and titled != number)
    return range(start, next(others, count))


def _select_within_form(blocks: list[Block], log: ReadingLog) -> list[Block]:
    """The blocks from the legend to the last stars, where a short change is set out in Form 19b-4 itself."""
    legends = [index for index, block in enumerate(blocks) if _is_legend(block)]
    if not legends or not _is_form(blocks[: legends[0]]):
        return blocks
    start = legends[0]
    limit = legends[1] if len(legends) > 1 else len(blocks)
    stars = [index for index in range(start, limit) if _has_stars(blocks[index])]
    end = stars[-1] + 1 if stars else limit
    for block in (*blocks[:start], *blocks[end:]):
        log.leave_out("outside the rule text", all_words([block]))
    return blocks[start:end]


def _is_legend(block: Block) -> bool:
    if not isinstance(block, Paragraph):
        return False
    return len(block.plain) < _LONGEST_LEGEND and bool(_LEGEND.search(block.plain))


def _is_form(before_legend: list[Block]) -> bool:
    return len(before_legend) >= _TOP_BLOCKS and any("19b-4" in words for words in plain_texts(before_legend))


def _has_stars(block: Block) -> bool:
    return any(map(is_stars, plain_texts([block])))


def _forget_notes_outside(blocks: list[Block], log: ReadingLog) -> None:
    """Withdraws the doubts about lines that were not imported."""
    first, last = blocks[0].place.line, blocks[-1].place.line
    if first and last:
        log.notes = [note for note in log.notes if not note.line or first <= note.line <= last]


def _without_uncited_footnotes(blocks: list[Block], log: ReadingLog) -> list[Block]:
    """Leaves out the footnotes that belong to the form, and only share a page with the rule text."""
    body = plain_texts(block for block in blocks if not _is_footnote(block))
    cited = {marker for words in body for marker in re.findall("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", words)}
    kept = []
    for block in blocks:
        if _is_footnote(block) and _marker(block) not in cited:
            log.leave_out("footnote that the rule text does not cite", block.plain)
        else:
            kept.append(block)
    return kept


def _is_footnote(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.is_footnote


def _marker(footnote: Block) -> str:
    """The raised number that cites a footnote."""
    return raised(footnote.plain.split()[0].rstrip("."))


def _take_legend(blocks: list[Block], log: ReadingLog) -> tuple[list[Block], str]:
    """The blocks without the legend, which stands above the first label, and the legend's words."""
    kept: list[Block] = []
    legend = ""
    at_top = True
    for block in blocks:
        if at_top and isinstance(block, Paragraph):
            at_top = not leading_label(block.plain) and len(kept) < _TOP_BLOCKS
        if at_top and _is_legend(block):
            legend += block.plain
            log.leave_out("legend", block.plain)
        else:
            kept.append(block)
    return kept, legend


def _filing_and_amendment(log: ReadingLog) -> tuple[str | None, str | None]:
    """The file number and the amendment in the page headers and titles, if these all name one filing."""
    headers = [words for reason, words in log.set_aside if reason in (PAGE_HEADER, EXHIBIT_TITLE)]
    mentions = list(filter(None, map(_FILE_NUMBER.search, headers)))
    filings = {mention[1] for mention in mentions}
    if len(filings) != 1:
        return None, None
    amendments = [mention[2] for mention in mentions if mention[2]]
    return filings.pop(), max(amendments, default=None)
