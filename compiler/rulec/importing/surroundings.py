"""What surrounds rule text and is no part of it: the rest of the filing, page headers, title and legend."""

import re
from dataclasses import dataclass, replace

from rulec.document.labels.recognition import leading_label
from rulec.formats.items import Item, Log, Paragraph, raised, texts
from rulec.importing.outline import STARS

_FILE_NUMBER = r"SR-[A-Za-z]{1,12}-\d{2,4}-\d{1,4}"
_AMENDMENT = r",? ?\(?Amendment (?:No\. ?)?(\d{1,2})\)?"
_FILING = rf"(?:File No\.? ?)?{_FILE_NUMBER}(?:{_AMENDMENT})?"
PAGE_HEADER = re.compile(
    rf"(?i)(?:{_FILING}[ ,|–—-]*)?(?:Exhibit \d[ ,|–—-]*)?Page \d+(?: of \d+)?(?: {_FILING})?"
    rf"|{_FILING}|[-–—] ?\d{{1,4}} ?[-–—]"
)
_EXHIBIT = re.compile(rf"(?:^|(?<=[*.]))(?:EXHIBIT|^Exhibit) (\d[A-Z]?)(?:[ ,–—-]+{_FILING})?$")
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


def strip_furniture(items: list[Item], log: Log) -> tuple[list[Item], Front]:
    everything = _drop_page_headers(items, log)
    items, exhibit = _select_exhibit(everything, log)
    if not items:
        raise log.fault("empty", "this document has no text but its title and page headers")
    items = items if exhibit else _select_within_form(items, log)
    if len(items) < len(everything) - 1:
        _forget_notes_outside(items, log)
        items = _without_strange_footnotes(items, log)
    kept: list[Item] = []
    legend = ""
    at_top = True
    for item in items:
        if at_top and isinstance(item, Paragraph):
            at_top = not leading_label(item.text.text) and len(kept) < 12
            if at_top and _is_legend(item):
                legend += item.text.text
                log.leave_out("legend", item.text.text)
                continue
        kept.append(item)
    around = (text for reason, text in log.set_aside if reason in ("page header or footer", "exhibit title"))
    numbers = [found for text in around if (found := re.search(rf"({_FILE_NUMBER})(?:{_AMENDMENT})?", text))]
    if len({found[1] for found in numbers}) != 1:
        return kept, Front(legend, exhibit)
    return kept, Front(legend, exhibit, numbers[0][1], max(found[2] or "" for found in numbers) or None)


def _is_legend(item: Item) -> bool:
    return isinstance(item, Paragraph) and len(item.text.text) < 1000 and bool(_LEGEND.search(item.text.text))


def _select_within_form(items: list[Item], log: Log) -> list[Item]:
    """A short change is set out in the form itself, from its legend to its last stars."""
    legends = [index for index, item in enumerate(items) if _is_legend(item)]
    before = items[: legends[0]] if legends else []
    if len(before) < 12 or not any("19b-4" in text.text for text in texts(before)):
        return items
    start, limit = [*legends, len(items)][:2]
    stars = [
        at for at in range(start, limit) if any(STARS.fullmatch(text.text) for text in texts([items[at]]))
    ]
    end = stars[-1] + 1 if stars else limit
    for item in (*items[:start], *items[end:]):
        log.leave_out("outside the rule text", " ".join(text.text for text in texts([item])))
    return items[start:end]


def _forget_notes_outside(items: list[Item], log: Log) -> None:
    first, last = items[0].place.line, items[-1].place.line
    if first and last:
        log.notes = [note for note in log.notes if not note.line or first <= note.line <= last]


def _without_strange_footnotes(items: list[Item], log: Log) -> list[Item]:
    """A page of rule text may carry footnotes to the form around it."""
    body = texts(item for item in items if not (isinstance(item, Paragraph) and item.footnote))
    cited = {marker for text in body for marker in re.findall("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", text.text)}
    kept = []
    for item in items:
        if (
            isinstance(item, Paragraph)
            and item.footnote
            and raised(item.text.text.split()[0].rstrip(".")) not in cited
        ):
            log.leave_out("footnote that the rule text does not cite", item.text.text)
        else:
            kept.append(item)
    return kept


def _drop_page_headers(items: list[Item], log: Log) -> list[Item]:
    kept: list[Item] = []
    broke = False
    for item in items:
        if isinstance(item, Paragraph) and PAGE_HEADER.fullmatch(item.text.text):
            log.leave_out("page header or footer", item.text.text)
            broke = True
            continue
        kept.append(replace(item, after_page_break=True) if broke and isinstance(item, Paragraph) else item)
        broke = False
    return kept


def _select_exhibit(items: list[Item], log: Log) -> tuple[list[Item], str]:
    """Of a whole filing, only Exhibit 5 (or else Exhibit 4) is rule text."""
    titles = [
        (index, found[1])
        for index, item in enumerate(items)
        if isinstance(item, Paragraph) and (found := _EXHIBIT.search(item.text.text))
    ]
    number = next((wanted for wanted in "54" if any(name[0] == wanted for _, name in titles)), None)
    if number is None:
        return items, ""
    start = next(index for index, name in titles if name[0] == number)
    end = next((index for index, name in titles if index > start and name[0] != number), len(items))
    own_titles = {index for index, _ in titles if start <= index < end}
    for index, item in enumerate(items):
        if index in own_titles or not start < index < end:
            reason = "exhibit title" if index in own_titles else f"outside Exhibit {number}"
            log.leave_out(reason, " ".join(text.text for text in texts([item])))
    return [items[index] for index in range(start, end) if index not in own_titles], number
