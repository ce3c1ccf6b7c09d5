"""Runs a rulebook's examples at every version that they can affect, and notes what they never reach."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from rulec.book.compiled import Compiled, TracedRun
from rulec.book.driver import History
from rulec.history.snapshot import Provision
from rulec.history.timeline import AppliedFiling
from rulec.ir.checks import lower_scope
from rulec.ir.nodes import Origin, Program, Rule
from rulec.source.model import Example
from rulec.source.positions import Report, Span
from rulec_runtime.errors import RulecError
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type
from rulec_runtime.values import show


@dataclass(frozen=True)
class Contradiction:
    """A figure that a filing prints and its own rule does not give."""

    citation: str
    version: str
    about: str
    output: str
    filing_says: str
    rule_gives: str


@dataclass
class Results:
    report: Report = field(default_factory=Report)
    passed: int = 0
    failed: int = 0
    contradictions: dict[Span, Contradiction] = field(default_factory=dict)
    # Definitions and table cells, by where they are written and the rule that they define.
    defined: dict[tuple[Span, str], Origin] = field(default_factory=dict)
    reached: set[tuple[Span, str]] = field(default_factory=set)

    @property
    def unreached(self) -> list[tuple[str, Origin]]:
        return [(key[1], origin) for key, origin in self.defined.items() if key not in self.reached]


@dataclass
class Trial:
    """One example at one version."""

    compiled: Compiled
    version: str
    citation: str
    example: Example
    report: Report
    sound: bool = True

    def fail(self, span: Span, code: str, message: str, help: str | None) -> None:
        self.sound = False
        self.report.add(span, code, message, citation=self.citation, help=help)

    def prepare(self) -> tuple[dict[str, Any], dict[tuple[str, str], Any]]:
        """The typed inputs and expected values. Any fault in them leaves the trial unsound."""
        example, given = self.example, {}
        wanted: dict[tuple[str, str], Any] = {}
        try:
            outputs = self.compiled.program(example.decision.text).outputs
            for kind, values in example.expectations.items():
                wanted |= {
                    (kind, name): self._expected(kind, name, raw, outputs) for name, raw in values.items()
                }
            given = self.compiled.read(example.decision.text, example.given)
        except RulecError as error:
            for found in error.diagnostics:
                self.fail(
                    example.spans.get(("given", found.input or ""), example.decision),
                    found.code,
                    found.message,
                    found.help,
                )
        return given, wanted

    def _expected(self, kind: str, name: str, raw: Any, outputs: Any) -> Any:
        span = self.example.spans[kind, name]
        if name not in outputs:
            advice = did_you_mean(name, outputs, f"its outputs are {listed(outputs)}")
            self.fail(span, "unknown-name", f"`{self.example.decision.text}` has no output `{name}`", advice)
            return None
        type: Type = outputs[name].type
        try:
            if kind in ("includes", "excludes") and type.kind != "list":
                raise Misread("is not a list", "use `expect`")
            value = None if raw == "none" and type.optional else read_value(raw, type)
            if value is None and (kind != "expect" or not type.optional):
                raise Misread("always has a value", "give the value")
        except Misread as error:
            self.fail(span, "bad-value", f"`{name}` {error.problem}", error.help)
            return None
        return value

    def judge(self, run: TracedRun, program: Program, wanted: dict[tuple[str, str], Any]) -> None:
        example = self.example
        advice = "correct the rule or the example; if a filing changes the answer, amend the example in that filing"
        stopped = run.error.diagnostics[0] if run.error else None
        if (stopped.code if stopped else "") != example.fails:
            outcome = (
                f"stops: {stopped.message} [{stopped.code}]"
                if stopped
                else f"does not stop with `{example.fails}`"
            )
            self.fail(
                example.decision,
                "example-failed",
                f"at {self.version} this example {outcome}",
                (stopped and stopped.help) or advice,
            )
            return
        for (kind, name), value in wanted.items():
            got, type = run.outputs[name], program.outputs[name].type
            if problem := _problem(kind, got, value, type):
                self.fail(
                    example.spans[kind, name],
                    "example-failed",
                    f"at {self.version} `{name}` {problem}",
                    advice,
                )


def _problem(kind: str, got: Any, wanted: Any, type: Type) -> str:
    if kind == "expect":
        return "" if got == wanted else f"is {show(got, type)}, not {show(wanted, type)}"
    if kind == "filing_says":
        return f"is {show(got, type)}, so the filing's figure is not wrong" if got == wanted else ""
    odd = [item for item in wanted if (item in (got or ())) != (kind == "includes")]
    return (
        f"{'lacks' if kind == 'includes' else 'holds'} {listed(show(item, type.items) for item in odd)}"
        if odd
        else ""
    )


def _bearing_examples(history: History, step: AppliedFiling) -> Iterator[tuple[Provision, Example]]:
    """Examples that a filing wrote, and those in or about a scope that it reached."""
    snapshot = step.after
    for provision in filter(None, map(snapshot.get, sorted(history.reach(step).provisions))):
        for example in provision.content.examples:
            yield provision, example


def trials(
    history: History, step: AppliedFiling, compiled: Compiled, report: Report, pinned_seen: set[Span]
) -> Iterator[Trial]:
    timeline = history.timeline
    for provision, example in _bearing_examples(history, step):
        citation = step.after.citation(provision.id)
        if example.at is None:
            yield Trial(
                compiled, step.filing.name.replace("baseline", "the baseline"), citation, example, report
            )
        elif example.at not in pinned_seen:
            pinned_seen.add(example.at)
            filing = example.at.text.removeprefix("before:")
            try:
                chosen = timeline.step(filing)
            except RulecError as error:
                found = error.diagnostics[0]
                report.add(example.at, found.code, found.message, citation=citation, help=found.help)
                continue
            snapshot = chosen.after if filing == example.at.text else chosen.before
            yield Trial(history.compile(snapshot), example.at.text, citation, example, report)


def run_examples(history: History) -> Results:
    results = Results()
    pinned: set[Span] = set()
    for step in history.live_steps:
        compiled = history.compile(step.after)
        for root in history.reach(step).scopes:
            lower_scope(compiled.lowering, compiled.lowering.scope_of(root.id))
        for rule in compiled.lowering.members.values():
            if isinstance(rule, Rule) and not rule.is_parameter and not rule.polls:
                results.defined |= {(case.origin.span, rule.name): case.origin for case in rule.cases}
        for provision in filter(None, map(step.after.get, history.reach(step).provisions)):
            results.reached |= _printed(provision)
        for trial in trials(history, step, compiled, results.report, pinned):
            _run(trial, results)
            results.passed += trial.sound
            results.failed += not trial.sound
    return results


def _printed(provision: Provision) -> set[tuple[Span, str]]:
    """A rule that text prints is itself a worked example."""
    names = {one.name for template in provision.content.templates for one in template.names}
    return {
        (one.span, name)
        for name, rule in provision.content.rules.items()
        if name in names
        for one in rule.definitions
    }


def _run(trial: Trial, results: Results) -> None:
    given, wanted = trial.prepare()
    if not trial.sound:
        return
    evaluator = trial.compiled.evaluator(trial.example.decision.text)
    run, program = evaluator.trace(given), evaluator.program
    trial.judge(run, program, wanted)
    for visit in run.all_visits():
        if (rule := program.rules.get(visit.name)) and visit.winner >= 0:
            results.reached.add((rule.cases[visit.winner].origin.span, rule.name))
    for (kind, name), value in wanted.items():
        if kind == "filing_says" and trial.sound:
            type = program.outputs[name].type
            found = Contradiction(
                trial.citation,
                trial.version,
                trial.example.about,
                name,
                show(value, type),
                show(run.outputs[name], type),
            )
            results.contradictions.setdefault(trial.example.spans[kind, name], found)
