"""Finds the edits between two lists of units, then reshapes them as a drafter would have made them."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from rulec.redlining.words import is_common, is_word

# A shared run this long is no accident.
_ANCHOR = 6
# The longest-block search is worse than quadratic, so it gets only stretches of up to this many pairs.
_SEARCH_LIMIT = 90_000
# Replacing this many words at once is rewriting a clause, not changing a term.
_REWRITE = 20
_CLAUSE_ENDS = frozenset(".;:?!")
_PAUSES = _CLAUSE_ENDS | {","}
_PAIRS = ("()", "[]", "“”")


class Edit(NamedTuple):
    """`old[old_start:old_end]` gives way to `new[new_start:new_end]`."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int

    @property
    def deletes(self) -> bool:
        return self.old_end > self.old_start

    @property
    def inserts(self) -> bool:
        return self.new_end > self.new_start

    def shifted(self, by: int) -> "Edit":
        return Edit(*(place + by for place in self))

    def through(self, later: "Edit") -> "Edit":
        return Edit(self.old_start, later.old_end, self.new_start, later.new_end)


def drafted_edits(old: Sequence[str], new: Sequence[str]) -> list[Edit]:
    draft = _Draft(old, new)
    edits = draft.join_by_sliding(draft.find())
    edits = draft.absorb_islands(draft.place(edits))
    return [part for edit in draft.rewrite_clauses(edits) for part in draft.part_sentences(edit)]


class _Draft:
    def __init__(self, old: Sequence[str], new: Sequence[str]) -> None:
        self.old, self.new = old, new

    def find(self) -> list[Edit]:
        """Edit distance holds its place in repetitive text; longest blocks read better in between."""
        whole = self._trimmed(Edit(0, len(self.old), 0, len(self.new)))
        if min(whole.old_end - whole.old_start, whole.new_end - whole.new_start) == 0:
            return [whole] if whole.deletes or whole.inserts else []
        groups: list[list[Edit]] = []
        for edit in self._fewest(whole):
            if groups and edit.old_start - groups[-1][-1].old_end < _ANCHOR:
                groups[-1].append(edit)
            else:
                groups.append([edit])
        return [edit for group in groups for edit in self._refined(group)]

    def _sides(self, edit: Edit) -> tuple[Sequence[str], Sequence[str]]:
        return self.old[edit.old_start : edit.old_end], self.new[edit.new_start : edit.new_end]

    def _trimmed(self, edit: Edit) -> Edit:
        a, b, c, d = edit
        while a < b and c < d and self.old[a] == self.new[c]:
            a, c = a + 1, c + 1
        while a < b and c < d and self.old[b - 1] == self.new[d - 1]:
            b, d = b - 1, d - 1
        return Edit(a, b, c, d)

    def _fewest(self, span: Edit) -> list[Edit]:
        from rapidfuzz.distance import Levenshtein

        numbers: dict[str, int] = {}
        old, new = ([numbers.setdefault(unit, len(numbers)) for unit in side] for side in self._sides(span))
        a, c = span.old_start, span.new_start
        return [
            Edit(a + step.src_start, a + step.src_end, c + step.dest_start, c + step.dest_end)
            for step in Levenshtein.opcodes(old, new, score_hint=64)
            if step.tag != "equal"
        ]

    def _refined(self, group: list[Edit]) -> list[Edit]:
        span = self._trimmed(group[0].through(group[-1]))
        old, new = self._sides(span)
        if len(old) * len(new) > _SEARCH_LIMIT:
            return group
        a, c = span.old_start, span.new_start
        blocks = [
            Edit(a + i, a + j, c + k, c + m)
            for tag, i, j, k, m in SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
            if tag != "equal"
        ]
        # In repetitive text the longest block may be the wrong repeat, which marks more than it must.
        if len(blocks) >= len(group) and self._marked(blocks) > self._marked(group):
            return group
        return blocks

    def _marked(self, edits: list[Edit]) -> int:
        return sum(b - a + d - c for a, b, c, d in edits)

    def _room(self, edit: Edit, step: int, most: int) -> int:
        """How far a pure insertion or deletion can slide, left (-1) or right (1), and mean the same."""
        if edit.deletes and edit.inserts:
            return 0
        side, start, end = (self.old, *edit[:2]) if edit.deletes else (self.new, *edit[2:])
        for moved in range(most):
            offset = moved if step > 0 else -moved - 1
            if side[start + offset] != side[end + offset]:
                return moved
        return most

    def join_by_sliding(self, edits: list[Edit]) -> list[Edit]:
        joined: list[Edit] = []
        for edit in edits:
            while joined:
                last = joined[-1]
                gap = edit.old_start - last.old_end
                left = self._room(edit, -1, gap)
                if left + self._room(last, 1, gap - left) < gap:
                    break
                edit = self._trimmed(joined.pop().shifted(gap - left).through(edit.shifted(-left)))
                if not (edit.deletes or edit.inserts):
                    break
            if edit.deletes or edit.inserts:
                joined.append(edit)
        return joined

    def place(self, edits: list[Edit]) -> list[Edit]:
        """Slides each edit that has a choice of places to the one where it is a whole phrase."""
        placed: list[Edit] = []
        for index, edit in enumerate(edits):
            floor = placed[-1].old_end + 1 if placed else 0
            ceiling = edits[index + 1].old_start - 1 if index + 1 < len(edits) else len(self.old)
            left = self._room(edit, -1, min(max(0, edit.old_start - floor), 60))
            right = self._room(edit, 1, min(max(0, ceiling - edit.old_end), 60))
            choices = [edit.shifted(by) for by in range(right, -left - 1, -1)]
            placed.append(max(choices, key=self._wholeness) if len(choices) > 1 else edit)
        return placed

    def _wholeness(self, edit: Edit) -> int:
        side, start, end = (self.old, *edit[:2]) if edit.deletes else (self.new, *edit[2:])
        run = list(side[start:end])
        before = side[start - 1] if start else "."
        after = side[end] if end < len(side) else "."
        score = -4 * sum(_unbalanced(run, *pair) for pair in _PAIRS)
        if run[0] in (",", ";") and run[1:2] in (["and"], ["or"]):
            return score + 5
        if run[0] in _PAUSES:
            return score + 1 + (after in _PAUSES)
        if before == "." and run[-1] == ".":
            return score + 6
        return score + (before in _PAUSES) + (run[-1] in _PAUSES or after in _PAUSES)

    def _size(self, edit: Edit) -> int:
        """The length of an edit's longer side. Punctuation is counted, since this must not take time."""
        return max(edit.old_end - edit.old_start, edit.new_end - edit.new_start)

    def absorb_islands(self, edits: list[Edit]) -> list[Edit]:
        """Joins replacements that only a few chance words keep apart."""
        joined: list[Edit] = []
        for edit in edits:
            while joined and self._is_chance(joined[-1], edit):
                edit = joined.pop().through(edit)
            joined.append(edit)
        return joined

    def _is_chance(self, first: Edit, second: Edit) -> bool:
        island = self.old[first.old_end : second.old_start]
        if not island:
            return True
        if not ((first.deletes or second.deletes) and (first.inserts or second.inserts)):
            return False
        smaller, larger = sorted((self._size(first), self._size(second)))
        words = [unit for unit in island if is_word(unit)]
        if not words:
            return not _CLAUSE_ENDS.intersection(island) or smaller > 3
        if larger < 4:
            return False
        weight = sum(1 if is_common(word) else 4 for word in words) + 8 * ("." in island)
        return weight < 2 * smaller and len(words) < _ANCHOR

    def rewrite_clauses(self, edits: list[Edit]) -> list[Edit]:
        """A long rewrite that leaves only scraps before its clause ends takes the scraps too."""
        result: list[Edit] = []
        index = 0
        while index < len(edits):
            edit, index = self._clause_from(edits, index) or (edits[index], index + 1)
            result.append(edit)
        return result

    def _clause_from(self, edits: list[Edit], first: int) -> tuple[Edit, int] | None:
        if self._size(edits[first]) < _REWRITE:
            return None
        kept = deleted = inserted = 0
        for index in range(first, min(len(edits), first + 50)):
            edit = edits[index]
            deleted += edit.old_end - edit.old_start
            inserted += edit.new_end - edit.new_start
            limit = edits[index + 1].old_start if index + 1 < len(edits) else len(self.old)
            end = next((at for at in range(edit.old_end, limit) if self.old[at] in _CLAUSE_ENDS), limit)
            kept += end - edit.old_end
            if 6 * kept > deleted + inserted:
                return None
            if end < limit or index + 1 == len(edits):
                rewritten = edits[first].through(edit.shifted(end - edit.old_end))
                return (rewritten, index + 1) if kept < min(deleted, inserted) else None
        return None

    def part_sentences(self, edit: Edit) -> list[Edit]:
        """A sentence's last words and a whole sentence after them are two changes, not one."""
        old, new = self._sides(edit)
        a, b, c, d = edit
        if ("." in old) == ("." in new) or self.old[b : b + 1] != ["."] or self.new[d : d + 1] != ["."]:
            return [edit]
        was, now = ([*side, "."].index(".") for side in (old, new))
        if not 0 < max(was, now) <= _ANCHOR:
            return [edit]
        return [Edit(a, a + was, c, c + now), Edit(a + was + 1, b + 1, c + now + 1, d + 1)]


def _unbalanced(run: list[str], opening: str, closing: str) -> bool:
    depth = 0
    for unit in run:
        depth += (unit == opening) - (unit == closing)
        if depth < 0:
            return True
    return depth != 0
