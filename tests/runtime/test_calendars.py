"""A calendar answers only for what it covers, and a result records which calendar it had."""

import json
from datetime import date

import pytest

from helpers.books import SETTINGS, book_of, fault_of, section, write_book
from rulec.book import cache
from rulec.source.folder import Folder
from rulec_runtime import calendars

OPEN = section(inputs={"day": "date"}, rules={"open": "is_business_day(day)"}, decisions={"ask": ["open"]})


def is_open(market, day):
    return book_of(OPEN, settings=SETTINGS.replace("XNYS", market)).at().evaluate("ask", {"day": day})["open"]


@pytest.fixture
def upgrade(monkeypatch):
    """Call it to install a calendar library that knows one more closed day."""
    known = calendars._holidays

    def with_another_day(market, year):
        days = known(market, year)
        return days | {date(2024, 3, 5)} if year == 2024 else days

    def install():
        monkeypatch.setattr(calendars, "_holidays", with_another_day)
        calendars.identity.cache_clear()

    yield install
    calendars.identity.cache_clear()


@pytest.mark.parametrize("market", ["XNYS", "XNAS", "XCBO", "XPHL", "XBOS", "IEXG"])
def test_the_us_exchanges_closed_for_the_national_day_of_mourning(market):
    assert not is_open(market, "2025-01-09")
    assert is_open(market, "2025-01-10")


@pytest.mark.parametrize(
    ("market", "day"), [("XNYS", "1949-12-26"), ("XNYS", "2100-01-01"), ("XECB", "1990-12-25")]
)
def test_a_year_that_is_not_covered_is_refused(market, day):
    assert fault_of(lambda: is_open(market, day)).code == "bad-date"


def test_a_replay_under_another_calendar_is_warned_of(cli, tmp_path, upgrade):
    folder = write_book(tmp_path / "book", OPEN)
    saved = tmp_path / "saved.json"
    saved.write_text(cli("eval", "ask", "day=2024-03-05", "--json", "--rules", folder).stdout)
    replay = ("eval", "ask", "--input", saved, "--json", "--rules", folder)
    assert not cli(*replay).stderr
    upgrade()
    result = cli(*replay)
    first, second = json.loads(saved.read_text()), json.loads(result.stdout)
    assert "[other-calendar]" in result.stderr
    assert first["calendar"] != second["calendar"]
    assert first["digest"] == second["digest"]


def test_a_module_compiled_under_another_calendar_warns(upgrade):
    module = book_of(OPEN).at().compile()
    upgrade()
    with pytest.warns(UserWarning, match="compiled with the calendar XNYS:"):
        exec(module, {})


def test_the_cache_is_not_used_after_a_library_is_upgraded(tmp_path, monkeypatch):
    library = tmp_path / "libraries" / "some_holidays"
    library.mkdir(parents=True)
    (library / "__init__.py").touch()
    record = library.with_name("some_holidays-1.0.dist-info")
    record.mkdir()
    monkeypatch.syspath_prepend(library.parent)
    monkeypatch.setattr(cache, "_LIBRARIES", (library.name,))
    monkeypatch.setattr(cache, "_library_versions", cache._library_versions.__wrapped__)
    folder = Folder(tmp_path, ("rulebook.yaml", SETTINGS.encode()), ())
    assert [cache.remembered(folder, "test", lambda run=run: run) for run in (1, 2)] == [1, 1]
    record.rename(library.with_name("some_holidays-1.1.dist-info"))
    assert cache.remembered(folder, "test", lambda: 3) == 3
