"""In every format, taking out the deletions gives the new text and taking out the insertions the old."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.readback import READERS, grid, provision, root, side, written
from rulec.document.blocks import Cell, Paragraph, Table, plain_texts
from rulec.document.text import Text

PLAIN = "the Exchange shall list fee, series. (a) .07 $1.00 50% ≥ § “Term” – é"
LIKE_MARKUP = r"[Reserved] & <b> <u> &amp; {{x}} a_b * **x** __ \ `x` 1. # - wow! : ~~y~~"
WORDS = [*PLAIN.split(), "thirty (30)", *LIKE_MARKUP.split()]
sentences = st.lists(st.sampled_from(WORDS), min_size=1, max_size=12).map(" ".join)
cells = st.lists(st.sampled_from(WORDS), max_size=2).map(" ".join)
rows = st.lists(st.builds(Cell.of, cells, st.sampled_from([1, 1, 1, 2])), min_size=1, max_size=3).map(tuple)
tables = st.builds(Table, st.lists(rows, min_size=1, max_size=3).map(tuple), st.integers(0, 1))
paragraphs = sentences.map(Paragraph.of)
headings = st.sampled_from(["", "", "Fees.", "Other Fees:"])
blocks = st.lists(st.one_of(paragraphs, paragraphs, paragraphs, tables), max_size=2).map(tuple)


@st.composite
def edited(draw, paragraph):
    words = paragraph.plain.split()
    for _ in range(draw(st.integers(0, 2))):
        at = draw(st.integers(0, len(words)))
        words[at : at + draw(st.integers(0, 2))] = draw(st.lists(st.sampled_from(WORDS), max_size=2))
    return Paragraph.of(" ".join(words) or "gone")


def edited_block(block):
    return edited(block) if isinstance(block, Paragraph) else st.just(block) | tables


@st.composite
def amended(draw, passage):
    """The passage with its blocks edited, or else with more blocks and another heading."""
    if draw(st.booleans()):
        return replace(passage, blocks=tuple(draw(edited_block(block)) for block in passage.blocks))
    return replace(passage, blocks=passage.blocks + draw(blocks), heading=Text.of(draw(headings)))


@st.composite
def versions(draw):
    """Two sections that share some paragraphs, which may be reworded, reordered or put under another."""
    old = [
        provision("", *draw(blocks), heading=draw(headings), id=str(id))
        for id in range(draw(st.integers(1, 4)))
    ]
    new = [draw(amended(passage)) for passage in old]
    new = draw(st.permutations([*new, provision("", *draw(blocks), id="new")]))[draw(st.integers(0, 1)) :]

    def section(paragraphs):
        labelled = [replace(passage, label=f"({'abcde'[at]})") for at, passage in enumerate(paragraphs)]
        if len(labelled) > 1 and draw(st.booleans()):
            labelled[-2:] = [replace(labelled[-2], children=(replace(labelled[-1], label="1."),))]
        label = draw(st.sampled_from(["Section 1", "Section 2"]))
        return root(provision(label, heading="Fees", children=labelled, closing=draw(blocks), id="s"))

    return section(old), section(new)


def words(passage):
    parts = [
        passage.label,
        passage.heading.plain,
        *plain_texts(passage.blocks),
        *map(words, passage.children),
        *plain_texts(passage.closing),
    ]
    return " ".join(" ".join(parts).split())


def check(format, before, after):
    options = {"format": "docx", "tracked": True} if format == "tracked" else {"format": format}
    pairs = READERS[format](written(before, after, width=10_000, **options))
    for dropped, version in (("insert", before), ("delete", after)):
        found, expected = side(pairs, dropped), words(version)
        if format == "pdf":  # A PDF has no space where a line ends.
            found, expected = found.replace(" ", ""), expected.replace(" ", "")
        assert found == expected


@pytest.mark.parametrize("format", READERS)
@settings(max_examples=25)
@given(versions())
def test_either_text_can_be_recovered(format, pair):
    check(format, *pair)


@pytest.mark.parametrize("format", READERS)
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[Reserved]", "A fee applies."),
        ("A fee applies.", "[Reserved]"),
        ("See [Reserved] and Reserved here.", "See [Reserved] and here."),
        ("Pay now! fee(s) due: today", "Pay now!(s) : today"),
        ("Spreads ≥ $5 ≤ ½ × “§ 6” — Ω ®", "Spreads ≠ $6 ≤ ¾ ÷ “¶ 7” – π ™"),
    ],
)
def test_awkward_text_survives(format, old, new):
    check(format, *(root(provision("(a)", text, grid(["Fee"], [text]))) for text in (old, new)))


def test_a_pdf_of_many_pages_loses_nothing():
    old = " ".join(f"word{number}" for number in range(1500))
    check("pdf", *(root(provision("(a)", text)) for text in (old, old.replace("0 ", "0 more "))))


@pytest.mark.parametrize("kind", ["inserted", "deleted"])
def test_every_line_of_an_indented_pdf_paragraph_is_marked(kind):
    long = provision("(1)", " ".join(f"word{number}" for number in range(700)))
    pair = [root(provision("(a)", "[Reserved]", children=children)) for children in ([], [long])]
    check("pdf", *(pair if kind == "inserted" else reversed(pair)))
