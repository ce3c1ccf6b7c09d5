"""Reads YAML into a tree, and reports where YAML would lose or misread what was typed."""

import re
from contextlib import suppress
from typing import Any

import yaml

from rulec.source import limits, yaml_traps
from rulec.source.positions import Report, Scalar, SourceFile
from rulec.source.tree import Mapping, Sequence, Tree, plain, start_of
from rulec.source.yaml_messages import QUOTE_IT, TOO_DEEP, explain
from rulec_runtime.errors import RulecError
from rulec_runtime.files import decode
from rulec_runtime.inputs import parse_json

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS_KEYS = ("text", "closing", "heading", "title")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff\ud800-\udfff]")
# Toward the limit on aliases, a long text counts as several values.
_CHARACTERS_TO_A_VALUE = 100


def read_tree(data: bytes, name: str, report: Report) -> Tree | None:
    """The file's one document, or None if it is too broken to read. Faults go to `report`."""
    try:
        file = yaml_traps.source_file(data, name)
        return _Composer(file, report).document(yaml_traps.mend(file, report))
    except RulecError as error:
        report.extend(error.diagnostics)
        return None


def read_data(data: bytes, name: str) -> Any:
    """Plain data from JSON or YAML, with every figure exact. Raises RulecError."""
    with suppress(ValueError):
        return parse_json(decode(data, name))
    report = Report()
    tree = read_tree(data, name, report)
    report.raise_errors()
    return tree and plain(tree)


def _end_of(event: Any) -> tuple[int, int]:
    return event.end_mark.line, event.end_mark.column


class _Composer:
    """Builds a tree from the parser's events, because PyYAML's own composer recurses without a limit."""

    def __init__(self, file: SourceFile, report: Report) -> None:
        self.file, self.report = file, report
        # Each anchor's tree, with the number of its values and of its levels.
        self.anchors: dict[str, tuple[Tree, int, int]] = {}
        self.values = self.aliased = self.deepest = 0

    def document(self, text: str) -> Tree:
        self.refuse_control_characters(text)
        self.events = yaml.parse(text, Loader=_LOADER)
        documents = []
        try:
            for event in self.events:
                if isinstance(event, yaml.DocumentStartEvent):
                    documents.append(self.compose(next(self.events), 0))
        except yaml.MarkedYAMLError as error:
            raise RulecError(explain(error, self.file)) from None
        documents = [tree for tree in documents if not isinstance(tree, Scalar) or tree.text]
        if not documents:
            raise RulecError(
                self.file.diagnostic(0, 0, "yaml", "this file is empty", help="fill it in, or delete it")
            )
        if len(documents) > 1:
            second = start_of(documents[1]).span
            raise second.fault("yaml", "a second document begins here", "put it in a file of its own")
        return documents[0]

    def refuse_control_characters(self, text: str) -> None:
        if control := _CONTROL.search(text):
            lines_before = text[: control.start()].split("\n")
            line, column = len(lines_before) - 1, len(lines_before[-1])
            message = f"there is an invisible control character here (U+{ord(control[0]):04X})"
            raise RulecError(self.file.diagnostic(line, column, "yaml", message, help="delete it"))

    def compose(self, event: Any, depth: int, key: str = "") -> Tree:
        mark = event.start_mark
        here = Scalar("", self.file, mark.line, mark.column)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(str(event.anchor), here, depth)
        self.check_depth(depth, here)
        if event.tag or (event.anchor and key in _WORDS_KEYS and not event.style):
            sign = "!" if event.tag else "&"
            message = f"YAML gives `{sign}` a meaning of its own at the start of a value, and drops the word"
            self.report.add(here.span, "unquoted", message, help=QUOTE_IT)
        values_before, deepest_before, self.deepest = self.values, self.deepest, depth
        self.values += 1
        tree: Tree
        if isinstance(event, yaml.ScalarEvent):
            tree = self.scalar(event, key)
        elif isinstance(event, yaml.SequenceStartEvent):
            tree = self.sequence(here, depth)
        else:
            tree = self.mapping(here, depth)
        if event.anchor:
            self.anchors[event.anchor] = (tree, self.values - values_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return tree

    def check_depth(self, depth: int, here: Scalar) -> None:
        if depth > limits.YAML_DEPTH:
            raise here.span.fault("limit", TOO_DEEP)

    def alias(self, anchor: str, here: Scalar, depth: int) -> Tree:
        if anchor not in self.anchors:
            message = f"YAML reads `*{anchor}` as a reference to an earlier `&{anchor}`, and there is none"
            raise here.span.fault("unquoted", message, QUOTE_IT)
        tree, size, height = self.anchors[anchor]
        self.check_depth(depth + height, here)
        self.deepest = max(self.deepest, depth + height)
        size += len(tree.text) // _CHARACTERS_TO_A_VALUE if isinstance(tree, Scalar) else 0
        self.values += size
        self.aliased += size
        if self.aliased > limits.ALIASED_VALUES:
            raise here.span.fault(
                "limit",
                f"aliases repeat more than {limits.ALIASED_VALUES:,} values, which is the limit",
            )
        return tree

    def scalar(self, event: Any, key: str) -> Scalar:
        start, end = event.start_mark, _end_of(event)
        scalar = Scalar(event.value, self.file, start.line, start.column, event.style or "", end)
        self.values += len(scalar.text) // _CHARACTERS_TO_A_VALUE
        if scalar.text and not scalar.style:
            self.check_comment(event.end_mark, key)
        return scalar

    def check_comment(self, end: yaml.Mark, key: str) -> None:
        """Reports words after a value that YAML takes for a comment, as in `Tier #2`."""
        rest = self.file.lines[end.line][end.column :] if end.line < len(self.file.lines) else ""
        if re.match(r" #| +#\w" if key in _WORDS_KEYS else r" +#\w", rest):
            message = f"YAML reads `{rest.strip()[:30]}` as a comment, so it would be lost"
            advice = (
                "put the value in single quotes; if it is a comment, put two spaces before `#` and one after"
            )
            column = end.column + rest.index("#")
            self.report.extend([self.file.diagnostic(end.line, column, "lost-comment", message, help=advice)])

    def sequence(self, here: Scalar, depth: int) -> Sequence:
        sequence = Sequence(here)
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            item = self.compose(event, depth + 1)
            if not (sequence.items and self.is_split_figure(sequence.items[-1], item)):
                sequence.items.append(item)
        sequence.end = _end_of(event)
        return sequence

    def mapping(self, here: Scalar, depth: int) -> Mapping:
        mapping = Mapping(here)
        value: Tree = here
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.compose(event, depth + 1)
            if not isinstance(key, Scalar):
                message = "YAML reads this as a mapping inside a key, not as text"
                raise key.start.span.fault("unquoted", message, QUOTE_IT)
            previous, value = value, self.compose(next(self.events), depth + 1, key.text)
            if self.is_split_figure(previous, key):
                continue
            if key.text in mapping.keys:
                first = mapping.keys[key.text]
                message = f"`{key.text}` is given twice; the first is on line {first.line + 1}"
                self.report.add(key.span, "duplicate-key", message, help="merge the two, or delete one")
                continue
            mapping.keys[key.text], mapping.values[key.text] = key, value
        mapping.end = _end_of(event)
        return mapping

    def is_split_figure(self, left: Tree, right: Tree) -> bool:
        """Reports a figure that YAML has cut in two, as it does 1,000 inside brackets."""
        if not (isinstance(left, Scalar) and isinstance(right, Scalar)) or left.style or right.style:
            return False
        touching = (left.line, left.column + len(left.text) + 1) == (right.line, right.column)
        if not (
            touching and re.search(r"(?<![\d.])\d{1,3}$", left.text) and re.match(r"\d{3}(?!\d)", right.text)
        ):
            return False
        figure = f"{left.text},{right.text}"
        advice = f'for one figure write "{figure}" in quotes; for two, put a space after the comma'
        self.report.add(left.span, "split-figure", f"YAML cuts `{figure}` in two at the comma", help=advice)
        return True
