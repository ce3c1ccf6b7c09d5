"""Reads Word files. The XML is walked directly, since python-docx passes over tracked changes and much else."""

from collections.abc import Iterator

from rulec.document.blocks import NOWHERE, Block, Cell, Paragraph, texts
from rulec.document.text import INSERTED, NO_TEXT, PLAIN, UNDERLINED, Mark, Text
from rulec.formats.reading import limits
from rulec.formats.reading.characters import UNREADABLE, clean_text, raised
from rulec.formats.reading.elements import Element
from rulec.formats.reading.log import PAGE_HEADER, ReadingLog, all_words, excerpt
from rulec.formats.reading.tables import cell_holding, make_table
from rulec.formats.word.marks import TRACKED_MARKS, formatted_mark, tracked_mark, without_link_underlining
from rulec.formats.word.package import word_parts
from rulec.formats.word.paragraphs import ParagraphMaker
from rulec.formats.word.properties import NamedStyles, W, inherited, is_on, name_of, value, whole_number

_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL_FONT = {
    "A3": "≤",
    "B3": "≥",
    "B4": "×",
    "B1": "±",
    "B8": "÷",
    "B9": "≠",
    "B7": "•",
    "2D": "−",
    "D2": "®",
}
_WRAPPERS = ("sdt", "sdtContent", "customXml", "ins", "del")  # These may stand around a row or a cell.
_TABLE_NESTING = 3  # A table, a row and a cell.


def read_word(data: bytes, log: ReadingLog) -> list[Block]:
    parts = word_parts(data, log)
    reader = _WordReader(parts, log)
    blocks = reader.blocks(parts["document"])
    for name, part in parts.items():
        if name.startswith(("header", "footer")):
            log.leave_out(PAGE_HEADER, all_words(reader.blocks(part)))
        elif name == "comments":
            log.leave_out("comment", all_words(reader.blocks(part)))
    reader.warn_of_unknown_numbering()
    reader.warn_of_unread_words(parts["document"])
    return blocks


class _WordReader:
    """Walks the XML. `mark` is that of the elements around one, and `depth` counts them."""

    def __init__(self, parts: dict[str, Element], log: ReadingLog) -> None:
        self.log = log
        self.styles = NamedStyles(parts.get("styles"))
        self.paragraph_maker = ParagraphMaker(parts.get("numbering"), self.styles)
        self.uncited_notes = {
            (kind, note.get(f"{W}id")): note
            for kind in ("footnote", "endnote")
            for note in parts.get(f"{kind}s", ())
        }
        self.notes_read = 0
        self.attached: list[Block] = []  # Text boxes and footnotes, which follow their paragraph.
        self.seen: set[Element] = set()

    def warn_of_unknown_numbering(self) -> None:
        for form in sorted(self.paragraph_maker.unknown_number_formats):
            message = f"paragraphs that Word numbers in the style `{form}` were numbered 1, 2, 3"
            self.log.unsure("numbering", message)

    def warn_of_unread_words(self, document: Element) -> None:
        unread = [element for element in document.iter(f"{W}t", f"{W}delText") if element not in self.seen]
        words = " ".join(element.text for element in unread if element.text).strip()
        if words:
            message = f"these words stand where rule text is not looked for: {excerpt(words, length=200)}"
            self.log.unsure("unread", message)

    def blocks(self, holder: Element, mark: Mark = PLAIN, depth: int = 0) -> list[Block]:
        """The paragraphs and tables inside an element."""
        self._check_depth(depth)
        blocks: list[Block] = []
        for child in holder:
            name = name_of(child)
            if name == "p":
                blocks += self._paragraph(child, mark, depth + 1)
            elif name == "tbl":
                blocks += self._table(child, mark, depth + _TABLE_NESTING)
            elif name == "altChunk":
                advice = "save the file again in Word"
                self.log.unsure("unread", "an embedded document was not read", help=advice)
            elif not _holds_properties(name):
                blocks += self.blocks(child, TRACKED_MARKS.get(name, mark), depth + 1)
        return blocks

    def _check_depth(self, depth: int) -> None:
        if depth > limits.MARKUP_DEPTH:
            raise self.log.fault("limit", f"this document is nested over {limits.MARKUP_DEPTH} levels deep")

    def _paragraph(self, element: Element, mark: Mark, depth: int) -> list[Block]:
        """A paragraph, followed by its text boxes and footnotes."""
        attached_outside = self.attached
        self.attached = []
        styles = self.styles.chain(value(element, "pPr/pStyle"))
        text = Text.join(self._inline(element, mark, styles, depth))
        blocks = [*self.paragraph_maker.make(element, styles, text), *self.attached]
        self.attached = attached_outside
        return blocks

    def _inline(self, holder: Element, mark: Mark, styles: list[Element], depth: int) -> Iterator[Text]:
        """The pieces of text inside a paragraph, or inside a part of one. `styles` are the paragraph's."""
        self._check_depth(depth)
        for child in holder:
            name = name_of(child)
            if name == "r":
                yield self._run(child, mark, styles, depth + 1)
            elif name in ("t", "delText", "sym") or name in _CHARACTERS:
                yield clean_text(self._characters(child, name), mark)
            elif name in ("footnoteReference", "endnoteReference"):
                yield self._note(child, name.removesuffix("Reference"), mark, depth)
            elif name == "txbxContent":
                self._attach_text_box(child, mark, depth + 1)
            elif name in ("blip", "imagedata"):
                self.log.picture_left_out()
            else:
                yield from self._wrapped(child, mark, styles, depth + 1)

    def _wrapped(self, wrapper: Element, mark: Mark, styles: list[Element], depth: int) -> list[Text]:
        """The text inside any other element, such as a tracked change, a link or an equation."""
        name = name_of(wrapper)
        if _holds_properties(name):
            return []
        if name == "Fallback" or (name == "del" and mark == INSERTED):
            self.seen.update(wrapper.iter())  # A second copy, or words typed and then taken out.
            return []
        parts = list(self._inline(wrapper, TRACKED_MARKS.get(name, mark), styles, depth))
        if name == "oMath":
            words = excerpt(Text.join(parts).plain)
            self.log.unsure("equation", f"an equation lost its layout, and reads {words}")
        return without_link_underlining(wrapper, parts) if name == "hyperlink" else parts

    def _run(self, run: Element, mark: Mark, styles: list[Element], depth: int) -> Text:
        holders = [run, *self.styles.chain(value(run, "rPr/rStyle")), *styles]
        if mark == PLAIN:
            mark = formatted_mark(holders)
        text = Text.join(self._inline(run, mark, styles, depth))
        if is_on(inherited(holders, "rPr/vanish")):
            self.log.leave_out("hidden text", text.plain)
            return NO_TEXT
        if inherited(holders, "rPr/vertAlign") == "superscript":
            return Text(part.with_text(raised(part.text)) for part in text.runs)
        return text

    def _characters(self, element: Element, name: str) -> str:
        if name in _CHARACTERS:
            return _CHARACTERS[name]
        if name == "sym":
            return self._symbol(element)
        self.seen.add(element)
        return (element.text or "").replace("\n", " ")

    def _symbol(self, element: Element) -> str:
        code = element.get(f"{W}char", "").upper()[-2:]
        if element.get(f"{W}font") == "Symbol" and code in _SYMBOL_FONT:
            return _SYMBOL_FONT[code]
        message = f"a character in a symbol font could not be read, and stands as {UNREADABLE}"
        self.log.unsure("character", message)
        return UNREADABLE

    def _attach_text_box(self, box: Element, mark: Mark, depth: int) -> None:
        blocks = self.blocks(box, PLAIN if mark == UNDERLINED else mark, depth)
        words = excerpt(all_words(blocks))
        self.log.unsure("text-box", f"the text box {words} was put after the paragraph it is tied to")
        self.attached += blocks

    def _note(self, reference: Element, kind: str, mark: Mark, depth: int) -> Text:
        """Attaches a footnote or an endnote to the paragraph, and gives the raised number that cites it."""
        note = self.uncited_notes.pop((kind, reference.get(f"{W}id")), None)
        if note is None:
            return NO_TEXT
        self.notes_read += 1
        number = clean_text(raised(str(self.notes_read)), mark)
        text = Text.join([number, *texts(self.blocks(note, mark, depth + 1))], " ").tidy()
        message = f"the {kind} {excerpt(text.plain)} was put after the paragraph that cites it"
        self.log.note("footnote", message)
        self.attached.append(Paragraph(text, is_footnote=True))
        return number

    def _table(self, table: Element, mark: Mark, depth: int) -> list[Block]:
        rows: list[list[Cell]] = []
        header_rows = 0
        for row in _children_named("tr", table):
            if is_on(value(row, "trPr/tblHeader")) and header_rows == len(rows):
                header_rows += 1
            rows.append(self._cells(row, tracked_mark(row, "trPr", otherwise=mark), depth))
        return make_table(rows, NOWHERE, self.log, header_rows)

    def _cells(self, row: Element, mark: Mark, depth: int) -> list[Cell]:
        skipped = whole_number(value(row, "trPr/gridBefore"))
        cells = [Cell(columns=skipped)] if skipped > 0 else []
        for cell in _children_named("tc", row):
            columns = max(1, whole_number(value(cell, "tcPr/gridSpan")))
            cells.append(cell_holding(self.blocks(cell, mark, depth), columns))
            self.paragraph_maker.end_cell()
        return cells


def _holds_properties(name: str) -> bool:
    """Whether an element of this name, such as `pPr` or `rPr`, holds properties and no text."""
    return name.endswith("Pr")


def _children_named(name: str, element: Element) -> Iterator[Element]:
    """The children with a name, looking through content controls and the like."""
    for child in element:
        if name_of(child) == name:
            yield child
        elif name_of(child) in _WRAPPERS:
            yield from _children_named(name, child)
