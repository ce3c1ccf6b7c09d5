"""Reads Word files. The XML is walked directly, since python-docx passes over tracked changes and much else."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from rulec.document.blocks import NOWHERE, Block, Paragraph, Place, Table
from rulec.document.labels.numerals import counter
from rulec.document.text import PLAIN, Mark, Run, Text
from rulec.formats.reading import limits
from rulec.formats.reading.characters import AMOUNT
from rulec.formats.reading.elements import Element
from rulec.formats.reading.log import CONTENTS, PAGE_HEADER, ReadingLog, all_words, excerpt
from rulec.formats.reading.nested_tables import ReadCell, table_of_blocks
from rulec.formats.reading.tabbed_tables import with_tabbed_tables
from rulec.formats.word.fields import OpenFields
from rulec.formats.word.inline import Findings, InlineReader, NoteReference
from rulec.formats.word.marks import TRACKED, tracked_change
from rulec.formats.word.package import word_parts
from rulec.formats.word.paragraphs import ParagraphMaker
from rulec.formats.word.properties import NamedStyles, W, inherited, is_on, name_of, value, whole_number

_WRAPPERS = ("sdt", "sdtContent", "customXml", "ins", "del")  # These may stand around a row or a cell.
_TABLE_NESTING = 3  # A table, a row and a cell.


def read_word(data: bytes, log: ReadingLog) -> list[Block]:
    return read_parts(word_parts(data, log), log)


def read_parts(parts: dict[str, Element], log: ReadingLog) -> list[Block]:
    log.is_exact = True
    reader = _WordReader(parts, log)
    blocks = list(with_tabbed_tables(reader.blocks(parts["document"]), log))
    margins = (part for name, part in parts.items() if name.startswith(("header", "footer")))
    for block in dict.fromkeys(
        block for part in margins for block in with_tabbed_tables(reader.blocks(part), log)
    ):
        if AMOUNT.search(block.plain):
            message = f"{excerpt(block.plain)} stands in a page header or footer, and was put at the end"
            log.unsure("page-header", message, help="it has an amount, so move it or delete it")
            blocks.append(block)
        else:
            log.leave_out(PAGE_HEADER, block.plain)
    reader.warn_of_what_is_unread(parts["document"])
    return blocks


class _WordReader:
    """Walks the XML. `mark` is that of the elements around one, and `depth` counts them."""

    def __init__(self, parts: dict[str, Element], log: ReadingLog) -> None:
        self.log = log
        self.styles = NamedStyles(parts.get("styles"))
        self.paragraph_maker = ParagraphMaker(parts.get("numbering"), self.styles)
        self.fields = OpenFields()
        self.unread_notes = {
            (kind, note.get(f"{W}id")): note
            for kind in ("footnote", "endnote")
            for note in parts.get(f"{kind}s", ())
        }
        self.comments = {comment.get(f"{W}id", ""): comment for comment in parts.get("comments", ())}
        self.notes_read: Counter[str] = Counter()
        self.seen: set[Element] = set()
        self.near = ""  # The words of the last paragraph that had any.
        self.drop_cap = Text()

    def warn_of_what_is_unread(self, document: Element) -> None:
        for form in sorted(self.paragraph_maker.unknown_number_formats):
            self.log.unsure(
                "numbering", f"paragraphs that Word numbers in the style `{form}` were numbered 1, 2, 3"
            )
        unread = [element for element in document.iter(f"{W}t", f"{W}delText") if element not in self.seen]
        if words := " ".join(element.text for element in unread if element.text).strip():
            self.log.unsure(
                "unread", f"these words stand where rule text is not looked for: {excerpt(words, 200)}"
            )
        for id in list(self.comments):
            self.log.leave_out("comment", self._comment(id))

    def blocks(self, holder: Element, mark: Mark = PLAIN, depth: int = 0) -> list[Block]:
        """The paragraphs and tables inside an element. The paragraphs still have their tabs."""
        limits.check_depth(depth, self.log)
        blocks: list[Block] = []
        for child in holder:
            name = name_of(child)
            if name == "p":
                blocks += self._paragraph(child, mark, depth + 1)
            elif name == "tbl":
                blocks += self._table(child, mark, depth + _TABLE_NESTING)
            elif name == "altChunk":
                advice = "save the file again in Word"
                self.log.unsure("unread", "an embedded document was not read", Place(near=self.near), advice)
            elif name == "Fallback":
                self.seen.update(child.iter())
            elif not name.endswith("Pr"):
                blocks += self.blocks(child, Mark(TRACKED.get(name, mark.change)), depth + 1)
        return blocks

    def _paragraph(self, element: Element, mark: Mark, depth: int) -> list[Block]:
        """A paragraph, followed by its footnotes and text boxes."""
        styles = self.styles.chain(value(element, "pPr/pStyle") or self.styles.default_id)
        inline = InlineReader(self.styles, [*styles, *self.styles.defaults], self.fields, self.seen, self.log)
        text = Text.join([self.drop_cap, *inline.read(element, mark, depth)])
        found = inline.found
        frame = inherited([element, *styles], "pPr/framePr", "dropCap")
        self.drop_cap = text.restyled(drop=["lowered", "raised"]) if frame in ("drop", "margin") else Text()
        if self.drop_cap:
            return []
        if found.is_in_contents or any(
            (value(style, "name") or "").lower()[:-1] == "toc " for style in styles[:1]
        ):
            self.log.leave_out(CONTENTS, text.plain)
            return []
        self.near = text.tidy().plain or self.near
        place = Place(near=self.near)
        if text.tidy() and any(value(holder, "pPr/framePr") is not None for holder in (element, *styles)):
            found.doubts.append(("frame", "these words stand in a frame, and were read where it is anchored"))
        for code, message in dict.fromkeys(found.doubts):
            self.log.unsure(code, message, place)
        marks = {note.mark.note: self._numbered(note) for note in found.notes}
        text = Text(marks.get(run.mark.note, run) for run in text.runs)
        paragraphs = [replace(made, place=place) for made in self.paragraph_maker.make(element, styles, text)]
        if paragraphs and found.comments:
            paragraphs[0] = replace(
                paragraphs[0], comments=tuple(filter(None, map(self._comment, found.comments)))
            )
        return [*paragraphs, *self._attached(found, marks, place, depth)]

    def _numbered(self, note: NoteReference) -> Run:
        if not note.symbol:
            self.notes_read[note.kind] += 1
        number = self.notes_read[note.kind]
        return Run(note.symbol or counter(number, "i" if note.kind == "endnote" else "1"), note.mark)

    def _attached(self, found: Findings, marks: dict[str, Run], place: Place, depth: int) -> Iterator[Block]:
        for reference in found.notes:
            note = self.unread_notes.pop((reference.kind, reference.id), None)
            blocks = [] if note is None else self.blocks(note, Mark(reference.mark.change), depth + 1)
            yield from _as_note(marks[reference.mark.note], blocks)
        for box, mark in found.boxes:
            if blocks := self.blocks(box, mark, depth + 1):
                message = (
                    f"the text box {excerpt(all_words(blocks))} was put after the paragraph it is tied to"
                )
                self.log.unsure("text-box", message, place)
            yield from blocks

    def _comment(self, id: str) -> str:
        comment = self.comments.pop(id, None)
        words = "" if comment is None else " ".join("".join(map(str, part.itertext())) for part in comment)
        author = None if comment is None else comment.get(f"{W}author")
        return " ".join((f"{author}: {words}" if author else words).split())

    def _table(self, table: Element, mark: Mark, depth: int) -> list[Block]:
        rows: list[list[ReadCell]] = []
        notes: list[Block] = []
        header_rows = 0
        for row in _children_named("tr", table):
            if is_on(value(row, "trPr/tblHeader")) and header_rows == len(rows):
                header_rows += 1
            rows.append(self._cells(row, Mark(tracked_change(row, "trPr", mark.change)), notes, depth))
        first = next((block.place for row in rows for cell in row for block in cell.blocks), NOWHERE)
        return [*table_of_blocks(rows, first, self.log, header_rows), *notes]

    def _cells(self, row: Element, mark: Mark, notes: list[Block], depth: int) -> list[ReadCell]:
        """The cells of a row. Their footnotes go to `notes`."""
        skipped = min(whole_number(value(row, "trPr/gridBefore")), limits.TABLE_COLUMNS)
        cells = [ReadCell(columns=skipped)] if skipped > 0 else []
        for cell in _children_named("tc", row):
            blocks = self.blocks(cell, Mark(tracked_change(cell, "tcPr", mark.change)), depth)
            self.paragraph_maker.end_cell()
            notes += filter(_is_of_a_note, blocks)
            blocks = [block for block in blocks if not _is_of_a_note(block)]
            columns = max(1, whole_number(value(cell, "tcPr/gridSpan")))
            joins_left, joins_above = (
                value(cell, f"tcPr/{way}") in ("", "continue") for way in ("hMerge", "vMerge")
            )
            if joins_left or joins_above:
                self.log.leave_out("words hidden under a merged cell", all_words(blocks))
                blocks = []
            if joins_left and cells:
                cells[-1] = cells[-1]._replace(columns=cells[-1].columns + columns)
            else:
                cells.append(ReadCell(blocks, columns, rows=0 if joins_above else 1))
        return cells


def _is_of_a_note(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.is_footnote


def _as_note(mark: Run, blocks: list[Block]) -> Iterator[Paragraph]:
    """A note's paragraphs, the first with its mark. A table in it is read row by row."""
    lines = [
        line
        for block in blocks
        for line in (
            [Paragraph(Text.join((cell.text for cell in row), " | ")) for row in block.rows]
            if isinstance(block, Table)
            else [block]
        )
    ] or [Paragraph(Text())]
    words = lines[0].text.tidy()
    is_typed_again = words.plain.startswith(mark.text) and "raised" in words.mark_at(0).styles
    lines[0] = replace(
        lines[0], text=Text.join([Text([mark]), words[len(mark.text) :] if is_typed_again else words], " ")
    )
    for line in lines:
        yield replace(line, role="body", is_footnote=True)


def _children_named(name: str, element: Element) -> Iterator[Element]:
    """The children with a name, looking through content controls and the like."""
    for child in element:
        if name_of(child) == name:
            yield child
        elif name_of(child) in _WRAPPERS:
            yield from _children_named(name, child)
