"""Lowers a table's column, or the cells of a two-way table, to the cases of a rule."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce

from rulec.ir import units
from rulec.ir.coercion import Mismatch, invalid
from rulec.ir.expressions import Context, always
from rulec.ir.nodes import Apply, Case, Constant, Expr, Origin
from rulec.ir.operators import make_list, operate
from rulec.ir.ranks import Candidate, TableLine
from rulec.source import model, syntax
from rulec_runtime.types import Type


@dataclass(frozen=True)
class _Column:
    """A column of values, at `position` among a row's values. Only a two-way table's has a number and tests."""

    position: int
    line: TableLine = field(default_factory=TableLine)
    tests: tuple[Expr, ...] = ()


def candidates(
    context: Context, table: model.RuleTable, defined: syntax.Signature, origin: Origin
) -> Iterator[Candidate]:
    """A case for each cell that gives a value to the rule that is `defined`."""
    subjects = [context.lower(subject) for subject in table.subjects]
    preferences = _preferences(context, table)
    columns = _columns(context, table, defined, preferences)
    origin = replace(origin, table=table.name.name)
    for number, row in enumerate(table.rows, 1):
        line = TableLine(
            number,
            is_preferred=any(preference.row == number for preference in preferences),
            rest_bands=sum(band.is_rest for band in row.bands),
        )
        row_tests = _row_tests(context, subjects, row)
        for column in columns:
            tests = [*row_tests, *column.tests]
            condition = reduce(_both, tests) if tests else always(table.name)
            value = _cell(context, row.values[column.position])
            case = Case(_cell_origin(origin, row, line, column), condition, value)
            yield Candidate(case, context.provision, row=line, column=column.line)


def _preferences(context: Context, table: model.RuleTable) -> list[model.Preference]:
    stated = [reading.prefer for reading in context.provision.content.readings if reading.prefer]
    return [preference for preference in stated if preference.table.text == table.name.name]


def _columns(
    context: Context, table: model.RuleTable, defined: syntax.Signature, preferences: list[model.Preference]
) -> list[_Column]:
    for position, signature in enumerate(table.defines):
        if signature is defined:
            return [_Column(position)]
    assert table.across
    subject = context.lower(table.across.subject)
    preferred = {preference.column for preference in preferences}
    return [
        _Column(
            position=len(table.defines) + number - 1,
            line=TableLine(number, is_preferred=number in preferred, rest_bands=int(band.is_rest)),
            tests=tuple(_tests(context, subject, band)),
        )
        for number, band in enumerate(table.across.bands, 1)
    ]


def _cell_origin(table: Origin, row: model.Row, line: TableLine, column: _Column) -> Origin:
    span = row.values[column.position].span if column.line.number else row.span
    return replace(table, span=span, row_number=line.number, column_number=column.line.number)


def _row_tests(context: Context, subjects: list[Expr], row: model.Row) -> list[Expr]:
    pairs = zip(subjects, row.bands, strict=True)
    return [test for subject, band in pairs for test in _tests(context, subject, band)]


def _tests(context: Context, subject: Expr, band: syntax.Band) -> list[Expr]:
    """What must hold for a value to fall in a band."""
    edges = [(test, context.lower(edge)) for test, edge in band.limits]
    members = [context.lower(member) for member in band.members]
    if any(units.has_fault(expr.type) for expr in (subject, *dict(edges).values())):
        return [invalid(band.span)]
    try:
        if len(members) > 1:
            return [operate(band.span, "in", (subject, make_list(band.span, members)))]
        if members:
            return [operate(band.span, "==", (subject, members[0]))]
        return [operate(band.span, test, (subject, edge)) for test, edge in edges]
    except Mismatch as mismatch:
        context.report(mismatch)
        return [invalid(band.span)]


def _both(left: Expr, right: Expr) -> Expr:
    return Apply(left.span, units.BOOLEAN, "and", (left, right))


def _cell(context: Context, node: syntax.Node) -> Expr:
    value = context.lower(node)
    if isinstance(value, Constant) and value.type.kind == "text" and value.value in context.scope.choices:
        return replace(value, type=Type("choice", choices=(value.value,)))
    return value
