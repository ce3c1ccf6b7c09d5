"""The weeklies of four real chains against the rules."""

import csv
from datetime import date, timedelta
from decimal import Decimal

import pytest

import rulec
from helpers.data_files import column
from rulec_runtime.inputs import read_value
from rulec_runtime.types import Type

# File, lines above the header, its columns, the day it shows, the opening day before that, and the Share Price's band.
CHAINS = [
    ("goog_2015-12-24.csv", 0, "#expiry", "strike", date(2015, 12, 24), date(2015, 12, 24), 500),
    (
        "aapl_2019-08-25_cboe_quotedata.dat",
        2,
        "Expiration Date",
        "Strike",
        date(2019, 8, 25),
        date(2019, 8, 22),
        150,
    ),
    ("tsla_2022-04-08.csv", 0, "expiration", "strike", date(2022, 4, 8), date(2022, 4, 7), 500),
    ("aapl_2025-10-06.csv", 0, "expiration", "strike", date(2025, 10, 6), date(2025, 10, 2), 150),
]


@pytest.mark.parametrize(("name", "skip", "expiry", "strike", "day", "opened", "price"), CHAINS)
def test_listed_weeklies_fit_the_rules(shared, name, skip, expiry, strike, day, opened, price):
    rows = csv.DictReader((shared / "chains" / name).read_text().splitlines()[skip:])
    series = {(read_value(row[expiry], Type("date")), Decimal(row[strike])) for row in rows if row[strike]}
    weeklies = {(end, at) for end, at in series if not 15 <= (end + timedelta(4 - end.weekday())).day <= 21}
    listed, book = sorted({end for end, _ in weeklies}), rulec.load()
    version = book.at(day)

    # In the gap in the history the 2014 rule answers, and gives one Friday fewer than the market had.
    in_gap = day < date(2020, 12, 31)
    assert (
        version.evaluate("weekly_expirations", {"listing_date": opened})["expirations"]
        == listed[: 4 if in_gap else 5]
    )
    assert (
        book.at("before:SR-BX-2020-032").evaluate("weekly_expirations", {"listing_date": opened})[
            "expirations"
        ]
        == listed
    )

    # A chain does not give the quarter's volume. These classes are taken to be in the first tier.
    facts = {"listing_date": day, "share_price": price, "average_daily_volume": 100_000}
    assert len(weeklies) > 200
    assert all(
        version.evaluate("weekly_strike_interval", {**facts, "expiration": end, "strike": at})["on_interval"]
        for end, at in weeklies
    )


@pytest.mark.parametrize(("name", "skip", "expiry", "strike", "day", "opened", "price"), CHAINS)
def test_one_command_finds_the_weeklies_of_a_chain_as_it_was_saved(
    cli, shared, name, skip, expiry, strike, day, opened, price
):
    facts = (f"listing_date={day}", f"share_price={price}", "average_daily_volume=100000")
    flags = [
        "--column",
        f"expiration={expiry}",
        "--at",
        day,
        *(part for fact in facts for part in ("--set", fact)),
    ]
    result = cli(
        "run",
        "listed_series",
        shared / "chains" / name,
        *flags,
        "--where",
        "strike is given and cycle is weekly",
    )
    assert result.exit_code == 0, result.stderr
    assert len(column(result, "off_interval")) > 200 and set(column(result, "off_interval")) == {"false"}
