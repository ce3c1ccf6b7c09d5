"""Reads a document in any of the formats. A file's first bytes outrank its extension.

Each reader is imported only when it is needed.
"""

import re
from pathlib import Path

from rulec.document import garbling
from rulec.document.blocks import Block, Place, texts
from rulec.formats.reading import limits
from rulec.formats.reading.characters import UNREADABLE, settled
from rulec.formats.reading.encoding import decode_document
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec_runtime.files import read_bytes

_FORMATS = "rulec reads .docx, .html, .md, .txt and .pdf files"
_OTHER_SUFFIXES = (".yaml", ".yml", ".json", ".csv", ".xlsx", ".png", ".jpg", ".jpeg", ".tif", ".tiff")

# The bytes that each kind of file starts with.
_OLD_WORD = b"\xd0\xcf\x11\xe0"
_RICH_TEXT = b"{\\rtf"
_PDF = b"%PDF-"
_ZIP = b"PK\x03\x04"


def read_blocks(path: Path, log: ReadingLog) -> list[Block]:
    """The paragraphs and tables of a file."""
    return blocks_in(read_bytes(path, limits.FILE_BYTES), path.suffix.lower(), log)


def blocks_in(data: bytes, suffix: str, log: ReadingLog) -> list[Block]:
    blocks = list(map(settled, _read(data, suffix, log)))
    size = sum(map(len, texts(blocks)))
    if not size:
        raise log.fault("empty", "this document has no text")
    limits.check_length(size, log)
    for block in blocks:
        if (at := block.plain.find(UNREADABLE)) >= 0:
            around = excerpt(block.plain[max(0, at - 25) : at + 25])
            log.unsure(
                "character",
                f"something could not be read, and stands as {UNREADABLE} in {around}",
                block.place,
            )
        if stretches := garbling.garbled_in(block.plain):
            advice = "correct it in the document, or in the rule file afterwards"
            log.unsure(garbling.CODE, garbling.described(stretches), block.place, advice)
    return blocks


def _read(data: bytes, suffix: str, log: ReadingLog) -> list[Block]:
    if not data:
        return []
    if data.startswith(_OLD_WORD):
        message = "this is an old Word file (.doc), or one that is locked with a password"
        raise log.fault("format", message, help="save it from Word as a .docx with no password")
    if data.startswith(_RICH_TEXT):
        raise log.fault("format", "this is a Rich Text file", help="save it from Word as a .docx")
    if data.startswith(_PDF) or (suffix == ".pdf" and not data.startswith(_ZIP)):
        from rulec.formats.pdf.reader import read_pdf

        return read_pdf(data, log)
    if data.startswith(_ZIP) or suffix == ".docx":
        from rulec.formats.word.reader import read_word

        return read_word(data, log)
    if suffix in _OTHER_SUFFIXES:
        raise log.fault("format", f"rule text cannot be read from a {suffix} file", help=_FORMATS)
    return _read_characters(decode_document(data, log), suffix, log)


def _read_characters(text: str, suffix: str, log: ReadingLog) -> list[Block]:
    """Reads the formats that are text: HTML, Markdown and plain text."""
    if "\0" in text.rstrip("\0"):
        place = Place(text.count("\n", 0, text.index("\0")) + 1)
        raise log.fault("format", "this file has a NUL byte, so it does not hold text", place, _FORMATS)
    if suffix in (".html", ".htm", ".xhtml") or re.match(r"(?i)\s*<(?:!doctype html|html)", text):
        from rulec.formats.html.reader import read_html

        return read_html(text, log)
    from rulec.formats.markdown.reader import looks_like_markdown, read_markdown
    from rulec.formats.text.reader import read_text

    limits.check_length(len(text), log)
    if suffix in (".md", ".markdown") or looks_like_markdown(text):
        return read_markdown(text, log)
    return read_text(text, log)
