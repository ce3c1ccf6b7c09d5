"""Decodes a text file or a web page, and warns if its encoding had to be guessed."""

import re
from contextlib import suppress

from rulec.document.blocks import Place
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec_runtime.files import decode, detect_encoding

_DECLARED_ENCODING = re.compile(rb"(?i)<meta[^>]*charset=[\"']?([\w-]+)")
_DECLARED_WITHIN = 4000  # Bytes from the start.
# Pages often claim one of these when they are in Windows-1252.
_UNTRUSTED_ENCODINGS = re.compile(rb"(?i)iso-8859-1|latin-?1|utf-?(8|16)")


def decode_document(data: bytes, log: ReadingLog) -> str:
    if detect_encoding(data) != "cp1252":
        return decode(data, log.file)
    declared = _DECLARED_ENCODING.search(data[:_DECLARED_WITHIN])
    if declared and not _UNTRUSTED_ENCODINGS.fullmatch(declared[1]):
        with suppress(LookupError, UnicodeError):
            as_utf8 = data.decode(declared[1].decode()).encode()
            return decode(as_utf8, log.file)
    text = decode(data, log.file)
    _warn_of_guess(text, log)
    return text


def _warn_of_guess(text: str, log: ReadingLog) -> None:
    """Shows the first character that is not ASCII, since a wrong guess would garble the official words."""
    if found := re.search("[^\x00-\x7f]", text):
        sample = excerpt(text[max(0, found.start() - 20) : found.end() + 20])
        message = f"this file is not UTF-8, and was read as Windows-1252: check {sample}"
        place = Place(text.count("\n", 0, found.start()) + 1)
        log.unsure("encoding", message, place, help="if that is garbled, save it as UTF-8")
