"""The warnings that need no solver."""

import pytest

import rulec
from helpers.books import baseline, book_of, edit, filing
from helpers.checks import checked_by_code

FEES = baseline("""
  - add: Rule 1
    scope: fees
    inputs: {size: integer}
    decisions: {ask: [fee]}
    provisions:
      (a):
        text: The fee is {{ rate }} a contract, unless {{ cite("(b)") }} applies. See also paragraph (c).
        parameters: {rate: $1}
        rules: {fee: rate * size}
      (b): Nothing yet.
      (c): Nor here.
""")


DRAFT = "status: draft"


@pytest.mark.parametrize(
    ("changes", "codes"),
    [
        ("  - {amend: Rule 1(a), parameters: {rate: $2}}", []),
        ("  - {amend: Rule 1(a), rules: {fee: (rate*size)}}", []),
        ("  - {amend: Rule 1(a), rules: {fee: rate * size * 2}}", ["logic-without-text"]),
        (
            "  - {amend: Rule 1(a), rules: {fee: rate * 2}, acknowledge: {logic-without-text: A correction.}}",
            [],
        ),
        ("  - {amend: Rule 1(a), text: 'The fee is {{ rate }} an order.'}", ["text-without-logic"]),
        ("  - {amend: Rule 1(b), text: Something.}", []),
        (
            "  - {add: Rule 1(d), text: A surcharge., parameters: {more: $1}, rules: {surcharge: more}}",
            ["unprinted-parameter"],
        ),
        (
            "  - {add: Rule 1(d), text: A surcharge of 5% under Section 19 of the 1934 Act., rules: {extra: 5%}}",
            ["typed-amount"],
        ),
        ("  - {add: Rule 1(d), text: Free., notwithstanding: (a), rules: {fees: $0}}", ["idle-exception"]),
        ("  - {amend: Rule 1(a), parameters: {Rate: $2}}", ["unused-name"]),
        ("  - {add: Rule 1(d), text: (d) Twice.}", ["drafting-slip"]),
        ("  - {add: Rule 1(d), text: Write the new text here.}", ["drafting-slip"]),
        ("  - repeal: Rule 1(b)", ["repealed-reference"]),
        ("  - repeal: Rule 1(c)", ["missing-reference"]),
        ("  - {move: Rule 1(c), to: Rule 1(d)}\n  - {add: Rule 1(c), text: New.}", ["stale-reference"]),
        ("  - {amend: Rule 1(b), text: Something., based_on: abc}", ["stale-draft"]),
    ],
)
def test_drift(changes, codes):
    assert [
        diagnostic.code for diagnostic in book_of(FEES, filing(changes, head=DRAFT)).check(quick=True)
    ] == codes


def test_two_proposals_that_touch_one_provision(example):
    path = example / "filings" / "other.yaml"
    path.write_text(
        filing("  - {amend: 'Options 7, Section 2(c)', parameters: {cap: 9}}", "SR-EX-2024-003", DRAFT)
    )
    assert "SR-EX-2024-002" in checked_by_code(rulec.load(example), quick=True)["competing-filings"].message
    edit(path, "draft", "draft\nafter: SR-EX-2024-002")
    edit(path, "2(c)", "2(d)")
    assert rulec.load(example).check(quick=True) == []
