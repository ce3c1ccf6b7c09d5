"""Merged cells in each format, and tables that are too wide or too long for one upright page."""

import io

import docx
import pdfplumber
import pytest
from hypothesis import given, settings
from lxml import html

from helpers.documents import laid_out
from helpers.random_versions import tables
from helpers.readback import CAPTION, root, written
from helpers.styled import cell, fee_schedule, note, passage, table
from rulec.redlining.passages import mark
from rulec_runtime.errors import RulecError

MERGED = table(
    [cell("Tier", rows=2), cell("Fee", 2)],
    ["Add", "Take"],
    ["One", cell("$1\n- each", 2, 2)],
    ["Two"],
    header_rows=2,
)
FILLER = "A Member pays the fees in this section for each contract that it trades on the Exchange. " * 5


def clean(format, *blocks, **options):
    book = root(passage("(a)", *blocks))
    return written(book, book, format, **options)


def pages(data):
    """Each page's size in inches, with its words."""
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        # LibreOffice draws blanks over a minus sign, which would look like the end of a word.
        inked = [page.filter(lambda shape: shape.get("text") != " ") for page in pdf.pages]
        return [
            (
                (page.width / 72, page.height / 72),
                [word["text"] for word in page.extract_words(x_tolerance=1)],
            )
            for page in inked
        ]


def on_paper(before, after, format, folder, **options):
    data = written(before, after, format, **options)
    return pages(laid_out(data, folder) if format == "docx" else data)


def test_text_draws_merged_cells():
    assert clean("text", MERGED).split("(a)")[1].strip().splitlines() == [
        "+------+-----+------+",
        "| Tier | Fee        |",
        "|      +-----+------+",
        "|      | Add | Take |",
        "+======+=====+======+",
        "| One  | $1         |",
        "|      | • each     |",
        "+------+            |",
        "| Two  |            |",
        "+------+-----+------+",
    ]


def test_markdown_points_up_to_a_cell_that_spans_rows():
    assert clean("markdown", MERGED).splitlines()[-2:] == ["| One | $1<br>• each |  |", "| Two | ↑ |  |"]


@settings(max_examples=30)
@given(tables((1, 6)))
def test_word_and_html_merge_the_same_cells(source):
    book = root(passage("(a)", source))
    marked = mark(book, book, "all")[1]
    word = docx.Document(io.BytesIO(written(book, book, "docx"))).tables[0]
    assert [[each.text.replace("[", "").split() for each in row.cells] for row in word.rows] == [
        [slot.cell.plain.replace("[", "").split() for slot in row for _ in range(slot.cell.columns)]
        for row in marked.crossing
    ]
    rows = html.fromstring(written(book, book, "html", fragment=True)).iter("tr")
    assert [[(int(each.get("colspan", 1)), int(each.get("rowspan", 1))) for each in row] for row in rows] == [
        [(each.columns, each.rows) for each in row] for row in marked.rows
    ]


def test_a_tracked_row_does_not_take_a_kept_merged_cell_with_it():
    old = table(["Who", "Fee"], [cell("Firm", rows=2), "Zero nine"], ["One"])
    new = table(["Who", "Fee"], [cell("Firm", rows=3), "One"], ["Two"], ["Three"])
    data = written(root(passage("(a)", old)), root(passage("(a)", new)), "docx", tracked=True)
    rows = docx.Document(io.BytesIO(data)).element.xpath("//w:tr")
    assert [len(row.xpath("w:trPr/w:ins | w:trPr/w:del")) for row in rows] == [0, 0, 0, 1, 1]


def wide(columns, rows=1, change=0):
    figures = [f"-$0.00{31 + change + number}" for number in range(columns)]
    return table([f"Routed Tier {number}" for number in range(columns)], *[figures] * rows), figures


@pytest.mark.parametrize("format", ["docx", "pdf"])
def test_wide_tables_break_no_figure_and_only_their_pages_turn(format, tmp_path):
    def book(change):
        sections = [
            passage("Section 1", FILLER, wide(8, change=change)[0], FILLER, heading="Upright"),
            passage(
                "Section 2",
                "Lead-in:",
                wide(14, 40, change)[0],
                heading="Turned",
                notes=[note("a", "1", "Noted.")],
            ),
            passage("Section 3", FILLER, FILLER, FILLER, heading="Between"),
            passage("Section 4", wide(22, change=change)[0], heading="Legal"),
        ]
        return root(*sections)

    upright, *turned, between, legal = on_paper(book(0), book(30), format, tmp_path)
    assert [size for size, _ in (upright, *turned, between, legal)] == [
        *((8.5, 11), *[(11, 8.5)] * len(turned), (8.5, 11), (14, 8.5)),
    ]
    assert {"Turned", "Lead-in:"} <= set(turned[0][1]) and "Noted." in turned[-1][1]
    for (_, words), columns in ((upright, 8), *((page, 14) for page in turned), (legal, 22)):
        assert words.count("Routed") == columns
        assert {f"[{figure}]" for figure in wide(columns)[1]} | set(wide(columns, change=30)[1]) <= set(words)


@pytest.mark.parametrize("format", ["docx", "pdf"])
def test_a_table_too_wide_for_any_page_is_an_error(format):
    with pytest.raises(RulecError, match="60 columns of the table that begins “Routed Tier 0"):
        clean(format, wide(60)[0])


def test_the_terminal_breaks_no_figure():
    fees, figures = wide(14)
    assert set(figures) <= set(clean("terminal", fees, width=60).split())


def test_a_pdf_repeats_a_merged_cell_on_each_page_that_it_reaches():
    long = table(
        ["Capacity", "Tier"], [cell("Customer", rows=80), "T0"], *([f"T{number}"] for number in range(1, 80))
    )
    printed = [words for _, words in pages(clean("pdf", long))]
    assert len(printed) > 2 and all(
        words.count("Capacity") == words.count("Customer") == 1 for words in printed
    )
    assert [word for words in printed for word in words if word[1:].isdigit() and word[0] == "T"] == [
        f"T{number}" for number in range(80)
    ]


def test_a_merged_cell_longer_than_a_pdf_page_is_an_error():
    with pytest.raises(RulecError, match="merged cell that begins “A Member pays"):
        clean("pdf", table([cell(FILLER * 30, rows=2), "One"], ["Two"], header_rows=0))


def test_word_lets_a_row_split_only_if_it_is_very_tall():
    rows = docx.Document(io.BytesIO(clean("docx", table(["Head"], [FILLER * 30], ["Short"])))).element.xpath(
        "//w:tr"
    )
    assert [len(row.xpath("w:trPr/w:cantSplit")) for row in rows] == [1, 0, 1]


@pytest.mark.parametrize("first_page", [1, 21])
def test_the_stored_page_total_is_the_real_one(first_page, tmp_path):
    data = written(fee_schedule(False), fee_schedule(True), "docx", first_page=first_page)
    printed = pages(laid_out(data, tmp_path))
    assert len(printed) > 2 and CAPTION in printed[0][1]
    for section in docx.Document(io.BytesIO(data)).sections:
        assert section.header.paragraphs[0].text.endswith(f" of {first_page + len(printed) - 1}")
