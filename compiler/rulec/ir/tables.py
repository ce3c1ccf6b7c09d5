"""Lowers a table's column, or the cells of a two-way table, to the cases of a rule."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

from rulec.ir import units
from rulec.ir.coercion import Mismatch, invalid
from rulec.ir.expressions import Context, always
from rulec.ir.nodes import Apply, Case, Constant, Expr, Origin
from rulec.ir.operators import make_list, operate
from rulec.ir.ranks import Candidate
from rulec.source import model, syntax
from rulec_runtime.types import Type


def _both(left: Expr, right: Expr) -> Expr:
    return Apply(left.span, units.BOOLEAN, "and", (left, right))


def _tests(context: Context, subject: Expr, band: syntax.Band) -> list[Expr]:
    edges = [(test, context.lower(edge)) for test, edge in band.limits]
    members = [context.lower(member) for member in band.members]
    if any(units.has_fault(one.type) for one in (subject, *dict(edges).values())):
        return [invalid(band.span)]
    try:
        if len(members) > 1:
            return [operate(band.span, "in", (subject, make_list(band.span, members)))]
        return [
            operate(band.span, test, (subject, edge))
            for test, edge in edges + [("==", one) for one in members]
        ]
    except Mismatch as mismatch:
        context.lowering.report_mismatch(mismatch, context.provision)
        return [invalid(band.span)]


def _cell(context: Context, node: syntax.Node) -> Expr:
    value = context.lower(node)
    if isinstance(value, Constant) and value.type.kind == "text" and value.value in context.scope.choices:
        return replace(value, type=Type("choice", choices=(value.value,)))
    return value


def candidates(
    context: Context, table: model.RuleTable, defined: syntax.Signature, origin: Origin
) -> Iterator[Candidate]:
    subjects = [context.lower(subject) for subject in table.subjects]
    preferences = [reading.prefer for reading in context.provision.content.readings if reading.prefer]
    preferences = [one for one in preferences if one.table.text == table.name.name]
    across = table.across
    if across and defined is across.defines:
        top = context.lower(across.subject)
        columns = [
            (len(table.defines) + index, index + 1, _tests(context, top, band))
            for index, band in enumerate(across.bands)
        ]
    else:
        columns = [(next(index for index, one in enumerate(table.defines) if one is defined), 0, [])]
    for number, row in enumerate(table.rows, 1):
        tests = [
            test
            for subject, band in zip(subjects, row.bands, strict=True)
            for test in _tests(context, subject, band)
        ]
        for position, column, column_tests in columns:
            condition = reduce(_both, tests + column_tests) if tests or column_tests else always(table.name)
            name = f"row {number}" + (f", column {column}" if column else "")
            where = replace(
                origin,
                span=row.values[position].span if column else row.span,
                row=name,
                table=table.name.name,
            )
            preferred = (
                any(one.row == number for one in preferences),
                any(one.column == column for one in preferences),
            )
            rest = (
                sum(band.is_rest for band in row.bands),
                int(bool(across and column and across.bands[column - 1].is_rest)),
            )
            yield Candidate(
                Case(where, condition, _cell(context, row.values[position])),
                context.provision,
                (number, column),
                preferred,
                rest,
            )
