"""`rulec init` and `rulec new`."""

import re
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import rulec
from helpers.books import inner
from helpers.documents import printed, printed_blocks
from rulec.drafting import yaml_writer
from rulec.source.folder import bundled
from rulec.source.positions import Report
from rulec.source.yaml_tree import plain, read_tree

DRAFT = "SR-EX-2025-001"
ORDER = {"capacity": "firm", "contracts": 900, "monthly_volume": 1}


@pytest.mark.parametrize("source", ["example", "bx", "empty"])
def test_init_gives_a_rulebook_whose_files_all_name_the_schema(outside, ok, source):
    ok("init", "book", "--from", source, "--exchange", "No. 1: The #1 Market")
    assert rulec.load("book").exchange == "No. 1: The #1 Market"
    for path in Path("book").rglob("*.yaml"):
        schema = re.match(r"# yaml-language-server: \$schema=(.*)", path.read_text(encoding="utf-8"))[1]
        assert (path.parent / schema).resolve() == outside / "book" / "rulec.schema.json"
    assert (outside / "book" / "rulec.schema.json").is_file()


@pytest.mark.parametrize("name", ["rulebook.yml", "filings/baseline.yaml"])
def test_init_replaces_nothing(outside, cli, contents, name):
    Path("filings").mkdir()
    Path(name).write_text("mine")
    before = contents()
    assert cli("init").exit_code == 1
    assert contents() == before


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
    ok("new", DRAFT, *(f"--amend={each.label}" for each in latest.children(latest[""])))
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
    assert [each.label for each in printed("Section 2", DRAFT).children] == ["(a)", "(b)", "(c)", "(d)"]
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


TRAPS = [
    ".07",
    "6.10",
    "9:30",
    "0100",
    "ON",
    "Tier #1",
    "[1,000]",
    "1,000",
    "{{ x }}",
    "> 5",
    "a: b",
    "- a",
    "~",
]
SCALARS = st.sampled_from(TRAPS) | st.text("ab 1.:#'\"{}[],&*!|>%@-?\\“", min_size=1).map(str.strip).filter(
    bool
)


@given(SCALARS, st.integers(1, 40))
def test_any_scalar_is_read_back_as_typed(text, times):
    long = " ".join([text] * times)
    data = {"a": {text: long}, "given": {text: text}, "b": [text], "c": (text, text)}
    report = Report()
    tree = read_tree(yaml_writer.document(data, None).encode(), "a.yaml", report)
    assert not report.diagnostics
    assert plain(tree) == data | {"c": [text, text]}


def test_an_editor_reads_the_traps_as_text_too():
    assert yaml.safe_load(yaml_writer.document({"a": TRAPS}, None)) == {"a": TRAPS}
