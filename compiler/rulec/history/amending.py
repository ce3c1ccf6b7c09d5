"""What an amendment does to a provision's content."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from rulec.history.snapshot import Part
from rulec.source.model import ENTRY_KEYS, Change, Content, entry_name
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import NUMERIC_KINDS


def written_parts(content: Content) -> dict[Part, Any]:
    """Each key or entry that the content names, as written. An entry that is repealed is None."""
    parts: dict[Part, Any] = {}
    for key, value in content.written.items():
        if key in ENTRY_KEYS:
            parts |= {(key, entry_name(name)): entry and {name: entry} for name, entry in value.items()}
        else:
            parts[key,] = value
    return parts


def amended(old: Content, amendment: Content) -> Content:
    """The old content, with each key or entry that the amendment names replaced or repealed."""
    named = written_parts(amendment)
    values: dict[str, Any] = {}
    written = dict(old.written)
    for key, value in amendment.written.items():
        if key in ENTRY_KEYS:
            merged = {**getattr(old, key), **getattr(amendment, key)}
            values[key] = {name: entry for name, entry in merged.items() if not _repeals(named, (key, name))}
            written[key] = _merged_as_written(old.written.get(key, {}), value)
        else:
            values[key] = getattr(amendment, key)
            written[key] = value
    kept = {part: cited for part, cited in old.citations.items() if part not in named}
    return replace(old, **values, written=written, citations=kept | dict(amendment.citations))


def _repeals(named: Mapping[Part, Any], part: Part) -> bool:
    return part in named and named[part] is None


def _merged_as_written(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    by_name = {entry_name(key): (key, entry) for key, entry in (*old.items(), *new.items())}
    return {key: entry for key, entry in by_name.values() if entry is not None}


def amendment_faults(old: Content, change: Change) -> Iterator[Diagnostic]:
    """Repeals of entries that are not there, and figures that the amendment turns into words."""
    named = written_parts(change.content)
    for (key, name), span in change.entries.items():
        known = getattr(old, key)
        if _repeals(named, (key, name)) and name not in known:
            message = f"there is no `{name}` among this provision's {key} to repeal"
            yield span.diagnostic(
                "unknown-name", message, help=did_you_mean(name, known, "check the citation")
            )
    for name, new in change.content.parameters.items():
        was_figure = (
            name in old.parameters and getattr(old.parameters[name].value, "kind", "") in NUMERIC_KINDS
        )
        if was_figure and getattr(new.value, "kind", "") == "text":
            message = f"`{name}` was a figure, and `{new.typed}` is not one"
            advice = "write the figure alone, and any other words in the text"
            yield new.value.span.diagnostic("bad-figure", message, help=advice)


def clash(first: Change, second: Change) -> bool:
    """Whether one filing cannot make both changes to one provision."""
    if first.verb == "amend" and second.verb == "amend":
        return not written_parts(first.content).keys().isdisjoint(written_parts(second.content))
    return {first.verb, second.verb} != {"amend", "move"}
