"""Writes a document in any of the formats. Each writer is imported only when it is asked for."""

import re
from importlib import import_module

from rulec.document.marked import Document
from rulec.formats.writing.front_matter import ExportOptions, lay_out
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import did_you_mean, listed

_PACKAGES = {
    "terminal": "text",
    "text": "text",
    "markdown": "markdown",
    "html": "html",
    "docx": "word",
    "pdf": "pdf",
}
_HIGHEST_FIRST_PAGE = 30_000
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def export(document: Document, options: ExportOptions) -> str | bytes:
    """Writes a document: as bytes for Word and PDF, and as text for the other formats."""
    _check_options(options)
    layout = lay_out(document, options)
    for line in layout.front_lines():
        _check_printable(line)
    for run in document.runs():
        _check_printable(run.text)
    writer = import_module(f"rulec.formats.{_PACKAGES[options.format]}.writer")
    written: str | bytes = writer.write(layout)
    return written


def _check_printable(text: str) -> None:
    if found := _UNPRINTABLE.search(text):
        near = _UNPRINTABLE.sub("?", text[max(0, found.start() - 30) : found.end() + 30])
        raise fault(
            "unprintable",
            f"the text holds the control character U+{ord(found[0]):04X}, at the ? in “{near}”",
            help="delete it, or type those words again",
        )


def _check_options(options: ExportOptions) -> None:
    if options.format not in _PACKAGES:
        hint = did_you_mean(options.format, _PACKAGES, f"use {listed(_PACKAGES, 'or')}")
        raise fault("format", f"there is no format called `{options.format}`", help=hint)
    if options.tracked and options.format != "docx":
        raise fault("format", "only a Word file can hold tracked changes", help="use the format `docx`")
    if not 1 <= options.first_page <= _HIGHEST_FIRST_PAGE:
        raise fault("pages", f"the first page must be a number from 1 to {_HIGHEST_FIRST_PAGE:,}")
    if options.total_pages is not None and options.total_pages < options.first_page:
        raise fault("pages", f"a filing of {options.total_pages} pages has no page {options.first_page}")
