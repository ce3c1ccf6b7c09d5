"""Deciding whether a document is marked, and reading its brackets and underlining as changes."""

import re
from collections.abc import Iterator
from dataclasses import replace

from rulec.document.labels.recognition import paragraph_label
from rulec.formats.items import (
    DELETED,
    INSERTED,
    LITERAL,
    PLAIN,
    UNDERLINED,
    Item,
    Log,
    Marked,
    Paragraph,
    Place,
    excerpt,
    texts,
)

_BRACKETED_TEXT = re.compile(
    r"(?i)\[(?:reserved|sic|repealed|deleted|intentionally (?:omitted|left blank))\.?\]"
)
_DROPPED = "x"


def read_marks(items: list[Item], legend: str, marked: bool | None, log: Log) -> list[Item]:
    """Leaves only PLAIN, INSERTED and DELETED. `marked` is the user's word, or None to work it out."""
    pieces = list(texts(items))
    places = [item.place for item in items for _ in texts([item])]
    whole = Marked.join(pieces, "\n")
    pairs, strays = _brackets(whole)
    underlined = any(UNDERLINED in piece.marks for piece in _body(items))
    struck = [found.span() for found in re.finditer(f"{DELETED}+", whole.marks)]
    doubly_marked = "bracket" in legend.lower() and bool(struck) and _all_bracketed(whole, struck)
    if doubly_marked or (struck and "struck" in legend.lower()):
        pairs, strays = [], []  # Only what is struck through is deleted.
    relabelled = any(_relabelling(piece) for piece in pieces)
    tracked = INSERTED in whole.marks or DELETED in whole.marks

    def place(offset: int) -> Place:
        return places[whole.text.count("\n", 0, offset)]

    by_brackets = by_underline = bool(marked)
    if marked is None:
        by_brackets = bool(legend or relabelled or (pairs and underlined)) and (underlined or not tracked)
        by_underline = by_brackets or (DELETED in whole.marks and INSERTED not in whole.marks)
        if by_brackets and not legend:
            message = "the document has no legend, but its brackets and underlining were read as changes"
            log.unsure("marking", message, help="if they are not changes, pass --clean")
        elif (pairs and not by_brackets) or (underlined and not by_underline):
            start, end = pairs[0] if pairs else (whole.marks.index(UNDERLINED), len(whole.text))
            kind = "brackets were" if pairs else "underlining was"
            message = f"{kind} not read as a change, as at {excerpt(whole.text[start : end + 1], 40)}"
            log.unsure("marking", message, place(start), "if they mark changes, pass --marked")
    if by_brackets and not underlined and not tracked:
        log.unsure(
            "marking",
            "nothing is underlined, so any new words were read as part of the old text",
            help="if the underlining was lost in a scan or a copy, import the Word file",
        )
    marks = list(whole.marks.replace(UNDERLINED, INSERTED if by_underline else PLAIN).replace(LITERAL, PLAIN))
    for start, end in struck if doubly_marked else ():
        marks[start] = marks[end - 1] = _DROPPED
    if by_brackets:
        start = 0
        for piece in pieces:
            if found := _relabelling(piece):  # The new label is new even if its underlining was lost.
                marks[start + found.start(2) : start + found.end(2)] = INSERTED * len(found[2])
            start += len(piece.text) + 1
        for start in _lost_underlining(whole, pairs):
            deletion = excerpt(whole.text[start : whole.text.index("]", start) + 1])
            message = f"the words after {deletion} are not underlined"
            log.unsure("marking", f"{message} as they are elsewhere, and were read as old text", place(start))
        for offset in strays:
            message = (
                f"the bracket in {excerpt(whole.text[max(0, offset - 20) : offset + 30])} has no partner"
            )
            log.unsure("marking", f"{message}, and was kept as text", place(offset))
        for start, end in pairs:
            marks[start : end + 1] = [_DROPPED, *DELETED * (end - start - 1), _DROPPED]
            if whole.text.count("\n", start, end) > 1:
                message = (
                    f"one pair of brackets deletes several paragraphs, from {excerpt(whole.text[start:end])}"
                )
                log.note("marking", message, place(start))
    return list(_put_back(items, iter(_cut(Marked(whole.text, "".join(marks)), pieces))))


def _lost_underlining(whole: Marked, pairs: list[tuple[int, int]]) -> list[int]:
    """Deletions followed by a word that is underlined after the same deletion in another place."""
    underlined: set[str] = set()
    plain: dict[str, int] = {}
    for start, end in pairs:
        if following := re.compile(r" ?\w+").match(whole.text, end + 1):
            replacement = whole.text[start : following.end()]
            if whole.marks[following.end() - 1] == UNDERLINED:
                underlined.add(replacement)
            else:
                plain.setdefault(replacement, start)
    return [start for replacement, start in plain.items() if replacement in underlined]


def _all_bracketed(whole: Marked, struck: list[tuple[int, int]]) -> bool:
    return all(whole.text[start] == "[" and whole.text[end - 1] == "]" for start, end in struck)


def _relabelling(paragraph: Marked) -> re.Match[str] | None:
    """Matches the "[(b)] (c)" at the start of a paragraph."""
    found = re.match(r"\[(\S{2,8})\] ?(\S{2,8})(?= |$)", paragraph.text)
    labels = (
        [paragraph_label(each) for each in found.groups()] if found and paragraph.marks[0] == PLAIN else []
    )
    styles = [{reading.style for reading in label.readings} for label in labels if label and not label.rest]
    return found if len(styles) == 2 and styles[0] & styles[1] else None


def _body(items: list[Item]) -> Iterator[Marked]:
    """Headings are often underlined for show."""
    return texts(item for item in items if not (isinstance(item, Paragraph) and item.heading))


def _brackets(whole: Marked) -> tuple[list[tuple[int, int]], list[int]]:
    """The outermost pairs that may be deletions, and the brackets with no partner."""
    opened: list[int] = []
    pairs: list[tuple[int, int]] = []
    strays: list[int] = []
    for found in re.finditer(r"[\[\]]", whole.text):
        offset = found.start()
        if whole.marks[offset] != PLAIN:
            continue  # An underlined bracket is new text.
        if found[0] == "[":
            opened.append(offset)
        elif not opened:
            strays.append(offset)
        else:
            start = opened.pop()
            while pairs and pairs[-1][0] > start:
                pairs.pop()
            if not _BRACKETED_TEXT.fullmatch(whole.text, start, offset + 1):
                pairs.append((start, offset))
    return pairs, sorted(strays + opened)


def _cut(whole: Marked, pieces: list[Marked]) -> Iterator[Marked]:
    start = 0
    for piece in pieces:
        runs = whole[start : start + len(piece.text)].runs()
        yield Marked.join(Marked(text, mark * len(text)) for mark, text in runs if mark != _DROPPED)
        start += len(piece.text) + 1


def _put_back(items: list[Item], pieces: Iterator[Marked]) -> Iterator[Item]:
    for item in items:
        if isinstance(item, Paragraph):
            yield replace(item, text=next(pieces))
        else:
            yield replace(
                item, rows=tuple(tuple((next(pieces), span) for _, span in row) for row in item.rows)
            )
