"""One version of a rulebook, as the Python API gives it."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rulec import explanation
from rulec.history.snapshot import Snapshot
from rulec.ir.nodes import Program
from rulec.source.model import canonical
from rulec.targets.python import module
from rulec_runtime.errors import Diagnostic
from rulec_runtime.values import to_json

if TYPE_CHECKING:
    from rulec.rulebook import Rulebook


@dataclass(frozen=True)
class Explanation:
    """A decision with its reasons. Its public parts are `outputs`, `warnings` and `to_json`."""

    outputs: dict[str, Any]
    warnings: tuple[Diagnostic, ...]
    _record: dict[str, Any] = field(repr=False)
    _steps: tuple[explanation.Step, ...] = field(repr=False)
    _notes: tuple[explanation.Note, ...] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `rulec eval --explain --json` prints."""
        return {
            **self._record,
            "steps": [step.to_json() for step in self._steps],
            "notes": [asdict(note) for note in self._notes],
        }


class Version:
    """The rules as they stand at a date or a filing. Get one from `Rulebook.at`."""

    def __init__(
        self, book: "Rulebook", name: str, snapshot: Snapshot, day: date | None = None, remark: str = ""
    ) -> None:
        self.name = name
        self._book, self._snapshot, self._day, self._remark = book, snapshot, day, remark
        self._compiled = book._history.compile(snapshot)

    def __repr__(self) -> str:
        return f"<rulec.Version {self.name}>"

    @cached_property
    def digest(self) -> str:
        """Identifies the words and logic, however the files are laid out. `Rulebook.at` accepts it."""
        settings, snapshot = self._book._history.timeline.settings, self._snapshot
        calendar = [
            settings.calendar.text.upper() if settings.calendar else "",
            *sorted(map(str, settings.closed)),
        ]
        digest = hashlib.sha256(canonical(calendar).encode())
        for provision in snapshot.walk():
            cited = sorted(
                snapshot.citation(link.target)
                for link in provision.links.values()
                if snapshot.get(link.target)
            )
            entry = [provision.label, str(len(provision.children)), provision.content.fingerprint, *cited]
            digest.update(canonical(entry).encode())
        return "sha256:" + digest.hexdigest()

    @property
    def decisions(self) -> tuple[str, ...]:
        return tuple(self._snapshot.decisions)

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """Why this may not be the rule in force: a gap in the history, or a filing that is not effective."""
        return self._warnings(None)

    def evaluate(self, decision: str, inputs: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """The decision's outputs. Inputs may be typed values, or text as people write it."""
        return self._compiled.evaluator(decision).evaluate(self._compiled.read(decision, inputs or {}))

    def explain(self, decision: str, inputs: Mapping[str, Any] | None = None) -> Explanation:
        """Like `evaluate`, with each step, its provision, and the readings that bear on the answer."""
        given, evaluator = self._compiled.read(decision, inputs or {}), self._compiled.evaluator(decision)
        run, program = evaluator.trace(given), evaluator.program
        if run.error:
            raise run.error
        record = self._record(program, given, run.outputs)
        steps, notes = (
            explanation.steps(program, run, given),
            explanation.notes(self._compiled, program, run, given),
        )
        return Explanation(run.outputs, self._decision_warnings(program, given), record, steps, notes)

    def function(self, decision: str) -> Callable[..., dict[str, Any]]:
        """The compiled function. It takes typed keywords, and trusts them to be within each input's limits."""
        return self._compiled.evaluator(decision).function

    def compile(self) -> str:
        """A Python module with a function for each decision. It needs only `rulec_runtime`."""
        header = [f"{self._book.title}, at {self.name}", self.digest]
        programs = [self._compiled.program(name) for name in self.decisions]
        return module.generate(
            programs, {name: list(self._compiled.input_types(name)) for name in self.decisions}, header
        )

    def show(self, citation: str | None = None, *, format: str = "text") -> str | bytes:
        """The rule text, or that of one provision. It is bytes for the formats docx and pdf."""
        from rulec import exhibits

        return exhibits.show(self, citation, format=format)

    def _record(
        self, program: Program, given: Mapping[str, Any], outputs: Mapping[str, Any]
    ) -> dict[str, Any]:
        types = self._compiled.input_types(program.name)
        return {
            "decision": program.name,
            "version": self.name,
            "digest": self.digest,
            "inputs": {name: to_json(value, types[name]) for name, value in given.items() if name in types},
            "outputs": {name: to_json(outputs[name], expr.type) for name, expr in program.outputs.items()},
            "warnings": [warning.message for warning in self._decision_warnings(program, given)],
        }

    def _decision_warnings(self, program: Program, given: Mapping[str, Any]) -> tuple[Diagnostic, ...]:
        unused = [name for name in given if name not in self._compiled.input_types(program.name)]
        messages = (f"no version of `{program.name}` uses the input `{name}`" for name in unused)
        return (
            *self._warnings(_scopes(program)),
            *(Diagnostic("unused-input", message, "warning") for message in messages),
        )

    def _warnings(self, scopes: set[str] | None) -> tuple[Diagnostic, ...]:
        found = [Diagnostic("not-in-force", self._remark, "warning")] if self._remark else []
        for gap in self._book._history.timeline.settings.gaps:
            concerns = scopes is None or not gap.scopes or any(scope.text in scopes for scope in gap.scopes)
            if self._day and gap.start <= self._day <= gap.end and concerns:
                message = f"the history is incomplete at {self._day}: {gap.reason}"
                found.append(Diagnostic("incomplete-history", message, "warning"))
        return tuple(found)


def _scopes(program: Program) -> set[str]:
    return {key.partition(".")[0] for key in program.members}
