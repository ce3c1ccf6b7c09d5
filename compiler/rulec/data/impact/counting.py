"""Counts the rows that change, and the direction in which each output moves."""

import json
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from rulec.data.context import RunContext
from rulec.data.impact.results import ChangeCount
from rulec.data.impact.side_by_side import SideBySide
from rulec_runtime.phrasing import yes_or_no
from rulec_runtime.types import NUMERIC_KINDS, Type

MOST_LABELS = 1000


@dataclass(frozen=True, kw_only=True)
class Counts:
    total: ChangeCount
    by_label: dict[str, ChangeCount]
    # The index of the first row in which each output moves in each direction.
    first_of_each_move: dict[tuple[str, str], int]


def count_changes(context: RunContext, both: SideBySide, *, is_whole: bool) -> Counts:
    """A part of the data counts every label, since any may prove to have most changes in the whole."""
    total, by_label = _count_rows(context, both, f"LIMIT {MOST_LABELS + 1}" if is_whole else "")
    firsts: dict[tuple[str, str], int] = {}
    for name, type in both.types.items():
        for label, before, after, rows, first in context.stream(_moves_query(both, name)):
            direction = _direction(before, after, type)
            firsts.setdefault((name, direction), first)
            total.directions[name][direction] += rows
            if label in by_label:
                by_label[label].directions[name][direction] += rows
    return Counts(total=total, by_label=by_label, first_of_each_move=firsts)


def _count_rows(
    context: RunContext, both: SideBySide, limit: str
) -> tuple[ChangeCount, dict[str, ChangeCount]]:
    """The counts of all rows and for each label, with no directions yet."""
    scan = both.dataset.scan
    tests = (both.is_changed, both.is_undecided, *map(both.is_decided_only_by, (both.before, both.after)))
    counts = ", ".join(["count(*)", *(f"count(*) FILTER ({test})" for test in tests)])
    [overall] = context.fetch(f"SELECT {counts} FROM ({scan})", "Comparing")
    most_changed_first = f"SELECT {both.label}, {counts} FROM ({scan}) GROUP BY 1 ORDER BY 3 DESC, 2 DESC, 1"
    labeled = context.fetch(f"{most_changed_first} {limit}", "Comparing")

    def count(rows: int, changed: int, undecided: int, lose: int, gain: int) -> ChangeCount:
        directions = {name: Counter[str]() for name in both.compared}
        return ChangeCount(
            rows=rows,
            changed=changed,
            undecided=undecided,
            lose_answer=lose,
            gain_answer=gain,
            directions=directions,
        )

    return count(*overall), {label: count(*figures) for label, *figures in labeled}


def _moves_query(both: SideBySide, name: str) -> str:
    """A query for each label, old value and new value of an output, with the number of such rows and the first."""
    old, new = both.output(both.before, name), both.output(both.after, name)
    return (
        f"SELECT {both.label}, {old}, {new}, count(*), min(n) FROM {both.dataset.numbered_rows}"
        f" WHERE NOT {both.is_undecided} AND {both.differs(name)} GROUP BY 1, 2, 3 ORDER BY 5"
    )


def _direction(before: str | None, after: str | None, type: Type) -> str:
    """Words for how an output moves, given the text of its two values."""
    if type.kind in ("boolean", "choice"):
        return f"{_word(before)} to {_word(after)}"
    if before is None:
        return "gains a value"
    if after is None:
        return "loses its value"
    if type.kind in NUMERIC_KINDS:
        return "up" if Fraction(after.rstrip("%")) > Fraction(before.rstrip("%")) else "down"
    if type.kind in ("date", "time"):
        return "later" if after > before else "earlier"
    if type.kind == "list":
        return _list_direction(len(json.loads(before)), len(json.loads(after)))
    return "different"


def _word(text: str | None) -> str:
    if text is None:
        return "none"
    if text in ("true", "false"):
        return yes_or_no(text == "true")
    return text


def _list_direction(length_before: int, length_after: int) -> str:
    if length_after == length_before:
        return "different"
    return "longer" if length_after > length_before else "shorter"
