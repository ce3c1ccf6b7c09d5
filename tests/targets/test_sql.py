"""SQL against the compiled Python: the same results and the same errors, with SQL doing most of the work."""

import itertools
import random
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import duckdb
import pytest
from hypothesis import given, settings

import rulec
from helpers.books import book_of, inner, section
from helpers.data_files import OPP, assert_agrees, decide, parse, write_csv, write_parquet
from helpers.programs import program_text, randoms, some_inputs

SCALARS = ("right", "price", "quote", "size", "lots", "share", "urgent", "side", "day", "later")
ODD = {
    "price": [
        "999999999.9999",
        "-999999999.9999",
        "0.00001",
        "1e3",
        "$1,250.50",
        "x",
        "1234567890123456789012",
    ],
    "size": ["999999999", "-999999999", "2.0", "2.5", "1,000"],
    "day": ["0001-01-01", "9999-12-31", "1994-12-30", "2049-12-31", "1/31/2020", "20240229", "2021-02-29"],
    "side": ["BUY", "hold"],
    "urgent": ["Y", "perhaps"],
}


@pytest.fixture(autouse=True)
def faulty_sql_is_an_error(monkeypatch):
    monkeypatch.setenv("RULEC_DEBUG", "1")


def check(version, decision, rows, folder):
    """Returns how many rows SQL decided, and how many could be decided at all."""
    names = list(rows[0])
    data = write_csv(
        folder / "in.csv", [["id", *names], *([number, *row.values()] for number, row in enumerate(rows))]
    )
    outcome = decide(version, decision, data, folder / "out.csv")
    assert_agrees(version, decision, rows, outcome, folder / "out.csv")
    return len(rows) - outcome.tally.by_python, len(rows) - outcome.tally.failed


def formula(inputs, **rules):
    return book_of(section(inputs=inputs, rules=rules, decisions={"ask": list(rules)})).at()


def grid(**columns):
    return [dict(zip(columns, cells, strict=True)) for cells in itertools.product(*columns.values())]


def random_row(chance):
    typed = some_inputs(chance)
    row = {name: str(typed.get(name, "")) for name in SCALARS}
    row["share"] = f"{typed['share'] * 100}%" if "share" in typed else ""
    if chance.random() < 0.2:
        name = chance.choice(list(ODD))
        row[name] = chance.choice(ODD[name])
    return row


def test_generated_programs(tmp_path):
    counts = []

    @settings(max_examples=60)
    @given(randoms)
    def agrees(chance):
        version = book_of(program_text(chance, lists=False)).at()
        used = inner(version).compiled.input_types("ask")
        if used:
            rows = (
                {name: cell for name, cell in random_row(chance).items() if name in used} for _ in range(40)
            )
            counts.append(check(version, "ask", list(rows), tmp_path))

    agrees()
    by_sql, decidable = map(sum, zip(*counts, strict=True))
    assert by_sql > 0.7 * decidable


def test_generated_programs_with_lists(tmp_path):
    counts = []

    @settings(max_examples=120)
    @given(randoms)
    def agrees(chance):
        version = book_of(program_text(chance)).at()
        used = inner(version).compiled.input_types("ask").keys() & SCALARS
        if used:
            rows = (
                {name: cell for name, cell in random_row(chance).items() if name in used} for _ in range(30)
            )
            counts.append(check(version, "ask", list(rows), tmp_path))

    agrees()
    assert sum(by_sql > 0 for by_sql, _ in counts) > len(counts) / 4


LISTS = [
    "[a, b, $1] + (if a > b then [a] else [$0.125, b])",
    "each one in [a, b, a + b] where one > $0",
    "one / n for each one in [a, b] where one is not $1",
    "sorted(distinct(each one in [b, a, $1, a] where one >= $0))",
]


@pytest.mark.parametrize("values", LISTS)
def test_every_operation_on_a_list(tmp_path, values):
    uses = [
        "values",
        *(
            f"{function}(values)"
            for function in ("count", "sum", "min", "max", "first", "last", "sorted", "distinct")
        ),
        *(f"{function}(values, n)" for function in ("item", "take", "take_last")),
        "take(values, 2)",
        "a is in values",
        "values is empty",
        "some one in values satisfies one > b",
        "every one in values satisfies (some other in values satisfies other > one or one is a)",
        "one > b for each one in values",
        "(if one > $0 then one else none) for each one in values",
    ]
    rules = {"values": values, **{f"use_{number}": use for number, use in enumerate(uses)}}
    version = formula({"a": "money", "b": "money", "n": "integer"}, **rules)
    amounts = ["-1", "0", "1", "2.505", ""]
    by_sql, decidable = check(
        version, "ask", grid(a=amounts, b=amounts, n=["-1", "0", "1", "2", "5"]), tmp_path
    )
    assert by_sql == decidable > 50


def test_ranges_of_dates_run_as_sql(tmp_path):
    version = formula(
        {"day": "date"},
        weeks="each one in day + 1 day to day + 29 days by 1 week where is_business_day(one)",
        months="day to day + 14 months by 2 months",
        by_days="count(day to day + 2 months by 10 days)",
        by_months="day to day + 59 days by 1 month",
        backward="day to day - 1 day by 1 day",
    )
    days = [date(2023, 12, 1) + timedelta(days) for days in range(460)]
    by_sql, decidable = check(version, "ask", grid(day=[*map(str, days), "9999-11-30"]), tmp_path)
    assert by_sql == decidable == len(days)


def test_text_in_a_list_stays_text(tmp_path):
    version = formula({"word": "text"}, words="""[word, "it's v0", "é\\"]""")
    assert check(version, "ask", grid(word=['a"b', "c\\d", "'); --"]), tmp_path) == (3, 3)


@pytest.mark.parametrize("at", ["before:SR-BX-2014-038", "SR-BX-2014-038", "SR-BX-2020-032"])
def test_series_listing_runs_as_sql(tmp_path, at):
    chance, rows = random.Random(2), []
    choices = {
        "cycle": ["weekly", "weekly", "monthly", "quarterly"],
        "symbol": ["SPY", "QQQ", "ABC"],
        "product": ["equity", "etf", "index"],
        "strike": ["2.5", "20", "22.5", "23", "50.5", "100", "205"],
        "underlying_price": ["4", "21", "49", "180"],
        "share_price": ["21", "180"],
        "average_daily_volume": ["500", "6000"],
        "etf_interval": ["1"],
        "index_interval": ["5"],
        "national_volume": ["2000"],
        **dict.fromkeys(("warranted", "initial", "weekly_class", "dollar_class", "two_fifty_class"), "YYN"),
        **dict.fromkeys(("open_expirations", "weekly_classes", "dollar_classes"), ("2", "60")),
        **dict.fromkeys(("two_fifty_classes", "quarterly_classes"), ("2", "70")),
    }
    for _ in range(600):
        day = date(2021, 12, 16) + timedelta(chance.choice([*range(9), 98, 119, 120]))
        row = {name: chance.choice(cells) for name, cells in choices.items()}
        expiration = chance.choice([day + timedelta(chance.randint(1, 40)), date(2022, 6, 30)])
        rows.append({**row, "listing_date": str(day), "expiration": str(expiration)})
    version = rulec.load().at(at)
    used = inner(version).compiled.input_types("series_listing")
    rows = [{name: cell for name, cell in row.items() if name in used} for row in rows]
    by_sql, decidable = check(version, "series_listing", rows, tmp_path)
    assert by_sql == decidable > 200


def test_rounding_and_division(tmp_path):
    ways = ("round_half_up", "round_half_even", "round_up", "round_down")
    rules = {
        f"{way}_{name}": f"{way}({value}, step)"
        for way in ways
        for name, value in (("a", "amount"), ("b", "amount / parts"))
    }
    version = formula({"amount": "money", "step": "money", "parts": "integer"}, **rules)
    amounts = [str(Decimal(units) / 40) for units in range(-21, 22)]
    rows = grid(amount=amounts, step=["0.05", "0.1", "0", "-1"], parts=["3", "-2", "0"])
    assert check(version, "ask", rows, tmp_path) == (len(amounts) * 4,) * 2


def test_every_business_day_of_several_years(tmp_path):
    rules = {
        "open": "is_business_day(day)",
        "back": "business_day_on_or_before(day)",
        "forth": "business_day_on_or_after(day)",
        "ahead": "day + 3 business days",
        "behind": "day - 2 business days",
        "month_on": "day + 1 month",
        "year_end": "end_of_year(start_of_year(day) - 1 day)",
    }
    days = [
        start + timedelta(days)
        for start in (date(1994, 12, 1), date(2001, 8, 1), date(2049, 6, 1))
        for days in range(250)
    ]
    by_sql, _ = check(formula({"day": "date"}, **rules), "ask", grid(day=map(str, days)), tmp_path)
    assert 650 < by_sql < len(days)


def spellings(alphabet, longest):
    return [
        "".join(word) for size in range(1, longest + 1) for word in itertools.product(alphabet, repeat=size)
    ]


FIGURES = [
    *spellings("05.-e_ $", 3),
    *(
        "1.00005",
        "1.23456789012",
        "1.5000000",
        "1,250.50",
        "$1,250",
        "1,25",
        "-$3",
        "$-3",
        "5%",
        "12.345%",
        "1e-9",
    ),
    *(
        "0x10",
        "999999999",
        "9999999999999999999999",
        "٣",
        "1\u00a0",
        "+1",
        "none",
        "NULL",
        "inf",
        "2 days",
        "1\n",
    ),
]
DATES = [
    *(
        "2021-07-01",
        "2021-7-1",
        "7/31/2021",
        "07/01/2021",
        "20210701",
        "20211301",
        "2021-02-30",
        "0000-01-01",
        "2/30/2021",
    ),
    *(
        "2021-07-01 23:59:59+05:00",
        "2021-07-01T01:02",
        "2021-07-01 x",
        "July 1, 2021",
        "infinity",
        "epoch",
        "00000101",
    ),
]
WORDS = [
    "buy",
    "BUY",
    " sell ",
    "Pre Open",
    "bu",
    "İ",
    "yes",
    "N",
    "0",
    "2",
    "none",
    "it's",
    "ß",
    "a\tb",
    " ",
]


@pytest.mark.parametrize(
    ("type", "cells"),
    [
        *(
            (type, FIGURES)
            for type in ("money", "integer", "percent", "days", "money, positive, whole cents")
        ),
        ("date", DATES),
        *((type, WORDS) for type in ("one of buy, sell, pre_open", "boolean", "text", "text, upper case")),
    ],
)
def test_cells_are_read_alike(tmp_path, type, cells):
    version = formula({"cell": f"{type}, optional"}, same="cell")
    by_sql, _ = check(version, "ask", grid(cell=cells), tmp_path)
    assert by_sql


@pytest.mark.parametrize(
    "stored", ["DOUBLE", "FLOAT", "DECIMAL(9,4)", "DECIMAL(38,18)", "DECIMAL(20,2)", "BIGINT"]
)
def test_typed_figures_are_never_rounded(tmp_path, stored):
    figures = ["0", "1.1", "-2.675", "0.0001", "99999", "1.6500000000000001", "0.000001234"]
    if stored != "DECIMAL(9,4)":
        figures.append("123456789012.25")
    data = write_parquet(tmp_path / "in.parquet", f"SELECT unnest({figures})::{stored} AS cell")
    decide(formula({"cell": "money"}, same="cell"), "ask", data, tmp_path / "out.parquet")
    for cell, same in duckdb.sql(f"SELECT cell::VARCHAR, same FROM '{tmp_path}/out.parquet'").fetchall():
        assert same == Decimal(cell)


def test_parquet_widens_for_what_only_python_can_hold(tmp_path):
    version = formula({"amount": "money", "parts": "integer"}, part="amount / parts", whole="amount * parts")
    data = write_csv(tmp_path / "in.csv", [["amount", "parts"], ["1", "4"], ["0.000000000001", "3"]])
    decide(version, "ask", data, tmp_path / "out.parquet")
    assert duckdb.sql(f"SELECT part, whole FROM '{tmp_path}/out.parquet'").fetchall() == [
        ("0.25", Decimal(4)),
        (str(Fraction(1, 3 * 10**12)), Decimal("3e-12")),
    ]


def test_limits_exactly_at_the_bound_pass(tmp_path):
    references = [Decimal(cents) / 100 for cents in range(101, 2001)]
    rows = [("buy", price * Decimal("1.5"), price, price) for price in references]
    rows += [("sell", price / 2, price, price) for price in references]
    data = write_csv(tmp_path / "in.csv", [["side", "limit_price", "nbb", "nbo"], *rows])
    outcome = decide(rulec.load().at(), OPP, data, tmp_path / "out.csv")
    assert outcome.tally.by_python == 0
    assert [row["rejected"] for row in parse((tmp_path / "out.csv").read_text())] == ["false"] * 3800


@pytest.mark.parametrize("at", ["before:SR-BX-2014-038", "before:SR-BX-2020-032", "SR-BX-2020-032"])
def test_weekly_strike_interval_runs_as_sql(tmp_path, at):
    chance, rows = random.Random(1), []
    for _ in range(500):
        day = date(2021, 12, 27) + timedelta(chance.choice([*range(12), *range(90, 100), 200]))
        row = {
            "strike": Decimal(chance.randint(1, 500)) / 2,
            "listing_date": day,
            "expiration": day + timedelta(chance.randint(18, 24)),
            "product": chance.choice(["equity", "equity", "etf"]),
            "dollar_class": chance.choice("YN"),
            "share_price": chance.choice(["24.99", "25", "75", "149.99", "150", "500", ""]),
            "average_daily_volume": chance.choice(["0", "1000", "1000.5", "5000", "5001"]),
            "first_listed": chance.choice(["", day - timedelta(chance.randint(0, 200))]),
        }
        rows.append({name: str(cell) for name, cell in row.items()})
    by_sql, decidable = check(rulec.load().at(at), "weekly_strike_interval", rows, tmp_path)
    assert by_sql == decidable > 300
