"""The changes of a filing that is yet to be written, as the data of its YAML."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from rulec.drafting.files import yaml_writer
from rulec.history.apply import apply
from rulec.history.events import Event
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import Timeline
from rulec.source.filing_model import PLACEHOLDER_TITLE
from rulec.source.filings import read_filing
from rulec.source.positions import FORMAT, Report

# One item of a filing's `changes`.
ChangeData = dict[str, Any]


def preview(head: dict[str, Any], changes: list[ChangeData], base: Snapshot) -> Snapshot:
    """The provisions as some changes leave them, even if the logic then has faults.

    `head` holds the filing's other keys.
    """
    if not changes:
        return base.copy()
    text = yaml_writer.document({"format": str(FORMAT), **head, "changes": changes}, None)
    report = Report()
    filing = read_filing(text.encode(), "the new file", report)
    report.raise_errors()
    assert filing
    after = apply(filing, base, report).after
    report.raise_errors()
    return after


def drafted_against(timeline: Timeline, events: Sequence[Event]) -> dict[str, Any]:
    """The key by which a filing says that it was drafted against these events."""
    written = timeline.replayer.bases.written(events, date.today())
    return {"drafted_against": tuple(written)} if written else {}


def draft_head(timeline: Timeline, number: str, title: str, events: Sequence[Event]) -> dict[str, Any]:
    """The keys of a new draft that come before its changes."""
    return {
        "filing": number,
        "title": title or PLACEHOLDER_TITLE,
        "status": "draft",
        **drafted_against(timeline, events),
    }
