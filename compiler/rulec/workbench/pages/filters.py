"""The filters with which the templates put dates, versions, messages and values into words."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from markupsafe import Markup

from rulec.analysis.diff.findings import ChangedOutcome
from rulec.book.explanation import Reason
from rulec.prose.english import spoken
from rulec.prose.phrases import Phrase
from rulec.source.filing_model import NO_DAY_YET, TO_BE_ANNOUNCED
from rulec.source.settings_model import Gap
from rulec.workbench.pages.forms import entry_text
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import counted, listed
from rulec_runtime.types import MONTHS, Type
from rulec_runtime.values import show

# How many characters of a source line are shown on each side of a fault.
_EXCERPT_REACH = 80
_HEADINGS = {"claim": "Claims", "input": "Inputs", "type": "Types", "decision": "Decisions"}


def day(value: date) -> str:
    if value == NO_DAY_YET:
        return TO_BE_ANNOUNCED
    return f"{MONTHS[value.month - 1].capitalize()} {value.day}, {value.year}"


def when(version: str) -> str:
    """A version's name, as it follows "the rules"."""
    if version.startswith("before:"):
        return f"before {version.removeprefix('before:')}"
    if version[0].isdigit():
        return f"on {day(date.fromisoformat(version))}"
    return f"at {version}" if version.startswith("sha256:") else f"after {version}"


def capitalized(words: str) -> str:
    """The words with a capital first letter. Jinja's `capitalize` would lower all the others."""
    return words[:1].upper() + words[1:]


def message(words: str) -> Markup:
    """A diagnostic's words as a sentence, with what it quotes set as code."""
    sentence = capitalized(words.strip())
    # Plain and quoted parts alternate.
    parts = re.split("`([^`]*)`", sentence)
    parts[1::2] = [Markup("<code>{}</code>").format(quoted) for quoted in parts[1::2]]
    if not sentence.endswith((".", "?")):
        parts.append(".")
    return Markup().join(parts)


def position(found: Diagnostic) -> str:
    """A fault's file, line and column, as far as they are known."""
    parts = [found.file] if found.file else []
    if found.line:
        parts.append(f"line {found.line}")
    if found.column:
        parts.append(f"column {found.column}")
    return ", ".join(parts)


def excerpt(found: Diagnostic) -> tuple[str, str, str]:
    """The source line before, at and after the fault."""
    line = found.source_line or ""
    start = (found.column or 1) - 1
    end = start + max(found.width, 1)
    before = line[max(0, start - _EXCERPT_REACH) : start].lstrip()
    if start > _EXCERPT_REACH:
        before = "…" + before
    after = line[end : end + _EXCERPT_REACH]
    if len(line) > end + _EXCERPT_REACH:
        after += "…"
    return before, line[start:end] or " ", after


def gap_dates(gap: Gap) -> str:
    """When a gap in the history begins and ends. Either end may be open."""
    has_start = gap.start.year > date.min.year
    has_end = gap.end.year < date.max.year
    if has_start and has_end:
        return f"From {day(gap.start)} to {day(gap.end)}"
    if has_start:
        return f"From {day(gap.start)}"
    return f"Up to {day(gap.end)}" if has_end else "At all dates"


def step_value(step: Reason) -> str:
    return _unbracketed(step.value, step.type)


def _unbracketed(value: Any, type: Type) -> str:
    """A value, with no brackets around a list. On these pages, brackets mean that something was deleted."""
    if not isinstance(value, list):
        return show(value, type)
    separator = "; " if type.items.kind == "text" else ", "
    return separator.join(show(item, type.items) for item in value) or "an empty list"


def witness_inputs(case: ChangedOutcome) -> Markup:
    clauses = [
        Markup("<var>{}</var> is {}").format(spoken(name), _unbracketed(value, type))
        for name, (value, type) in case.inputs.items()
    ]
    return Markup(listed(clauses)) if clauses else Markup("no inputs are given")


def plain_inputs(inputs: Mapping[str, Any]) -> str:
    """Inputs that are plain JSON or YAML data, in words."""
    return listed(f"{spoken(name)} is {entry_text(value) or 'none'}" for name, value in inputs.items())


def under_headings(logic: Mapping[str, list[Phrase]]) -> list[tuple[str, list[Phrase]]]:
    """A provision's sentences under headings. A key such as `input side` gives its kind; a rule's is one word."""
    groups: dict[str, list[Phrase]] = {heading: [] for heading in ("Rules", *_HEADINGS.values())}
    for key, sentences in logic.items():
        kind, space, _ = key.partition(" ")
        heading = _HEADINGS.get(kind, "Rules") if space else "Rules"
        groups[heading] += sentences
    return [(heading, sentences) for heading, sentences in groups.items() if sentences]


FILTERS: dict[str, Callable[..., Any]] = {
    "capitalized": capitalized,
    "counted": counted,
    "day": day,
    "excerpt": excerpt,
    "gap_dates": gap_dates,
    "message": message,
    "plain_inputs": plain_inputs,
    "position": position,
    "spoken": spoken,
    "step_value": step_value,
    "under_headings": under_headings,
    "when": when,
    "witness_inputs": witness_inputs,
}
