"""Finds the edits between two lists of units, then reshapes them as a drafter would have made them."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from rulec.document.words import is_common, is_word
from rulec.redlining.lists import move_conjunctions
from rulec.redlining.word_edit import WordEdit

# A shared run this long is no accident.
_ANCHOR = 6
# The longest-block search is worse than quadratic, so it gets only stretches of up to this many pairs.
_SEARCH_LIMIT = 90_000
# Replacing this many words at once is rewriting a clause, not changing a term.
_REWRITE = 20
# A rewrite takes in at most this many edits, and keeps at most one unit for this many that it marks.
_MOST_EDITS_IN_A_CLAUSE = 50
_MARKED_PER_SCRAP = 6
_LONGEST_SLIDE = 60
# An edit of up to this many units changes a term, and the words beside it stay unmarked.
_TERM = 3
# How strongly the units between two edits hold them apart. A common word counts 1.
_RARE_WORD_WEIGHT = 4
_PERIOD_WEIGHT = 8

# How well an edit reads as a whole phrase. A pause at either end counts 1.
_WHOLE_SENTENCE = 6
_JOINED_CLAUSE = 5
_BROKEN_PAIR = -4

_LEFT, _RIGHT = -1, 1
_CLAUSE_ENDS = frozenset(".;:?!")
_PAUSES = _CLAUSE_ENDS | {","}
_PAIRS = ("()", "[]", "“”")


def drafted_edits(old: Sequence[str], new: Sequence[str]) -> list[WordEdit]:
    """The edits that turn one list of units into the other, in order."""
    shaper = _Shaper(old, new)
    edits = shaper.find()
    edits = move_conjunctions(edits, old, new)
    edits = shaper.join_by_sliding(edits)
    edits = shaper.place(edits)
    edits = shaper.absorb_islands(edits)
    edits = shaper.rewrite_clauses(edits)
    return [part for edit in edits for part in shaper.part_sentences(edit)]


class _Shaper:
    """The passes that find and reshape the edits between two lists of units."""

    def __init__(self, old: Sequence[str], new: Sequence[str]) -> None:
        self.old, self.new = old, new

    def find(self) -> list[WordEdit]:
        """The edits before any reshaping.

        Edit distance holds its place in repetitive text; longest blocks read better in between.
        """
        whole = self._trimmed(WordEdit(0, len(self.old), 0, len(self.new)))
        if whole.is_empty:
            return []
        if not (whole.deletes and whole.inserts):
            return [whole]
        groups: list[list[WordEdit]] = []
        for edit in self._fewest(whole):
            if groups and edit.old_start - groups[-1][-1].old_end < _ANCHOR:
                groups[-1].append(edit)
            else:
                groups.append([edit])
        return [edit for group in groups for edit in self._refined(group)]

    def _trimmed(self, edit: WordEdit) -> WordEdit:
        """The edit without the units that its two sides share at either end."""
        old_start, old_end, new_start, new_end = edit
        while old_start < old_end and new_start < new_end and self.old[old_start] == self.new[new_start]:
            old_start += 1
            new_start += 1
        while old_start < old_end and new_start < new_end and self.old[old_end - 1] == self.new[new_end - 1]:
            old_end -= 1
            new_end -= 1
        return WordEdit(old_start, old_end, new_start, new_end)

    def _fewest(self, span: WordEdit) -> list[WordEdit]:
        """The edits within a span that have the least edit distance."""
        from rapidfuzz.distance import Levenshtein

        numbers: dict[str, int] = {}
        old, new = (
            [numbers.setdefault(unit, len(numbers)) for unit in side]
            for side in span.sides(self.old, self.new)
        )
        return [
            span.part(step.src_start, step.src_end, step.dest_start, step.dest_end)
            for step in Levenshtein.opcodes(old, new, score_hint=64)
            if step.tag != "equal"
        ]

    def _refined(self, group: list[WordEdit]) -> list[WordEdit]:
        """A group of close edits, found again around the longest blocks that its two sides share."""
        span = self._trimmed(group[0].through(group[-1]))
        old, new = span.sides(self.old, self.new)
        if len(old) * len(new) > _SEARCH_LIMIT:
            return group
        steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
        refined = [span.part(*step[1:]) for step in steps if step[0] != "equal"]
        # In repetitive text the longest block may be the wrong repeat, which marks more than it must.
        if len(refined) >= len(group) and _units_marked(refined) > _units_marked(group):
            return group
        return refined

    def _only_side(self, edit: WordEdit) -> tuple[Sequence[str], int, int]:
        """The list that a pure deletion or insertion changes, and its start and end there."""
        if edit.deletes:
            return self.old, edit.old_start, edit.old_end
        return self.new, edit.new_start, edit.new_end

    def _room(self, edit: WordEdit, direction: int, most: int) -> int:
        """How far a pure insertion or deletion can slide and mean the same."""
        if edit.deletes and edit.inserts:
            return 0
        side, start, end = self._only_side(edit)
        for moved in range(most):
            offset = moved if direction == _RIGHT else -moved - 1
            if side[start + offset] != side[end + offset]:
                return moved
        return most

    def join_by_sliding(self, edits: list[WordEdit]) -> list[WordEdit]:
        """Joins neighbors that can slide until they meet."""
        joined: list[WordEdit] = []
        for edit in edits:
            while joined:
                last = joined[-1]
                gap = edit.old_start - last.old_end
                left = self._room(edit, _LEFT, gap)
                if left + self._room(last, _RIGHT, gap - left) < gap:
                    break
                edit = self._trimmed(joined.pop().shifted(gap - left).through(edit.shifted(-left)))
                if edit.is_empty:
                    break
            if not edit.is_empty:
                joined.append(edit)
        return joined

    def place(self, edits: list[WordEdit]) -> list[WordEdit]:
        """Slides each edit that has a choice of places to the one where it is a whole phrase."""
        placed: list[WordEdit] = []
        for index, edit in enumerate(edits):
            floor = placed[-1].old_end + 1 if placed else 0
            ceiling = edits[index + 1].old_start - 1 if index + 1 < len(edits) else len(self.old)
            left = self._room(edit, _LEFT, min(max(0, edit.old_start - floor), _LONGEST_SLIDE))
            right = self._room(edit, _RIGHT, min(max(0, ceiling - edit.old_end), _LONGEST_SLIDE))
            choices = [edit.shifted(by) for by in range(right, -left - 1, -1)]
            placed.append(max(choices, key=self._wholeness) if len(choices) > 1 else edit)
        return placed

    def _wholeness(self, edit: WordEdit) -> int:
        """How well a pure insertion or deletion reads where it stands. Higher is better."""
        side, start, end = self._only_side(edit)
        phrase = list(side[start:end])
        before = side[start - 1] if start else "."
        after = side[end] if end < len(side) else "."
        broken = [pair for pair in _PAIRS if _is_unbalanced(phrase, *pair)]
        return _BROKEN_PAIR * len(broken) + _boundary_score(before, phrase, after)

    def absorb_islands(self, edits: list[WordEdit]) -> list[WordEdit]:
        """Joins replacements that only a few chance words keep apart."""
        joined: list[WordEdit] = []
        for edit in edits:
            while joined and self._is_chance(joined[-1], edit):
                edit = joined.pop().through(edit)
            joined.append(edit)
        return joined

    def _is_chance(self, first: WordEdit, second: WordEdit) -> bool:
        """Whether the units kept between two edits are too slight to show that they were meant to stay."""
        island = self.old[first.old_end : second.old_start]
        if not island:
            return True
        is_replacement = (first.deletes or second.deletes) and (first.inserts or second.inserts)
        return is_replacement and _is_slight(island, *sorted((first.size, second.size)))

    def rewrite_clauses(self, edits: list[WordEdit]) -> list[WordEdit]:
        """Extends each long rewrite over the scraps that it leaves before its clause ends."""
        result: list[WordEdit] = []
        index = 0
        while index < len(edits):
            edit, index = self._clause_from(edits, index) or (edits[index], index + 1)
            result.append(edit)
        return result

    def _clause_from(self, edits: list[WordEdit], first: int) -> tuple[WordEdit, int] | None:
        """The rewrite from an edit to the end of its clause, and the index of the edit after it."""
        if edits[first].size < _REWRITE:
            return None
        kept = deleted = inserted = 0
        for index in range(first, min(len(edits), first + _MOST_EDITS_IN_A_CLAUSE)):
            edit = edits[index]
            deleted += edit.deleted
            inserted += edit.inserted
            limit = edits[index + 1].old_start if index + 1 < len(edits) else len(self.old)
            end = next((at for at in range(edit.old_end, limit) if self.old[at] in _CLAUSE_ENDS), limit)
            kept += end - edit.old_end
            if _MARKED_PER_SCRAP * kept > deleted + inserted:
                return None
            if end < limit or index + 1 == len(edits):
                rewritten = edits[first].through(edit.shifted(end - edit.old_end))
                return (rewritten, index + 1) if kept < min(deleted, inserted) else None
        return None

    def part_sentences(self, edit: WordEdit) -> list[WordEdit]:
        """Splits an edit that holds a sentence's last words and a whole sentence after them."""
        old, new = edit.sides(self.old, self.new)
        adds_or_drops_sentence = ("." in old) != ("." in new)
        if not (adds_or_drops_sentence and self._stops_at_period(edit)):
            return [edit]
        old_stop, new_stop = ([*side, "."].index(".") for side in (old, new))
        if not 0 < max(old_stop, new_stop) <= _ANCHOR:
            return [edit]
        last_words = edit.part(0, old_stop, 0, new_stop)
        sentence = edit.part(old_stop, len(old), new_stop, len(new)).shifted(1)
        return [last_words, sentence]

    def _stops_at_period(self, edit: WordEdit) -> bool:
        old_next = self.old[edit.old_end : edit.old_end + 1]
        new_next = self.new[edit.new_end : edit.new_end + 1]
        return old_next == ["."] and new_next == ["."]


def _units_marked(edits: list[WordEdit]) -> int:
    return sum(edit.deleted + edit.inserted for edit in edits)


def _boundary_score(before: str, phrase: list[str], after: str) -> int:
    """How well a phrase's ends fall at pauses, given the units on either side of it."""
    if phrase[0] in (",", ";") and phrase[1:2] in (["and"], ["or"]):
        return _JOINED_CLAUSE
    if phrase[0] in _PAUSES:
        return 2 if after in _PAUSES else 1
    if before == "." and phrase[-1] == ".":
        return _WHOLE_SENTENCE
    starts_at_pause = before in _PAUSES
    ends_at_pause = phrase[-1] in _PAUSES or after in _PAUSES
    return [starts_at_pause, ends_at_pause].count(True)


def _is_unbalanced(phrase: list[str], opening: str, closing: str) -> bool:
    depth = 0
    for unit in phrase:
        if unit == opening:
            depth += 1
        elif unit == closing:
            depth -= 1
        if depth < 0:
            return True
    return depth != 0


def _is_slight(island: Sequence[str], smaller: int, larger: int) -> bool:
    """Whether some kept units weigh little beside the edits, of these two sizes, on either side."""
    words = [unit for unit in island if is_word(unit)]
    if not words:
        return _CLAUSE_ENDS.isdisjoint(island) or smaller > _TERM
    if larger <= _TERM:
        return False
    weight = sum(1 if is_common(word) else _RARE_WORD_WEIGHT for word in words)
    if "." in island:
        weight += _PERIOD_WEIGHT
    return weight < 2 * smaller and len(words) < _ANCHOR
