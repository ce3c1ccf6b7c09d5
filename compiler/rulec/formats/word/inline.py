"""Reads the text inside one Word paragraph: its runs, fields, symbols and note marks."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from rulec.document.text import NO_TEXT, Mark, Text
from rulec.formats.reading import limits
from rulec.formats.reading.characters import UNREADABLE, as_shown_in, clean_text
from rulec.formats.reading.elements import Element
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.formats.word.fields import OpenFields
from rulec.formats.word.marks import TRACKED, formatted_mark, without_link_underlining
from rulec.formats.word.properties import NamedStyles, W, inherited, is_on, name_of, value

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_NOT_READ = {
    **dict.fromkeys(("blip", "imagedata"), "a picture"),
    **{
        "chart": "a chart",
        "relIds": "a diagram",
        "OLEObject": "an embedded object",
        "control": "a form control",
    },
    **{"subDoc": "a subdocument", "contentPart": "handwriting", "textpath": "lettering set as art"},
}


class NoteReference(NamedTuple):
    kind: str
    id: str
    mark: Mark
    symbol: str  # The mark that its drafter typed, if it is not numbered.


@dataclass
class Findings:
    """What a paragraph holds besides its text. `doubts` are codes with their messages."""

    boxes: list[tuple[Element, Mark]] = field(default_factory=list)
    notes: list[NoteReference] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    doubts: list[tuple[str, str]] = field(default_factory=list)
    is_in_contents: bool = False


class InlineReader:
    """Reads one paragraph. `mark` is that of the elements around one, and `depth` counts them."""

    def __init__(
        self,
        styles: NamedStyles,
        own_styles: list[Element],
        fields: OpenFields,
        seen: set[Element],
        log: ReadingLog,
    ) -> None:
        self.styles = styles
        self.own_styles = own_styles
        self.fields = fields
        self.seen = seen
        self.log = log
        self.found = Findings()
        self._font = ""

    def read(self, holder: Element, mark: Mark, depth: int) -> Iterator[Text]:
        limits.check_depth(depth, self.log)
        for child in holder:
            name = name_of(child)
            if name == "r":
                yield self._run(child, mark, depth + 1)
            elif name in ("t", "delText", "sym") or name in _CHARACTERS:
                yield self._shown(self._characters(child, name), mark)
            elif name in ("fldChar", "instrText", "delInstrText"):
                yield self._field_part(child, name, mark)
            elif name in ("footnoteReference", "endnoteReference"):
                yield self._note(child, name.removesuffix("Reference"), mark)
            elif name == "commentReference":
                self.found.comments.append(child.get(f"{W}id", ""))
            elif name == "txbxContent":
                self.found.boxes.append((child, Mark(mark.change)))
            elif name in _NOT_READ:
                self.found.doubts.append(
                    ("picture", f"{_NOT_READ[name]} was left out; any words in it were not read")
                )
            else:
                yield from self._wrapped(child, name, mark, depth + 1)

    def _wrapped(self, wrapper: Element, name: str, mark: Mark, depth: int) -> list[Text]:
        """The text inside any other element, such as a tracked change, a link or an equation."""
        if name.endswith("Pr"):
            return []
        if name == "Fallback" or (TRACKED.get(name), mark.change) == ("delete", "insert"):
            self.seen.update(wrapper.iter())  # A second copy, or words typed and then taken out.
            return []
        if name == "fldSimple":
            self.fields.begin(wrapper.get(f"{W}instr", ""))
            self.fields.separate()
        parts = list(self.read(wrapper, mark._replace(change=TRACKED.get(name, mark.change)), depth))
        if name == "fldSimple":
            parts.append(self._end_field(mark))
        elif name in ("oMath", "ruby"):
            words = excerpt(Text.join(parts).plain)
            self.found.doubts.append(
                ("equation", f"an equation or a gloss lost its layout, and reads {words}")
            )
        return without_link_underlining(wrapper, parts) if name == "hyperlink" else parts

    def _run(self, run: Element, mark: Mark, depth: int) -> Text:
        holders = [run, *self.styles.chain(value(run, "rPr/rStyle")), *self.own_styles]
        self._font = (
            inherited(holders, "rPr/rFonts", "ascii") or inherited(holders, "rPr/rFonts", "hAnsi") or ""
        )
        own = formatted_mark(holders, mark.change)
        text = Text.join(self.read(run, own, depth))
        if is_on(inherited(holders, "rPr/vanish")):
            self.log.leave_out("hidden text", text.plain)
            return NO_TEXT
        if self.fields.are_in("HYPERLINK") and not is_on(value(run, "rPr/u")):
            text = text.restyled(drop=["underlined"])
        symbol = run.find(f"{W}footnoteReference[@{W}customMarkFollows]")
        if symbol is not None and is_on(symbol.get(f"{W}customMarkFollows")) and self.found.notes:
            self.found.notes[-1] = self.found.notes[-1]._replace(symbol=text.plain[1:])
            return text[:1]
        return text

    def _characters(self, element: Element, name: str) -> str:
        if name in _CHARACTERS:
            return _CHARACTERS[name]
        if name != "sym":
            self.seen.add(element)
            return as_shown_in(self._font, (element.text or "").replace("\n", " "))
        try:
            return as_shown_in(element.get(f"{W}font", ""), chr(int(element.get(f"{W}char", "")[-4:], 16)))
        except ValueError:
            return UNREADABLE

    def _shown(self, words: str, mark: Mark) -> Text:
        if not self.fields.shows(words):
            return NO_TEXT
        self.found.is_in_contents |= bool(words.strip()) and self.fields.are_in("TOC")
        return clean_text(words, mark)

    def _field_part(self, element: Element, name: str, mark: Mark) -> Text:
        match element.get(f"{W}fldCharType") if name == "fldChar" else None:
            case "begin":
                self.fields.begin()
            case "separate":
                self.fields.separate()
            case "end":
                return self._end_field(mark)
            case _:
                self.fields.instruct(element.text or "")
        return NO_TEXT

    def _end_field(self, mark: Mark) -> Text:
        ended = self.fields.end()
        text = self._shown(ended.stand_in(), mark)
        if UNREADABLE in text.plain:
            self.found.doubts.append(("field", f"the field {excerpt(ended.instruction)} stores no result"))
        return text

    def _note(self, reference: Element, kind: str, mark: Mark) -> Text:
        """A stand-in for a note's mark, which is numbered once the note has been read."""
        id = reference.get(f"{W}id", "")
        mark = Mark(mark.change, mark.styles & {"underlined"} | {"raised"}, note=f"{kind} {id}")
        self.found.notes.append(NoteReference(kind, id, mark, symbol=""))
        return Text.of("*", mark)
