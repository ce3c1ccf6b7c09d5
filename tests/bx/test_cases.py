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


def test_a_date_in_a_gap_warns_only_for_the_rules_concerned(book):
    version = book.at("2018-06-01")
    assert version.explain("weekly_strike_interval", {"strike": 80}).warnings[0].code == "incomplete-history"
    assert not version.explain("order_price_protection", {"side": "buy"}).warnings
