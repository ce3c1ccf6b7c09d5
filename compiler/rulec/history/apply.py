"""Applies one filing's changes to a version of the rulebook."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from rulec.document.labels import citing as labels
from rulec.history import citations
from rulec.history.snapshot import ROOT, Link, Part, Provision, Snapshot
from rulec.source import limits
from rulec.source.model import ENTRY_KEYS, Change, Content, Filing, NewProvision, canonical, entry_name
from rulec.source.positions import Report, Span
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import NUMERIC_KINDS

# The parent of a provision that has left its old place and has not yet reached its new one.
_IN_TRANSIT = "?"


@dataclass(frozen=True)
class Edit:
    """What a filing did to one provision. `parts` are those that it really changed."""

    verb: Literal["add", "amend", "repeal", "move"]
    id: str
    change: Change
    parts: tuple[Part, ...] = ()


def apply(filing: Filing, before: Snapshot, report: Report) -> tuple[Snapshot, list[Edit]]:
    return _Application(filing, before, report).run()


def _written_parts(content: Content) -> dict[Part, Any]:
    parts: dict[Part, Any] = {}
    for key, value in content.written.items():
        if key in ENTRY_KEYS:
            parts |= {(key, entry_name(name)): entry and {name: entry} for name, entry in value.items()}
        else:
            parts[key,] = value
    return parts


def _amended(old: Content, new: Content) -> Content:
    named = _written_parts(new)
    values: dict[str, Any] = {}
    written = dict(old.written)
    for key, value in new.written.items():
        values[key], written[key] = getattr(new, key), value
        if key in ENTRY_KEYS:
            merged = {**getattr(old, key), **values[key]}
            values[key] = {
                name: entry for name, entry in merged.items() if named.get((key, name), True) is not None
            }
            as_written = {
                entry_name(name): (name, entry)
                for name, entry in (*old.written.get(key, {}).items(), *value.items())
            }
            written[key] = {name: entry for name, entry in as_written.values() if entry is not None}
    kept = {part: cited for part, cited in old.citations.items() if part not in named}
    return replace(old, **values, written=written, citations=kept | dict(new.citations))


class _Application:
    def __init__(self, filing: Filing, before: Snapshot, report: Report) -> None:
        self.filing, self.before, self.report = filing, before, report
        self.after = Snapshot(before.store, before.step, dict(before.overlay))
        self.edits: list[Edit] = []
        self.rewritten: list[tuple[str, Change, Content, str]] = []

    def run(self) -> tuple[Snapshot, list[Edit]]:
        targeted = self.targets()
        for change, provision in targeted:
            if change.verb == "amend":
                self.put(
                    replace(
                        self.after[provision.id],
                        content=_amended(self.after[provision.id].content, change.content),
                    )
                )
                self.rewritten.append((provision.id, change, change.content, "amend"))
                self.check_entries(change, provision)
            elif change.verb == "move":
                self.detach(provision.id)
        for change, provision in targeted:
            if change.verb == "repeal" and self.after.get(provision.id):
                self.repeal(change, provision)
        moved = {id(change): provision for change, provision in targeted if change.verb == "move"}
        self.place_all(
            [(c, moved.get(id(c))) for c in self.filing.changes if c.verb == "add" or id(c) in moved]
        )
        for provision_id, change, content, verb in self.rewritten:
            if self.after.get(provision_id):
                self.bind(provision_id, change, content, verb)
            else:
                self.report.add(
                    change.target,
                    "clashing-changes",
                    "this filing also repeals this provision",
                    help="keep one change",
                )
        return self.after, [edit for edit in self.edits if edit.verb == "repeal" or self.after.get(edit.id)]

    def put(self, provision: Provision) -> None:
        self.after.overlay[provision.id] = provision
        self.after.store.index(provision)

    def targets(self) -> list[tuple[Change, Provision]]:
        found: list[tuple[Change, Provision]] = []
        earlier: dict[str, list[Change]] = {}
        for change in self.filing.changes:
            if change.verb == "add":
                continue
            provision = citations.find(self.before, change.target.text)
            if provision is None:
                message = f"there is no provision `{change.target.words}` to {change.verb} before this filing"
                self.report.add(
                    change.target,
                    "unknown-citation",
                    message,
                    help=citations.advice(self.before, change.target.text),
                )
            elif rival := next(
                (other for other in earlier.get(provision.id, ()) if _clash(other, change)), None
            ):
                message = f"this filing already changes this on line {rival.target.scalar.line + 1}"
                citation = self.before.citation(provision.id)
                self.report.add(
                    change.target,
                    "clashing-changes",
                    message,
                    citation=citation,
                    help="merge the two changes",
                )
            else:
                earlier.setdefault(provision.id, []).append(change)
                found.append((change, provision))
        return found

    def check_entries(self, change: Change, provision: Provision) -> None:
        named = _written_parts(change.content)
        for (key, name), span in change.entries.items():
            known = getattr(provision.content, key)
            if named.get((key, name), True) is None and name not in known:
                message = f"there is no `{name}` among this provision's {key} to repeal"
                advice = did_you_mean(name, known, "check the citation")
                self.report.add(
                    span, "unknown-name", message, citation=self.before.citation(provision.id), help=advice
                )
        for name, new in change.content.parameters.items():
            old = provision.content.parameters.get(name)
            kinds = [getattr(one.value, "kind", "") for one in (old or new, new)]
            if kinds[0] in NUMERIC_KINDS and kinds[1] == "text":
                message = f"`{name}` was a figure, and `{new.typed}` is not one"
                advice = "write the figure alone, and any other words in the text"
                self.report.add(
                    new.value.span,
                    "bad-figure",
                    message,
                    citation=self.before.citation(provision.id),
                    help=advice,
                )

    def detach(self, id: str) -> None:
        provision = self.after[id]
        if provision.parent != _IN_TRANSIT:
            parent = self.after[provision.parent]
            self.put(replace(parent, children=tuple(child for child in parent.children if child != id)))
            self.after.overlay[id] = replace(provision, parent=_IN_TRANSIT)

    def repeal(self, change: Change, provision: Provision) -> None:
        self.detach(provision.id)
        for gone in list(self.after.walk(provision.id)):
            self.after.overlay[gone.id] = None
            self.edits.append(Edit("repeal", gone.id, change))

    def place_all(self, waiting: list[tuple[Change, Provision | None]]) -> None:
        """A parent may itself be added or moved further down the file, so shorter citations go first."""
        waiting.sort(key=lambda entry: len(labels.pieces((entry[0].to or entry[0].target).text)))
        for change, moving in waiting:
            if not self.place(change, moving) and moving:
                self.repeal(change, moving)

    def place(self, change: Change, moving: Provision | None) -> bool:
        written = change.to or change.target
        home = self.home(written, change)
        if home is None:
            return False
        parent, label = home
        if siblings := self.after[parent].children:
            label = labels.restyled(label, self.after[siblings[-1]].label)
        if moving is None:
            return self.add(
                parent,
                NewProvision(written, change.content, change.provisions),
                label,
                change,
                self.position(parent, label, change),
            )
        if not self.attach(
            replace(self.after[moving.id], parent=parent, label=label, moved_by=self.filing),
            written,
            self.position(parent, label, change),
        ):
            return False
        self.edits.append(Edit("move", moving.id, change))
        return True

    def home(self, written: Span, change: Change) -> tuple[str, str] | None:
        """The parent and the label that a new citation gives."""
        parts = labels.pieces(written.text)
        if not parts:
            self.report.add(
                written, "unknown-citation", "this citation is empty", help="give the labels in order"
            )
            return None
        offset, label = parts[-1]
        # Without commas, a space may divide the parent from the new label: `Options 7 Section 3`.
        for split in (
            index for index in range(len(written.text) - 1, offset, -1) if written.text[index] == " "
        ):
            if parent := citations.find(self.after, written.text[:split]):
                return parent.id, written.text[split:].strip()
        parent = citations.find(self.after, written.text[:offset]) if len(parts) > 1 else self.after[ROOT]
        if parent is None and not self.filing.number and len(parts) <= limits.OUTLINE_DEPTH:
            # A baseline may begin partway down, and implies the headings above it.
            above = written.part(0, offset)
            implied = self.home(above, change)
            if implied and self.add(
                implied[0], NewProvision(above, Content()), implied[1], change, self.position(*implied)
            ):
                parent = citations.find(self.after, above.text)
        if parent is None:
            above_text = written.text[:offset].strip(" ,")
            message = f"there is no provision `{above_text}` to put `{label}` under"
            self.report.add(
                written, "unknown-citation", message, help=citations.advice(self.after, above_text)
            )
            return None
        return parent.id, label

    def position(self, parent: str, label: str, change: Change | None = None) -> int:
        ids = self.after[parent].children
        if change and (beside := change.after or change.before):
            sibling = citations.find(self.after, beside.text, parent) or citations.find(
                self.after, beside.text
            )
            if sibling and sibling.parent == parent:
                return ids.index(sibling.id) + bool(change.after)
            advice = did_you_mean(
                beside.text, (self.after[id].label for id in ids), "use its label after the filing"
            )
            self.report.add(
                beside, "unknown-citation", f"`{label}` has no sibling `{beside.words}`", help=advice
            )
        # Sections are mostly added in order, and there may be thousands.
        if ids and labels.follows_in_number(label, self.after[ids[-1]].label):
            return len(ids)
        return labels.natural_place(label, [self.after[id].label for id in ids])

    def attach(self, provision: Provision, written: Span, position: int) -> bool:
        parent = self.after[provision.parent]
        if taken := self.after.child(parent.id, labels.spellings(provision.label)[0]):
            citation = self.after.citation(taken.id)
            advice = "use `amend` to change it, or `move` it to make room"
            self.report.add(
                written,
                "duplicate-citation",
                f"{citation} already exists",
                citation=citation,
                help=advice,
            )
            return False
        if len(self.after.path(parent.id)) >= limits.OUTLINE_DEPTH:
            self.report.add(
                written,
                "limit",
                f"provisions are nested more than {limits.OUTLINE_DEPTH} deep, which is the limit",
            )
            return False
        self.put(provision)
        self.put(
            replace(parent, children=(*parent.children[:position], provision.id, *parent.children[position:]))
        )
        return True

    def add(self, parent: str, new: NewProvision, label: str, change: Change, position: int) -> bool:
        # A filing and its amendments give one id to one citation, so that Exhibit 4 can pair them.
        author = (
            self.filing.number
            or f"{self.filing.name} in {self.filing.span.scalar.file.name.rpartition('/')[2]}"
        )
        id = f"{author}: {labels.join([self.after.citation(parent), label])}"
        if not self.attach(Provision(id, parent, label, new.content), new.label, position):
            return False
        self.rewritten.append((id, change, new.content, "add"))
        for child in new.provisions:
            self.add(id, child, child.label.words, change, len(self.after[id].children))
        return True

    def bind(self, id: str, change: Change, content: Content, verb: str) -> None:
        """Ties new citations to provisions, and records which parts really changed."""
        provision, named = self.after[id], _written_parts(content)
        links = {key: link for key, link in provision.links.items() if key[0] not in named}
        for part, cited in content.citations.items():
            for citation in cited:
                if link := self.resolve(citation.span, citation.text, id):
                    links[part, citation.text] = link
        old = self.before.get(id) if verb == "amend" else None
        was = _written_parts(old.content) if old else {}

        def targets(all_links: Any, part: Part) -> list[str]:
            return [link.target for (holder, _), link in all_links.items() if holder == part]

        parts = tuple(
            part
            for part, value in named.items()
            if canonical(value or None) != canonical(was.get(part) or None)
            or targets(links, part) != targets(provision.links, part)
        )
        self.put(
            replace(
                provision, links=links, origins={**provision.origins, **dict.fromkeys(parts, self.filing)}
            )
        )
        self.edits.append(Edit("amend" if old else "add", id, change, parts))

    def resolve(self, span: Span, written: str, origin: str) -> Link | None:
        found = citations.candidates(self.after, written, origin)
        here = self.after.citation(origin)
        if len(found) > 1:
            either = " or ".join(self.after.citation(link.target) for link in found)
            self.report.add(
                span,
                "ambiguous-citation",
                f"`{written}` could be {either}",
                citation=here,
                help="write more of it",
            )
        elif not found:
            advice = citations.advice(self.after, written, origin)
            self.report.add(
                span, "unknown-citation", f"there is no provision `{written}`", citation=here, help=advice
            )
        return found[0] if found else None


def _clash(first: Change, second: Change) -> bool:
    if first.verb == second.verb == "amend":
        return not _written_parts(first.content).keys().isdisjoint(_written_parts(second.content))
    return {first.verb, second.verb} != {"amend", "move"}
