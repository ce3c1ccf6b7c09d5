"""Checks a file's structure against schema.json, in words that a lawyer can act on."""

import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from rulec.source.positions import Report, Scalar
from rulec.source.yaml_tree import Mapping, Sequence, Tree, plain, start_of
from rulec_runtime.phrasing import did_you_mean, listed

SCHEMA_PATH = Path(__file__).with_name("schema.json")
_VERBS = ("add", "amend", "repeal", "move")
_SHAPES = {"object": "a set of `key: value` lines", "array": "a list, with `-` before each item"}


@cache
def _validator(kind: str) -> Draft202012Validator:
    definitions = json.loads(SCHEMA_PATH.read_text(encoding="utf-8"))["$defs"]

    # Looking references up takes most of jsonschema's time. Tying them in first gives a cyclic schema.
    def tie(schema: Any) -> None:
        parts = list(
            schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ()
        )
        for part in parts:
            tie(part)
        if isinstance(schema, dict) and "$ref" in schema:
            references.append(schema)

    references: list[dict[str, Any]] = []
    tie(definitions)
    for schema in references:
        while "$ref" in schema:
            schema.update(definitions[schema.pop("$ref").rpartition("/")[2]])
    return Draft202012Validator(definitions[kind])


def validate(tree: Tree, kind: str, report: Report) -> None:
    """Reports each fault and prunes it from `tree`, so that later stages can check the rest."""
    errors = list(_validator(kind).iter_errors(plain(tree)))
    located = [(error, _descend(tree, error.absolute_path)) for error in errors]
    for error, chain in located:
        _explain(error, chain, report)
    for error, chain in located:
        if error.validator == "additionalProperties":
            for key in _unknown_keys(error):
                _as_mapping(chain[-1]).values.pop(key)
        elif error.validator != "required" and len(chain) > 1:
            _remove(chain[-2], chain[-1])


def _as_mapping(tree: Tree) -> Mapping:
    assert isinstance(tree, Mapping)
    return tree


def _descend(tree: Tree, path: Iterable[Any]) -> list[Tree]:
    chain = [tree]
    for step in path:
        holder = chain[-1]
        chain.append(holder.items[step] if isinstance(holder, Sequence) else _as_mapping(holder).values[step])
    return chain


def _remove(holder: Tree, faulty: Tree) -> None:
    if isinstance(holder, Sequence):
        holder.items = [item for item in holder.items if item is not faulty]
    elif isinstance(holder, Mapping):
        holder.values = {key: value for key, value in holder.values.items() if value is not faulty}


def _unknown_keys(error: Any) -> list[str]:
    return [key for key in error.instance if key not in error.schema["properties"]]


def _explain(error: ValidationError, chain: list[Tree], report: Report) -> None:
    schema: Any = error.schema
    found, path = chain[-1], list(error.absolute_path)
    named = next((step for step in reversed(path) if isinstance(step, str)), None)
    subject = (
        "this file" if named is None else f"`{named}`" if named == path[-1] else f"this item of `{named}`"
    )
    holder = chain[-2] if len(chain) > 1 else None
    place = (holder.keys[str(path[-1])] if isinstance(holder, Mapping) else start_of(found)).span
    match error.validator:
        case "additionalProperties":
            for key in _unknown_keys(error):
                advice = did_you_mean(
                    key, schema["properties"], f"the keys here are {listed(schema['properties'])}"
                )
                if key == "provisions" and "amend" in schema["properties"]:
                    advice = "give each provision under it an `amend` or `add` of its own"
                report.add(
                    _as_mapping(found).keys[key].span,
                    "unknown-key",
                    f"`{key}` is not a key here",
                    help=advice,
                )
        case "required":
            keys = _as_mapping(found).values
            strays = [key for key in keys if key not in schema["properties"]]
            missing = [key for key in schema["required"] if key not in keys and not did_you_mean(key, strays)]
            if missing:
                advice = "; ".join(
                    f"`{key}`: {schema['properties'][key]['description'].rstrip('.')}" for key in missing
                )
                report.add(
                    place,
                    "missing-key",
                    f"{subject} needs {listed(f'`{key}`' for key in missing)}",
                    help=advice,
                )
        case "enum" if isinstance(found, Scalar):
            allowed = [word for word in schema["enum"] if isinstance(word, str)]
            message = f"{subject} must be {listed(allowed, 'or')}, not `{found.text}`"
            report.add(
                found.span, "bad-value", message, help=did_you_mean(found.text, allowed, "use one of those")
            )
        case "anyOf" if isinstance(found, Mapping):
            guess = next(
                filter(None, (did_you_mean(key, _VERBS) for key in found.keys)), "add one, with a citation"
            )
            first = next(iter(found.keys.values()), found.start)
            report.add(
                first.span, "missing-key", "a change needs `add`, `amend`, `repeal` or `move`", help=guess
            )
        case "anyOf":
            pass
        case "minProperties" | "maxProperties":
            report.add(
                place, "bad-value", f"{subject} must have exactly one entry", help=schema["description"]
            )
        case _:
            shape = _SHAPES.get(str(schema.get("type")), "a single value")
            advice = schema.get(
                "description", "if it is text that begins with a bracket, put it in single quotes"
            )
            if shape == "a single value":
                advice = "if it begins with `[`, `{` or `- `, or holds a colon, put the whole value in single quotes"
            report.add(place, "bad-value", f"{subject} must be {shape}", help=advice)
