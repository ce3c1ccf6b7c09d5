"""One reader for each kind of file. A file's first bytes outrank its extension."""

import re
from contextlib import suppress
from pathlib import Path

from rulec.document.blocks import Block, Place, texts
from rulec.formats.reading import limits
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec_runtime.files import decode, detect_encoding, read_bytes

_FORMATS = "rulec reads .docx, .html, .md, .txt and .pdf files"
_OLD_WORD = b"\xd0\xcf\x11\xe0"


def read_blocks(path: Path, log: ReadingLog) -> list[Block]:
    blocks = _read(read_bytes(path, limits.FILE_BYTES), path.suffix.lower(), log)
    size = sum(map(len, texts(blocks)))
    if not size:
        raise log.fault("empty", "this document has no text")
    check_length(size, log)
    return blocks


def check_length(characters: int, log: ReadingLog) -> None:
    if characters > limits.CHARACTERS:
        message = f"this document is over the limit of {limits.CHARACTERS:,} characters"
        raise log.fault("limit", message, help="import it a chapter at a time")


def _text(data: bytes, log: ReadingLog) -> str:
    """Windows-1252 is only a guess, and a wrong one would garble the official words."""
    if detect_encoding(data) != "cp1252":
        return decode(data, log.file)
    declared = re.search(rb"(?i)<meta[^>]*charset=[\"']?([\w-]+)", data[:4000])
    if declared and not re.fullmatch(rb"(?i)iso-8859-1|latin-?1|utf-?(8|16)", declared[1]):
        with suppress(LookupError, UnicodeError):
            return decode(data.decode(declared[1].decode()).encode(), log.file)
    text = decode(data, log.file)
    if odd := re.search("[^\x00-\x7f]", text):
        sample = excerpt(text[max(0, odd.start() - 20) : odd.end() + 20])
        message = f"this file is not UTF-8, and was read as Windows-1252: check {sample}"
        log.unsure(
            "encoding",
            message,
            Place(text.count("\n", 0, odd.start()) + 1),
            "if that is garbled, save it as UTF-8",
        )
    return text


def _read(data: bytes, suffix: str, log: ReadingLog) -> list[Block]:
    if not data:
        return []
    if data.startswith(_OLD_WORD):
        message = "this is an old Word file (.doc), or one that is locked with a password"
        raise log.fault("format", message, help="save it from Word as a .docx with no password")
    if data.startswith(b"{\\rtf"):
        raise log.fault("format", "this is a Rich Text file", help="save it from Word as a .docx")
    if data.startswith(b"%PDF-") or (suffix == ".pdf" and not data.startswith(b"PK\x03\x04")):
        from rulec.formats.pdf.reader import read_pdf

        return read_pdf(data, log)
    if data.startswith(b"PK\x03\x04") or suffix == ".docx":
        from rulec.formats.word.reader import read_word

        return read_word(data, log)
    if suffix in (".yaml", ".yml", ".json", ".csv", ".xlsx", ".png", ".jpg", ".jpeg", ".tif", ".tiff"):
        raise log.fault("format", f"rule text cannot be read from a {suffix} file", help=_FORMATS)
    return _read_characters(_text(data, log), suffix, log)


def _read_characters(text: str, suffix: str, log: ReadingLog) -> list[Block]:
    """Reads the formats that are text: HTML, Markdown and plain text."""
    if (nul := text.rstrip("\0").find("\0")) >= 0:
        place = Place(text.count("\n", 0, nul) + 1)
        raise log.fault("format", "this file has a NUL byte, so it does not hold text", place, _FORMATS)
    if suffix in (".html", ".htm", ".xhtml") or re.match(r"(?i)\s*<(?:!doctype html|html)", text):
        from rulec.formats.html.reader import read_html

        return read_html(text, log)
    from rulec.formats.markdown.reader import looks_like_markdown, read_markdown
    from rulec.formats.text.reader import read_text

    check_length(len(text), log)
    if suffix in (".md", ".markdown") or looks_like_markdown(text):
        return read_markdown(text, log)
    return read_text(text, log)
