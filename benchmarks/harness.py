"""Made-up data, timing and printing for the benchmarks of decisions and batches."""

import compileall
import itertools
import os
import platform
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import duckdb
import psutil

FILING = "SR-BX-2015-034"
RULEC = [sys.executable, "-m", "rulec"]


def _pick(salt, choices):
    return f"{choices}[(1 + hash(16 * i + {salt}) % {len(choices)})::INTEGER]"


def _cents(sql):
    return f"(({sql})::INTEGER * 0.01)::DECIMAL(9,2)"


def _sometimes(salt, one_in, sql):
    return f"CASE WHEN hash(16 * i + {salt}) % {one_in} = 0 THEN {sql} END"


def orders(rows):
    """Orders priced from 30% to 170% of the bid, with every exemption and some blank quotes."""
    return f"""
        SELECT i AS order_id, {_pick(1, ["buy", "sell"])} AS side,
            {_cents("1 + bid * (30 + hash(16 * i + 2) % 141) // 100")} AS limit_price,
            {_pick(3, ["limit"] * 19 + ["market"])} AS order_type,
            {_pick(4, ["day"] * 6 + ["gtc", "ioc", "ioc", "other"])} AS time_in_force,
            hash(16 * i + 5) % 50 = 0 AS iso,
            {_pick(6, ["open"] * 30 + ["pre_open", "halted"])} AS session,
            CASE WHEN hash(16 * i + 7) % 100 > 0 THEN {_cents("bid")} END AS nbb,
            CASE WHEN hash(16 * i + 8) % 100 > 0 THEN {_cents("bid + 5")} END AS nbo,
            {_sometimes(9, 4, _cents("bid + 1"))} AS internal_bid,
            {_sometimes(10, 4, _cents("bid + 3"))} AS internal_offer
        FROM (SELECT i, 5 + hash(16 * i + 0) % 2000 AS bid FROM range({rows}) AS numbers(i))"""


def series(rows):
    """Weekly series listed on Thursdays of 2022, for classes in every tier."""
    return f"""
        SELECT {_cents("50 * (2 + price * (50 + hash(16 * i + 1) % 101) // 5000)")} AS strike,
            {_cents("price")} AS underlying_price, {_cents("price")} AS share_price,
            (hash(16 * i + 2) % 8000)::INTEGER AS average_daily_volume,
            day AS listing_date, day + (8 + 7 * (hash(16 * i + 3) % 5))::INTEGER AS expiration,
            {_pick(4, ["equity"] * 9 + ["etf"])} AS product, hash(16 * i + 5) % 5 = 0 AS dollar_class,
            {_sometimes(6, 20, "day - (hash(16 * i + 7) % 400)::INTEGER")} AS first_listed
        FROM (
            SELECT i, 300 + hash(16 * i + 0) % 60000 AS price,
                DATE '2022-01-06' + 7 * (hash(16 * i + 8) % 46)::INTEGER AS day
            FROM range({rows}) AS numbers(i)
        )"""


def save(query, path):
    duckdb.connect().execute(f"SET enable_progress_bar = false; COPY ({query}) TO '{path}'")
    return path


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def _resident(process):
    try:
        return sum(member.memory_info().rss for member in (process, *process.children(recursive=True)))
    except psutil.Error:
        return 0


class Failing(list):
    """A command that must end with status 1."""


def compile_sources():
    """Does for a checkout what pip does for an installed copy."""
    for package in ("rulec", "rulec_runtime"):
        compileall.compile_dir(Path(find_spec(package).origin).parent, quiet=1)


def measure(command):
    """The time of a whole process, and the most memory that it and its workers held at once."""
    with tempfile.TemporaryFile("w+") as log:
        began, peak = time.perf_counter(), 0
        process = psutil.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=log)
        for tick in itertools.count():
            if process.poll() is not None:
                break
            peak = max(peak, _resident(process)) if tick % 10 == 0 else peak
            time.sleep(0.005)
        seconds = time.perf_counter() - began
        if process.returncode != int(isinstance(command, Failing)):
            log.seek(0)
            sys.exit(f"{command} ended with status {process.returncode}:\n{log.read()}")
    return Cost(seconds, peak / 2**20)


def print_machine(*packages):
    processor = platform.processor()
    if (details := Path("/proc/cpuinfo")).exists():
        names = (line.partition(": ")[2] for line in details.read_text().splitlines() if "model name" in line)
        processor = next(names, processor)
    memory = psutil.virtual_memory().total / 2**30
    print(f"{processor}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}")
    print(
        ", ".join([f"Python {platform.python_version()}", *(f"{name} {version(name)}" for name in packages)])
    )
