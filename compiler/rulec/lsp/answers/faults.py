"""Findings as the editor shows them."""

from lsprotocol import types

from rulec.lsp.checking import Findings
from rulec.lsp.text import EditorText
from rulec_runtime.errors import Diagnostic

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


def as_published(findings: Findings) -> list[types.Diagnostic]:
    return [as_shown(found, findings.text) for found in findings.diagnostics]


def as_shown(found: Diagnostic, text: EditorText) -> types.Diagnostic:
    lines = [found.message, *(f"see: {other}" for other in found.related)]
    if found.help:
        lines.append(f"help: {found.help}")
    return types.Diagnostic(
        range=text.range(*extent(found, text)),
        message="\n".join(lines),
        severity=_SEVERITIES[found.severity],
        code=found.code,
        source="rulec",
    )


def extent(found: Diagnostic, text: EditorText) -> tuple[int, int]:
    """The offsets of the words at fault. With no column that is their line, and with no line, the first."""
    line, column = (found.line or 1) - 1, (found.column or 1) - 1
    start = text.offset_of_column(line, column)
    if not found.column:
        return start, text.end_of_line(start)
    return start, text.offset_of_column(line, column + max(found.width, 1))
