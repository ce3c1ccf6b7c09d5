"""Small turns of phrase that the templates use as filters."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from markupsafe import Markup

from rulec.analysis.diff.comparison import ChangedOutcome
from rulec.book.explanation import Reason
from rulec.prose.english import spoken
from rulec.prose.phrases import Phrase
from rulec.workbench.forms import as_typed
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import counted, listed
from rulec_runtime.types import MONTHS, Type
from rulec_runtime.values import show

_EXCERPT = 80
_HEADINGS = {"claim": "Claims", "input": "Inputs", "type": "Types", "decision": "Decisions"}


def day(value: date) -> str:
    return f"{MONTHS[value.month - 1].capitalize()} {value.day}, {value.year}"


def when(version: str) -> str:
    """A version's name, as it follows "the rules"."""
    if version.startswith("before:"):
        return f"before {version.removeprefix('before:')}"
    if version[0].isdigit():
        return f"on {day(date.fromisoformat(version))}"
    return f"at {version}" if version.startswith("sha256:") else f"after {version}"


def opening(words: str) -> str:
    return words[:1].upper() + words[1:]


def message(words: str) -> Markup:
    """A diagnostic's words as a sentence, with what it quotes set as code."""
    parts = re.split("`([^`]*)`", opening(words.strip()))
    marked = (Markup("<code>{}</code>").format(part) if at % 2 else part for at, part in enumerate(parts))
    return Markup().join(marked) + ("" if words.strip().endswith((".", "?")) else ".")


def excerpt(found: Diagnostic) -> tuple[str, str, str]:
    """The source line before, at and after the fault."""
    line, start = found.source_line or "", (found.column or 1) - 1
    end = start + max(found.width, 1)
    before = "…" * (start > _EXCERPT) + line[max(0, start - _EXCERPT) : start].lstrip()
    return before, line[start:end] or " ", line[end : end + _EXCERPT] + "…" * (len(line) > end + _EXCERPT)


def worked(step: Reason) -> str:
    return _unbracketed(step.value, step.type)


def _unbracketed(value: Any, type: Type) -> str:
    """On these pages, brackets mean that something was deleted."""
    if not isinstance(value, list):
        return show(value, type)
    separator = "; " if type.items.kind == "text" else ", "
    return separator.join(show(item, type.items) for item in value) or "an empty list"


def given(case: ChangedOutcome) -> Markup:
    """A witness's inputs."""
    said = [
        Markup("<var>{}</var> is {}").format(spoken(name), _unbracketed(*one))
        for name, one in case.inputs.items()
    ]
    return Markup(listed(said)) if said else Markup("no inputs are given")


def facts(inputs: Mapping[str, Any]) -> str:
    """Inputs that are plain JSON or YAML data."""
    return listed(f"{spoken(name)} is {as_typed(value) or 'none'}" for name, value in inputs.items())


def grouped(logic: Mapping[str, list[Phrase]]) -> list[tuple[str, list[Phrase]]]:
    """A provision's sentences under headings, by the first word of their keys."""
    groups: dict[str, list[Phrase]] = {heading: [] for heading in ("Rules", *_HEADINGS.values())}
    for key, sentences in logic.items():
        groups[_HEADINGS.get(key.partition(" ")[0], "Rules") if " " in key else "Rules"] += sentences
    return [group for group in groups.items() if group[1]]


FILTERS: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (day, when, opening, message, excerpt, counted, worked, given, facts, grouped)
}
