"""An exhibit is true to both texts, or it is not written."""

from dataclasses import replace

import pytest

from helpers.books import baseline, book_of, fault_of, filing
from helpers.readback import root
from helpers.styled import cell, note, paragraph, passage, table
from rulec.document.blocks import Cell
from rulec.document.stars import OMITTED
from rulec.redlining import blocks, paragraphs, passages
from rulec.redlining.verification import AbridgedTable, Abridgement, verify

NUMBER = "SR-T-2021-001"
RULES = baseline("""
- add: Rule 1
  heading: Fees
  provisions:
    (a): A Member pays monthly.
    (b): A late payment bears interest.
    (c):
      text: |
        | Tier | Adds | Takes |
        |---|---|---|
        | Top | $2 | < |
    (d):
      text: The interest in {{ cite("(b)") }} is simple.
- add: Rule 2
  heading: Terms
  provisions: {Day: A trading day., Month: A calendar month., Year: A calendar year.}
""")


def exhibit(changes):
    return book_of(RULES, filing(changes)).exhibit(NUMBER)


def test_a_figure_that_leaves_a_merged_cell_is_marked():
    text = exhibit("""
    - amend: Rule 1(c)
      text: |
        | Tier | Adds | Takes |
        |---|---|---|
        | Top | $2 | |
    """)
    assert "[$2]" in text
    assert "__$2__" in text


def test_a_reordered_provision_is_printed_with_its_words():
    text = exhibit('- {move: "Rule 2, Day", to: "Rule 2, Day", after: Year}')
    assert text.count("A trading day.") == 2


def test_a_reference_to_a_repealed_provision_keeps_its_last_words():
    inserted = filing("- {move: Rule 1(b), to: Rule 1(e)}")
    repealed = filing("- repeal: Rule 1(e)", "SR-T-2021-002", "status: draft")
    book = book_of(RULES, inserted, repealed)
    assert "The interest in (e) is simple." in book.at("SR-T-2021-002").show()
    assert "__(b)__" not in book.exhibit("SR-T-2021-002")


@pytest.mark.parametrize(
    ("module", "step", "broken", "citation"),
    [
        (paragraphs, "mark_text", lambda old, new: new, "Rule 1(b)"),
        (paragraphs, "mark_text", lambda old, new: old, "Rule 1(b)"),
        (passages, "same_words", lambda old, new: old.label == "(b)", "Rule 1(b)"),
    ],
    ids=["an insertion is not marked", "a change is lost", "a change is abridged"],
)
def test_a_faulty_marking_stops_the_exhibit(monkeypatch, module, step, broken, citation):
    monkeypatch.setattr(module, step, broken)
    fault = fault_of(lambda: exhibit("- {amend: Rule 1(b), text: A late payment bears no interest.}"))
    assert (fault.code, fault.citation) == ("untrue-marking", citation)


def test_a_faulty_table_stops_the_exhibit(monkeypatch):
    monkeypatch.setattr(blocks, "mark_table", lambda old, new, depth: new)
    changes = (
        "- amend: Rule 1(c)\n  text: |\n    | Tier | Adds | Takes |\n    |---|---|---|\n    | Top | | $2 |"
    )
    assert fault_of(lambda: exhibit(changes)).citation == "Rule 1(c)"


SPANNED = table(["Tier", "Fee"], ["One", cell("$1", rows=2)], ["Two"])


@pytest.mark.parametrize(
    ("block", "printed"),
    [
        (paragraph("- A fee."), paragraph("A fee.")),
        (paragraph("$0.40{a=1}"), paragraph("$0.401")),
        (paragraph("$0.40<sup>1</sup>"), paragraph("$0.401")),
        (paragraph("$0.40{a=1}"), paragraph("$0.40{a=2}")),
        (paragraph("$0.40{a=1}"), paragraph("$0.40{b=1}")),
        (SPANNED, table(["Tier", "Fee"], ["One", "$1"], ["Two", ""])),
        (SPANNED, replace(SPANNED, header_rows=0)),
        (table(["One\nTwo"]), table(["One Two"])),
        (table(["- One"]), table(["One"])),
    ],
)
def test_the_same_words_set_otherwise_are_untrue(block, printed):
    text = root(passage("", block))
    verify([block], text, text)
    assert fault_of(lambda: verify([printed], text, text)).code == "untrue-marking"


def test_a_note_cannot_be_lost_or_changed_under_stars():
    old, new = (root(passage("(a)", "Fee.", notes=[note("n", "1", words)])) for words in ("Old.", "New."))
    lead = paragraph("(a) Fee.")
    notes = [text.children[0].notes for text in (old, new)]
    verify([lead, Abridgement(OMITTED, notes[0], notes[0])], old, old)
    assert fault_of(lambda: verify([lead], old, old)).citation == "(a), note 1"
    assert fault_of(lambda: verify([lead, Abridgement(OMITTED, *notes)], old, new)).citation == "(a), note 1"


STAR_ROW = (Cell((OMITTED,), columns=2),)


@pytest.mark.parametrize(
    ("printed", "sources", "is_true"),
    [
        ([0, STAR_ROW, 3], [(0, 1), (1, 3), (3, 4)], True),
        ([0, 1, STAR_ROW], [(0, 1), (1, 2), (2, 4)], False),
        ([STAR_ROW, 3], [(0, 3), (3, 4)], False),
        ([0, 3], [(0, 1), (3, 4)], False),
        ([0, 1, 3], [(0, 1), (1, 3), (3, 4)], False),
        ([0, STAR_ROW, 1, 3], [(0, 1), (1, 2), (2, 3), (3, 4)], False),
    ],
    ids=["true", "a change", "a heading", "rows left out", "no stars", "the wrong row"],
)
def test_stars_may_stand_only_for_unchanged_rows(printed, sources, is_true):
    old, new = (table(["Tier", "Fee"], ["One", "$1"], ["Two", "$2"], ["Three", fee]) for fee in ("$3", "$4"))
    whole = blocks.mark_table(old, new, 0)
    rows = tuple(row if row is STAR_ROW else whole.rows[row] for row in printed)
    abridged = AbridgedTable(replace(whole, rows=rows), whole, [range(*span) for span in sources])

    def check():
        verify([abridged], root(passage("", old)), root(passage("", new)))

    if is_true:
        check()
    else:
        assert fault_of(check).code == "untrue-marking"
