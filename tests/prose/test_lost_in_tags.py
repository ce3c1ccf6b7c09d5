"""Jinja drops no word and rounds no figure without a warning."""

import pytest

from helpers.books import book_of, section
from helpers.checks import checked_by_code


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Enter {#7} for a buy or {#8#} for a sell.", "hidden-text"),
        ('Blocks of {{ [2,500] | listed("or") }} qualify.', "split-figure"),
    ],
)
def test_what_jinja_would_change_is_reported(text, code):
    assert code in checked_by_code(book_of(section(text=text)), quick=True)


def test_a_list_of_figures_is_not():
    assert not book_of(section(text='Blocks of {{ [2, 500] | listed("or") }} qualify.')).check(quick=True)


def test_a_long_figure_prints_exactly():
    book = book_of(section(text="The total is {{ 98765432109876543.21 }}."))
    assert "98,765,432,109,876,543.21" in book.at().show()


@pytest.mark.parametrize("test", ['"market_maker" in spared', 'rate == "$0.5"'])
def test_words_in_a_tag_are_read_as_an_input_would_be(test):
    text = f"{{% if {test} %}}It holds.{{% else %}}It fails.{{% endif %}}"
    book = book_of(section(text=text, parameters={"spared": ["Market Maker"], "rate": "$0.50"}))
    assert "It holds." in book.at().show()


def test_a_worked_example_needs_its_units():
    logic = {
        "inputs": {"wait": "duration"},
        "rules": {"late": "wait > 1 minute"},
        "decisions": {"ask": ["late"]},
    }
    book = book_of(section(text='Late: {{ decide("ask", wait=20).late }}', **logic))
    assert "no-unit" in checked_by_code(book, quick=True)
