"""Adds up each amount of money before a filing and after it, exactly."""

from fractions import Fraction

from rulec.data.context import RunContext
from rulec.data.impact.counting import Counts
from rulec.data.impact.results import Amount
from rulec.data.impact.side_by_side import SideBySide

# SQL adds the figures that this type holds without rounding. Python adds the others, such as 1/3.
_DECIMAL = "DECIMAL(38,10)"
_FITS = r"-?\d{1,17}(\.\d{1,10})?"


def add_amounts(context: RunContext, both: SideBySide, counts: Counts) -> None:
    """Puts the totals in the counts. Rows that either version cannot decide are in neither total."""
    for name in (name for name, type in both.types.items() if type.kind == "money"):
        before, after = (
            _totals(context, both, both.output(side, name)) for side in (both.before, both.after)
        )
        counts.total.amounts[name] = Amount(sum(before.values(), Fraction()), sum(after.values(), Fraction()))
        for label, count in counts.by_label.items():
            count.amounts[name] = Amount(before.get(label, Fraction()), after.get(label, Fraction()))


def _totals(context: RunContext, both: SideBySide, text: str) -> dict[str, Fraction]:
    fits = f"regexp_full_match({text}, '{_FITS}')"
    query = (
        f"SELECT {both.label}, CASE WHEN NOT {fits} THEN {text} END, count(*), sum(TRY_CAST({text} AS {_DECIMAL}))"
        f" FROM ({both.dataset.scan}) WHERE NOT {both.is_undecided} AND {text} IS NOT NULL GROUP BY 1, 2"
    )
    totals: dict[str, Fraction] = {}
    for label, unusual, rows, total in context.stream(query):
        totals[label] = totals.get(label, Fraction()) + (
            Fraction(unusual) * rows if unusual else Fraction(total)
        )
    return totals
