"""Marks one text against another the way a drafter would."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rulec.document.blocks import Paragraph
from rulec.document.pairing import pair_texts
from rulec.document.text import NO_TEXT, Run, Text
from rulec.document.wording import Wording, wording, words_of_block
from rulec.redlining.word_edit import WordEdit


class _Stretch(NamedTuple):
    """Some characters of the old text, and those that stand in their place in the new."""

    old: range
    new: range


def mark_words(before: str, after: str) -> Text:
    """The marked text whose old side is exactly `before`, and whose new side is exactly `after`."""
    return mark_text(Text.of(before), Text.of(after))


def mark_text(before: Text, after: Text) -> Text:
    """Marks the words and note marks that differ. What is deleted keeps its style, and the rest has the new."""
    old, new = wording(before), wording(after)
    if old == new:
        return after
    if not before or not after:
        return replacement(before, after)
    parts = []
    kept_from = 0
    for was, now in _differences(old, new):
        parts.append(after[kept_from : now.start])
        parts.append(replacement(before[was.start : was.stop], after[now.start : now.stop]))
        kept_from = now.stop
    return deletions_first(Text.join([*parts, after[kept_from:]]).runs)


def replacement(before: Text, after: Text) -> Text:
    """One text deleted whole, and another inserted."""
    return Text.join([before.changed("delete"), after.changed("insert")])


def mark_paragraph(before: Paragraph | None, after: Paragraph | None, depth: int = 0) -> list[Paragraph]:
    """One marked paragraph, or a deleted and an inserted one if it gains or loses a bullet."""
    if before and after and before.is_bullet != after.is_bullet:
        return mark_paragraph(before, None, depth) + mark_paragraph(None, after, depth)
    text = mark_text(before.text if before else NO_TEXT, after.text if after else NO_TEXT)
    is_bullet = any(paragraph and paragraph.is_bullet for paragraph in (before, after))
    return [Paragraph(text, "bullet" if is_bullet else "body", depth)] if text else []


def mark_paragraphs(old: Sequence[Paragraph], new: Sequence[Paragraph]) -> list[Paragraph]:
    if len(old) == len(new) == 1:
        return mark_paragraph(old[0], new[0])
    marked = []
    for i, j in pair_texts(list(map(words_of_block, old)), list(map(words_of_block, new))):
        marked += mark_paragraph(None if i is None else old[i], None if j is None else new[j])
    return marked


def deletions_first(runs: Iterable[Run]) -> Text:
    """The runs as a text in which each change has all that it deletes before all that it inserts."""
    filled = (run for run in runs if run.text)
    ordered: list[Run] = []
    for _, stretch in groupby(filled, key=lambda run: run.change == "keep"):
        ordered += sorted(stretch, key=lambda run: run.change == "insert")
    return Text(ordered)


def _differences(old: Wording, new: Wording) -> Iterator[_Stretch]:
    """What is replaced. Note marks lie between the units, as spaces do, so they never draw a word into a change."""
    for was, now in _between_kept_units(old.words, new.words):
        lead = _shared_filling(old, was, new, now)
        was, now = was[lead:], now[lead:]
        trail = _shared_filling(old, was[::-1], new, now[::-1])
        if len(was) > trail or len(now) > trail:
            yield _Stretch(was[: len(was) - trail], now[: len(now) - trail])


def _between_kept_units(before: str, after: str) -> Iterator[_Stretch]:
    from rulec.document.words import units
    from rulec.redlining.edits import drafted_edits

    old, new = units(before), units(after)
    edits = drafted_edits([unit[0] for unit in old], [unit[0] for unit in new])
    old_at = new_at = old_index = new_index = 0
    the_end = WordEdit(len(old), len(old), len(new), len(new))
    for edit in (*edits, the_end):
        for was, now in zip(old[old_index : edit.old_start], new[new_index : edit.new_start], strict=True):
            yield _Stretch(range(old_at, was.start()), range(new_at, now.start()))
            old_at, new_at = was.end(), now.end()
        old_index, new_index = edit.old_end, edit.new_end
    yield _Stretch(range(old_at, len(before)), range(new_at, len(after)))


def _shared_filling(old: Wording, was: range, new: Wording, now: range) -> int:
    """How many characters two stretches start with that are the same white space or the same note marks."""
    for count, (i, j) in enumerate(zip(was, now, strict=False)):
        is_same = old.words[i] == new.words[j] and old.signs.get(i) == new.signs.get(j)
        if not (is_same and old.words[i].isspace()):
            return count
    return min(len(was), len(now))
