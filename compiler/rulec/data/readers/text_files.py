"""Opens a text file of any size, compressed or not, in whatever encoding it was saved."""

import codecs
import gzip
import io
from collections.abc import Callable
from pathlib import Path
from typing import IO, cast

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.remedies import Remedy, Setting
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.files import detect_encoding

_HEAD_BYTES = 2**20
_GZIP_SIGNATURE = b"\x1f\x8b"


class TextFile:
    """A file that can be opened many times. `opening` is the text at its start."""

    def __init__(self, path: Path, name: str, encoding: str | None) -> None:
        self.path = path
        self.name = name
        with path.open("rb") as file:
            self.compressed = file.read(len(_GZIP_SIGNATURE)) == _GZIP_SIGNATURE
        with self.open_binary() as file:
            head = file.read(_HEAD_BYTES)
        self._encoding_is_stated = encoding is not None
        self.encoding = encoding or detect_encoding(head)
        self.opening = head.decode(self.encoding, "replace").lstrip("\ufeff")
        self._has_mark = head.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))

    @property
    def is_for_excel(self) -> bool:
        """Whether it is saved in one of the ways in which Excel saves text."""
        return self._has_mark or self.encoding == "cp1252"

    def open_binary(self) -> IO[bytes]:
        return cast(IO[bytes], gzip.open(self.path)) if self.compressed else self.path.open("rb")

    def open(self) -> IO[str]:
        encoding = "utf-8-sig" if self.encoding == "utf-8" else self.encoding
        return io.TextIOWrapper(self.open_binary(), encoding, newline="")

    def read_with(self, context: RunContext, read: Callable[[], Dataset]) -> Dataset:
        """Calls `read`, and again as Windows-1252 if the file looked like UTF-8 only until its first accent."""
        earlier_notes = list(context.notes)
        try:
            dataset = read()
        except UnicodeError:
            if self._encoding_is_stated or self.encoding != "utf-8":
                raise self._wrong_encoding(context) from None
            self.encoding = "cp1252"
            context.notes = earlier_notes
            return self.read_with(context, read)
        if self.encoding == "cp1252" and not self._encoding_is_stated:
            setting = context.spell(Remedy(Setting.ENCODING))
            message = f"the file is not UTF-8, so it was read as Windows-1252; {setting} names another"
            context.note("encoding", message)
        return dataset

    def _wrong_encoding(self, context: RunContext) -> RulecError:
        example = Remedy(Setting.ENCODING, "cp437")
        return fault(
            "encoding",
            f"this file holds bytes that are not text in {self.encoding.removesuffix('-sig')}",
            file=self.name,
            help=f"save it again as UTF-8, or name its encoding, as in {context.spell(example)}",
            parts={"remedies": [example]},
        )
