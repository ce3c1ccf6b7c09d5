"""`rulec new`."""

from pathlib import Path

import pytest

import rulec
from helpers.books import inner
from helpers.documents import printed, printed_blocks
from rulec.source.folder import bundled

DRAFT = "SR-EX-2025-001"
ORDER = {"capacity": "firm", "contracts": 900, "monthly_volume": 1}


def test_a_draft_holds_the_current_text_and_logic(inside, ok):
    ok("new", DRAFT, "--amend", "Section", "2(c)")
    path = Path("filings", f"{DRAFT}.yaml")
    path.write_text(path.read_text().replace("cap: 750", "cap: 800"))
    assert "eight hundred (800)" in printed_blocks("Section 2(c)", DRAFT)[0]
    assert rulec.load().at(DRAFT).evaluate("execution_fee", ORDER)["fee"] == 400


def test_a_draft_is_reported_once_its_base_has_changed(inside, ok, cli):
    ok("new", DRAFT, "--amend", "Section 1")
    assert DRAFT not in cli("check", "--quick").output
    baseline = Path("filings/baseline.yaml")
    baseline.write_text(baseline.read_text().replace("one invoice", "an invoice"))
    assert DRAFT in cli("check", "--quick").output


@pytest.mark.parametrize("source", ["example", "bx"])
def test_a_draft_of_the_whole_rulebook_changes_nothing_until_it_is_edited(outside, ok, source):
    ok("init", "--from", source)
    latest = inner(rulec.load()).history.timeline.latest
    ok("new", DRAFT, *(f"--amend={top.label}" for top in latest.children(latest[""])))
    book = rulec.load()
    assert len(inner(book).applied(DRAFT).edits) >= 5
    step = inner(book).applied(DRAFT)
    before, after = (
        inner(book).history.compile(side).rule_text.passage("") for side in (step.before, step.after)
    )
    assert before == after
    # Only what cites a provision that has since moved is written differently.
    assert all(
        step.before[id].content.citations[part] for id, edit in step.touched.items() for part in edit.parts
    )


def test_adding_a_paragraph_reletters_the_rest_and_their_references(inside, ok):
    ok("new", DRAFT, "--add", "Section 2(b)", "--amend", "Section 2(c)")
    assert [child.label for child in printed("Section 2", DRAFT).children] == ["(a)", "(b)", "(c)", "(d)"]
    assert "that (c) does not exempt" in printed_blocks("Section 2(d)", DRAFT)[0]


def test_a_draft_on_a_pending_filing_cites_by_its_labels(inside, ok):
    ok("new", DRAFT, "--after", "SR-EX-2024-002", "--amend", "Section 2(d)")
    assert "that (c) does not exempt" in printed_blocks("Section 2(d)", DRAFT)[0]


def test_a_list_in_a_rule_stays_one_list(inside, ok):
    baseline = Path("filings/baseline.yaml")
    rules = '              sizes: [1, 2]\n              names: ["one", "two"]\n'
    baseline.write_text(baseline.read_text() + rules)
    ok("new", DRAFT, "--amend", "Section 2(c)")
    assert rules.replace(" " * 14, " " * 6) in Path("filings", f"{DRAFT}.yaml").read_text()


def test_the_outputs_of_a_decision_stay_in_brackets(outside, ok):
    draft = ok("new", DRAFT, "--amend", "Chapter VI, Section 10", "-o", "-").stdout
    assert "acceptable_trade_range: [outcome, filled, thresholds]" in draft


def test_an_amendment_starts_as_a_copy(inside, ok, cli):
    assert cli("new", "SR-EX-2024-002", "--amendment", "1").exit_code == 1
    ok("new", "SR-EX-2024-002", "--amendment", "2")
    filing = rulec.load().filings[-1]
    assert (filing.amendment, filing.status, filing.filed) == (2, "draft", None)
    assert "12.5%" in printed_blocks("Section 2(b)", "SR-EX-2024-002")[0]


def test_new_replaces_a_file_only_when_told(inside, ok, cli, contents):
    ok("new", DRAFT, "--amend", "Section 1")
    before = contents()
    for refused in ([DRAFT, "--amend", "Section 2"], ["../up"], ["SR-X", "--amend", "Section 9"]):
        assert cli("new", *refused).exit_code == 1
    assert contents() == before
    ok("new", DRAFT, "--repeal", "Section 1", "--force")
    assert len(printed("Options 7", DRAFT).children) == 1


def test_a_failed_write_leaves_the_old_file_whole(inside, ok, cli, contents, monkeypatch):
    ok("new", DRAFT, "--amend", "Section 1")
    before = contents()

    def full_disk(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full_disk)
    assert "No space left" in cli("new", DRAFT, "--amend", "Section 2", "--force").stderr
    assert contents() == before


def test_the_bundled_rulebook_is_never_written_to(outside, cli, ok, contents):
    before = contents(bundled("bx"))
    assert "--from bx" in cli("new", DRAFT, "--amend", "Section 18").stderr
    assert "Section 18(b)(ii)" in ok("new", DRAFT, "--amend", "Section 18", "-o", "-").stdout
    assert contents(bundled("bx")) == before
