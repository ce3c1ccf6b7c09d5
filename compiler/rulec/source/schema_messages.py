"""Explains a fault in a file's structure, in words that a lawyer can act on."""

from dataclasses import dataclass
from typing import Any

from rulec.source.filing_model import VERBS
from rulec.source.positions import USE_FORMAT_2, Report, Scalar, Span
from rulec.source.tree import Mapping, Tree, start_of
from rulec_runtime.phrasing import did_you_mean, listed

_SHAPES = {"object": "a set of `key: value` lines", "array": "a list, with `-` before each item"}


@dataclass(frozen=True)
class Violation:
    """A value that fails a `keyword` of its `schema`. `path` leads to it from the top of the file."""

    keyword: str
    schema: Any
    path: list[str | int]
    value: Tree
    holder: Tree | None

    @property
    def subject(self) -> str:
        named = next((step for step in reversed(self.path) if isinstance(step, str)), None)
        if named is None:
            return "this file"
        return f"`{named}`" if named == self.path[-1] else f"this item of `{named}`"

    @property
    def place(self) -> Span:
        if isinstance(self.holder, Mapping):
            return self.holder.keys[str(self.path[-1])].span
        return start_of(self.value).span

    @property
    def unknown_keys(self) -> list[str]:
        assert isinstance(self.value, Mapping)
        return [key for key in self.value.values if key not in self.schema["properties"]]


def explain(violation: Violation, report: Report) -> None:
    match violation.keyword, violation.value:
        case "additionalProperties", Mapping() as mapping:
            _unknown_keys(violation, mapping, report)
        case "required", Mapping() as mapping:
            _missing_keys(violation, mapping, report)
        case "enum", Scalar() as scalar:
            _wrong_word(violation, scalar, report)
        case "anyOf", Mapping() as mapping:
            _missing_verb(mapping, report)
        case "anyOf", _:
            # A change that is not a mapping is also reported for its shape.
            pass
        case "minProperties", _:
            message = f"{violation.subject} must have an entry"
            report.add(violation.place, "bad-value", message, help=violation.schema["description"])
        case _:
            _wrong_shape(violation, report)


def _unknown_keys(violation: Violation, mapping: Mapping, report: Report) -> None:
    known = violation.schema["properties"]
    for key in violation.unknown_keys:
        if key in violation.schema.get("newer", ()):
            report.add(mapping.keys[key].span, "newer-key", f"`{key}` needs format 2", help=USE_FORMAT_2)
            continue
        advice = did_you_mean(key, known, f"the keys here are {listed(known)}")
        if key == "provisions" and "amend" in known:
            advice = "give each provision under it an `amend` or `add` of its own"
        report.add(mapping.keys[key].span, "unknown-key", f"`{key}` is not a key here", help=advice)


def _missing_keys(violation: Violation, mapping: Mapping, report: Report) -> None:
    # A key that is misspelled is reported as unknown, and not as missing too.
    strays, known = violation.unknown_keys, violation.schema["properties"]
    absent = [key for key in violation.schema["required"] if key not in mapping.values]
    missing = [key for key in absent if not did_you_mean(key, strays)]
    if missing:
        message = f"{violation.subject} needs {listed(f'`{key}`' for key in missing)}"
        advice = "; ".join(f"`{key}`: {known[key]['description'].rstrip('.')}" for key in missing)
        report.add(violation.place, "missing-key", message, help=advice)


def _wrong_word(violation: Violation, scalar: Scalar, report: Report) -> None:
    if scalar.text in violation.schema.get("newer", ()):
        report.add(scalar.span, "newer-key", f"`{scalar.text}` needs format 2", help=USE_FORMAT_2)
        return
    allowed = [word for word in violation.schema["enum"] if isinstance(word, str)]
    message = f"{violation.subject} must be {listed(allowed, 'or')}, not `{scalar.text}`"
    report.add(scalar.span, "bad-value", message, help=did_you_mean(scalar.text, allowed, "use one of those"))


def _missing_verb(change: Mapping, report: Report) -> None:
    guesses = (did_you_mean(key, VERBS) for key in change.keys)
    advice = next(filter(None, guesses), "add one, with a citation")
    first = next(iter(change.keys.values()), change.start)
    report.add(first.span, "missing-key", "a change needs `add`, `amend`, `repeal` or `move`", help=advice)


def _wrong_shape(violation: Violation, report: Report) -> None:
    shape = _SHAPES.get(str(violation.schema.get("type")))
    if shape:
        quoting = "if it is text that begins with a bracket, put it in single quotes"
        advice = violation.schema.get("description", quoting)
    else:
        shape = "a single value"
        advice = "if it begins with `[`, `{` or `- `, or holds a colon, put the whole value in single quotes"
    report.add(violation.place, "bad-value", f"{violation.subject} must be {shape}", help=advice)
