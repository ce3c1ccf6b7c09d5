"""A reference interpreter of the IR. It shares no code with the runtime, and holds every figure as a fraction."""

import operator
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import ceil, floor

import holidays

from rulec.ir import nodes

DAY = timedelta(days=1)
NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]


class Stopped(Exception):
    """The evaluation has no answer."""


def exact(value):
    if isinstance(value, dict):
        return {name: exact(field) for name, field in value.items()}
    if isinstance(value, list):
        return [exact(item) for item in value]
    return Fraction(value) if isinstance(value, Decimal | int) and not isinstance(value, bool) else value


def require(condition, value=None):
    if not condition:
        raise Stopped
    return value


@cache
def is_open(day):
    return day.weekday() < 5 and day not in holidays.financial_holidays("XNYS", years=day.year)


def until(day, step, found):
    while not found(day):
        day += step
    return day


def add_months(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + int(months), 12)
    first = date(year, month + 1, 1)
    return max(one for one in (first + DAY * offset for offset in range(day.day)) if one.month == first.month)


def add_business_days(day, count):
    step = DAY if count > 0 else -DAY
    for _ in range(abs(int(count))):
        day = until(day + step, step, is_open)
    return day


def listing(start, stop, step, at):
    require(step > 0)
    items = []
    while (item := at(start, step * len(items))) <= stop:
        items.append(item)
    return items


def rounding(to_whole):
    return lambda value, step: to_whole(value / require(step > 0, step)) * step


def best(choose):
    return lambda *values: choose((value for value in values if value is not None), default=None)


def item(values, position):
    return values[int(position) - 1] if 1 <= position <= len(values) else None


OPERATORS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "abs": abs, "not": operator.not_,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne,
    "/": lambda left, right: left / require(right != 0, right),
    "given": lambda value: value is not None,
    "multiple_of": lambda value, step: value % step == 0 if step else value == 0,
    "min": min, "max": max, "lowest_given": best(min), "highest_given": best(max),
    "round_down": rounding(floor), "round_up": rounding(ceil), "round_half_even": rounding(round),
    "round_half_up": rounding(lambda x: floor(x + Fraction(1, 2)) if x > 0 else ceil(x - Fraction(1, 2))),
    "list": lambda *items: list(items),
    "in": lambda value, values: value in values,
    "join": lambda *parts: [value for part in parts for value in part],
    "count": len, "sum": sum, "sorted": sorted, "item": item,
    "distinct": lambda values: [one for index, one in enumerate(values) if one not in values[:index]],
    "lowest": lambda values: best(min)(*values), "highest": lambda values: best(max)(*values),
    "first": lambda values: item(values, 1), "last": lambda values: item(values, len(values)),
    "take": lambda values, count: [one for index, one in enumerate(values) if index < count],
    "take_last": lambda values, count: [one for index, one in enumerate(values) if len(values) - index <= count],
    "range": lambda *span: listing(*span, operator.add),
    "range_of_days": lambda *span: listing(*span, lambda day, days: day + DAY * int(days)),
    "range_of_months": lambda *span: listing(*span, add_months),
    "add_days": lambda day, days: day + DAY * int(days), "add_months": add_months, "add_business_days": add_business_days,
    "days_since": lambda end, start: (end - start).days,
    "month_of": lambda day: day.month, "day_of": lambda day: day.day,
    "weekday": lambda day: NAMES[day.weekday()],
    "weekday_on_or_after": lambda name, day: until(day, DAY, lambda one: NAMES[one.weekday()] == name),
    "start_of_week": lambda day: until(day, -DAY, lambda one: one.weekday() == 0),
    "start_of_month": lambda day: until(day, -DAY, lambda one: one.day == 1),
    "end_of_month": lambda day: until(day, DAY, lambda one: (one + DAY).day == 1),
    "start_of_quarter": lambda day: until(day, -DAY, lambda one: one.day == 1 and one.month % 3 == 1),
    "end_of_quarter": lambda day: until(day, DAY, lambda one: (one + DAY).day == 1 and one.month % 3 == 0),
    "is_business_day": is_open,
    "business_day_on_or_before": lambda day: until(day, -DAY, is_open),
    "business_day_on_or_after": lambda day: until(day, DAY, is_open),
}  # fmt: skip


def interpret(program, inputs):
    def member(key, arguments):
        found = program.members[key]
        if isinstance(found, nodes.Input):
            if found.name in inputs:
                return exact(inputs[found.name])
            return value(found.default, {}) if found.default else require(found.type.optional)
        scope = dict(zip(dict(found.arguments), arguments, strict=True))
        winners = []
        for position, case in enumerate(found.cases):
            if not set(case.yields_to) & set(winners) and value(case.condition, scope):
                winners.append(position)
        require(len(winners) == 1)
        return value(found.cases[winners[0]].value, scope)

    def value(expr, scope):
        match expr:
            case nodes.Constant():
                return exact(expr.value)
            case nodes.Local():
                return scope[expr.name]
            case nodes.RuleRef() | nodes.InputRef():
                return member(expr.key, [value(part, scope) for part in expr.parts])
            case nodes.If():
                return value(expr.then if value(expr.condition, scope) else expr.otherwise, scope)
            case nodes.Present():
                found = value(expr.value, scope)
                return require(found is not None, found)
            case nodes.Field():
                return value(expr.record, scope)[expr.name]
            case nodes.Refuse():
                raise Stopped
            case nodes.Each():
                scopes = ({**scope, expr.variable: one} for one in value(expr.source, scope))
                kept = (value(expr.value, inner) for inner in scopes if value(expr.condition, inner))
                return any(kept) if expr.stops else list(kept)
            case nodes.Repeat():
                states = [value(expr.start, scope)]
                while not value(expr.until, inner := {**scope, expr.variable: states[-1]}):
                    require(len(states) < expr.most)
                    states.append(value(expr.step, inner))
                return states
        operands = (value(part, scope) for part in expr.operands)
        if expr.operator in ("and", "or"):
            return (all if expr.operator == "and" else any)(operands)
        if expr.operator == "otherwise":
            return next((one for one in operands if one is not None), None)
        if expr.operator == "record":
            return dict(zip(dict(expr.type.fields), operands, strict=True))
        return exact(OPERATORS[expr.operator](*operands))

    return {name: value(expr, {}) for name, expr in program.outputs.items()}
