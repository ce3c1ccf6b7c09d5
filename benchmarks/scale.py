"""How commands grow with the rulebook, how fast they start, and how long the proofs take.

usage: scale.py [FILINGS]    (by default 500, compared with a tenth as many)
"""

import os
import sys
import tempfile
from pathlib import Path

import large_rulebook
from harness import RULEC, compile_sources, measure, print_machine

REPEATS = 5
IMPORTS_ONLY = [sys.executable, "-c", "import yaml, jsonschema, lark, jinja2"]
GROWING = (
    ("check", "--quick"),
    ("eval", "fee_7", "capacity=firm", "contracts=2", "volume=0"),
    ("exhibit", large_rulebook.number(7)),
    ("log",),
)
REPEATED = (
    ("eval", "order_price_protection", "side=buy", "nbo=1.10", "limit_price=1.66"),
    ("eval", "weekly_expirations", "listing_date=2022-04-08"),
    ("exhibit", "SR-BX-2015-034"),
    ("exhibit", "SR-BX-2020-032"),
)


def best(*commands, repeats):
    """The quickest run of each command. They take turns, so that a busy moment slows them alike."""
    rounds = [[measure(command) for command in commands] for _ in range(repeats)]
    return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*rounds, strict=True)]


def growth(scratch, filings):
    books = [large_rulebook.write(scratch / str(size), size) for size in (filings // 10, filings)]
    for cache in ("off", str(scratch / "cache")):
        os.environ["RULEC_CACHE"] = cache
        print(f"\n{filings // 10} and {filings} filings, {'no cache' if cache == 'off' else 'repeated'}")
        for command in GROWING:
            small, large = best(*([*RULEC, *command, "--rules", book] for book in books), repeats=2)
            time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
            print(
                f"  {command[0]:8} {small.seconds:5.2f} s to {large.seconds:5.2f} s ({time:.1f} times), "
                f"{small.megabytes:.0f} MB to {large.megabytes:.0f} MB ({memory:.1f} times)"
            )


def bundled():
    print("\nThe bundled rulebook, against a Python that only imports PyYAML, jsonschema, Lark and Jinja")
    floor, *costs = best(IMPORTS_ONLY, *([*RULEC, *command] for command in REPEATED), repeats=REPEATS)
    for command, cost in zip(REPEATED, costs, strict=True):
        ratio = cost.seconds / floor.seconds
        print(f"  {' '.join(command[:2]):28} {cost.seconds:.2f} s ({ratio:.1f} times)")
    os.environ["RULEC_CACHE"] = "off"
    quick, full = best([*RULEC, "check", "--quick"], [*RULEC, "check"], repeats=2)
    ratio = full.seconds / quick.seconds
    print(f"  with no cache, check takes {full.seconds:.1f} s, {ratio:.1f} times as long as check --quick")


if __name__ == "__main__":
    print_machine("rulec", "z3-solver")
    compile_sources()
    with tempfile.TemporaryDirectory() as folder:
        growth(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 500)
        bundled()
