"""Lowers a table's column, or the cells of a two-way table, to the cases of a rule."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce

from rulec.ir import tiers, units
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
    if table.is_marginal and _has_rates(table, columns):
        yield from _marginal_candidates(context, table, subjects, columns, origin)
        return
    merits = [tiers.merits(context, table, column.position) for column in columns]
    for number, row in enumerate(table.rows, 1):
        line = TableLine(
            number,
            is_preferred=any(preference.row == number for preference in preferences),
            rest_bands=sum(band.is_rest for band in row.bands),
        )
        row_tests = _all_tests(context, subjects, row.bands)
        for column, merit in zip(columns, merits, strict=True):
            condition = _all_of([*row_tests, *column.tests], table)
            value = _cell(context, row.values[column.position])
            case = Case(_cell_origin(origin, row, line, column), condition, value)
            yield Candidate(
                case, context.provision, row=replace(line, merit=merit[number - 1]), column=column.line
            )


def _has_rates(table: model.RuleTable, columns: list[_Column]) -> bool:
    """False of a column that only names the tiers, or that numbers them beside a column of rates."""
    cells = [row.values[column.position] for row in table.rows for column in columns]
    literals = [cell for cell in cells if isinstance(cell, syntax.Literal)]
    if len(literals) < len(cells):
        return True
    if all(cell.kind == "text" for cell in literals):
        return False
    is_counting = all(cell.kind == "integer" for cell in literals) and {
        cell.value for cell in literals
    } == set(range(1, len({cell.value for cell in literals}) + 1))
    return not (is_counting and len(columns) < len(table.rows[0].values))


def _marginal_candidates(
    context: Context, table: model.RuleTable, subjects: list[Expr], columns: list[_Column], origin: Origin
) -> Iterator[Candidate]:
    """One case for each set of tiers. Its last `when` column has the tiers, and any others pick the set."""
    sets: dict[tuple[syntax.Band, ...], list[model.Row]] = {}
    for row in table.rows:
        sets.setdefault(row.bands[:-1], []).append(row)
    for bands, rows in sets.items():
        line = TableLine(table.rows.index(rows[0]) + 1, rest_bands=sum(band.is_rest for band in bands))
        for column in columns:
            tests = [*_all_tests(context, subjects[:-1], bands), *column.tests]
            try:
                total, is_covered, parts = tiers.marginal_total(context, subjects[-1], rows, column.position)
            except Mismatch as mismatch:
                context.report(mismatch)
                total, is_covered, parts = invalid(mismatch.span), [], ()
            case = Case(
                _cell_origin(origin, rows[0], line, column),
                _all_of([*tests, *is_covered], table),
                total,
                tiers=parts,
            )
            yield Candidate(case, context.provision, row=line, column=column.line)


def _all_of(tests: list[Expr], table: model.RuleTable) -> Expr:
    return reduce(_both, tests) if tests else always(table.name)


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
    subjects = [context.lower(subject) for subject in table.across.subjects]
    preferred = {preference.column for preference in preferences}
    return [
        _Column(
            position=len(table.defines) + number - 1,
            line=TableLine(
                number, is_preferred=number in preferred, rest_bands=sum(band.is_rest for band in bands)
            ),
            tests=tuple(_all_tests(context, subjects, bands)),
        )
        for number, bands in enumerate(table.across.columns, 1)
    ]


def _cell_origin(table: Origin, row: model.Row, line: TableLine, column: _Column) -> Origin:
    span = row.values[column.position].span if column.line.number else row.span
    return replace(table, span=span, row_number=line.number, column_number=column.line.number)


def _all_tests(context: Context, subjects: list[Expr], bands: tuple[syntax.Band, ...]) -> list[Expr]:
    pairs = zip(subjects, bands, strict=True)
    return [test for subject, band in pairs for test in _tests(context, subject, band)]


def _tests(context: Context, subject: Expr, band: syntax.Band) -> list[Expr]:
    """What must hold for a value to fall in a band."""
    if band.condition:
        return [context.condition(band.condition)]
    edges = [(test, context.lower(edge)) for test, edge in band.limits]
    members = [context.lower(_numbered(member, subject)) for member in band.members]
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


def _numbered(member: syntax.Node, subject: Expr) -> syntax.Node:
    """Where a column tests a whole number, "Tier 1" stands for 1."""
    words = str(member.value) if isinstance(member, syntax.Literal) and member.kind == "text" else ""
    named = re.fullmatch(r"[A-Za-z]+ (\d{1,9})", words)
    if named and subject.type.kind == "integer":
        return syntax.Literal(member.span, "integer", int(named[1]))
    return member


def _both(left: Expr, right: Expr) -> Expr:
    return Apply(left.span, units.BOOLEAN, "and", (left, right))


def _cell(context: Context, node: syntax.Node) -> Expr:
    value = context.lower(node)
    if isinstance(value, Constant) and value.type.kind == "text" and value.value in context.scope.choices:
        return replace(value, type=Type("choice", choices=(value.value,)))
    return value
