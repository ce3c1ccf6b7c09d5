"""The words of a version: each provision's text with its figures, tables and references filled in."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, Protocol

from rulec.document.blocks import Block, Cell, Paragraph, Row, Table
from rulec.document.passage import Passage
from rulec.document.text import NO_TEXT, Text
from rulec.history import citations
from rulec.history.snapshot import Provision, Snapshot
from rulec.prose.figures import Unprintable
from rulec.source.model import RuleTable, Template
from rulec.source.positions import Report, Span
from rulec.source.syntax import Citation, Name
from rulec.source.tags import find_in_tags
from rulec_runtime.errors import RulecError

# Stands for a table in rendered text. No rule file can hold this character.
_TABLE_MARK = "\x00"
_COST_OF_DECIDING = 1000
_ELLIPSIS = Text.of("…")


class Facts(Protocol):
    """What text may know of the logic."""

    def printable(self, provision: Provision, name: str) -> Any:
        """A table, or a value made by `figures.printable`. `name` may be `scope.name`. Raises Unprintable."""

    def is_scope(self, provision: Provision, name: str) -> bool: ...

    def decide(self, provision: Provision, decision: str, given: Mapping[str, Any]) -> dict[str, Any]: ...


def grid(table: RuleTable) -> Table:
    """A table of the logic as it is printed."""
    headings = tuple(map(Cell.of, table.headings))
    body = [tuple(map(Cell.of, row.printed)) for row in table.rows]
    if table.across is None:
        return Table((headings, *body))
    bands = [Cell.of(band.span.words) for band in table.across.bands]
    over = (*(Cell() for _ in headings), Cell.of(table.across.heading, len(bands)))
    return Table((over, (*headings, *bands), *body), header_rows=2)


def _typed_grid(lines: list[str]) -> Table:
    """A table that is only text. A rule line ends its headings, and `<` joins a cell to the one before."""
    rows: list[Row] = []
    header_rows = 0
    for line in lines:
        if re.fullmatch(r"(\|\s*:?-{3,}:?\s*)+\|", line):
            header_rows = len(rows)
            continue
        cells: list[Cell] = []
        for text in re.split(r"(?<!\\)\|", line[1:-1]):
            if text.strip() == "<" and cells:
                cells[-1] = cells[-1].widened()
            else:
                cells.append(Cell.of(" ".join(text.replace("\\|", "|").split())))
        rows.append(tuple(cells))
    return Table(tuple(rows), header_rows)


def stub(provision: Provision) -> Passage:
    """Its heading is never printed, but having one is what makes "4120" a rule and not a paragraph."""
    return Passage(provision.id, provision.label, _ELLIPSIS if provision.content.heading else NO_TEXT)


class RuleText:
    def __init__(self, snapshot: Snapshot, facts: Facts, report: Report) -> None:
        self.snapshot, self.facts, self.report = snapshot, facts, report

    def passage(self, id: str, only: Collection[str] | None = None) -> Passage:
        """A provision and all under it. If `only` is given, any other is a stub."""
        provision = self.snapshot[id]
        if only is not None and id not in only:
            return stub(provision)
        own = self.own(provision)
        if not provision.children:
            return own
        return replace(own, children=tuple(self.passage(child, only) for child in provision.children))

    def own(self, provision: Provision) -> Passage:
        """A provision's own words, without those under it."""
        content = provision.content
        heading = [
            block.text for block in self.blocks(provision, content.heading) if isinstance(block, Paragraph)
        ]
        return Passage(
            provision.id,
            provision.label,
            heading=Text.join(heading, " ") if heading else NO_TEXT,
            blocks=self.blocks(provision, content.text),
            closing=self.blocks(provision, content.closing),
        )

    def blocks(self, provision: Provision, template: Template | None) -> tuple[Block, ...]:
        if template is None:
            return ()
        tables: dict[str, Table] = {}
        text = self._render(provision, template, tables) if template.live else template.source
        blocks: list[Block] = []
        for paragraph in re.split(r"\n\s*\n", text):
            lines = [line.strip() for line in paragraph.strip().split("\n")]
            if lines[0] in tables:
                blocks.append(tables[lines[0]])
            elif all(len(line) > 1 and line[0] == line[-1] == "|" for line in lines):
                blocks.append(_typed_grid(lines))
            elif paragraph.strip():
                blocks.append(Paragraph.of(" ".join(paragraph.split())))
        return tuple(blocks)

    def _render(self, provision: Provision, template: Template, tables: dict[str, Table]) -> str:
        from rulec.prose.sandbox import Budget, render

        budget = Budget()
        references = {cited.text: self._reference(provision, cited) for cited in template.citations}

        def decide(decision: str, /, **given: Any) -> dict[str, Any]:
            budget.spend(_COST_OF_DECIDING)
            try:
                return self.facts.decide(provision, decision, given)
            except RulecError as error:
                found = error.diagnostics[0]
                message = f"this worked example cannot be decided: {found.message}"
                raise Unprintable(message, found.help, found.input or decision, found.code) from None

        names = self._names(provision, template.names, tables)
        try:
            return (
                ""
                if names is None
                else render(template.source, {**names, "cite": references.get, "decide": decide}, budget)
            )
        except Unprintable as problem:
            self._report(provision, find_in_tags(template.span, problem.near), problem)
            return ""

    def _names(
        self, provision: Provision, used: tuple[Name, ...], tables: dict[str, Table]
    ) -> dict[str, Any] | None:
        names: dict[str, Any] = {}
        qualifiers = {one.name.partition(".")[0] for one in used if "." in one.name}
        scopes = {name for name in qualifiers if self.facts.is_scope(provision, name)}
        sound = True
        for one in used:
            head, _, tail = one.name.partition(".")
            if bool(tail) != (head in scopes):
                continue
            try:
                value = self.facts.printable(provision, one.name)
            except Unprintable as problem:
                self._report(provision, one.span, problem)
                sound = False
                continue
            if isinstance(value, RuleTable):
                tables[mark := f"{_TABLE_MARK}{len(tables)}"] = grid(value)
                value = f"\n\n{mark}\n\n"
            (names.setdefault(head, {}) if tail else names)[tail or head] = value
        return names if sound else None

    def _report(self, provision: Provision, span: Span, problem: Unprintable) -> None:
        if problem.message:
            self.report.add(
                span,
                problem.code,
                problem.message,
                citation=self.snapshot.citation(provision.id),
                help=problem.help,
            )

    def _reference(self, provision: Provision, cited: Citation) -> str:
        """A reference to a repealed provision stays as it last read. `check` warns of it."""
        link = provision.link(cited)
        holder = link and self.snapshot.last_with(link.target)
        if link and holder and holder.get(provision.id):
            return citations.reference(holder, link, provision.id)
        return cited.text
