"""Faults as data, so the terminal, JSON and the workbench all tell the same story."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from rulec_runtime.phrasing import as_typed

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Diagnostic:
    """One fault, warning or note. `line` and `column` count from 1; `input` names a faulty input.

    `parts` is private. It holds what the message is about, so that no code has to read the message.
    """

    code: str
    message: str
    severity: Severity = "error"
    file: str | None = None
    line: int | None = None
    column: int | None = None
    citation: str | None = None
    help: str | None = None
    witness: Mapping[str, Any] | None = field(default=None, hash=False)
    input: str | None = None
    source_line: str | None = None
    width: int = 1
    related: tuple[str, ...] = ()
    parts: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def about(self, **parts: Any) -> "Diagnostic":
        """The same diagnostic, with further parts."""
        return replace(self, parts={**self.parts, **parts})

    def to_json(self) -> dict[str, Any]:
        keys = ("severity", "code", "message", "file", "line", "column", "citation", "help", "witness")
        return {key: getattr(self, key) for key in (*keys, "input", "source_line", "related")}

    def __str__(self) -> str:
        summary, *details = self.message.split("\n")
        lines = [f"{self.severity}: {summary} [{self.code}]", *details]
        if place := self._place():
            lines.append(f"  --> {place}")
        lines += self._excerpt()
        lines += [f"  see: {other}" for other in self.related]
        if self.witness is not None:
            facts = (f"{name}={as_typed(value)}" for name, value in self.witness.items())
            lines.append("  for example: " + (" ".join(facts) or "when no input is given"))
        if self.help:
            lines.append(f"  help: {self.help}")
        return "\n".join(lines)

    def _place(self) -> str:
        position = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return ", in ".join(filter(None, (position, self.citation)))

    def _excerpt(self) -> list[str]:
        if self.source_line is None or not self.column:
            return []
        # A paragraph may be one very long line; show the part around the fault.
        start = self.column - 60 if self.column > 110 else 0
        shown = self.source_line.replace("\t", " ")[start : start + 120]
        indent = self.column - 1 - start
        carets = "^" * max(1, min(self.width, len(shown) - indent))
        return [f"  {self.line} | {shown}", f"  {' ' * len(str(self.line))} | {' ' * indent}{carets}"]


class RulecError(Exception):
    """A fault in the rules or the data. `diagnostics` holds everything that was found."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


def fault(code: str, message: str, **details: Any) -> RulecError:
    return RulecError(Diagnostic(code, message, **details))
