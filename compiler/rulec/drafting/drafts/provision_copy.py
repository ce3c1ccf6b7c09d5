"""A provision's text and logic, written out again for a draft to change."""

from dataclasses import dataclass
from typing import Any

from rulec.drafting.current_citations import current_citation, with_current_citations
from rulec.drafting.files import yaml_writer
from rulec.drafting.files.changes import WORD_KEYS
from rulec.drafting.files.yaml_writer import Prose, Verbatim
from rulec.history.snapshot import Part, Provision, Snapshot
from rulec.source import syntax
from rulec.source.model import ENTRY_KEYS, Rule, entry_name


def copy_provision(snapshot: Snapshot, provision: Provision) -> dict[str, Any]:
    """The keys of a provision, with its heading and text first.

    `snapshot` is the rulebook after the draft's own moves, whose labels its citations must use.
    """
    written = provision.content.written
    keys = sorted(written, key=lambda key: key not in ("heading", "text"))
    copier = _Copier(snapshot, provision)
    return {key: copier.value(key, written[key]) for key in keys if written[key] and key != "scope"}


@dataclass(frozen=True)
class _Copier:
    snapshot: Snapshot
    provision: Provision

    def value(self, key: str, written: Any) -> Any:
        """The copy of what stands under one of the provision's keys."""
        copy = self._with_citations(key, written)
        if key in WORD_KEYS:
            return Prose(copy)
        if key in ("rules", "decisions", "parameters"):
            return {name: self._keeping_brackets(key, name, entry) for name, entry in copy.items()}
        return copy

    def _keeping_brackets(self, key: str, name: str, entry: Any) -> Any:
        """A rule, a decision or a parameter, in a form that is written in brackets if it is one list."""
        if not isinstance(entry, list):
            return entry
        if key == "rules":
            return _as_one_list(self.provision.content.rules[entry_name(name)], entry) or entry
        return tuple(entry)

    def _with_citations(self, key: str, written: Any) -> Any:
        if key in ENTRY_KEYS:
            return {name: self._updated((key, entry_name(name)), entry) for name, entry in written.items()}
        return self._updated((key,), written, is_citation=key == "notwithstanding")

    def _updated(self, part: Part, value: Any, *, is_citation: bool = False) -> Any:
        """A value with current citations. `is_citation` says that its strings are bare citations."""
        if isinstance(value, dict):
            return {
                key: self._updated(part, inner, is_citation=key == "outranks") for key, inner in value.items()
            }
        if isinstance(value, list):
            return [self._updated(part, inner, is_citation=is_citation) for inner in value]
        if is_citation:
            return current_citation(self.snapshot, self.provision, part, value) or value
        return with_current_citations(self.snapshot, self.provision, part, value)


def _as_one_list(rule: Rule, items: list[str]) -> Verbatim | None:
    """The items in brackets, if the rule is one list: `[a, b]`, and not the definitions `- a` and `- b`."""
    first = rule.definitions[0]
    if not (isinstance(first.value, syntax.ListOf) and first.value.span == first.span):
        return None
    return Verbatim("[" + ", ".join(map(_list_item, items, first.value.items)) + "]")


def _list_item(item: str, node: syntax.Node) -> str:
    # Double quotes mark words, so they are kept, and are never added.
    if node.span.scalar.text == f'"{item}"':
        return f'"{item}"'
    return item if yaml_writer.flow(item) == item else yaml_writer.single_quoted(item)
