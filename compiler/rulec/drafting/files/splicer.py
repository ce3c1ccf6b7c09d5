"""Writes a changed rule file so that every line and comment that need not change stays as it was."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from rulec import trees
from rulec.drafting.files import yaml_writer
from rulec.drafting.files.editable import Entries, Items, tree_of
from rulec.drafting.files.yaml_writer import Prose, Remark, Verbatim
from rulec.source.positions import Report, Scalar, Span
from rulec.source.tree import Mapping, Sequence, Tree, plain, start_of
from rulec.source.yaml_tree import read_tree
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.files import decode, detect_encoding


class _Splice(NamedTuple):
    """The file's text from `start` up to `end` gives way to `text`."""

    start: int
    end: int
    text: str


def _read(data: bytes, name: str) -> Tree:
    report = Report()
    tree = read_tree(data, name, report)
    report.raise_errors()
    assert tree is not None
    return tree


class Splicer:
    """Change `entries`, and then ask for the `result`."""

    def __init__(self, data: bytes, name: str) -> None:
        tree = _read(data, name)
        assert isinstance(tree, Mapping)
        self.entries = Entries(tree)
        self._data, self._name = data, name
        self._lines = tree.start.file.lines
        self._text = "\n".join(self._lines)
        self._line_starts = list(accumulate((len(line) + 1 for line in self._lines), initial=0))
        self._comments = self._find_comments(tree)

    def change_at(self, place: Span) -> Entries:
        """The item of `changes` in which something stands."""
        position = place.scalar.line, place.scalar.column
        held = (change for change in reversed(self.entries["changes"]) if isinstance(change, Entries))
        return next(
            change for change in held if (change.tree.start.line, change.tree.start.column) <= position
        )

    def result(self) -> bytes:
        """The changed file, in the encoding and with the line endings that it had. It is read back as a check."""
        text = self._text
        splices = sorted(self._of_entries(self.entries, in_brackets=False), key=lambda splice: splice[:2])
        for start, end, new in reversed(splices):
            text = text[:start] + new + text[end:]
        # Reading a file tidies what Word pastes into it, such as non-breaking spaces.
        as_typed = dict(zip(self._lines, decode(self._data, self._name).split("\n"), strict=False))
        encoding = detect_encoding(self._data)
        line_ending = "\r\n" if "\r\n" in self._data.decode(encoding) else "\n"
        text = line_ending.join(as_typed.get(line, line) for line in text.split("\n"))
        data = text.encode("utf-8" if encoding == "cp1252" else encoding)
        if not self._reads_back(data):
            message = "rulec cannot rewrite this file in the form in which it is written"
            advice = "put each key on a line of its own, and write out what `*` repeats"
            raise fault("layout", message, file=self._name, help=advice)
        return data

    def _reads_back(self, data: bytes) -> bool:
        try:
            return bool(_squeezed(_read(data, self._name)) == _squeezed(self.entries))
        except RulecError:
            return False

    def _start(self, tree: Tree) -> int:
        scalar = start_of(tree)
        return self._line_starts[scalar.line] + scalar.column

    def _end(self, tree: Tree) -> int:
        """The offset after a value's last character."""
        if isinstance(tree, Scalar) or tree.is_bracketed:
            line, column = tree.end
            end = min(self._line_starts[line] + column, len(self._text))
            return max(self._start(tree), len(self._text[:end].rstrip()))
        return self._end(tree.items[-1] if isinstance(tree, Sequence) else list(tree.values.values())[-1])

    def _line_end(self, offset: int) -> int:
        end = self._text.find("\n", offset)
        return len(self._text) if end < 0 else end

    def _find_comments(self, tree: Tree) -> list[tuple[int, str]]:
        """Each comment with its offset. A `#` inside a value is none."""
        masked = list(self._text)
        for scalar in trees.top_down([tree], _parts):
            if isinstance(scalar, Scalar):
                start = self._start(scalar)
                start = self._line_end(start) if scalar.style in ("|", ">") else start
                masked[start : self._end(scalar)] = re.sub(
                    r"[^\n]", "_", self._text[start : self._end(scalar)]
                )
        return [(found.start(), found[0]) for found in re.finditer(r"#.*", "".join(masked))]

    def _kept_comments(self, start: int, end: int, column: int) -> list[str]:
        return [" " * column + comment for offset, comment in self._comments if start <= offset < end]

    def _of_entries(self, entries: Entries, *, in_brackets: bool) -> Iterator[_Splice]:
        tree = entries.tree
        in_brackets = in_brackets or tree.is_bracketed
        kept = [key for key in entries if key in tree.values]
        for key in tree.values.keys() - entries.keys():
            yield self._removal(tree.keys[key], tree.values[key], self._next_start(tree, key), in_brackets)
        previous = None
        for key, value in entries.items():
            if key not in tree.values:
                yield self._new_entry(tree, previous, kept[0], key, value, in_brackets)
                continue
            previous = key
            yield from self._of_value(tree.keys[key], tree.values[key], value, in_brackets)

    def _of_value(self, key: Scalar, typed: Tree, value: Any, in_brackets: bool) -> Iterator[_Splice]:
        if tree_of(value) is not typed or not _is_in_order(value):
            yield self._replacement(key, typed, _as_data(value), in_brackets)
        elif isinstance(value, Entries):
            yield from self._of_entries(value, in_brackets=in_brackets)
        elif isinstance(value, Items):
            yield from self._of_items(value, in_brackets)

    def _of_items(self, items: Items, in_brackets: bool) -> Iterator[_Splice]:
        tree = items.tree
        in_brackets = in_brackets or tree.is_bracketed
        held = {id(tree_of(item)): item for item in items}
        for position, typed in enumerate(tree.items):
            item = held.get(id(typed))
            if isinstance(item, Entries):
                yield from self._of_entries(item, in_brackets=in_brackets)
            elif item is None:
                yield self._item_removal(tree, position, in_brackets)
        new = [item for item in items if tree_of(item) is None]
        end = self._end(tree.items[-1]) if tree.items else 0
        if new and in_brackets:
            yield _Splice(end, end, "".join(f", {yaml_writer.flow(item)}" for item in new))
        elif new:
            column = self._dash(tree.items[0]) - self._text.rfind("\n", 0, self._dash(tree.items[0])) - 1
            lines = [line for item in new for line in ("", *yaml_writer.item(item, column))]
            yield _Splice(self._line_end(end), self._line_end(end), "\n" + "\n".join(lines))

    def _dash(self, item: Tree) -> int:
        return self._text.rindex("-", 0, self._start(item))

    def _item_removal(self, tree: Sequence, position: int, in_brackets: bool) -> _Splice:
        item = tree.items[position]
        if in_brackets:
            return self._bracketed_removal(self._start(item), self._end(item))
        return self._line_removal(self._dash(item), self._end(item))

    def _next_start(self, tree: Mapping, key: str) -> int:
        keys = list(tree.keys)
        following = keys[keys.index(key) + 1 :]
        return self._start(tree.keys[following[0]]) if following else self._end(tree)

    def _removal(self, key: Scalar, value: Tree, next_start: int, in_brackets: bool) -> _Splice:
        start, end = self._start(key), self._end(value)
        if in_brackets:
            return self._bracketed_removal(start, end)
        if self._lines[key.line][: key.column].strip():
            # It shares its line with a dash, which the next key takes over.
            return _Splice(start, next_start, "")
        return self._line_removal(start, end)

    def _bracketed_removal(self, start: int, end: int) -> _Splice:
        """YAML allows a comma before a closing bracket, so each member goes with the comma after it."""
        comma = re.compile(r"\s*,\s*").match(self._text, end)
        return _Splice(start, comma.end() if comma else end, "")

    def _line_removal(self, start: int, end: int) -> _Splice:
        """Takes out whole lines, with the break before them, and leaves their comments."""
        before, end = self._text.rfind("\n", 0, start), self._line_end(end)
        comments = self._kept_comments(start, end, start - before - 1)
        if (
            not comments
            and self._text[before - 1 : before] == "\n"
            and self._text[end + 1 : end + 2] in ("\n", "")
        ):
            before -= 1
        return _Splice(max(before, 0), end, "".join(f"\n{comment}" for comment in comments))

    def _new_entry(
        self, tree: Mapping, previous: str | None, first: str, key: str, value: Any, in_brackets: bool
    ) -> _Splice:
        column = tree.keys[first].column
        text = (
            f"{yaml_writer.flow(key)}: {yaml_writer.flow(value)}"
            if in_brackets
            else "\n".join(yaml_writer.entry(key, value, column))
        )
        if previous is None:
            start = self._start(tree.keys[first])
            return _Splice(start, start, f"{text}, " if in_brackets else f"{text.lstrip()}\n{' ' * column}")
        end = self._end(tree.values[previous])
        if in_brackets:
            key_before = tree.keys[previous]
            is_on_own_line = not self._lines[key_before.line][: key_before.column].strip()
            return _Splice(end, end, f",\n{' ' * key_before.column}{text}" if is_on_own_line else f", {text}")
        return _Splice(self._line_end(end), self._line_end(end), f"\n{text}")

    def _replacement(self, key: Scalar, typed: Tree, value: Any, in_brackets: bool) -> _Splice:
        start, end = self._start(key), max(self._end(typed), self._end(key) + 1)
        if in_brackets:
            return _Splice(self._end(key), end, f": {yaml_writer.flow(value)}")
        first, *rest = yaml_writer.entry(key.text, value, key.column)
        if not rest and "\n" not in self._text[start:end]:
            return _Splice(start, end, first.lstrip())
        end = self._line_end(end)
        comments = self._kept_comments(start, end, key.column)
        return _Splice(start, end, "\n".join([first.lstrip(), *rest, *comments]))


def _parts(tree: Tree) -> list[Tree]:
    if isinstance(tree, Mapping):
        return [*tree.keys.values(), *tree.values.values()]
    return tree.items if isinstance(tree, Sequence) else []


def _is_in_order(value: Any) -> bool:
    """Whether a mapping or a list keeps some of what was typed, in the order in which it was."""
    if isinstance(value, Entries):
        kept = [key for key in value if key in value.tree.values]
        return bool(kept) and kept == [key for key in value.tree.values if key in value]
    return (
        not isinstance(value, Items)
        or any(tree_of(item) for item in value)
        or not (value or value.tree.items)
    )


def _as_data(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_data(member) for key, member in value.items()}
    if isinstance(value, list):
        return [_as_data(member) for member in value]
    return value.text if isinstance(value, Scalar) else value


def _squeezed(value: Any) -> Any:
    """What some data says, with no regard to white space."""
    match value:
        case Mapping() | Sequence() | Scalar():
            return _squeezed(plain(value))
        case Verbatim(text=text):
            return _squeezed(_read(f"key: {text}".encode(), ""))["key"]
        case Prose(source=text) | Remark(value=text):
            return _squeezed(text)
        case dict():
            return {key: _squeezed(member) for key, member in value.items()} or ""
        case list() | tuple():
            return [_squeezed(member) for member in value]
    return " ".join(str(value).split())


def with_top_keys(data: bytes, name: str, values: dict[str, Any], after: str = "format") -> bytes:
    """A file with some of its outermost keys set. None removes a key, and a new one goes after the key `after`."""
    splicer = Splicer(data, name)
    for key, value in values.items():
        splicer.entries.put(key, value, [after])
    return splicer.result()
