"""One edit between two lists of units."""

from collections.abc import Sequence
from typing import NamedTuple


class WordEdit(NamedTuple):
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

    @property
    def is_empty(self) -> bool:
        return not (self.deletes or self.inserts)

    @property
    def deleted(self) -> int:
        return self.old_end - self.old_start

    @property
    def inserted(self) -> int:
        return self.new_end - self.new_start

    @property
    def size(self) -> int:
        """The length of its longer side. Punctuation is counted, since this must not take time."""
        return max(self.deleted, self.inserted)

    def shifted(self, by: int) -> "WordEdit":
        return WordEdit(*(place + by for place in self))

    def through(self, later: "WordEdit") -> "WordEdit":
        """One edit from the start of this one to the end of a later one."""
        return WordEdit(self.old_start, later.old_end, self.new_start, later.new_end)

    def part(self, old_start: int, old_end: int, new_start: int, new_end: int) -> "WordEdit":
        """The edit at these offsets from the start of this one."""
        old, new = self.old_start, self.new_start
        return WordEdit(old + old_start, old + old_end, new + new_start, new + new_end)

    def sides(self, old: Sequence[str], new: Sequence[str]) -> tuple[Sequence[str], Sequence[str]]:
        """The units that it deletes, and those that it inserts."""
        return old[self.old_start : self.old_end], new[self.new_start : self.new_end]
