"""Records what was doubtful in reading a document, and which of its words were left out on purpose."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from rulec.document.blocks import NOWHERE, Block, Place, plain_texts
from rulec_runtime.errors import Diagnostic, RulecError, Severity

# Reasons for leaving words out. Later stages look among these words for the file number.
PAGE_HEADER = "page header or footer"
EXHIBIT_TITLE = "exhibit title"
CONTENTS = "table of contents"


class LeftOut(NamedTuple):
    """Words of a document that are not rule text."""

    reason: str
    words: str


def excerpt(text: str, length: int = 60) -> str:
    """The start of some words, in quotation marks, for a message."""
    text = " ".join(text[: length * 4].split())
    if len(text) <= length:
        return f"“{text}”"
    whole_words = text[:length].rsplit(" ", 1)[0]
    return f"“{whole_words} …”"


def all_words(blocks: Iterable[Block]) -> str:
    """The words of some blocks as one line, for the log."""
    return " ".join(plain_texts(blocks))


@dataclass
class ReadingLog:
    """What the importer was unsure of, and the words that it left out on purpose."""

    file: str
    notes: list[Diagnostic] = field(default_factory=list)
    set_aside: list[LeftOut] = field(default_factory=list)
    is_exact: bool = False  # The format states every type style and merged cell, as Word and HTML do.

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
            self.set_aside.append(LeftOut(reason, " ".join(text.split())))

    def picture_left_out(self, place: Place | None = None, what: str = "a picture was left out") -> None:
        self.unsure("picture", f"{what}; any words in it were not read", place)

    def _diagnostic(
        self, severity: Severity, code: str, message: str, place: Place | None, help: str | None
    ) -> Diagnostic:
        place = place or NOWHERE
        if place.page:
            message = f"page {place.page}: {message}"
        elif place.near and excerpt(place.near, 20)[1:-2].rstrip() not in message:
            message = f"at {excerpt(place.near, 40)}: {message}"
        return Diagnostic(code, message, severity, file=self.file, line=place.line, help=help)
