"""The listing rules, around the places where they are easiest to get wrong. Every result is model-labelled."""

from decimal import Decimal

import pytest

import rulec

SINCE_2020 = ["2020-12-31", "SR-BX-2020-032"]
BEFORE_2020 = ["SR-BX-2011-006", "SR-BX-2014-038"]
NAMED_FUNDS = ["SPY", "IVV", "QQQ", "IWM", "dia"]

MONTHLY = {"listing_date": "2021-03-01", "expiration": "2021-04-16", "initial": True}
LEAPS = {**MONTHLY, "expiration": "2023-01-20", "long_term": True, "dollar_class": True, "warranted": True}
FAR_WEEKLY = {"listing_date": "2021-07-08", "expiration": "2021-08-06"}
ADDED_WEEKLY = {
    "cycle": "weekly",
    "listing_date": "2021-03-08",
    "expiration": "2021-03-12",
    "warranted": True,
    "weekly_classes": 1,
}
INDEX_QUARTERLY = {
    "cycle": "quarterly",
    "product": "index",
    "index_interval": 5,
    "quarterly_classes": 5,
    "underlying_price": 400,
    "listing_date": "2021-03-01",
    "expiration": "2021-06-30",
    "warranted": True,
}


@pytest.fixture(scope="module")
def book():
    return rulec.load()


def bars(version, facts, **more):
    """The provisions that forbid a series, each by the end of its citation."""
    cited = version.evaluate("series_listing", facts | more)["forbidden_by"]
    return [citation.rpartition(" ")[2] for citation in cited]


def assert_refused(version, decision, facts):
    with pytest.raises(rulec.RulecError) as caught:
        version.evaluate(decision, facts)
    assert caught.value.diagnostics[0].code == "refused"


@pytest.mark.parametrize("at", SINCE_2020)
@pytest.mark.parametrize(
    "fund",
    [
        *({"symbol": symbol} for symbol in NAMED_FUNDS),
        {"symbol": "SPY", "product": "etf", "dollar_class": False},
        {"product": "etf", "etf_interval": 1},
        {"product": "etn", "dollar_class": True},
    ],
)
def test_a_class_in_dollar_steps_has_half_dollar_weeklies_at_any_strike(book, at, fund):
    version, facts = book.at(at), FAR_WEEKLY | fund
    assert version.evaluate("weekly_strike_interval", facts | {"strike": 391}) == {
        "interval": Decimal("0.50"),
        "on_interval": True,
    }
    ends = version.evaluate("weekly_strike_range", facts | {"underlying_price": 391})
    assert (ends["lowest"], ends["highest"]) == (Decimal("195.50"), Decimal("586.50"))
    assert bars(version, ADDED_WEEKLY | fund, strike=391, underlying_price=390) == []


@pytest.mark.parametrize("at", SINCE_2020)
@pytest.mark.parametrize(
    "other", [{"symbol": "GLD", "product": "etf"}, {"product": "etf", "etf_interval": 5}, {"product": "etn"}]
)
def test_other_classes_keep_the_wider_weekly_intervals(book, at, other):
    assert bars(book.at(at), ADDED_WEEKLY | other, strike=391, underlying_price=390) == [".03(e)"]


@pytest.mark.parametrize("at", SINCE_2020)
def test_a_named_funds_monthly_series_takes_half_dollars_only_in_its_last_month(book, at):
    facts = MONTHLY | {"symbol": "SPY", "weekly_class": True, "strike": "391.50", "underlying_price": 390}
    assert bars(book.at(at), facts) == ["5(e)"]
    assert bars(book.at(at), facts, listing_date="2021-03-22") == []


@pytest.mark.parametrize("at", SINCE_2020)
@pytest.mark.parametrize("product", ["etf", "etn", "trust_receipt"])
def test_only_a_stock_is_held_to_the_dollar_program(book, at, product):
    version = book.at(at)
    half = MONTHLY | {
        "dollar_class": True,
        "two_fifty_permitted": True,
        "strike": "22.50",
        "underlying_price": 22,
    }
    assert bars(version, half) == [".01(a)"]
    assert bars(version, half, dollar_program=False) == []
    assert bars(version, half, product=product) == []
    assert (
        bars(version, LEAPS, product=product, initial=False, strike=21, underlying_price=22, listed=[20])
        == []
    )
    assert_refused(version, "series_listing", half | {"product": product, "dollar_program": True})


@pytest.mark.parametrize("at", BEFORE_2020 + SINCE_2020)
def test_only_an_additional_long_term_strike_is_barred_within_a_dollar(book, at):
    version, bar = book.at(at), [".01(b)(5)" if at in SINCE_2020 else ".02(e)"]
    facts = LEAPS | {"dollar_classes": 1, "underlying_price": "19.75", "strike": 17}
    assert bars(version, facts, listed=[16]) == []
    assert bars(version, facts, listed=[16], initial=False) == bar
    assert bars(version, facts, listed=[15], initial=False) == []
    assert bars(version, facts, listed=[18]) == bar  # Two wings between $15 and $20.


@pytest.mark.parametrize("at", SINCE_2020)
def test_every_strike_of_the_rules_example_at_two_dollars_may_be_listed(book, at):
    facts, strikes = MONTHLY | {"dollar_class": True, "dollar_classes": 1, "underlying_price": 2}, range(1, 8)
    for strike in strikes:
        assert bars(book.at(at), facts, strike=strike, listed=[one for one in strikes if one != strike]) == []
    assert "5(k)" in bars(book.at(at), facts, strike=8)


@pytest.mark.parametrize("at", SINCE_2020)
@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({"strike": 405}, []),
        ({"strike": 401}, [".04(e)"]),
        ({"strike": 405, "quarterly_classes": 6}, [".04"]),
        ({"strike": 520}, []),
        ({"strike": 525, "customer_interest": True}, [".04(d)"]),
        ({"strike": 405, "initial": True, "listed": [390, 395, 410]}, []),
        ({"strike": 410, "initial": True, "listed": [390, 395, 405]}, [".04(c)"]),
    ],
)
def test_quarterly_index_options(book, at, facts, expected):
    assert bars(book.at(at), INDEX_QUARTERLY | facts) == expected


@pytest.mark.parametrize("at", BEFORE_2020 + SINCE_2020)
def test_other_index_options_are_refused(book, at):
    version, index = book.at(at), {"product": "index", "strike": 400, "underlying_price": 400}
    assert_refused(version, "series_listing", MONTHLY | index)
    assert_refused(version, "series_listing", ADDED_WEEKLY | index)
    assert_refused(version, "weekly_strike_interval", FAR_WEEKLY | index)
    assert_refused(version, "weekly_strike_range", FAR_WEEKLY | index)


@pytest.mark.parametrize("at", BEFORE_2020 + SINCE_2020)
def test_the_range_limits_have_exceptions_and_leave_out_etns(book, at):
    version, bar = book.at(at), "5(k)" if at in SINCE_2020 else ".06(a)"
    assert bars(version, MONTHLY, strike=25, underlying_price=10) == [bar]
    assert bars(version, MONTHLY, strike=25, underlying_price=10, range_exception=True) == []
    assert bar in bars(version, ADDED_WEEKLY, strike=80, underlying_price=50, product="etf")
    assert bar not in bars(version, ADDED_WEEKLY, strike=80, underlying_price=50, product="etn")


@pytest.mark.parametrize(
    ("at", "last", "next_one", "bar"),
    [
        ("SR-BX-2011-006", "2021-03-05", "2021-03-12", ".07(d)"),
        ("SR-BX-2014-038", "2021-04-01", "2021-04-09", ".07(d)"),
        ("SR-BX-2020-032", "2021-04-09", "2021-04-23", ".03(d)"),
    ],
)
def test_a_weekly_is_added_only_to_an_expiration_that_could_have_opened(book, at, last, next_one, bar):
    facts = ADDED_WEEKLY | {
        "product": "etf",
        "strike": 50,
        "underlying_price": 50,
        "listing_date": "2021-03-01",
    }
    assert bars(book.at(at), facts, expiration=last) == []
    assert bars(book.at(at), facts, expiration=next_one) == [bar]
    assert bars(book.at(at), facts, expiration=next_one, listing_date="2021-03-04") == []
