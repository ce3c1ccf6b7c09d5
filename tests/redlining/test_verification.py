"""An exhibit is true to both texts, or it is not written."""

import pytest

from helpers.books import baseline, book_of, fault_of, filing
from rulec.redlining import blocks, paragraphs, passages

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
