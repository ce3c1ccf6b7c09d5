"""Reading text as people save it, and writing files whole or not at all."""

import codecs
from pathlib import Path

from rulec_runtime.errors import fault
from rulec_runtime.file_faults import unreadable

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def detect_encoding(data: bytes) -> str:
    """The encoding of a file, from all of it or from its first part."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode(data: bytes, name: str) -> str:
    """A file's text with plain line ends. `name` is for the error."""
    encoding = detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise fault(
            "encoding",
            "this file holds bytes that are not text in UTF-8, UTF-16 or Windows-1252",
            file=name,
            line=data[: error.start].count(b"\n") + 1,
            help="save it again as UTF-8",
        ) from None
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise unreadable(error, path) from None
    if len(data) > limit:
        raise fault("limit", f"this file is over the limit of {limit // 2**20} MB", file=str(path))
    return data
