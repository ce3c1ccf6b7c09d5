"""The changes of a filing that is yet to be written, as the data of its YAML."""

from typing import Any

from rulec.drafting.files import yaml_writer
from rulec.history.apply import apply
from rulec.history.snapshot import Snapshot
from rulec.source.filings import read_filing
from rulec.source.model import FORMAT
from rulec.source.positions import Report

# One item of a filing's `changes`.
ChangeData = dict[str, Any]

# The keys of a provision that hold its words.
WORD_KEYS = ("heading", "text", "closing")
PLACEHOLDER_TITLE = "Say what the filing does"


def preview(head: dict[str, Any], changes: list[ChangeData], base: Snapshot) -> Snapshot:
    """The provisions as some changes leave them, even if the logic then has faults.

    `head` holds the filing's other keys.
    """
    text = yaml_writer.document({"format": str(FORMAT), **head, "changes": changes}, None)
    report = Report()
    filing = read_filing(text.encode(), "the new file", report)
    report.raise_errors()
    assert filing
    after, _ = apply(filing, base, report)
    report.raise_errors()
    return after
