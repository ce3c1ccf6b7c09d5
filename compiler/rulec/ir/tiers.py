"""Tables whose rows are tiers: where the best one wins, and where each applies only to its own part."""

from collections.abc import Sequence
from decimal import Decimal
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from rulec.ir import units
from rulec.ir.coercion import Mismatch, invalid
from rulec.ir.expressions import Context
from rulec.ir.nodes import Constant, Expr, If, Tier
from rulec.ir.operators import operate
from rulec.source import model, syntax
from rulec_runtime.arithmetic import subtract
from rulec_runtime.types import NUMERIC_KINDS


def figure_of(context: Context, node: syntax.Node) -> Decimal | int | None:
    """The figure in a cell or at the edge of a band, which may be a parameter's. None for no value."""
    match node:
        case syntax.Name(name=name) if name in context.scope.parameters:
            return figure_of(context, context.scope.parameters[name].item.value)
        case syntax.Operation(operator="negate", operands=(operand,)):
            return subtract(0, figure_of(context, operand) or 0)
        case syntax.Literal(kind=kind, value=Decimal() | int() as value) if kind in NUMERIC_KINDS:
            return value
        case syntax.Literal(kind="nothing") | syntax.Invalid():
            return None
    raise Mismatch(
        node.span, "this must be a figure, so that the tiers can be compared", "give a figure or a parameter"
    )


def merits(context: Context, table: model.RuleTable, position: int) -> list[int]:
    """For each row, a number that is greater the better it is. Of two that are as good, the later row wins.

    In a two-way table, the rows are compared within the column at `position`.
    """
    if table.best is None:
        return [0] * len(table.rows)
    deciding = position if table.across else table.defined_names.index(table.best.rule)
    try:
        figures = [figure_of(context, row.values[deciding]) for row in table.rows]
    except Mismatch as mismatch:
        context.report(mismatch)
        figures = [None] * len(table.rows)
    sign = 1 if table.best.is_highest else -1
    worst_first = sorted(
        range(len(figures)), key=lambda at: (figures[at] is not None, sign * (figures[at] or 0))
    )
    return [worst_first.index(at) + 1 for at in range(len(figures))]


class _Limits(NamedTuple):
    """A tier holds the part of an amount that is above `floor`, up to `ceiling` if it has one."""

    floor: Decimal | int
    ceiling: Decimal | int | None
    row: model.Row


def marginal_total(
    context: Context, amount: Expr, rows: Sequence[model.Row], position: int
) -> tuple[Expr, list[Expr], tuple[Tier, ...]]:
    """The sum of each tier's rate times its part of an amount, what must hold for them to cover that, and the tiers."""
    span = rows[0].span
    if units.has_fault(amount.type):
        return invalid(span), [], ()
    if amount.type.kind not in ("integer", "number", "money"):
        raise Mismatch(
            amount.span, "marginal tiers must divide a number or an amount of money", "put that column last"
        )
    tiers = sorted(
        (_limits(context, row, is_whole=amount.type.kind == "integer") for row in rows),
        key=lambda tier: tier.floor,
    )
    _check_they_meet(tiers)

    def constant(figure: Decimal | int) -> Expr:
        return Constant(span, units.bare(amount.type), figure)

    lowered = []
    for tier in tiers:
        part = operate(span, "-", (amount, constant(tier.floor)))
        ends_here = is_reached = operate(span, ">", (amount, constant(tier.floor)))
        if tier.ceiling is not None:
            is_full = operate(span, ">", (amount, constant(tier.ceiling)))
            whole = operate(span, "-", (constant(tier.ceiling), constant(tier.floor)))
            part = If(span, part.type, is_full, whole, part)
            ends_here = operate(span, "and", (is_reached, operate(span, "not", (is_full,))))
        part = If(
            span, part.type, is_reached, part, constant(0 if amount.type.kind == "integer" else Decimal(0))
        )
        charge = operate(tier.row.span, "*", (context.lower(tier.row.values[position]), part))
        lowered.append(Tier(tier.row.span, charge, ends_here))
    top = tiers[-1].ceiling
    is_covered = [] if top is None else [operate(span, "<=", (amount, constant(top)))]
    total = reduce(
        lambda total, charge: operate(span, "+", (total, charge)), (tier.charge for tier in lowered)
    )
    return total, is_covered, tuple(lowered)


def _limits(context: Context, row: model.Row, *, is_whole: bool) -> _Limits:
    """Whole things are counted from one, so the tier "5,000 to 9,999" begins with the 5,000th."""
    band = row.bands[-1]
    if not band.limits:
        raise Mismatch(
            band.span, "a marginal tier needs limits", "write it like `5,000 to 9,999`", "bad-table"
        )
    floor: Decimal | int = 0 if is_whole else Decimal(0)
    ceiling: Decimal | int | None = None
    for test, edge in band.limits:
        figure = figure_of(context, edge)
        if figure is None or test not in ("<", "<=", ">", ">=") or (is_whole and figure != int(figure)):
            raise Mismatch(
                edge.span, "this cannot be the limit of a marginal tier", "give a figure in the column's unit"
            )
        is_short_by_one = is_whole and test in (">=", "<")
        limit = max(0, int(figure) - is_short_by_one) if is_whole else Decimal(figure)
        floor, ceiling = (limit, ceiling) if test in (">", ">=") else (floor, limit)
    return _Limits(floor, ceiling, row)


def _check_they_meet(tiers: Sequence[_Limits]) -> None:
    if tiers[0].floor:
        span = tiers[0].row.bands[-1].span
        raise Mismatch(span, "no marginal tier holds what is below this one", "add a row for it", "gap")
    for lower, upper in pairwise(tiers):
        if lower.ceiling != upper.floor:
            message = f"this marginal tier does not begin where `{lower.row.bands[-1].span.words}` ends"
            is_gap = lower.ceiling is not None and lower.ceiling < upper.floor
            advice = "make them meet, as in `up to $1,000` and `more than $1,000`"
            raise Mismatch(upper.row.bands[-1].span, message, advice, "gap" if is_gap else "conflict")
