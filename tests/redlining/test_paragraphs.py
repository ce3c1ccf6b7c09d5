import json
import re
import subprocess
import sys
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulec import redline


def marked(before, after):
    forms = {"keep": "{}", "delete": "[{}]", "insert": "<{}>"}
    return "".join(forms[segment.kind].format(segment.text) for segment in redline(before, after))


texts = st.text() | st.lists(
    st.sampled_from(["a", "the", "fee", "ten", "(10)", ".", ",", "$1", "(", ")", " ", " ", " ", "\n"]),
    max_size=70,
).map("".join)


@settings(max_examples=400)
@given(texts, texts)
def test_segments_spell_both_texts(before, after):
    segments = redline(before, after)
    assert "".join(segment.text for segment in segments if segment.kind != "insert") == before
    assert "".join(segment.text for segment in segments if segment.kind != "delete") == after
    assert all(segment.text for segment in segments)
    for first, second in pairwise(segments):
        assert first.kind != second.kind
        assert (first.kind, second.kind) != ("insert", "delete")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("$1,000.50", "$1,000.75"),
        ("$5", "-$5"),
        ("$(0.20)", "$(0.25)"),
        ("$0.20", "($0.20)"),
        ("12.5%", "12.75%"),
        ("6(d)(vi)", "6(d)(vii)"),
        ("(b)(i)", "(c)(i)"),
        (".07(d)", ".08(d)"),
        ("240.19b-4(f)(6)", "240.19b-4(f)(2)"),
        ("SR-EX-2024-001", "SR-EX-2024-002"),
        ("thirty (30)", "fifty (50)"),
        ("one hundred percent (100%)", "two hundred percent (200%)"),
        ("two dollars and fifty cents ($2.50)", "two dollars and ten cents ($2.10)"),
        ("twenty-one", "twenty-five"),
        ("9:30", "9:45"),
        ("a.m.", "p.m."),
        ("Member’s", "Members’s"),
        ("day", "days"),
    ],
)
def test_a_unit_is_never_split(old, new):
    assert marked(f"See {old} here.", f"See {new} here.") == f"See [{old}]<{new}> here."


@pytest.mark.parametrize(
    "expected",
    [
        "It rises from [$1]<$2> to [$3]<$4>.",
        "It ends on [May 30, 2024]<June 2, 2025>.",
        "A fee [is due on the first day of the month]<may be waived at the request of a Member>.",
        "It covers stocks<, and funds that hold stocks>, as listed.",
        "A fee is due. <A fee may be waived. >A fee is final.",
        "It uses the [bid]<offer>.[ Nothing else counts.]",
    ],
)
def test_marks_as_a_drafter_would(expected):
    before = re.sub(r"<.*?>|[\[\]]", "", expected)
    after = re.sub(r"\[.*?\]|[<>]", "", expected)
    assert marked(before, after) == expected


LISTS = [
    "It opens on Monday, [and] Tuesday<, and Friday>.",
    "It opens on Monday[ and]<,> Tuesday<, and Friday>.",
    "It opens on Monday[ or]<,> Tuesday< or Friday> of each week.",
    "It opens on Monday, Tuesday, [and] Wednesday<, Thursday, and Friday>.",
    "It may trade a stock[ or]<,> a fund< or a note that tracks an index>.",
    "It covers quotes; orders; [and] trades<; and reports>.",
    "It covers Rule 5[ and]<,> Rule 6< and Rule 7>.",
    "It covers class X shares[ and]<,> class Y shares< and class Z shares>.",
    "It covers tiers 1, 2[ and]<,> 3< and 4>, and rules 7[ or]<,> 8< or 9>.",
    "It needs (i) a bid; [and] (ii) an offer<; and (iii) a size>.",
    "It covers SPY, [and/or] QQQ<, and/or IWM>.",
    "It covers Tiers B[ and]<,> C<, or any later tier that the Exchange adds>.",
]


def marks_of(marked_text):
    return [(sign, "".join(words.split())) for sign, words in re.findall(r"([\[<])(.*?)[\]>]", marked_text)]


@pytest.mark.parametrize("expected", LISTS)
def test_a_list_keeps_its_items_and_moves_its_conjunction(expected):
    short = " ".join(re.sub(r"<.*?>|[\[\]]", "", expected).split())
    long = " ".join(re.sub(r"\[.*?\]|[<>]", "", expected).split())
    assert marks_of(marked(short, long)) == marks_of(expected)
    other_sign = {"[": "<", "<": "["}
    shortened = sorted((other_sign[sign], words) for sign, words in marks_of(expected))
    assert sorted(marks_of(marked(long, short))) == shortened


@pytest.mark.parametrize(
    "expected",
    ["It covers [bids]<quotes> and [offers]<orders>.", "It opens on Monday<, Tuesday> and Friday."],
)
def test_a_conjunction_stays_where_no_item_passes_it(expected):
    test_marks_as_a_drafter_would(expected)


@pytest.mark.parametrize("phrase", ["fee", "the fee is due", "the fee for the order is the fee ."])
@pytest.mark.parametrize("places", [[2000], [1, 3998], [5, 1700, 1710, 3000]])
def test_changed_words_in_a_long_repetitive_paragraph_mark_only_themselves(phrase, places):
    old = (phrase.split() * 4000)[:4000]
    new = ["rebate" if at in places else word for at, word in enumerate(old)]
    changes = [segment.text for segment in redline(" ".join(old), " ".join(new)) if segment.kind != "keep"]
    assert changes == [text for at in places for text in (old[at], "rebate")]


@pytest.mark.parametrize(("name", "least"), [("exchange", 7), ("new_york", 62)])
def test_agrees_with_real_drafters(shared, name, least):
    command = [sys.executable, shared / "tools/score_redlines.py", shared / f"redlines/{name}.jsonl"]
    score = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert score["faithful"] == score["pairs"]
    assert score["same_as_drafter"] >= least
    assert score["fragments_vs_drafter"] <= 1.1
