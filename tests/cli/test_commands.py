"""`rulec eval`, `log`, `test` and `compile`, and mistakes on any command line."""

import json
import subprocess
import sys

import pytest

from helpers.books import edit

ORDER = ("order_price_protection", "side=buy", "nbo=1.10", "internal_offer=1.07", "limit_price=1.62")
FEE = ("execution_fee", "capacity=customer", "contracts=2", "monthly_volume=50,000")


def test_explain_cites_the_provision_the_filing_and_the_exception(cli, example):
    lines = [line.strip() for line in cli("eval", *FEE, "--explain", "--rules", example).stdout.splitlines()]
    at = lines.index("rate = $0.00")
    assert lines[at + 1 : at + 3] == [
        "Options 7, Section 2(b); last changed by the baseline of 2024-01-02",
        "an exception that outranks Options 7, Section 2(a)",
    ]
    assert "Options 7, Section 2(c); last changed by SR-EX-2024-001" in lines
    assert "routed = no (by default)" in lines


def test_explain_mentions_a_reading_only_where_it_bears(cli):
    def explained(volume):
        return cli(
            "eval", "strike_interval_tier", "share_price=30", f"average_daily_volume={volume}", "--explain"
        ).stdout

    assert "exactly 1,000 is in tier 3" in explained("1,000")
    assert "exactly 1,000" not in explained("999")
    assert "Its operative date, 2015-07-12, is assumed" in cli("eval", *ORDER, "--explain").stdout


def test_explain_shows_a_process_round_by_round(cli):
    order = ("side=buy", "quantity=9", "reference_price=1", "width=0.05", "book=[{price: 1.1, size: 9}]")
    output = cli("eval", "acceptable_trade_range", *order, "--explain").stdout
    assert "1. instance 1, reference $1.00, threshold $1.05, filled 0, ending none" in output
    assert "2. instance 2, reference $1.05, threshold $1.10, filled 9, ending executed" in output


def test_a_recorded_decision_can_be_reproduced(cli, tmp_path):
    first = cli("eval", *ORDER, "--json", "--at", "before:SR-BX-2015-034").stdout
    record = json.loads(first)
    assert record["outputs"] == {"rejected": False, "reference": "1.10", "bound": "1.65"}
    (tmp_path / "record.json").write_text(first)
    again = json.loads(
        cli("eval", ORDER[0], "--input", tmp_path / "record.json", "--at", record["digest"], "--json").stdout
    )
    assert {**again, "version": record["version"]} == record


def test_inputs_come_from_a_yaml_file_and_the_command_line_wins(cli, tmp_path):
    (tmp_path / "order.yaml").write_text("side: buy\nnbo: 1.10\nlimit_price: 9\n")
    assert (
        "rejected: no" in cli("eval", ORDER[0], "limit_price=1.65", "--input", tmp_path / "order.yaml").stdout
    )


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (("eval", "order_price_protecton"), 1, "did you mean `order_price_protection`?"),
        (("eval", ORDER[0], "side=buy", "nbo=1"), 1, "input `limit_price` is missing"),
        (("eval", "strike_interval_tier", "--at", "SR-BX-2015-034"), 1, "another version has it"),
        (("eval", ORDER[0], "side"), 2, "name=value"),
        (("eval", ORDER[0], "side=buy", "side=sell"), 2, "given twice"),
        (("exibit",), 2, "did you mean `exhibit`?"),
        (("diff", "SR-BX-2015-035"), 1, "did you mean `SR-BX-2015-034`?"),
        (("diff", "2015-01-01"), 1, "second version"),
        (("log", "Chapter VI, Section 81"), 1, "Section 18"),
        (("log", "--rules", "nowhere"), 1, "no rulebook.yaml"),
        (("compile", "-o", "rulebook.yaml"), 2, "must end in .py"),
    ],
)
def test_mistakes_go_to_standard_error(cli, arguments, status, words):
    result = cli(*arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert words in result.stderr


def test_the_nearest_rulebook_is_the_default(cli, example, monkeypatch):
    monkeypatch.chdir(example / "filings")
    assert cli("eval").stdout.startswith("execution_fee")


def test_log_follows_a_provision_through_its_moves(cli):
    entries = json.loads(cli("log", "Section 5 .03(e)", "--json").stdout)["filings"]
    assert [entry["filing"] for entry in entries] == [None, "SR-BX-2014-038", None, None]
    assert "move" in {change["verb"] for change in entries[-2]["changes"]}


def test_a_failing_example_says_where_and_at_which_version(cli, example):
    edit(example / "filings/SR-EX-2024-001.yaml", "750", "1")
    result = cli("test", "--rules", example)
    assert result.exit_code == 1
    assert "at SR-EX-2024-001 `fee` is $0.40, not $0.81" in result.stderr


def test_test_lists_prose_and_what_no_example_reaches(cli, example):
    report = json.loads(cli("test", "--json", "--rules", example).stdout)
    assert report["prose_only"] == ["Options 7, Section 1"]
    assert {one["row"] for one in report["unreached"] if one["rule"] == "tier"} == {"row 1", "row 2"}


def test_a_compiled_module_needs_only_the_runtime(cli, tmp_path):
    assert cli("compile", "-o", tmp_path / "bx.py").exit_code == 0
    assert "# Chapter VI, Section 18(b)(i) (SR-BX-2015-034)" in (tmp_path / "bx.py").read_text()
    script = (
        "import sys; sys.modules.update(dict.fromkeys(['rulec', 'lark', 'yaml', 'jinja2'])); import bx;"
        "print(bx.order_price_protection(side='buy', nbo='1.10', limit_price='1.66')['rejected'],"
        "bx.weekly_expirations(listing_date='2022-04-08')['expirations'][0])"
    )
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert result.stdout == "True 2022-04-22\n"
