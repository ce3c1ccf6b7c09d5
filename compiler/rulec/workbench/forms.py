"""A decision's inputs as the fields of a form, and the form's entries as inputs.

An entry is named `in.NAME`, or `in.NAME.ROW.FIELD` for a cell in a table of records.
"""

import json
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from rulec.book.signatures import describe_decision, describe_type
from rulec.book.version import BookVersion
from rulec_runtime.errors import fault
from rulec_runtime.inputs import parse_json
from rulec_runtime.types import Type

PREFIX = "in."
_CELL = re.compile(r"in\.(\w+)\.([0-9]{1,6})\.(\w+)")
# An item that a comma and a space cannot be part of.
_SIMPLE = re.compile(r"[\w$%./-]+( [a-z]+)*")


@dataclass(frozen=True)
class Field:
    """`only` is "first" or "second" if just that one of two versions uses the input."""

    name: str
    type: Type
    required: bool = False
    default: str = ""
    about: str = ""
    only: str = ""

    @property
    def choices(self) -> tuple[str, ...]:
        return ("yes", "no") if self.type.kind == "boolean" else self.type.choices

    @property
    def columns(self) -> list["Field"]:
        return [Field(name, type) for name, type in (self.type.item or self.type).fields]

    @property
    def hint(self) -> str:
        if self.columns or self.choices:
            return ""
        if self.type.item:
            emptying = "" if self.default == "[]" else "; type [] for an empty list"
            return f"a list, with a comma and a space between items, each {describe_type(self.type.item)}{emptying}"
        return describe_type(self.type) + (", such as 2021-07-01" if self.type.kind == "date" else "")


def fields(decision: str, versions: Sequence[BookVersion]) -> list[Field]:
    """The inputs that any of the versions uses, as the last of them declares each."""
    found: dict[str, Field] = {}
    having = [version for version in versions if decision in version.decisions]
    for version in reversed(having):
        compiled = version.compiled
        declared = {one.name: one for one in compiled.program(decision).inputs.values()}
        for described in describe_decision(compiled, decision)["inputs"]:
            name, default = described["name"], described["default"] or ""
            if (one := declared.get(name)) and (later := found.get(name)):
                choices = tuple(dict.fromkeys((*later.type.choices, *one.type.choices)))
                either = later.default if later.default == default else "each version’s own"
                type = replace(later.type, choices=choices)
                found[name] = Field(name, type, later.required or one.required, either, later.about)
            elif one:
                only = "" if len(having) == 1 else "first" if version is having[0] else "second"
                found[name] = Field(name, one.type, one.required, default, one.about, only)
    return list(found.values())


def as_typed(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and value:
        items = list(map(as_typed, value))
        if all(_SIMPLE.fullmatch(item) and item != "none" for item in items):
            return ", ".join(items)
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return "" if value is None else str(value)


def entries(inputs: Mapping[str, Any]) -> dict[str, str]:
    """What a person would type into the form to give these inputs, which are plain JSON or YAML data."""
    typed: dict[str, str] = {}
    for name, value in inputs.items():
        records = value if isinstance(value, list) else [value]
        if records and all(isinstance(one, dict) and any(map(as_typed, one.values())) for one in records):
            for row, record in enumerate(records, 1):
                typed |= {f"{PREFIX}{name}.{row}.{key}": as_typed(cell) for key, cell in record.items()}
        else:
            typed[PREFIX + name] = as_typed(value)
    return typed


def table_rows(typed: Mapping[str, str]) -> dict[str, list[dict[str, str]]]:
    """By input, the rows that are not blank."""
    tables: defaultdict[str, defaultdict[int, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for key, text in typed.items():
        if (cell := _CELL.fullmatch(key)) and text.strip():
            tables[cell[1]][int(cell[2])][cell[3]] = text
    return {name: [rows[number] for number in sorted(rows)] for name, rows in tables.items()}


def strays(typed: Mapping[str, str], form: Sequence[Field]) -> dict[str, str]:
    """Entries for which the form has no field. They are shown too, so that choosing another version loses none."""
    columns = {field.name: [column.name for column in field.columns] for field in form}

    def has_field(key: str) -> bool:
        cell = _CELL.fullmatch(key)
        return cell[3] in columns.get(cell[1], ()) if cell else key.removeprefix(PREFIX) in columns

    return {key: text for key, text in typed.items() if text.strip() and not has_field(key)}


def _parsed(text: str, type: Type | None) -> Any:
    if type and type.kind == "record":
        with suppress(ValueError):
            return parse_json(text)
    return text


def inputs(typed: Mapping[str, str], form: Sequence[Field]) -> dict[str, Any]:
    """An entry for which the form has no field is kept, so that the decision reports it."""
    types = {field.name: field.type for field in form}
    given = {
        name: _parsed(text, types.get(name))
        for key, text in typed.items()
        if text.strip() and not _CELL.fullmatch(key) and (name := key.removeprefix(PREFIX))
    }
    for name, rows in table_rows(typed).items():
        if name in given:
            message = f"input `{name}` has rows, and is also given whole or marked as empty"
            raise fault("bad-input", message, input=name, help="clear one or the other")
        type = types.get(name, Type("list"))
        cells = dict((type.item or type).fields)
        records = [{key: _parsed(text, cells.get(key)) for key, text in row.items()} for row in rows]
        given[name] = records[0] if type.kind == "record" and len(records) == 1 else records
    return given
