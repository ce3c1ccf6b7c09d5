"""Reads one sheet of an Excel workbook."""

import warnings
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import chain, islice, repeat

from rulec.data.cells import UNSAVED
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.readers import header
from rulec.data.readers.sheets import BLANK, Merged, Sheet, SheetCell, SheetFacts
from rulec.data.readers.staging import DatasetBuilder
from rulec.data.remedies import Remedy, Setting
from rulec.data.settings import ReadOptions
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import counted, listed


def read(
    context: RunContext,
    book: AbstractContextManager[list[Sheet]],
    name: str,
    wanted: Collection[str],
    options: ReadOptions,
) -> Dataset:
    try:
        with warnings.catch_warnings(action="ignore"), book as sheets:
            sheet, header_index = _choose_sheet(context, sheets, name, wanted, options)
            headings = _headings(context, sheet, header_index, name, options)
            builder = DatasetBuilder(context, name, headings)
            dataset = _take_rows(context, builder, sheet, header_index + 1)
            return replace(dataset, day_zero=sheet.day_zero, is_for_excel=builder.has_accents)
    except (RulecError, MemoryError):
        raise
    except Exception:
        # The libraries have no one error for a damaged file.
        message = "this is not an Excel workbook, or it is damaged or has a password"
        advice = "open it in Excel, and save it again as .xlsx or CSV, with no password"
        raise fault("bad-data", message, file=name, help=advice) from None


def _choose_sheet(
    context: RunContext, sheets: Sequence[Sheet], name: str, wanted: Collection[str], options: ReadOptions
) -> tuple[Sheet, int]:
    """The sheet that names most inputs, and the index of its header, which is -1 if it has none."""
    headers = {
        sheet: found
        for sheet in _eligible_sheets(sheets, name, options.sheet)
        if (found := header.find(_head(sheet, options), () if options.names else wanted, options.header_row))
    }
    if not headers:
        raise header.missing(name, options.header_row)
    most_named = max(found.inputs_named for found in headers.values())
    best = [sheet for sheet, found in headers.items() if found.inputs_named == most_named]
    remedy = Remedy(Setting.SHEET)
    if len(best) > 1:
        raise fault(
            "ambiguous-data",
            f"the sheets {_titles(best)} could each hold the data",
            file=name,
            help=f"name one with {context.spell(remedy)}",
            parts={"remedies": [remedy]},
        )
    [sheet] = best
    if len(sheets) > 1 and not options.sheet:
        context.note("sheet", f"the sheet `{sheet.title}` was read; {context.spell(remedy)} names another")
    return sheet, -1 if options.names else headers[sheet].index


def _eligible_sheets(sheets: Sequence[Sheet], name: str, stated: str | None) -> list[Sheet]:
    """The sheet that the user named, or else those that are not hidden."""
    if stated:
        eligible = [sheet for sheet in sheets if sheet.title.casefold() == stated.casefold()]
    else:
        eligible = [sheet for sheet in sheets if sheet.is_visible]
    if not eligible:
        advice = f"the sheets are {_titles(sheets)}"
        raise fault("no-sheet", f"there is no sheet `{stated}`", file=name, help=advice)
    return eligible


def _titles(sheets: Sequence[Sheet]) -> str:
    return listed(f"`{sheet.title}`" for sheet in sheets)


def _head(sheet: Sheet, options: ReadOptions) -> list[list[str]]:
    rows = islice(sheet.rows(), options.header_row or header.SEARCHED_ROWS)
    return [[text for text, _ in cells] for cells in rows]


def _headings(context: RunContext, sheet: Sheet, index: int, name: str, options: ReadOptions) -> list[str]:
    """The header's cells, less the blank ones at the end."""
    head = _head(sheet, options)
    if options.names:
        header.check_names(head, options.names, name)
        return list(options.names)
    if not options.header_row:
        header.note_titles(context, head[:index])
    headings = head[index]
    while not headings[-1].strip():
        headings.pop()
    return headings


def _take_rows(context: RunContext, builder: DatasetBuilder, sheet: Sheet, first: int) -> Dataset:
    facts = sheet.facts()
    hidden = []
    for index, cells in _completed_rows(sheet, facts, first):
        for position, (text, kind) in enumerate(cells):
            if text:
                builder.record_kind(position, kind)
                builder.widen(position + 1)
        builder.add(index + 1, [text for text, _ in cells[: len(builder.headings)]])
        if index in facts.hidden_rows:
            hidden.append(index + 1)
    if hidden:
        message = f"the sheet has {counted(len(hidden), 'hidden row')}, from row {hidden[0]}; hidden rows are read too"
        context.note(
            "hidden-rows", message, "warning", help="to leave them out, copy the others to a new sheet"
        )
    return builder.finish()


def _completed_rows(sheet: Sheet, facts: SheetFacts, first: int) -> Iterator[tuple[int, list[SheetCell]]]:
    """Each row that has something of its own, with a merged cell in every place that it covers."""
    beginning: dict[int, list[Merged]] = defaultdict(list)
    for merged in facts.merged:
        beginning[merged.rows.start].append(merged)
    reaching: dict[Merged, SheetCell] = {}
    for index, cells in islice(enumerate(sheet.rows()), first, None):
        for column, formula in facts.unsaved.get(index, {}).items():
            _put(cells, column, (UNSAVED + formula, "text"))
        reaching = {merged: cell for merged, cell in reaching.items() if index in merged.rows}
        for merged in beginning.get(index, ()):
            reaching[merged] = next(islice(chain(cells, repeat(BLANK)), merged.columns.start, None))
        if header.is_blank([text for text, _ in cells]):
            continue
        for merged, cell in reaching.items():
            for column in merged.columns:
                _put(cells, column, cell)
        yield index, cells


def _put(cells: list[SheetCell], column: int, cell: SheetCell) -> None:
    cells += [BLANK] * (column + 1 - len(cells))
    cells[column] = cell
