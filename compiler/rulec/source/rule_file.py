"""Opens a rule file as a validated YAML tree, and says in which provision each of its faults stands."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from rulec import trees
from rulec.source import fields, model
from rulec.source.filing_model import VERBS
from rulec.source.positions import FORMAT, Report
from rulec.source.schema import validate
from rulec.source.tree import Mapping, Tree
from rulec.source.yaml_tree import read_tree
from rulec_runtime.errors import Diagnostic


def read_rule_file(data: bytes, name: str, report: Report, *, is_settings: bool = False) -> Mapping | None:
    """The file's tree, less the keys that are at fault. None if it cannot be read at all."""
    found = Report()
    tree = read_tree(data, name, found)
    if not isinstance(tree, Mapping):
        if tree is not None:
            validate(tree, "rulebook" if is_settings else "filing", found)
        report.extend(found.diagnostics)
        return None
    if _is_newer_format(tree, report):
        return None
    tree.start.file.format = 1 if fields.words_of(tree, "format") == "1" else FORMAT
    # Citations are looked up in the file as written, before validation prunes it.
    outline = _outline(tree)
    kind = "baseline" if "baseline" in tree.values else "filing"
    validate(tree, "rulebook" if is_settings else kind, found)
    report.extend(_cited(found.diagnostics, outline))
    return tree


def with_citations(diagnostics: Iterable[Diagnostic], tree: Mapping) -> Iterator[Diagnostic]:
    """The faults of a file, each with the citation of the provision in which it stands."""
    return _cited(diagnostics, _outline(tree))


def _is_newer_format(tree: Mapping, report: Report) -> bool:
    version = fields.span_of(tree, "format")
    if version and re.fullmatch(r"[0-9]{1,9}", version.text) and int(version.text) > FORMAT:
        message = f"this file is in format {version.text}, and this rulec reads up to format {FORMAT}"
        report.add(version, "newer-format", message, help="upgrade rulec to open it")
        return True
    return False


class _Start(NamedTuple):
    """The line, from 0, at which a change or a provision begins."""

    line: int
    citation: str
    tree: Tree


def _outline(tree: Mapping) -> list[_Start]:
    changes = [
        _Start(change.start.line, "".join(fields.words_of(change, verb) for verb in VERBS), change)
        for change in fields.mappings(tree.values.get("changes"))
    ]
    return sorted(trees.top_down(changes, _starts_under), key=lambda start: start.line)


def _starts_under(parent: _Start) -> Iterator[_Start]:
    for label, child in fields.provisions(parent.tree):
        separator = "" if label.text.startswith("(") else ", "
        yield _Start(label.scalar.line, parent.citation + separator + label.text, child)
    for name, note in fields.notes(parent.tree):
        yield _Start(name.scalar.line, f"{parent.citation}, {model.note_label(name.text)}", note)


def _cited(diagnostics: Iterable[Diagnostic], outline: list[_Start]) -> Iterator[Diagnostic]:
    for diagnostic in diagnostics:
        above = (start.citation for start in reversed(outline) if start.line < (diagnostic.line or 0))
        yield replace(diagnostic, citation=diagnostic.citation or next(above, None) or None)
