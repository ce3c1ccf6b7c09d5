"""Sets aside what surrounds rule text: the rest of the filing, page headers, the title and the legend."""

import re
from dataclasses import dataclass, replace
from itertools import takewhile

from rulec.document.blocks import Block, Paragraph, plain_texts, texts
from rulec.document.labels.recognition import SUPPLEMENT, leading_label
from rulec.document.stars import is_stars
from rulec.formats.reading.log import EXHIBIT_TITLE, PAGE_HEADER, ReadingLog, all_words
from rulec.formats.reading.page_headers import AMENDMENT, FILE_NUMBER, FILING, is_page_header
from rulec.importing.contents import without_contents
from rulec.importing.legend import is_legend
from rulec.importing.notes import marks_in, opening_mark

_EXHIBIT_TITLE = re.compile(rf"(?:^|(?<=[*.]))(?:EXHIBIT|^Exhibit) (\d[A-Z]?)(?:[ ,–—-]+{FILING})?$")
# What rulec itself says around the rule text of an export.
_VERSION_LINE = re.compile(r"The text as it stands (?:on|after|before) \S+\.(?: Caution: .*)?")
_REMARK = re.compile(
    r"Note: (?:a change is waiting\. .*|this provision has lapsed\. Its last day was [\d-]+\.)"
)
_FILE_NUMBER = re.compile(rf"({FILE_NUMBER})(?:{AMENDMENT})?")  # Groups: the filing, the amendment.
_RULE_TEXT_EXHIBITS = ("5", "4")  # In order of preference.
_TOP_BLOCKS = 12  # The legend of an exhibit stands among this many.


@dataclass(frozen=True)
class ExhibitFacts:
    """What an exhibit's legend, title and page headers say about it."""

    legend: str
    exhibit: str
    filing: str | None
    amendment: str | None
    is_export: bool = False  # rulec wrote it, as clean text.


def strip_surroundings(blocks: list[Block], log: ReadingLog) -> tuple[list[Block], ExhibitFacts]:
    """The blocks that are rule text, and what the others say about it."""
    everything = without_page_headers(blocks, log)
    blocks, exhibit = _select_exhibit(everything, log)
    if not blocks:
        raise log.fault("empty", "this document has no text but its title and page headers")
    if not exhibit:
        blocks = _select_within_form(blocks, log)
    is_part_of_more = len(everything) - len(blocks) > 1  # More than a title was left out.
    if is_part_of_more:
        _forget_notes_outside(blocks, log)
        blocks = _without_uncited_footnotes(blocks, log)
    legends = legends_in(blocks)
    is_export = any(_VERSION_LINE.fullmatch(block.plain) for block in blocks[:_TOP_BLOCKS])
    kept = []
    for block in blocks:
        if any(block is legend for legend in legends):
            log.leave_out("legend", block.plain)
        elif is_export and (_VERSION_LINE.fullmatch(block.plain) or _REMARK.fullmatch(block.plain)):
            log.leave_out("rulec's own remark", block.plain)
        else:
            kept.append(block)
    filing, amendment = _filing_and_amendment(log)
    legend = " ".join(block.plain for block in legends)
    facts = ExhibitFacts(
        legend=legend, exhibit=exhibit, filing=filing, amendment=amendment, is_export=is_export
    )
    return without_contents(kept, log), facts


def legend_of_whole(blocks: list[Block]) -> str:
    """The legend of a document that is read whole: at its top, or else at the top of its exhibit."""
    tops = (0, *_exhibit_titles(blocks))
    return " ".join(legend.plain for top in tops for legend in legends_in(blocks[top:]))


def without_page_headers(blocks: list[Block], log: ReadingLog) -> list[Block]:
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
    return isinstance(block, Paragraph) and is_legend(block.plain)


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
    body = texts(block for block in blocks if not _is_footnote(block))
    cited = {mark for text in body for mark in marks_in(text)}
    kept = []
    is_cited = False
    for block in blocks:
        if isinstance(block, Paragraph) and (mark := opening_mark(block)):
            is_cited = mark in cited
        if _is_footnote(block) and not is_cited:
            log.leave_out("footnote that the rule text does not cite", block.plain)
        else:
            kept.append(block)
    return kept


def _is_footnote(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.is_footnote


def legends_in(blocks: list[Block]) -> list[Block]:
    """The legend stands above the first paragraph that has a label."""

    def is_above_the_text(block: Block) -> bool:
        label = leading_label(block.plain) if isinstance(block, Paragraph) else None
        return label is None or label.rank < SUPPLEMENT

    return list(filter(_is_legend, takewhile(is_above_the_text, blocks[:_TOP_BLOCKS])))


def _filing_and_amendment(log: ReadingLog) -> tuple[str | None, str | None]:
    """The file number and the amendment in the page headers and titles, if these all name one filing."""
    headers = [words for reason, words in log.set_aside if reason in (PAGE_HEADER, EXHIBIT_TITLE)]
    mentions = list(filter(None, map(_FILE_NUMBER.search, headers)))
    filings = {mention[1] for mention in mentions}
    if len(filings) != 1:
        return None, None
    amendments = [mention[2] for mention in mentions if mention[2]]
    return filings.pop(), max(amendments, key=int, default=None)
