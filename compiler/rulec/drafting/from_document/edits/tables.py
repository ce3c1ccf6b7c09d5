"""Takes a document's changes to the rows of a logic table into that table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Cell, Table
from rulec.document.passage import Passage
from rulec.drafting.from_document.merged_words import pair_blocks
from rulec.drafting.from_document.note_names import with_names_in_marks
from rulec.drafting.from_document.sameness import is_same_block, is_same_cell
from rulec.drafting.from_document.table_rows import GridRow, grid_rows, pair_rows
from rulec.drafting.from_document.tags.candidates import Nearness
from rulec.drafting.from_document.tags.jinja_text import cell_source
from rulec.drafting.from_document.tags.tagger import Tagger
from rulec.drafting.restating.values import as_data, part_tree
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.history.snapshot import Provision
from rulec.prose.rule_text import HeldTable
from rulec.source import markup
from rulec.source.table_grid import read_grid, with_grid
from rulec.source.tree import Mapping


class TableEdit(NamedTuple):
    holder: str
    name: str
    data: Any


class TableEditor:
    """Collects `edits` to the logic tables that some provisions print."""

    def __init__(self, compiled: Compiled, log: ReadingLog) -> None:
        self.compiled = compiled
        self.log = log
        self.edits: list[TableEdit] = []

    def with_tables_restored(self, read: Passage, held: Passage) -> Passage:
        """The document's words with the rulebook's logic tables again, so that the text need not change for them."""
        tables = list(self._logic_tables(self.compiled.snapshot[held.id]))
        blocks, closing = (
            self._restored(old, new, tables)
            for old, new in ((held.blocks, read.blocks), (held.closing, read.closing))
        )
        return replace(read, blocks=blocks, closing=closing)

    def _logic_tables(self, provision: Provision) -> Iterator[tuple[HeldTable, Table]]:
        snapshot = self.compiled.snapshot
        for holder, table in self.compiled.lowering.scope_of(provision.id).tables.values():
            printed = self.compiled.rule_text.grid(HeldTable(holder, table))
            yield (
                HeldTable(holder, table),
                printed.with_texts(lambda text: with_names_in_marks(text, snapshot)),
            )

    def _restored(
        self, held: Sequence[Block], read: Sequence[Block], tables: list[tuple[HeldTable, Table]]
    ) -> tuple[Block, ...]:
        blocks = list(read)
        for i, j in pair_blocks(held, read):
            if i is None or j is None:
                continue
            old, new = held[i], read[j]
            logic = next((table for table, printed in tables if printed == old), None)
            if (
                logic
                and isinstance(old, Table)
                and isinstance(new, Table)
                and not is_same_block(old, new, is_exact=self.log.is_exact)
            ):
                self.edits.append(self._edit(logic, old, new))
                blocks[j] = old
        return tuple(blocks)

    def _edit(self, logic: HeldTable, held: Table, read: Table) -> TableEdit:
        holder, name = logic.provision, logic.table.name.name
        olds, news = grid_rows(held), grid_rows(read)
        headings = held.header_rows
        is_same_frame = (
            held.width == read.width
            and len(news) > headings
            and all(
                self._is_same(old, new, is_heading=True)
                for row in range(headings)
                for old, new in zip(olds[row], news[row], strict=True)
            )
        )
        if not is_same_frame:
            message = (
                f"the headings or the columns have changed in the table that begins {excerpt(read.plain)}"
            )
            advice = f"a column is logic, so make that change to `{name}` in the draft, and import this again"
            raise self.log.fault("bad-table", message, read.place, advice)
        entry = part_tree(self.compiled.snapshot, holder.id, ("tables", name), self.compiled.snapshot)
        tree = entry.values[name] if isinstance(entry, Mapping) else None
        assert isinstance(tree, Mapping)
        grid, tagger = read_grid(tree), Tagger(self.compiled, holder, self.log)
        # A figure in a cell is the table's own, whatever else in the scope happens to equal it.
        tagger.candidates = [
            each for each in tagger.candidates if each.nearness is not Nearness.OTHER_PARAMETER
        ]
        rows = [
            self._row(news[headings + j], None if i is None else (olds[headings + i], grid.rows[i]), tagger)
            for i, j in pair_rows(olds[headings:], news[headings:])
            if j is not None
        ]
        self._warn_of_meanings(tree, grid.rows, rows, name)
        return TableEdit(
            holder.id, name, as_data(with_grid(tree, replace(grid, rows=rows), tree.start), "table")
        )

    def _warn_of_meanings(
        self, table: Mapping, old: Sequence[list[str]], new: Sequence[list[str]], name: str
    ) -> None:
        means = table.values.get("means")
        openings = tuple(
            key.removesuffix("...")
            for key in (means.values if isinstance(means, Mapping) else ())
            if key.endswith("...")
        )
        for cell in (cell for row in new for cell in row if cell.startswith(openings)):
            if all(cell not in row for row in old):
                message = (
                    f"the words of {excerpt(cell)} have changed, but what they mean to the logic has not"
                )
                self.log.unsure("no-partner", message, help=f"see to `means` in the table `{name}`")

    def _row(self, new: GridRow, old: tuple[GridRow, list[str]] | None, tagger: Tagger) -> list[str]:
        """A row's cells as they are typed. One that has not changed keeps its source."""
        return [
            old[1][column]
            if old and self._is_same(old[0][column], part)
            else markup.typed_cell(cell_source(part, tagger.words))
            for column, part in enumerate(new)
        ]

    def _is_same(self, old: Cell | str, new: Cell | str, *, is_heading: bool = False) -> bool:
        if isinstance(old, Cell) and isinstance(new, Cell):
            return is_same_cell(old, new, is_exact=self.log.is_exact, is_heading=is_heading)
        # A format that cannot merge cells leaves them blank.
        return old == new or (not self.log.is_exact and isinstance(new, Cell) and not new.text)
