"""Claims that are false or cannot be proved."""

from helpers.books import book_of, section
from helpers.checks import checked_by_code


def test_a_true_claim_beyond_the_solver_is_unproved():
    claim = {"Dropping repeats never lengthens a list": "count(distinct(sizes)) <= count(sizes)"}
    assert list(checked_by_code(book_of(section(inputs={"sizes": "list of integer"}, claims=claim)))) == [
        "unproved"
    ]


def test_a_claim_may_pass_a_fraction_to_a_rule():
    keys = {"inputs": {"price": "money"}, "rules": {"twice(price)": "price + price"}}
    (found,) = book_of(
        section(**keys, claims={"It is never much": "twice(price / 3) < $1 when price is $2"})
    ).check()
    assert found.witness == {"price": "2.00"}
