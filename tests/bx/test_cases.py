"""The bundled rulebook against cases.jsonl. Cases whose source is `derived` are model-labelled."""

import json
from pathlib import Path

import pytest

import rulec
from helpers.books import inner
from rulec_runtime.inputs import read_value

CASES = [json.loads(line) for line in Path(__file__).with_name("cases.jsonl").read_text().splitlines()]


@pytest.fixture(scope="module")
def book():
    return rulec.load()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["decision"])
def test_case(book, case):
    version = book.at(case["at"])
    got, outputs = (
        version.evaluate(case["decision"], case["given"]),
        inner(version).compiled.program(case["decision"]).outputs,
    )

    def typed(kind):
        return {name: read_value(value, outputs[name].type) for name, value in case.get(kind, {}).items()}

    assert {name: got[name] for name in typed("expect")} == typed("expect")
    assert all(set(items) <= set(got[name]) for name, items in typed("includes").items())
    assert all(set(items).isdisjoint(got[name]) for name, items in typed("excludes").items())


def test_its_examples_pass_and_reach_everything(cli):
    report = json.loads(cli("test", "--json").stdout)
    assert (report["failed"], report["unreached"]) == (0, [])
    wrong = {(one["filing_says"], one["rule_gives"]) for one in report["contradictions"]}
    assert wrong >= {("$49.00", "$48.50"), ("$155.00", "$157.50"), ("$9.50", "$10.22")}


@pytest.mark.parametrize("filing", ["2011-006", "2014-022", "2014-038", "2015-034", "2020-032"])
def test_exhibit(book, filing, recorded):
    recorded(
        book.exhibit(f"SR-BX-{filing}", format="markdown"),
        Path(__file__).with_name("exhibits") / f"SR-BX-{filing}.md",
    )


WEEKLY = ("weekly_expirations", {"listing_date": "2021-07-08"})
PROTECTION = ("order_price_protection", {"side": "buy"})
TRADE_RANGE = ("acceptable_trade_range", {"side": "buy", "quantity": 1, "reference_price": 1, "width": 1})
DELISTING = ("dollar_delisting", {"underlying_price": 20, "series": []})


@pytest.mark.parametrize(
    ("call", "known", "unknown"),
    [
        (WEEKLY, "2014-08-21", "2014-08-22"),
        (WEEKLY, "2021-07-01", "2021-07-02"),
        (DELISTING, "2021-07-01", "2021-07-02"),
        (PROTECTION, "2015-07-12", "2015-07-13"),
        (PROTECTION, "SR-BX-2015-034", "2026-12-17"),
        (TRADE_RANGE, "2014-05-30", "2014-05-31"),
        (TRADE_RANGE, "SR-BX-2014-022", "2026-12-17"),
    ],
)
def test_a_date_in_a_gap_warns_once_and_only_for_the_rules_concerned(book, call, known, unknown):
    assert not book.at(known).explain(*call).warnings
    assert [warning.code for warning in book.at(unknown).explain(*call).warnings] == ["incomplete-history"]
