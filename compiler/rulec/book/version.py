"""One version of a rulebook: its digest, its warnings, and the answers that it gives."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from rulec.book import explanation, input_doubts
from rulec.book.driver import History
from rulec.history import citations
from rulec.history.snapshot import Snapshot
from rulec.ir import futile
from rulec.ir.functions import uses_calendar
from rulec.ir.nodes import Program
from rulec.source.model import canonical
from rulec.targets.python import layout, module
from rulec.targets.python.preamble import Export
from rulec_runtime import calendars
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.inputs import read_inputs
from rulec_runtime.values import to_json


@dataclass(frozen=True)
class Answer:
    """One decided case. It has `reasons` and `notes` only if it was `explained`."""

    version: "BookVersion"
    program: Program
    inputs: dict[str, Any]
    outputs: dict[str, Any]
    doubts: tuple[Diagnostic, ...] = ()
    explained: bool = False
    reasons: tuple[explanation.Reason, ...] = ()
    notes: tuple[explanation.Note, ...] = ()

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        return (*self.version.decision_warnings(self.program, self.inputs), *self.doubts)

    def to_json(self) -> dict[str, Any]:
        """What `rulec eval --json` prints."""
        types = self.version.compiled.input_types(self.program.name)
        outputs = self.program.outputs
        record: dict[str, Any] = {
            "decision": self.program.name,
            **self.version.identity(self.program.name),
            "inputs": {
                name: to_json(value, types[name]) for name, value in self.inputs.items() if name in types
            },
            "outputs": {name: to_json(self.outputs[name], expr.type) for name, expr in outputs.items()},
            "warnings": [warning.message for warning in self.warnings],
        }
        if self.explained:
            record["steps"] = [reason.to_json() for reason in self.reasons]
            record["notes"] = [asdict(note) for note in self.notes]
        return record


class BookVersion:
    """The rules as they stand at a date or a filing. `remark` says why they are not in force."""

    def __init__(
        self,
        history: History,
        name: str,
        snapshot: Snapshot,
        *,
        day: date | None = None,
        judged_on: date | None = None,
        remark: str = "",
    ) -> None:
        self.name = name
        self.snapshot = snapshot
        self.timeline = history.timeline
        self.settings = history.timeline.settings
        self.compiled = history.compile(snapshot)
        self._history = history
        self.day = day
        # The day that was asked for or, for a filing, from which it applies.
        self.judged_on = day or judged_on
        self._remark = remark

    @cached_property
    def digest(self) -> str:
        """Identifies the words and logic, however the files are laid out."""
        settings, snapshot = self.settings, self.snapshot
        digest = hashlib.sha256(canonical(settings.substance).encode())
        for provision in snapshot.walk():
            targets = [link.target for link in provision.links.values() if snapshot.get(link.target)]
            cited = sorted(map(snapshot.citation, targets))
            entry = [
                provision.label + provision.label_ending,
                str(len(provision.children)),
                provision.content.fingerprint,
                *cited,
            ]
            if provision.id in snapshot.lapsed:
                entry.append("lapsed")
            digest.update(canonical(entry).encode())
        return "sha256:" + digest.hexdigest()

    def identity(self, decision: str) -> dict[str, str | None]:
        """What JSON records so that a decision can be reproduced."""
        return {"version": self.name, "digest": self.digest, "calendar": self.calendar_identity(decision)}

    def calendar_identity(self, *decisions: str) -> str | None:
        """Identifies the business days, which the digest does not. None if none of the decisions uses them."""
        programs = (self.compiled.program(name) for name in decisions if name in self.decisions)
        return calendars.identity(self.settings.market) if any(map(uses_calendar, programs)) else None

    @property
    def decisions(self) -> tuple[str, ...]:
        return tuple(self.snapshot.decisions)

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """Why this may not be the rule in force: a gap in the history, or a filing that is not effective."""
        return self._warnings(None)

    def decide(
        self, decision: str, inputs: Mapping[str, Any], *, explain: bool = False, from_python: bool = False
    ) -> Answer:
        """Decides one case. If it is to `explain`, the answer has each step and the readings that bear on it.

        Inputs are as people write them or, `from_python`, may also be numbers in the units that the API states.
        """
        evaluator, types = self.compiled.evaluator(decision), self.compiled.accepted_types(decision, inputs)
        program, typed = evaluator.program, read_inputs(inputs, types)
        doubts = tuple(input_doubts.in_all(inputs, types, from_python=from_python))
        doubts += tuple(self._broken_assumptions(program, typed))
        try:
            if not explain:
                return Answer(self, program, typed, evaluator.evaluate(typed), doubts)
            run = evaluator.trace(typed)
            if run.error:
                raise run.error
        except RulecError as error:
            raise RulecError(*map(self._with_lapse, error.diagnostics)) from None
        return Answer(
            self,
            program,
            typed,
            run.outputs,
            doubts,
            explained=True,
            reasons=explanation.reasons(program, run, typed),
            notes=explanation.notes(self.compiled, program, run, typed),
        )

    def _broken_assumptions(self, program: Program, inputs: Mapping[str, Any]) -> Iterator[Diagnostic]:
        for assumption in self.compiled.assumptions(program):
            if assumption.is_broken_by(inputs):
                message = f"these facts break what the rules assume: “{assumption.statement.words}”"
                yield Diagnostic(
                    "assumption", message, "warning", citation=assumption.program.origin.citation
                )

    def _with_lapse(self, fault: Diagnostic) -> Diagnostic:
        """Where no definition applies, says so if that is because the only one has expired."""
        found = (
            citations.find(self.snapshot, fault.citation or "")
            if fault.code in ("no-value", "table-gap")
            else None
        )
        if found and self.snapshot.has_lapsed(found.id):
            return replace(
                fault, help=f"{fault.citation} has lapsed by this date; choose an earlier one with --at"
            )
        return fault

    def python_module(self) -> str:
        """The source of a module with a function for each decision."""
        calendar = self.calendar_identity(*self.decisions) or ""
        header = [f"{self.settings.title}, at {self.name}", f"{self.digest} {calendar}".strip()]
        evaluators = [self.compiled.evaluator(name) for name in self.decisions]
        accepted = {evaluator.program.name: evaluator.also_accepted for evaluator in evaluators}
        export = Export(header, self._history.file_names, calendar)
        return layout.wrapped(
            module.generate([evaluator.program for evaluator in evaluators], accepted, export)
        )

    def decision_warnings(self, program: Program, given: Mapping[str, Any]) -> tuple[Diagnostic, ...]:
        """The version's warnings that concern one decision, and one for each input that it does not use."""
        scopes = {member.scope for member in program.members.values()}
        assumed = (name for found in self.compiled.assumptions(program) for name in found.program.input_types)
        used = {*self.compiled.input_types(program.name), *assumed}
        unused = [
            Diagnostic("unused-input", f"no version of `{program.name}` uses the input `{name}`", "warning")
            for name in given
            if name not in used
        ]
        never_true = [
            warning
            for origin, warning in futile.in_program(program)
            if warning.code not in self.snapshot[origin.provision].content.acknowledge
        ]
        return (*self._warnings(scopes), *dict.fromkeys(never_true), *unused)

    def _warnings(self, scopes: set[str] | None) -> tuple[Diagnostic, ...]:
        found = [Diagnostic("not-in-force", self._remark, "warning")] if self._remark else []
        for gap in self.settings.gaps:
            concerns = scopes is None or not gap.scopes or any(scope.text in scopes for scope in gap.scopes)
            if self.day and gap.start <= self.day <= gap.end and concerns:
                message = f"the history is incomplete at {self.day}: {gap.reason}"
                found.append(Diagnostic("incomplete-history", message, "warning"))
        if self.day and self.settings.complete_through and self.day > self.settings.complete_through:
            message = (
                f"this rulebook is complete only through {self.settings.complete_through}, "
                "and later filings may be missing"
            )
            found.append(Diagnostic("incomplete-history", message, "warning"))
        found += [replace(fault, severity="warning") for fault in self._history.late_faults.diagnostics]
        return tuple(found)
