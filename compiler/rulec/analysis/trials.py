"""Pairs each example with the versions that it must hold at, and judges it at one of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from rulec.book import input_doubts
from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.book.evaluator import TracedRun
from rulec.history.dating import dated
from rulec.history.edits import Patch
from rulec.ir.nodes import Expr
from rulec.source.model import Example
from rulec.source.positions import Report, Span
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type
from rulec_runtime.values import show

_CORRECT_IT = (
    "correct the rule or the example; if a filing changes the answer, amend the example in that filing"
)


@dataclass(frozen=True)
class Expectation:
    """What an example says of one output. `kind` is expect, filing_says, includes or excludes."""

    kind: str
    output: str
    value: Any
    type: Type
    span: Span

    def problem_with(self, actual: Any) -> str | None:
        """How a value falls short, as it reads after the output's name. None if it does not."""
        if self.kind == "expect":
            if actual != self.value:
                return f"is {show(actual, self.type)}, not {show(self.value, self.type)}"
        elif self.kind == "filing_says":
            if actual == self.value:
                return f"is {show(actual, self.type)}, so the filing's figure is not wrong"
        else:
            return self._problem_with_items(actual or ())
        return None

    def _problem_with_items(self, actual: Any) -> str | None:
        if self.kind == "includes":
            verb, wrong = "lacks", [item for item in self.value if item not in actual]
        else:
            verb, wrong = "holds", [item for item in self.value if item in actual]
        if not wrong:
            return None
        return f"{verb} {listed(show(item, self.type.items) for item in wrong)}"


@dataclass
class Trial:
    """One example at one version. Whatever is wrong goes into `report`, and sets `failed`."""

    compiled: Compiled
    version: str
    citation: str
    example: Example
    report: Report
    failed: bool = False

    def prepare(self) -> tuple[dict[str, Any], list[Expectation]]:
        """The example's typed inputs and expectations. They are incomplete if this fails the trial."""
        example = self.example
        try:
            outputs = self.compiled.program(example.decision.text).outputs
            expectations = list(self._read_expectations(outputs))
            self._query_units()
            return self.compiled.read(example.decision.text, example.given), expectations
        except RulecError as error:
            for fault in error.diagnostics:
                span = example.spans.get(("given", fault.input or ""), example.decision)
                self._fail(span, fault.code, fault.message, fault.help)
            return {}, []

    def _query_units(self) -> None:
        example = self.example
        for doubt in input_doubts.in_all(example.given, self.compiled.input_types(example.decision.text)):
            details = {"severity": "warning", "citation": self.citation, "help": doubt.help}
            self.report.add(example.spans["given", str(doubt.input)], doubt.code, doubt.message, **details)

    def _read_expectations(self, outputs: Mapping[str, Expr]) -> Iterator[Expectation]:
        decision = self.example.decision.text
        for kind, values in self.example.expectations.items():
            for name, written in values.items():
                span = self.example.spans[kind, name]
                if name not in outputs:
                    advice = did_you_mean(name, outputs, f"its outputs are {listed(outputs)}")
                    self._fail(span, "unknown-name", f"`{decision}` has no output `{name}`", advice)
                    continue
                type = outputs[name].type
                try:
                    value = _read_expected(kind, written, type)
                except Misread as error:
                    self._fail(span, "bad-value", f"`{name}` {error.problem}", error.help)
                    continue
                yield Expectation(kind=kind, output=name, value=value, type=type, span=span)

    def judge(self, run: TracedRun, expectations: list[Expectation]) -> None:
        """Fails the trial unless the run ended as the example says."""
        stopped = run.error.diagnostics[0] if run.error else None
        stopped_with = stopped.code if stopped else ""
        if stopped_with != self.example.fails:
            self._fail_for_ending(stopped)
            return
        for expectation in expectations:
            if problem := expectation.problem_with(run.outputs[expectation.output]):
                message = f"at {self.version} `{expectation.output}` {problem}"
                self._fail(expectation.span, "example-failed", message, _CORRECT_IT)

    def _fail_for_ending(self, stopped: Diagnostic | None) -> None:
        if stopped:
            ending = f"stops: {stopped.message} [{stopped.code}]"
            advice = stopped.help or _CORRECT_IT
        else:
            ending = f"does not stop with `{self.example.fails}`"
            advice = _CORRECT_IT
        message = f"at {self.version} this example {ending}"
        self._fail(self.example.decision, "example-failed", message, advice)

    def _fail(self, span: Span, code: str, message: str, advice: str | None) -> None:
        self.failed = True
        self.report.add(span, code, message, citation=self.citation, help=advice)


def _read_expected(kind: str, written: Any, type: Type) -> Any:
    if kind in ("includes", "excludes") and type.kind != "list":
        raise Misread("is not a list", "use `expect`")
    value = None if written == "none" and type.optional else read_value(written, type)
    may_be_none = kind == "expect" and type.optional
    if value is None and not may_be_none:
        raise Misread("always has a value", "give the value")
    return value


class TrialFinder:
    """Gives the trials for one filing after another. An example pinned with `at` is given only once."""

    def __init__(self, history: History, report: Report) -> None:
        self._history = history
        self._report = report
        self._pins_seen: set[Span] = set()

    def trials(self, applied: Patch, name: str, compiled: Compiled) -> Iterator[Trial]:
        """Those of the examples that a filing wrote, and of those in or about a scope that it reached.

        `compiled` is the version that the filing makes, and `name` names it. An example lapses with its provision.
        """
        reached = sorted(self._history.reach(applied).provisions)
        for provision in filter(None, map(applied.after.get, reached)):
            for example in provision.content.examples:
                citation = applied.after.citation(provision.id)
                if example.at is None and applied.after.has_lapsed(provision.id):
                    continue
                if example.at is None:
                    yield Trial(compiled, name, citation, example, self._report)
                elif example.at not in self._pins_seen:
                    self._pins_seen.add(example.at)
                    if pinned := self._pinned_version(example.at, citation):
                        yield Trial(pinned, example.at.text, citation, example, self._report)

    def _pinned_version(self, pin: Span, citation: str) -> Compiled | None:
        """The version that an example's `at` names. If there is none, that is reported."""
        try:
            applied = dated(self._history.timeline.named(pin.text.removeprefix("before:")), date.today())
        except RulecError as error:
            fault = error.diagnostics[0]
            self._report.add(pin, fault.code, fault.message, citation=citation, help=fault.help)
            return None
        return self._history.compile(applied.before if pin.text.startswith("before:") else applied.after)
