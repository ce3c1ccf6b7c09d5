"""Works out what a rulebook of `tiny_rules` means, from its description alone. It imports nothing of rulec."""

import operator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import product

from helpers.tiny_rules import SIDES, Provision, Table

# These stop if an operand is `none`.
NEED_VALUES = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": Fraction, "min": min, "max": max,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
TAKE_NONE = {
    "is": operator.eq,
    "is not": operator.ne,
    "not": operator.not_,
    "is given": lambda value: value is not None,
    "is missing": lambda value: value is None,
}
NO_SAY, NAMES_A_SECTION_OF_BOTH, NAMES_IT = range(3)


@dataclass
class Stop(Exception):
    """Why there is no answer. `rule` is the one that was being worked out, and `reason` is a refusal's."""

    code: str
    rule: str = ""
    reason: str = ""

    @property
    def is_fault(self):
        return self.code not in ("refused", "missing-input")


@dataclass(eq=False)
class Case:
    """A definition, or a table's cell. Of two rows, or two columns, the one of greater standing prevails."""

    provision: Provision
    when: object
    value: object
    row: int | None = None
    column: int | None = None
    row_standing: tuple = ()
    column_standing: bool = True

    @property
    def is_cell(self):
        return self.row is not None


def cases_in(provision, name):
    source = provision.rules[name]
    if not isinstance(source, Table):
        return [Case(provision, True if one.when is None else one.when, one.value) for one in source]
    cases = []
    for number, row in enumerate(source.rows, 1):
        standing = (not any(band.is_rest for band in row.bands), number == source.preferred_row)
        for column, value in enumerate(row.cells):
            across = source.columns[column : column + 1]
            banded = zip([*source.subjects, source.across], [*row.bands, *across], strict=False)
            tests = [_test(subject, *test) for subject, band in banded for test in band.tests]
            when = reduce(lambda left, right: ("and", left, right), tests) if tests else True
            is_named = not any(band.is_rest for band in across)
            cases.append(Case(provision, when, value, number, column, standing, is_named))
    return cases


def _test(subject, test, value):
    if test == "in":
        return ("or", ("is", subject, value[0]), ("is", subject, value[1]))
    return (test, subject, value)


def holds(outer, inner):
    """Whether one citation is the other, or stands above it."""
    return inner.startswith(outer)


class Meaning:
    def __init__(self, book):
        self.book = book
        self._ranked = {}

    def say(self, upper, lower):
        """How firmly a provision, or one above it, claims to prevail over another."""
        says = [NO_SAY]
        for speaker in self.book.provisions:
            # Provisions share the rank of the one above them, which does not rank them among themselves.
            is_shared = holds(speaker.citation, upper.citation) and not holds(
                speaker.citation, lower.citation
            )
            if speaker is upper or is_shared:
                says += [
                    NAMES_A_SECTION_OF_BOTH if holds(named, speaker.citation) else NAMES_IT
                    for named in (*speaker.notwithstanding, *speaker.read_as_outranking)
                    if holds(named, lower.citation)
                ]
        return max(says)

    def prevails(self, upper, lower):
        if upper.provision is not lower.provision:
            say = self.say(upper.provision, lower.provision)
            return say == NAMES_IT or say > self.say(lower.provision, upper.provision)
        if upper.column == lower.column:
            return upper.row_standing > lower.row_standing
        return upper.row == lower.row and upper.column_standing > lower.column_standing

    def ranked(self, name, under=None):
        """A rule's cases, each with all that outrank it. With `under`, only those that this provision outranks.

        Those with the fewest above them come first, and then those that print first.
        """
        key = (name, under and under.citation)
        if key not in self._ranked:
            definers = [provision for provision in self.book.provisions if name in provision.rules]
            if under:
                lower = [case for case, above in self.ranked(name) if _any_in(under, above)]
                definers = [one for one in definers if one is not under and _any_in(one, lower)]
            self._ranked[key] = self._rank([case for one in definers for case in cases_in(one, name)])
        return self._ranked[key]

    def _rank(self, cases):
        above = {case: {other for other in cases if self.prevails(other, case)} for case in cases}
        for middle, case in product(cases, cases):
            if middle in above[case]:
                above[case] |= above[middle]
        return sorted(above.items(), key=lambda entry: len(entry[1]))

    def rules_used_by(self, name):
        """The other rules that a rule's definitions name."""
        expressions = [one for case, _ in self.ranked(name) for one in (case.when, case.value)]
        parts = [part for expression in expressions for part in parts_of(expression)]
        return [other for other in self.book.kinds if other != name and other in parts]

    def outcome(self, expressions, inputs):
        """The value of each of some named expressions, or the `Stop` that comes first."""
        inputs = {"quote": None, "urgent": self.book.urgent_by_default, **inputs}
        try:
            return {name: _Evaluation(self, inputs).value(one) for name, one in expressions.items()}
        except Stop as stop:
            return stop

    def ask(self, inputs):
        return self.outcome({name: ("rule", name) for name in self.book.outputs}, inputs)


def parts_of(expression):
    yield expression
    if isinstance(expression, tuple):
        for operand in expression[1:]:
            yield from parts_of(operand)


def _any_in(provision, cases):
    return any(case.provision is provision for case in cases)


class _Evaluation:
    """Evaluates lazily, from left to right, within one case of one rule."""

    def __init__(self, meaning, inputs, rule="", arguments=None, provision=None):
        self.meaning, self.inputs, self.rule, self.provision = meaning, inputs, rule, provision
        self.names = {side: side for side in SIDES} | inputs | (arguments or {})

    def value(self, expression):
        match expression:
            case bool() | int():
                return expression
            case str() if expression in self.names:
                return self.names[expression]
            case str() if expression in self.meaning.book.kinds:
                return self.call(expression, [])
            case str():
                raise Stop("missing-input")
            case ("refuse", reason):
                raise Stop("refused", self.rule, reason)
            case ("rule", name, *arguments):
                return self.call(name, arguments)
            case ("ordinary", name, *arguments):
                return self.call(name, arguments, under=self.provision)
            case ("if", condition, then, otherwise):
                return self.value(then if self.value(condition) else otherwise)
            case ("and", left, right):
                return self.value(left) and self.value(right)
            case ("or", left, right):
                return self.value(left) or self.value(right)
            case ("otherwise", left, right):
                found = self.value(left)
                return self.value(right) if found is None else found
            case (name, *operands) if name in TAKE_NONE:
                return TAKE_NONE[name](*map(self.value, operands))
            case (name, left, right):
                left, right = self.needed(left), self.needed(right)
                if name == "/" and right == 0:
                    raise Stop("division-by-zero", self.rule)
                return NEED_VALUES[name](left, right)

    def needed(self, expression):
        found = self.value(expression)
        if found is None:
            raise Stop("absent-value", self.rule)
        return found

    def call(self, name, arguments, under=None):
        passed = dict(zip(self.meaning.book.arguments[name], map(self.value, arguments), strict=True))

        def within(case):
            return _Evaluation(self.meaning, self.inputs, name, passed, case.provision)

        ranked, winners = self.meaning.ranked(name, under), []
        for case, above in ranked:
            if above.isdisjoint(winners) and within(case).value(case.when):
                winners.append(case)
        if not winners:
            raise Stop("table-gap" if all(case.is_cell for case, _ in ranked) else "no-value", name)
        if len(winners) > 1:
            raise Stop("table-overlap" if all(case.is_cell for case in winners) else "conflict", name)
        return within(winners[0]).value(winners[0].value)
