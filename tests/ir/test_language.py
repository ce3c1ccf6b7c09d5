import decimal
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from helpers.books import baseline, book_of, fault_of, faults_of, section, value_of

D = Decimal


@pytest.mark.parametrize(
    ("expression", "wanted"),
    [
        ("(1 / 3) * 3", 1),
        ("1 / 3", Fraction(1, 3)),
        ("$0.10 + $0.20", D("0.30")),
        ("2 + 3 * 4 - -1", 15),
        ("10 - 2 - 3", 5),
        ("$1,250.50 × 2 − $1", D("2500")),
        ("$200 * 12.5%", 25),
        ("5% * 200", 10),
        ("$3 / $4", D("0.75")),
        ("as_percent(3 / 4) is 75%", True),
        ("round_half_up($0.805, $0.01)", D("0.81")),
        ("round_half_up(-$0.805, $0.01)", D("-0.81")),
        ("round_half_even($0.805, $0.01)", D("0.80")),
        ("round_up($151, $2.50)", D("152.50")),
        ("round_down(-$1, $2.50)", D("-2.50")),
        ("not no and no", False),
        ("yes or no and no", True),
        ("5 is between 5 and 6 and 5 is not at least 6", True),
        ("$7.50 is a multiple of $2.50", True),
        ("min(3, 1,000)", 3),
        ("none otherwise 4", 4),
        ("lowest_given(none, 2)", 2),
        ("max(each n in 1 to 3 where n > 5)", None),
        ("n * n for each n in 1 to 7 by 3 where n > 1", [16, 49]),
        ("every n in 2 to 1 satisfies no", True),
        ("average([1, 2])", D("1.5")),
        ("take_last(sorted(distinct([3, 1, 3] + [2])), 2)", [2, 3]),
        ("record(low = 1, high = 2 = 2).high", True),
        ("repeat n from 1 then n * 2 until n > 5 within 4 rounds", [1, 2, 4, 8]),
        ("2024-01-31 + 1 month", date(2024, 2, 29)),
        ("2024-01-31 to 2024-03-31 by 1 month", [date(2024, 1, 31), date(2024, 2, 29), date(2024, 3, 31)]),
        ("2021-07-02 + 1 business day", date(2021, 7, 6)),
        ("2021-07-30 - 2021-07-09 is 3 weeks", True),
        ("start_of_quarter(2021-02-10) - 1 quarter", date(2020, 10, 1)),
        ("end_of_year(date(2021, 2, 3)) - start_of_year(2021-06-01)", 364),
        ("year_of(2021-02-03)", 2021),
        ("weekday(2021-07-01)", "thursday"),
        ("90 minutes + 500 milliseconds", D("5400.5")),
        ("25 hours > 1 day", True),
        ('“SPY” is "SPY"', True),
    ],
)
def test_values(expression, wanted):
    assert value_of(expression) == wanted


@pytest.mark.parametrize(
    ("expression", "code"),
    [
        ("$1 + 5%", "mixed-units"),
        ("$1 * $1", "mixed-units"),
        ("2021-01-01 + 1", "mixed-units"),
        ("1 month > 30 days", "mixed-units"),
        ("$1 to $5", "wrong-type"),
        ("count([100,200])", "split-figure"),
        ("100 is in [5,10,100,200]", "split-figure"),
        ("max(1,100, 2,3)", "split-figure"),
        ("7/1/2025", "bad-date"),
        ("2025-7-1", "bad-date"),
        ("3 is between 5 and 1", "bad-value"),
        ("2021-02-30", "bad-date"),
        ("1 / (2 - 2)", "division-by-zero"),
        ("1 to 5 by 0", "bad-step"),
        ("round_up($1, $0)", "bad-step"),
        ("1 to 10,000,000", "limit"),
        ("repeat n from 1 then n until no within 50 rounds", "endless-repeat"),
        ("repeat n from 2 then n * n until no within 50 rounds", "limit"),
        ("repeat n from 1.5 then n * n until no within 50 rounds", "limit"),
        ("first(2 to 1) + 1", "absent-value"),
        ("1 when no", "no-value"),
        ('refuse "never"', "refused"),
        ("is_business_day(2200-01-06)", "bad-date"),
    ],
)
def test_faults(expression, code):
    assert fault_of(lambda: value_of(expression)).code == code


def test_the_callers_decimal_context_makes_no_difference():
    with decimal.localcontext(decimal.Context(prec=2, traps=[decimal.Inexact])):
        assert value_of("abs(-price * 112.5%) / 8", {"price": "money"}, price="1,234.56") == D("173.61")


def test_a_missing_input_is_an_error_only_when_it_is_reached():
    inputs = {"urgent": "boolean", "price": "money"}
    assert value_of("if urgent then price else $0", inputs, urgent="no") == 0
    found = fault_of(lambda: value_of("if urgent then price else $0", inputs, urgent="yes"))
    assert (found.code, found.input) == ("missing-input", "price")


RANKED = """
  - add: Rule 1
    scope: ranked
    inputs: {{size: integer}}
    decisions: {{ask: [rate]}}
    provisions:
      {}
      {}
      {}
"""
BASE = "(a): {rules: {rate: $3}}"
SMALL = "(b): {notwithstanding: (a), rules: {rate: $2 when size < 10}}"


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0)])
def test_exceptions_never_resolve_by_file_order(order):
    def version(rank):
        lines = (BASE, SMALL, f"(c): {{notwithstanding: {rank}, rules: {{rate: $1 when size < 5}}}}")
        return book_of(baseline(RANKED.format(*(lines[index] for index in order)))).at()

    assert [version("(b)").evaluate("ask", {"size": size})["rate"] for size in (1, 7, 20)] == [1, 2, 3]
    clash = fault_of(lambda: version("(a)").evaluate("ask", {"size": 1}))
    assert clash.code == "conflict"
    assert "Rule 1(b)" in clash.message
    assert "Rule 1(c)" in clash.message


def test_naming_a_provision_outranks_naming_the_whole_section():
    general = "(b): {notwithstanding: Rule 1, rules: {rate: $2 when size < 10}}"
    specific = "(c): {notwithstanding: (b), rules: {rate: $1 when size < 5}}"
    version = book_of(baseline(RANKED.format(BASE, general, specific))).at()
    assert [version.evaluate("ask", {"size": size})["rate"] for size in (1, 7, 20)] == [1, 2, 3]


def test_provisions_where_lists_those_that_say_yes_and_are_not_displaced():
    provisions = {
        "(a)": {"rules": {"bars": "size > 10"}},
        "(b)": {"rules": {"bars": "yes when size > 20"}},
        "(c)": {"notwithstanding": "(a)", "rules": {"bars": "no when size > 30"}},
    }
    keys = {
        "inputs": {"size": "integer"},
        "rules": {"why": "provisions where bars"},
        "decisions": {"ask": ["why"]},
    }
    version = book_of(section(**keys, provisions=provisions)).at()
    found = [version.evaluate("ask", {"size": size})["why"] for size in (1, 11, 21, 31)]
    assert found == [[], ["Rule 1(a)"], ["Rule 1(a)", "Rule 1(b)"], ["Rule 1(b)"]]


def test_a_table_may_test_choices_and_several_columns():
    table = {
        "when": {"Capacity": "capacity", "Size": "size"},
        "then": {"Rate": "rate"},
        "rows": "Customer | any | $0\nFirm or Market Maker | up to 10 | $1\nfirm, market_maker | over 10 | -$0.25",
    }
    inputs = {"capacity": "one of customer, firm, market_maker", "size": "integer"}
    version = book_of(section(inputs=inputs, tables={"rates": table}, decisions={"ask": "rate"})).at()
    cases = [("customer", 99), ("Market Maker", 10), ("firm", 11)]
    assert [version.evaluate("ask", {"capacity": who, "size": size})["rate"] for who, size in cases] == [
        0,
        1,
        D("-0.25"),
    ]


TWO_SCOPES = """
  - add: Rule 1
    scope: fees
    inputs: {size: integer}
    parameters: {rate: $2}
    rules: {fee: rate * size}
  - add: Rule 2
    scope: rebates
    text: Half of {{ fees.rate }} comes back.
    parameters: {rate: 50%}
    rules: {rebate: fees.fee * rate}
    decisions: {ask: [rebate, fees.fee as gross]}
"""


def test_another_scope_is_reached_by_its_name():
    version = book_of(baseline(TWO_SCOPES)).at()
    assert version.evaluate("ask", {"size": 3}) == {"rebate": 3, "gross": 6}
    assert "Half of $2 comes back." in version.show()


def test_a_change_in_one_scope_is_checked_in_those_that_use_it():
    later = baseline("  - amend: Rule 1\n    rules: {fee: repealed}", "2021-01-04")
    assert {found.citation for found in faults_of(lambda: book_of(baseline(TWO_SCOPES), later))} == {"Rule 2"}


def test_an_exception_cannot_quietly_miss_a_rule_in_another_scope():
    changes = "  - {add: Rule 1, scope: fees, rules: {fee: $1}}\n  - {add: Rule 2, notwithstanding: Rule 1, rules: {fee: $2}}"
    assert fault_of(lambda: book_of(baseline(changes))).code == "other-scope"


def test_a_computed_default_is_held_to_its_limits():
    inputs = {"price": "money", "floor": "money, positive, default price - $5"}
    assert value_of("floor", inputs, price=6) == 1
    assert fault_of(lambda: value_of("floor", inputs, price=1)).code == "refused"


def test_an_exception_can_build_on_the_value_that_it_displaces():
    cap = "(c): {notwithstanding: [(a), paragraph (b)], rules: {rate: 'min(ordinary(rate) * size, $20)'}}"
    book = book_of(baseline(RANKED.format(BASE, SMALL, cap)))
    assert [book.at().evaluate("ask", {"size": size})["rate"] for size in (-1, 4, 10)] == [-2, 8, 20]
    assert book.check() == []


def test_a_table_as_a_fee_schedule_prints_it():
    rows = "All other | $0.30\nmore than 0.25% up to and including 0.50% | ($0.20)\nover 0.50% | ($0.25)"
    table = {"when": {"Share": "share"}, "then": {"Fee": "fee"}, "rows": rows}
    book = book_of(
        section(
            text="{{ fees }}", inputs={"share": "percent"}, tables={"fees": table}, decisions={"ask": "fee"}
        )
    )
    fees = [book.at().evaluate("ask", {"share": share})["fee"] for share in ("0.25%", "0.5%", "1%")]
    assert fees == [D("0.30"), D("-0.20"), D("-0.25")]
    assert book.check() == []


@pytest.mark.parametrize(
    ("expression", "advice"),
    [
        ("5% of 200", "`*`"),
        ("the lesser of 1 and 2", "min(a, b)"),
        ("2021-01-01 is before 2021-01-02", "`<`"),
        ("2021-01-01 + 2 trading days", "business days"),
        ("1 / 2 > 5%", "as_percent"),
        ("$1 when yes otherwise $0", "if condition then"),
    ],
)
def test_a_natural_phrase_gets_a_hint(expression, advice):
    assert advice in fault_of(lambda: value_of(expression)).help
