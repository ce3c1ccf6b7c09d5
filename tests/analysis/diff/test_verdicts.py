"""When a decision is called the same, changed or unknown."""

import pytest

from helpers.books import baseline, book_of, filing
from rulec.targets.smt import solver

BASE = baseline("""
  - add: Rule 1
    scope: fees
    inputs: {size: "integer, default 1", sizes: list of integer}
    decisions: {ask: [large], total: [total]}
    rules:
      large: size > 10
      weight(size): size + size
      total: sum(weight(one) for each one in sizes)
""")


def verdicts(change):
    found = (
        book_of(BASE, filing(f"  - amend: Rule 1\n    {change}")).diff("SR-T-2021-001").to_json()["decisions"]
    )
    return {
        decision["name"]: (decision["verdict"], decision["method"])
        for decision in found
        if decision["method"] != "identical logic"
    }


@pytest.mark.parametrize(
    ("change", "wanted"),
    [
        ("rules: {large: size >= 11}", {"ask": ("same", "solver")}),
        ("rules: {large: size >= 10}", {"ask": ("changed", "solver")}),
        ("rules: {large: size > 10 and size is not 123456789}", {"ask": ("changed", "solver")}),
        ("rules: {large: size > 10 and 1 / (size - 99) < 2}", {"ask": ("changed", "solver")}),
        ("rules: {weight(size): 2 * size}", {"total": ("same", "solver")}),
        (
            "rules: {weight(size): if size * 7 is 8638 then 0 else 2 * size}",
            {"total": ("changed", "bounded unrolling")},
        ),
        ('inputs: {size: "integer, default 11", sizes: list of integer}', {"ask": ("changed", "solver")}),
        (
            'inputs: {size: "integer, at most 500, default 1", sizes: list of integer}',
            {"ask": ("changed", "solver")},
        ),
        ("inputs: {size: integer, sizes: list of integer}", {"ask": ("changed", "solver")}),
        ("decisions: {ask: [large]}", {"total": ("changed", "it is gone")}),
    ],
)
def test_verdicts(change, wanted):
    assert verdicts(change) == wanted


def test_sampling_never_gives_same():
    assert verdicts("rules: {total: sum(one for each one in sizes) * 2}")["total"][0] == "unknown"


def test_a_time_out_never_gives_same(monkeypatch):
    monkeypatch.setattr("rulec.analysis.proof.prover.solve", lambda *_, **__: solver.Answer("unknown"))
    assert verdicts("rules: {large: size >= 11}")["ask"][0] == "unknown"
