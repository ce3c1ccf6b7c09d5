"""Writes YAML that a lawyer can read and that means the same to rulec and to an editor."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

WIDTH = 100
_NARROWEST = 40  # Words get at least this many columns, however deep they stand.
# Keys whose values go on one line if they fit. In `rules`, brackets would turn several definitions into one list.
_COMPACT_KEYS = ("when", "then", "across", "given", "expect", "drafted_against")
# Keys whose members are set apart by blank lines.
_SPACED_KEYS = ("changes", "provisions")
_UNSAFE_AT_START = "-?:,[]{}#&*!|>'\"%@`“‘"
_BULLET = re.compile(r"^( *)- ", re.MULTILINE)
_TAG_OR_CHARACTER = r"(?:\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}|\S)+"
# What other YAML tools would change: ".07", "6.10", "9:30", "0100", "ON", "null".
_RETYPED = re.compile(
    r"(?i)[-+]?(?:[\d_]*\.[\d_]*0|\.\d+|\d+\.|0[\dxob]\w*|[\d_]+(?::\d+)+|[\d.]+e[-+]?\d+)|on|off|null|repealed|~|=|<<"
)


@dataclass(frozen=True)
class Prose:
    """Rule text as it is typed, with a blank line between paragraphs. It is wrapped anew; a table's rows are not."""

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
    """The text of a whole file, under a comment. `schema` is the path from this file to the JSON Schema."""
    lines = [schema_line(schema)] if schema else []
    for paragraph in comment.splitlines():
        lines += [f"# {line}".rstrip() for line in _wrapped(paragraph, WIDTH - len("# "))]
    for key, value in data.items():
        if key == "changes":
            lines.append("")
        lines += entry(key, value, 0)
    return "\n".join(lines) + "\n"


def entry(key: str, value: Any, indent: int) -> Iterator[str]:
    """The lines of a key and its value. A tuple is written in brackets, on one line."""
    head = f"{' ' * indent}{scalar(key)}:"
    if isinstance(value, Remark):
        yield f"{head} {scalar(value.value) if value.value else '{}'}  # {value.comment}"
    elif isinstance(value, Verbatim):
        yield f"{head} {value.text}"
    elif isinstance(value, Prose):
        yield from _prose(key, head, value.source, indent + 2)
    elif isinstance(value, Mapping | list | tuple):
        yield from _collection(key, head, value, indent + 2)
    else:
        yield from _text(head, str(value), indent + 2)


def item(value: Any, indent: int) -> Iterator[str]:
    """The lines of one member of a list."""
    margin = " " * indent
    if isinstance(value, Verbatim):
        yield f"{margin}- {value.text}"
    elif isinstance(value, Mapping) and value:
        first, *rest = (line for key, member in value.items() for line in entry(key, member, indent + 2))
        yield from (f"{margin}- {first.lstrip()}", *rest)
    elif isinstance(value, Mapping | list | tuple):
        yield f"{margin}- {flow(value)}"
    else:
        yield from _text(f"{margin}-", str(value), indent + 2)


def _collection(key: str, head: str, value: Mapping[str, Any] | Sequence[Any], indent: int) -> Iterator[str]:
    if _goes_on_one_line(key, head, value):
        yield f"{head} {flow(value)}"
        return
    yield head
    names = list(value) if isinstance(value, Mapping) else []
    for index, member in enumerate(_members(value)):
        if index and key in _SPACED_KEYS and isinstance(member, Mapping) and member:
            yield ""
        yield from (entry(names[index], member, indent) if names else item(member, indent))


def _members(value: Mapping[str, Any] | Sequence[Any]) -> list[Any]:
    return list(value.values() if isinstance(value, Mapping) else value)


def _goes_on_one_line(key: str, head: str, value: Mapping[str, Any] | Sequence[Any]) -> bool:
    if not value:
        return True
    if not all(isinstance(member, str) and "\n" not in member for member in _members(value)):
        return False
    return isinstance(value, tuple) or (key in _COMPACT_KEYS and len(head + flow(value)) < WIDTH)


def flow(value: Any) -> str:
    """A value on one line, as it is written inside brackets."""
    if isinstance(value, Verbatim):
        return value.text
    if isinstance(value, Prose):
        # Outside a `|` block, only a line that is indented is read as going on with its paragraph.
        return flow(re.sub(r"(?<!\n)\n(?!\n)", "\n ", value.source.strip()))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{flow(key)}: {flow(member)}" for key, member in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    return _quoted(value) if re.search(r"[,\[\]{}:?]", value) else scalar(value)


def scalar(text: str) -> str:
    """The text itself where that is safe, and otherwise in quotes."""
    unsafe = (
        not text
        or text != text.strip()
        or (text[0] in _UNSAFE_AT_START and not re.match(r"-[\d$]", text))
        or re.search(r":( |$)| #|[\n\t]", text)
        or _RETYPED.fullmatch(text)
    )
    return _quoted(text) if unsafe else text


def _quoted(text: str) -> str:
    if not text.isprintable() or not re.search(r'["\\]', text):
        return json.dumps(text, ensure_ascii=False)
    return single_quoted(text)


def single_quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _text(head: str, text: str, indent: int) -> Iterator[str]:
    """A string that must read back as it is: in a block if it has line breaks or is long."""
    if "\n" in text and not text[0].isspace():
        yield from _block(head, text.rstrip("\n"), indent)
    elif len(head) + len(text) >= WIDTH and _is_single_spaced(text) and " " in text:
        yield f"{head} >-"
        yield from (" " * indent + line for line in _folded(text, indent))
    else:
        yield f"{head} {scalar(text)}"


def _block(head: str, text: str, indent: int) -> Iterator[str]:
    """Text that ends in a line break. One line is folded, unless it may be a table's row."""
    if "\n" in text or "|" in text:
        yield f"{head} |"
        lines = text.split("\n")
    else:
        yield f"{head} >"
        lines = _folded(text, indent)
    yield from (f"{' ' * indent}{line}".rstrip() for line in lines)


def _is_single_spaced(text: str) -> bool:
    return text == " ".join(text.split())


def _folded(text: str, indent: int) -> list[str]:
    """The text wrapped, unless that would lose some of its spaces."""
    return _wrapped(text, _room(indent)) if _is_single_spaced(text) else [text]


def _room(indent: int) -> int:
    return max(_NARROWEST, WIDTH - indent)


def _prose(key: str, head: str, source: str, indent: int) -> Iterator[str]:
    paragraphs = [paragraph.strip("\n") for paragraph in re.split(r"\n\s*\n", source) if paragraph.strip()]
    if len(paragraphs) > 1 or any(map(_keeps_its_lines, paragraphs)) or _BULLET.search(source):
        yield f"{head} |"
        yield from _paragraph_lines(paragraphs, indent)
        return
    words = " ".join(source.split())
    is_short_heading = key == "heading" and scalar(words) == words and len(head) + len(words) < WIDTH
    if not words or is_short_heading:
        yield f"{head} {scalar(words)}"
    else:
        # In a block, a drafter may type a colon or a # without YAML taking it for something else.
        yield f"{head} >"
        yield from _paragraph_lines(paragraphs, indent)


def _keeps_its_lines(paragraph: str) -> bool:
    """Whether it is a table, or has statements that may build rows or paragraphs from its line breaks."""
    return paragraph.lstrip().startswith("|") or ("{%" in paragraph and "\n" in paragraph)


def _paragraph_lines(paragraphs: list[str], indent: int) -> Iterator[str]:
    for index, paragraph in enumerate(paragraphs):
        if index:
            yield ""
        if _keeps_its_lines(paragraph):
            yield from (" " * indent + line.strip() for line in paragraph.split("\n"))
        else:
            for block in re.split(r"\n(?= *\\*- )", paragraph):
                yield from _block_lines(
                    block, indent, may_indent=bool(index) or not paragraph.startswith(block)
                )


def _block_lines(block: str, indent: int, *, may_indent: bool) -> Iterator[str]:
    """A paragraph or a bullet, wrapped. A bullet hangs, and keeps the margin that gives its level."""
    bullet = _BULLET.match(block)
    margin = indent + (len(bullet[1]) if bullet and may_indent else 0)
    first, *rest = _wrapped(block, _room(margin))
    yield " " * margin + first
    yield from (" " * (margin + (2 if bullet else 0)) + line for line in rest)


def _wrapped(text: str, width: int) -> list[str]:
    """The text in lines of a width.

    It never breaks a tag, nor starts a line with a bar or a dash, which would look like a table or a bullet.
    """
    lines = [""]
    for word in re.findall(_TAG_OR_CHARACTER, " ".join(text.split())):
        if lines[-1] and len(lines[-1]) + len(word) >= width and not re.match(r"\||\\*-$", word):
            lines.append(word)
        else:
            lines[-1] += f" {word}" if lines[-1] else word
    return lines
