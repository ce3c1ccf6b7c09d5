"""A refusal or a shared name hides neither a fault nor a difference."""

import pytest

from helpers.books import baseline, book_of, filing, section
from helpers.checks import checked_by_code

COUNTS = {"own": "integer, not negative", "total": "integer, not negative"}


def codes(rules):
    return checked_by_code(book_of(section(inputs=COUNTS, rules=rules, decisions={"ask": ["fee"]})))


@pytest.mark.parametrize(
    ("rules", "code"),
    [
        ({"fee": 'if own / total < 1 / 2 then (refuse "too few") else $2'}, "division-by-zero"),
        ({"rate": "$1 when own > 0", "fee": 'if rate < $5 then (refuse "too low") else rate'}, "no-value"),
    ],
)
def test_a_fault_before_a_refusal_is_found(rules, code):
    assert codes(rules)[code].witness is not None


def test_a_refusal_conflicts_with_a_definition_of_its_own_rank():
    provisions = {
        "(a)": {"rules": {"fee": "$2"}},
        "(b)": {"rules": {"fee": 'refuse "by agreement" when own > 9'}},
    }
    book = book_of(section(inputs=COUNTS, provisions=provisions, decisions={"ask": ["fee"]}))
    assert "conflict" in checked_by_code(book)


def test_a_fault_that_a_refusal_prevents_is_not():
    assert not codes({"fee": 'if total is 0 then (refuse "no volume") else $1 * own / total'})


def verdict(before, after):
    head = "- add: Rule 1\n  inputs: {size: integer, sizes: list of integer}\n  decisions: {ask: [result]}\n"
    book = book_of(baseline(f"{head}  rules: {before}"), filing(f"- amend: Rule 1\n  rules: {after}"))
    return book.diff("SR-T-2021-001").to_json()["decisions"][0]["verdict"]


def test_an_argument_is_not_the_input_of_the_same_name():
    before = "{result: sum(part(item) for each item in sizes) + 0 * size, part(size): size}"
    assert verdict(before, "{outer: size, part(size): outer}") == "changed"


def test_a_refusal_is_not_the_same_as_a_division_by_zero():
    after = """{result: 'if size is 0 then (refuse "no size") else 1 / size'}"""
    assert verdict("{result: 1 / size}", after) == "changed"


def test_asking_the_calendar_sooner_is_not_the_same():
    rules = "- {add: Rule 1, inputs: {day: date, due: boolean}, decisions: {ask: [x]}, rules: {x: due and is_business_day(day)}}"
    book = book_of(baseline(rules), filing("- {amend: Rule 1, rules: {x: is_business_day(day) and due}}"))
    assert book.diff("SR-T-2021-001").to_json()["decisions"][0]["verdict"] == "changed"
