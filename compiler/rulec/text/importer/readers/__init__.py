"""One reader for each kind of file. A file's first bytes outrank its extension."""

import re
from pathlib import Path

from rulec.text.importer import limits
from rulec.text.importer.document import Item, Log, texts
from rulec_runtime.files import decode, read_bytes

_FORMATS = "rulec reads .docx, .html, .md, .txt and .pdf files"
_OLD_WORD = b"\xd0\xcf\x11\xe0"


def read_items(path: Path, log: Log) -> list[Item]:
    items = _read(read_bytes(path, limits.FILE_BYTES), path.suffix.lower(), log)
    size = sum(len(text.text) for text in texts(items))
    if not size:
        raise log.fault("empty", "this document has no text")
    check_length(size, log)
    return items


def check_length(characters: int, log: Log) -> None:
    if characters > limits.CHARACTERS:
        message = f"this document is over the limit of {limits.CHARACTERS:,} characters"
        raise log.fault("limit", message, help="import it a chapter at a time")


def _read(data: bytes, suffix: str, log: Log) -> list[Item]:
    if not data:
        return []
    if data.startswith(_OLD_WORD):
        message = "this is an old Word file (.doc), or one that is locked with a password"
        raise log.fault("format", message, help="save it from Word as a .docx with no password")
    if data.startswith(b"{\\rtf"):
        raise log.fault("format", "this is a Rich Text file", help="save it from Word as a .docx")
    if data.startswith(b"%PDF-") or (suffix == ".pdf" and not data.startswith(b"PK\x03\x04")):
        from rulec.text.importer.readers.pdf import read_pdf

        return read_pdf(data, log)
    if data.startswith(b"PK\x03\x04") or suffix == ".docx":
        from rulec.text.importer.readers.word import read_word

        return read_word(data, log)
    if suffix in (".yaml", ".yml", ".json", ".csv", ".xlsx", ".png", ".jpg", ".jpeg", ".tif", ".tiff"):
        raise log.fault("format", f"rule text cannot be read from a {suffix} file", help=_FORMATS)
    text = decode(data, log.file)
    if "\0" in text.rstrip("\0"):
        raise log.fault("format", "this file does not hold text", help=_FORMATS)
    if suffix in (".html", ".htm", ".xhtml") or re.match(r"(?i)\s*<(?:!doctype html|html)", text):
        from rulec.text.importer.readers.html import read_html

        return read_html(text, log)
    from rulec.text.importer.readers.plain import read_plain

    check_length(len(text), log)
    return read_plain(text, log, markdown=suffix in (".md", ".markdown"))
