"""Gathers everything that differs between two versions: words, figures, logic and behavior."""

from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

from rulec.analysis.diff.affected import Affected, Group
from rulec.analysis.diff.behavior import IDENTICAL, Behavior, compare_programs, have_identical_logic
from rulec.analysis.diff.blame import cited
from rulec.analysis.diff.changes import ProvisionChange, provision_changes
from rulec.analysis.diff.directions import Direction
from rulec.analysis.diff.ranges import Limit
from rulec.analysis.diff.who_is_affected import wording_of
from rulec.analysis.diff.witness_search import ExplainedWitness
from rulec.analysis.proof.example_inputs import related, seeds
from rulec.analysis.proof.prover import Inputs, Outcome, Reality
from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.book.version import BookVersion
from rulec.ir.nodes import Program
from rulec_runtime.errors import Diagnostic
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

# Values by name, each with its type, so that it can be shown or written as JSON.
Typed = dict[str, tuple[Any, Type]]


@dataclass(frozen=True)
class ChangedOutcome:
    """Inputs on which two versions of a decision differ. A side that stopped has its error in place of outputs."""

    inputs: Typed
    before: Typed | Diagnostic
    after: Typed | Diagnostic
    directions: tuple[Direction, ...]
    provisions: tuple[str, ...]
    method: str
    breaks: tuple[str, ...] = ()
    # The row of a table for which it is the example, if any.
    row: str = ""

    def to_json(self) -> dict[str, Any]:
        return {
            "inputs": _values_to_json(self.inputs),
            "before": _values_to_json(self.before),
            "after": _values_to_json(self.after),
            "directions": [str(direction) for direction in self.directions],
            "provisions": list(self.provisions),
            "method": self.method,
            "breaks": list(self.breaks),
        }


def _values_to_json(values: Typed | Diagnostic) -> dict[str, Any]:
    if isinstance(values, Diagnostic):
        return {"error": values.message}
    return {name: to_json(value, type) for name, (value, type) in values.items()}


@dataclass(frozen=True)
class DecisionChange:
    """How one decision differs between two versions.

    `status` is kept, new or gone. `indirect` means that only provisions outside the decision's own changed it.
    The other findings are as in `Behavior`.
    """

    name: str
    citation: str
    status: str
    verdict: str
    method: str
    witnesses: tuple[ChangedOutcome, ...] = ()
    open: tuple[Direction, ...] = ()
    outputs_added: tuple[str, ...] = ()
    outputs_removed: tuple[str, ...] = ()
    indirect: bool = False
    affected: Affected = field(default_factory=Affected)
    # The same in sentences.
    who: tuple[str, ...] = ()
    only_unreal: bool = False
    rows_without_example: int = 0

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "citation": self.citation,
            "status": self.status,
            "verdict": self.verdict,
            "method": self.method,
            "witnesses": [witness.to_json() for witness in self.witnesses],
            "open": [str(direction) for direction in self.open],
            "outputs_added": list(self.outputs_added),
            "outputs_removed": list(self.outputs_removed),
            "indirect": self.indirect,
            "affected": _affected_to_json(self.affected),
        }


def _affected_to_json(affected: Affected) -> dict[str, Any]:
    groups, limits = map(_group_to_json, affected.groups), map(_limit_to_json, affected.within)
    return {"whole": affected.is_whole, "groups": list(groups), "only_where": list(limits)}


def _group_to_json(group: Group) -> dict[str, Any]:
    return {
        "where": list(map(_limit_to_json, group.limits)),
        "directions": list(map(str, group.directions)),
        "parts": list(map(_group_to_json, group.parts)),
    }


def _limit_to_json(limit: Limit) -> dict[str, Any]:
    tests = {test: to_json(value, limit.type) for test, value in limit.bounds or ()}
    if limit.values:
        tests["not in" if limit.is_other else "in"] = [to_json(value, limit.type) for value in limit.values]
    may_be_given = bool(limit.values) or limit.bounds is not None
    return {"input": limit.name, "given": tests if may_be_given else None, "left_out": limit.may_be_left_out}


@dataclass(frozen=True)
class VersionDiff:
    """How two versions differ."""

    before: str
    after: str
    provisions: tuple[ProvisionChange, ...]
    decisions: tuple[DecisionChange, ...]

    def to_json(self) -> dict[str, Any]:
        """What `rulec diff --json` prints."""
        return {
            "before": self.before,
            "after": self.after,
            "provisions": [_provision_to_json(change) for change in self.provisions],
            "decisions": [decision.to_json() for decision in self.decisions],
        }


def _provision_to_json(change: ProvisionChange) -> dict[str, Any]:
    fields = asdict(change)
    return {**fields, "figures": list(fields["figures"]), "logic": list(fields["logic"])}


def compare(history: History, old: BookVersion, new: BookVersion, *, search: bool) -> VersionDiff:
    """How two versions differ. Without `search`, nothing is proved and no witness is sought."""
    before, after = old.compiled, new.compiled
    reached = history.reach_between(before.snapshot, after.snapshot).provisions
    changes = dict(provision_changes(before, after, reached))
    changed = {id for id, change in changes.items() if change.figures or change.logic}
    comparer = _DecisionComparer(
        before=before, after=after, reached=reached, changed=changed, search=search, first_day=new.judged_on
    )
    names = sorted({*before.snapshot.decisions, *after.snapshot.decisions})
    return VersionDiff(
        before=old.name,
        after=new.name,
        provisions=tuple(changes.values()),
        decisions=tuple(comparer.compare(name) for name in names),
    )


@dataclass(frozen=True)
class _DecisionComparer:
    """Compares the decisions of two versions.

    `reached` has the ids of the provisions that can differ, and `changed` of those whose figures or logic do.
    """

    before: Compiled
    after: Compiled
    reached: frozenset[str]
    changed: set[str]
    search: bool
    first_day: date | None
    # The changed rows that have an example in some decision so far.
    rows_shown: set[str] = field(default_factory=set)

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
            examples=[*related(self.after, new), *related(self.before, old)],
        )
        behavior = compare_programs(
            old, new, examples, reality=reality, changed=self.changed, rows_shown=self.rows_shown
        )
        self.rows_shown.update(change.row for change in behavior.changes)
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
            who=tuple(wording_of(name, self.after, self.before).affected(behavior.affected, shown)),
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
