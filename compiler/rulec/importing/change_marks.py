"""Deciding whether a document is marked, and reading its brackets and underlining as changes."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby, islice

from rulec.document.blocks import Block, Place, Table, texts
from rulec.document.labels.recognition import paragraph_label
from rulec.document.text import UNDERLINED, Change, Mark, Run, Text
from rulec.formats.reading.log import ReadingLog, excerpt

_BRACKETED_TEXT = re.compile(
    r"(?i)\[(?:reserved|sic|repealed|deleted|intentionally (?:omitted|left blank))\.?\]"
)
_NEXT_WORD = re.compile(r" ?\w+")

Span = tuple[int, int]
# What happens to each character of the document. None drops a bracket that only marks a deletion.
Fates = list[Change | None]


def read_marks(blocks: list[Block], legend: str, marked: bool | None, log: ReadingLog) -> list[Block]:
    """Turns brackets and underlining into changes. `marked` is the user's word, or None to work it out."""
    signs = _Signs(blocks, legend, log)
    by_brackets, by_underline = signs.guess() if marked is None else (marked, marked)
    fates = signs.fates(by_underline)
    if by_brackets:
        signs.report_doubts()
        signs.read_relabelings(fates)
        signs.read_brackets(fates)
    remaining = iter(fates)
    return [block.with_texts(lambda text: _settled(text, remaining)) for block in blocks]


class _Signs:
    """The signs of change in a document. Its paragraphs are the lines of one text, since brackets may span them."""

    def __init__(self, blocks: list[Block], legend: str, log: ReadingLog) -> None:
        self.legend = legend.lower()
        self.log = log
        self.pieces = list(texts(blocks))
        self.places = [block.place for block in blocks for _ in texts([block])]
        self.whole = Text.join(self.pieces, "\n")
        self.plain = self.whole.plain
        self.is_underlined = any(mark.is_underlined for text in _body(blocks) for mark in text.marks)
        self.is_tracked = self.whole.is_changed
        struck = _spans(self.whole, lambda mark: mark.change == "delete")
        self.struck_in_brackets = struck if "bracket" in self.legend and self._all_bracketed(struck) else []
        only_struck_is_deleted = self.struck_in_brackets or (struck and "struck" in self.legend)
        self.pairs, self.strays = ([], []) if only_struck_is_deleted else _brackets(self.whole)

    def _all_bracketed(self, spans: list[Span]) -> bool:
        return all(self.plain[start] == "[" and self.plain[end - 1] == "]" for start, end in spans)

    def _place(self, offset: int) -> Place:
        return self.places[self.plain.count("\n", 0, offset)]

    def guess(self) -> tuple[bool, bool]:
        """Whether brackets mark deletions, and whether underlining marks insertions."""
        by_brackets = self._suggests_brackets() and (self.is_underlined or not self.is_tracked)
        by_underline = by_brackets or self.whole.changes - {"keep"} == {"delete"}
        if by_brackets and not self.legend:
            message = "the document has no legend, but its brackets and underlining were read as changes"
            self.log.unsure("marking", message, help="if they are not changes, pass --clean")
        elif (self.pairs and not by_brackets) or (self.is_underlined and not by_underline):
            self._report_unread_signs()
        return by_brackets, by_underline

    def _suggests_brackets(self) -> bool:
        return bool(self.legend or (self.pairs and self.is_underlined) or any(map(_relabeling, self.pieces)))

    def _report_unread_signs(self) -> None:
        if self.pairs:
            kind = "brackets were"
            start, end = self.pairs[0]
        else:
            kind = "underlining was"
            start, _ = _spans(self.whole, lambda mark: mark.is_underlined)[0]
            end = len(self.plain)
        message = f"{kind} not read as a change, as at {excerpt(self.plain[start : end + 1], 40)}"
        self.log.unsure("marking", message, self._place(start), "if they mark changes, pass --marked")

    def fates(self, by_underline: bool) -> Fates:
        """The changes that the file's own marks make."""
        fates: Fates = []
        for run in self.whole.runs:
            is_new = by_underline and run.change == "keep" and run.mark.is_underlined
            change: Change = "insert" if is_new else run.change
            fates += [change] * len(run.text)
        for start, end in self.struck_in_brackets:
            fates[start] = fates[end - 1] = None
        return fates

    def report_doubts(self) -> None:
        """Says where the brackets and underlining of a marked document look damaged."""
        if not self.is_underlined and not self.is_tracked:
            self.log.unsure(
                "marking",
                "nothing is underlined, so any new words were read as part of the old text",
                help="if the underlining was lost in a scan or a copy, import the Word file",
            )
        for start in _lost_underlining(self.whole, self.pairs):
            deletion = excerpt(self.plain[start : self.plain.index("]", start) + 1])
            doubt = f"the words after {deletion} are not underlined as they are elsewhere"
            self.log.unsure("marking", f"{doubt}, and were read as old text", self._place(start))
        for offset in self.strays:
            around = excerpt(self.plain[max(0, offset - 20) : offset + 30])
            message = f"the bracket in {around} has no partner, and was kept as text"
            self.log.unsure("marking", message, self._place(offset))

    def read_relabelings(self, fates: Fates) -> None:
        """A new label is new even if its underlining was lost."""
        start = 0
        for piece in self.pieces:
            if found := _relabeling(piece):
                fates[start + found.start(2) : start + found.end(2)] = ["insert"] * len(found[2])
            start += len(piece) + 1

    def read_brackets(self, fates: Fates) -> None:
        for start, end in self.pairs:
            fates[start + 1 : end] = ["delete"] * (end - start - 1)
            fates[start] = fates[end] = None
            if self.plain.count("\n", start, end) > 1:
                message = (
                    f"one pair of brackets deletes several paragraphs, from {excerpt(self.plain[start:end])}"
                )
                self.log.note("marking", message, self._place(start))


def _spans(text: Text, test: Callable[[Mark], bool]) -> list[Span]:
    """The stretches of characters whose marks pass a test."""
    spans = []
    start = 0
    for passes, runs in groupby(text.runs, key=lambda run: test(run.mark)):
        end = start + sum(len(run.text) for run in runs)
        if passes:
            spans.append((start, end))
        start = end
    return spans


def _may_be_a_sign(mark: Mark) -> bool:
    """Whether a bracket with this mark may enclose a deletion. An underlined bracket is new text."""
    return mark.change == "keep" and not mark.is_underlined and not mark.escaped


def _lost_underlining(whole: Text, pairs: list[Span]) -> list[int]:
    """Deletions followed by a word that is underlined after the same deletion in another place."""
    underlined: set[str] = set()
    plain: dict[str, int] = {}
    for start, end in pairs:
        if following := _NEXT_WORD.match(whole.plain, end + 1):
            replacement = whole.plain[start : following.end()]
            if whole.mark_at(following.end() - 1).is_underlined:
                underlined.add(replacement)
            else:
                plain.setdefault(replacement, start)
    return [start for replacement, start in plain.items() if replacement in underlined]


def _relabeling(paragraph: Text) -> re.Match[str] | None:
    """Matches the "[(b)] (c)" at the start of a paragraph."""
    found = re.match(r"\[(\S{2,8})\] ?(\S{2,8})(?= |$)", paragraph.plain)
    if not found or not _may_be_a_sign(paragraph.mark_at(0)):
        return None
    labels = map(paragraph_label, found.groups())
    styles = [{reading.style for reading in label.readings} for label in labels if label and not label.rest]
    return found if len(styles) == 2 and styles[0] & styles[1] else None


def _body(blocks: list[Block]) -> Iterator[Text]:
    """Headings are often underlined for show."""
    return texts(block for block in blocks if isinstance(block, Table) or block.role != "heading")


def _brackets(whole: Text) -> tuple[list[Span], list[int]]:
    """The outermost pairs that may be deletions, and the brackets with no partner."""
    opened: list[int] = []
    pairs: list[Span] = []
    strays: list[int] = []
    for found in re.finditer(r"[\[\]]", whole.plain):
        offset = found.start()
        if not _may_be_a_sign(whole.mark_at(offset)):
            continue
        if found[0] == "[":
            opened.append(offset)
        elif not opened:
            strays.append(offset)
        else:
            start = opened.pop()
            while pairs and pairs[-1][0] > start:
                pairs.pop()
            if not _BRACKETED_TEXT.fullmatch(whole.plain, start, offset + 1):
                pairs.append((start, offset))
    return pairs, sorted(strays + opened)


def _settled(paragraph: Text, fates: Iterator[Change | None]) -> Text:
    """A paragraph with the next fates as its changes, and with no underlining or escapes left."""
    runs = []
    for run in paragraph.runs:
        styles = run.mark.styles - UNDERLINED.styles
        start = 0
        for change, alike in groupby(islice(fates, len(run.text))):
            end = start + len(list(alike))
            if change:
                runs.append(Run(run.text[start:end], Mark(change, styles, run.mark.note)))
            start = end
    next(fates, None)  # The line break after it.
    return Text(runs)
