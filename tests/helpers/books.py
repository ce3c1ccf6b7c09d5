"""Builds small rulebooks for tests."""

import json
import textwrap
from pathlib import Path

import pytest

import rulec
from rulec.book.driver import build
from rulec.book.rulebook import Book
from rulec.source.folder import Folder

SETTINGS = "format: 1\nexchange: Test Exchange\ntitle: Test Rules\ncalendar: XNYS\n"


def book_of(*files, settings=SETTINGS):
    """A rulebook held in memory, from the text of its filings."""
    named = tuple(
        (f"filings/{number}.yaml", textwrap.dedent(text).encode()) for number, text in enumerate(files, 1)
    )
    folder = Folder(Path("memory"), ("rulebook.yaml", settings.encode()), named)
    return rulec.Rulebook(Book(folder.path, build(folder)))


def inner(public):
    """The `Book` inside a public rulebook, or the `BookVersion` inside a public version."""
    return public._version if isinstance(public, rulec.Version) else public._book


def baseline(changes, day="2020-01-02"):
    return f"format: 1\nbaseline: {day}\nchanges:\n{textwrap.dedent(changes)}"


def filing(changes, number="SR-T-2021-001", head="status: effective\noperative: 2021-01-04"):
    return f"format: 1\nfiling: {number}\n{head}\nchanges:\n{textwrap.dedent(changes)}"


def section(format=1, **keys):
    """A baseline of one provision, Rule 1, written as JSON (which is YAML)."""
    return json.dumps(
        {"format": format, "baseline": "2020-01-02", "changes": [{"add": "Rule 1", "scope": "test", **keys}]},
        indent=1,
    )


def value_of(expression, inputs=None, **given):
    book = book_of(section(inputs=inputs or {}, rules={"result": expression}, decisions={"ask": ["result"]}))
    return book.at().evaluate("ask", given)["result"]


def faults_of(action):
    with pytest.raises(rulec.RulecError) as raised:
        action()
    return raised.value.diagnostics


def fault_of(action):
    (only,) = faults_of(action)
    return only


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def write_book(folder, *files, settings=SETTINGS):
    """Like `book_of`, but on disk, for the commands. Gives the folder."""
    (folder / "filings").mkdir(parents=True)
    (folder / "rulebook.yaml").write_text(settings, encoding="utf-8")
    for number, text in enumerate(files, 1):
        (folder / "filings" / f"{number}.yaml").write_text(textwrap.dedent(text), encoding="utf-8")
    return folder
