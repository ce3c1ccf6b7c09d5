"""In every format, taking out the deletions gives the new text and taking out the insertions the old."""

import pytest
from hypothesis import given, settings

from helpers.random_versions import long_tables, versions
from helpers.readback import READERS, grid, provision, raised, root, side, written
from helpers.styled import note, passage
from rulec.document.blocks import Table
from rulec.redlining.passages import mark


def spelled(text):
    return "".join(raised(run.text) if "raised" in run.mark.styles else run.text for run in text.runs)


def block_words(blocks, version="new"):
    for block in blocks:
        if isinstance(block, Table):
            yield from block_words((part for cell in block.cells() for part in cell.paragraphs), version)
        elif text := spelled(block.text.on(version)).strip():
            yield f"• {text}" if block.role == "bullet" else text


def words(provision, is_note=False):
    label = provision.label + provision.label_ending if provision.shows_label else ""
    parts = [
        raised(label) if is_note else label,
        spelled(provision.heading),
        *block_words(provision.blocks),
        *map(words, provision.children),
        *block_words(provision.closing),
        *(words(each, is_note=True) for each in provision.notes),
    ]
    return " ".join(" ".join(parts).split())


def read_back(format, before, after, extent="all"):
    options = {"format": "docx", "tracked": True} if format == "tracked" else {"format": format}
    pairs = READERS[format](written(before, after, extent=extent, width=10_000, **options))
    return side(pairs, "insert"), side(pairs, "delete")


def pieces(format, text):
    return (
        list(text.replace(" ", "")) if format == "pdf" else text.split()
    )  # A PDF has no space where a line ends.


def check(format, before, after):
    tables = [block for block in mark(before, after, "all") if isinstance(block, Table)]
    # A merged cell may begin in a row that only the other text has. Its place is checked in test_tables.py.
    order = sorted if any(cell.rows > 1 for table in tables for cell in table.cells()) else list
    for found, version in zip(read_back(format, before, after), (before, after), strict=True):
        assert order(pieces(format, found)) == order(pieces(format, words(version)))


@pytest.mark.parametrize("format", READERS)
@settings(max_examples=40)
@given(versions())
def test_either_text_can_be_recovered(format, pair):
    check(format, *pair)


@pytest.mark.parametrize("format", READERS)
@settings(max_examples=10)
@given(long_tables())
def test_an_abridged_table_is_written_as_it_was_marked(format, tables):
    before, after = (root(provision("(a)", table)) for table in tables)
    body = mark(before, after)
    for found, version in zip(read_back(format, before, after, "changes"), ("old", "new"), strict=True):
        assert pieces(format, found) == pieces(format, " ".join(block_words(body, version)))


@pytest.mark.parametrize("format", READERS)
def test_a_deleted_mark_is_struck_through_where_the_text_has_brackets(format):
    old = passage(
        "(a)", "[Reserved] $0.40{a=1}{b=2}.", notes=[note("a", "1", "Gone."), note("b", "2", "Stays.")]
    )
    new = passage("(a)", "[Reserved] $0.40{b=1}.", notes=[note("b", "1", "Stays.")])
    check(format, root(old), root(new))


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
