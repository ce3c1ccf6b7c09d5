"""Writes YAML that a lawyer can read and that means the same to rulec and to an editor."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

WIDTH = 100
_TAG_OR_CHARACTER = r"(?:\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}|\S)+"
# What other YAML tools would change: ".07", "6.10", "9:30", "0100", "ON", "null".
_RETYPED = re.compile(
    r"(?i)[-+]?(?:[\d_]*\.[\d_]*0|\.\d+|\d+\.|0[\dxob]\w*|[\d_]+(?::\d+)+|[\d.]+e[-+]?\d+)|on|off|null|repealed|~|=|<<"
)


@dataclass(frozen=True)
class Prose:
    """Jinja source with a blank line between paragraphs. It is wrapped anew; a table's rows are not."""

    source: str


@dataclass(frozen=True)
class Remark:
    """A value with a comment after it."""

    value: str
    comment: str


@dataclass(frozen=True)
class Verbatim:
    """A value that is already YAML."""

    text: str


def schema_line(schema: str) -> str:
    return f"# yaml-language-server: $schema={schema}"


def document(data: Mapping[str, Any], schema: str | None, comment: str = "") -> str:
    """`schema` is the path from this file to the JSON Schema."""
    lines = [schema_line(schema)] if schema else []
    lines += [
        f"# {line}".rstrip() for paragraph in comment.splitlines() for line in _wrapped(paragraph, WIDTH - 2)
    ]
    for key, value in data.items():
        lines += [""] * (key == "changes") + list(entry(key, value, 0))
    return "\n".join(lines) + "\n"


def entry(key: str, value: Any, indent: int) -> Iterator[str]:
    head = f"{' ' * indent}{scalar(key)}:"
    if isinstance(value, Remark):
        yield f"{head} {scalar(value.value) if value.value else '{}'}  # {value.comment}"
    elif isinstance(value, Verbatim):
        yield f"{head} {value.text}"
    elif isinstance(value, Prose):
        yield from _prose(head, value.source, indent + 2)
    elif isinstance(value, Mapping | list | tuple):
        yield from _collection(key, head, value, indent + 2)
    else:
        yield from _text(head, str(value), indent + 2)


def item(value: Any, indent: int) -> Iterator[str]:
    margin = " " * indent
    if isinstance(value, Mapping) and value:
        first, *rest = (line for key, each in value.items() for line in entry(key, each, indent + 2))
        yield from (f"{margin}- {first.lstrip()}", *rest)
    elif isinstance(value, Mapping | list | tuple):
        yield f"{margin}- {flow(value)}"
    else:
        yield from _text(f"{margin}-", str(value), indent + 2)


def _collection(key: str, head: str, value: Mapping[str, Any] | Sequence[Any], indent: int) -> Iterator[str]:
    members = list(value.values() if isinstance(value, Mapping) else value)
    # In `rules`, brackets would turn several definitions into one list.
    compact = key in ("when", "then", "across", "given", "expect") or isinstance(value, tuple)
    simple = all(isinstance(each, str) and "\n" not in each for each in members)
    if not value or (compact and simple and (isinstance(value, tuple) or len(head + flow(value)) < WIDTH)):
        yield f"{head} {flow(value)}"
        return
    yield head
    keys = list(value) if isinstance(value, Mapping) else []
    for index, member in enumerate(members):
        if index and key in ("changes", "provisions") and isinstance(member, Mapping) and len(member) > 0:
            yield ""
        yield from (entry(keys[index], member, indent) if keys else item(member, indent))


def flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{flow(key)}: {flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    return _quoted(value) if re.search(r"[,\[\]{}:?]", value) else scalar(value)


def scalar(text: str) -> str:
    """The text itself where that is safe, and otherwise in quotes."""
    unsafe = (
        not text
        or text != text.strip()
        or (text[0] in "-?:,[]{}#&*!|>'\"%@`“‘" and not re.match(r"-[\d$]", text))
        or re.search(r":( |$)| #|[\n\t]", text)
        or _RETYPED.fullmatch(text)
    )
    return _quoted(text) if unsafe else text


def _quoted(text: str) -> str:
    if not text.isprintable() or not re.search(r'["\\]', text):
        return json.dumps(text, ensure_ascii=False)
    return "'" + text.replace("'", "''") + "'"


def _text(head: str, text: str, indent: int) -> Iterator[str]:
    lines = text.rstrip("\n").split("\n")
    if "\n" in text and lines[0][:1].strip():
        yield f"{head} {'>' if len(lines) == 1 and '|' not in text else '|'}"
        lines = _folded(lines[0], indent) if len(lines) == 1 and "|" not in text else lines
        yield from (f"{' ' * indent}{line}".rstrip() for line in lines)
    elif len(head) + len(text) >= WIDTH and text == " ".join(text.split()) and " " in text:
        yield f"{head} >-"
        yield from (" " * indent + line for line in _folded(text, indent))
    else:
        yield f"{head} {scalar(text)}"


def _folded(text: str, indent: int) -> list[str]:
    return _wrapped(text, max(40, WIDTH - indent)) if text == " ".join(text.split()) else [text]


def _prose(head: str, source: str, indent: int) -> Iterator[str]:
    paragraphs = [each.strip() for each in re.split(r"\n\s*\n", source) if each.strip()]
    # Statements may build rows or paragraphs, so their line breaks are left alone.
    fixed = [each.startswith("|") or ("{%" in each and "\n" in each) for each in paragraphs]
    if len(paragraphs) <= 1 and not any(fixed):
        words = " ".join(source.split())
        # In a block, a drafter may type a colon or a # without YAML taking it for something else.
        is_heading = head.strip() == "heading:" and scalar(words) == words and len(head) + len(words) < WIDTH
        if not words or is_heading:
            yield f"{head} {scalar(words)}"
            return
    yield f"{head} {'|' if len(paragraphs) > 1 or any(fixed) else '>'}"
    for index, paragraph in enumerate(paragraphs):
        lines = paragraph.split("\n") if fixed[index] else _wrapped(paragraph, max(40, WIDTH - indent))
        yield from [""] * bool(index) + [" " * indent + line.strip() for line in lines]


def _wrapped(text: str, width: int) -> list[str]:
    """Never breaks a tag, nor starts a line with a bar, which would look like a table."""
    lines = [""]
    for word in re.findall(_TAG_OR_CHARACTER, " ".join(text.split())):
        if lines[-1] and len(lines[-1]) + len(word) >= width and word[0] != "|":
            lines.append(word)
        else:
            lines[-1] += f" {word}" if lines[-1] else word
    return lines
