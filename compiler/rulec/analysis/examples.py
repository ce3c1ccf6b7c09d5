"""Runs a rulebook's examples at every version that they can affect, and notes what they never reach."""

from dataclasses import dataclass, field
from datetime import date

from rulec.analysis.trials import Expectation, Trial, TrialFinder
from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.book.evaluator import TracedRun
from rulec.history.dating import dated
from rulec.history.reach import Reach
from rulec.history.snapshot import Provision
from rulec.ir.checks import lower_scope
from rulec.ir.nodes import Origin, Program, Rule
from rulec.source.positions import Report, Span
from rulec_runtime.values import show

# A definition or table cell: where it is written, and the name of the rule that it defines.
DefinitionKey = tuple[Span, str]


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
class ExampleResults:
    """How the examples fared, and which definitions they reached."""

    report: Report = field(default_factory=Report)
    passed: int = 0
    failed: int = 0
    contradictions: dict[Span, Contradiction] = field(default_factory=dict)
    defined: dict[DefinitionKey, Origin] = field(default_factory=dict)
    reached: set[DefinitionKey] = field(default_factory=set)

    @property
    def unreached(self) -> list[tuple[str, Origin]]:
        """The rule's name and the origin of each definition that no example reached."""
        return [
            (name, origin)
            for (span, name), origin in self.defined.items()
            if (span, name) not in self.reached
        ]


def run_examples(history: History) -> ExampleResults:
    results = ExampleResults()
    finder = TrialFinder(history, results.report)
    for step in history.live_steps:
        applied = dated(step, date.today())
        compiled = history.compile(applied.after)
        reach = history.reach(applied)
        results.defined |= _definitions(compiled, reach)
        for provision in filter(None, map(applied.after.get, reach.provisions)):
            results.reached |= _printed_definitions(provision)
        for trial in finder.trials(applied, step.name_in_sentence, compiled):
            _run(trial, results)
            if trial.failed:
                results.failed += 1
            else:
                results.passed += 1
    return results


def _definitions(compiled: Compiled, reach: Reach) -> dict[DefinitionKey, Origin]:
    """The definitions and table cells that the reached scopes hold or use."""
    lowering = compiled.lowering
    for root in reach.scopes:
        lower_scope(lowering, lowering.scope_of(root.id))
    return {
        (case.origin.span, rule.name): case.origin
        for rule in lowering.members.values()
        if isinstance(rule, Rule) and not rule.is_parameter and not rule.polls
        for case in rule.cases
    }


def _printed_definitions(provision: Provision) -> set[DefinitionKey]:
    """The definitions whose rule the provision's text prints, which is itself a worked example."""
    printed = {name.name for template in provision.content.templates for name in template.names}
    return {
        (definition.span, name)
        for name, rule in provision.content.rules.items()
        if name in printed
        for definition in rule.definitions
    }


def _run(trial: Trial, results: ExampleResults) -> None:
    given, expectations = trial.prepare()
    if trial.failed:
        return
    evaluator = trial.compiled.evaluator(trial.example.decision.text)
    run = evaluator.trace(given)
    trial.judge(run, expectations)
    results.reached |= _winning_definitions(run, evaluator.program)
    if trial.failed:
        return
    for expectation in expectations:
        if expectation.kind == "filing_says":
            results.contradictions.setdefault(expectation.span, _contradiction(trial, expectation, run))


def _winning_definitions(run: TracedRun, program: Program) -> set[DefinitionKey]:
    winners = set()
    for visit in run.all_visits():
        rule = program.rules.get(visit.name)
        if rule and visit.winner >= 0:
            winners.add((rule.cases[visit.winner].origin.span, rule.name))
    return winners


def _contradiction(trial: Trial, expectation: Expectation, run: TracedRun) -> Contradiction:
    return Contradiction(
        citation=trial.citation,
        version=trial.version,
        about=trial.example.about,
        output=expectation.output,
        filing_says=show(expectation.value, expectation.type),
        rule_gives=show(run.outputs[expectation.output], expectation.type),
    )
