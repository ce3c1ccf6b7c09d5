"""One version of a rulebook, and an explained decision."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec_runtime.errors import Diagnostic


@dataclass(frozen=True)
class Explanation:
    """A decision with its reasons. Its public parts are `outputs`, `warnings` and `to_json`."""

    outputs: dict[str, Any]
    warnings: tuple[Diagnostic, ...]
    _record: dict[str, Any] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `rulec eval --explain --json` prints."""
        return dict(self._record)


class Version:
    """The rules as they stand at a date or a filing. Get one from `Rulebook.at`."""

    def __init__(self, book: Book, version: BookVersion) -> None:
        self.name = version.name
        self._book = book
        self._version = version

    def __repr__(self) -> str:
        return f"<rulec.Version {self.name}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Version) and self._version is other._version

    def __hash__(self) -> int:
        return hash(self._version)

    @property
    def digest(self) -> str:
        """Identifies the words and logic, however the files are laid out. `Rulebook.at` accepts it."""
        return self._version.digest

    @property
    def decisions(self) -> tuple[str, ...]:
        return self._version.decisions

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """Why this may not be the rule in force: a gap in the history, or a filing that is not effective."""
        return self._version.warnings

    def evaluate(self, decision: str, inputs: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """The decision's outputs. Inputs may be typed values, or text as people write it."""
        compiled = self._version.compiled
        return compiled.evaluator(decision).evaluate(compiled.read(decision, inputs or {}))

    def explain(self, decision: str, inputs: Mapping[str, Any] | None = None) -> Explanation:
        """Like `evaluate`, with each step, its provision, and the readings that bear on the answer."""
        answer = self._version.decide(decision, inputs or {}, explain=True, from_python=True)
        return Explanation(answer.outputs, answer.warnings, answer.to_json())

    def function(self, decision: str) -> Callable[..., dict[str, Any]]:
        """The compiled function. It takes typed keywords, and trusts them to be within each input's limits."""
        return self._version.compiled.evaluator(decision).function

    def compile(self) -> str:
        """A Python module with a function for each decision. It needs only `rulec_runtime`."""
        return self._version.python_module()

    def show(self, citation: str | None = None, *, format: str = "text") -> str | bytes:
        """The rule text, or that of one provision. It is bytes for the formats docx and pdf."""
        from rulec.book import exhibits

        return exhibits.show(self._book, self._version, citation, format=format)
