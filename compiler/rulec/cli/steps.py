"""Prints values and explanations in the terminal."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from rulec.book.explanation import Note, Reason
from rulec.cli.common import heading, wrapped
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type
from rulec_runtime.values import on_screen, show

# A rule may be applied to hundreds of items. A few show the pattern, and --json has them all.
_MOST_CALLS = 6
_DEEPEST_CALL = 1


def value_lines(lead: str, value: Any, type: Type) -> Iterator[str]:
    """A value after its `lead`, whose spaces give the indent. Records and texts in a list each have a line."""
    indent = len(lead) - len(lead.lstrip())
    if value and type.kind == "list" and type.items.kind in ("record", "text"):
        yield lead.rstrip()
        for position, item in enumerate(value, 1):
            shown = show(item, type.items)
            if type.items.kind == "record":
                # On a line of its own, a record needs no parentheses.
                shown = shown[1:-1]
            yield wrapped(f"{position}. {shown}", indent + 2, hanging=3)
    else:
        yield wrapped(lead.lstrip() + on_screen(value, type), indent, hanging=4)


def _step_lines(step: Reason, depth: int = 0) -> Iterator[str]:
    indent = 2 + 4 * depth
    margin = " " * indent
    yield from value_lines(f"{margin}{step.name} = ", step.value, step.type)
    source = f"{step.row} of the table in {step.citation}" if step.row else step.citation
    filing = step.filing.replace("baseline", "the baseline")
    yield click.style(wrapped(f"{source}; last changed by {filing}", indent + 4), dim=True)
    if step.outranks:
        yield wrapped(f"an exception that outranks {listed(step.outranks)}", indent + 4)
    if depth == _DEEPEST_CALL:
        return
    for call in step.calls[:_MOST_CALLS]:
        yield from _step_lines(call, depth + 1)
    if len(step.calls) > _MOST_CALLS:
        yield f"{margin}    and {len(step.calls) - _MOST_CALLS:,} more like these"


def _fact_lines(step: Reason) -> list[str]:
    lines = list(value_lines(f"  {step.name} = ", step.value, step.type))
    if step.kind == "default":
        lines[-1] += " (by default)"
    return lines


def explanation_lines(steps: Sequence[Reason], notes: Sequence[Note]) -> Iterator[str]:
    yield "\n" + heading("Facts")
    for step in steps:
        if step.kind in ("input", "default"):
            yield from _fact_lines(step)
    yield "\n" + heading("Steps")
    for step in steps:
        if step.kind in ("rule", "parameter"):
            yield from _step_lines(step)
    if notes:
        yield "\n" + heading("Readings and assumptions")
    for note in notes:
        yield wrapped(f"{note.citation}: {note.text} {note.reason}", indent=2, hanging=4)
