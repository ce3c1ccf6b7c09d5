"""The three-way merge of words, paragraphs, tables and lists."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers.desk import QUICK, SLOW
from rulec.history.merging.sequences import Tiebreak
from rulec.history.merging.values import merge_texts

TABLE = "| Tier | Fee | Rebate |\n|---|---|---|\n| Tier 1 | $1 | $1 |\n| Tier 2 | $1 | $2 |"


def merged(base, ours, theirs):
    """The merged text, which must be the same whichever side is ours. None for a conflict."""
    results = []
    for first, second in ((ours, theirs), (theirs, ours)):
        tiebreak = Tiebreak(keeps_ours=False)
        text = merge_texts(base, first, second, tiebreak).strip()
        results.append(None if tiebreak.was_needed else text)
    assert results[0] == results[1]
    return results[0]


@pytest.mark.parametrize(
    ("base", "ours", "theirs", "result"),
    [
        ("Sent monthly by post.", "Sent weekly by post.", "Sent monthly by email.", "Sent weekly by email."),
        ("Sent by post.", "Sent by post. Copies are free.", "Sent by email.", "Sent by email. Copies are free."),
        ("Sent by post.", "Always sent by post.", "Sent by post, at cost.", "Always sent by post, at cost."),
        ("Sent monthly by post.", "Sent weekly by email.", "Sent monthly by email.", "Sent weekly by email."),
        ("One.\n\nTwo is here.", "Zero.\n\nOne.\n\nTwo is here.", "One.\n\nTwo is there.", "Zero.\n\nOne.\n\nTwo is there."),
        ("It pays {{ a }} to us.", "It pays {{ a | words }} to us.", "It pays {{ a }} to them.", "It pays {{ a | words }} to them."),
        ("- red fish\n- blue fish", "- red fish\n- big fish\n- blue fish", "- red fish\n- blue whale", "- red fish\n- big fish\n- blue whale"),
        ("Fees are due now.", "<b>Fees</b> are due now.", "Fees are due now.[^late]", "<b>Fees</b> are due now.[^late]"),
        ("Sent monthly.", "Sent weekly.", "Sent daily.", None),
        ("A Member may trade.", "A Member must trade.", "A Member may not trade.", None),
        ("Fees are due.", "Fees are due. Pay by wire.", "Fees are due. Pay by check.", None),
        ("It pays {{ a }}.", "It pays {{ a | words }}.", "It pays {{ b }}.", None),
        ("The fee is $1,250.50.", "The fee is $2,250.50.", "The fee is $1,250.75.", None),
        ("Keep this.\n\nDrop all these words.", "Keep this.", "Keep this.\n\nDrop all those words.", None),
        ("It is very very old.", "It is very very very old.", "It is very old.", None),
    ],
)  # fmt: skip
def test_words(base, ours, theirs, result):
    assert merged(base, ours, theirs) == result


def test_a_cell_is_followed_past_a_new_column_with_the_same_figures():
    wider = "| Tier | Cap | Fee | Rebate |\n|---|---|---|---|\n| Tier 1 | $1 | $1 | $1 |\n| Tier 2 | $1 | $1 | $2 |"
    result = merged(TABLE, wider, TABLE.replace("Tier 1 | $1", "Tier 1 | $3"))
    assert "| Tier 1 | $1 | $3 | $1 |" in result


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (TABLE + "\n| Tier 3 | $1 | $3 |", TABLE + "\n| Tier 3 | $2 | $4 |"),
        (TABLE.rpartition("\n")[0], TABLE.replace("$2", "$5")),
        (TABLE + "\n| Tier 4 | ^ | $3 |", TABLE + "\n| Tier 3 | $2 | $4 |"),
        (
            TABLE + "\n| Tier 3 | $1 | $3 |",
            TABLE.replace(" |\n", " | x |\n").replace("-|\n", "-|---|\n") + " x |",
        ),
    ],
)
def test_tables_that_do_not_make_one(ours, theirs):
    assert merged(TABLE, ours, theirs) is None


@given(st.data())
def test_edits_that_stand_apart_are_all_made(data):
    words = [f"w{number}" for number in range(24)]
    edits = {}
    for place in data.draw(st.sets(st.sampled_from(range(0, 24, 3)), min_size=1)):
        edits[place] = (
            data.draw(st.booleans()),
            data.draw(st.sampled_from(["", f"n{place}", f"w{place} n{place}"])),
        )

    def text(*sides):
        made = (
            edits[at][1] if at in edits and edits[at][0] in sides else word for at, word in enumerate(words)
        )
        return " ".join(" ".join(made).split())

    assert merged(text(), text(True), text(False)) == text(True, False)


@pytest.mark.parametrize(("start", "gap"), [("", "\n\n"), ("| Name |\n|---|\n", "\n")])
def test_what_one_side_moves_and_the_other_removes_is_a_conflict(start, gap):
    def text(names):
        return start + gap.join(f"| {name} |" if start else name for name in names.split())

    assert merged(text("Red Green Blue Gray"), text("Green Blue Gray Red"), text("Green Blue Gray")) is None


def test_a_list_keeps_its_repeated_items(desk):
    desk.book('- {add: Rule 1, text: "It is {{ sizes }}.", parameters: {sizes: [5, 5, 10, 20]}}')
    desk.filing("SR-L-1", "- {amend: Rule 1, parameters: {sizes: [1, 5, 5, 10, 20]}}", SLOW)
    desk.filing("SR-L-2", "- {amend: Rule 1, parameters: {sizes: [5, 5, 10, 20, 50]}}", QUICK)
    assert "1, 5, 5, 10, 20 and 50" in desk.show()
