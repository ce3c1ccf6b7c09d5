"""Warns of inputs that can be read, but may not say what was meant."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from rulec_runtime import system
from rulec_runtime.errors import Diagnostic
from rulec_runtime.inputs import Misread, read_value, split_list
from rulec_runtime.types import Type
from rulec_runtime.values import show

# What is left of `$1.66` or `$105` once a shell has taken `$1` for a variable.
_REMNANT = re.compile(r"(?:^|[\s\[;:])(-?(?:\.\d+|0\d[\d.]*))|,(-?\.\d+)")


def missing_units(name: str, raw: Any, type: Type, *, from_python: bool = False) -> Iterator[Diagnostic]:
    """A warning for the first duration with no unit, or percentage with no sign, in an input.

    A number `from_python` is in the unit that the API states, so only text is in doubt there.
    """
    for figure, figure_type in _bare_figures(raw, type, from_python):
        value = read_value(figure, figure_type)
        # Zero is the same in every unit.
        if value:
            unit = "unit" if figure_type.kind == "duration" else "% sign"
            message = (
                f"`{figure}` in input `{name}` has no {unit}, so it is read as {show(value, figure_type)}"
            )
            advice = f"write it like {figure} minutes" if unit == "unit" else f'write it like "{figure}%"'
            yield Diagnostic("no-unit", message, "warning", input=name, help=advice)
            return


def _bare_figures(raw: Any, type: Type, from_python: bool) -> Iterator[tuple[Any, Type]]:
    if type.kind in ("duration", "percent") and _is_bare(raw, type, from_python):
        yield raw, type
    elif type.kind == "record" and isinstance(raw, Mapping):
        for name, field in type.fields:
            yield from _bare_figures(raw.get(name), field, from_python)
    elif type.kind == "list" and isinstance(raw, str):
        with suppress(Misread):
            yield from _bare_figures(split_list(raw, type), type, from_python=False)
    elif type.kind == "list" and isinstance(raw, list | tuple):
        for item in raw:
            yield from _bare_figures(item, type.items, from_python)


def _is_bare(raw: Any, type: Type, from_python: bool) -> bool:
    """Whether a value can be read, and has no unit."""
    has_unit = re.search(r"[a-zA-Z%]\s*$", raw) is not None if isinstance(raw, str) else from_python
    try:
        return not has_unit and read_value(raw, type) is not None
    except Misread:
        return False


def lost_dollars(name: str, text: str, type: Type) -> Iterator[Diagnostic]:
    """A warning for an amount on the command line that looks like what a shell leaves of one with a `$`."""
    if not type.holds("money"):
        return
    advice = "a shell takes `$1` for a variable: leave the `$` out, or put the value in single quotes"
    if system.IS_WINDOWS:
        # cmd would pass single quotes on as part of the value.
        advice = "PowerShell takes `$1` for a variable: leave the `$` out"
    if not text.strip():
        message = f"input `{name}` is empty, so it is read as not given"
        yield Diagnostic(
            "lost-dollars", message, "warning", input=name, help=f"{advice}. For no value, write none"
        )
    elif remnant := _REMNANT.search(text):
        message = f"`{remnant[1] or remnant[2]}` in input `{name}` seems to have lost its first digit"
        yield Diagnostic(
            "lost-dollars", message, "warning", input=name, help=f"{advice}. Write cents like 0.25"
        )


def in_all(
    given: Mapping[str, Any], types: Mapping[str, Type], *, from_python: bool = False
) -> Iterable[Diagnostic]:
    """The missing units among several inputs."""
    return [
        doubt
        for name, raw in given.items()
        if name in types and types[name].holds("duration", "percent")
        for doubt in missing_units(name, raw, types[name], from_python=from_python)
    ]
