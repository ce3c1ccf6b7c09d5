"""What a comparison of two versions finds, and its form in JSON."""

from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

from rulec.analysis.diff.affected import Affected, Group
from rulec.analysis.diff.changes import ProvisionChange
from rulec.analysis.diff.directions import Direction
from rulec.analysis.diff.ranges import Limit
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
    # The figures that only the later version takes, where the case leaves them at their defaults.
    defaults: Typed = field(default_factory=dict)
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
    # Where a filing's effect differs from one time to another, what it is in each period in which there is any.
    periods: tuple["DecisionChange", ...] = ()
    first_day: date | None = None
    last_day: date | None = None

    @property
    def parts(self) -> tuple["DecisionChange", ...]:
        return self.periods or (self,)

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
            "periods": [
                {
                    "from": str(period.first_day),
                    "through": period.last_day and str(period.last_day),
                    **period.to_json(),
                }
                for period in self.periods
            ],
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
