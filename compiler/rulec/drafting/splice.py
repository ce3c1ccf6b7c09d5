"""Changes some keys of a rule file, and leaves every other line and comment as it was."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from rulec.drafting import yaml_writer
from rulec.source import yaml_tree
from rulec.source.positions import Report, Scalar
from rulec_runtime.errors import RulecError
from rulec_runtime.files import decode, detect_encoding

WORDS = ("heading", "text", "closing")


class Splicer:
    def __init__(self, data: bytes, name: str) -> None:
        self.data = data
        self.lines = decode(data, name).split("\n")
        report = Report()
        tree = yaml_tree.read_tree(data, name, report)
        report.raise_errors()
        assert isinstance(tree, yaml_tree.Mapping)
        self.tree = tree
        self.edits: list[tuple[int, int, list[str]]] = []

    def result(self) -> bytes:
        lines = list(self.lines)
        in_order = sorted(self.edits, key=lambda edit: edit[:2])
        for start, end, new in reversed(in_order):
            lines[start:end] = new
        encoding = detect_encoding(self.data)
        text = ("\r\n" if "\r\n" in self.data.decode(encoding) else "\n").join(lines)
        return text.encode("utf-8" if encoding == "cp1252" else encoding)

    def set_keys(self, mapping: yaml_tree.Mapping, values: Mapping[str, Any], after: str) -> None:
        """A value of None removes its key. A new key goes after the key `after`, or else first."""
        for key, value in values.items():
            if key in mapping.keys:
                self._replace(mapping.keys[key], key, value)
            elif value is not None:
                known = next(iter(mapping.keys.values()))
                self._margin(known)
                line = self._end(mapping.keys[after]) if after in mapping.keys else known.line
                self.edits.append((line, line, list(yaml_writer.entry(key, value, known.column))))

    def set_words(self, change_line: int, labels: Sequence[str], values: Mapping[str, Any]) -> None:
        """Sets the words of the provision that `labels` lead to from the change on that line."""
        changes = self.tree.values["changes"]
        assert isinstance(changes, yaml_tree.Sequence)
        node = next(each for each in reversed(changes.items) if yaml_tree.start_of(each).line <= change_line)
        key = None
        for label in labels:
            assert isinstance(node, yaml_tree.Mapping)
            children = node.values["provisions"]
            assert isinstance(children, yaml_tree.Mapping)
            written = next(each for each in children.keys if " ".join(each.split()) == label)
            key, node = children.keys[written], children.values[written]
        held = {"text": node.text} if isinstance(node, Scalar) else yaml_tree.plain(node)
        if key and held.keys() <= set(WORDS) and yaml_tree.start_of(node).line == key.line:
            self._replace(
                key, key.text, {name: value for name, value in (held | dict(values)).items() if value}
            )
            return
        if isinstance(node, Scalar):
            raise self._on_one_line(node)
        assert isinstance(node, yaml_tree.Mapping)
        leading = [name for name in node.keys if name in ("add", "amend", "heading")]
        self.set_keys(node, values, leading[-1] if leading else "")

    def add_changes(self, changes: Sequence[Mapping[str, Any]]) -> None:
        key, held = self.tree.keys["changes"], self.tree.values["changes"]
        if not (isinstance(held, yaml_tree.Sequence) and held.items):
            self._replace(key, "changes", list(changes))
            return
        if self.lines[held.start.line][held.start.column] != "-":
            raise self._on_one_line(held.start)
        end = self._end(key)
        lines = [line for change in changes for line in ("", *yaml_writer.item(change, held.start.column))]
        self.edits.append((end, end, lines))

    def _replace(self, at: Scalar, key: str, value: Any) -> None:
        margin = self._margin(at)
        lines = [] if value is None else list(yaml_writer.entry(key, value, at.column))
        if lines or margin.strip():
            lines[:1] = [margin + "".join(lines[:1]).lstrip()]
        self.edits.append((at.line, self._end(at), lines))

    def _margin(self, key: Scalar) -> str:
        margin = self.lines[key.line][: key.column]
        if not re.fullmatch(r"[\s-]*", margin):
            raise self._on_one_line(key)
        return margin

    def _end(self, key: Scalar) -> int:
        """The line after a key's value."""
        end = key.line + 1
        for number in range(end, len(self.lines)):
            line = self.lines[number]
            indent = len(line) - len(line.lstrip())
            if not line.strip() or (indent <= key.column and line.lstrip().startswith("#")):
                continue
            if indent < key.column or (indent == key.column and not re.match(r"-( |$)", line.lstrip())):
                break
            end = number + 1
        return end

    def _on_one_line(self, at: Scalar) -> RulecError:
        message = "rulec cannot rewrite this in the form in which it is written"
        return RulecError(at.span.diagnostic("layout", message, help="put each key on a line of its own"))


def with_top_keys(text: str, values: Mapping[str, Any], after: str = "format") -> str:
    splicer = Splicer(text.encode(), "")
    splicer.set_keys(splicer.tree, values, after)
    return splicer.result().decode()
