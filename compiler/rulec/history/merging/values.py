"""Merges two sets of changes to one part of a provision, as it is typed.

Text merges by paragraph and then by word, a table by cell, and a list by item. A figure or a definition is never
pieced together from two.
"""

import json
from collections import Counter
from dataclasses import replace
from functools import partial

from rulec.history.merging.grids import Cells, merge_cells
from rulec.history.merging.sequences import Tiebreak, has_contested_move, line_up, merge_value
from rulec.history.merging.words import merge_words
from rulec.source import fields
from rulec.source.model import WORD_KEYS
from rulec.source.positions import Scalar
from rulec.source.substance import (
    LIST_KEYS,
    is_table,
    role_under,
    substance,
    table_text,
    text_blocks,
    typed_cells,
    typed_text,
)
from rulec.source.table_grid import GRID_KEYS, Grid, read_grid, with_grid
from rulec.source.tree import Mapping, Sequence, Tree, start_of


def merge_trees(
    base: Tree | None, ours: Tree | None, theirs: Tree | None, key: str, tiebreak: Tiebreak
) -> Tree | None:
    """The trees are in format 2 and cite by the same labels. `key` is the one under which they stand."""
    was, our_form, their_form = (substance(tree, key) for tree in (base, ours, theirs))
    if our_form in (was, their_form):
        return theirs
    if their_form == was:
        return ours
    if ours is None or theirs is None:
        return tiebreak.between(ours, theirs)
    return _blended(base, ours, theirs, key, tiebreak)


def _blended(base: Tree | None, ours: Tree, theirs: Tree, key: str, tiebreak: Tiebreak) -> Tree:
    match base, ours, theirs:
        case Scalar(), Scalar(), Scalar() if key in WORD_KEYS:
            return ours.saying(merge_texts(base.text, ours.text, theirs.text, tiebreak))
        case Mapping(), Mapping(), Mapping() if key == "table":
            return _merged_table(base, ours, theirs, tiebreak)
        case ((Mapping() | None), Mapping(), Mapping()) if _merges_by_entry(key, base, ours, theirs):
            return _merged_entries(base or Mapping(ours.start), ours, theirs, key, tiebreak)
    if key in (*LIST_KEYS, "examples", "readings") or all(
        _is_list(tree, key) for tree in (base, ours, theirs)
    ):
        return _merged_list(base, ours, theirs, tiebreak)
    return tiebreak.between(ours, theirs)


def _merges_by_entry(key: str, base: Mapping | None, ours: Mapping, theirs: Mapping) -> bool:
    if key == "rules":
        # A rule's key holds its arguments.
        return ours.values.keys() == theirs.values.keys() == (base or ours).values.keys()
    return key != "table"


def _is_list(tree: Tree | None, key: str) -> bool:
    return isinstance(tree, Sequence) and not (key == "rule" and tree.is_bracketed)


def _merged_entries(base: Mapping, ours: Mapping, theirs: Mapping, key: str, tiebreak: Tiebreak) -> Mapping:
    merged = theirs.updated(ours)
    values = {
        name: merge_trees(
            base.values.get(name),
            ours.values.get(name),
            theirs.values.get(name),
            role_under(key, name),
            tiebreak,
        )
        for name in merged.values
    }
    kept = {name: value for name, value in values.items() if value is not None}
    return replace(merged, values=kept, keys={name: merged.keys[name] for name in kept})


def _merged_list(base: Tree | None, ours: Tree, theirs: Tree, tiebreak: Tiebreak) -> Tree:
    lists = [fields.items(tree) for tree in (base, ours, theirs)]
    old, our_texts, their_texts = ([json.dumps(substance(item, "")) for item in items] for items in lists)
    lined = line_up(old, our_texts, their_texts)
    if has_contested_move(lined, old, our_texts, their_texts):
        return tiebreak.between(ours, theirs)
    merged: list[Tree] = []
    # What both sides add, at different places, is added once.
    room = Counter(our_texts) | Counter(their_texts)
    for places in lined:
        was, our_form, their_form = places.items(old, our_texts, their_texts)
        text = merge_value(was, our_form, their_form, tiebreak)
        _, our_item, their_item = places.items(*lists)
        item = our_item if text == our_form else their_item
        if text and item is not None and room[text]:
            room[text] -= 1
            merged.append(item)
    return Sequence(start_of(ours), merged)


def _merged_table(base: Mapping, ours: Mapping, theirs: Mapping, tiebreak: Tiebreak) -> Mapping:
    grids = [read_grid(table) for table in (base, ours, theirs)]
    cells = merge_cells(
        [Cells([column.name for column in grid.columns], grid.rows) for grid in grids], tiebreak
    )
    if cells is None:
        return tiebreak.between(ours, theirs)
    kept, rows = cells
    columns = []
    for places in kept:
        was, our_form, their_form = places.items(*(grid.columns for grid in grids))
        columns.append(merge_value(was, our_form, their_form, tiebreak))
    old_rest, our_rest, their_rest = (table.without(*GRID_KEYS) for table in (base, ours, theirs))
    rest = _merged_entries(old_rest, our_rest, their_rest, "table", tiebreak)
    table = ours.without(*(our_rest.values.keys() - rest.values.keys())).updated(rest)
    return with_grid(table, Grid(list(filter(None, columns)), rows), ours.start)


def merge_texts(base: str, ours: str, theirs: str, tiebreak: Tiebreak) -> str:
    old, our_blocks, their_blocks = map(text_blocks, (base, ours, theirs))
    lined = line_up(old, our_blocks, their_blocks, tiebreak)
    if has_contested_move(lined, old, our_blocks, their_blocks):
        return tiebreak.between(ours, theirs)
    merged = []
    for places in lined:
        was, our_form, their_form = places.items(old, our_blocks, their_blocks)
        merged.append(
            merge_value(was, our_form, their_form, tiebreak, partial(_merged_block, tiebreak=tiebreak))
        )
    return typed_text(list(filter(None, merged)))


def _merged_block(base: str, ours: str, theirs: str, tiebreak: Tiebreak) -> str:
    blocks = [block.split("\n") for block in (base, ours, theirs)]
    if not any(map(is_table, blocks)):
        return merge_words(base, ours, theirs, tiebreak)
    tables = [[typed_cells(line) for line in lines] for lines in blocks if is_table(lines)]
    cells = (
        merge_cells([Cells(rows[0], rows) for rows in tables], tiebreak)
        if len(tables) == len(blocks)
        else None
    )
    return table_text(cells[1]) if cells else tiebreak.between(ours, theirs)
