"""Builds the warnings that staff can acknowledge in a rule file, and tells whether they have."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.source.filing_model import Filing
from rulec.source.positions import Span
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import did_you_mean, listed

ACKNOWLEDGEABLE = (
    "logic-without-text", "text-without-logic", "unprinted-parameter", "typed-amount", "unused-name",
    "idle-exception", "drafting-slip", "repealed-reference", "missing-reference", "stale-reference",
    "stale-draft", "competing-filings", "unproved", "never-true", "hidden-text", "split-figure", "no-unit",
    "overtaken", "retroactive", "time-erased", "outlives-withdrawal", "expiring", "unmarked-note", "unlike-units",
    "lost-refiling", "garbled-text",
)  # fmt: skip


@dataclass(frozen=True)
class ProvisionWarning:
    """A warning, with the provision that it is about."""

    provision: Provision
    diagnostic: Diagnostic


def warning(
    snapshot: Snapshot, provision: Provision, span: Span, code: str, message: str, advice: str | None
) -> ProvisionWarning:
    """A warning whose help gives the advice, and then says how to acknowledge it."""
    return ProvisionWarning(
        provision, filing_warning(span, code, message, advice, snapshot.citation(provision.id))
    )


def filing_warning(
    span: Span, code: str, message: str, advice: str | None, citation: str | None = None
) -> Diagnostic:
    # Advice is an instruction, or else a question such as "did you mean `fee`?"
    lead = f"{advice} If not," if advice and advice.endswith("?") else f"{advice}, or"
    return span.diagnostic(
        code,
        message,
        severity="warning",
        citation=citation,
        help=f"{lead} give a reason under `acknowledge: {{{code}: …}}`",
    )


def stands(diagnostic: Diagnostic, acknowledged: Container[str]) -> bool:
    """Whether a diagnostic is still to be reported. Only a warning can be acknowledged."""
    return diagnostic.severity != "warning" or diagnostic.code not in acknowledged


def acknowledged_in(filing: Filing) -> dict[str, Span]:
    """What a filing acknowledges for all of itself. Format 1 has no key for that, so there its changes speak for it."""
    if filing.span.format > 1:
        return dict(filing.acknowledge)
    return {code: span for change in filing.changes for code, span in change.content.acknowledge.items()}


def unknown_acknowledgements(applied: AppliedFiling) -> Iterator[Diagnostic]:
    """An error for each code that a filing acknowledges and that names no warning."""
    contents = (
        applied.after[edit.id].content if edit.verb == "add" else edit.change.content
        for edit in applied.edits
    )
    for acknowledged in (applied.filing.acknowledge, *(content.acknowledge for content in contents)):
        for code, span in acknowledged.items():
            if code not in ACKNOWLEDGEABLE:
                advice = did_you_mean(code, ACKNOWLEDGEABLE, f"the warnings are {listed(ACKNOWLEDGEABLE)}")
                message = f"there is no warning `{code}` to acknowledge"
                yield span.diagnostic("unknown-name", message, help=advice)
