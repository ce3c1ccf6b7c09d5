"""Gathers everything that differs between two versions: words, figures, logic and behavior."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby

from rulec.analysis.diff.behavior import IDENTICAL, Behavior, compare_programs, have_identical_logic
from rulec.analysis.diff.blame import cited
from rulec.analysis.diff.changes import ProvisionChange, provision_changes
from rulec.analysis.diff.directions import have_same_outputs, shared_outputs
from rulec.analysis.diff.findings import ChangedOutcome, DecisionChange, Typed, VersionDiff
from rulec.analysis.diff.who_is_affected import wording_of
from rulec.analysis.diff.witness_search import ExplainedWitness
from rulec.analysis.proof.example_inputs import related, seeds
from rulec.analysis.proof.prover import Inputs, Outcome, Reality
from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.book.version import BookVersion
from rulec.history.periods import periods
from rulec.ir.digest import Digests
from rulec.ir.nodes import Constant, Program
from rulec_runtime.calendars import Calendar
from rulec_runtime.errors import Diagnostic
from rulec_runtime.types import NUMERIC_KINDS

# The weightiest first.
_VERDICTS = ("changed", "unknown", "same")


def compare(history: History, old: BookVersion, new: BookVersion, *, search: bool) -> VersionDiff:
    """How two versions differ. Without `search`, nothing is proved and no witness is sought."""
    comparer = _DecisionComparer(history, old.compiled, new.compiled, new.judged_on, search=search)
    names = sorted({*old.snapshot.decisions, *new.snapshot.decisions})
    over_time = []
    if old.name == f"before:{new.name}":
        for day, before, after in periods(history.timeline, history.timeline.named(new.name), date.today()):
            versions = (history.compile(before), history.compile(after))
            over_time.append(_DecisionComparer(history, *versions, day, search=search))
    return VersionDiff(
        before=old.name,
        after=new.name,
        provisions=tuple(comparer.changes.values()),
        decisions=tuple(_with_periods(comparer, name, over_time) for name in names),
    )


def _with_periods(
    main: "_DecisionComparer", name: str, over_time: Sequence["_DecisionComparer"]
) -> DecisionChange:
    """A change may be hidden on a filing's first day, as under a waiver, or may begin or end on a later one."""
    found = main.compare(name)
    if found.status != "kept" or len(over_time) < 2:
        return found
    starts = [next(alike) for _, alike in groupby(over_time, lambda comparer: comparer.difference(name))]
    if len(starts) == 1:
        return found
    parts = []
    for comparer, following in zip(starts, [*starts[1:], None], strict=True):
        part = found if comparer.difference(name) == main.difference(name) else comparer.compare(name)
        last_day = following.first_day - timedelta(days=1) if following and following.first_day else None
        if part.verdict != "same":
            parts.append(replace(part, first_day=comparer.first_day, last_day=last_day))
    worst = min((found, *parts), key=lambda part: _VERDICTS.index(part.verdict))
    return replace(found, verdict=worst.verdict, method=worst.method, periods=tuple(parts))


class _DecisionComparer:
    """Compares the decisions of two versions, for facts from `first_day` on."""

    def __init__(
        self, history: History, before: Compiled, after: Compiled, first_day: date | None, *, search: bool
    ) -> None:
        self.before = before
        self.after = after
        self.first_day = first_day
        self.search = search
        # The ids of the provisions that can differ.
        self.reached = history.reach_between(before.snapshot, after.snapshot).provisions
        # The changed rows that have an example in some decision so far.
        self.rows_shown: set[str] = set()

    @cached_property
    def changes(self) -> dict[str, ProvisionChange]:
        return dict(provision_changes(self.before, self.after, self.reached))

    def difference(self, name: str) -> tuple[str, str] | None:
        """Identifies the two forms of a decision, if it has two."""
        owners = [compiled.snapshot.decision_owners(name) for compiled in (self.before, self.after)]
        if not all(owners) or owners[1][0].id not in self.reached:
            return None
        old, new = (Digests(compiled.program(name)).whole for compiled in (self.before, self.after))
        return None if old == new else (old, new)

    def compare(self, name: str) -> DecisionChange:
        old_owners = self.before.snapshot.decision_owners(name)
        new_owners = self.after.snapshot.decision_owners(name)
        if not new_owners:
            citation = self.before.snapshot.citation(old_owners[0].id)
            return DecisionChange(name, citation, status="gone", verdict="changed", method="it is gone")
        citation = self.after.snapshot.citation(new_owners[0].id)
        if not old_owners:
            return DecisionChange(name, citation, status="new", verdict="changed", method="it is new")
        if new_owners[0].id not in self.reached:
            return DecisionChange(name, citation, status="kept", verdict="same", method=IDENTICAL)
        return self._compare_logic(name)

    def _compare_logic(self, name: str) -> DecisionChange:
        old, new = self.before.program(name), self.after.program(name)
        citation = new.origin.citation
        if not self.search and not have_identical_logic(old, new):
            method = "its logic differs, and was not compared"
            return DecisionChange(name, citation, status="kept", verdict="unknown", method=method)
        examples = [*seeds(self.after, new), *seeds(self.before, old)]
        reality = Reality(
            assumed=self.after.assumptions(new),
            first_day=self.first_day,
            calendar=Calendar(new.calendar, new.closed) if new.calendar else None,
            examples=[*related(self.after, new), *related(self.before, old)],
        )
        changed = {id for id, change in self.changes.items() if change.figures or change.logic}
        behavior = compare_programs(
            old, new, examples, reality=reality, changed=changed, rows_shown=self.rows_shown
        )
        self.rows_shown.update(change.row for change in behavior.changes)
        only = [] if have_same_outputs(old, new) else list(shared_outputs(old, new))
        shown = [direction for change in behavior.changes for direction in change.directions]
        return DecisionChange(
            name,
            citation,
            status="kept",
            verdict=behavior.verdict,
            method=behavior.method,
            witnesses=tuple(self._changed_outcome(change, old, new) for change in behavior.changes),
            open=behavior.open,
            outputs_added=tuple(output for output in new.outputs if output not in old.outputs),
            outputs_removed=tuple(output for output in old.outputs if output not in new.outputs),
            indirect=self._is_indirect(name, behavior),
            affected=behavior.affected,
            who=tuple(wording_of(name, self.after, self.before).affected(behavior.affected, shown, only)),
            only_unreal=behavior.only_unreal,
            rows_without_example=behavior.rows_without_example,
        )

    def _is_indirect(self, name: str, behavior: Behavior) -> bool:
        causes = {origin.provision for change in behavior.changes for origin in change.responsible}
        own = set()
        for snapshot in (self.before.snapshot, self.after.snapshot):
            owner = snapshot.decision_owners(name)[0]
            own |= {provision.id for provision in snapshot.walk(owner.id)}
        return bool(causes) and causes.isdisjoint(own)

    def _changed_outcome(self, change: ExplainedWitness, old: Program, new: Program) -> ChangedOutcome:
        before, after = change.witness.outcomes
        return ChangedOutcome(
            inputs=self._typed_inputs(change.witness.inputs, old, new),
            before=_typed_outputs(before, old),
            after=_typed_outputs(after, new),
            directions=change.directions,
            provisions=tuple(cited(change.responsible, self.after.snapshot)),
            method=change.witness.method,
            breaks=change.breaks,
            defaults=_new_defaults(change.witness.inputs, old, new),
            row=change.row,
        )

    def _typed_inputs(self, inputs: Inputs, old: Program, new: Program) -> Typed:
        """The inputs in the order in which the decision's scope declares them, and then any others."""
        types = old.input_types | new.input_types
        declared = self.after.lowering.scope_of(new.origin.provision).inputs
        names = [name for name in declared if name in inputs]
        names += [name for name in inputs if name not in declared]
        return {name: (inputs[name], types[name]) for name in names}


def _typed_outputs(outcome: Outcome, program: Program) -> Typed | Diagnostic:
    if isinstance(outcome, Diagnostic):
        return outcome
    return {name: (outcome[name], expr.type) for name, expr in program.outputs.items()}


def _new_defaults(inputs: Inputs, old: Program, new: Program) -> Typed:
    return {
        given.name: (given.default.value, given.type)
        for given in new.inputs.values()
        if isinstance(given.default, Constant)
        and given.type.kind in NUMERIC_KINDS
        and given.name not in {*inputs, *old.input_types}
    }
