import os
import pickle

import pytest

import rulec
from helpers.books import edit, fault_of
from helpers.desk import RAISE, effective
from rulec.book import cache as caching
from rulec.book import driver
from rulec.source.folder import read_folder

ORDER = {"capacity": "market_maker", "contracts": 1000, "monthly_volume": 0}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RULEC_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def verified(monkeypatch):
    """The filings, one after another, of which some part has been checked."""
    names, verify_part = [], driver._verify_part

    def watched(history, step, *rest):
        names.extend({step.filing.name} - set(names[-1:]))
        verify_part(history, step, *rest)

    monkeypatch.setattr(driver, "_verify_part", watched)
    return names


def fee(folder, version=None):
    return rulec.load(folder).at(version).evaluate("execution_fee", ORDER)["fee"]


def test_only_what_was_edited_is_checked_again(example, cache, verified):
    assert fee(example) == 375
    verified.clear()
    assert (fee(example), verified) == (375, [])
    edit(example / "filings/SR-EX-2024-002-A1.yaml", "12.5%", "50%")
    assert (fee(example, "SR-EX-2024-002") * 2, verified) == (375, ["SR-EX-2024-002, Amendment 1"])
    edit(example / "filings/SR-EX-2024-001.yaml", "750", "100")
    assert fee(example) == 50


def test_a_fault_in_a_draft_is_still_found(example, cache):
    rulec.load(example)
    edit(example / "filings/SR-EX-2024-002-A1.yaml", "12.5%", "$1")
    assert fault_of(lambda: rulec.load(example)).code == "mixed-units"


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:32] + pickle.dumps("other")]
)
def test_a_damaged_entry_is_passed_over(example, cache, damage):
    fee(example)
    entries = list(cache.iterdir())
    for entry in entries:
        entry.write_bytes(damage(entry.read_bytes()))
    assert entries
    assert fee(example) == 375


class Touches:
    """Creates a file when it is unpickled."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_an_entry_that_another_user_wrote_is_never_run(example, cache, tmp_path, monkeypatch):
    own, mark = caching._secret_path, tmp_path / "ran"
    monkeypatch.setattr(caching, "_secret_path", lambda: tmp_path / "another" / "cache.key")
    folder = read_folder(example)
    entry = caching.Entry(("history", str(folder.path), folder.settings[0]))
    entry.write(Touches(mark))
    entry.read()
    mark.unlink()
    monkeypatch.setattr(caching, "_secret_path", own)
    planted = set(cache.iterdir())
    assert fee(example) == 375
    assert planted <= set(cache.iterdir())
    assert not mark.exists()


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_nothing_is_trusted_once_others_can_read_the_secret(example, cache, verified, tmp_path, monkeypatch):
    monkeypatch.setattr(caching, "_secret_path", lambda: tmp_path / "cache.key")
    fee(example)
    (tmp_path / "cache.key").chmod(0o644)
    verified.clear()
    assert fee(example) == 375
    assert len(verified) == 3


def test_a_cache_that_cannot_be_written_is_not_needed(example, cache):
    cache.write_text("a file stands where the folder should be")
    assert fee(example) == 375


def test_nothing_is_written_to_the_rulebook(example, cache):
    before = set(example.rglob("*"))
    fee(example)
    assert set(example.rglob("*")) == before


@pytest.mark.parametrize(
    ("old", "new", "later", "command"),
    [
        ("bill:", "charge:", "decisions: {charge: [fee]}", "check"),
        ("heading: Fees", "scope: other", "decisions: {charge: [fee]}", "check"),
        ("bill:", "charge:", "assumes: {bill: {It is so: fee > $0}}", "check"),
        (
            "bill:",
            "charge:",
            "examples: [{decision: charge, given: {contracts: 1}, expect: {fee: $0.50}}]",
            "test",
        ),
    ],
)
def test_a_new_name_for_a_scope_or_decision_reaches_other_scopes(
    desk, cache, monkeypatch, old, new, later, command
):
    desk.book()
    added = f"- add: Rule 8\n  scope: other\n  text: A charge.\n  rules: {{fee: $2}}\n  {later}"
    desk.filing("SR-L-1", added, effective("2025-01-06"))
    if command == "test":
        desk.filing("SR-L-2", RAISE, effective("2025-02-03"))
    desk(command)
    desk.edit("baseline", old, new)
    cached = desk(command)
    monkeypatch.setenv("RULEC_CACHE", "off")
    assert (cached.exit_code, cached.said) == (1, desk(command).said)
