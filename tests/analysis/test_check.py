import re
import shutil
from decimal import Decimal

import pytest

import rulec
from helpers.books import baseline, book_of, edit, filing, section
from rulec.source.folder import bundled
from rulec.targets.smt import solver


def found_in(book, **options):
    return {one.code: one for one in book.check(**options)}


def test_the_example_is_clean(example):
    assert rulec.load(example).check() == []


def test_bx_is_clean_but_for_the_faults_that_readings_settle():
    assert [(one.severity, one.code) for one in rulec.load().check()] == [("note", "conflict")] * 2 + [
        ("note", "table-overlap")
    ]


def test_without_its_readings_bx_has_both_known_faults(tmp_path):
    folder = shutil.copytree(bundled("bx"), tmp_path / "bx")
    for path in folder.glob("filings/*.yaml"):
        path.write_text(
            re.sub(r"(?m)^( *)readings:\n(\1 .*\n)+", "", path.read_text(encoding="utf-8")), encoding="utf-8"
        )
    found = rulec.load(folder).check()
    assert {one.severity for one in found} == {"error"}
    (overlap,) = (one for one in found if one.code == "table-overlap")
    assert overlap.witness["average_daily_volume"] == "1000"
    (conflict,) = (
        one for one in found if "Section 5(d)(2)" in one.message and "Section 5(d)(3)" in one.message
    )
    assert Decimal(conflict.witness["strike"]) > 200


def two_way(columns, rows, inputs):
    table = {
        "when": {"Size": "size"},
        "across": {"Price": "price"},
        "columns": columns,
        "cells": "rate",
        "rows": rows,
    }
    return book_of(
        section(
            text="{{ rates }}",
            inputs={"size": "integer", **inputs},
            tables={"rates": table},
            decisions={"ask": "rate"},
        )
    )


def test_a_gap_between_columns_depends_on_the_domain():
    columns, rows = "$0.99 or less | $1.00 or more", "up to 9 | $1 | $2\n10 or more | $3 | $4"
    assert two_way(columns, rows, {"price": "money, whole cents"}).check() == []
    (gap,) = two_way(columns, rows, {"price": "money"}).check()
    assert Decimal("0.99") < Decimal(gap.witness["price"]) < 1


def test_a_fault_inside_a_list_is_found_and_replayed():
    keys = {"inputs": {"sizes": "list of integer, at least 0"}, "decisions": {"ask": "shares"}}
    book = book_of(section(**keys, rules={"shares": "1 / (size - 7) for each size in sizes"}))
    assert found_in(book)["division-by-zero"].witness == {"sizes": [7]}
    assert book_of(section(**keys, rules={"shares": "1 / (size + 1) for each size in sizes"})).check() == []


def test_a_guarded_rule_is_sound_and_an_unguarded_one_is_not():
    keys = {"inputs": {"quote": "money, optional"}, "decisions": {"ask": "high"}}
    assert (
        book_of(
            section(**keys, rules={"double": "quote * 2", "high": "quote is given and double > $5"})
        ).check()
        == []
    )
    assert found_in(book_of(section(**keys, rules={"high": "quote * 2 > $5"})))["absent-value"].witness == {}


def test_an_exception_that_is_always_displaced_is_unreachable():
    provisions = {
        "(a)": {"rules": {"rate": "$3"}},
        "(b)": {"notwithstanding": "(a)", "rules": {"rate": "$2 when size < 5"}},
        "(c)": {"notwithstanding": "(b)", "rules": {"rate": "$1 when size < 10"}},
    }
    (found,) = book_of(
        section(inputs={"size": "integer"}, decisions={"ask": "rate"}, provisions=provisions)
    ).check()
    assert (found.code, found.citation) == ("unreachable", "Rule 1(b)")


@pytest.mark.parametrize("citation", ["Rule 6", "Rule 6.4"])
def test_an_unreachable_definition_is_found_under_any_citation(citation):
    changes = baseline(f"""
  - add: {citation}
    inputs: {{size: "integer, positive"}}
    decisions: {{ask: [fee]}}
    rules:
      fee:
        - 1 when size > 0
        - 2 when size < 0
""")
    assert [(one.code, one.citation) for one in book_of(changes).check()] == [("unreachable", citation)]


def test_what_the_solver_cannot_settle_is_never_called_sound(monkeypatch, example, cli):
    monkeypatch.setattr("rulec.analysis.proof.prover.solve", lambda *_, **__: solver.Answer("unknown"))
    result = cli("check", "--rules", example)
    assert "[unproved]" in result.stderr
    assert "found no fault" not in result.stdout


def test_a_true_claim_beyond_the_solver_is_unproved():
    claim = {"Dropping repeats never lengthens a list": "count(distinct(sizes)) <= count(sizes)"}
    assert list(found_in(book_of(section(inputs={"sizes": "list of integer"}, claims=claim)))) == ["unproved"]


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
    assert [one.code for one in book_of(FEES, filing(changes, head=DRAFT)).check(quick=True)] == codes


def test_two_proposals_that_touch_one_provision(example):
    path = example / "filings" / "other.yaml"
    path.write_text(
        filing("  - {amend: 'Options 7, Section 2(c)', parameters: {cap: 9}}", "SR-EX-2024-003", DRAFT)
    )
    assert "SR-EX-2024-002" in found_in(rulec.load(example), quick=True)["competing-filings"].message
    edit(path, "draft", "draft\nafter: SR-EX-2024-002")
    edit(path, "2(c)", "2(d)")
    assert rulec.load(example).check(quick=True) == []


def test_a_claim_may_pass_a_fraction_to_a_rule():
    keys = {"inputs": {"price": "money"}, "rules": {"twice(price)": "price + price"}}
    (found,) = book_of(
        section(**keys, claims={"It is never much": "twice(price / 3) < $1 when price is $2"})
    ).check()
    assert found.witness == {"price": "2.00"}
