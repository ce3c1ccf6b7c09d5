"""Parquet partitions, on this machine and on a real Dask cluster on loopback."""

import os
import signal
import socket
import threading
import time
from decimal import Decimal
from pathlib import Path

import duckdb
import pytest

from helpers.books import book_of, section, write_book
from helpers.data_files import OPP, decide, printed_json, write_parquet

PARTS, ROWS = 12, 500


@pytest.fixture
def orders(tmp_path):
    """One row is bad, and one needs more places than SQL allowed for."""
    for part in range(PARTS):
        nbo = "CASE i WHEN 1700 THEN 'x' WHEN 5700 THEN '1.100000000001' ELSE '1.10' END"
        rows = f"range({part * ROWS}, {(part + 1) * ROWS}) t(i)"
        query = f"SELECT i, 'buy' AS side, i % 3 AS limit_price, {nbo} AS nbo FROM {rows}"
        write_parquet(tmp_path / "orders" / f"desk={part}" / "data.parquet", query)
    (tmp_path / "orders" / "_SUCCESS").touch()
    return tmp_path / "orders"


def assert_whole(result, files):
    assert "errors" in printed_json(result), result.stderr
    assert [(Path(one["file"]).parent.name, one["row"]) for one in printed_json(result)["errors"]] == [
        ("desk=3", 201)
    ]
    bounds = {1700: None, 5700: Decimal("1.6500000000015")}
    assert duckdb.sql(
        f"SELECT i, desk::INT, rejected, bound FROM read_parquet({list(map(str, files))})"
    ).fetchall() == [
        (i, i // ROWS, None if i == 1700 else i % 3 == 2, bounds.get(i, Decimal("1.65")))
        for i in range(PARTS * ROWS)
    ]


def test_into_one_file(cli, orders, tmp_path):
    assert_whole(
        cli("run", OPP, orders, "-o", tmp_path / "out.parquet", "--json"), [tmp_path / "out.parquet"]
    )


def test_into_a_folder(cli, orders, tmp_path):
    result = cli("run", OPP, orders, "-o", tmp_path / "out", "--json")
    assert_whole(result, [tmp_path / "out" / f"desk={part}" / "data.parquet" for part in range(PARTS)])
    assert "[unwritable]" in cli("run", OPP, orders, "-o", tmp_path / "out").stderr


def test_a_fraction_in_one_partition_makes_text_of_all(tmp_path):
    rules = {"inputs": {"parts": "integer"}, "rules": {"part": "$1 / parts"}, "decisions": {"ask": ["part"]}}
    for parts in (2, 3):
        write_parquet(tmp_path / "in" / f"{parts}.parquet", f"SELECT {parts} AS parts")
    decide(book_of(section(**rules)).at(), "ask", tmp_path / "in", tmp_path / "out")
    assert duckdb.sql(f"SELECT part FROM '{tmp_path}/out/*.parquet'").fetchall() == [("0.50",), ("1/3",)]


def test_partitions_must_agree_on_types(cli, tmp_path):
    for part, price in enumerate(("1.5", "1.555")):
        write_parquet(tmp_path / "in" / f"{part}.parquet", f"SELECT 'buy' AS side, {price} AS limit_price")
    assert "`limit_price` is DECIMAL(4,3) here, but DECIMAL(2,1)" in cli("run", OPP, tmp_path / "in").stderr


@pytest.fixture
def client(tmp_path):
    """The client of a cluster of two workers."""
    distributed = pytest.importorskip("distributed")
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        distributed.LocalCluster(
            2, threads_per_worker=1, local_directory=tmp_path / "dask", **options
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


def test_a_worker_with_another_calendar_is_reported(ok, client, tmp_path):
    rules = {
        "inputs": {"day": "date"},
        "rules": {"open": "is_business_day(day)"},
        "decisions": {"ask": ["open"]},
    }
    book = write_book(tmp_path / "book", section(**rules))
    write_parquet(tmp_path / "days" / "1.parquet", "SELECT DATE '2024-03-05' AS day")

    def warnings(output):
        options = ("--rules", book, "--scheduler", client.scheduler.address)
        return ok("run", "ask", tmp_path / "days", "-o", tmp_path / output, *options).stderr

    def drop_a_year():
        from rulec_runtime import calendars

        calendars.YEARS = range(1950, 2099)
        calendars.identity.cache_clear()

    assert "[other-calendar]" not in warnings("first.parquet")
    client.run(drop_a_year)
    assert "[other-calendar]" in warnings("second.parquet")


def test_impact_on_a_cluster_is_what_one_machine_finds(cli, client, tmp_path):
    for part in range(4):
        query = f"""
            SELECT 'D' || (i + {part}) % 3 AS desk, CASE WHEN i = 70 THEN 'hold' ELSE 'buy' END AS side,
                (i % 40 * 0.05 + 1)::DECIMAL(9,2) AS limit_price, 1.10 AS nbo, (1 + {part} * 0.05) AS internal_offer
            FROM range(100) t(i)"""
        write_parquet(tmp_path / "in" / f"{part}.parquet", query)
    command = ("impact", "SR-BX-2015-034", OPP, tmp_path / "in", "--by", "desk", "--json")
    here, there = (
        printed_json(cli(*command, *flags)) for flags in ((), ("--scheduler", client.scheduler.address))
    )
    assert here["changed"] > 100
    assert [(error["file"][-9:], error["row"]) for error in there["errors"]] == [
        (f"{n}.parquet", 71) for n in range(4)
    ]
    first_here, first_there = (report.pop("samples")[0] for report in (here, there))
    assert (there, first_there) == (here, first_here)
    refused = cli(*command, "--where", "rejected", "--scheduler", client.scheduler.address)
    assert "needs Parquet that can be decided row by row" in refused.stderr


def test_partitions_flag_the_rows_that_break_an_assumption(cli, tmp_path):
    rules = {"inputs": {"size": "integer"}, "rules": {"twice": "size * 2"}, "decisions": {"ask": ["twice"]}}
    book = write_book(
        tmp_path / "book", section(**rules, assumes={"An order has a size.": "size > 0"}, format=2)
    )
    for part, sizes in enumerate((["1", "0"], ["(3)", "x", "1e1"])):
        write_parquet(tmp_path / "in" / f"{part}.parquet", f"SELECT unnest({sizes}) AS size")
    assert (
        "in 2 of 5 rows" in cli("run", "ask", tmp_path / "in", "-o", tmp_path / "out", "--rules", book).stderr
    )
    flags = duckdb.sql(f"SELECT warning IS NOT NULL FROM '{tmp_path}/out/*.parquet'").fetchall()
    assert [flag for (flag,) in flags] == [False, True, True, False, False]


def test_a_worker_killed_midway(cli, client, orders, tmp_path):
    victim = min(client.run(os.getpid).values())
    written_then = []

    def kill():
        deadline = time.monotonic() + 15
        while len(found := list(tmp_path.glob(".out.parquet.*/*"))) < 4 and time.monotonic() < deadline:
            time.sleep(0.002)
        os.kill(victim, signal.SIGKILL)
        written_then.extend(found)

    killer = threading.Thread(target=kill)
    killer.start()
    result = cli(
        "run",
        OPP,
        orders,
        "-o",
        tmp_path / "out.parquet",
        "--scheduler",
        client.scheduler.address,
        "--json",
    )
    killer.join()
    assert_whole(result, [tmp_path / "out.parquet"])
    assert 4 <= len(written_then) < PARTS
    assert not list(tmp_path.glob(".out*"))


def test_no_scheduler_at_the_address(cli, orders, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("rulec.data.execution.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        assert (
            "[no-cluster]" in cli("run", OPP, orders, "-o", tmp_path / "out", "--scheduler", address).stderr
        )
    assert [path.name for path in tmp_path.iterdir()] == ["orders"]
