"""A word that meets a choice is that choice, and a comparison that can never be true is reported."""

import pytest

from helpers.books import book_of, fault_of, section
from helpers.checks import checked_by_code

INPUTS = {
    "role": "one of customer, firm, market_maker",
    "size": "integer, not negative",
    "symbol": "text, upper case",
    "lots": "list of lot",
    "other_role": "one of Customer, firm",
}


def asking(test, **keys):
    rules = keys.pop("rules", {}) | {"met": test}
    return book_of(
        section(
            types={"lot": "integer, positive"}, inputs=INPUTS, rules=rules, decisions={"ask": ["met"]}, **keys
        )
    )


@pytest.mark.parametrize(
    ("test", "parameters"),
    [
        ("role is in spared", {"spared": ["Customer", "Market Maker"]}),
        ("role is spared", {"spared": "Market Maker"}),
        ("spared is role", {"spared": "MARKET-MAKER"}),
        ('role is "Market Maker"', {}),
    ],
)
def test_a_word_is_the_choice_that_it_spells(test, parameters):
    version = asking(test, parameters=parameters).at()
    assert version.evaluate("ask", {"role": "market_maker"}) == {"met": True}
    assert version.evaluate("ask", {"role": "firm"}) == {"met": False}


def test_a_word_in_a_cell_is_the_choice_that_it_spells():
    table = {
        "when": {"Size": "size"},
        "then": {"Spared": "spared"},
        "rows": "0 to 9 | Firm\nover 9 | Customer",
    }
    version = asking("role is spared", tables={"by_size": table}).at()
    assert version.evaluate("ask", {"role": "customer", "size": 10}) == {"met": True}
    assert version.evaluate("ask", {"role": "customer", "size": 9}) == {"met": False}


@pytest.mark.parametrize(
    ("test", "parameters"),
    [
        ("role is in spared", {"spared": ["Customer", "Specialist"]}),
        ("size < 0", {}),
        ("size is 1.5", {}),
        ("size > size + 1", {}),
        ('symbol is " SPY"', {}),
        ("some lot in lots satisfies lot < 0", {}),
        ("role is other_role", {}),
    ],
)
def test_a_comparison_that_is_never_true_is_reported(test, parameters):
    assert "never-true" in checked_by_code(asking(test, parameters=parameters))


@pytest.mark.parametrize("test", ["size < 1", 'symbol is "SPY"', "role is not firm"])
def test_a_comparison_that_can_be_true_is_not(test):
    assert "never-true" not in checked_by_code(asking(test))


def test_a_misspelled_choice_does_not_compile():
    assert "customer" in fault_of(lambda: asking("role is custommer")).help


@pytest.mark.parametrize(("given", "spared"), [("role", ["Customer"]), ("symbol", ["Spy"])])
def test_a_text_argument_hides_no_mismatch(given, spared):
    book = asking(
        f"is_spared({given})",
        parameters={"spared": spared},
        rules={"is_spared(word as text)": "word is in spared"},
    )
    assert "never-true" in checked_by_code(book, quick=True)


def test_a_word_in_a_list_of_choices_is_the_choice_that_it_spells():
    book = asking("count(distinct([role] + spared)) is 1", parameters={"spared": ["Market Maker"]})
    assert book.at().evaluate("ask", {"role": "market_maker"}) == {"met": True}
