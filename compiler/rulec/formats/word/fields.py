"""Follows Word's fields. Each has an instruction, and mostly a stored result, which is what the page shows."""

import re
from dataclasses import dataclass

from rulec.formats.reading.characters import UNREADABLE, as_shown_in

# These print nothing, or only what no rule says.
_SILENT = {
    "",
    "XE",
    "TC",
    "TA",
    "RD",
    "SET",
    "ASK",
    "ADVANCE",
    "PRIVATE",
    "PAGE",
    "NUMPAGES",
    "SECTIONPAGES",
    "TOC",
}
_SYMBOL = re.compile(r"""(?i)SYMBOL\s+(0x[\da-f]{1,4}|\d{1,5})\b""")


@dataclass
class Field:
    instruction: str = ""
    is_in_result: bool = False
    has_result: bool = False

    @property
    def kind(self) -> str:
        return "".join(self.instruction.upper().split()[:1])

    def stand_in(self) -> str:
        """What it shows, if it stores no result. That is unreadable unless it can be worked out here."""
        if self.has_result or self.kind in _SILENT or (self.kind == "SEQ" and r"\h" in self.instruction):
            return ""
        if symbol := _SYMBOL.match(self.instruction.strip()):
            code = int(symbol[1], 16) if symbol[1].lower().startswith("0x") else int(symbol[1])
            font = re.search(r'\\f\s*"([^"]*)"', self.instruction)
            return as_shown_in(font[1] if font else "", chr(code))
        # A result that is stored as empty shows nothing.
        return "" if self.is_in_result and self.kind not in ("REF", "LISTNUM", "SEQ", "EQ") else UNREADABLE


class OpenFields:
    """The fields that have begun and not ended. One may stand inside another, and run over many paragraphs."""

    def __init__(self) -> None:
        self._fields: list[Field] = []

    def begin(self, instruction: str = "") -> None:
        self._fields.append(Field(instruction))

    def instruct(self, words: str) -> None:
        if self._fields:
            self._fields[-1].instruction += words

    def separate(self) -> None:
        if self._fields:
            self._fields[-1].is_in_result = True

    def end(self) -> Field:
        return self._fields.pop() if self._fields else Field()

    def shows(self, words: str) -> bool:
        """Whether some words are on the page, and not part of an instruction."""
        if not all(field.is_in_result for field in self._fields):
            return False
        for field in self._fields if words else ():
            field.has_result = True
        return True

    def are_in(self, kind: str) -> bool:
        return any(field.kind == kind for field in self._fields)
