"""What was doubtful in reading a document, and which of its words were left out on purpose."""

from dataclasses import dataclass, field

from rulec.document.blocks import Place
from rulec_runtime.errors import Diagnostic, RulecError, Severity


def excerpt(text: str, length: int = 60) -> str:
    """The start of some words, in quotation marks, for a message."""
    text = " ".join(text[: length * 4].split())
    return f"“{text}”" if len(text) <= length else f"“{text[:length].rsplit(' ', 1)[0]} …”"


@dataclass
class ReadingLog:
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
