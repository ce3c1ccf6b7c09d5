"""What schema.json says of an entry: its description, and the keys and words that it may hold."""

import json
from functools import cache
from typing import Any

from rulec.lsp.reading.entries import ITEM, Entry
from rulec.source.filing_model import VERBS
from rulec.source.positions import FORMAT
from rulec.source.schema import SCHEMA_PATH

Schema = dict[str, Any]


@cache
def _definitions() -> dict[str, Schema]:
    definitions: dict[str, Schema] = json.loads(SCHEMA_PATH.read_text(encoding="utf-8"))["$defs"]
    return definitions


def format_of(root: Entry) -> int:
    return 1 if root.words_of("format") == "1" else FORMAT


def schema_of(entry: Entry, *, is_settings: bool) -> Schema:
    """The part of the schema that describes an entry. It is empty for an unknown key."""
    root, *steps = entry.lineage()
    schema = _definitions()["rulebook"] if is_settings else _schema_of_file(root)
    for step in steps:
        if step.key == ITEM:
            schema = _resolved(schema.get("items", {}), step)
        elif step.has_key:
            inner = schema.get("properties", {}).get(step.key) or schema.get("additionalProperties") or {}
            schema = _resolved(inner, step)
    return schema | schema.get("in format 1", {}) if format_of(root) == 1 else schema


def keys_of(schema: Schema, format: int) -> dict[str, str]:
    """The keys that a file of this format may have there, each with its description."""
    keys = schema.get("properties", {}).items()
    described = {key: _dereferenced(inner) for key, inner in keys}
    return {
        key: found.get("description", "")
        for key, found in described.items()
        if found.get("since", 1) <= format
    }


def _schema_of_file(root: Entry) -> Schema:
    filing, baseline = _definitions()["filing"], _definitions()["baseline"]
    if root.child("baseline"):
        return baseline
    return filing if root.child("filing") else {"properties": baseline["properties"] | filing["properties"]}


def _dereferenced(schema: Schema) -> Schema:
    while "$ref" in schema:
        own = dict(schema)
        schema = _definitions()[own.pop("$ref").rpartition("/")[2]] | own
    return schema


def _resolved(schema: Schema, entry: Entry) -> Schema:
    """The schema with each of its conditions decided by what the entry holds."""
    schema = _dereferenced(schema)
    while "if" in schema:
        branch = schema["then" if _holds(schema["if"], entry) else "else"]
        own = {key: value for key, value in schema.items() if key not in ("if", "then", "else")}
        schema = _dereferenced(branch) | own
    if "anyOf" in schema:
        # A change that has no verb yet.
        verbs = {verb: {"description": _definitions()[verb]["description"]} for verb in VERBS}
        return schema | {"properties": verbs}
    return schema


def _holds(condition: Schema, entry: Entry) -> bool:
    if "required" in condition:
        return all(map(entry.child, condition["required"]))
    is_list = entry.child(ITEM) is not None
    return is_list if condition["type"] == "array" else bool(entry.children) and not is_list
