"""An input that can be read, but may not say what was meant, draws a warning."""

import json

import pytest

from helpers.books import section, write_book

INPUTS = {
    "price": "money, optional",
    "wait": "duration, default 0 seconds",
    "share": "percent, default 0%",
    "shares": "list of percent, default []",
}
RULES = {"met": "(price otherwise $0) > $1 or wait > 1 minute or share > 1% or count(shares) > 5"}


@pytest.fixture
def folder(tmp_path):
    return write_book(tmp_path / "book", section(inputs=INPUTS, rules=RULES, decisions={"ask": ["met"]}))


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("price=.25", "lost-dollars"),
        ("price=", "lost-dollars"),
        ("wait=30", "no-unit"),
        ("price=05", "lost-dollars"),
        ("price=00.50", "lost-dollars"),
    ],
)
def test_a_doubtful_input_is_queried(cli, folder, typed, code):
    assert f"[{code}]" in cli("eval", "ask", typed, "--rules", folder).stderr


@pytest.mark.parametrize(
    "typed", ["price=0.25", "price=1,005.00", "price=none", "wait=30 seconds", "wait=0", "shares=[1%, 2%]"]
)
def test_a_plain_input_is_not(ok, folder, typed):
    assert not ok("eval", "ask", typed, "--rules", folder).stderr


@pytest.mark.parametrize("facts", [{"share": 2}, {"shares": ["1%", 2]}])
def test_a_percentage_in_json_needs_its_sign(ok, folder, document, facts):
    given = document(json.dumps(facts), "facts.json")
    assert "read as 200%" in ok("eval", "ask", "--input", given, "--rules", folder).stderr


def test_a_column_of_durations_needs_a_unit(ok, folder, document, tmp_path):
    data = document("wait\n30\n45\n", "waits.csv")
    assert "[no-unit]" in ok("run", "ask", data, "-o", tmp_path / "out.csv", "--rules", folder).stderr


def test_the_facts_are_shown_as_they_were_read(ok, folder):
    assert "price = $0.25" in ok("eval", "ask", "price=.25", "--rules", folder).stdout


def test_a_rulebook_saved_as_a_text_file_is_named(cli, folder, monkeypatch):
    (folder / "rulebook.yaml").rename(folder / "rulebook.yaml.txt")
    monkeypatch.chdir(folder / "filings")
    result = cli("show")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "rulebook.yaml.txt" in result.stderr
