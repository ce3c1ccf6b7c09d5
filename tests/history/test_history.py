from datetime import date

import pytest

import rulec
from helpers.books import SETTINGS, baseline, book_of, edit, fault_of, filing, inner

ORDER = {"capacity": "market_maker", "contracts": 1000, "monthly_volume": 0}
BASE = baseline("""
  - add: Rule 1
    scope: fees
    text: The fee is {{ fee }}.
    parameters: {fee: $1}
    decisions: {ask: [fee]}
    provisions:
      (a): First, and see {{ cite("(b)") }}.
      (b): Second.
""")


def raising(fee, number, head):
    return filing(f"  - amend: Rule 1\n    parameters: {{fee: ${fee}}}", number, head)


def fee_at(book, version):
    return book.at(version).evaluate("ask")["fee"]


@pytest.mark.parametrize(
    ("version", "fee"),
    [
        ("2024-02-29", "250"),
        (date(2024, 3, 1), "375"),
        (None, "375"),
        ("before:SR-EX-2024-001", "250"),
        ("before:SR-EX-2024-002", "375"),
        ("SR-EX-2024-002", "328.13"),
        ("sr-ex-2024-002-a1", "328.13"),
        ("SR-EX-2024-002-original", "337.5"),
    ],
)
def test_the_example_at_each_version(example, version, fee):
    assert str(rulec.load(example).at(version).evaluate("execution_fee", ORDER)["fee"]).startswith(fee)


@pytest.mark.parametrize(
    ("version", "code"),
    [
        ("2023-12-31", "no-version"),
        ("2024-02-30", "bad-date"),
        ("SR-EX-2024-009", "unknown-filing"),
        ("sha256:0000000000", "no-version"),
    ],
)
def test_a_version_that_does_not_exist(example, version, code):
    assert fault_of(lambda: rulec.load(example).at(version)).code == code


def test_only_effective_filings_count_at_a_date():
    book = book_of(
        BASE,
        raising(2, "SR-2", "status: effective\noperative: 2999-01-01"),
        raising(3, "SR-3", "status: pending\noperative: 2020-06-01"),
        raising(4, "SR-4", "status: withdrawn\nfiled: 2020-06-01"),
    )
    assert [
        fee_at(book, one) for one in (None, "2999-01-01", "before:SR-3", "SR-3", "before:SR-4", "SR-4")
    ] == [1, 2, 2, 3, 1, 4]
    assert [one.code for one in book.at("SR-3").warnings] == ["not-in-force"]


def test_two_filings_of_one_day_need_a_stated_order_only_if_it_matters():
    day = "status: effective\noperative: 2021-01-04"
    assert (
        fault_of(lambda: book_of(BASE, raising(2, "SR-2", day), raising(3, "SR-3", day))).code
        == "filing-order"
    )
    assert (
        fee_at(book_of(BASE, raising(2, "SR-2", day + "\nafter: SR-3"), raising(3, "SR-3", day)), None) == 2
    )
    assert (
        fee_at(book_of(BASE, raising(2, "SR-2", day), filing("  - repeal: Rule 1(a)", "SR-3", day)), None)
        == 2
    )


def test_a_draft_may_build_on_a_pending_filing():
    draft = filing("  - repeal: Rule 1(a)", "SR-3", "status: draft\nafter: SR-2")
    assert fee_at(book_of(BASE, raising(2, "SR-2", "status: pending"), draft), "SR-3") == 2


def test_a_broken_withdrawn_filing_matters_only_when_asked_for():
    book = book_of(BASE, filing("  - repeal: Rule 9", "SR-2", "status: withdrawn"))
    assert fee_at(book, None) == 1
    assert fault_of(lambda: book.at("SR-2")).code == "unknown-citation"


def test_moves_happen_together_and_references_follow():
    swap = filing("  - {move: Rule 1(a), to: Rule 1(b)}\n  - {move: Rule 1(b), to: Rule 1(a)}")
    text = book_of(BASE, swap).at().show()
    assert text.index("(a) Second.") < text.index("(b) First, and see (a).")


def test_a_reference_grows_when_its_target_moves_away():
    move = filing("  - {add: Rule 2, text: Other.}\n  - {move: Rule 1(b), to: Rule 2(a)}")
    assert "First, and see Rule 2(a)." in book_of(BASE, move).at().show()


@pytest.mark.parametrize(
    ("labels", "new", "position"),
    [
        (["(h)", "(j)"], "(i)", 1),
        (["(i)", "(v)", "(x)"], "(ix)", 2),
        (["(y)", "(z)"], "(aa)", 2),
        (["Section 2", "Section 10"], "Section 9", 1),
        (["(a)", ".01", ".10"], ".02", 2),
        (["(a)", ".01"], "(b)", 1),
    ],
)
def test_a_new_label_falls_in_its_natural_place(labels, new, position):
    children = "".join(f"\n      {label}: Old." for label in labels)
    book = book_of(
        baseline(f"  - add: Rule 1\n    provisions:{children}"),
        filing(f"  - add: Rule 1, {new}\n    text: New."),
    )
    assert [one.label for one in inner(book.at()).snapshot.walk()][2:].index(new) == position


@pytest.mark.parametrize(
    "citation", ["Options 7, Section 2(c)", "Options 7 Section 2 (c)", "options7,sec. 2,(c)", "Section 2(c)"]
)
def test_a_citation_may_be_written_several_ways(example, citation):
    assert "No fee is charged" in rulec.load(example).at().show(citation)


def test_baselines_of_one_day_may_cite_each_other():
    first = baseline("  - {add: Rule 1, text: 'See {{ cite(\"Rule 2\") }}.'}")
    assert "See Rule 2." in book_of(first, baseline("  - {add: Rule 2, text: Here.}")).at().show()


def test_every_version_accepts_the_inputs_of_all():
    later = filing(
        "  - amend: Rule 1\n    inputs: {size: integer}\n    rules: {total: fee * size}\n    decisions: {ask: [total]}"
    )
    earlier = book_of(BASE, later).at("2020-06-01")
    assert earlier.evaluate("ask", {"size": 5}) == earlier.function("ask")(size=5) == {"fee": 1}


def test_a_gap_in_the_history_gives_the_answer_with_a_warning():
    book = book_of(
        BASE, settings=SETTINGS + "gaps:\n  - {from: 2020-03-01, to: 2020-03-31, reason: A filing is lost.}"
    )
    assert [
        len(book.at(day).explain("ask").warnings) for day in ("2020-02-29", "2020-03-31", "2020-04-01")
    ] == [0, 1, 0]


def test_the_digest_follows_substance_and_finds_its_version(example):
    def digest():
        return rulec.load(example).at().digest

    first = digest()
    edit(
        example / "filings/baseline.yaml",
        "on an order\n              that is",
        "on\n              an order that is",
    )
    assert digest() == first
    assert rulec.load(example).at(first).name == "SR-EX-2024-001"
    edit(example / "filings/SR-EX-2024-001.yaml", "750", "751")
    assert digest() != first
