"""An impact as JSON, and the words that the terminal and the page share."""

import re
from collections.abc import Iterator
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from rulec.data.impact.results import MONEY, Amount, ChangeCount, Impact
from rulec.data.remedies import Remedy, Setting, Speller
from rulec_runtime.arithmetic import simplest
from rulec_runtime.phrasing import as_typed, counted, listed
from rulec_runtime.types import Type
from rulec_runtime.values import on_screen

_MOST_LABELS_SHOWN = 30
_TENTHS_IN_ALL = 1000
_LONGEST_NUMBER = 40


def to_json(impact: Impact) -> dict[str, Any]:
    provisions = impact.provisions.most_common()
    return {
        "filing": impact.after.name,
        "decision": impact.decision,
        "before": impact.before.identity(impact.decision),
        "after": impact.after.identity(impact.decision),
        **impact.total.to_json(),
        "by": impact.by,
        "groups": [{"value": label, **count.to_json()} for label, count in impact.by_label.items()],
        "traced": impact.total.changed,
        "provisions": [{"citation": citation, "rows": rows} for citation, rows in provisions],
        "samples": [asdict(sample) for sample in impact.samples],
    }


def share(part: int, whole: int) -> str:
    """A percentage to one place. It is never 0% of something, nor 100% of less than all."""
    # Tenths of a percent, with a half rounded up.
    tenths = (2 * _TENTHS_IN_ALL * part + whole) // (2 * whole) if whole else 0
    if 0 < part < whole:
        if tenths == 0:
            return "under 0.1%"
        if tenths == _TENTHS_IN_ALL:
            return "over 99.9%"
    return f"{tenths // 10}.{tenths % 10}%"


def headline(impact: Impact) -> str:
    total = impact.total
    verb = "changes" if total.changed == 1 else "change"
    words = f"{total.changed:,} of {counted(total.compared, impact.unit)} {verb}"
    if impact.narrowed:
        words += f" in {listed(impact.types, 'or')}"
    words += f" ({share(total.changed, total.compared)})."
    if total.undecided:
        words += f" {total.undecided:,} more could not be compared."
    return " ".join([words, *one_sided(total)])


def one_sided(count: ChangeCount) -> Iterator[str]:
    """Sentences on the rows that could not be compared because of the filing itself."""
    if count.lose_answer:
        yield f"Of those, the filing takes the answer away from {count.lose_answer:,}."
    if count.gain_answer:
        yield f"Of those, it is only after the filing that the rules answer {count.gain_answer:,}."


def describe_moves(count: ChangeCount) -> list[str]:
    return [f"{name} {direction}: {rows:,}" for name, direction, rows in count.moves()]


def amount_tables(impact: Impact) -> Iterator[tuple[str, list[tuple[str, ...]]]]:
    """For each amount that moves in any row: its name, and its totals before, after and their difference.

    The first row is that of all the data. Then come the values of `by`, from the largest rise to the largest fall.
    """
    for name, total in impact.total.amounts.items():
        if not impact.total.directions[name]:
            continue
        amounts = [
            (label or "(blank)", count.amounts[name])
            for label, count in impact.by_label.items()
            if count.compared
        ]
        largest = sorted(amounts, key=lambda pair: -abs(pair[1].difference))[:_MOST_LABELS_SHOWN]
        rows = [("Total", total), *sorted(largest, key=lambda pair: -pair[1].difference)]
        yield (
            name,
            [(label, _money(amount.before), _money(amount.after), _change(amount)) for label, amount in rows],
        )


def _money(figure: Fraction) -> str:
    return on_screen(simplest(figure), MONEY)


def _change(amount: Amount) -> str:
    if not amount.difference:
        return "the same"
    return f"{_money(abs(amount.difference))} {'more' if amount.difference > 0 else 'less'}"


def shown_labels(impact: Impact) -> list[tuple[str, ChangeCount]]:
    """The labels with most changes, in their natural order, each with its count."""
    labels = sorted(list(impact.by_label)[:_MOST_LABELS_SHOWN], key=_natural_order)
    return [(label or "(blank)", impact.by_label[label]) for label in labels]


def _natural_order(label: str) -> list[str]:
    """A key that sorts whole numbers by size, and dates such as 7/31/2021 by their year first."""
    if day := re.fullmatch(r"(\d\d?/\d\d?)/(\d{4})", label):
        label = f"{day[2]}/{day[1]}"
    parts = re.split(r"((?<![.\d])\d+)", label.casefold())
    return [part.zfill(_LONGEST_NUMBER) if part.isdigit() else part for part in parts]


def omission_remark(impact: Impact, spell: Speller) -> str:
    """Says so if only some of the labels are shown."""
    if len(impact.by_label) <= _MOST_LABELS_SHOWN:
        return ""
    setting = spell(Remedy(Setting.JSON_REPORT))
    return f"These are the {_MOST_LABELS_SHOWN} values with most changes; {setting} gives more."


def show_output(form: Any, type: Type) -> str:
    """An output for people, from its form in JSON.

    A figure keeps the digits of its cell in `rulec run`, where `values.show` would group them and add a unit of time.
    """
    if form is None:
        return "none"
    if isinstance(form, list):
        return "[" + ", ".join(show_output(item, type.items) for item in form) + "]"
    if isinstance(form, dict):
        return (
            "(" + ", ".join(f"{name} {show_output(form[name], field)}" for name, field in type.fields) + ")"
        )
    if type.kind == "money":
        return f"${form}".replace("$-", "-$")
    return as_typed(form)
