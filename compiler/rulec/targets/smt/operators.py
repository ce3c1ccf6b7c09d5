"""Encodes the operators and functions whose operands are all worked out first."""

from dataclasses import replace
from fractions import Fraction

from rulec.ir.functions import CALENDAR_OPERATORS, ROUNDINGS
from rulec.ir.nodes import Apply
from rulec.targets.smt.events import Recorder
from rulec.targets.smt.inputs import UNROLLED_ROUNDS, Variables
from rulec.targets.smt.lists import LIST_OPERATORS, Lists, as_list
from rulec.targets.smt.scalars import Scalars
from rulec.targets.smt.terms import ZERO, Term
from rulec.targets.smt.values import NEVER, Items, Value
from rulec_runtime.calendars import Calendar
from rulec_runtime.types import Type

_MOST_WRITTEN_OUT = 120


class Operators:
    def __init__(self, variables: Variables, calendar: Calendar, recorder: Recorder) -> None:
        self.terms = variables.terms
        self.values = variables.values
        self.unroll = variables.unroll
        self.calendar_ends = variables.calendar_ends
        self.lists = Lists(self.values)
        self.scalars = Scalars(self.terms, calendar)
        self.recorder = recorder

    def apply(self, expr: Apply, operands: list[Value], path: Term) -> Value:
        if any(operand.stops for operand in operands):
            return NEVER
        if result := self._on_any_values(expr, operands):
            return result
        if any(operand.data is None for operand in operands):
            return NEVER
        if expr.operator in LIST_OPERATORS:
            source, *positions = operands
            return self.lists.apply(expr.operator, expr.type, as_list(source), *(at.term for at in positions))
        return self._on_figures(expr, [operand.term for operand in operands], path)

    def _on_any_values(self, expr: Apply, operands: list[Value]) -> Value | None:
        """The operators whose operands may be absent."""
        match expr.operator:
            case "given":
                return Value(self.terms.not_(operands[0].absent))
            case "==":
                return Value(self.values.equal(*operands))
            case "!=":
                return Value(self.terms.not_(self.values.equal(*operands)))
            case "record":
                return Value(dict(zip(dict(expr.type.fields), operands, strict=True)))
            case "list":
                return Value(Items(tuple((True, item) for item in operands)))
            case "in":
                return Value(self.lists.contains(operands[0], as_list(operands[1])))
            case "join":
                return Value(self.lists.join(list(map(as_list, operands))))
            case "min" | "lowest_given":
                return self.lists.better(*operands, lower=True)
            case "max" | "highest_given":
                return self.lists.better(*operands, lower=False)
        return None

    def _on_figures(self, expr: Apply, figures: list[Term], path: Term) -> Value:
        terms, operator = self.terms, expr.operator
        is_range = operator.startswith("range")
        if operator == "/":
            self.recorder.note("zero", expr.span, path, terms.equal(figures[1], ZERO))
        elif operator in ROUNDINGS or is_range:
            self.recorder.note("step", expr.span, path, terms.compare("<=", figures[-1], ZERO))
        elif operator == "date":
            self.recorder.note(
                "stop", expr.span, path, terms.unknown("no such date", "Bool", *figures), cause="date"
            )
        if is_range:
            return self._range(expr, path, *figures)
        result = self.scalars.apply(operator, *figures)
        if operator == "add_duration":
            self.recorder.note(
                "stop", expr.span, path, terms.not_(self.values.is_time_of_day(result)), cause="time"
            )
        if self.calendar_ends and operator in CALENDAR_OPERATORS:
            leaves = self.scalars.leaves_calendar(operator, figures, result)
            self.recorder.note("stop", expr.span, path, leaves, cause="date")
        return Value(result)

    def _range(self, expr: Apply, path: Term, start: Term, stop: Term, step: Term) -> Value:
        terms = self.terms
        shift = "add_months" if expr.operator == "range_of_months" else "+"

        def at(index: Term) -> Term:
            return self.scalars.apply(shift, start, terms.multiply(step, index))

        def reaches(index: Term) -> Term:
            return terms.compare("<=", at(index), stop)

        def any_member() -> tuple[Term, Value]:
            index = self.values.fresh(Type("integer")).term
            return terms.and_(terms.compare(">=", index, ZERO), reaches(index)), Value(at(index))

        is_short = isinstance(step, Fraction) and step > 0 and reaches(Fraction(_MOST_WRITTEN_OUT)) is False
        if is_short or self.unroll:
            most = _MOST_WRITTEN_OUT if is_short else UNROLLED_ROUNDS
            self.recorder.note("beyond", expr.span, path, reaches(Fraction(most)))
            entries = ((reaches(index), Value(at(index))) for index in map(Fraction, range(most)))
            return Value(Items(tuple((there, item) for there, item in entries if there is not False)))
        listed = self.values.opaque(terms.unknown(expr.operator, "Real", start, stop, step), any_member)
        length = terms.at_least_one(listed.length)
        return Value(replace(listed, length=terms.ite(terms.compare("<=", start, stop), length, ZERO)))
