"""Reads each format back as (kind, text) pairs, going only by what a reader of that format would see.

Every reader gives a bullet as •, and a raised digit as a superscript character.
"""

import io
import re
from html.parser import HTMLParser

import docx
import pdfplumber
from docx.oxml.ns import qn
from markdown_it import MarkdownIt

from rulec.document.blocks import Cell, Paragraph, Table
from rulec.document.marked import Document, Front
from rulec.document.passage import Passage
from rulec.document.text import Text
from rulec.formats.export import export
from rulec.formats.writing.front_matter import ExportOptions
from rulec.redlining.passages import mark

# The caption is the last of the front matter, so the rule text starts after it.
CAPTION = "Zed"
_PDF_TOP_MARGIN = 72
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def raised(text):
    return text.translate(_RAISED)


def as_blocks(*blocks):
    return tuple(Paragraph.of(block) if isinstance(block, str) else block for block in blocks)


def provision(label, *blocks, heading="", children=(), closing=(), id=None):
    return Passage(
        id or label, label, Text.of(heading), as_blocks(*blocks), tuple(children), as_blocks(*closing)
    )


def root(*children):
    return Passage("", "", children=children)


def grid(*rows, header_rows=1):
    return Table(tuple(tuple(map(_as_cell, row)) for row in rows), header_rows)


def _as_cell(cell):
    return cell if isinstance(cell, Cell) else Cell.of(cell)


def written(before, after, format, extent="all", notice="", **options):
    front = Front("exhibit", rulebook=CAPTION, file_number="SR-EX-2024-001", notice=notice)
    return export(Document(front, mark(before, after, extent)), ExportOptions(format, **options))


def side(pairs, dropped):
    """The rule text without one kind of mark."""
    words = "".join(text for kind, text in pairs if kind != dropped)
    _, rule_text = words.split(CAPTION, 1)
    return " ".join(rule_text.split())


def _by_look(characters):
    """Pairs from (character, underlined, struck). Where anything is said to be struck, only that is deleted."""
    letters = "".join(character for character, _, _ in characters if not character.isspace())
    if "struckthrough" in letters:
        return _by_strokes(characters)
    return _by_brackets(characters)


def _by_strokes(characters):
    pairs = []
    depth = 0
    for character, underlined, struck in characters:
        if not struck:
            pairs.append((_kind(depth, underlined), character))
            continue
        if character == "[":
            depth += 1
        is_outermost_bracket = character in "[]" and depth == 1
        if character == "]":
            depth -= 1
        pairs.append(("delete", "" if is_outermost_bracket else character))
    return pairs


def _by_brackets(characters):
    pairs = []
    depth = 0
    for character, underlined, _ in characters:
        if character in "[]":
            depth += 1 if character == "[" else -1
        else:
            pairs.append((_kind(depth, underlined), character))
    return pairs


def _kind(bracket_depth, underlined):
    if bracket_depth:
        return "delete"
    return "insert" if underlined else "keep"


def _by_signs(text, opening, closing):
    pairs = []
    kind = "keep"
    for token in re.findall(rf"\\.|{opening}|{closing}|.", text, re.S):
        if token in ("[", "]"):
            kind = "delete" if token == "[" else "keep"
        elif token in (opening, closing):
            kind = "keep" if kind == "insert" else "insert"
        else:
            pairs.append((kind, token[-1]))
    return pairs


def _cell_by_cell(text):
    """The text with each drawn table as its cells in order. One with a double line has a line under each row."""

    def cells(table):
        rows = re.split(r"(?m)^ *(?=.*\+[-=]{3})[-=+| ]+$", table[0])
        if not re.search(r"(?m)^ *\+=", table[0]):
            rows = "".join(rows).splitlines()
        lines_by_row = ([line.split("|") for line in row.splitlines() if line] for row in rows)
        return " ".join(" ".join(cell) for lines in lines_by_row for cell in zip(*lines, strict=True)) + "\n"

    return re.sub(r"(?m)(?:^ *[+|].*\n)+", cells, text)


def read_text(text):
    return _by_signs(_cell_by_cell(text), "__", "__")


def read_terminal(text):
    text = _cell_by_cell(text)
    characters, codes = [], []
    for code, character in re.findall(r"\x1b\[([\d;]*)m|(.)", text, re.S):
        if character:
            characters.append((character, "4" in codes, "9" in codes))
        else:
            codes = code.split(";")
    return _by_look(characters)


class _ParsedHtml(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.open = []
        self.texts = []  # Each with the tags that are open around it.
        self.tags = set()
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        if tag == "br" or (tag == "li" and not attrs):
            self.handle_data(" " if tag == "br" else "• ")
        if tag != "br":
            self.open.append(tag)

    def handle_endtag(self, tag):
        self.open.remove(tag)

    def handle_data(self, data):
        if not {"style", "title"} & set(self.open):
            self.texts.append((raised(data) if "sup" in self.open else data, set(self.open)))


def read_html(html):
    struck = 'class="rule-text struck"' in html
    texts = _ParsedHtml(html).texts
    return _by_look([(c, "ins" in tags, struck and "del" in tags) for text, tags in texts for c in text])


def read_markdown(text):
    """Reads through a real renderer. That drops backslashes, so escaped brackets travel as other signs."""
    stand_ins = {r"\[": "⟦", r"\]": "⟧"}
    text = re.sub(r"\\.", lambda escape: stand_ins.get(escape[0], escape[0]), text)
    text = text.replace("| ↑ ", "| ")
    page = _ParsedHtml(MarkdownIt().enable(["table", "strikethrough"]).render(text))
    assert not page.tags & {"a", "img", "em", "code", "li", "hr", "blockquote", "s"}
    pairs = _by_look([(c, "u" in tags, False) for data, tags in page.texts for c in data])
    return [(kind, character.replace("⟦", "[").replace("⟧", "]")) for kind, character in pairs]


_WORD_CHARACTERS = {qn("w:tab"): " ", qn("w:noBreakHyphen"): "-"}


def _word_runs(data):
    for paragraph in docx.Document(io.BytesIO(data)).element.body.iter(qn("w:p")):
        runs = list(paragraph.iter(qn("w:r")))
        if paragraph.xpath("w:pPr/w:numPr"):
            # A bullet goes when all its words do.
            yield (
                "• ",
                runs[0]
                if len({run.getparent().tag for run in runs}) == 1 and runs[0].getparent() is not paragraph
                else None,
            )
        for run in runs:
            text = "".join(
                _WORD_CHARACTERS.get(part.tag) or part.text or "" for part in run if part.tag != qn("w:rPr")
            )
            yield raised(text) if run.xpath("w:rPr/w:vertAlign[@w:val='superscript']") else text, run
        yield "\n", None


def read_docx(data):
    def has(run, name):
        return run is not None and run.find(f"{qn('w:rPr')}/{qn(name)}") is not None

    return _by_look(
        [(c, has(run, "w:u"), has(run, "w:strike")) for text, run in _word_runs(data) for c in text]
    )


def read_tracked(data):
    kinds = {qn("w:ins"): "insert", qn("w:del"): "delete"}
    return [
        ("keep" if run is None else kinds.get(run.getparent().tag, "keep"), text)
        for text, run in _word_runs(data)
    ]


def read_pdf(data):
    """Reads the characters in the order drawn, by the ruled lines that pass under or through each."""
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        return _by_look([character for page in pdf.pages for character in _pdf_characters(page)])


def _pdf_characters(page):
    for char in page.chars:
        baseline = char["matrix"][5]
        if baseline >= page.height - _PDF_TOP_MARGIN:
            continue
        middle = (char["x0"] + char["x1"]) / 2
        heights = [line["y0"] - baseline for line in page.lines if line["x0"] < middle < line["x1"]]
        underlined = any(-2.5 < height < 0 for height in heights)
        rise = char["y0"] - baseline
        is_raised = rise > 0
        # A stroke counts only if it passes through the character.
        struck = any(0 < height - (rise + 2 if is_raised else 0) < char["size"] / 2 for height in heights)
        yield raised(char["text"]) if is_raised else char["text"], underlined, struck


READERS = {
    "terminal": read_terminal,
    "text": read_text,
    "markdown": read_markdown,
    "html": read_html,
    "docx": read_docx,
    "tracked": read_tracked,
    "pdf": read_pdf,
}
