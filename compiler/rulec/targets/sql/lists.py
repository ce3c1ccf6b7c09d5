"""Lists in SQL. A list is a fixed row of slots, each of them a plain value, so its greatest length must be known.

That keeps every step a column, which DuckDB works out far faster than a loop over a list of its own.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial, reduce

from rulec.targets.sql import dates, figures
from rulec.targets.sql.choosing import choose, equal, extreme, unless_in_doubt
from rulec.targets.sql.values import (
    DOUBT,
    EMPTY_LIST,
    NONE,
    Columns,
    Slot,
    Unsupported,
    Value,
    all_of,
    any_of,
    case,
    constant,
    strict,
    whole,
)

_MOST_IN_RANGE = 100
# The operator that steps through each range of dates, and the fewest days in a step of one.
_DATE_RANGES = {"range_of_days": ("add_days", 1), "range_of_months": ("add_months", 28)}


def operate(columns: Columns, operator: str, operands: Sequence[Value], optional_items: bool) -> Value:
    operands = [columns.share(operand) for operand in operands]
    if any(operand.in_doubt == "true" for operand in operands):
        return DOUBT
    return unless_in_doubt(operands, _operate(columns, operator, operands, optional_items))


def _operate(columns: Columns, operator: str, operands: Sequence[Value], optional_items: bool) -> Value:
    """The result in the rows where no operand is in doubt."""
    if operator == "list":
        return _list_of(Slot("true", operand) for operand in operands)
    if operator == "join":
        return _list_of(slot for operand in operands for slot in operand.slots)
    if operator == "range":
        return _number_range(*operands)
    if operator in _DATE_RANGES:
        return _date_range(columns, operator, *operands)
    if operator == "in":
        return Value(_holds(columns, operands[1].slots, operands[0], optional_items), "false")
    if operator == "distinct":
        return _distinct(columns, operands[0].slots, optional_items)
    if operator in ("take", "take_last", "item", "first", "last"):
        return _pick(columns, operator, operands[0].slots, *operands[1:])
    return _summarize(columns, operator, operands[0].slots)


def _list_of(slots: Iterable[Slot]) -> Value:
    """An item cannot be in doubt unless its list is."""
    filled = (slot for slot in slots if slot.is_filled != "false")
    return replace(
        EMPTY_LIST, slots=tuple(Slot(slot.is_filled, replace(slot.value, doubt="false")) for slot in filled)
    )


def each(columns: Columns, source: Value, visit: Callable[[Value], tuple[Value, Value]]) -> Value:
    """`visit` gives, for an item, whether it is kept and what then stands for it."""
    source = columns.share(source)
    doubts = [source.in_doubt]
    slots = []
    for slot in source.slots:
        test, value = map(columns.share, visit(slot.value))
        is_kept = columns.name(all_of(slot.is_filled, test.sql))
        doubts += [all_of(slot.is_filled, test.in_doubt), all_of(is_kept, value.in_doubt)]
        slots.append(Slot(is_kept, value))
    return choose([(columns.name(any_of(*doubts)), DOUBT)], _list_of(slots))


def has_any(values: Value) -> Value:
    found = any_of(*(slot.is_filled for slot in values.slots))
    return unless_in_doubt(
        [values], constant(found == "true") if found in ("true", "false") else Value(found, "false")
    )


def _holds(columns: Columns, slots: Sequence[Slot], sought: Value, optional: bool) -> str:
    return any_of(
        *(all_of(slot.is_filled, equal(columns, sought, slot.value, optional).sql) for slot in slots)
    )


def _distinct(columns: Columns, slots: Sequence[Slot], optional: bool) -> Value:
    firsts = []
    for position, slot in enumerate(slots):
        is_repeat = _holds(columns, slots[:position], slot.value, optional)
        firsts.append(Slot(case([(is_repeat, "false")], slot.is_filled), slot.value))
    return _list_of(firsts)


def _count(slots: Sequence[Slot]) -> Value:
    sometimes = [f"{slot.is_filled}::INTEGER" for slot in slots if slot.is_filled != "true"]
    always = len(slots) - len(sometimes)
    if not sometimes:
        return whole(always)
    return Value(f"({' + '.join(sometimes)} + {always})::BIGINT", "false", bound=len(slots))


def _pick(columns: Columns, operator: str, slots: Sequence[Slot], number: Value | None = None) -> Value:
    """Takes items by their positions, which count from the end for `last` and `take_last`."""
    direction = -1 if operator in ("last", "take_last") else 1
    slots, number = slots[::direction], number or whole(1)
    relation = "<=" if operator in ("take", "take_last") else "="
    picked = [
        Slot(all_of(slot.is_filled, _has_position(slots[: index + 1], relation, number)), slot.value)
        for index, slot in enumerate(slots)
    ]
    if relation == "<=":
        return _list_of(picked[::direction])
    return choose([(columns.name(slot.is_filled), slot.value) for slot in picked], NONE)


def _has_position(up_to_it: Sequence[Slot], relation: str, number: Value) -> str:
    if relation == "<=" and number.constant is not None and len(up_to_it) <= number.constant:
        return "true"
    return f"({_count(up_to_it).sql} {relation} {number.sql})"


def _summarize(columns: Columns, operator: str, slots: Sequence[Slot]) -> Value:
    if operator == "count":
        return _count(slots)
    if operator == "sum":
        terms = (columns.share(choose([(slot.is_filled, slot.value)], whole(0))) for slot in slots)
        return reduce(partial(figures.add, "+"), terms, whole(0))
    given = [choose([(slot.is_filled, slot.value)], NONE) for slot in slots]
    if operator == "sorted":
        return _sorted(columns, given)
    if operator in ("lowest", "highest"):
        return extreme(columns, "least" if operator == "lowest" else "greatest", given) if given else NONE
    raise Unsupported


def _sorted(columns: Columns, given: Sequence[Value]) -> Value:
    if not given:
        return EMPTY_LIST
    given = figures.aligned(*given)
    in_order = columns.name(f"list_sort([{', '.join(value.sql for value in given)}], 'ASC', 'NULLS LAST')")
    like = Value("", scale=given[0].scale, bound=max(value.bound for value in given))
    items = (columns.name(f"{in_order}[{position + 1}]") for position in range(len(given)))
    return _list_of(Slot(f"({item} IS NOT NULL)", replace(like, sql=item)) for item in items)


def _number_range(*operands: Value) -> Value:
    start, stop, step = figures.aligned(*operands)
    if None in (start.constant, stop.constant, step.constant):
        raise Unsupported
    if step.constant <= 0:
        return DOUBT
    if (stop.constant - start.constant) // step.constant >= _MOST_IN_RANGE:
        raise Unsupported
    units = range(start.constant, stop.constant + 1, step.constant)
    return _list_of(Slot("true", whole(unit, start.scale)) for unit in units)


def _date_range(columns: Columns, operator: str, start: Value, stop: Value, step: Value) -> Value:
    """The number of slots is an estimate. A row that would need one more is in doubt."""
    shift, days_in_step = _DATE_RANGES[operator]
    span = dates.days_between(start, stop)
    if span is None or step.constant is None:
        raise Unsupported
    if step.constant <= 0:
        return DOUBT
    size = max(span, 0) // (days_in_step * step.constant) + 1
    if size > _MOST_IN_RANGE:
        raise Unsupported
    days = [
        columns.share(dates.operate(columns, shift, (start, whole(step.constant * index))))
        for index in range(size + 1)
    ]
    *are_within, goes_on = (strict("({0} <= {1})", day, stop).sql for day in days)
    within = _list_of(map(Slot, are_within, days))
    return choose([(f"({goes_on} IS NOT false)", DOUBT)], within)
