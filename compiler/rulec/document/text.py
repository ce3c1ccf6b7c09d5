"""Words with their marks: type styles, note marks, and whether they are inserted or deleted."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, groupby
from operator import attrgetter
from typing import Final, Literal, NamedTuple

Change = Literal["keep", "delete", "insert"]
Style = Literal["bold", "italic", "raised", "lowered", "underlined"]
Side = Literal["old", "new"]
ABSENT_FROM: dict[Side, Change] = {"old": "insert", "new": "delete"}

_UNTIDY_GAP = re.compile(r"\s{2,}|[^\S ]")
_SHIFTS: frozenset[Style] = frozenset({"raised", "lowered"})


class Mark(NamedTuple):
    """All that is known of some words, besides their letters."""

    change: Change = "keep"
    styles: frozenset[Style] = frozenset()
    note: str = ""  # The id of the note that these characters refer to.
    escaped: bool = False  # The file says that this bracket is text, and marks no deletion.

    @property
    def is_underlined(self) -> bool:
        return "underlined" in self.styles

    def styled(self, *styles: Style) -> "Mark":
        return self._replace(styles=self.styles.union(styles))

    @property
    def shift(self) -> frozenset[Style]:
        """Those of its styles that take it off the line."""
        return self.styles & _SHIFTS


PLAIN = Mark()
INSERTED = Mark("insert")
DELETED = Mark("delete")
# Underlining may be only emphasis. It becomes an insertion once the document is known to be marked.
UNDERLINED = Mark(styles=frozenset({"underlined"}))
ESCAPED = Mark(escaped=True)
RAISED = Mark(styles=frozenset({"raised"}))


class Run(NamedTuple):
    """Characters that share a mark."""

    text: str
    mark: Mark = PLAIN

    @property
    def change(self) -> Change:
        return self.mark.change

    def with_text(self, text: str) -> "Run":
        return Run(text, self.mark)


class Text:
    """An immutable string whose characters bear marks. Lengths and offsets count the characters of `plain`.

    No run is empty and neighbors differ in their marks, so equal texts have equal runs.
    """

    def __init__(self, runs: Iterable[Run] = ()) -> None:
        filled = [run for run in runs if run.text]
        self.runs: Final = tuple(_merged(filled) if len(filled) > 1 else filled)
        self.plain: Final = "".join([run.text for run in self.runs])

    @staticmethod
    def of(words: str, mark: Mark = PLAIN) -> "Text":
        return Text((Run(words, mark),))

    @staticmethod
    def join(parts: Iterable["Text"], between: str = "") -> "Text":
        separator = Run(between)
        runs = [run for part in parts for run in (separator, *part.runs)]
        return Text(runs[1:])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.runs == other.runs

    def __hash__(self) -> int:
        return hash(self.runs)

    def __repr__(self) -> str:
        return f"Text({list(self.runs)!r})"

    def __len__(self) -> int:
        return len(self.plain)

    def __getitem__(self, cut: slice) -> "Text":
        start, end, step = cut.indices(len(self))
        if step != 1:
            raise ValueError("a text cannot be sliced in steps")
        if end - start == len(self):
            return self
        runs = []
        for index in range(self._run_at(start), len(self.runs)):
            offset, run = self._starts[index], self.runs[index]
            if offset >= end:
                break
            runs.append(run.with_text(run.text[max(0, start - offset) : end - offset]))
        return Text(runs)

    @cached_property
    def _starts(self) -> list[int]:
        return list(accumulate((len(run.text) for run in self.runs[:-1]), initial=0))

    def _run_at(self, offset: int) -> int:
        return bisect_right(self._starts, offset) - 1

    def mark_at(self, offset: int) -> Mark:
        """The mark of the character at an offset from the start."""
        return self.runs[self._run_at(offset)].mark

    @property
    def marks(self) -> set[Mark]:
        return {run.mark for run in self.runs}

    @property
    def changes(self) -> set[Change]:
        return {run.change for run in self.runs}

    @property
    def is_changed(self) -> bool:
        return any(run.change != "keep" for run in self.runs)

    @property
    def shared_mark(self) -> Mark:
        """The mark that every character bears, or PLAIN if they differ."""
        return self.runs[0].mark if len(self.runs) == 1 else PLAIN

    def split(self, separator: str) -> list["Text"]:
        parts = []
        start = 0
        for words in self.plain.split(separator):
            parts.append(self[start : start + len(words)])
            start += len(words) + len(separator)
        return parts

    def tidy(self) -> "Text":
        """The text with single spaces, and none at either end."""
        start, end = len(self) - len(self.plain.lstrip()), len(self.plain.rstrip())
        parts = []
        for gap in _UNTIDY_GAP.finditer(self.plain, start, end):
            parts += [self[start : gap.start()], Text.of(" ", self[gap.start() : gap.end()].shared_mark)]
            start = gap.end()
        rest = self[start:end]
        return Text.join([*parts, rest]) if parts else rest

    def restyled(self, add: Iterable[Style] = (), drop: Iterable[Style] = ()) -> "Text":
        added, dropped = frozenset(add), frozenset(drop)
        return Text(
            Run(words, mark._replace(styles=mark.styles - dropped | added)) for words, mark in self.runs
        )

    def is_all(self, style: Style) -> bool:
        """Whether every word has a style."""
        return bool(self) and all(style in run.mark.styles for run in self.runs if run.text.strip())

    def changed(self, change: Change) -> "Text":
        """The text with all of it kept, deleted or inserted."""
        return Text(Run(run.text, run.mark._replace(change=change)) for run in self.runs)

    def on(self, side: Side) -> "Text":
        """The text as it reads before or after its changes. Styles and note marks stay."""
        if not self.is_changed:
            return self
        present = (run for run in self.runs if run.change != ABSENT_FROM[side])
        return Text(Run(run.text, run.mark._replace(change="keep")) for run in present)


def _merged(runs: list[Run]) -> list[Run]:
    groups = groupby(runs, key=attrgetter("mark"))
    return [Run("".join([run.text for run in alike]), mark) for mark, alike in groups]


NO_TEXT = Text()
