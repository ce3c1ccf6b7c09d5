from functools import cache

import pytest

import rulec
from helpers.books import baseline, book_of, filing, inner
from rulec.targets.smt import solver
from rulec_runtime.values import to_json

CHANGED = {
    "SR-BX-2011-006": {"dollar_strikes", "series_listing"},
    "SR-BX-2014-022": {"acceptable_trade_range"},
    "SR-BX-2014-038": {
        "series_listing",
        "weekly_expirations",
        "weekly_strike_interval",
        "weekly_strike_range",
    },
    "SR-BX-2015-034": {"order_price_protection"},
    "SR-BX-2020-032": {"series_listing", "weekly_strike_interval", "weekly_strike_range"},
}


@cache
def decisions_of(number):
    return {one["name"]: one for one in rulec.load().diff(number).to_json()["decisions"]}


@pytest.mark.parametrize("number", CHANGED)
def test_each_changed_decision_has_witnesses_that_replay(number):
    book = rulec.load()
    kept = {name: one for name, one in decisions_of(number).items() if one["status"] == "kept"}
    assert {name for name, one in kept.items() if one["verdict"] != "same"} == CHANGED[number]
    for name in CHANGED[number]:
        assert kept[name]["witnesses"]
        for witness in kept[name]["witnesses"]:
            assert witness["before"] != witness["after"]
            assert witness["provisions"]
            for side, at in (("before", f"before:{number}"), ("after", number)):
                version = book.at(at)
                got, outputs = (
                    version.evaluate(name, witness["inputs"]),
                    inner(version).compiled.program(name).outputs,
                )
                assert {
                    output: to_json(value, outputs[output].type) for output, value in got.items()
                } == witness[side]


def test_the_better_reference_both_rejects_and_accepts_new_orders():
    witnesses = decisions_of("SR-BX-2015-034")["order_price_protection"]["witnesses"]
    flips = {
        (one["after"]["rejected"], "deactivated" in one["inputs"])
        for one in witnesses
        if one["before"]["rejected"] != one["after"]["rejected"]
    }
    assert flips == {(True, True), (True, False), (False, False)}
    assert all(
        ("Chapter VI, Section 18(a)" in one["provisions"]) == ("deactivated" in one["inputs"])
        for one in witnesses
    )


def test_new_decisions_and_those_changed_from_elsewhere_are_named():
    decisions = decisions_of("SR-BX-2020-032")
    assert decisions["strike_interval_tier"]["status"] == "new"
    assert decisions["weekly_strike_range"]["indirect"]
    assert not decisions["series_listing"]["indirect"]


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
        one["name"]: (one["verdict"], one["method"]) for one in found if one["method"] != "identical logic"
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


def test_the_terminal_shows_text_figures_and_a_memo(cli, example):
    output = " ".join(cli("diff", "2024-01-02", "SR-EX-2024-002", "--rules", example).stdout.split())
    assert "Options 7, Section 2(d): moved from Options 7, Section 2(c)" in output
    assert "[five hundred (500)] __seven hundred fifty (750)__" in output
    assert "figure cap: 500 → 750" in output
    assert "rate was $0.50 and is now $0.4375" in output


def test_each_changed_figure_gets_its_own_witness_and_only_its_own_blame():
    base = baseline("""
  - add: Rule 1
    inputs: {size: "integer, positive"}
    decisions: {ask: [rebate]}
    rules: {rebate: "min(rate * size, cap)"}
    provisions: {(a): {parameters: {rate: $0.003}}, (b): {parameters: {cap: $150000}}}
""")
    later = filing(
        "  - {amend: Rule 1(a), parameters: {rate: $0.004}}\n  - {amend: Rule 1(b), parameters: {cap: $200000}}"
    )
    (decision,) = book_of(base, later).diff("SR-T-2021-001").to_json()["decisions"]
    small, large = decision["witnesses"]
    assert small["provisions"] == ["Rule 1(a)"]
    assert "Rule 1(b)" in large["provisions"]
