"""Notes and their marks, type styles, bullets, and provisions that print no label."""

from dataclasses import replace

import pytest
from hypothesis import given, settings

from helpers.random_versions import versions
from helpers.readback import CAPTION, root, written
from helpers.styled import definition, fee_schedule, note, paragraph, passage, table
from rulec.document.blocks import texts
from rulec.redlining.identity import identify
from rulec.redlining.passages import mark

STARS = "* * * * *"


def lines(before, after, extent="changes"):
    return [line for line in written(before, after, "text", extent).split(CAPTION)[1].splitlines() if line]


def marked(before, after):
    return lines(*(root(passage("", text, id="a")) for text in (before, after)), "all")[0]


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("Pay $0.40{a=1} each.", "Pay $0.40{a=2} each.", "Pay $0.40[¹]__²__ each."),
        ("Pay $0.40 each.", "Pay $0.40{a=1} each.", "Pay $0.40__¹__ each."),
        ("Pay $0.40{a=1}.", "Pay $0.40.", "Pay $0.40[¹]."),
        ("Pay $0.40{a=1}.", "Pay $0.45{a=1}.", "Pay [$0.40]__$0.45__¹."),
        ("Free{a=1}", "Free{a=1}{b=2}", "Free¹__,²__"),
        ("Free{a=1}{b=2}{c=3}", "Free{a=1}{c=3}", "Free¹,[²,]³"),
        ("$5{a=1}", "$5{a=10}", "$5[¹]__¹⁰__"),
        ("$5{a=a}", "$5{a=b}", "$5[^(a)]__^(b)__"),
        ("$5{a=*}", "$5{a=**}", "$5[*]__**__"),
        ("$5{a=1}", "$5{b=1}", "$5[¹]__¹__"),
        ("$0.401", "$0.40{a=1}", "[$0.401] __$0.40¹__"),
        ("$0.401", "$0.40<sup>1</sup>", "[$0.401] __$0.40¹__"),
        (
            "A Member that trades for itself pays $0.40{a=1}{b=2} each.",
            "Anyone who sends orders through a broker owes $0.40{a=2}{b=3} each.",
            "[A Member that trades for itself pays] __Anyone who sends orders through a broker owes__ $0.40[¹,²]__²,³__ each.",
        ),
    ],
)
def test_a_note_mark_is_marked_apart_from_its_fee(before, after, expected):
    assert marked(before, after) == expected


def section(*children, **parts):
    return root(passage("Section 1", heading="Fees", children=children, **parts))


def test_a_renumbered_note_shows_both_labels_and_an_unchanged_one_is_abridged():
    first, last = note("a", "1", "Stays."), note("c", "2", "Moves down.", heading="Cap")
    before = section(passage("(a)", "Text."), closing=[paragraph("Closing.")], notes=[first, last])
    after = root(replace(before.children[0], notes=(first, note("b", "2", "New."), replace(last, label="3"))))
    assert lines(before, after) == [
        *(
            "Section 1 Fees",
            "(a) No Change.",
            "Closing.",
            STARS,
            "__² New.__",
            "[²] __³__ Cap. Moves down.",
            STARS,
        ),
    ]
    assert "¹ Stays." in lines(before, after, "sections")


def test_a_note_never_gets_a_heading_line_and_holds_its_own_paragraphs():
    def book(label):
        return section(notes=[note("a", label, "Either:", heading="Cap", children=[passage("(i)", "One.")])])

    assert lines(book("*"), book("**"), "all")[1:] == ["[*] __**__ Cap. Either:", "    (i) One."]


def test_a_period_that_closes_a_heading_goes_before_its_mark():
    for heading in ("Cap{a=1}", "Cap.{a=1}"):
        book = root(passage("(a)", "Text.", heading=heading))
        assert lines(book, book, "all") == ["(a) Cap.¹ Text."]


def test_a_change_of_style_alone_is_no_change():
    def book(words, fee):
        return section(passage("(a)", words, table([words]), heading=words), passage("(b)", fee))

    plain, restyled = "The 1st H2O fee", "<b>The</b> 1<sup>st</sup> H<sub>2</sub>O <i>fee</i>"
    assert mark(book(plain, "$1"), book(restyled, "$1")) == ()
    assert lines(book(plain, "$1"), book(restyled, "$2"))[1] == "(a) No Change."


def test_kept_words_take_the_new_style_and_deleted_ones_keep_the_old():
    before, after = (root(passage("", text, id="a")) for text in ("<i>Pay one</i>", "<b>Pay two</b>"))
    assert [(run.text, run.change, *run.mark.styles) for run in mark(before, after)[0].text.runs] == [
        *(("Pay ", "keep", "bold"), ("one", "delete", "italic"), ("two", "insert", "bold")),
    ]


def test_a_deletion_in_several_styles_has_one_pair_of_brackets():
    assert marked("Pay <b>the</b> <i>full</i> fee.", "Pay fee.") == "Pay [the full] fee."


def test_a_paragraph_that_gains_a_bullet_is_marked():
    before, after = (root(passage("(a)", "Lead:", text)) for text in ("One fee.", "- One fee."))
    assert lines(before, after, "all") == ["(a) Lead:", "[One fee.]", "__• One fee.__"]


def test_a_label_does_not_run_in_with_a_bullet():
    book = root(passage("(a)", "- One.", heading="Fees"))
    assert lines(book, book, "all") == ["(a) Fees", "• One."]


def test_unchanged_definitions_are_abridged_with_stars_and_never_named():
    terms = [definition(term, f"{term} text.") for term in ("Customer", "B", "Firm", "Tier 3")]
    before = section(passage("(a)", "Terms:", children=terms))
    after = section(passage("(a)", "Terms:", children=[*terms[:3], definition("Routed", "New."), terms[3]]))
    assert lines(before, after) == ["Section 1 Fees", "(a) Terms:", STARS, "    __New.__", STARS]
    assert "    Firm text." in lines(before, after, "sections")


def test_a_label_that_is_not_printed_may_change_freely():
    term = definition("Firm", "Text.")
    assert mark(section(term), section(replace(term, label="House"))) == ()


def test_a_changed_definition_is_printed_whole():
    before, after = (section(definition("Taker", "It means:", f"- {words}")) for words in ("one", "two"))
    assert lines(before, after)[1:3] == ["It means:", "• [one] __two__"]


def test_a_label_keeps_its_own_punctuation():
    assert lines(section(), section(label_ending="."))[0] == "Section 1__.__ Fees"


def test_notes_that_are_paired_by_their_words_take_their_marks_with_them():
    def book(id, label, *others):
        notes = [*others, note(id, label, "Large orders pay less.")]
        return root(passage("(a)", f"Pay $1{{{id}={label}}} now.", notes=notes))

    assert mark(*identify(book("x", "1"), book("y", "1"))) == ()
    assert lines(*identify(book("x", "1"), book("y", "2", note("x", "1", "Wholly other."))))[:3] == [
        *("(a) Pay $1[¹]__²__ now.", "__¹ Wholly other.__", "[¹] __²__ Large orders pay less."),
    ]


def test_a_fee_schedule_marks_only_what_its_amendment_changes():
    exhibit = "\n".join(lines(fee_schedule(False), fee_schedule(True)))
    assert "$0.40[¹]__²__" in exhibit and "[$0.40" not in exhibit
    assert "Routed Order" in exhibit and "its own account" not in exhibit and "No Change" not in exhibit


@pytest.mark.parametrize("extent", ["changes", "sections"])
@settings(max_examples=100)
@given(versions())
def test_an_abridged_exhibit_has_every_mark_that_the_whole_one_has(extent, pair):
    def changes(body):
        return [text for text in texts(body) if text.is_changed]

    assert changes(mark(*pair, extent)) == changes(mark(*pair, "all"))
