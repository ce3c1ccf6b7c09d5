"""A whole document, marked or clean, as every writer prints it: front matter, then blocks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rulec.document.blocks import Block, Paragraph, texts
from rulec.document.text import Run

Body = tuple[Block, ...]
NO_CHANGE: Body = (Paragraph.of("No Change.", "unchanged"),)


@dataclass(frozen=True)
class Front:
    """The facts that the title, the legend and the page header are worded from."""

    kind: Literal["exhibit", "rulebook", "redline", "memo"]
    exchange: str = ""
    rulebook: str = ""
    notice: str = ""
    file_number: str = ""
    exhibit: int = 5
    amendment: int = 0
    version: str = ""
    old_name: str = ""
    new_name: str = ""


@dataclass(frozen=True)
class Document:
    """Front matter and a body. Every row of a table in the body is as wide as the table."""

    front: Front
    body: Body
    may_come_back: bool = False  # It is the exhibit of a draft, which a colleague may edit.

    @property
    def is_marked(self) -> bool:
        return self.front.kind in ("exhibit", "redline")

    def runs(self) -> Iterator[Run]:
        return (run for text in texts(self.body) for run in text.runs)

    @property
    def has_own_brackets(self) -> bool:
        """Whether brackets alone would be an ambiguous sign of deletion."""
        return self.is_marked and any("[" in run.text or "]" in run.text for run in self.runs())
