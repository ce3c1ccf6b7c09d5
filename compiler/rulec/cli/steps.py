"""Prints values and explanations in the terminal."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from rulec.book.explanation import Note, Reason
from rulec.cli.common import heading, wrapped
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type
from rulec_runtime.values import show

# A rule may be applied to hundreds of items. A few show the pattern, and --json has them all.
_MOST_CALLS = 6


def value_lines(lead: str, value: Any, type: Type) -> Iterator[str]:
    indent = len(lead) - len(lead.lstrip())
    if value and type.kind == "list" and type.items.kind in ("record", "text"):
        yield lead.rstrip()
        for position, item in enumerate(value, 1):
            shown = show(item, type.items)
            yield wrapped(
                f"{position}. {shown[1:-1] if type.items.kind == 'record' else shown}", indent + 2, 3
            )
    else:
        yield wrapped(lead.lstrip() + show(value, type), indent, 4)


def _step_lines(step: Reason, indent: int) -> Iterator[str]:
    margin = " " * indent
    yield from value_lines(f"{margin}{step.name} = ", step.value, step.type)
    source = f"{step.row} of the table in {step.citation}" if step.row else step.citation
    yield click.style(
        wrapped(f"{source}; last changed by {step.filing.replace('baseline', 'the baseline')}", indent + 4),
        dim=True,
    )
    if step.outranks:
        yield wrapped(f"an exception that outranks {listed(step.outranks)}", indent + 4)
    for call in step.calls[:_MOST_CALLS]:
        yield from _step_lines(call, indent + 4) if indent < 6 else ()
    if len(step.calls) > _MOST_CALLS and indent < 6:
        yield f"{margin}    and {len(step.calls) - _MOST_CALLS:,} more like these"


def explanation_lines(steps: Sequence[Reason], notes: Sequence[Note]) -> Iterator[str]:
    yield "\n" + heading("Facts")
    for step in steps:
        if step.kind in ("input", "default"):
            *lines, last = value_lines(f"  {step.name} = ", step.value, step.type)
            yield from (*lines, last + " (by default)" * (step.kind == "default"))
    yield "\n" + heading("Steps")
    for step in steps:
        if step.kind in ("rule", "parameter"):
            yield from _step_lines(step, 2)
    if notes:
        yield "\n" + heading("Readings and assumptions")
    for note in notes:
        yield wrapped(f"{note.citation}: {note.text} {note.reason}", 2, 4)
