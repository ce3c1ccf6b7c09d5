"""Faults are found and replayed, and nothing is called sound without a proof."""

from decimal import Decimal

from helpers.books import book_of, section
from helpers.checks import checked_by_code
from rulec.targets.smt import solver


def two_way(columns, rows, inputs):
    table = {
        "when": {"Size": "size"},
        "across": {"Price": "price"},
        "columns": columns,
        "cells": "rate",
        "rows": rows,
    }
    return book_of(
        section(
            text="{{ rates }}",
            inputs={"size": "integer", **inputs},
            tables={"rates": table},
            decisions={"ask": "rate"},
        )
    )


def test_a_gap_between_columns_depends_on_the_domain():
    columns, rows = "$0.99 or less | $1.00 or more", "up to 9 | $1 | $2\n10 or more | $3 | $4"
    assert two_way(columns, rows, {"price": "money, whole cents"}).check() == []
    (gap,) = two_way(columns, rows, {"price": "money"}).check()
    assert Decimal("0.99") < Decimal(gap.witness["price"]) < 1


def test_a_fault_inside_a_list_is_found_and_replayed():
    keys = {"inputs": {"sizes": "list of integer, at least 0"}, "decisions": {"ask": "shares"}}
    book = book_of(section(**keys, rules={"shares": "1 / (size - 7) for each size in sizes"}))
    assert checked_by_code(book)["division-by-zero"].witness == {"sizes": [7]}
    assert book_of(section(**keys, rules={"shares": "1 / (size + 1) for each size in sizes"})).check() == []


def test_a_guarded_rule_is_sound_and_an_unguarded_one_is_not():
    keys = {"inputs": {"quote": "money, optional"}, "decisions": {"ask": "high"}}
    assert (
        book_of(
            section(**keys, rules={"double": "quote * 2", "high": "quote is given and double > $5"})
        ).check()
        == []
    )
    assert (
        checked_by_code(book_of(section(**keys, rules={"high": "quote * 2 > $5"})))["absent-value"].witness
        == {}
    )


def test_what_the_solver_cannot_settle_is_never_called_sound(monkeypatch, example, cli):
    monkeypatch.setattr("rulec.analysis.proof.prover.solve", lambda *_, **__: solver.Answer("unknown"))
    result = cli("check", "--rules", example)
    assert "[unproved]" in result.stderr
    assert "found no fault" not in result.stdout
