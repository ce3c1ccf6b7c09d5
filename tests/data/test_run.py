"""`rulec run`: inputs, versions, groups and output."""

import signal
import subprocess
import sys
import time
from datetime import datetime
from decimal import Decimal

import duckdb
import openpyxl
import pytest

import rulec
from helpers.data_files import (
    OPP,
    assert_agrees,
    column,
    decide,
    parse,
    printed_json,
    write_csv,
    write_parquet,
)
from rulec.data.execution import batches, deciding, one_query, worker_processes

HEADER = ["side", "limit_price", "nbo", "internal_offer", "note"]
ORDER = ["buy", "1.62", "1.10", "1.07"]
RISKY = ["=1+1", "@SUM(A1)", "-2+3", "+cmd|' /C calc'!A0", "\t=1"]


@pytest.fixture
def orders(tmp_path):
    return write_csv(
        tmp_path / "orders.csv", [HEADER, [*ORDER, 'a "b",\nc'], ["buy", "1.605", "1.10", "1.07", "007"]]
    )


def test_inputs_then_outputs(cli, orders):
    result = cli("run", OPP, orders)
    assert result.stdout.splitlines()[0] == ",".join([*HEADER, "rejected", "reference", "bound", "error"])
    assert result.stdout.splitlines()[-1] == "buy,1.605,1.10,1.07,007,false,1.07,1.605,"
    assert "`iso` (taken as no)" in result.stderr and "`nbb`" in result.stderr
    assert column(cli("run", OPP, orders, "--at", "before:SR-BX-2015-034"), "rejected") == ["false", "false"]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "jsonl", "parquet"])
@pytest.mark.parametrize("bad", [False, True])
def test_each_format_reads_back(cli, orders, tmp_path, suffix, bad):
    if bad:
        orders.write_bytes(orders.read_bytes() + b"hold,1,1,1,x\r\n")
    assert cli("run", OPP, orders, "-o", tmp_path / f"out.{suffix}").exit_code == bad
    again = cli("run", OPP, tmp_path / f"out.{suffix}")
    assert column(again, "note") == ['a "b",\nc', "007", *["x"] * bad]
    assert column(again, "rejected") == column(again, "rejected_2") == ["true", "false", *[""] * bad]
    assert column(again, "error") == column(again, "error_2")
    assert "so the new one is `rejected_2`" in again.stderr


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_no_rows(cli, tmp_path, suffix):
    data = write_csv(tmp_path / "in.csv", [HEADER])
    assert cli("run", OPP, data, "-o", tmp_path / f"out.{suffix}").exit_code == 0
    assert cli("run", OPP, tmp_path / f"out.{suffix}").stdout.count("\n") == 1


def test_text_never_becomes_a_formula(cli, tmp_path):
    notes = [*RISKY, "-10.8", "\x07", "#N/A"]
    data = write_csv(tmp_path / "in.csv", [[*HEADER[:-1], "=note"], *([*ORDER, note] for note in notes)])
    assert column(cli("run", OPP, data), "'=note") == ["'" + note for note in RISKY] + notes[len(RISKY) :]
    cli("run", OPP, data, "-o", tmp_path / "out.xlsx")
    assert {cell.data_type for cell in openpyxl.load_workbook(tmp_path / "out.xlsx").active["E"]} == {"s"}
    results = printed_json(cli("run", OPP, tmp_path / "out.xlsx", "--json"))["results"]
    assert [row["=note"] for row in results] == notes


def test_excel_gets_numbers_only_where_it_can_hold_them(cli, tmp_path):
    rows = [
        ["side", "limit_price", "nbo", "day"],
        ["buy", "1", "1.10", "2020-01-02"],
        ["buy", "1", "1.0000000000000001", ""],
    ]
    cli("run", OPP, write_csv(tmp_path / "in.csv", rows), "--at-column", "day", "-o", tmp_path / "out.xlsx")
    _, first, second = openpyxl.load_workbook(tmp_path / "out.xlsx").active.values
    assert first[2:7] == (1.1, datetime(2020, 1, 2), False, 1.1, 1.65)
    assert second[2] == "1.0000000000000001"


def test_column_set_and_fill(cli, tmp_path):
    data = write_csv(tmp_path / "in.csv", [["Px", "Offer"], ["3", "1.10"], ["3", ""]])
    flags = ["--column", "limit_price=px", "--column", "nbo=Offer", "--set", "side=BUY", "--fill", "nbo=$2"]
    assert column(cli("run", OPP, data, *flags), "rejected") == ["true", "false"]


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ([], 1, "did you mean --column limit_price=Limit?"),
        (["--column", "limit_price=Limt"], 1, "did you mean `Limit`?"),
        (["--set", "limit_prise=1"], 1, "did you mean `limit_price`?"),
        (["--set", "limit_price=one"], 1, "must be an amount of money"),
        (["--set", "limit_price"], 2, "name=value"),
        (["--group-by", "side"], 1, "has no list input"),
        (["--encoding", "rot13"], 2, "no encoding"),
        (["-o", "out.txt"], 2, ".parquet"),
        (["--at", "2020-01-01", "--at-column", "side"], 2, "not both"),
    ],
)
def test_one_error_for_one_mistake(cli, tmp_path, flags, status, words):
    result = cli(
        "run", OPP, write_csv(tmp_path / "in.csv", [["side", "Limit", "nbo"], ["buy", 1, 1]]), *flags
    )
    assert (result.exit_code, result.stdout) == (status, "")
    assert words in result.stderr


def test_each_row_under_the_rules_of_its_day(cli, tmp_path):
    days = ["2015-07-11", "7/12/2015", "July 11, 2015", "2001-01-01", "", "soon"]
    result = cli(
        "run",
        OPP,
        write_csv(tmp_path / "in.csv", [HEADER, *([*ORDER, day] for day in days)]),
        "--at-column",
        "note",
    )
    assert column(result, "rejected") == ["false", "true", "false", "", "", ""]
    assert column(result, "version")[:3] == ["SR-BX-2014-038", "SR-BX-2015-034", "SR-BX-2014-038"]
    assert "row 5, column `note`: the rulebook has no `order_price_protection` on 2001-01-01" in result.stderr


def test_a_decision_that_came_later(cli, tmp_path):
    rows = [["day", "share_price", "average_daily_volume"], ["2021-06-30", 30, 10], ["2021-07-01", 30, 10]]
    flags = ["--at-column", "day"]
    assert column(
        cli("run", "strike_interval_tier", write_csv(tmp_path / "a.csv", rows), *flags), "tier"
    ) == ["", "3"]
    assert column(
        cli("run", "strike_interval_tier", write_csv(tmp_path / "b.csv", rows[:2]), *flags), "tier"
    ) == [""]


def test_daily_volume_into_the_quarterly_report(cli, tmp_path):
    rows = [
        ["Symbol", "Date", "Account", "Contracts", "Share Price"],
        ["AAA", "2021-04-01", "customer", "63,000", ""],
        ["BBB", "2021-04-01", "customer", "63", "20"],
        ["AAA", "2021-06-30", "firm", "999", ""],
        ["CCC", "2021-06-30", "customer", "many", "5"],
        ["AAA", "2021-06-30", "customer", "63", "$30.00"],
        ["BBB", "2021-04-05", "customer", "63", "21"],
    ]
    data = write_csv(tmp_path / "in.csv", rows)
    assert "--group-by" in cli("run", "strike_interval_report", data).stderr
    report = printed_json(cli("run", "strike_interval_report", data, "--group-by", "symbol", "--json"))
    assert [
        (row["Symbol"], row["rows"], row["average_daily_volume"], row["tier"]) for row in report["results"]
    ] == [
        ("AAA", 3, "1001", 2),
        ("BBB", 2, None, None),
        ("CCC", 1, None, None),
    ]
    assert [one["row"] for one in report["errors"]] == [7, 5]
    one_class = write_csv(tmp_path / "one.csv", [row for row in rows if row[0] in ("Symbol", "AAA")])
    assert column(cli("run", "strike_interval_report", one_class), "customer_volume") == ["63063"]


def test_calls_and_puts_on_separate_rows(cli, tmp_path):
    rows = [
        ["strike", "right", "oi"],
        ["9.5", "C", 0],
        ["10", "C", 0],
        ["10.5", "C", 0],
        ["10.0", "p", 4],
        ["9.5", "P", 0],
    ]
    command = [
        "run",
        "weekly_delisting",
        write_csv(tmp_path / "in.csv", rows),
        "--set",
        "underlying_price=10",
    ]
    command += [
        "--column",
        "call_open_interest=oi where right=C",
        "--column",
        "put_open_interest=oi where right=P",
    ]
    assert "row 4: no row gives this item's `put_open_interest`" in cli(*command).stderr
    assert column(cli(*command, "--fill", "put_open_interest=0"), "delist") == ['["9.50", "10.50"]']


CHAINS = {
    "aapl_2019-08-25_cboe_quotedata.dat": (699, "expiration=Expiration Date", "Open Int 1", "Open Int 2"),
    "aapl_2025-10-06.csv": (
        2099,
        "expiration=expiration",
        "open_interest where type=C",
        "open_interest where type=P",
    ),
    "goog_2015-12-24.csv": (
        2017,
        "expiration=expiry",
        "open_interest where right=C",
        "open_interest where right=P",
    ),
    "tsla_2022-04-08.csv": (
        4975,
        "expiration=expiration",
        "open_interest where right=C",
        "open_interest where right=P",
    ),
}


@pytest.mark.parametrize("name", CHAINS)
def test_real_chains(cli, shared, name):
    rows, expiration, calls, puts = CHAINS[name]
    # One file opens with a row for the underlying, which has no strike.
    chain, bad = shared / "chains" / name, name.startswith("goog")
    flags = [
        "--set",
        "listing_date=2015-12-24",
        "--set",
        "share_price=200",
        "--set",
        "average_daily_volume=9000",
    ]
    report = printed_json(
        cli("run", "weekly_strike_interval", chain, "--column", expiration, *flags, "--json")
    )
    assert (len(report["results"]), report["undecided"]) == (rows, bad)
    flags = ["--column", f"call_open_interest={calls}", "--column", f"put_open_interest={puts}"]
    flags += [
        "--fill",
        "call_open_interest=0",
        "--fill",
        "put_open_interest=0",
        "--fill",
        "underlying_price=200",
    ]
    report = printed_json(
        cli("run", "weekly_delisting", chain, "--group-by", expiration.partition("=")[2], *flags, "--json")
    )
    assert (sum(group["rows"] for group in report["results"]), report["undecided"]) == (rows, bad)


def test_many_batches_on_several_processes(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "BATCH_ROWS", 64)
    monkeypatch.setattr(worker_processes, "_ALONE_SECONDS", 0)
    rows = [
        {"underlying_price": "-1" if number % 50 == 7 else f"{number % 40 + 1}.{number}"}
        for number in range(300)
    ]
    data = write_csv(tmp_path / "in.csv", [["underlying_price"], *(row.values() for row in rows)])
    version = rulec.load().at()
    outcome = decide(version, "dollar_strikes", data, tmp_path / "out.csv")
    assert outcome.tally.by_python == 300
    assert_agrees(version, "dollar_strikes", rows, outcome, tmp_path / "out.csv")


@pytest.mark.parametrize("suffix", [".csv", ".jsonl", ".parquet"])
def test_the_odd_row_for_python_gives_the_file_that_batches_give(tmp_path, monkeypatch, suffix):
    odd = {3: ["=hold", "1", "1"], 2500: ["BUY", "$1.5e0", "1"], 4999: ["buy", "@2", "1"]}
    rows = [odd.get(number, ["buy", f"{number % 7}.05", "2"]) for number in range(5000)]
    data = write_csv(tmp_path / "in.csv", [["side", "limit_price", "nbo"], *rows])
    version, at_once, batched = rulec.load().at(), tmp_path / f"a{suffix}", tmp_path / f"b{suffix}"
    with monkeypatch.context() as patched:
        patched.delattr(deciding, "decide_in_batches")
        tally = decide(version, OPP, data, at_once).tally
    monkeypatch.setattr(one_query, "_PATIENCE_SECONDS", -1)
    monkeypatch.setattr(one_query, "_PATIENCE_SHARE", -1)
    assert decide(version, OPP, data, batched).tally == tally
    assert (list(tally.problems), tally.by_python) == ([3, 4999], 3)
    assert at_once.read_bytes() == batched.read_bytes()


def test_order_and_types_survive_a_late_bad_row(cli, tmp_path):
    side = "CASE WHEN i = 299000 THEN 'hold' ELSE 'buy' END"
    query = f"SELECT i, {side} AS side, 2 AS limit_price, 1.10 AS nbo, uuid() AS id, [i] AS list FROM range(300000) t(i)"
    result = cli("run", OPP, write_parquet(tmp_path / "in.parquet", query), "-o", tmp_path / "out.parquet")
    assert "row 299001, column `side`" in result.stderr
    written, read = (duckdb.sql(f"FROM '{tmp_path}/{name}.parquet'") for name in ("out", "in"))
    assert written.types[:6] == read.types
    assert written.select("i, bound").fetchall() == [
        (i, None if i == 299000 else Decimal("1.65")) for i in range(300000)
    ]


def test_the_data_and_the_rules_are_never_written_over(cli, orders, example, tmp_path):
    (tmp_path / "data.csv").symlink_to(orders)
    (tmp_path / "rules.csv").symlink_to(example / "rulebook.yaml")
    for target in (orders, tmp_path / "data.csv", tmp_path / "rules.csv", example):
        assert "[unwritable]" in cli("run", OPP, orders, "-o", target).stderr
    assert len(parse(orders.read_text())[0]) == len(HEADER)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_the_old_output(tmp_path, monkeypatch, number):
    data = write_parquet(
        tmp_path / "in.parquet", "SELECT 'buy' AS side, 2 AS limit_price, 1.10 AS nbo FROM range(9000000)"
    )
    folder = tmp_path / "results"
    folder.mkdir()
    (folder / "out.csv").write_text("old")
    monkeypatch.setenv("TMPDIR", str(folder))
    with subprocess.Popen(
        [sys.executable, "-m", "rulec", "run", OPP, data, "-o", folder / "out.csv"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(path.stat().st_size for path in folder.glob(".out.*")):
            time.sleep(0.01)
        process.send_signal(number)
    assert process.returncode == 1
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("out.csv", "old")]
