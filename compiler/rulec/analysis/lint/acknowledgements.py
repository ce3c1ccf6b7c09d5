"""Warnings that staff can acknowledge in the file."""

from collections.abc import Container

from rulec.history.snapshot import Provision, Snapshot
from rulec.source.positions import Span
from rulec_runtime.errors import Diagnostic

ACKNOWLEDGEABLE = (
    "logic-without-text", "text-without-logic", "unprinted-parameter", "typed-amount", "unused-name",
    "idle-exception", "drafting-slip", "repealed-reference", "missing-reference", "stale-reference",
    "stale-draft", "competing-filings", "unproved",
)  # fmt: skip

Finding = tuple[Provision, Diagnostic]


def warning(
    snapshot: Snapshot, provision: Provision, span: Span, code: str, message: str, advice: str | None
) -> Finding:
    citation = snapshot.citation(provision.id)
    joined = f"{advice} If not," if str(advice).endswith("?") else f"{advice}, or"
    advice = f"{joined} give a reason under `acknowledge: {{{code}: …}}`"
    return provision, span.diagnostic(code, message, severity="warning", citation=citation, help=advice)


def stands(found: Diagnostic, acknowledged: Container[str]) -> bool:
    return found.severity != "warning" or found.code not in acknowledged
