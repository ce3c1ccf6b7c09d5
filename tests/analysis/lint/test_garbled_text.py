"""The warning of garbled text, from each command that gives it."""

import json
from pathlib import Path

import pytest

from helpers.books import edit

BASELINE = Path("filings/baseline.yaml")
FILING = Path("filings/SR-EX-2024-001.yaml")

pytestmark = pytest.mark.usefixtures("inside")


def warnings(ok):
    found = json.loads(ok("check", "--quick", "--json").stdout)["diagnostics"]
    return [diagnostic for diagnostic in found if diagnostic["code"] == "garbled-text"]


@pytest.mark.parametrize("garbled", ["ΓÇ£invoiceΓÇ¥", "ÔÇ£invoiceÔÇØ", "â€œinvoiceâ€"])
def test_check_gives_the_place_and_the_right_characters(ok, garbled):
    edit(BASELINE, "one invoice", f"one {garbled}")
    [found] = warnings(ok)
    assert found["source_line"][found["column"] - 1 :].startswith(garbled)
    assert f"`{garbled[:3]}` should be `“`" in found["message"] and "should be `”`" in found["message"]
    assert garbled in ok("show").stdout


def test_it_can_be_acknowledged(ok):
    edit(BASELINE, "heading: Billing", "heading: BillingΓÇö\n        acknowledge: {garbled-text: As filed.}")
    assert not warnings(ok)


@pytest.mark.parametrize(
    ("file", "old"),
    [(BASELINE, "Rate: standard"), (FILING, "fee cap"), (Path("rulebook.yaml"), "Exchange")],
)
def test_tables_and_titles_are_looked_at(ok, file, old):
    edit(file, old, f"aΓÇö{old}")
    assert len(warnings(ok)) == 1


def test_an_exhibit_warns_of_words_that_it_prints_and_does_not_change(ok):
    edit(BASELINE, "Pricing Schedule", "PricingΓÇöSchedule")
    assert "`ΓÇö` should be `—`" in ok("exhibit", FILING.stem).stderr


def test_import_warns_with_the_line(ok, document):
    source = document("Rule 9. Terms\n\n(a) A ΓÇ£MemberΓÇ¥ is a firm.\n", "terms.txt")
    told = ok("import", source).stderr
    assert "`ΓÇ£` should be `“`" in told and "terms.txt:3" in told
