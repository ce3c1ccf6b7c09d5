"""Checks a file's structure against schema.json."""

import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from rulec import trees
from rulec.source.positions import Report
from rulec.source.schema_messages import Violation, explain
from rulec.source.tree import Mapping, Sequence, Tree, plain, start_of

SCHEMA_PATH = Path(__file__).with_name("schema.json")


def validate(tree: Tree, kind: str, report: Report) -> None:
    """Reports each fault and prunes it from `tree`, so that later stages can check the rest."""
    format = start_of(tree).file.format
    violations = [_located(error, tree) for error in _validator(kind, format).iter_errors(plain(tree))]
    for violation in violations:
        explain(violation, report)
    for violation in violations:
        _prune(violation)


@cache
def _validator(kind: str, format: int) -> Draft202012Validator:
    definitions = json.loads(SCHEMA_PATH.read_text(encoding="utf-8"))["$defs"]
    # Looking references up takes most of jsonschema's time. Tying them in first gives a cyclic schema.
    schemas = [part for part in trees.bottom_up([definitions], _json_parts) if isinstance(part, dict)]
    for schema in schemas:
        while "$ref" in schema:
            schema.update(definitions[schema.pop("$ref").rpartition("/")[2]])
    for schema in schemas:
        _set_newer_keys_apart(schema, format)
    return Draft202012Validator(definitions[kind])


def _set_newer_keys_apart(schema: dict[str, Any], format: int) -> None:
    """Moves the keys that came after a format from `properties` to `newer`, which only the messages read."""
    keys = schema.get("properties", {})
    newer = [key for key, described in keys.items() if described.get("since", 1) > format]
    if newer:
        schema["properties"] = {key: described for key, described in keys.items() if key not in newer}
        schema["newer"] = newer
    if format == 1:
        schema.update(schema.get("in format 1", {}))


def _json_parts(value: Any) -> Iterable[Any]:
    if isinstance(value, dict):
        return value.values()
    return value if isinstance(value, list) else ()


def _located(error: ValidationError, tree: Tree) -> Violation:
    path = list(error.absolute_path)
    holder: Any = None
    for step in path:
        holder = tree
        tree = holder.items[int(step)] if isinstance(holder, Sequence) else holder.values[step]
    return Violation(keyword=str(error.validator), schema=error.schema, path=path, value=tree, holder=holder)


def _prune(violation: Violation) -> None:
    faulty, holder = violation.value, violation.holder
    if violation.keyword == "required":
        return
    if violation.keyword == "additionalProperties" and isinstance(faulty, Mapping):
        for key in violation.unknown_keys:
            del faulty.values[key]
    elif isinstance(holder, Sequence):
        holder.items = [item for item in holder.items if item is not faulty]
    elif isinstance(holder, Mapping):
        holder.values = {key: value for key, value in holder.values.items() if value is not faulty}
