"""A filing is checked wherever it can break something, and a stored rulebook still opens."""

from helpers.books import baseline, book_of, filing
from helpers.checks import checked_by_code


def test_a_new_rule_breaks_an_exception_in_another_scope():
    rules = baseline("""
    - {add: Rule 4, text: Rebates., inputs: {size: integer}, decisions: {ask: [rebate]}, rules: {rebate: $3}}
    - {add: Rule 5, text: No bonus is paid., notwithstanding: Rule 4, rules: {bonus: $0}}
    """)
    book = book_of(rules, filing("- {amend: Rule 4, text: Bonuses., rules: {bonus: $1, rebate: $3 + bonus}}"))
    assert checked_by_code(book, quick=True)["other-scope"].severity == "error"


def test_a_repeal_takes_a_figure_that_the_text_above_prints():
    rules = baseline("""
    - add: Rule 4
      text: No more than {{ most }} may be open.
      provisions:
        (a): Each is counted once.
        (b): {text: "The limit is {{ most }}.", parameters: {most: 8}}
    """)
    book = book_of(rules, filing("- repeal: Rule 4(b)"))
    assert [(fault.severity, fault.citation) for fault in book.check(quick=True)] == [("error", "Rule 4")]
    assert "No more than 8" in book.at("2020-06-01").show()
