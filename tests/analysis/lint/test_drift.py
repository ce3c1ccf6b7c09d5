"""Drift follows what is printed and what is computed, whichever keys a filing touches."""

import pytest

from helpers.books import baseline, book_of, filing

RULES = baseline("""
- add: Rule 1
  heading: Fees
  scope: fees
  inputs: {size: integer, wait: duration}
  decisions: {bill: [fee, late]}
  rules: {fee: if large then $0 else rate * size}
  provisions:
    (a):
      text: A Member pays {{ rate }} a contract.
      parameters: {rate: $0.30}
    (b):
      text: An order of more than {{ most }} contracts is large.
      parameters: {most: 100}
      rules: {large: size > most}
    (c):
      text: A report is late after {{ period }}.
      parameters: {period: a quarter of an hour}
      rules: {late: wait > 15 minutes}
    (d): Fees are biled monthly.
""")
WORDS, LOGIC = "text-without-logic", "logic-without-text"


@pytest.mark.parametrize("head", ["status: effective\noperative: 2021-01-04", "status: draft"])
@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ("- {amend: Rule 1(a), parameters: {rate: $0.35}}", []),
        ("- {amend: Rule 1(d), text: Fees are billed monthly.}", []),
        ("- {amend: Rule 1(c), parameters: {period: half an hour}}", [(WORDS, "Rule 1(c)")]),
        ("- {amend: Rule 1(c), parameters: {period: half an hour}, rules: {late: wait > 30 minutes}}", []),
        ("- {amend: Rule 1(c), rules: {late: wait > 30 minutes}}", [(LOGIC, "Rule 1(c)")]),
        (
            "- {amend: Rule 1(d), text: Fees are billed monthly.}\n"
            "- {amend: Rule 1, rules: {fee: if large then $1 else rate * size}}",
            [(LOGIC, "Rule 1")],
        ),
        (
            "- {amend: Rule 1(b), parameters: {most: 200}, rules: {large: size >= most}}",
            [(LOGIC, "Rule 1(b)")],
        ),
        (
            "- amend: Rule 1(b)\n  parameters: {most: 200}\n"
            "  text: An order of at least {{ most }} contracts is large.",
            [(WORDS, "Rule 1(b)")],
        ),
        (
            "- amend: Rule 1(b)\n  rules: {large: size >= most}\n"
            "  text: An order of at least {{ most }} contracts is large.",
            [],
        ),
    ],
)
def test_drift(changes, expected, head):
    found = book_of(RULES, filing(changes, head=head)).check(quick=True)
    assert [(drift.code, drift.citation) for drift in found if drift.code in (WORDS, LOGIC)] == expected


def drift(*changes):
    found = book_of(RULES, filing("\n".join(changes))).check(quick=True)
    return [(warning.code, warning.citation) for warning in found if warning.code in (WORDS, LOGIC)]


def added_again(words="more than", test=">", most=100):
    return (
        "- repeal: Rule 1(b)",
        f"- add: Rule 1(b)\n  text: An order of {words} {{{{ most }}}} contracts is large.",
        f"  parameters: {{most: {most}}}\n  rules: {{large: size {test} most}}",
    )


def test_a_provision_that_is_repealed_and_added_again_is_compared_with_itself():
    assert drift(*added_again(test=">=")) == [(LOGIC, "Rule 1(b)")]
    assert drift(*added_again(words="at least")) == [(WORDS, "Rule 1(b)")]
    assert drift(*added_again(words="at least", test=">=")) == []
    assert drift(*added_again(most=300)) == []


def test_an_output_belongs_to_the_provision_that_defines_it():
    output = "- {amend: Rule 1, decisions: {bill: [fee, late, postage]}}"
    assert drift(output, "- {amend: Rule 1(d), rules: {postage: $1}}") == [(LOGIC, "Rule 1(d)")]
    assert drift(output, "- {amend: Rule 1(d), text: Postage is added., rules: {postage: $1}}") == []
    assert drift("- {amend: Rule 1, decisions: {bill: [fee]}}") == [(LOGIC, "Rule 1")]


def test_a_figure_under_a_new_name_excuses_no_new_test():
    assert drift(
        "- amend: Rule 1(b)\n  text: An order of at least {{ least }} contracts is large.",
        "  parameters: {most: repealed, least: 200}\n  rules: {large: size > least}",
    ) == [(WORDS, "Rule 1(b)")]


def test_one_amended_limb_excuses_no_new_test_in_the_lead_in():
    rules = baseline("""
    - add: Rule 2
      text: "An order is held if either of these is so:"
      inputs: {size: integer, price: money}
      decisions: {ask: [held]}
      rules: {held: large or dear}
      provisions:
        (a): {text: It is large., rules: {large: size > 10}}
        (b): {text: It is dear., rules: {dear: price > $5}}
    """)
    changes = """
    - {amend: Rule 2, text: "An order is held if both of these are so:"}
    - {amend: Rule 2(b), text: It is not cheap., rules: {dear: price >= $5}}
    """
    found = book_of(rules, filing(changes)).check(quick=True)
    assert [(warning.code, warning.citation) for warning in found] == [(WORDS, "Rule 2")]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('"gap(a as integer, b as integer)": a - b', '"gap(b as integer, a as integer)": a - b'),
        ('pair: "record(low = size, high = 9)"', 'pair: "record(high = size, low = 9)"'),
    ],
)
def test_names_that_change_places_are_a_change_of_logic(before, after):
    rules = baseline(f"- {{add: Rule 2, text: Words., inputs: {{size: integer}}, rules: {{{before}}}}}")
    found = book_of(rules, filing(f"- {{amend: Rule 2, rules: {{{after}}}}}")).check(quick=True)
    assert [warning.code for warning in found] == [LOGIC]
