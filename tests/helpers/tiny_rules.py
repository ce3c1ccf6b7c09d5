"""Describes a rulebook whose inputs are few enough to try them all, and writes it as rule files.

An expression is a number, a yes or no, a name, or a tuple of an operator and its operands.
"""

from dataclasses import dataclass, field
from itertools import product

import yaml

SIDES = ["buy", "sell", "cross"]
LEFT_OUT = None
# The values of each input, and of the type `small`. An argument has one of these names, and so its type.
VALUES = {
    "size": [0, 1, 2, 3],
    "side": SIDES,
    "quote": [LEFT_OUT, 0, 1, 2],
    "urgent": [LEFT_OUT, True, False],
    "small": [0, 1, 2],
}
INPUTS = ["size", "side", "quote", "urgent"]
FILING = "SR-T-2021-001"


@dataclass
class Definition:
    value: object
    when: object = None


@dataclass
class Band:
    """`tests` are pairs of an operator and a value, and must all hold."""

    words: str
    tests: tuple = ()

    @property
    def is_rest(self):
        return self.words == "all other"


@dataclass
class Row:
    bands: list[Band]
    cells: list


@dataclass
class Table:
    """A two-way table has a subject `across`, with a band for each of its `columns`."""

    subjects: list[str]
    rows: list[Row]
    across: str | None = None
    columns: list[Band] = field(default_factory=list)
    preferred_row: int | None = None


@dataclass
class Provision:
    """`rules` has a table or a list of definitions for each name. `read_as_outranking` is a reading's rank."""

    citation: str
    notwithstanding: list[str] = field(default_factory=list)
    read_as_outranking: list[str] = field(default_factory=list)
    rules: dict[str, Table | list[Definition]] = field(default_factory=dict)


@dataclass
class Rulebook:
    """The first provision holds the others. The one decision, `ask`, gives the `outputs`."""

    provisions: list[Provision]
    arguments: dict[str, list[str]] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    outputs: list[str] = field(default_factory=list)
    claims: dict[str, Definition] = field(default_factory=dict)
    urgent_by_default: bool = False


def every_case(names=INPUTS):
    for values in product(*(VALUES[name] for name in names)):
        yield {name: value for name, value in zip(names, values, strict=True) if value is not LEFT_OUT}


def every_call(book, name):
    """A rule with each set of arguments, as the one output of a decision."""
    return [{name: ("rule", name, *passed.values())} for passed in every_case(book.arguments[name])]


def as_baseline(book):
    changes = [{"add": citation, **keys} for citation, keys in _contents(book).items()]
    return _as_yaml({"format": 1, "baseline": "2020-01-02", "changes": changes})


def as_filing(old, new):
    """The filing that turns one rulebook into another with the same provisions and names."""
    before = _contents(old)
    changes = [
        {"amend": citation, **keys} for citation, keys in _contents(new).items() if keys != before[citation]
    ]
    head = {"format": 1, "filing": FILING, "status": "effective", "operative": "2021-01-04"}
    return _as_yaml({**head, "changes": changes})


def _as_yaml(file):
    return yaml.safe_dump(file, sort_keys=False, width=1000)


def _contents(book):
    contents = {provision.citation: _content(book, provision) for provision in book.provisions}
    contents[book.provisions[0].citation] |= {
        "scope": "test",
        "types": {"small": "integer, at least 0, at most 2"},
        "inputs": {
            "size": "integer, at least 0, at most 3",
            "side": f"one of {', '.join(SIDES)}",
            "quote": "integer, optional, at least 0, at most 2",
            "urgent": f"boolean, default {_expression(book.urgent_by_default)}",
        },
        "decisions": {"ask": book.outputs},
        "claims": {sentence: _definition(claim) for sentence, claim in book.claims.items()},
    }
    return contents


def _content(book, provision):
    rules, tables, readings = {}, {}, []
    if provision.read_as_outranking:
        readings.append({"outranks": provision.read_as_outranking})
    for name, source in provision.rules.items():
        signature = _call(name, book.arguments[name])
        if not isinstance(source, Table):
            rules[signature] = [_definition(definition) for definition in source]
            continue
        table_name = f"{name}_table_{book.provisions.index(provision)}"
        tables[table_name] = _table(source, signature)
        if source.preferred_row:
            readings.append({"prefer": {"table": table_name, "row": source.preferred_row}})
    return {
        "text": "Words.",
        "notwithstanding": [*provision.notwithstanding],
        "rules": rules,
        "tables": tables,
        "readings": [{"reading": "It prevails.", "reason": "It is narrower.", **one} for one in readings],
    }


def _table(table, signature):
    rows = [[*(band.words for band in row.bands), *map(_expression, row.cells)] for row in table.rows]
    keys = {
        "when": {subject.title(): subject for subject in table.subjects},
        "rows": "\n".join(" | ".join(row) for row in rows),
    }
    if not table.across:
        return {**keys, "then": {"Value": signature}}
    columns = " | ".join(band.words for band in table.columns)
    return {**keys, "across": {"Across": table.across}, "columns": columns, "cells": signature}


def _definition(definition):
    value = _expression(definition.value)
    return value if definition.when is None else f"{value} when {_expression(definition.when)}"


def _call(name, arguments):
    return f"{name}({', '.join(arguments)})" if arguments else name


def _expression(expression):
    match expression:
        case bool():
            return "yes" if expression else "no"
        case int() | str():
            return str(expression)
        case ("refuse", reason):
            return f'(refuse "{reason}")'
        case ("rule", name, *arguments):
            return _call(name, [_expression(argument) for argument in arguments])
        case ("ordinary", name, *arguments):
            return f"ordinary({_expression(('rule', name, *arguments))})"
        case ("if", *operands):
            return "(if {} then {} else {})".format(*map(_expression, operands))
        case ("min" | "max" as function, *operands):
            return _call(function, [_expression(operand) for operand in operands])
        case ("not", operand):
            return f"(not {_expression(operand)})"
        case (test, operand):
            return f"({_expression(operand)} {test})"
        case (operator, left, right):
            return f"({_expression(left)} {operator} {_expression(right)})"
