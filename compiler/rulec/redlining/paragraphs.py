"""Marks one text against another the way a drafter would."""

from collections.abc import Iterable, Iterator
from itertools import groupby, takewhile

from rulec.document.text import DELETED, INSERTED, Run, Text


def mark_words(before: str, after: str) -> Text:
    """The marked text whose old side is exactly `before`, and whose new side is exactly `after`."""
    if before == after:
        return Text.of(after)
    if not before or not after:
        return deletions_first(_replace(before, after))
    return deletions_first(_runs(before, after))


def deletions_first(runs: Iterable[Run]) -> Text:
    """The runs as a text in which each change has all that it deletes before all that it inserts."""
    filled = (run for run in runs if run.text)
    ordered: list[Run] = []
    for _, stretch in groupby(filled, key=lambda run: run.change == "keep"):
        ordered += sorted(stretch, key=lambda run: run.change == "insert")
    return Text(ordered)


def _runs(before: str, after: str) -> Iterator[Run]:
    """Keeps each unit that no edit touches, and replaces whatever lies between two of those."""
    from rulec.document.words import units
    from rulec.redlining.edits import WordEdit, drafted_edits

    old, new = units(before), units(after)
    edits = drafted_edits([unit[0] for unit in old], [unit[0] for unit in new])
    old_at = new_at = old_index = new_index = 0
    the_end = WordEdit(len(old), len(old), len(new), len(new))
    for edit in (*edits, the_end):
        for was, now in zip(old[old_index : edit.old_start], new[new_index : edit.new_start], strict=True):
            yield from _replace(before[old_at : was.start()], after[new_at : now.start()])
            yield Run(was[0])
            old_at, new_at = was.end(), now.end()
        old_index, new_index = edit.old_end, edit.new_end
    yield from _replace(before[old_at:], after[new_at:])


def _replace(old: str, new: str) -> list[Run]:
    """One deletion and one insertion, less the white space that they share at either end."""
    if old == new:
        return [Run(old)]
    lead = _shared_space(old, new)
    old, new = old[len(lead) :], new[len(lead) :]
    trail = _shared_space(reversed(old), reversed(new))[::-1]
    return [
        Run(lead),
        Run(old.removesuffix(trail), DELETED),
        Run(new.removesuffix(trail), INSERTED),
        Run(trail),
    ]


def _shared_space(old: Iterable[str], new: Iterable[str]) -> str:
    pairs = takewhile(lambda pair: pair[0] == pair[1] and pair[0].isspace(), zip(old, new, strict=False))
    return "".join(space for space, _ in pairs)
