"""Opens a text file of any size, compressed or not, in whatever encoding it was saved."""

import gzip
import io
from collections.abc import Callable
from pathlib import Path
from typing import IO, cast

from rulec.data.engine import Engine
from rulec.data.table import Dataset
from rulec_runtime.errors import fault
from rulec_runtime.files import detect_encoding

_HEAD_BYTES = 2**20


class TextFile:
    def __init__(self, path: Path, name: str, encoding: str | None) -> None:
        self.path, self.name, self.stated = path, name, encoding is not None
        with path.open("rb") as file:
            self.compressed = file.read(2) == b"\x1f\x8b"
        with self.binary() as file:
            head = file.read(_HEAD_BYTES)
        self.encoding = encoding or detect_encoding(head)
        self.opening = head.decode(self.encoding, "replace").lstrip("\ufeff")

    def binary(self) -> IO[bytes]:
        return cast(IO[bytes], gzip.open(self.path)) if self.compressed else self.path.open("rb")

    def open(self) -> IO[str]:
        return io.TextIOWrapper(
            self.binary(), "utf-8-sig" if self.encoding == "utf-8" else self.encoding, newline=""
        )

    def read_with(self, engine: Engine, read: Callable[[], Dataset]) -> Dataset:
        """A file can look like UTF-8 until its first accent, so it may have to be read twice."""
        notes = list(engine.notes)
        try:
            table = read()
        except UnicodeError:
            if self.stated or self.encoding != "utf-8":
                message = f"this file holds bytes that are not text in {self.encoding.removesuffix('-sig')}"
                advice = "save it again as UTF-8, or name its encoding, as in --encoding cp437"
                raise fault("encoding", message, file=self.name, help=advice) from None
            self.encoding, engine.notes = "cp1252", notes
            return self.read_with(engine, read)
        if self.encoding == "cp1252" and not self.stated:
            engine.note(
                "encoding", "the file is not UTF-8, so it was read as Windows-1252; --encoding names another"
            )
        return table
