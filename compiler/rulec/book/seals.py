"""The seal of an exhibit as it was filed: a fingerprint in the filing, and a copy of its words beside the filings."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path

from rulec.book import remarks
from rulec.book.exhibits import exhibit_document
from rulec.book.rulebook import Book
from rulec.book.seal_stamps import Stamp, stamp_of
from rulec.document.blocks import Block, Cell, Paragraph
from rulec.document.marked import Document
from rulec.document.text import Side, Text
from rulec.source import limits
from rulec.source.filing_model import Filing
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.files import decode, read_bytes

SEALED_FOLDER = "sealed"
_MOST_LINES_SHOWN = 6
_ROLE_SIGNS = {"heading": "# ", "bullet": "• "}
_STYLE_SIGNS = {"bold": "b", "italic": "i", "raised": "sup", "lowered": "sub"}


@dataclass(frozen=True)
class Seal:
    """`lines` are all that the exhibit prints, before the filing and after it, whichever words it marks."""

    lines: tuple[str, ...]
    is_full: bool
    waiting: tuple[str, ...]

    @property
    def stamp(self) -> Stamp:
        """How this is worked out is part of the file format."""
        digest = hashlib.sha256(json.dumps(self.lines).encode()).hexdigest()[:16]
        return Stamp(f"sha256:{digest}", self.is_full, self.waiting)


def copy_path(folder: Path, filing: Filing) -> Path:
    suffix = f"-A{filing.amendment}" if filing.amendment else ""
    return folder / SEALED_FOLDER / f"{filing.number}{suffix}.txt"


def seal_of(book: Book, filing: Filing, *, full: bool = False) -> Seal:
    """The seal of a filing's Exhibit 5, and of its Exhibit 4 if it has one. One that was sealed in full stays so."""
    stamp = stamp_of(filing)
    full = full or bool(stamp and stamp.is_full)
    name = book.timeline.selector(filing)
    numbers = (5, 4) if book.timeline.earlier_version(filing) else (5,)
    documents = [exhibit_document(book, name, number, full, checks_all=False) for number in numbers]
    lines = [
        *_house_wording(book.path),
        *(line for document in documents for line in printed_lines(document)),
    ]
    waiting = remarks.waiting_under(book.timeline, book.exhibited(name))
    return Seal(tuple(lines), full, tuple(dict.fromkeys(number for _, number in waiting)))


def _house_wording(folder: Path) -> Iterator[str]:
    """The house's own templates word the title and the legend, so they are part of what was filed."""
    for path in sorted(path for path in (folder / "templates").glob("*.j2") if path.name != "memo.j2"):
        if path.is_file():
            wording = decode(read_bytes(path, limits.FILE_BYTES), path.name)
            yield f"Template {path.name}: " + " ".join(wording.split())


def printed_lines(document: Document) -> Iterator[str]:
    """All that a document prints, before its changes and after them, with its styles and its layout."""
    front = document.front
    facts = (front.exchange, front.rulebook, front.file_number, str(front.amendment or ""), front.notice)
    yield f"Exhibit {front.exhibit}: " + " | ".join(filter(None, facts))
    for block in document.body:
        for old, new in zip(_words(block, "old"), _words(block, "new"), strict=True):
            if old == new:
                yield f"  {new}"
            else:
                yield from (f"{sign} {words}" for sign, words in (("-", old), ("+", new)) if words)


def _words(block: Block, side: Side) -> list[str]:
    if isinstance(block, Paragraph):
        return [_paragraph(block, side)]
    rows = ([_cell(cell, side) for cell in row] for row in block.rows)
    lines = [" | ".join(cells) if any(cells) else "" for cells in rows]
    return [f"# {line}" if line and at < block.header_rows else line for at, line in enumerate(lines)]


def _paragraph(paragraph: Paragraph, side: Side) -> str:
    words = _styled(paragraph.text, side)
    return words and "  " * paragraph.depth + _ROLE_SIGNS.get(paragraph.role, "") + words


def _cell(cell: Cell, side: Side) -> str:
    words = " // ".join(filter(None, (_paragraph(paragraph, side) for paragraph in cell.paragraphs)))
    is_spanning = words and (cell.columns, cell.rows) != (1, 1)
    return f"{words} <{cell.columns} by {cell.rows}>" if is_spanning else words


def _styled(text: Text, side: Side) -> str:
    """The words on one side, with their styles."""
    runs = []
    for run in text.on(side).tidy().runs:
        signs = [sign for style, sign in _STYLE_SIGNS.items() if style in run.mark.styles]
        runs.append(
            "".join(f"<{sign}>" for sign in signs) + run.text + "".join(f"</{sign}>" for sign in signs[::-1])
        )
    return "".join(runs)


def broken_seal(book: Book, filing: Filing) -> Diagnostic | None:
    """An error if a filing's exhibit would no longer be as it was filed."""
    if filing.sealed is None:
        return None
    name = book.timeline.selector(filing)
    try:
        seal = seal_of(book, filing)
    except RulecError as error:
        lines = [f"    it can no longer be written: {error.diagnostics[0].message}"]
    else:
        if seal.stamp == stamp_of(filing):
            return None
        lines = _differences(copy_path(book.path, filing), seal)
    return filing.sealed.diagnostic(
        "seal-broken",
        "\n".join([f"the exhibit of {filing.name} is no longer as it was filed", *lines]),
        help=f"undo the edit; or if it is a deliberate correction, run `rulec record {name} --reseal`",
        parts={"filings": {filing.number}},
    )


def _differences(copy: Path, seal: Seal) -> list[str]:
    """The first lines that differ from the copy, if it is still there."""
    try:
        filed = decode(copy.read_bytes(), copy.name).splitlines()
    except (OSError, RulecError):
        return []
    shown = []
    for kind, start, end, new_start, new_end in SequenceMatcher(None, filed, seal.lines, False).get_opcodes():
        if kind != "equal":
            shown += [f"    as filed: {line}" for line in filed[start:end]]
            shown += [f"    now:      {line}" for line in seal.lines[new_start:new_end]]
    if any(line[len("    as filed: ") :].startswith(("- ", "+ ")) for line in shown):
        shown.insert(0, "    (- marks the text before the filing, and + the text after it)")
    return shown if len(shown) <= _MOST_LINES_SHOWN else [*shown[:_MOST_LINES_SHOWN], "    …"]
