"""Writes a document in any of the formats. Each writer is imported only when it is asked for."""

import re
from importlib import import_module

from rulec.document.marked import Document
from rulec.formats.writing.front_matter import Options, lay_out
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import did_you_mean, listed

_WRITERS = {
    "terminal": "text",
    "text": "text",
    "markdown": "markdown",
    "html": "html",
    "docx": "word",
    "pdf": "pdf",
}
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def export(document: Document, options: Options) -> str | bytes:
    """Bytes for Word and PDF, and text for the other formats."""
    _check(options)
    layout = lay_out(document, options)
    for text in (*layout.front_lines(), *(run.text for run in document.runs())):
        if found := _UNPRINTABLE.search(text):
            near = _UNPRINTABLE.sub("?", text[max(0, found.start() - 30) : found.end() + 30])
            raise fault(
                "unprintable",
                f"the text holds the control character U+{ord(found[0]):04X}, at the ? in “{near}”",
                help="delete it, or type those words again",
            )
    written: str | bytes = import_module(f"rulec.formats.{_WRITERS[options.format]}.writer").write(layout)
    return written


def _check(options: Options) -> None:
    if options.format not in _WRITERS:
        hint = did_you_mean(options.format, _WRITERS, f"use {listed(_WRITERS, 'or')}")
        raise fault("format", f"there is no format called `{options.format}`", help=hint)
    if options.tracked and options.format != "docx":
        raise fault("format", "only a Word file can hold tracked changes", help="use the format `docx`")
    if not 1 <= options.first_page <= 30_000:
        raise fault("pages", "the first page must be a number from 1 to 30,000")
    if options.total_pages is not None and options.total_pages < options.first_page:
        raise fault("pages", f"a filing of {options.total_pages} pages has no page {options.first_page}")
