"""Describes the JSON API in OpenAPI 3.1, with the inputs and outputs of each decision."""

from collections.abc import Mapping
from importlib.metadata import version as installed_version
from typing import Any

from rulec.book.rulebook import Book
from rulec.book.signatures import describe_decision, describe_type
from rulec.ir.nodes import Program
from rulec.workbench.views.decision_versions import every_decision, last_with
from rulec_runtime.types import DECIMAL_KINDS, WHOLE_KINDS, Type

Schema = dict[str, Any]

# Each format's file suffix and media type. The first is the default.
FORMATS = {
    "text": ("txt", "text/plain"),
    "markdown": ("md", "text/markdown"),
    "html": ("html", "text/html"),
    "docx": ("docx", "application/vnd.openxmlformats-officedocument.wordprocessingml.document"),
    "pdf": ("pdf", "application/pdf"),
}

_TEXT: Schema = {"type": "string"}
_TEXT_OR_NULL: Schema = {"type": ["string", "null"]}
_WHOLE_OR_NULL: Schema = {"type": ["integer", "null"]}
_OBJECT: Schema = {"type": "object"}
_BOOLEAN: Schema = {"type": "boolean"}
_VERSION = "A date, a file number, `before:` a file number, or a digest."


def _object(optional: Schema | None = None, /, **required: Schema) -> Schema:
    return {"type": "object", "properties": required | (optional or {}), "required": list(required)}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _json(description: str, schema: Schema) -> Schema:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def value_schema(type: Type, *, given: bool) -> Schema:
    """The schema of a value. `given` is true for an input, which may take more forms than an output."""
    schema = _kind_schema(type, given)
    if type.optional:
        json_types = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
        schema["type"] = [*json_types, "null"]
        if "enum" in schema:
            schema["enum"].append(None)
    return {**schema, "description": describe_type(type)}


def _kind_schema(type: Type, given: bool) -> Schema:
    match type.kind:
        case "list":
            return _list(value_schema(type.items, given=given))
        case "record":
            return _record_schema(type, given)
        case "choice":
            return {"type": "string", "enum": list(type.choices)}
        case "date":
            return {"type": "string", "format": "date"}
        case _:
            return {"type": _json_type(type, given)}


def _record_schema(type: Type, given: bool) -> Schema:
    fields = {name: value_schema(field, given=given) for name, field in type.fields}
    needed = [name for name, field in type.fields if not (given and field.optional)]
    return {"type": "object", "properties": fields, "required": needed, "additionalProperties": False}


def _json_type(type: Type, given: bool) -> str | list[str]:
    """The JSON type of a single value. An input's figure may be a number, or text as people write it."""
    if type.kind == "boolean":
        return "boolean"
    if type.kind in WHOLE_KINDS:
        return ["integer", "string"] if given else "integer"
    if given and type.kind in DECIMAL_KINDS and type.kind != "percent":
        return ["string", "number"]
    return "string"


def _operation(name: str, summary: str, reply: Schema, *parameters: Schema) -> Schema:
    replies = {"200": reply, "default": {"$ref": "#/components/responses/Fault"}}
    return {"operationId": name, "summary": summary, "parameters": list(parameters), "responses": replies}


def _parameter(name: str, description: str, schema: Schema = _TEXT) -> Schema:
    return {"name": name, "in": "query", "description": description, "schema": schema}


def _case_schema(described_inputs: list[dict[str, Any]], types: Mapping[str, Type]) -> Schema:
    """The body of a request to decide a case."""
    inputs = {}
    for described in described_inputs:
        name = described["name"]
        inputs[name] = value_schema(types[name], given=True) | {"description": described["description"]}
    needed = ", ".join(described["name"] for described in described_inputs if described["required"])
    about = ""
    if needed:
        about = f"These have no default, and are needed if the evaluation reaches them: {needed}."
    fields = {
        "inputs": _object(inputs) | {"additionalProperties": False, "description": about},
        "at": _TEXT | {"description": f"{_VERSION} By default, today."},
        "explain": _BOOLEAN | {"description": "Add each step, and the readings that bear on the answer."},
    }
    return _object(fields) | {"additionalProperties": False}


def _answer_schema(program: Program) -> Schema:
    outputs = {name: value_schema(expr.type, given=False) for name, expr in program.outputs.items()}
    return _object(
        {"steps": _list(_OBJECT), "notes": _list(_OBJECT)},
        decision=_TEXT,
        version=_TEXT,
        digest=_TEXT,
        calendar={"type": ["string", "null"]},
        inputs=_OBJECT,
        outputs=_object(outputs),
        warnings=_list(_TEXT),
    )


def _evaluation(book: Book, decision: str) -> Schema:
    """The operation that decides one case."""
    version = last_with(book, decision)
    compiled = version.compiled
    described = describe_decision(compiled, decision)
    case = _case_schema(described["inputs"], compiled.input_types(decision))
    answer = _answer_schema(compiled.program(decision))
    summary = f"Decide one case under {described['citation']}"
    return _operation(f"evaluate_{decision}", summary, _json("The decision.", answer)) | {
        "description": f"The types are those at {version.name}. Every version accepts the inputs of all.",
        "requestBody": _json("The case.", case) | {"required": True},
    }


_FILING = _object(
    number=_TEXT,
    amendment={"type": "integer"},
    title=_TEXT,
    status={"enum": ["draft", "pending", "effective", "withdrawn", "suspended", "disapproved"]},
    filed=_TEXT_OR_NULL,
    approved=_TEXT_OR_NULL,
    operative=_TEXT_OR_NULL,
    before=_TEXT,
    after=_TEXT,
)
_VERSIONS = _object(
    exchange=_TEXT, title=_TEXT, filings=_list(_FILING), baselines=_list(_object(title=_TEXT, at=_TEXT))
)
_DECISION = _object(
    name=_TEXT,
    citation=_TEXT,
    inputs=_list(
        _object(name=_TEXT, type=_TEXT, required=_BOOLEAN, default=_TEXT_OR_NULL, description=_TEXT)
    ),
    outputs=_list(_object(name=_TEXT, type=_TEXT)),
)
_VERDICT = _object(
    name=_TEXT,
    verdict={"enum": ["changed", "same", "unknown"]},
    witnesses=_list(_object(inputs=_OBJECT, before=_OBJECT, after=_OBJECT)),
)
_DIFF = _object(
    before=_TEXT,
    after=_TEXT,
    provisions=_list(_object(citation=_TEXT, change=_TEXT, figures=_list(_OBJECT), logic=_list(_OBJECT))),
    decisions=_list(_VERDICT),
    warnings=_list(_TEXT),
)
_DIAGNOSTIC = _object(
    field=_TEXT_OR_NULL | {"description": "The part of the request at fault, such as `at` or `inputs.side`."},
    severity=_TEXT,
    code=_TEXT,
    message=_TEXT,
    help=_TEXT_OR_NULL,
    citation=_TEXT_OR_NULL,
    file=_TEXT_OR_NULL,
    line=_WHOLE_OR_NULL,
    column=_WHOLE_OR_NULL,
)
_PAIR = (
    _parameter("filing", "A file number. Give it, or else both `before` and `after`."),
    _parameter("before", _VERSION),
    _parameter("after", _VERSION),
)
_DOCUMENT = {
    "description": "The document.",
    "content": {media_type: {} for _, media_type in FORMATS.values()},
}
_FORMAT = _parameter("format", "The format.", _TEXT | {"enum": list(FORMATS), "default": "text"})
_GET_OPERATIONS = (
    _operation("versions", "List the filings and baselines", _json("The versions.", _VERSIONS)),
    _operation(
        "decisions",
        "List the decisions of a version",
        _json("The decisions.", _object(version=_TEXT, decisions=_list(_DECISION))),
        _parameter("at", f"{_VERSION} By default, today."),
    ),
    _operation(
        "diff",
        "Compare two versions",
        _json("Changes in text, figures, logic and behaviour.", _DIFF),
        *_PAIR,
        _parameter(
            "quick", "Do not wait for the proofs. Changed logic then has the verdict `unknown`.", _BOOLEAN
        ),
    ),
    _operation(
        "exhibit",
        "Mark a filing's rule text, or two versions",
        _DOCUMENT,
        *_PAIR,
        _FORMAT,
        _parameter(
            "exhibit", "With `filing`: which exhibit.", {"type": "integer", "enum": [5, 4], "default": 5}
        ),
        _parameter("full", "With `filing`: print each changed section in full.", _BOOLEAN),
        _parameter("tracked", "With `docx`: use Word's tracked changes.", _BOOLEAN),
    ),
    _operation(
        "memo",
        "Give a filing's purpose, with what changes and for whom",
        _DOCUMENT,
        _parameter("filing", "The file number.", _TEXT) | {"required": True},
        _FORMAT,
    ),
)


def describe(book: Book) -> Schema:
    paths = {f"/api/{operation['operationId']}": {"get": operation} for operation in _GET_OPERATIONS}
    for decision in every_decision(book):
        paths[f"/api/evaluate/{decision}"] = {"post": _evaluation(book, decision)}
    about = "A 4xx names the field at fault. 409 means that the rule files are broken."
    return {
        "openapi": "3.1.0",
        "info": {"title": book.title or "rulec", "version": installed_version("rulec")},
        "paths": paths,
        "components": {"responses": {"Fault": _json(about, _object(diagnostics=_list(_DIAGNOSTIC)))}},
    }
