"""A provision's text and logic, written out again for a draft to change."""

import re
from typing import Any

from rulec.drafting.splice import WORDS
from rulec.drafting.yaml_writer import Prose, Verbatim, flow
from rulec.history import citations
from rulec.history.snapshot import Part, Provision, Snapshot
from rulec.source import syntax
from rulec.source.model import ENTRY_KEYS, Rule, entry_name

CITE = re.compile(r"""(cite\(\s*["'“])(.*?)(["'”]\s*\))""", re.DOTALL)


def current_citation(snapshot: Snapshot, provision: Provision, part: Part, written: str) -> str | None:
    """How to cite in `snapshot` what `written` meant when it was written. None if that is repealed."""
    words = " ".join(written.split())
    link = provision.links.get((part, written)) or provision.links.get((part, words))
    if link is None:
        return written
    if snapshot.get(link.target) is None:
        return None
    return (
        written
        if citations.candidates(snapshot, words, provision.id) == [link]
        else citations.reference(snapshot, link, provision.id)
    )


def with_current_citations(snapshot: Snapshot, provision: Provision, part: Part, source: str) -> str:
    def tag(found: re.Match[str]) -> str:
        cited = current_citation(snapshot, provision, part, found[2])
        if cited is None:  # Nothing can be cited once it is repealed, so the words it printed stay as words.
            link = provision.links.get((part, found[2]))
            holder = link and snapshot.last_with(link.target)
            known = link and holder and holder.get(provision.id)
            return f'"{citations.reference(holder, link, provision.id) if link and holder and known else found[2]}"'
        return found[1] + cited + found[3]

    return CITE.sub(tag, source)


def restated(snapshot: Snapshot, provision: Provision) -> dict[str, Any]:
    """`snapshot` is the rulebook after the draft's own moves, whose labels its citations must use."""

    def cited(part: Part, value: Any, bare: bool = False) -> Any:
        if isinstance(value, dict):
            return {key: cited(part, each, key == "outranks") for key, each in value.items()}
        if isinstance(value, list):
            return [cited(part, each, bare) for each in value]
        if bare:
            return current_citation(snapshot, provision, part, value) or value
        return with_current_citations(snapshot, provision, part, value)

    content = provision.content
    data: dict[str, Any] = {}
    for key in sorted(content.written, key=lambda key: key not in ("heading", "text")):
        value = content.written[key]
        if not value or key == "scope":
            continue
        if key in ENTRY_KEYS:
            data[key] = {name: cited((key, entry_name(name)), entry) for name, entry in value.items()}
        else:
            data[key] = cited((key,), value, key == "notwithstanding")
            data[key] = Prose(data[key]) if key in WORDS else data[key]
    for name, entry in data.get("rules", {}).items():
        if isinstance(entry, list):
            data["rules"][name] = _as_one_list(content.rules[entry_name(name)], entry) or entry
    for key in ("decisions", "parameters"):
        for name, entry in data.get(key, {}).items():
            data[key][name] = tuple(entry) if isinstance(entry, list) else entry
    return data


def _as_one_list(rule: Rule, items: list[str]) -> Verbatim | None:
    """`[a, b]` is one list, where `- a` and `- b` are two definitions. In it, double quotes mark words."""
    value = rule.definitions[0].value
    if not (isinstance(value, syntax.ListOf) and value.span == rule.definitions[0].span):
        return None

    def written(item: str, node: syntax.Node) -> str:
        if node.span.scalar.text == f'"{item}"':
            return f'"{item}"'
        return item if flow(item) == item else "'" + item.replace("'", "''") + "'"

    return Verbatim("[" + ", ".join(map(written, items, value.items)) + "]")
