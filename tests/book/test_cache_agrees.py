"""After any edit, a rulebook that is opened with the help of earlier work is the one that is opened afresh."""

import json
from pathlib import Path
from random import Random

import pytest

from helpers.books import SETTINGS
from helpers.random_histories import BASELINE, some_changes
from rulec import RulecError
from rulec.analysis.check import check
from rulec.analysis.editing import EditSession
from rulec.book.driver import build
from rulec.book.rulebook import Book, from_files
from rulec.history import dependents
from rulec.source.folder import Folder

SEEDS = range(4)
EDITS = 16


def folder_of(files):
    named = tuple((name, json.dumps(files[name], indent=1).encode()) for name in sorted(files))
    return Folder(Path("memory"), ("rulebook.yaml", SETTINGS.encode()), named)


def afresh(folder):
    return Book(folder.path, build(folder))


def outcome(opener, folder):
    """The findings, and for a rulebook that opens, all that is known of its versions."""
    try:
        book = opener(folder)
    except RulecError as error:
        return set(map(str, error.diagnostics)), None
    history = book.history
    days = [step.event.day for step in book.timeline.effective]
    digests = [] if history.late_faults.failed else [book.at(day).digest for day in days]
    return set(map(str, check(book, prove=False))), (history.inputs, digests)


def edited(random, files, book):
    """The name of a file, and the files once it is added, rewritten, redated or removed."""
    numbered = sorted(set(files) - {"filings/0.yaml"})
    number = random.randrange(1, 7)
    name, day = f"filings/{number}.yaml", f"{2021 + number}-01-04"
    if name in numbered and random.random() < 0.15:
        return name, {other: file for other, file in files.items() if other != name}
    if name in numbered and random.random() < 0.15:
        return name, files | {
            name: files[name] | {"operative": f"{random.randrange(2021, 2029)}-03-0{number}"}
        }
    head = {"format": 1, "filing": f"SR-T-{number}", "operative": day}
    head = files.get(name) or head | {"status": random.choice(["effective", "effective", "draft"])}
    rules = book.at(f"before:SR-T-{number}" if name in files else day).snapshot
    changes = some_changes(random, rules)
    if random.random() < 0.1:
        changes = [*changes, {"add": "Rule 99", "rules": {"misspelled": "1 + * 2"}}]
    return name, files | {name: head | {"changes": changes}}


def edits(seed):
    """Each state of a rulebook, with the name of the file that was edited. An edit with a fault is taken back."""
    random, files = (
        Random(seed),
        {"filings/0.yaml": {"format": 1, "baseline": "2020-01-02", "changes": BASELINE}},
    )
    book = afresh(folder_of(files))
    for _ in range(EDITS):
        name, tried = edited(random, files, book)
        yield name, folder_of(files), folder_of(tried)
        try:
            book, files = afresh(folder_of(tried)), tried
        except RulecError:
            continue


@pytest.mark.parametrize("large_scope", [0, 100], ids=["by name", "by scope"])
def test_the_cache_changes_no_result(large_scope, tmp_path, monkeypatch):
    monkeypatch.setenv("RULEC_CACHE", str(tmp_path))
    opened = set()
    for seed in SEEDS:
        for _, _, folder in edits(seed):
            wanted = outcome(afresh, folder)
            with monkeypatch.context() as patch:
                patch.setattr(dependents, "LARGE_SCOPE", large_scope)
                assert outcome(from_files, folder) == wanted, (seed, folder.filings)
            opened.add(wanted[1] is not None)
    assert opened == {True, False}


def test_a_keystroke_shows_no_error_in_a_rulebook_that_has_none():
    seen = set()
    for seed in SEEDS:
        session = EditSession()
        for name, before, folder in edits(seed):
            session.check_all(before)
            errors = {str(found) for found in session.check_file(folder, name) if found.severity == "error"}
            assert errors <= outcome(afresh, folder)[0], (seed, folder.filings)
            seen.add(bool(errors))
    assert seen == {True, False}
