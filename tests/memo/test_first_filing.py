"""What a newcomer is told on the way from a document to a memo."""

import pytest

from helpers.desk import RELETTER

RULE = "Rule 1. Fees\n\n(a) A Member pays {} a contract.\n"


@pytest.fixture
def draft(outside, ok, document, monkeypatch):
    ok("init", "book", "--exchange", "Harbor Options LLC", "--title", "Harbor Rules")
    monkeypatch.chdir("book")
    ok("import", document(RULE.format("$0.45")), "--date", "2025-06-02")
    ok("import", document(RULE.format("$0.50")), "--filing", "SR-H-2025-001")
    return outside / "book/filings/SR-H-2025-001.yaml"


def test_a_filing_dated_before_its_baseline_is_told_so(draft, cli):
    said = cli("record", "SR-H-2025-001", "--filed", "2025-03-03", "--operative", "2025-03-03").stderr
    assert "before its baseline, which is dated 2025-06-02" in " ".join(said.split())


def test_the_placeholder_is_not_printed_as_a_title(draft, ok):
    assert "Say what the filing does" in draft.read_text()
    assert "Say what" not in ok("memo", "SR-H-2025-001").stdout


def test_no_tag_is_advised_where_there_is_no_logic(draft, ok):
    draft.write_text(draft.read_text() + "purpose: The fee rises to $0.50.\n")
    assert "leave it out" in ok("check").stderr


def test_a_relettered_paragraph_is_given_by_both_its_labels(desk):
    desk.book().filing("SR-L-1", RELETTER)
    said = desk.ok("memo", "SR-L-1").said
    assert "The filing moves Rule 7(b), (c) and (d) to Rule 7(c), (d) and (e), respectively." in said
    assert "The filing amends Rule 7(e)." in said
