"""Effects of a change on provisions that are far from it, or that never name it."""

import pytest

from helpers.desk import effective
from rulec.history import dependents

CHAPTERS = """
- add: Chapter 1
  provisions: {"100": {heading: Dues, provisions: {(a): Dues are paid yearly.}}}
- add: Chapter 2
  scope: fees
  inputs: {size: integer}
  text: See {{ cite("Rule 100(a)") }}.
  tables:
    rates:
      when: {Size: size}
      then: {Fee: fee}
      means: {"As in...": any}
      rows: As in {{ cite("Rule 100(a)") }} | $1
- add: Chapter 3
  provisions: {Section 1: {text: These items., provisions: {"99.": An item.}}}
- add: Chapter 4
  text: "{{ fees.rates }}"
"""


def test_a_table_is_marked_wherever_it_prints_when_a_citation_in_it_changes(desk):
    desk.book(CHAPTERS).filing("SR-L-1", "- {add: 'Chapter 3, 100', heading: Other, text: New words.}")
    assert "As in" in desk.ok("exhibit", "SR-L-1").said.partition("Chapter 4")[2]


def test_a_paragraph_that_takes_the_number_of_a_rule_changes_citations_in_other_chapters(desk):
    words_only = CHAPTERS[: CHAPTERS.index("  scope:")] + """  text: See {{ cite("Rule 100(a)") }}.\n"""
    words_only += CHAPTERS[CHAPTERS.index("- add: Chapter 3") : CHAPTERS.index("- add: Chapter 4")]
    desk.book(words_only, format=1)
    desk.filing("SR-L-1", "- {add: 'Chapter 3, Section 1, 100.', text: New words.}", format=1)
    assert "See" in desk.ok("exhibit", "SR-L-1").said


@pytest.mark.parametrize("large_scope", [0, 100])
def test_choices_that_move_to_another_scope_are_missed_in_the_first(desk, monkeypatch, large_scope):
    monkeypatch.setattr(dependents, "LARGE_SCOPE", large_scope)
    desk.book("""
    - add: Rule 1
      scope: one
      provisions:
        (a): {text: There are two grades., types: {grade: "one of gold, silver"}}
        (b): {text: All have the higher., rules: {level: gold}, decisions: {rank: [level]}}
    - {add: Rule 2, scope: two, heading: Other}
    """)
    desk.filing("SR-L-1", "- {move: Rule 1(a), to: Rule 2(a)}", effective("2025-01-06"))
    assert "unknown-name" in desk.codes()
