"""Putting together paragraphs and tables that a page break split."""

import re
from dataclasses import replace

from rulec.document.labels.recognition import is_title, leading_label
from rulec.formats.items import PLAIN, Item, Log, Marked, Paragraph, Table, excerpt
from rulec.importing.outline import STARS

_SENTENCE_END = re.compile(r"(?:[.:;!?][\])”\"'’⁰¹²³⁴⁵⁶⁷⁸⁹]*|[;,]\]? \[?(?:and|or|and/or|plus)\]?|[*—])$")
# No sentence ends in one of these, so what follows is the rest of it, even if it looks like a label.
_DANGLING = re.compile(
    r"\b(?:(?:sub)?(?:paragraph|section|clause)s?|the|an|of|to|in|by|with|under|through|than)$"
)
_CITES = re.compile(r"(?i)\b(?:(?:sub)?(?:paragraph|section|clause)s?|Material|Rule)$")
_NUMBER_WORD = re.compile(
    r"(?i)\b(?:one|two|three|four|five|six|seven|eight|nine|ten|twelve|\w+teen|\w{3,5}ty)$"
)


def ends_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text[-24:]))


def runs_on(before: str, after: str) -> bool:
    """Whether the words alone show that `after` continues `before`."""
    if ends_sentence(before) or STARS.fullmatch(after):
        return False
    tail = before[-40:]
    if label := leading_label(after.lstrip("[")):
        spelt_out = bool(_NUMBER_WORD.search(tail)) and label.text.strip("()").isdigit()
        return not _is_heading(before) and (spelt_out or bool(_CITES.search(tail)))
    return not _is_heading(before) and (after.lstrip('[(“"')[:1].islower() or bool(_DANGLING.search(tail)))


def _is_heading(text: str) -> bool:
    label = leading_label(text)
    words = label.rest if label else text
    return not words or (is_title(words) and (len(words.split()) > 2 or not label or label.text[0] != "("))


def joined(before: Marked, after: Marked) -> Marked:
    # The hyphen is kept: "contra-" and "side" is far commoner in rules than a word broken in two.
    if re.search(r"\w[-–/]$", before.text[-2:]):
        return Marked.join([before, after])
    mark = before.marks[-1:] if before.marks[-1:] == after.marks[:1] else PLAIN
    return Marked.join([before, Marked(" ", mark or PLAIN), after])


def rejoin(items: list[Item], log: Log) -> list[Item]:
    whole: list[Item] = []
    footnotes: list[Item] = []
    for item in items:
        last = whole[-1] if whole else None
        if isinstance(item, Paragraph) and item.footnote:
            footnotes.append(item)
        elif isinstance(last, Paragraph) and isinstance(item, Paragraph) and _continues(last, item):
            seam = f"{' '.join(last.text.text[-80:].split()[-4:])} / {item.text.text}"
            log.note("rejoined", f"two parts were joined into one paragraph at {excerpt(seam)}", item.place)
            whole[-1] = replace(last, text=joined(last.text, item.text), ending=item.ending)
        elif isinstance(last, Table) and isinstance(item, Table) and _next_page(last, item):
            whole[-1] = _one_table(last, item, log)
        else:
            whole += [*footnotes, item]
            footnotes = []
    return whole + footnotes


def _continues(last: Paragraph, item: Paragraph) -> bool:
    before, after = last.text.text, item.text.text
    if last.heading or item.heading or last.ending != PLAIN or after.startswith("•"):
        return False
    if not item.after_page_break and (item.indent or 0) < (last.indent or 0) - 4 and leading_label(before):
        return False  # Words that close a list stand further left than its last item.
    if runs_on(before, after):
        return True
    open_ended = not ends_sentence(before) and not _is_heading(before) and len(before) > 80
    return item.after_page_break and open_ended and not leading_label(after.lstrip("[")) and after[0] != "*"


def _next_page(last: Table, item: Table) -> bool:
    widths = {sum(span for _, span in table.rows[0]) for table in (last, item)}
    return len(widths) == 1 and last.place.page != item.place.page


def _one_table(last: Table, item: Table, log: Log) -> Table:
    repeated = 0
    for head, again in zip(last.rows, item.rows, strict=False):
        if [cell.text for cell, _ in head] != [cell.text for cell, _ in again]:
            break
        log.leave_out("repeated table heading", " ".join(cell.text for cell, _ in again))
        repeated += 1
    log.note("rejoined", "a table was joined to the one on the page before", item.place)
    return replace(last, rows=last.rows + item.rows[repeated:], place=item.place)
