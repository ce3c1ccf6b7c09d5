"""What an edit costs in a large rulebook, a large table and a large scope.

usage: editing.py
"""

import os
import statistics
import tempfile
import time
from dataclasses import replace
from itertools import count
from pathlib import Path

import large_rulebook
from harness import RULEC, compile_sources, measure, print_machine

from rulec.analysis.editing import EditSession
from rulec.source.folder import read_folder

REPEATS = 3
KEYSTROKES = 21
_new_figures = count(2)


def report(work, seconds, against, baseline):
    print(f"{work}: {seconds:.3f} s, {seconds / baseline:.2f} times {against} ({baseline:.3f} s)", flush=True)


def command_seconds(book, *command, cache):
    os.environ["RULEC_CACHE"] = str(cache)
    return measure([*RULEC, *command, "--rules", book]).seconds


def edited(data):
    """The file with the figure at its end changed to one that it has never had."""
    assert data.endswith(b"}\n")
    return data[:-2] + f"{next(_new_figures)}}}\n".encode()


def seconds_after_edits(book, file, *command):
    cache, data = book.parent / "cache", file.read_bytes()
    command_seconds(book, *command, cache=cache)
    times = []
    for _ in range(REPEATS):
        file.write_bytes(edited(data))
        times.append(command_seconds(book, *command, cache=cache))
    file.write_bytes(data)
    return statistics.median(times)


def cold_seconds(book, *command):
    return statistics.median(command_seconds(book, *command, cache="off") for _ in range(REPEATS))


def keystroke_seconds(book, file):
    """From the new text of one file to its findings, in an editor that has the rulebook open."""
    os.environ["RULEC_CACHE"] = "off"
    session, files, times = EditSession(), read_folder(book), []
    session.check_all(files)
    (name,) = (name for name, _ in files.filings if Path(name).name == file.name)
    for _ in range(KEYSTROKES):
        typed = tuple((other, edited(data) if other == name else data) for other, data in files.filings)
        start = time.perf_counter()
        session.check_file(replace(files, filings=typed), name)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def many_filings(scratch):
    small, large = (large_rulebook.write(scratch / f"filings-{size}", size) for size in (50, 500))
    number = large_rulebook.number(6)
    file = Path("filings", f"{number}.yaml")
    after_edit = seconds_after_edits(large, large / file, "exhibit", number)
    report("exhibit after an edit", after_edit, "a cold start", cold_seconds(large, "exhibit", number))
    report("a keystroke at 500 filings", keystroke_seconds(large, file), "50", keystroke_seconds(small, file))


def large_table(scratch):
    book = large_rulebook.write_table(scratch / "table")
    quick = cold_seconds(book, "check", "--quick")
    report("check of a table of 300 by 6", cold_seconds(book, "check"), "check --quick", quick)


def large_scope(scratch):
    books = [large_rulebook.write_scope(scratch / f"scope-{size}", size) for size in (200, 2000)]
    file = Path("filings", "draft.yaml")
    for command in (("eval", "service_7", "units=2", "--at", "SR-GEN-1"), ("exhibit", "SR-GEN-1")):
        small, large = (seconds_after_edits(book, book / file, *command) for book in books)
        report(f"{command[0]} after an edit in a scope of 2,000", large, "200", small)
    small, large = (keystroke_seconds(book, file) for book in books)
    report("a keystroke in a scope of 2,000", large, "200", small)


if __name__ == "__main__":
    print_machine("rulec", "z3-solver")
    compile_sources()
    with tempfile.TemporaryDirectory() as folder:
        for benchmark in (many_filings, large_table, large_scope):
            benchmark(Path(folder))
