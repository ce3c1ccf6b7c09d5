"""The official text of real filings, which is read from outside the project."""

import json
import re

import pytest

import rulec
from helpers.documents import labels, printed
from rulec.document.blocks import Table

FILING = "SR-BX-2015-034"


@pytest.fixture
def section_18(shared):
    lines = (shared / "redlines" / "exchange.jsonl").read_text(encoding="utf-8").splitlines()
    pairs = [pair for pair in map(json.loads, lines) if pair["id"].startswith(FILING)]
    filed = (shared / "filings" / f"{FILING}.txt").read_text(encoding="utf-8")
    lead_in = re.search(r"\(b\) OPP .*", filed)[0]

    def text(side):
        first, *rest = (pair[side] for pair in pairs)
        return "\n\n".join(
            ["Chapter VI Trading Systems", "Sec. 18 Order Price Protection", first, lead_in, *rest]
        )

    return text


def marked_words(markdown):
    """Each word from paragraph (a) on, with its mark."""
    body = markdown[markdown.index("(a) OPP") :].replace("\\", "")
    runs = re.findall(r"\[[^\]]*\]|<u>.*?</u>|[^\[<]+", body)
    return [
        (run[0] if run[0] in "[<" else "", word)
        for run in runs
        for word in re.findall(r"[\w$%]+", re.sub("</?u>", "", run))
    ]


def test_section_18_before_and_after_gives_the_filed_exhibit(outside, ok, document, section_18):
    ok("import", document(section_18("before"), "before.txt"), "-o", ".")
    ok("import", document(section_18("after"), "after.txt"), "--filing", FILING)
    assert marked_words(rulec.load().exhibit(FILING, format="markdown")) == marked_words(section_18("marked"))


@pytest.mark.parametrize("sides", [[("before", f"before:{FILING}"), ("after", FILING)], [("marked", FILING)]])
def test_section_18_goes_onto_the_bx_logic(outside, ok, document, section_18, sides):
    ok("init", "--from", "bx")
    for side, version in sides:
        assert (
            "no-partner" not in ok("import", document(section_18(side)), "--onto", version, "--force").stderr
        )
    book = rulec.load()
    assert marked_words(book.exhibit(FILING, format="markdown")) == marked_words(section_18("marked"))
    order = {"side": "buy", "nbo": "1.10", "internal_offer": "1.07", "limit_price": "1.62"}
    rejected = [
        book.at(at).evaluate("order_price_protection", order)["rejected"]
        for at in (f"before:{FILING}", FILING)
    ]
    assert rejected == [False, True]


def test_section_5_has_its_outline_and_its_table(outside, ok, shared):
    ok("import", shared / "filings" / "SR-BX-2020-032-A1.txt", "-o", ".", "--filing", "SR-BX-2020-032")
    section = printed("Options 4, Section 5", "SR-BX-2020-032")
    assert labels(section) == (
        "(a)[(1)] (b) (c) (d)[(1) (2) (3)] (e) (f) (g) (h) (i) (j) (k) Supplementary Material["
        ".01[(a) (b)[(1) (2) (3) (4) (5)] (c) (d)] .02 .03[(a) (b) (c) (d) (e) (f)] "
        ".04[(a) (b) (c) (d) (e) (f)[(1) (2) (3)]] .05 .06 .07]"
    )
    assert [len(section.children[at].blocks) for at in (2, 8)] == [1, 1]  # Page breaks split (c) and (i).
    (table,) = (block for block in section.children[-1].children[-1].blocks if isinstance(block, Table))
    assert (table.header_rows, table.rows[0][-1].plain, table.rows[0][-1].columns) == (2, "Share Price", 5)
    assert [cell.plain for cell in table.rows[-1]] == [
        "3",
        "0 to 1,000",
        "$2.50",
        "$5.00",
        "$5.00",
        "$5.00",
        "$10.00",
    ]


@pytest.mark.parametrize(
    ("name", "citation", "outline"),
    [
        ("SR-BX-2014-022", "Chapter VI, Section 10", "(1) (2) (3) (4) (5) (6) (7)[(A) (B) (C)]"),
        ("SR-BX-2014-038", "Chapter IV, Section 6(d)", "i. ii. iii. iv. v. vi."),
        ("SR-BX-2015-034", "Chapter VI, Section 18", "(a) (b)[(i) (ii)]"),
    ],
)
def test_the_rule_text_is_found_in_a_whole_filing(outside, ok, shared, name, citation, outline):
    ok("import", shared / "filings" / f"{name}.txt", "-o", ".", "--filing", name)
    assert labels(printed(citation, name)) == outline


def test_section_5_goes_onto_the_bx_logic(outside, ok, shared):
    ok("init", "--from", "bx")
    earlier_exhibit = rulec.load().exhibit("SR-BX-2014-038")
    result = ok("import", shared / "filings" / "SR-BX-2020-032-A1.txt", "--onto", "SR-BX-2020-032", "--force")
    assert "the table `" in result.stderr and "kept as text only" not in result.stderr
    book = rulec.load()
    assert book.exhibit("SR-BX-2014-038") == earlier_exhibit
    assert "(a) – (k) No Change." in book.exhibit("SR-BX-2020-032")
    assert (
        book.at("SR-BX-2020-032").evaluate(
            "strike_interval_tier", {"share_price": 30, "average_daily_volume": 900}
        )["tier"]
        == 3
    )
