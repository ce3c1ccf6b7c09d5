"""Runs each main command once, as a user would, with whatever this Python has installed. See `make lowest`."""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq

RULEC = [sys.executable, "-m", "rulec"]
FILING = "SR-EX-2024-001"
COLUMNS = ["capacity", "contracts", "monthly_volume"]
ORDERS = [["firm", 600, 100], ["customer", 2, 100]]
FEES = [300, 0]


def rulec(*arguments):
    print("rulec", *arguments, flush=True)
    done = subprocess.run([*RULEC, *arguments], capture_output=True, encoding="utf-8", timeout=300)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)
    return done.stdout


def try_rules():
    assert "The proofs found no fault" in rulec("check")
    rulec("test")
    assert "$300" in rulec("eval", "execution_fee", "capacity=firm", "contracts=600", "monthly_volume=100")
    assert "750" in rulec("diff", FILING)
    assert "def execution_fee" in rulec("compile")
    assert "The proofs found no fault" in rulec("check", "--rules", "../bx")


def try_documents():
    for suffix in ("docx", "pdf", "html"):
        rulec("exhibit", FILING, "--full", "-o", f"../exhibit.{suffix}")
        rulec("import", f"../exhibit.{suffix}", "-o", f"../from-{suffix}")
        assert "750" in rulec("exhibit", FILING, "--rules", f"../from-{suffix}")
    rulec("memo", FILING, "-o", "../memo.docx")
    assert "750" in rulec("memo", FILING)


def write_orders():
    with Path("orders.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([COLUMNS, *ORDERS])
    book = openpyxl.Workbook()
    for row in (COLUMNS, *ORDERS):
        book.active.append(row)
    book.save("orders.xlsx")
    pq.write_table(
        pa.Table.from_pylist([dict(zip(COLUMNS, row, strict=True)) for row in ORDERS]), "orders.parquet"
    )


def try_data():
    write_orders()
    for suffix in ("csv", "xlsx", "parquet"):
        rulec("run", "execution_fee", f"orders.{suffix}", "-o", f"fees.{suffix}")
        results = json.loads(rulec("run", "execution_fee", f"fees.{suffix}", "--json"))["results"]
        assert [float(row["fee"]) for row in results] == FEES, results
        assert "$50" in rulec("impact", FILING, "execution_fee", f"orders.{suffix}", "-o", "impact.html")


def try_workbench():
    print("rulec serve", flush=True)
    with subprocess.Popen([*RULEC, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            [address] = re.findall(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())
            without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with without_proxy.open(address, timeout=60) as page:
                assert FILING in page.read().decode()
        finally:
            server.terminate()


def main():
    start = Path.cwd()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ |= {"RULEC_CACHE": str(Path(folder, "cache")), "RULEC_DEBUG": "1"}
        os.chdir(folder)
        rulec("init", "book")
        rulec("init", "bx", "--from", "bx")
        os.chdir("book")
        try_rules()
        try_documents()
        try_data()
        try_workbench()
        os.chdir(start)
    print("Every command worked.")


if __name__ == "__main__":
    main()
