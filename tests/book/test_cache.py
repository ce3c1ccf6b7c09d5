import pickle

import pytest

import rulec
from helpers.books import edit, fault_of
from rulec.book import driver

ORDER = {"capacity": "market_maker", "contracts": 1000, "monthly_volume": 0}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RULEC_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def verified(monkeypatch):
    """The names of the filings that have been checked, in order."""
    names, verify = [], driver.verify
    monkeypatch.setattr(
        driver,
        "verify",
        lambda history, step, report: (names.append(step.filing.name), verify(history, step, report)),
    )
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


def test_an_entry_that_others_can_write_is_not_trusted(example, cache, verified):
    fee(example)
    for entry in cache.iterdir():
        entry.chmod(0o666)
    verified.clear()
    assert fee(example) == 375
    assert len(verified) == 3


def test_a_cache_that_cannot_be_written_is_done_without(example, cache):
    cache.write_text("a file stands where the folder should be")
    assert fee(example) == 375


def test_nothing_is_written_to_the_rulebook(example, cache):
    before = set(example.rglob("*"))
    fee(example)
    assert set(example.rglob("*")) == before
