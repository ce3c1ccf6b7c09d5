"""Everything that differs between two versions: words, figures, logic and behaviour."""

from dataclasses import asdict, dataclass
from typing import Any

from rulec.analysis.diff.behaviour import IDENTICAL, Difference, compare_programs
from rulec.analysis.diff.blame import cited
from rulec.analysis.diff.changes import ProvisionChange, provision_changes
from rulec.analysis.proof.example_inputs import seeds
from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.book.version import BookVersion
from rulec.ir.digest import Digests
from rulec.ir.nodes import Program
from rulec_runtime.errors import Diagnostic
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

# A value with its type, so that it can be shown or written as JSON.
Typed = dict[str, tuple[Any, Type]]


@dataclass(frozen=True)
class ChangedOutcome:
    """A witness. A side that stopped has its error in place of outputs."""

    inputs: Typed
    before: Typed | Diagnostic
    after: Typed | Diagnostic
    directions: tuple[str, ...]
    provisions: tuple[str, ...]
    method: str

    def to_json(self) -> dict[str, Any]:
        def side(values: Typed | Diagnostic) -> dict[str, Any]:
            if isinstance(values, Diagnostic):
                return {"error": values.message}
            return {name: to_json(*typed) for name, typed in values.items()}

        sides = {"inputs": side(self.inputs), "before": side(self.before), "after": side(self.after)}
        return {
            **sides,
            "directions": list(self.directions),
            "provisions": list(self.provisions),
            "method": self.method,
        }


@dataclass(frozen=True)
class DecisionChange:
    """`status` is kept, new or gone. `indirect` means that only provisions outside the decision's own changed it."""

    name: str
    citation: str
    status: str
    verdict: str
    method: str
    witnesses: tuple[ChangedOutcome, ...] = ()
    open: tuple[str, ...] = ()
    outputs_added: tuple[str, ...] = ()
    outputs_removed: tuple[str, ...] = ()
    indirect: bool = False

    def to_json(self) -> dict[str, Any]:
        plain = {
            name: list(value) if isinstance(value, tuple) else value for name, value in vars(self).items()
        }
        return {**plain, "witnesses": [case.to_json() for case in self.witnesses]}


@dataclass(frozen=True)
class VersionDiff:
    """How two versions differ."""

    before: str
    after: str
    provisions: tuple[ProvisionChange, ...]
    decisions: tuple[DecisionChange, ...]

    def to_json(self) -> dict[str, Any]:
        """What `rulec diff --json` prints."""
        provisions = [
            {**asdict(one), "figures": [*map(asdict, one.figures)], "logic": [*map(asdict, one.logic)]}
            for one in self.provisions
        ]
        return {
            "before": self.before,
            "after": self.after,
            "provisions": provisions,
            "decisions": [one.to_json() for one in self.decisions],
        }


def compare(history: History, old: BookVersion, new: BookVersion, *, search: bool) -> VersionDiff:
    before, after = old.compiled, new.compiled
    reached = history.reach_between(before.snapshot, after.snapshot).provisions
    names = sorted({*before.snapshot.decisions, *after.snapshot.decisions})
    changes = dict(provision_changes(before, after, reached))
    changed = {id for id, change in changes.items() if change.figures or change.logic} if search else None
    decisions = tuple(_decision(name, before, after, reached, changed) for name in names)
    return VersionDiff(old.name, new.name, tuple(changes.values()), decisions)


def _decision(
    name: str, before: Compiled, after: Compiled, reached: frozenset[str], changed: set[str] | None
) -> DecisionChange:
    """Without the `changed` provisions, nothing is proved or searched for."""
    old_owners, new_owners = before.snapshot.decision_owners(name), after.snapshot.decision_owners(name)
    if not old_owners:
        return DecisionChange(name, after.snapshot.citation(new_owners[0].id), "new", "changed", "it is new")
    if not new_owners:
        return DecisionChange(
            name, before.snapshot.citation(old_owners[0].id), "gone", "changed", "it is gone"
        )
    owner = new_owners[0].id
    if owner not in reached:
        return DecisionChange(name, after.snapshot.citation(owner), "kept", "same", IDENTICAL)
    old, new = before.program(name), after.program(name)
    if changed is None and Digests(old).whole != Digests(new).whole:
        return DecisionChange(
            name, new.origin.citation, "kept", "unknown", "its logic differs, and was not compared"
        )
    behaviour = compare_programs(old, new, [*seeds(after, new), *seeds(before, old)], changed=changed)
    causes = [origin.provision for change in behaviour.changes for origin in change.responsible]
    own = {
        one.id for side, id in ((before, old_owners[0].id), (after, owner)) for one in side.snapshot.walk(id)
    }
    return DecisionChange(
        name,
        new.origin.citation,
        "kept",
        behaviour.verdict,
        behaviour.method,
        tuple(_case(change, (old, new), after) for change in behaviour.changes),
        behaviour.open,
        tuple(output for output in new.outputs if output not in old.outputs),
        tuple(output for output in old.outputs if output not in new.outputs),
        bool(causes) and own.isdisjoint(causes),
    )


def _case(change: Difference, programs: tuple[Program, Program], after: Compiled) -> ChangedOutcome:
    witness, types = change.witness, programs[0].input_types | programs[1].input_types
    sides = [
        outcome
        if isinstance(outcome, Diagnostic)
        else {name: (outcome[name], expr.type) for name, expr in program.outputs.items()}
        for outcome, program in zip(witness.outcomes, programs, strict=True)
    ]
    declared = list(after.lowering.scope_of(programs[1].origin.provision).inputs)
    names = sorted(
        witness.inputs, key=lambda name: declared.index(name) if name in declared else len(declared)
    )
    inputs = {name: (witness.inputs[name], types[name]) for name in names}
    return ChangedOutcome(
        inputs,
        sides[0],
        sides[1],
        change.directions,
        tuple(cited(change.responsible, after.snapshot)),
        witness.method,
    )
