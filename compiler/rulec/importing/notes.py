"""Makes notes of a document's footnotes, and of the paragraphs that open with a raised mark."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace

from rulec.document.blocks import Block, Paragraph, texts
from rulec.document.labels.recognition import is_supplement
from rulec.document.labels.series import is_division
from rulec.document.passage import Passage
from rulec.document.text import Run, Text

_MARK = re.compile(r"[^\s,]+")
_LONGEST_MARK = 4


def marks_in(text: Text) -> Iterator[str]:
    """The identity of each mark in a text. A raised mark that is only typed goes by its characters."""
    for run in text.runs:
        if run.mark.note:
            yield run.mark.note
        elif "raised" in run.mark.styles:
            yield from _MARK.findall(run.text)


def opening_mark(paragraph: Paragraph) -> str:
    """The mark with which a note begins, if the paragraph is one."""
    first = paragraph.text.runs[0] if paragraph.text else Run("")
    is_a_mark = "raised" in first.mark.styles and 0 < len(first.text.strip()) <= _LONGEST_MARK
    return (
        (first.mark.note or first.text.strip()) if is_a_mark and len(paragraph.text) > len(first.text) else ""
    )


def as_notes(blocks: Mapping[int, Block]) -> dict[str, Passage]:
    """By its mark, each note in some blocks that begin with one. A note's label is its printed mark."""
    notes: dict[str, Passage] = {}
    mark = ""
    for number, block in blocks.items():
        if isinstance(block, Paragraph) and (own := opening_mark(block)) and own not in notes:
            mark, printed = own, block.text.runs[0].text
            first = replace(block, text=block.text[len(printed) :].tidy())
            notes[mark] = Passage(f"note {number}", printed.strip(), blocks=(first,), place=block.place)
        elif mark:
            notes[mark] = replace(notes[mark], blocks=(*notes[mark].blocks, block))
    return notes


def with_marks_bound(passage: Passage, notes: Mapping[str, str]) -> Passage:
    """A passage's own words, in which each of some marks refers to its note by id."""

    def bound(run: Run) -> Iterator[Run]:
        if run.mark.note or "raised" not in run.mark.styles:
            yield Run(run.text, run.mark._replace(note=notes.get(run.mark.note, run.mark.note)))
            return
        for part in re.split(f"({_MARK.pattern})", run.text):
            yield Run(part, run.mark._replace(note=notes.get(part, "")))

    return passage.with_texts(lambda text: Text(part for run in text.runs for part in bound(run)))


def _own_marks(passage: Passage) -> list[str]:
    return [
        mark
        for text in (passage.heading, *texts(passage.blocks + passage.closing))
        for mark in marks_in(text)
    ]


def split_footnotes(blocks: Mapping[int, Block]) -> tuple[dict[int, Block], dict[str, Passage]]:
    """The blocks of the body, and the footnotes that it cites. Any other footnote stays as text."""
    at_foot = {
        number: block
        for number, block in blocks.items()
        if isinstance(block, Paragraph) and block.is_footnote
    }
    body = {number: block for number, block in blocks.items() if number not in at_foot}
    cited = Counter(mark for text in texts(body.values()) for mark in marks_in(text))
    opened = Counter(opening_mark(block) for block in at_foot.values())
    # Where each page numbers its footnotes afresh, a mark does not say which is meant.
    if any(opened[mark] > 1 or mark not in cited for mark in opened if mark) or not as_notes(at_foot):
        return dict(blocks), {}
    first = next(number for number, block in at_foot.items() if opening_mark(block))
    return {number: block for number, block in blocks.items() if number < first or number in body}, as_notes(
        at_foot
    )


def with_footnotes(root: Passage, footnotes: Mapping[str, Passage]) -> Passage:
    """Each footnote goes under the innermost division that holds all its marks, or else under the top provision."""
    if not footnotes:
        return root
    ids = {mark: note.id for mark, note in footnotes.items()}
    everywhere = Counter(mark for passage in root.walk() for mark in _own_marks(passage))
    waiting = dict(footnotes)

    def with_own(passage: Passage, depth: int) -> Passage:
        passage = replace(passage, children=tuple(with_own(child, depth + 1) for child in passage.children))
        if depth > 1 and (not is_division(passage) or is_supplement(passage.label)):
            return passage
        inside = Counter(mark for inner in passage.walk() for mark in _own_marks(inner))
        own = [waiting.pop(mark) for mark in inside if mark in waiting and inside[mark] >= everywhere[mark]]
        return replace(passage, notes=(*passage.notes, *own))

    return with_own(root, 0).rewritten(lambda passage: with_marks_bound(passage, ids))


def with_typed_notes(root: Passage, known_holders: Collection[str], mark_of: Callable[[int], str]) -> Passage:
    """Makes notes of the paragraphs that end a provision and open with marks, if they would print as they are.

    That is so where the rulebook's own numbering gives the same marks, or the provision is known to hold notes.
    """

    def lifted(passage: Passage) -> Passage:
        rest, trailing = _without_trailing_notes(passage)
        notes = as_notes(dict(enumerate(trailing)))
        marks = list(
            dict.fromkeys(mark for inner in rest.walk() for mark in _own_marks(inner) if mark in notes)
        )
        is_numbered_alike = list(notes) == marks == [mark_of(number + 1) for number in range(len(marks))]
        is_alone = not any(inner.notes or inner.id in known_holders for inner in passage.walk())
        if (
            notes
            and passage.id
            and (passage.id in known_holders or (is_numbered_alike and is_alone and _holds_them(rest, notes)))
        ):
            own = {mark: replace(note, id=f"{passage.id} note {mark}") for mark, note in notes.items()}
            ids = {mark: note.id for mark, note in own.items()}
            held = replace(rest, notes=(*rest.notes, *own.values()))
            return held.rewritten(lambda inner: with_marks_bound(inner, ids))
        if passage.notes:
            return passage
        return replace(passage, children=tuple(map(lifted, passage.children)))

    return lifted(root)


def _holds_them(passage: Passage, notes: Collection[str]) -> bool:
    """Whether it is the innermost division that has all the marks, or has none under it that does."""
    last = passage.children[-1] if passage.children else None
    if last is None or not is_division(last):
        return True
    return not {mark for inner in last.walk() for mark in _own_marks(inner)} >= set(notes)


def _without_trailing_notes(passage: Passage) -> tuple[Passage, tuple[Block, ...]]:
    """A passage less the notes at its very end, and those."""
    key = "closing" if passage.closing else "blocks"
    if passage.children and not passage.closing:
        last, trailing = _without_trailing_notes(passage.children[-1])
        return replace(passage, children=(*passage.children[:-1], last)), trailing
    blocks = getattr(passage, key)
    start = next(
        (at for at, block in enumerate(blocks) if isinstance(block, Paragraph) and opening_mark(block)),
        len(blocks),
    )
    return replace(passage, **{key: blocks[:start]}), blocks[start:]
