"""A table with plain bands is examined without the solver, and the findings are the solver's."""

from random import Random

import pytest

from helpers.books import book_of
from rulec.analysis.proof import bands

TABLE = """
format: 2
baseline: 2020-01-02
changes:
  - add: Rule 1
    text: "{{{{ rates }}}}"
    inputs: {{size: "{type}", kind: "one of customer, firm"}}
    decisions: {{bill: [rate]}}
    tables:
      rates:
        when: {{Size: size, Kind: kind}}
        then: {{Rate: rate}}
        {overlap}
        rows: |
          {rows}
"""


def findings(rows, type="integer, not negative", overlap=""):
    lines = "\n          ".join(f"{row} | ${number}" for number, row in enumerate(rows, 1))
    found = book_of(TABLE.format(type=type, overlap=overlap, rows=lines)).check()
    return sorted((one.code, one.line) for one in found)


def random_rows(random, sign):
    rows, low = [], 0
    for _ in range(random.randrange(1, 4)):
        high = low + random.randrange(1, 4)
        words = random.choice(["to", "to less than", "to less than"])
        rows += [
            f"{sign}{low} {words} {sign}{high} | {kind}"
            for kind in random.choice([["any"], ["customer", "firm"], ["any"], ["firm"]])
        ]
        low = high + random.choice([0, 0, 0, 1])
    return [*rows, f"{sign}{low} or more | any"]


@pytest.mark.parametrize(
    ("type", "sign"), [("integer, not negative", ""), ("money, not negative", "$"), ("integer", "")]
)
def test_the_findings_are_those_of_the_solver(type, sign, monkeypatch):
    seen = set()
    for seed in range(20):
        random = Random(seed)
        table = (random_rows(random, sign), type, random.choice(["", "best: lowest rate"]))
        found = findings(*table)
        with monkeypatch.context() as patch:
            patch.setattr(bands, "_MOST_COMBINATIONS", 0)
            assert found == findings(*table), table
        seen |= {code for code, _ in found}
    assert seen >= {"table-gap", "table-overlap"}


def test_a_sound_table_asks_the_solver_nothing(monkeypatch):
    import z3

    monkeypatch.setattr(z3.Solver, "check", lambda *_: pytest.fail("the solver was asked"))
    assert findings(["less than 10 | any", "10 or more | customer", "10 or more | firm"]) == []


def test_a_row_outside_the_limits_of_an_input_with_a_default_can_never_apply():
    found = findings(["less than 1 | any", "1 or more | any"], "integer, positive, default 1")
    assert [code for code, _ in found] == ["unreachable"]


def test_a_band_may_be_an_empty_list():
    rows = ["Listed | any", "any | any"]
    assert "unreachable" in dict(findings(rows, "integer", overlap="means: {Listed: 'size is in []'}"))
