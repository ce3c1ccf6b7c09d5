"""Type styles, bullets, unlabeled provisions and notes."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers.desk import QUICK
from rulec.source import markup

NOTES = """
- add: Section 2.
  heading: Fees
  inputs: {size: integer}
  decisions: {ask: [fee]}
  text: The fee is {{ rate }}.[^large]
  parameters: {rate: $2}
  rules: {fee: rate}
  provisions:
    (a): Ports are free.[^late][^large] See {{ cite("note late") }}.
  notes:
    late: Until noon.
    large:
      text: Above {{ most }} it is {{ low }}.
      parameters: {most: 500, low: $1}
      rules: {fee: low when size > most}
"""


def html(desk, *args):
    return desk.ok("show", *args, "--format", "html").stdout


def test_styles_and_bullets_are_real_and_all_else_is_text(desk):
    desk.book("""
    - add: Rule 1
      parameters: {word: <b>}
      text: |
        <b>Bold <i>and</i></b> H<sub>2</sub>O, *stars*, a < b, <u>this</u>, \\<b>, {{ word }}:
        - one that
          runs on
          - inner
        \\- no bullet
    """)
    page = html(desk)
    assert "<b>Bold </b>" in page and "<sub>2</sub>" in page
    assert "*stars*, a &lt; b, &lt;u&gt;this&lt;/u&gt;, &lt;b&gt;, &lt;b&gt;:" in page
    assert "• one that runs on • inner - no bullet" in desk.show().replace("◦", "•")


def test_format_1_has_no_markup_and_a_copy_of_it_prints_the_same(desk):
    desk.book("- add: Rule 1\n  parameters: {at: '3:25 p.m.'}\n  text: |\n    <b>a</b> \\<i> [^a] {{ at }}\n\n    - b\n\n    | ^ | x // y |", format=1)  # fmt: skip
    before = desk.show()
    assert "<b>a</b> \\<i> [^a] 3:25 p.m. - b" in before
    desk.ok("new", "SR-L-1", "--amend", "Rule 1")
    assert "No Change." in desk.exhibit("SR-L-1")
    desk.edit("SR-L-1", "{{ at }}", "{{ at }} sharp")
    assert desk.show("--at", "SR-L-1").replace(" sharp", "").endswith(before.partition("Rule 1")[2])


@given(
    st.lists(
        st.sampled_from(
            ["<b>", "</i>", "[^a]", "\\", "- ", "\n", "|", " ^ ", " // ", "x", " ", "{{ '<b>' }}"]
        )
    )
)
def test_escaping_any_text_gives_it_back(pieces):
    text = "".join(pieces)
    assert markup.internal(markup.typed(text)) == text


@pytest.mark.parametrize(
    ("marks", "first", "second"), [("figures", "1", "2"), ("letters", "a", "b"), ("symbols", "*", "†")]
)
def test_notes_are_numbered_in_the_order_of_their_first_marks(desk, marks, first, second):
    desk.book(NOTES, settings=f"note_marks: {marks}")
    page = html(desk)
    assert f"$2.<sup>{first}</sup>" in page and f"See note {second}." in page
    assert page.index("Above 500") < page.index("Until noon")


def test_a_note_outranks_its_provision_and_is_shown_with_any_part_that_marks_it(desk):
    desk.book(NOTES)
    assert [desk.outputs("ask", f"size={size}")["fee"] for size in (500, 501)] == ["2.00", "1.00"]
    assert "Until noon" in desk.show("Section 2(a)") and not desk.findings()


def test_an_amendment_replaces_only_the_notes_that_it_names(desk):
    desk.book(NOTES)
    desk.filing("SR-L-1", """
    - amend: Section 2
      text: The fee[^first] is {{ rate }}.[^large]
      notes: {first: For each side., late: repealed}
    - {amend: Section 2(a), text: "Ports are free.[^large]"}
    """, QUICK)  # fmt: skip
    exhibit = desk.exhibit("SR-L-1")
    assert "Section 2. Fees" in exhibit and "$2.[¹]__²__" in exhibit and "[² Until noon.]" in exhibit
    assert desk.outputs("ask", "size=501")["fee"] == "1.00"
    assert "amended Section 2(a)" in desk.ok("log", "--details").said


def test_notes_are_followed_by_update(desk):
    desk.book(NOTES)
    desk.filing("SR-L-1", "- {amend: Section 2, notes: {late: Until noon on weekdays.}}", "status: draft; drafted_against: 2024-01-02")  # fmt: skip
    desk.filing("SR-L-2", '- {amend: "Section 2, note late", text: Only until noon.}\n- {move: Section 2, to: Section 3}', QUICK)  # fmt: skip
    desk.ok("update", "SR-L-1")
    assert "Section 3. Fees" in desk.exhibit("SR-L-1") and "Only until noon__ on weekdays__." in desk.exhibit(
        "SR-L-1"
    )


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("[^late]", "[^lat]", "unknown-name"),
        ("[^late]", "", "unmarked-note"),
        ("Until noon", "Until <b>noon", "unclosed-style"),
        (
            "late: Until noon.",
            "late:\n        text: >\n          Until:\n          - noon\n          - night",
            "drafting-slip",
        ),
    ],
)
def test_slips_in_markup_are_reported(desk, old, new, code):
    desk.book(NOTES).edit("baseline", old, new)
    assert desk.codes() == [code]


def test_repealing_a_note_that_is_still_marked_is_refused(desk):
    desk.book(NOTES)
    desk.filing("SR-L-1", "- {amend: Section 2, notes: {large: repealed}}")
    assert set(desk.codes()) == {"unknown-name"}


def test_a_format_2_key_in_a_format_1_file_says_what_to_change(desk):
    desk.book("- {add: Rule 1, text: Words., labelled: no}", format=1)
    assert "first line" in desk.finding("newer-key")["help"]


def test_cells_span_rows_and_columns_and_hold_paragraphs(desk):
    desk.book(
        "- add: Rule 1\n  text: |\n    | A | < | B |\n    |---|---|---|\n    | x // y | 1 | 2 |\n    | ^ | 3 | 4 |"
    )
    page = html(desk)
    assert 'colspan="2"' in page and 'rowspan="2"' in page and "x // y" not in page
