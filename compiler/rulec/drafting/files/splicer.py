"""Changes some keys of a rule file, and leaves every other line and comment as it was."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rulec.drafting.files import yaml_writer
from rulec.drafting.files.changes import WORD_KEYS
from rulec.source import yaml_tree
from rulec.source.positions import Report, Scalar
from rulec_runtime.errors import RulecError
from rulec_runtime.files import decode, detect_encoding


class _Splice(NamedTuple):
    """The file's lines from `start` up to `end` give way to `lines`."""

    start: int
    end: int
    lines: list[str]


class Splicer:
    """Collects changes to one file. Every line number is that of the file as it was read."""

    def __init__(self, data: bytes, name: str) -> None:
        self.data = data
        self.lines = decode(data, name).split("\n")
        report = Report()
        tree = yaml_tree.read_tree(data, name, report)
        report.raise_errors()
        assert isinstance(tree, yaml_tree.Mapping)
        self.tree = tree
        self._splices: list[_Splice] = []

    def result(self) -> bytes:
        """The changed file, with the line endings that it had."""
        lines = list(self.lines)
        in_order = sorted(self._splices, key=lambda splice: (splice.start, splice.end))
        for start, end, new in reversed(in_order):
            lines[start:end] = new
        encoding = detect_encoding(self.data)
        line_ending = "\r\n" if "\r\n" in self.data.decode(encoding) else "\n"
        return line_ending.join(lines).encode("utf-8" if encoding == "cp1252" else encoding)

    def set_keys(self, mapping: yaml_tree.Mapping, values: Mapping[str, Any], after: str) -> None:
        """Gives some keys new values. None removes a key. A new key goes after the key `after`, or else first."""
        for key, value in values.items():
            if key in mapping.keys:
                self._replace(mapping.keys[key], key, value)
            elif value is not None:
                first = next(iter(mapping.keys.values()))
                self._require_own_line(first)
                line = self._end(mapping.keys[after]) if after in mapping.keys else first.line
                self._splices.append(_Splice(line, line, list(yaml_writer.entry(key, value, first.column))))

    def set_words(self, change_line: int, labels: Sequence[str], values: Mapping[str, Any]) -> None:
        """Sets the words of the provision that `labels` lead to from the change on that line."""
        label_key = None
        node = self._change_at(change_line)
        for label in labels:
            label_key, node = _child_provision(node, label)
        held = {"text": node.text} if isinstance(node, Scalar) else yaml_tree.plain(node)
        if label_key and held.keys() <= set(WORD_KEYS) and yaml_tree.start_of(node).line == label_key.line:
            # It is only words, written beside its label, so the whole entry is written again.
            words = {key: value for key, value in (held | dict(values)).items() if value}
            self._replace(label_key, label_key.text, words)
        else:
            self._set_word_keys(node, values)

    def _change_at(self, line: int) -> yaml_tree.Tree:
        changes = self.tree.values["changes"]
        assert isinstance(changes, yaml_tree.Sequence)
        return next(change for change in reversed(changes.items) if yaml_tree.start_of(change).line <= line)

    def _set_word_keys(self, provision: yaml_tree.Tree, values: Mapping[str, Any]) -> None:
        if isinstance(provision, Scalar):
            raise self._cannot_rewrite(provision)
        assert isinstance(provision, yaml_tree.Mapping)
        leading = [key for key in provision.keys if key in ("add", "amend", "heading")]
        self.set_keys(provision, values, leading[-1] if leading else "")

    def add_changes(self, changes: Sequence[Mapping[str, Any]]) -> None:
        """Puts changes at the end of the filing's list."""
        key, held = self.tree.keys["changes"], self.tree.values["changes"]
        if not (isinstance(held, yaml_tree.Sequence) and held.items):
            self._replace(key, "changes", list(changes))
            return
        if self.lines[held.start.line][held.start.column] != "-":
            raise self._cannot_rewrite(held.start)
        end = self._end(key)
        lines = [line for change in changes for line in ("", *yaml_writer.item(change, held.start.column))]
        self._splices.append(_Splice(end, end, lines))

    def _replace(self, at: Scalar, key: str, value: Any) -> None:
        """Replaces the entry whose key is `at`, or removes it if the value is None. A dash before it stays."""
        self._require_own_line(at)
        margin = self._margin(at)
        if value is None:
            lines = [margin] if margin.strip() else []
        else:
            first, *rest = yaml_writer.entry(key, value, at.column)
            lines = [margin + first.lstrip(), *rest]
        self._splices.append(_Splice(at.line, self._end(at), lines))

    def _margin(self, key: Scalar) -> str:
        return self.lines[key.line][: key.column]

    def _require_own_line(self, key: Scalar) -> None:
        if not re.fullmatch(r"[\s-]*", self._margin(key)):
            raise self._cannot_rewrite(key)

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

    def _cannot_rewrite(self, at: Scalar) -> RulecError:
        message = "rulec cannot rewrite this in the form in which it is written"
        return RulecError(at.span.diagnostic("layout", message, help="put each key on a line of its own"))


def _child_provision(parent: yaml_tree.Tree, label: str) -> tuple[Scalar, yaml_tree.Tree]:
    """The key and the value that a label has under a provision's `provisions`."""
    assert isinstance(parent, yaml_tree.Mapping)
    children = parent.values["provisions"]
    assert isinstance(children, yaml_tree.Mapping)
    written = next(key for key in children.keys if " ".join(key.split()) == label)
    return children.keys[written], children.values[written]


def with_top_keys(text: str, values: Mapping[str, Any], after: str = "format") -> str:
    """A file's text with some of its outermost keys set, as `Splicer.set_keys` sets them."""
    splicer = Splicer(text.encode(), "")
    splicer.set_keys(splicer.tree, values, after)
    return splicer.result().decode()
