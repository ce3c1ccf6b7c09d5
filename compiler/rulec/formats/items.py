"""What every reader produces: paragraphs and tables in order, with a mark on each character."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from rulec_runtime.errors import Diagnostic, RulecError, Severity

# UNDERLINED may be only emphasis. It becomes INSERTED once the document is known to be marked.
PLAIN, UNDERLINED, INSERTED, DELETED = " ", "u", "+", "-"
LITERAL = "="  # On a bracket that the file says is text. Reading the marks makes it PLAIN.
Side = Literal["old", "new"]
ABSENT_FROM: dict[Side, str] = {"old": INSERTED, "new": DELETED}

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u2060\ufeff\ud800-\udfff\ufffe\uffff]"
)
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Marked:
    """Text, and a string of the same length that holds each character's mark."""

    text: str = ""
    marks: str = ""

    @staticmethod
    def of(text: str, mark: str = PLAIN) -> "Marked":
        text = _INVISIBLE.sub("", text).translate(_LIGATURES)
        return Marked(text, mark * len(text))

    @staticmethod
    def join(parts: Iterable["Marked"], between: str = "") -> "Marked":
        parts = list(parts)
        return Marked(
            between.join(part.text for part in parts),
            (PLAIN * len(between)).join(part.marks for part in parts),
        )

    def __getitem__(self, cut: slice) -> "Marked":
        return Marked(self.text[cut], self.marks[cut])

    def __bool__(self) -> bool:
        return bool(self.text)

    def split(self, separator: str) -> list["Marked"]:
        parts, start = [], 0
        for found in re.finditer(separator, self.text):
            parts.append(self[start : found.start()])
            start = found.end()
        return [*parts, self[start:]]

    def tidy(self) -> "Marked":
        """With single spaces, and none at either end."""
        parts = []
        for word in re.finditer(r"(\S+)(\s*)", self.text):
            gap = set(self.marks[word.start(2) : word.end(2)])
            parts += [self[word.start() : word.end(1)], Marked(" ", gap.pop() if len(gap) == 1 else PLAIN)]
        return Marked.join(parts[:-1])

    def runs(self) -> Iterator[tuple[str, str]]:
        start = 0
        for mark, same in groupby(self.marks):
            end = start + len(list(same))
            yield mark, self.text[start:end]
            start = end

    def on(self, side: Side) -> str:
        return "".join(text for mark, text in self.runs() if mark != ABSENT_FROM[side])


def raised(text: str) -> str:
    """A superscript as text, so that footnote 1 on $5 cannot be read as $51."""
    return text.translate(_RAISED)


@dataclass(frozen=True)
class Place:
    """Where something stands in the file: a line of text, a page of a PDF, or neither."""

    line: int | None = None
    page: int | None = None


@dataclass(frozen=True)
class Paragraph:
    text: Marked
    place: Place = Place()
    indent: float | None = None  # Points from the left, where the file says.
    heading: bool = False
    footnote: bool = False
    after_page_break: bool = False
    ending: str = PLAIN  # The mark on the paragraph break itself, which Word tracks.


@dataclass(frozen=True)
class Table:
    rows: tuple[tuple[tuple[Marked, int], ...], ...]  # Each cell with the number of columns it spans.
    place: Place = Place()
    header_rows: int = 1
    indent: float | None = None


Item = Paragraph | Table


def texts(items: Iterable[Item]) -> Iterator[Marked]:
    for item in items:
        if isinstance(item, Paragraph):
            yield item.text
        else:
            yield from (cell for row in item.rows for cell, _ in row)


def excerpt(text: str, length: int = 60) -> str:
    text = " ".join(text[: length * 4].split())
    return f"“{text}”" if len(text) <= length else f"“{text[:length].rsplit(' ', 1)[0]} …”"


@dataclass
class Log:
    """What the importer was unsure of, and the words that it left out on purpose."""

    file: str
    notes: list[Diagnostic] = field(default_factory=list)
    set_aside: list[tuple[str, str]] = field(default_factory=list)  # The reason, then the words.

    def unsure(self, code: str, message: str, place: Place | None = None, help: str | None = None) -> None:
        self.notes.append(self._diagnostic("warning", code, message, place, help))

    def note(self, code: str, message: str, place: Place | None = None, help: str | None = None) -> None:
        self.notes.append(self._diagnostic("note", code, message, place, help))

    def fault(
        self, code: str, message: str, place: Place | None = None, help: str | None = None
    ) -> RulecError:
        return RulecError(self._diagnostic("error", code, message, place, help))

    def leave_out(self, reason: str, text: str) -> None:
        if text.strip():
            self.set_aside.append((reason, " ".join(text.split())))

    def _diagnostic(
        self, severity: Severity, code: str, message: str, place: Place | None, help: str | None
    ) -> Diagnostic:
        place = place or Place()
        message = f"page {place.page}: {message}" if place.page else message
        return Diagnostic(code, message, severity, file=self.file, line=place.line, help=help)
