"""The parts of a provision: takes them from one content into another, compares them, and words them afresh."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from rulec.history import citations
from rulec.history.snapshot import Link, Provision, Snapshot
from rulec.source.model import ENTRY_KEYS, Content, Part, bare_citation, entry_name
from rulec.source.positions import Scalar
from rulec.source.tree import Tree, rewritten

# Its groups are what stands before the citation, the citation, and what stands after it.
CITE_CALL = re.compile(r"""(cite\(\s*["'“‘])(.*?)(["'”’]\s*\))""", re.DOTALL)
# The keys whose values are citations, with no `cite` around them.
CITING_KEYS = ("notwithstanding", "outranks")
_NOTHING = Content()


class Restated(NamedTuple):
    """A part in format 2, with the labels of some version. `links` gives what each citation in it means."""

    tree: Tree | None
    links: dict[str, Link]


def part_name(part: Part) -> str:
    return f"{part[0].removesuffix('s')} {part[1]}" if len(part) > 1 else part[0]


def written_parts(content: Content) -> dict[Part, Any]:
    """Each key or entry that the content names, as written. An entry that is repealed is None."""
    parts: dict[Part, Any] = {}
    for key, value in content.written.items():
        if key in ENTRY_KEYS:
            parts |= {(key, entry_name(name)): entry and {name: entry} for name, entry in value.items()}
        else:
            parts[key,] = value
    return parts


def with_parts(old: Content, new: Content, parts: Iterable[Part]) -> Content:
    """The old content, with these parts as the new content has them. One that it lacks is removed."""
    parts = list(parts)
    values: dict[str, Any] = {}
    written = dict(old.written)
    for key in dict.fromkeys(part[0] for part in parts):
        if key in ENTRY_KEYS:
            names = {part[1] for part in parts if part[0] == key}
            values[key] = _with_entries(getattr(old, key), getattr(new, key), names)
            written[key] = _with_entries(old.written.get(key, {}), new.written.get(key, {}), names)
        elif key in new.written:
            values[key], written[key] = getattr(new, key), new.written[key]
        else:
            values[key] = getattr(_NOTHING, key)
            written.pop(key, None)
    return replace(
        old,
        **values,
        written=written,
        trees=_with_members(old.trees, new.trees, parts),
        citations=_with_members(old.citations, new.citations, parts),
    )


def _with_entries(old: Any, new: Any, names: set[str]) -> dict[str, Any]:
    """An entry keeps its place, even if a rule's arguments, and so its key, have changed."""
    given = {entry_name(key): (key, entry) for key, entry in new.items() if entry is not None}
    entries = {entry_name(key): (key, entry) for key, entry in old.items()}
    entries |= {name: entry for name, entry in given.items() if name in names}
    return dict(entry for name, entry in entries.items() if name in given or name not in names)


def _with_members(old: Any, new: Any, parts: list[Part]) -> dict[Part, Any]:
    members = {**old, **{part: new[part] for part in parts if part in new}}
    return {part: member for part, member in members.items() if part in new or part not in parts}


def taking(provision: Provision, source: Provision, parts: Iterable[Part]) -> Provision:
    """The provision with these parts as another form of it has them, with their links and their origins."""
    parts = list(parts)
    kept = {key: link for key, link in provision.links.items() if key[0] not in parts}
    taken = {key: link for key, link in source.links.items() if key[0] in parts}
    return replace(
        provision,
        content=with_parts(provision.content, source.content, parts),
        links=kept | taken,
        origins=_with_members(provision.origins, source.origins, parts),
    )


def restated(home: Snapshot, provision: Provision, part: Part, labels: Snapshot) -> Restated:
    """A part of a provision of `home`, as it would be written in the version `labels`, which also has the provision."""
    from rulec.source.upgrading import upgraded

    tree = provision.content.trees.get(part)
    links: dict[str, Link] = {}
    if tree is None:
        return Restated(None, links)

    def recited(written: str, as_linked: str) -> str:
        link = provision.links.get((part, as_linked)) or provision.links.get(
            (part, " ".join(written.split()))
        )
        if link is None:
            return written
        if labels.get(link.target):
            is_still_right = citations.candidates(labels, as_linked, provision.id) == [link]
            text = written if is_still_right else citations.reference(labels, link, provision.id)
        else:
            link = citations.frozen(home, link, provision.id)
            text = f"{link.last_citation} as it was"
        links[as_linked if text == written else text] = link
        return text

    def with_citations(value: Scalar, key: str) -> Scalar:
        if key in CITING_KEYS:
            text = recited(value.text, bare_citation(value.text))
        else:
            text = CITE_CALL.sub(lambda call: call[1] + recited(call[2], call[2]) + call[3], value.text)
        return value if text == value.text else value.saying(text)

    return Restated(rewritten(upgraded(part, tree), with_citations, part[0]), links)


def is_same_part(part: Part, labels: Snapshot, *forms: tuple[Snapshot, Provision]) -> bool:
    """Whether two forms of a provision say the same in one part, whatever their layout, format and labels."""
    from rulec.source.substance import substance

    (_, first), (_, second) = forms
    if first.content.trees.get(part) is second.content.trees.get(part):
        return True
    was, now = (substance(restated(home, provision, part, labels).tree, part[0]) for home, provision in forms)
    return bool(was == now)


def differing_parts(before: Snapshot, after: Snapshot, id: str) -> tuple[Part, ...]:
    """The parts in which two versions differ, of a provision that both have."""
    old, new = before[id], after[id]
    if old.content is new.content:
        return ()
    parts = dict.fromkeys((*old.content.trees, *new.content.trees))
    return tuple(part for part in parts if not is_same_part(part, after, (before, old), (after, new)))
