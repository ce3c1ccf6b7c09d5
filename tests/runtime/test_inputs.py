from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

import rulec
from helpers.books import book_of, fault_of, faults_of, section, value_of

D = Decimal


@pytest.mark.parametrize(
    ("declared", "typed", "wanted"),
    [
        ("money", "$1,250.50", D("1250.50")),
        ("money", " -$ .5\xa0", D("-0.5")),
        ("money", 1.1, D("1.1")),
        ("money", 1e-7, D("0.0000001")),
        ("integer", "50,000", 50000),
        ("integer", 5.0, 5),
        ("percent", "12.5 %", D("0.125")),
        ("percent", D("0.125"), D("0.125")),
        ("boolean", "Y", True),
        ("boolean", "False", False),
        ("one of buy, sell", "BUY", "buy"),
        ("one of open, pre_open", "Pre-Open", "pre_open"),
        ("date", "7/1/2021", date(2021, 7, 1)),
        ("date", "July 1, 2021", date(2021, 7, 1)),
        ("date", "20210701", date(2021, 7, 1)),
        ("date", datetime(2021, 7, 1, 9, 30), date(2021, 7, 1)),
        ("duration", "500 milliseconds", D("0.5")),
        ("duration", timedelta(seconds=2), 2),
        ("text, upper case", " spy", "SPY"),
        ("list of money", "$1,250.50, $2", [D("1250.50"), 2]),
        ("list of money", "15,18,20", [15, 18, 20]),
        ("list of money", "[1.1, 2]", [D("1.1"), 2]),
        ("list of money", "[1,150, 1,250]", [1150, 1250]),
        ("list of money", "[]", []),
        ("list of date", "July 1, 2021, 7/2/2021", [date(2021, 7, 1), date(2021, 7, 2)]),
        ("money, optional", "", None),
        ("money, default $3", None, 3),
    ],
)
def test_inputs_are_read_as_people_type_them(declared, typed, wanted):
    assert value_of("given_value", {"given_value": declared}, given_value=typed) == wanted


@pytest.mark.parametrize(
    ("declared", "typed"),
    [
        ("money", "1,5"),
        ("money", "5%"),
        ("money", float("nan")),
        ("money", True),
        ("money", "1e999"),
        ("money", "٣"),
        ("integer", "1.5"),
        ("integer", "$5"),
        ("percent", "0.5"),
        ("boolean", "maybe"),
        ("date", "31/7/2021"),
        ("date", "7/1/21"),
        ("money, positive", "0"),
        ("money, whole cents", "1.005"),
        ("list of money", "100,105"),
        ("list of money", "$100,105,110"),
        ("list of money, at most $5", [1, 6]),
        ("list of money", [1, None]),
    ],
)
def test_what_would_need_a_guess_is_refused(declared, typed):
    found = fault_of(lambda: value_of("given_value", {"given_value": declared}, given_value=typed))
    assert (found.code, found.input) == ("bad-input", "given_value")


def test_every_faulty_input_is_reported_at_once(example):
    found = faults_of(
        lambda: rulec.load(example).at().evaluate("execution_fee", {"capcity": "firm", "contracts": "x"})
    )
    assert [(one.code, one.help) for one in found] == [
        ("unknown-input", "did you mean `capacity`?"),
        ("bad-input", "write it like 1,250"),
    ]


def test_the_compiled_function_never_misreads_an_untyped_value():
    decide = rulec.load().at().function("order_price_protection")
    assert decide(side="BUY", nbo=1.2, limit_price="1.80", iso="no")["rejected"] is False
    assert decide(side="BUY", nbo=1.2, limit_price="1.81", iso="no")["rejected"] is True
    assert fault_of(lambda: decide(side="bye", nbo=D(1))).input == "side"


def test_an_input_may_be_named_like_a_word_of_python():
    names = ("class", "self", "type", "len")
    keys = {"inputs": dict.fromkeys(names, "integer"), "decisions": {"return": ["total"]}}
    for rule in ("class + self + type + len", "sum([class, self, type]) + len"):
        version = book_of(section(**keys, rules={"total": rule})).at()
        assert version.evaluate("return", dict.fromkeys(names, 2)) == {"total": 8}
        assert version.function("return")(class_=1, self_=1, type=1, len=1) == {"total": 4}
