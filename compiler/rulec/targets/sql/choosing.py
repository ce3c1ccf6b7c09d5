"""Choices between values, which must tell a value that is in doubt from one that is absent."""

from collections.abc import Sequence
from dataclasses import replace

from rulec.targets.sql import figures
from rulec.targets.sql.values import DOUBT, Columns, Slot, Value, any_of, case, constant, total

_Branches = Sequence[tuple[str, Value]]


def choose(branches: _Branches, otherwise: Value) -> Value:
    """The value of the first branch whose test is true."""
    open_branches = [(test, value) for test, value in branches if test != "false"]
    if not open_branches:
        return otherwise
    if open_branches[0][0] == "true":
        return open_branches[0][1]
    values = figures.aligned(*(value for _, value in open_branches), otherwise)
    *scaled, last = values
    sql = case([(test, value.sql) for (test, _), value in zip(open_branches, scaled, strict=True)], last.sql)
    for value in values:
        if value.sql == sql and value.constant is not None:
            return value
    doubt = case([(test, value.in_doubt) for test, value in open_branches], otherwise.in_doubt)
    slots = _chosen_slots([*open_branches, ("true", otherwise)])
    return Value(sql, doubt, last.scale, max(value.bound for value in values), slots=slots)


def _chosen_slots(branches: _Branches) -> tuple[Slot, ...]:
    """The slots of every branch, filled only where that branch is taken."""
    slots = []
    for position, (test, value) in enumerate(branches):
        # What a list holds does not matter where it is in doubt.
        earlier = [(taken, "false") for taken, other in branches[:position] if other != DOUBT]
        slots += [Slot(case([*earlier, (test, slot.is_filled)], "false"), slot.value) for slot in value.slots]
    return tuple(slot for slot in slots if slot.is_filled != "false")


def unless_in_doubt(needed: Sequence[Value], result: Value) -> Value:
    return choose([(any_of(*(value.in_doubt for value in needed)), DOUBT)], result)


def required(value: Value) -> Value:
    """Drops the doubt of a value that is not optional, since being NULL says as much."""
    return value if value.doubt in (None, "false") else replace(value, doubt=None)


def equal(columns: Columns, left: Value, right: Value, optional: bool) -> Value:
    left, right = figures.aligned(left, right)
    if left.constant is not None and right.constant is not None:
        return constant(left.constant == right.constant)
    if not optional:
        return total("({0} = {1})", left, right)
    left, right = columns.share(left), columns.share(right)
    if "NULL" in (left.sql, right.sql) and (left.constant, right.constant) != (None, None):
        return unless_in_doubt((left, right), constant(False))
    alike = Value(f"({left.sql} IS NOT DISTINCT FROM {right.sql})", "false")
    return required(unless_in_doubt((left, right), alike))


def extreme(columns: Columns, function: str, values: Sequence[Value]) -> Value:
    """The `least` or the `greatest` of those values that are not absent."""
    values = [columns.share(value) for value in figures.aligned(*values)]
    given = [value.sql for value in values if value.sql != "NULL"]
    sql = f"{function}({', '.join(given)})" if given else "NULL"
    return unless_in_doubt(values, Value(sql, "false", values[0].scale, max(value.bound for value in values)))
