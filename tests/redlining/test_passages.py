from dataclasses import replace

import pytest

from helpers.readback import CAPTION, grid, provision, root, written
from rulec.document.blocks import Cell
from rulec.document.labels.series import is_division
from rulec.redlining.identity import identify
from rulec.redlining.passages import mark

STARS = "* * * * *"


def lines(before, after, extent="changes", format="text"):
    text = written(before, after, format, extent).split(CAPTION)[1].removeprefix("**")
    return [line for line in text.splitlines() if line]


def book(*paragraphs, commentary="Old note."):
    notes = provision("Supplementary Material", children=[provision(".01", commentary, heading="Notes")])
    sections = [
        provision("Section 1", "Other text.", heading="Billing"),
        provision("Section 2", "Lead-in:", heading="Fees", children=[*paragraphs, notes]),
        provision("Section 3", "More text.", heading="Rebates"),
    ]
    return root(provision("Chapter I", heading="Pricing", children=sections))


A, B, C = (provision(f"({letter})", f"Text {letter}.") for letter in "abc")


def test_unchanged_matter_is_left_out():
    def with_fee(fee):
        items = [provision("i.", "One."), provision("ii.", f"Pay {fee}.")]
        return book(
            A, B, C, provision("(d)", "Rates:", children=items, closing=("Closing.",)), provision("(e)")
        )

    assert lines(with_fee("$1"), with_fee("$2")) == [
        *("Chapter I Pricing", STARS, "Section 2 Fees", "Lead-in:", "(a) – (c) No Change.", "(d) Rates:"),
        *("    i. No Change.", "    ii. Pay [$1]__$2__.", "Closing.", "(e) No Change.", STARS),
    ]


def test_a_section_in_full_keeps_its_commentary_but_not_its_neighbours():
    assert lines(book(A, B), book(A), "sections") == [
        *("Chapter I Pricing", STARS, "Section 2 Fees", "Lead-in:", "(a) Text a.", "[(b) Text b.]"),
        *("Supplementary Material", ".01 Notes. Old note.", STARS),
    ]


def test_a_change_in_commentary_passes_over_the_paragraphs():
    assert lines(book(A, B), book(A, B, commentary="New note."))[4:7] == [
        *("(a) – (b) No Change.", "Supplementary Material", ".01 Notes. [Old] __New__ note."),
    ]


def test_an_inserted_paragraph_relabels_the_later_ones():
    after = book(A, provision("(b)", "New.", id="new"), replace(B, label="(c)"))
    assert lines(book(A, B), after)[4:7] == ["(a) No Change.", "__(b) New.__", "[(b)] __(c)__ Text b."]


def test_a_move_to_another_parent_is_a_deletion_and_an_insertion():
    after = book(replace(A, children=(replace(B, label="(1)"),)))
    assert lines(book(A, B), after)[4:7] == ["(a) Text a.", "    __(1) Text b.__", "[(b) Text b.]"]


def test_of_two_that_swap_the_longer_stays():
    long = provision("(b)", "A much longer text.")
    after = book(replace(long, label="(a)"), replace(A, label="(b)"))
    assert lines(book(A, long), after)[4:7] == [
        "[(a) Text a.]",
        "[(b)] __(a)__ A much longer text.",
        "__(b) Text a.__",
    ]


def test_a_gap_in_the_numbering_is_omitted_matter():
    def extract(text):
        return root(provision("Chapter VI", children=[provision("Section 18", text)]))

    assert lines(extract("Old."), extract("New."))[:4] == [STARS, "Chapter VI", STARS, "Section 18"]


def test_a_gap_among_paragraphs_is_omitted_matter_but_a_repeal_leaves_none():
    assert lines(book(A), book(A, C))[4:7] == ["(a) No Change.", STARS, "__(c) Text c.__"]
    assert lines(book(A, B, C), book(replace(B, label="(a)")))[4:7] == [
        *("[(a) Text a.]", "[(b)] __(a)__ Text b.", "[(c) Text c.]"),
    ]


def test_the_same_words_give_no_script():
    assert mark(book(A, B), book(A, B)) == ()


@pytest.mark.parametrize(
    "label", ["Chapter VI", "Options 4", "Rule 100", "Supplementary Material", "6.10", "4120"]
)
def test_divisions(label):
    assert is_division(provision(label, heading="Fees"))


@pytest.mark.parametrize("label", ["(b)", "(f)(1)", "vi.", "viii.", ".07", "1.", "a)", "A.", "•"])
def test_paragraphs(label):
    assert not is_division(provision(label, heading="Fees"))


def test_a_table_is_marked_by_cell_row_and_column():
    old = grid(
        ["", Cell.of("Price", 2)],
        ["Tier", "Low", "High"],
        ["One", "$1", "$3"],
        ["Two", "$4", "$6"],
        header_rows=2,
    )
    new = grid(
        ["", Cell.of("Price", 3)],
        ["Tier", "Low", "Middle", "High"],
        ["Zero", "$7", "$8", "$9"],
        ["One", "$1", "$2", "$3"],
        ["Two", "$4", "$5", "$6.50"],
        header_rows=2,
    )
    assert lines(root(provision("(a)", old)), root(provision("(a)", new)), "all", "markdown")[1:] == [
        "|  | Price |  |  |",
        "| --- | --- | --- | --- |",
        "| Tier | Low | <u>Middle</u> | High |",
        "| <u>Zero</u> | <u>$7</u> | <u>$8</u> | <u>$9</u> |",
        "| One | $1 | <u>$2</u> | $3 |",
        "| Two | $4 | <u>$5</u> | [$6] <u>$6.50</u> |",
    ]


def test_documents_are_aligned_by_their_words_not_their_labels():
    old = root(provision("(a)", "Orders rest on the book."), provision("(b)", "Fees are due monthly."))
    new = root(
        provision("(a)", "Quotes expire at the close."),
        provision("(b)", "Orders rest on the book."),
        provision("(c)", "Fees are due weekly."),
    )
    assert lines(*identify(old, new), "all") == [
        "__(a) Quotes expire at the close.__",
        "[(a)] __(b)__ Orders rest on the book.",
        "[(b)] __(c)__ Fees are due [monthly]__weekly__.",
    ]


def test_an_insertion_at_the_head_of_a_long_list_relabels_it_all():
    texts = [f"Class {number} trades in lots of {number * 7}." for number in range(120)]
    old, new = (
        root(*(provision(f"({at})", text) for at, text in enumerate(side, 1)))
        for side in (texts, ["New.", *texts])
    )
    assert lines(*identify(old, new), "all")[1:] == [
        f"[({at})] __({at + 1})__ {t}" for at, t in enumerate(texts, 1)
    ]
