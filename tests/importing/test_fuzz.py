"""Whatever a file holds, the importer reads it or says why not, and loses no word."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.documents import NUMBERING, numbered, paragraph, pdf, read, run, word
from helpers.random_documents import LABELS, TEXT_PIECES, documents
from rulec_runtime.errors import RulecError

TAGS = [
    "p",
    "h2",
    "ol",
    "ul",
    "li",
    "table",
    "tr",
    "td",
    "th",
    "thead",
    "caption",
    "pre",
    "sup",
    "ins",
    "del",
    "u",
    "br",
    "div",
    "b",
    "nav",
    "style",
]
HTML_PIECES = st.sampled_from(
    [f"<{slash}{tag}>" for tag in TAGS for slash in ("", "/")]
    + ["<td colspan=2 rowspan=3>", "<ol type=I start=0>"]
)
WORD_TEXT = st.sampled_from([*LABELS.split("|"), "", " ", "the fee", "[", "]", "No Change.", "Fees."])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


def survives(folder, content, name):
    try:
        read(folder, content, name)
    except RulecError as error:
        assert error.diagnostics[0].code in ("empty", "format", "encoding", "scan", "limit"), error


@settings(max_examples=150)
@given(documents(TEXT_PIECES), st.sampled_from(["a.txt", "a.md"]))
def test_text(folder, text, name):
    survives(folder, text, name)


@settings(max_examples=100)
@given(documents(HTML_PIECES | TEXT_PIECES))
def test_html(folder, text):
    survives(folder, text, "a.html")


RUNS = st.builds(run, WORD_TEXT, st.sampled_from(["", "<w:u/>", "<w:strike/>"])).flatmap(
    lambda xml: st.sampled_from([xml, f"<w:ins>{xml}</w:ins>", f"<w:del>{xml}</w:del>", "<w:r><w:br/></w:r>"])
)
ENDINGS = st.sampled_from(["", "<w:rPr><w:ins/></w:rPr>", "<w:rPr><w:del/></w:rPr>"])
PARAGRAPHS = st.builds(
    numbered, st.lists(RUNS, max_size=4).map("".join), st.integers(-1, 9), st.integers(0, 3), ENDINGS
)
CELLS = st.lists(PARAGRAPHS.map("<w:tc>{}</w:tc>".format), max_size=3).map("".join)
TABLES = (
    st.lists(CELLS.map("<w:tr>{}</w:tr>".format), max_size=3).map("".join).map("<w:tbl>{}</w:tbl>".format)
)


@settings(max_examples=60)
@given(st.lists(PARAGRAPHS | TABLES, max_size=6))
def test_word(folder, blocks):
    survives(folder, word("".join(blocks), numbering=NUMBERING), "a.docx")


SOUND = {"a.docx": word(paragraph("(a) One.")), "a.pdf": pdf("(a) One <u>two</u>.")}


@settings(max_examples=80)
@given(
    st.sampled_from(list(SOUND)), st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 255)), max_size=4)
)
def test_damaged_bytes(folder, name, damage):
    data = bytearray(SOUND[name])
    for place, byte in damage:
        data[place % len(data)] = byte
    survives(folder, bytes(data), name)
