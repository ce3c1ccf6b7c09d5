"""Word files. The XML is walked directly, since python-docx passes over tracked changes and much else."""

from collections.abc import Iterator
from dataclasses import replace

from lxml import etree

from rulec.document.blocks import Block, Cell, Paragraph, Place, texts
from rulec.document.text import (
    ABSENT_FROM,
    DELETED,
    INSERTED,
    NO_TEXT,
    PLAIN,
    UNDERLINED,
    Change,
    Mark,
    Side,
    Text,
)
from rulec.formats.reading import limits
from rulec.formats.reading.characters import clean_text, raised
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.formats.reading.tables import make_table
from rulec.formats.word.numbering import Numbering
from rulec.formats.word.package import Styles, W, inherited, value, whole_number, word_parts

_TRACKED = {"ins": INSERTED, "moveTo": INSERTED, "del": DELETED, "moveFrom": DELETED}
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
_OFF = (None, "0", "false", "off", "none")


def read_word(data: bytes, log: ReadingLog) -> list[Block]:
    parts = word_parts(data, log)
    reader = _Reader(parts, log)
    blocks = reader.blocks(parts["document"], PLAIN, 0)
    for name, part in parts.items():
        if name.startswith(("header", "footer")) or name == "comments":
            words = " ".join(text.plain for text in texts(reader.blocks(part, PLAIN, 0)))
            log.leave_out("comment" if name == "comments" else "page header or footer", words)
    for form in sorted(reader.numbering["new"].unknown_formats):
        log.unsure("numbering", f"paragraphs that Word numbers in the style `{form}` were numbered 1, 2, 3")
    unread = [each.text for each in parts["document"].iter(f"{W}t", f"{W}delText") if each not in reader.seen]
    if words := " ".join(filter(None, unread)).strip():
        log.unsure("unread", f"these words stand where rule text is not looked for: {excerpt(words, 200)}")
    return blocks


def _name(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _within(element: etree._Element, *tags: str) -> Iterator[etree._Element]:
    """Children with these names, looking through content controls and the like."""
    for child in element:
        if _name(child) in tags:
            yield child
        elif _name(child) in ("sdt", "sdtContent", "customXml", "ins", "del"):
            yield from _within(child, *tags)


def _tracking(element: etree._Element, properties: str, otherwise: Mark) -> Mark:
    tags = ("del", "moveFrom", "ins", "moveTo")
    return next(
        (_TRACKED[tag] for tag in tags if value(element, f"{properties}/{tag}") is not None), otherwise
    )


class _Reader:
    def __init__(self, parts: dict[str, etree._Element], log: ReadingLog) -> None:
        self.log = log
        self.styles = Styles(parts.get("styles"))
        self.numbering = {side: Numbering(parts.get("numbering"), self.styles) for side in ABSENT_FROM}
        self.runs_on: dict[Side, bool] = {"old": False, "new": False}
        self.notes = {
            (kind, note.get(f"{W}id")): note
            for kind in ("footnote", "endnote")
            for note in parts.get(f"{kind}s", ())
        }
        self.notes_read = 0
        self.attached: list[Block] = []  # Text boxes and footnotes, which follow their paragraph.
        self.seen: set[etree._Element] = set()

    def _check_depth(self, depth: int) -> None:
        if depth > limits.MARKUP_DEPTH:
            raise self.log.fault("limit", f"this document is nested over {limits.MARKUP_DEPTH} levels deep")

    def blocks(self, holder: etree._Element, mark: Mark, depth: int) -> list[Block]:
        self._check_depth(depth)
        blocks: list[Block] = []
        for child in holder:
            name = _name(child)
            if name == "p":
                outer, self.attached = self.attached, []
                blocks += self._paragraph(child, mark, depth + 1)
                blocks += self.attached
                self.attached = outer
            elif name == "tbl":
                blocks += self._table(child, mark, depth + 3)
            elif name == "altChunk":
                self.log.unsure(
                    "unread", "an embedded document was not read", help="save the file again in Word"
                )
            elif not name.endswith("Pr"):
                blocks += self.blocks(child, _TRACKED.get(name, mark), depth + 1)
        return blocks

    def _paragraph(self, element: etree._Element, mark: Mark, depth: int) -> list[Paragraph]:
        style = value(element, "pPr/pStyle")
        holders = [element, *self.styles.chain(style)]
        text = Text.join(self._inline(element, mark, holders[1:], depth))
        ending = _tracking(element, "pPr/rPr", PLAIN).change
        list_id = inherited(holders, "pPr/numPr/numId") or "0"
        numbering = self.numbering["new"]
        level = whole_number(inherited(holders, "pPr/numPr/ilvl"), numbering.depth_of_style(list_id, style))
        labels = {side: self._label(side, text, ending, list_id, min(level, 8)) for side in ABSENT_FROM}
        if labels["old"] != labels["new"]:
            label = Text.join([clean_text(labels["old"], DELETED), clean_text(labels["new"], INSERTED)])
        else:
            wholly_underlined = text.tidy().marks == {UNDERLINED}
            label = clean_text(labels["new"], UNDERLINED if wholly_underlined else PLAIN)
        if (numbered := numbering.level(list_id, level)) is not None:
            holders.insert(1, numbered)
        left = inherited(holders, "pPr/ind", "left") or inherited(holders, "pPr/ind", "start")
        indent = (whole_number(left) - whole_number(inherited(holders, "pPr/ind", "hanging"))) / 20
        heading = whole_number(inherited(holders, "pPr/outlineLvl"), 9) < 9 and len(text.plain) < 200
        lines = [line.tidy() for line in Text.join([label, text], " ").split("\n")]
        found = [Paragraph(line, "heading" if heading else "body", indent=indent) for line in lines if line]
        return [*found[:-1], replace(found[-1], ending=ending)] if found else []

    def _label(self, side: Side, text: Text, ending: Change, list_id: str, level: int) -> str:
        has_words, has_break = bool(text.on(side).plain.strip()), ending != ABSENT_FROM[side]
        starts = not self.runs_on[side] and (has_words or (has_break and not text.plain.strip()))
        self.runs_on[side] = not has_break and (self.runs_on[side] or has_words)
        return self.numbering[side].next_label(list_id, level) if starts else ""

    def _inline(
        self, holder: etree._Element, mark: Mark, styles: list[etree._Element], depth: int
    ) -> Iterator[Text]:
        self._check_depth(depth)
        for child in holder:
            name = _name(child)
            if name in ("t", "delText"):
                self.seen.add(child)
                yield clean_text((child.text or "").replace("\n", " "), mark)
            elif name in _CHARACTERS:
                yield clean_text(_CHARACTERS[name], mark)
            elif name == "sym":
                yield clean_text(self._symbol(child), mark)
            elif name in ("footnoteReference", "endnoteReference"):
                yield self._note(child, name.removesuffix("Reference"), mark, depth)
            elif name == "txbxContent":
                boxed = self.blocks(child, PLAIN if mark == UNDERLINED else mark, depth + 1)
                words = excerpt(" ".join(text.plain for text in texts(boxed)))
                self.log.unsure("text-box", f"the text box {words} was put after the paragraph it is tied to")
                self.attached += boxed
            elif name == "Fallback" or (name == "del" and mark == INSERTED):
                self.seen.update(child.iter())  # A second copy, or words typed and then taken out.
            elif name in ("blip", "imagedata"):
                self.log.unsure("picture", "a picture was left out; any words in it were not read")
            elif name == "r":
                yield self._run(child, mark, styles, depth + 1)
            elif not name.endswith("Pr"):
                inner = list(self._inline(child, _TRACKED.get(name, mark), styles, depth + 1))
                if name == "oMath":
                    words = excerpt(Text.join(inner).plain)
                    self.log.unsure("equation", f"an equation lost its layout, and reads {words}")
                if name == "hyperlink" and all(part.marks <= {UNDERLINED} for part in inner):
                    inner = self._link(child, inner)
                yield from inner

    def _link(self, link: etree._Element, parts: list[Text]) -> list[Text]:
        """A link is underlined for show, unless the words beside it are underlined too."""
        beside = (link.getprevious(), link.getnext())
        if any(value(run, "rPr/u") not in _OFF for run in beside):
            return parts
        return [Text.of(part.plain) for part in parts]

    def _run(self, run: etree._Element, mark: Mark, styles: list[etree._Element], depth: int) -> Text:
        holders = [run, *self.styles.chain(value(run, "rPr/rStyle")), *styles]
        if mark == PLAIN and any(
            inherited(holders, f"rPr/{kind}") not in _OFF for kind in ("strike", "dstrike")
        ):
            mark = DELETED
        elif mark == PLAIN and inherited(holders, "rPr/u") not in _OFF:
            mark = UNDERLINED
        text = Text.join(self._inline(run, mark, styles, depth))
        if inherited(holders, "rPr/vanish") not in _OFF:
            self.log.leave_out("hidden text", text.plain)
            return NO_TEXT
        if inherited(holders, "rPr/vertAlign") == "superscript":
            return Text(part.with_text(raised(part.text)) for part in text.runs)
        return text

    def _symbol(self, element: etree._Element) -> str:
        code = element.get(f"{W}char", "").upper()[-2:]
        if element.get(f"{W}font") == "Symbol" and code in _SYMBOL_FONT:
            return _SYMBOL_FONT[code]
        self.log.unsure("character", "a character in a symbol font could not be read, and stands as �")
        return "�"

    def _note(self, reference: etree._Element, kind: str, mark: Mark, depth: int) -> Text:
        note = self.notes.pop((kind, reference.get(f"{W}id")), None)
        if note is None:
            return NO_TEXT
        self.notes_read += 1
        number = clean_text(raised(str(self.notes_read)), mark)
        words = Text.join([number, *texts(self.blocks(note, mark, depth + 1))], " ").tidy()
        self.log.note(
            "footnote", f"the {kind} {excerpt(words.plain)} was put after the paragraph that cites it"
        )
        self.attached.append(Paragraph(words, is_footnote=True))
        return number

    def _table(self, table: etree._Element, mark: Mark, depth: int) -> list[Block]:
        rows: list[list[Cell]] = []
        header_rows = 0
        for line in _within(table, "tr"):
            skipped = whole_number(value(line, "trPr/gridBefore"))
            row = [Cell(columns=skipped)] if skipped > 0 else []
            for cell in _within(line, "tc"):
                inside = self.blocks(cell, _tracking(line, "trPr", mark), depth)
                columns = max(1, whole_number(value(cell, "tcPr/gridSpan")))
                row.append(Cell(tuple(map(Paragraph, texts(inside))), columns))
                self.runs_on = {"old": False, "new": False}
            header_rows += value(line, "trPr/tblHeader") not in _OFF and header_rows == len(rows)
            rows.append(row)
        return make_table(rows, Place(), self.log, header_rows)
