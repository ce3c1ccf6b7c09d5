"""What the bundled BX filings change."""

from functools import cache

import pytest

import rulec
from helpers.books import inner
from rulec_runtime.values import to_json

CHANGED = {
    "SR-BX-2011-006": {"dollar_strikes", "series_listing"},
    "SR-BX-2014-022": {"acceptable_trade_range"},
    "SR-BX-2014-038": {
        "listed_series",
        "series_listing",
        "weekly_expirations",
        "weekly_strike_interval",
        "weekly_strike_range",
    },
    "SR-BX-2015-034": {"order_price_protection"},
    "SR-BX-2020-032": {"listed_series", "series_listing", "weekly_strike_interval", "weekly_strike_range"},
}


@cache
def decisions_of(number):
    return {decision["name"]: decision for decision in rulec.load().diff(number).to_json()["decisions"]}


def replayed(version, name, inputs):
    """A decision's outputs as JSON data."""
    outputs = inner(version).compiled.program(name).outputs
    got = version.evaluate(name, inputs)
    return {output: to_json(value, outputs[output].type) for output, value in got.items()}


def assert_replays(book, number, name, witness):
    assert witness["before"] != witness["after"]
    assert witness["provisions"]
    assert replayed(book.at(f"before:{number}"), name, witness["inputs"]) == witness["before"]
    assert replayed(book.at(number), name, witness["inputs"]) == witness["after"]


@pytest.mark.parametrize("number", CHANGED)
def test_each_changed_decision_has_witnesses_that_replay(number):
    book = rulec.load()
    kept = {name: decision for name, decision in decisions_of(number).items() if decision["status"] == "kept"}
    assert {name for name, decision in kept.items() if decision["verdict"] != "same"} == CHANGED[number]
    for name in CHANGED[number]:
        assert kept[name]["witnesses"]
        for witness in kept[name]["witnesses"]:
            assert_replays(book, number, name, witness)


def test_the_better_reference_both_rejects_and_accepts_new_orders():
    witnesses = decisions_of("SR-BX-2015-034")["order_price_protection"]["witnesses"]
    flips = {
        (witness["after"]["rejected"], "deactivated" in witness["inputs"])
        for witness in witnesses
        if witness["before"]["rejected"] != witness["after"]["rejected"]
    }
    assert flips == {(True, True), (True, False), (False, False)}
    assert all(
        ("Chapter VI, Section 18(a)" in witness["provisions"]) == ("deactivated" in witness["inputs"])
        for witness in witnesses
    )


def test_new_decisions_and_those_changed_from_elsewhere_are_named():
    decisions = decisions_of("SR-BX-2020-032")
    assert decisions["strike_interval_tier"]["status"] == "new"
    assert decisions["weekly_strike_range"]["indirect"]
    assert not decisions["series_listing"]["indirect"]


@pytest.mark.parametrize("number", CHANGED)
def test_witnesses_could_really_happen(number):
    book = rulec.load()
    (operative,) = (filing.operative for filing in book.filings if filing.number == number)
    assert inner(book).applied(number).filing.purpose
    for name in CHANGED[number]:
        for witness in decisions_of(number)[name]["witnesses"]:
            facts = witness["inputs"]
            assert witness["breaks"] == []
            assert str(operative) <= facts.get("listing_date", "9998") < facts.get("expiration", "9999")
