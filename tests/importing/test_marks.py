"""A marked exhibit gives its old text and its new text."""

import json
import re

import pytest

from helpers.documents import LEGEND, blocks_at, codes, labels, plain, read


@pytest.mark.parametrize(
    ("marked", "old", "new"),
    [
        ("Pay [ten] <u>six</u> cents.", "Pay ten cents.", "Pay six cents."),
        ("Pay it[ in full].", "Pay it in full.", "Pay it."),
        ("Pay <u>now</u> [later].", "Pay later.", "Pay now."),
        ("Pay ([20] <u>30</u>) cents.", "Pay (20) cents.", "Pay (30) cents."),
        ("A [ten] <u>six</u>-day term.", "A ten-day term.", "A six-day term."),
        ("On Monday<u>s</u> [of each week] only.", "On Monday of each week only.", "On Mondays only."),
        ("See [also] .07 below.", "See also .07 below.", "See .07 below."),
        ("[Reserved] <u>for now</u>", "[Reserved]", "[Reserved] for now"),
        ("[[Reserved]] <u>Fees.</u>", "[Reserved]", "Fees."),
        ("[Fees.] <u>[Withdrawn]</u>", "Fees.", "[Withdrawn]"),
        ("Pay <del>ten</del><ins>six</ins> [net].", "Pay ten net.", "Pay six."),
    ],
)
def test_both_sides(tmp_path, marked, old, new):
    found = read(tmp_path, f"{LEGEND}(a) {marked}", "a.md")
    assert (blocks_at(found.old, "(a)"), blocks_at(found.new, "(a)")) == ([old], [new])


@pytest.mark.parametrize("new_label", ["<u>(c)</u>", "(c)"])
def test_a_relabelled_paragraph_keeps_its_identity(tmp_path, new_label):
    found = read(tmp_path, f"(a) One.\n\n<u>(b) New.</u>\n\n[(b)] {new_label} Two.")
    assert (labels(found.old), labels(found.new)) == ("(a) (b)", "(a) (b) (c)")
    assert found.old.children[1].id == found.new.children[2].id


def test_one_pair_of_brackets_over_several_paragraphs(tmp_path):
    found = read(tmp_path, f"{LEGEND}(a) One.\n\n[(b) Two:\n\n(1) this; and\n\n(2) that.]")
    assert (labels(found.old), labels(found.new)) == ("(a) (b)[(1) (2)]", "(a)")


def test_brackets_alone_are_text_until_the_user_says(tmp_path):
    text = "(a) Pay [the fee] today."
    assert read(tmp_path, text).old is None
    assert codes(read(tmp_path, text)) == {"marking"}
    assert blocks_at(read(tmp_path, text, marked=True).new, "(a)") == ["Pay today."]
    assert read(tmp_path, LEGEND + text, marked=False).old is None


def test_a_stray_bracket_is_reported(tmp_path):
    found = read(tmp_path, f"{LEGEND}(a) Pay [the fee <u>now</u>.")
    assert blocks_at(found.new, "(a)") == ["Pay [the fee now."]
    assert any("no partner" in note.message for note in found.log.notes)


def test_underlining_that_a_scan_lost_in_one_place_is_reported(tmp_path):
    found = read(tmp_path, f"{LEGEND}(a) The [bid] <u>offer</u> is firm.\n\n(b) The [bid] offer is shown.")
    assert [note.line for note in found.log.notes] == [5]


def test_a_table_gains_a_row_and_a_column(tmp_path):
    table = (
        "|Tier|Rate|<u>Cap</u>|\n|---|---|---|\n|1|[$1] <u>$2</u>|<u>9</u>|\n|<u>2</u>|<u>$3</u>|<u>8</u>|"
    )
    found = read(tmp_path, f"{LEGEND}(a) Rates:\n\n{table}", "a.md")
    old, new = (
        [[c.plain for c in row] for row in blocks_at(side, "(a)")[1].rows] for side in (found.old, found.new)
    )
    assert old == [["Tier", "Rate"], ["1", "$1"]]
    assert new == [["Tier", "Rate", "Cap"], ["1", "$2", "9"], ["2", "$3", "8"]]


def test_the_drafters_own_marking_gives_their_before_and_after(tmp_path, shared):
    def words(provision):
        return " ".join(
            " ".join([passage.label, passage.heading.plain, *plain(passage.blocks)])
            for passage in provision.walk()
        ).split()

    for line in (shared / "redlines" / "exchange.jsonl").read_text(encoding="utf-8").splitlines():
        pair = json.loads(line)
        found = read(tmp_path, pair["marked"], marked=True)
        assert words(found.old) == re.findall(r"\S+", pair["before"]), pair["id"]
        assert words(found.new) == re.findall(r"\S+", pair["after"]), pair["id"]
