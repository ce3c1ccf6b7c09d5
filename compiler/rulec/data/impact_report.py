"""An impact as JSON, as words, and as a page."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from importlib.resources import files
from typing import Any

from rulec.data.impact_results import Count, Impact
from rulec.data.run import Fault
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type

_MOST_GROUPS = 30


def to_json(impact: Impact) -> dict[str, Any]:
    return {
        "filing": impact.after.name,
        "decision": impact.decision,
        "before": {"version": impact.before.name, "digest": impact.before.digest},
        "after": {"version": impact.after.name, "digest": impact.after.digest},
        **impact.total.to_json(),
        "by": impact.by,
        "groups": [{"value": label, **count.to_json()} for label, count in impact.groups.items()],
        "traced": impact.traced,
        "provisions": [
            {"citation": citation, "rows": rows} for citation, rows in impact.provisions.most_common()
        ],
        "samples": [asdict(sample) for sample in impact.samples],
    }


def share(part: int, whole: int) -> str:
    """Never 0% of something, nor 100% of less than all."""
    tenths = (2000 * part + whole) // (2 * whole) if whole else 0
    if 0 < part < whole and tenths in (0, 1000):
        return "under 0.1%" if tenths == 0 else "over 99.9%"
    return f"{tenths // 10}.{tenths % 10}%"


def headline(impact: Impact) -> str:
    total = impact.total
    decided = total.rows - total.undecided
    units = f"{impact.unit}{'s' * (decided != 1)} change{'s' * (total.changed == 1)}"
    units += f" in {listed(impact.types, 'or')}" if impact.narrowed else ""
    words = f"{total.changed:,} of {decided:,} {units} ({share(total.changed, decided)})."
    return words + (f" {total.undecided:,} more could not be compared." if total.undecided else "")


def moves(count: Count) -> list[str]:
    return [f"{name} {way}: {rows:,}" for name, way, rows in count.ways()]


def tracing(impact: Impact) -> str:
    if impact.traced == impact.total.changed:
        return ""
    return f"counted in {impact.traced:,} of the changed {impact.unit}s, evenly spread"


def _natural(label: str) -> list[Any]:
    if day := re.fullmatch(r"(\d\d?/\d\d?)/(\d{4})", label):
        label = f"{day[2]}/{day[1]}"
    return [
        part.zfill(40) if part.isdigit() else part for part in re.split(r"((?<![.\d])\d+)", label.casefold())
    ]


def shown_groups(impact: Impact) -> list[tuple[str, Count]]:
    """Those with most changes, in their natural order."""
    groups = sorted(list(impact.groups.items())[:_MOST_GROUPS], key=lambda group: _natural(group[0]))
    return [(label or "(blank)", count) for label, count in groups]


def omitted(impact: Impact) -> str:
    many = len(impact.groups) > _MOST_GROUPS
    return f"These are the {_MOST_GROUPS} values with most changes; --json gives more." if many else ""


def value(form: Any, type: Type) -> str:
    """An output, from its form in JSON."""
    if form is None or isinstance(form, bool):
        return "none" if form is None else "yes" if form else "no"
    if isinstance(form, list):
        return "[" + ", ".join(value(item, type.items) for item in form) + "]"
    if isinstance(form, dict):
        return "(" + ", ".join(f"{name} {value(form[name], field)}" for name, field in type.fields) + ")"
    return f"${form}".replace("$-", "-$") if type.kind == "money" else str(form)


def page(impact: Impact, notes: Sequence[Diagnostic], faults: Sequence[Fault]) -> str:
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["number"] = "{:,}".format
    book, groups = impact.book, shown_groups(impact)
    return environment.from_string((files("rulec.data") / "impact.html.j2").read_text("utf-8")).render(
        impact=impact,
        title=book.applied(impact.after.name).filing.title,
        exchange=book.exchange,
        headline=headline(impact),
        ways=impact.total.ways(),
        groups=groups,
        largest=max((count.rows for _, count in groups), default=1),
        omitted=omitted(impact),
        tracing=tracing(impact),
        notes=notes,
        faults=faults,
        share=share,
        moves=moves,
        value=value,
    )
