"""`rulec impact`."""

import lxml.html
import pytest

from helpers.books import baseline, book_of, filing, inner
from helpers.data_files import OPP, printed_json, write_csv
from rulec.data.context import open_context
from rulec.data.impact import report
from rulec.data.impact.measuring import measure
from rulec.data.settings import DataFile, InputChoices

FILING = "SR-BX-2015-034"
SCRIPT = "<script>alert(1)</script>"


@pytest.fixture
def orders(tmp_path):
    rows = [
        ["desk", "side", "limit_price", "nbo", "internal_offer", "deactivated"],
        ["A", "buy", "1.62", "1.10", "1.07", "no"],
        ["A", "buy", "1.62", "1.10", "", "no"],
        [SCRIPT, "buy", "1.90", "1.05", "1.00", "no"],
        ["A", "buy", "9", "1.10", "", "yes"],
        ["A", "buy", "9", "1.10", "1.x", "no"],
    ]
    return write_csv(tmp_path / "orders.csv", rows)


def test_counts_directions_and_provisions(cli, orders):
    result = cli("impact", FILING, OPP, orders, "--by", "Desk", "--json")
    found = printed_json(result)
    assert (result.exit_code, found["rows"], found["changed"], found["undecided"]) == (1, 5, 3, 1)
    assert found["outputs"] == {
        "rejected": {"no to yes": 2, "yes to no": 1},
        "reference": {"down": 2},
        "bound": {"down": 1, "up": 1},
    }
    assert [(one["value"], one["changed"], one["outputs"]["rejected"]) for one in found["groups"]] == [
        ("A", 2, {"no to yes": 2}),
        (SCRIPT, 1, {"yes to no": 1}),
    ]
    assert found["provisions"] == [
        {"citation": "Chapter VI, Section 18(b)(i)", "rows": 2},
        {"citation": "Chapter VI, Section 18(a)", "rows": 1},
    ]
    assert [(one["row"], one["after"]) for one in found["samples"]][::2] == [
        (2, {"rejected": True, "reference": "1.07", "bound": "1.605"}),
        (5, {"rejected": True}),
    ]
    assert [one["row"] for one in found["errors"]] == [6]


def test_the_terminal_and_the_page(cli, orders, tmp_path):
    result = cli("impact", FILING, OPP, orders, "--by", "desk", "-o", tmp_path / "impact.html")
    page = lxml.html.fromstring((tmp_path / "impact.html").read_bytes())
    for text in (result.stdout, page.text_content()):
        assert "3 of 4 rows change (75.0%). 1 more could not be compared." in text
        assert "bound: $1.65 → $1.605" in text and SCRIPT in text
    assert page.xpath("//svg/rect") and not page.xpath("//script | //*[@src] | //*[@href]")


def test_a_filing_that_changes_nothing_here(cli, orders):
    found = printed_json(cli("impact", "SR-BX-2014-038", OPP, orders, "--json"))
    assert (found["changed"], found["samples"], found["provisions"]) == (0, [], [])


def test_a_decision_that_the_filing_adds(cli, orders):
    assert "nothing to compare" in cli("impact", "SR-BX-2020-032", "strike_interval_tier", orders).stderr


def test_provisions_are_counted_on_every_changed_row(cli, example, tmp_path):
    rows = [["capacity", "contracts", "monthly_volume"], *(["firm", size, 0] for size in range(451, 3001))]
    command = ["impact", "SR-EX-2024-001", "execution_fee", write_csv(tmp_path / "in.csv", rows)]
    found = printed_json(cli(*command, "--rules", example, "--json"))
    assert (found["outputs"]["fee"], found["traced"]) == ({"up": 2500}, 2500)
    assert found["provisions"] == [{"citation": "Options 7, Section 2(c)", "rows": 2500}]


def test_only_the_change_that_made_the_difference_is_blamed(tmp_path):
    old = """
        - add: Rule 1
          scope: fees
          inputs: {sizes: list of integer}
          decisions: {ask: [fee]}
          provisions:
            (a): {rules: {fee: "min(sum(sizes), cap) * $1 + extra"}}
            (b): {parameters: {cap: 10}}
            (c): {rules: {extra: "if sum(sizes) > 3 then $1 else $0"}}"""
    new = """
        - {amend: Rule 1(b), parameters: {cap: 20}}
        - {amend: Rule 1(c), rules: {extra: "if sum(sizes) > 5 then $1 else $0"}}"""
    data = write_csv(
        tmp_path / "in.csv", [["firm", "sizes"], ["A", 2], ["B", 8], ["A", 2], ["B", 8], ["C", 1]]
    )
    book = inner(book_of(baseline(old), filing(new)))
    grouped = DataFile(str(data), choices=InputChoices(group_by=["firm"]))
    with open_context() as context:
        found = measure(context, book, "SR-T-2021-001", "ask", grouped, samples=5)
    assert [(one.cells, one.provisions) for one in found.samples] == [
        ({"firm": "A", "rows": "2"}, ["Rule 1(c)"]),
        ({"firm": "B", "rows": "2"}, ["Rule 1(b)"]),
    ]


@pytest.mark.parametrize(
    ("part", "whole", "words"),
    [
        (0, 0, "0.0%"),
        (1, 3, "33.3%"),
        (1, 10**6, "under 0.1%"),
        (10**6 - 1, 10**6, "over 99.9%"),
        (5, 5, "100.0%"),
    ],
)
def test_a_share_never_hides_a_row(part, whole, words):
    assert report.share(part, whole) == words


def test_one_output_alone(cli, orders):
    assert (
        "2 of 4 rows change in bound (50.0%)" in cli("impact", FILING, OPP, orders, "--only", "bound").stdout
    )
    assert "did you mean `bound`?" in cli("impact", FILING, OPP, orders, "--only", "bond").stderr
