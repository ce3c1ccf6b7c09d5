"""A decision's inputs as the fields of a form, and the form's entries as inputs.

An entry is named `in.NAME`, or `in.NAME.ROW.FIELD` for a cell in a table of records.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from rulec.book.signatures import describe_decision, describe_type
from rulec.book.version import BookVersion
from rulec_runtime.errors import fault
from rulec_runtime.inputs import parse_json
from rulec_runtime.phrasing import yes_or_no
from rulec_runtime.types import Type

PREFIX = "in."
_CELL = re.compile(r"in\.(?P<input>\w+)\.(?P<row>[0-9]{1,6})\.(?P<column>\w+)")
# An item that a comma and a space cannot be part of.
_SIMPLE = re.compile(r"[\w$%./-]+( [a-z]+)*")


@dataclass(frozen=True)
class FormField:
    """The field for one input. `only` is "first" or "second" if just that one of two versions uses it."""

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
    def columns(self) -> list["FormField"]:
        return [FormField(name, type) for name, type in (self.type.item or self.type).fields]

    @property
    def hint(self) -> str:
        if self.columns or self.choices:
            return ""
        if self.type.item:
            hint = f"a list, with a comma and a space between items, each {describe_type(self.type.item)}"
            return hint if self.default == "[]" else f"{hint}; type [] for an empty list"
        hint = describe_type(self.type)
        sample = {"date": "2021-07-01", "time": "3:25 p.m."}.get(self.type.kind)
        return f"{hint}, such as {sample}" if sample else hint


def fields(decision: str, versions: Sequence[BookVersion]) -> list[FormField]:
    """The inputs that any of the versions uses, as the last of them declares each."""
    having = [version for version in versions if decision in version.decisions]
    form: dict[str, FormField] = {}
    for version in reversed(having):
        only = ""
        if len(having) > 1:
            only = "first" if version is having[0] else "second"
        for field in _fields_at(version, decision, only):
            later = form.get(field.name)
            form[field.name] = _shared_field(field, later) if later else field
    return list(form.values())


def _fields_at(version: BookVersion, decision: str, only: str) -> Iterator[FormField]:
    used = {declared.name: declared for declared in version.compiled.program(decision).inputs.values()}
    for described in describe_decision(version.compiled, decision)["inputs"]:
        if declared := used.get(described["name"]):
            yield FormField(
                name=declared.name,
                type=declared.type,
                required=declared.required,
                default=described["default"] or "",
                about=declared.about,
                only=only,
            )


def _shared_field(earlier: FormField, later: FormField) -> FormField:
    """One field for an input that both versions use. It offers the choices of either."""
    choices = tuple(dict.fromkeys((*later.type.choices, *earlier.type.choices)))
    return FormField(
        name=later.name,
        type=replace(later.type, choices=choices),
        required=later.required or earlier.required,
        default=later.default if later.default == earlier.default else "each version’s own",
        about=later.about,
    )


def entry_text(value: Any) -> str:
    """A value as it is typed into one field: a simple list has no brackets, and anything nested is JSON."""
    if isinstance(value, bool):
        return yes_or_no(value)
    if isinstance(value, list) and value:
        items = list(map(entry_text, value))
        if all(_SIMPLE.fullmatch(item) and item != "none" for item in items):
            return ", ".join(items)
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return "" if value is None else str(value)


def _fills_a_row(value: Any) -> bool:
    """Whether a value is a record that would not leave its row blank. Blank rows are ignored."""
    return isinstance(value, dict) and any(map(entry_text, value.values()))


def entries(inputs: Mapping[str, Any]) -> dict[str, str]:
    """What a person would type into the form to give these inputs, which are plain JSON or YAML data."""
    typed: dict[str, str] = {}
    for name, value in inputs.items():
        records = value if isinstance(value, list) else [value]
        if records and all(map(_fills_a_row, records)):
            for row, record in enumerate(records, 1):
                typed |= {f"{PREFIX}{name}.{row}.{key}": entry_text(cell) for key, cell in record.items()}
        else:
            typed[PREFIX + name] = entry_text(value)
    return typed


def table_rows(typed: Mapping[str, str]) -> dict[str, list[dict[str, str]]]:
    """The rows that are not blank, for each input that is entered as a table."""
    tables: defaultdict[str, defaultdict[int, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for key, text in typed.items():
        if (cell := _CELL.fullmatch(key)) and text.strip():
            tables[cell["input"]][int(cell["row"])][cell["column"]] = text
    return {name: [rows[number] for number in sorted(rows)] for name, rows in tables.items()}


def strays(typed: Mapping[str, str], form: Sequence[FormField]) -> dict[str, str]:
    """Entries for which the form has no field. They are shown too, so that choosing another version loses none."""
    columns = {field.name: [column.name for column in field.columns] for field in form}

    def has_field(key: str) -> bool:
        cell = _CELL.fullmatch(key)
        if cell:
            return cell["column"] in columns.get(cell["input"], ())
        return key.removeprefix(PREFIX) in columns

    return {key: text for key, text in typed.items() if text.strip() and not has_field(key)}


def _parsed(text: str, type: Type | None) -> Any:
    if type and type.kind == "record":
        with suppress(ValueError):
            return parse_json(text)
    return text


def _table_value(rows: list[dict[str, str]], type: Type) -> Any:
    """The record, or the list of records, that a table's rows give."""
    column_types = dict((type.item or type).fields)
    records = [
        {column: _parsed(text, column_types.get(column)) for column, text in row.items()} for row in rows
    ]
    return records[0] if type.kind == "record" and len(records) == 1 else records


def inputs(typed: Mapping[str, str], form: Sequence[FormField]) -> dict[str, Any]:
    """The inputs that a form's entries give. An entry with no field is kept, so that the decision reports it."""
    types = {field.name: field.type for field in form}
    given = {}
    for key, text in typed.items():
        name = key.removeprefix(PREFIX)
        if name and text.strip() and not _CELL.fullmatch(key):
            given[name] = _parsed(text, types.get(name))
    for name, rows in table_rows(typed).items():
        if name in given:
            message = f"input `{name}` has rows, and is also given whole or marked as empty"
            raise fault("bad-input", message, input=name, help="clear one or the other")
        given[name] = _table_value(rows, types.get(name, Type("list")))
    return given
