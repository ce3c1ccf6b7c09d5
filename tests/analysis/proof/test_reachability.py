"""Definitions that can never apply."""

import pytest

from helpers.books import baseline, book_of, section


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
    assert [(diagnostic.code, diagnostic.citation) for diagnostic in book_of(changes).check()] == [
        ("unreachable", citation)
    ]
