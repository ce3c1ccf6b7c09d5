"""Places in rule files, and the faults reported at them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from rulec_runtime.errors import Diagnostic, RulecError

# The newest format of rule files, in which new ones are written.
FORMAT = 2
USE_FORMAT_2 = "change the first line of this file to `format: 2`"


@dataclass(eq=False)
class SourceFile:
    """The lines of a rule file. `name` is the path shown to the user. `format` is set once the file is read."""

    name: str
    lines: tuple[str, ...] = field(repr=False)
    format: int = 1

    def diagnostic(self, line: int, column: int, code: str, message: str, **details: Any) -> Diagnostic:
        """A fault in this file. `line` and `column` count from 0, as YAML's marks do."""
        line = min(line, len(self.lines) - 1)
        place: dict[str, Any] = {"line": line + 1, "column": column + 1, "source_line": self.lines[line]}
        return Diagnostic(code, message, file=self.name, **place, **details)


@dataclass(frozen=True, eq=False, slots=True)
class Scalar:
    """A YAML value exactly as typed. `style` is its quote or block mark, if it has one."""

    text: str
    file: SourceFile = field(repr=False)
    line: int
    column: int
    style: str = ""
    end: tuple[int, int] = (0, 0)
    is_derived: bool = False  # Its text is not what the file has at that place.

    def __reduce__(self) -> tuple[Any, ...]:
        """A cached rulebook has very many of these, and this loads far faster than what a dataclass has."""
        return Scalar, (self.text, self.file, self.line, self.column, self.style, self.end, self.is_derived)

    def saying(self, text: str) -> "Scalar":
        """Other text in this one's place, for a value that rulec has worked out. It is in the newest format."""
        file = self.file if self.file.format == FORMAT else replace(self.file, format=FORMAT)
        return Scalar(text, file, self.line, self.column, "|" if "\n" in text else "", is_derived=True)

    @property
    def span(self) -> "Span":
        return Span(self, 0, len(self.text))

    @property
    def text_start(self) -> tuple[int, int]:
        """The line and column after its quote or block mark."""
        if self.style in ("|", ">"):
            return self.line + 1, 0
        return self.line, self.column + len(self.style)


@dataclass(frozen=True, slots=True)
class Span:
    """Part of a scalar's text."""

    scalar: Scalar
    start: int
    end: int

    def __reduce__(self) -> tuple[Any, ...]:
        return Span, (self.scalar, self.start, self.end)

    @property
    def text(self) -> str:
        return self.scalar.text[self.start : self.end]

    @property
    def format(self) -> int:
        """The format of its file, which decides how it is read."""
        return self.scalar.file.format

    @property
    def words(self) -> str:
        return " ".join(self.text.split())

    def part(self, start: int, end: int) -> "Span":
        return Span(self.scalar, self.start + start, self.start + end)

    def find(self, words: str) -> "Span":
        """The first place where these words stand, or else the whole."""
        start = self.text.find(words)
        return self.part(start, start + len(words)) if start >= 0 else self

    def stripped(self) -> "Span":
        text = self.text
        lead = len(text) - len(text.lstrip())
        return self.part(lead, max(lead, len(text.rstrip())))

    def split(self, separator: str) -> list["Span"]:
        parts, start = [], 0
        for piece in self.text.split(separator):
            parts.append(self.part(start, start + len(piece)).stripped())
            start += len(piece) + len(separator)
        return parts

    def locate(self) -> tuple[int, int]:
        """The line and column, from 0. Folding changes only white space, so all other characters are matched up."""
        scalar, lines = self.scalar, self.scalar.file.lines
        if scalar.is_derived:
            return scalar.line, scalar.column
        line, column = scalar.text_start
        found = scalar.line, scalar.column
        # A literal block keeps its lines, so those before need not be gone through.
        line_start = (
            scalar.text.rfind("\n", 0, self.start) + 1 if scalar.style == "|" and self.text[:1].strip() else 0
        )
        line += scalar.text.count("\n", 0, line_start)
        before = "".join(scalar.text[line_start : self.start].split())
        first = scalar.text[self.start :].lstrip()[:1]
        for char in before + first:
            while line < len(lines) and lines[line].find(char, column) < 0:
                line, column = line + 1, 0
            if line >= len(lines):
                return scalar.line, scalar.column
            found = line, lines[line].index(char, column)
            column = found[1] + 1
        return found

    def diagnostic(self, code: str, message: str, **details: Any) -> Diagnostic:
        width = len(self.text.strip().split("\n")[0])
        return self.scalar.file.diagnostic(*self.locate(), code, message, width=width, **details)

    def fault(self, code: str, message: str, help: str | None = None) -> RulecError:
        return RulecError(self.diagnostic(code, message, help=help))

    def __str__(self) -> str:
        line, column = self.locate()
        return f"{self.scalar.file.name}:{line + 1}:{column + 1}"


def _identity(found: Diagnostic) -> tuple[Any, ...]:
    """What tells faults apart. One that lasts through many versions, perhaps under new labels, is one fault."""
    place = (found.file, found.line, found.column)
    if not found.line:
        return (*place, found.message)
    return place if found.severity == "error" else (*place, found.code)


class Report:
    """Collects faults, so that one run reports them all, and each only once."""

    def __init__(self) -> None:
        self._found: dict[tuple[Any, ...], Diagnostic] = {}

    def add(self, span: Span, code: str, message: str, **details: Any) -> None:
        self.extend([span.diagnostic(code, message, **details)])

    def extend(self, diagnostics: Iterable[Diagnostic], citation: str | None = None) -> None:
        for found in diagnostics:
            self._found.setdefault(_identity(found), replace(found, citation=found.citation or citation))

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return sorted(
            self._found.values(), key=lambda found: (found.file or "", found.line or 0, found.column or 0)
        )

    @property
    def failed(self) -> bool:
        return any(found.severity == "error" for found in self._found.values())

    def raise_errors(self) -> None:
        if self.failed:
            raise RulecError(*self.diagnostics)
