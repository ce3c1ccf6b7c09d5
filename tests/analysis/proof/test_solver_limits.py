"""A verdict depends on the rules alone, and never on the computer or on an interruption."""

import json
import os
import signal
import subprocess
import sys
import threading
from itertools import combinations

import pytest

from helpers.books import section, write_book
from rulec.targets.smt import solver
from rulec.targets.smt.terms import Terms


def pigeons_in_holes(holes):
    """One pigeon too many. It is impossible, and takes a solver very long to see."""
    terms = Terms()
    sits = [[terms.unknown(f"{bird} {hole}", "Bool") for hole in range(holes)] for bird in range(holes + 1)]
    alone = [
        terms.not_(terms.and_(first[hole], second[hole]))
        for first, second in combinations(sits, 2)
        for hole in range(holes)
    ]
    return terms.and_(*(terms.or_(*places) for places in sits), *alone)


def test_the_limit_is_on_work():
    assert solver.solve(pigeons_in_holes(6)).status == "unsat"
    assert solver.solve(pigeons_in_holes(6), work_limit=500).status == "unknown"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_ctrl_c_aborts_a_query_and_gives_no_verdict(monkeypatch):
    run = solver._Query.run

    def run_until_interrupted(query):
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        return run(query)

    monkeypatch.setattr(solver._Query, "run", run_until_interrupted)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            solver.solve(pigeons_in_holes(14), work_limit=0)
    finally:
        signal.signal(signal.SIGINT, handler)


def test_every_run_gives_the_same_verdicts_and_witnesses(tmp_path):
    rules = {"share": "own / total", "rebate": "$5 when share > 1 / 3"}
    inputs = {"own": "integer", "total": "integer"}
    claims = {"The share is never whole": "share is not 1"}
    write_book(tmp_path, section(inputs=inputs, rules=rules, claims=claims, decisions={"ask": ["rebate"]}))

    def checked(seed):
        command = [sys.executable, "-m", "rulec", "check", "--json", "--rules", str(tmp_path)]
        environment = os.environ | {"PYTHONHASHSEED": seed, "RULEC_CACHE": "off"}
        return json.loads(subprocess.run(command, env=environment, capture_output=True, check=False).stdout)

    first = checked("1")
    assert {found["code"] for found in first["diagnostics"]} == {
        "division-by-zero",
        "no-value",
        "false-claim",
    }
    assert checked("2") == first
