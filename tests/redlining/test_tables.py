"""Tables with merged cells are marked cell by cell, and long ones are abridged."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.random_versions import edited_tables, long_tables, tables
from helpers.readback import root
from helpers.styled import cell, passage, table
from rulec.document.blocks import Table
from rulec.redlining.passages import mark

STARS = "* * * * *"
FORMS = {"keep": "{}", "delete": "[{}]", "insert": "<{}>"}


def marked_table(old, new, extent="changes", **options):
    body = mark(root(passage("(a)", "Old:", old)), root(passage("(a)", "New:", new)), extent, **options)
    return next((block for block in body if isinstance(block, Table)), Table(()))


def rows(table):
    """Each row as a line, with ^ for a cell that reaches down into it."""

    def shown(slot, number):
        return (
            "".join(FORMS[run.change].format(run.text) for run in slot.cell.text.runs)
            if slot.row == number
            else "^"
        )

    return [" | ".join(shown(slot, number) for slot in row) for number, row in enumerate(table.crossing)]


def groups(**tiers):
    """A table in which each name spans the rows of its tiers."""
    body = [
        [*([] if at else [cell(name, rows=len(fees))]), *fee.split()]
        for name, fees in tiers.items()
        for at, fee in enumerate(fees)
    ]
    return table(["Capacity", "Tier", "Fee"], *body)


def test_a_row_joins_a_merged_cell_and_leaves_its_words_unmarked():
    old = groups(Customer=["One $1", "Two $2"], Firm=["Zero $9", "One $3", "Two $4"])
    new = groups(Customer=["One $1", "Two $2", "Three $5"], Firm=["One $3", "Two $4"])
    assert rows(marked_table(old, new))[1:] == [
        *("Customer | One | $1", "^ | Two | $2", "^ | <Three> | <$5>"),
        *("Firm | [Zero] | [$9]", "^ | One | $3", "^ | Two | $4"),
    ]


def test_a_new_group_leaves_the_only_old_one_whole():
    old = groups(Customer=["One $1", "Two $2"])
    new = groups(Firm=["One $7", "Two $8"], Customer=["One $1", "Two $3"])
    assert rows(marked_table(old, new))[1:] == [
        *("<Firm> | <One> | <$7>", "^ | <Two> | <$8>", "Customer | One | $1", "^ | Two | [$2]<$3>"),
    ]


def test_a_fee_that_stops_spanning_a_row_is_marked():
    old = table(["Tier", "Fee"], ["One", cell("$1", rows=2)], ["Two"])
    new = table(["Tier", "Fee"], ["One", "$1"], ["Two", ""])
    assert rows(marked_table(old, new))[1:] == ["One | $1", "[Two] | ^", "<Two> | "]


def test_a_cell_is_marked_paragraph_by_paragraph():
    old = table(["Test"], ["Either:\n- adds 5% of volume\n- trades at the close"])
    new = table(["Test"], ["Either:\n- quotes all day\n- adds 6% of volume\n- trades at the close"])
    marked = marked_table(old, new)
    assert rows(marked)[1] == "Either:\n<quotes all day>\nadds [5%]<6%> of volume\ntrades at the close"
    assert [part.role for part in marked.rows[1][0].paragraphs] == ["body", "bullet", "bullet", "bullet"]


def arrangement(table, side):
    """Each cell that has words, with those that stand wholly above it and wholly to its left."""

    def words(slot):
        return [(part.role, part.text.on(side).plain) for part in slot.cell.paragraphs if part.text.on(side)]

    slots = [slot for row in table.slots for slot in row if words(slot)]
    return sorted(
        (words(one), words(other), one.bottom <= other.row, one.end <= other.column)
        for one, other in product(slots, slots)
    )


@settings(max_examples=300)
@given(st.data())
def test_each_side_of_a_marked_table_is_arranged_as_its_own_table(data):
    first = data.draw(tables((1, 6)))
    old, new = data.draw(st.permutations([first, data.draw(edited_tables(first) | tables())]))
    marked = marked_table(old, new, "all")
    assert arrangement(marked, "old") == arrangement(old, "old")
    assert arrangement(marked, "new") == arrangement(new, "new")


def tiers(count, changed=None):
    return [[f"Tier {number}", "$9" if number == changed else "$1"] for number in range(1, count + 1)]


def test_a_long_table_keeps_its_headings_and_its_changed_rows():
    old, new = (table(["Tier", "Fee"], *tiers(20, changed)) for changed in (None, 7))
    assert rows(marked_table(old, new)) == ["Tier | Fee", STARS, "Tier 7 | [$1]<$9>", STARS]
    assert len(marked_table(old, new, "sections").rows) == 21
    assert len(marked_table(old, new, is_wanted=lambda _: True).rows) == 21


def test_a_short_table_is_printed_whole():
    old, new = (table(["Tier", "Fee"], *tiers(9, changed)) for changed in (None, 7))
    assert len(marked_table(old, new).rows) == 10


def test_a_new_row_is_shown_after_the_row_before_it_and_stars_never_hide_just_one():
    old = table(["Tier", "Fee"], *tiers(12))
    new = table(["Tier", "Fee"], *tiers(12)[:11], ["Bonus", "$5"], tiers(12)[11])
    assert rows(marked_table(old, new)) == [
        "Tier | Fee",
        STARS,
        "Tier 11 | $1",
        "<Bonus> | <$5>",
        "Tier 12 | $1",
    ]


def test_a_changed_row_keeps_the_merged_cell_that_it_stands_in():
    fees = [f"T{number} $1" for number in range(8)]
    old = groups(Customer=fees, Firm=fees)
    new = groups(Customer=fees, Firm=[*fees[:4], "T4 $2", *fees[5:]])
    assert rows(marked_table(old, new))[1:] == [STARS, "Firm | T4 | [$1]<$2>", STARS]


def test_a_changed_row_keeps_the_captions_that_it_stands_under():
    def schedule(changed):
        body = []
        for classes in ("Penny", "Other"):
            body += [[cell(classes, 2)], [cell("Maker", 2)], *tiers(5)]
            body += [["Taker", ""], *tiers(5, changed if classes == "Other" else None)]
        return table(["Tier", "Fee"], *body)

    assert rows(marked_table(schedule(None), schedule(3)))[1:] == [
        *(STARS, "Other", STARS, "Taker | ", STARS, "Tier 3 | [$1]<$9>", STARS),
    ]


def test_a_changed_row_keeps_the_row_that_its_blank_cells_repeat():
    def schedule(changed):
        body = [
            [name if at == 0 else "", *row]
            for name in ("Customer", "Firm")
            for at, row in enumerate(tiers(8))
        ]
        body[12][2] = changed
        return table(["Capacity", "Tier", "Fee"], *body)

    assert rows(marked_table(schedule("$1"), schedule("$2")))[1:] == [
        *(STARS, "Firm | Tier 1 | $1", STARS, " | Tier 5 | [$1]<$2>", STARS),
    ]


@settings(max_examples=150)
@given(long_tables())
def test_stars_hide_no_change_and_no_heading(pair):
    def across(table):
        return [[slot.cell.text for slot in row] for row in table.crossing]

    def changed(table):
        return [row for row in across(table) if any(text.is_changed for text in row)]

    whole, abridged = marked_table(*pair, "all"), marked_table(*pair)
    assert changed(abridged) == changed(whole)
    assert across(abridged)[: abridged.header_rows] == across(whole)[: whole.header_rows]
    remaining = iter(across(whole))
    assert all(row in remaining for row in across(abridged) if row[0].plain != STARS)


@pytest.mark.parametrize("header_rows", [1, 2])
def test_a_row_that_is_merged_with_the_body_is_no_heading(header_rows):
    fees = table(["Fees", "Maker"], [cell("All", rows=2), "$1"], ["$2"], header_rows=header_rows)
    assert marked_table(fees, fees).header_rows == 1
