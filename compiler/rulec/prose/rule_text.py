"""The words of a version: each provision's text with its figures, tables and references filled in."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, Protocol

from rulec.document.blocks import Block, Cell, Paragraph, Table
from rulec.document.labels.numerals import counter
from rulec.document.passage import Passage, Stub
from rulec.document.text import NO_TEXT, Text
from rulec.history import citations, notes
from rulec.history.snapshot import Provision, Snapshot
from rulec.prose.blocks import BlockReader
from rulec.prose.figures import Cited, Unprintable
from rulec.source.model import RuleTable, Template, note_label
from rulec.source.positions import Report, Span
from rulec.source.syntax import Citation, Name
from rulec.source.tags import find_in_tags

# Stands for a table in rendered text. No rule file can hold this character.
_TABLE_MARK = "\x00"
_ELLIPSIS = Text.of("…")
_SYMBOLS = "*†‡§¶#"


class HeldTable(NamedTuple):
    """A table of the logic, with the provision whose names, references and notes its cells use."""

    provision: Provision
    table: RuleTable


class Facts(Protocol):
    """What text may know of the logic."""

    def printable(self, provision: Provision, name: str) -> Any:
        """A `HeldTable`, or a value made by `figures.printable`. `name` may be `scope.name`. Raises Unprintable."""

    def is_scope(self, provision: Provision, name: str) -> bool: ...

    def decide(self, provision: Provision, decision: str, given: Mapping[str, Any]) -> dict[str, Any]: ...


def stub(provision: Provision) -> Stub:
    # Its heading is never printed, but having one is what makes "4120" a rule and not a paragraph.
    heading = _ELLIPSIS if provision.content.heading else NO_TEXT
    return Stub(
        provision.id,
        provision.label,
        heading,
        shows_label=provision.content.labelled,
        heading_above=provision.content.heading_above,
        label_ending=provision.label_ending,
    )


def table_mark(table: Table, tables: dict[str, Table]) -> str:
    """What a tag prints for a table, which is put in `tables` under that mark."""
    mark = f"{_TABLE_MARK}{len(tables)}"
    tables[mark] = table
    return f"\n\n{mark}\n\n"


def note_mark(number: int, style: str) -> str:
    if style == "symbols":
        repeats, position = divmod(number - 1, len(_SYMBOLS))
        return _SYMBOLS[position] * (repeats + 1)
    return counter(number, "a" if style == "letters" else "1")


class RuleText:
    """Prints the provisions of one version. Faults in their tags go to `report`."""

    def __init__(self, snapshot: Snapshot, facts: Facts, report: Report, note_marks: str = "figures") -> None:
        self.snapshot = snapshot
        self.facts = facts
        self.report = report
        self._note_marks = note_marks
        self._numbers: dict[str, dict[str, int]] = {}  # Of notes, by the provision that holds their series.
        self._tables_in_progress: set[tuple[str, str]] = set()

    def passage(self, id: str, only: Collection[str] | None = None) -> Passage:
        """A provision and all under it. If `only` is given, any other is a stub."""
        provision = self.snapshot[id]
        if only is not None and id not in only:
            return replace(stub(provision), label=self.label(provision))
        own = self.own(provision)
        if not provision.children:
            return own
        held = self.notes_in_order(provision)
        return replace(
            own,
            children=tuple(self.passage(child, only) for child in provision.children if child not in held),
            notes=tuple(self.passage(note, only) for note in held),
        )

    def notes_in_order(self, holder: Provision) -> list[str]:
        return sorted((note.id for note in self.snapshot.notes(holder)), key=self._number)

    def label(self, provision: Provision) -> str:
        """The label that prints. A note's is its mark."""
        if not provision.is_note:
            return provision.label
        return note_mark(self._number(provision.id), self._note_marks)

    def _number(self, note: str) -> int:
        holder = notes.series_holder(self.snapshot, note)
        if holder is None:
            return 1
        if holder.id not in self._numbers:
            self._numbers[holder.id] = notes.numbers(self.snapshot, holder)
        return self._numbers[holder.id][note]

    def own(self, provision: Provision) -> Passage:
        """A provision's own words, without those under it."""
        content = provision.content
        heading_blocks = self.blocks(provision, content.heading)
        heading = [block.text for block in heading_blocks if isinstance(block, Paragraph)]
        return Passage(
            provision.id,
            self.label(provision),
            heading=Text.join(heading, " ") if heading else NO_TEXT,
            blocks=self.blocks(provision, content.text),
            closing=self.blocks(provision, content.closing),
            shows_label=content.labelled,
            heading_above=content.heading_above,
            label_ending=provision.label_ending,
        )

    def blocks(self, provision: Provision, template: Template | None) -> tuple[Block, ...]:
        """The paragraphs and tables that a heading, a text or a closing prints."""
        if template is None:
            return ()
        tables: dict[str, Table] = {}
        return self._reader(provision).blocks(self._render(provision, template, tables), tables)

    def grid(self, held: HeldTable) -> Table:
        """A table of the logic as it is printed."""
        provision, table = held
        key = provision.id, table.name.name
        if key in self._tables_in_progress:
            self._report(
                provision, table.name.span, Unprintable("a cell of this table prints the table", code="cycle")
            )
            return Table(((Cell(),),))
        self._tables_in_progress.add(key)
        rows = [[self._render(provision, cell, {}) for cell in row] for row in table.grid]
        self._tables_in_progress.remove(key)
        return self._reader(provision).table(rows, table.header_rows)

    def _reader(self, provision: Provision) -> BlockReader:
        def mark(name: str) -> tuple[str, str]:
            note = notes.named(self.snapshot, name, provision.id)
            return (note.id, self.label(note)) if note else (name, "?")

        return BlockReader(mark)

    def _render(self, provision: Provision, template: Template, tables: dict[str, Table]) -> str:
        """Fills in the tags. Each table is put in `tables`, by the mark that stands for it in the text."""
        if not template.live:
            return template.source
        from rulec.prose.sandbox import Budget, deciding, render

        budget = Budget()
        references = {cited.text: self.reference(provision, cited) for cited in template.citations}

        printed = [""]

        def cite(written: str) -> Cited:
            cited = Cited(references[written])
            cited.previous = printed[-1]
            printed.append(cited)
            return cited

        decide = deciding(partial(self.facts.decide, provision), budget)
        names = self._names(provision, template.names, tables)
        if names is None:
            return ""
        try:
            return render(
                self.source_of(provision, template),
                template.span.format,
                {**names, "cite": cite, "decide": decide},
                budget,
            )
        except Unprintable as problem:
            self._report(provision, find_in_tags(template.span, problem.near), problem)
            return ""

    def source_of(self, provision: Provision, template: Template) -> str:
        """What is rendered for a text that has tags. A subclass may mark where each one prints."""
        return template.source

    def _names(
        self, provision: Provision, used: tuple[Name, ...], tables: dict[str, Table]
    ) -> dict[str, Any] | None:
        """The values that a template's tags name, or None if any of them cannot be printed."""
        names: dict[str, Any] = {}
        is_sound = True
        for name in self._names_of_values(provision, used):
            try:
                value = self.facts.printable(provision, name.name)
            except Unprintable as problem:
                self._report(provision, name.span, problem)
                is_sound = False
                continue
            if isinstance(value, HeldTable):
                value = table_mark(self.grid(value), tables)
            head, _, member = name.name.partition(".")
            if member:
                names.setdefault(head, {})[member] = value
            else:
                names[head] = value
        return names if is_sound else None

    def _names_of_values(self, provision: Provision, used: tuple[Name, ...]) -> Iterator[Name]:
        """Of `a` and `a.b`, the one that names a value: `a.b` if `a` is a scope, and otherwise `a`."""
        qualifiers = {name.name.partition(".")[0] for name in used if "." in name.name}
        scopes = {qualifier for qualifier in qualifiers if self.facts.is_scope(provision, qualifier)}
        for name in used:
            head, _, member = name.name.partition(".")
            is_qualified = bool(member)
            starts_with_scope = head in scopes
            if is_qualified == starts_with_scope:
                yield name

    def _report(self, provision: Provision, span: Span, problem: Unprintable) -> None:
        if problem.message:
            self.report.add(
                span,
                problem.code,
                problem.message,
                citation=self.snapshot.citation(provision.id),
                help=problem.help,
            )

    def reference(self, provision: Provision, cited: Citation) -> str:
        """The words that a `cite` tag prints."""
        link = provision.link(cited)
        if link is None:
            return cited.text
        words = citations.reference(self.snapshot, link, provision.id)
        target = self.snapshot.get(link.target)
        if target and target.is_note:
            return words.removesuffix(target.label) + note_label(self.label(target))
        return words
