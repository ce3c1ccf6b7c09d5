"""Outputs side by side, and on a number line."""

from decimal import Decimal

from rulec.workbench.pages.number_line import number_line
from rulec.workbench.pages.output_rows import output_rows
from rulec_runtime.types import Type

PRICES = Type("list", item=Type("money"))


def test_the_number_line_is_to_scale_and_tells_changes_apart():
    line = number_line(PRICES, [Decimal(0), Decimal("2.5")], [Decimal(0), Decimal(10)])
    marks = [[(mark.label, mark.x) for mark in group] for group in (line.kept, line.removed, line.added)]
    assert marks == [[("$0", "6.00%")], [("[$2.50]", "28.00%")], [("+$10", "94.00%")]]
    assert number_line(PRICES, [], [Decimal(5)]).added[0].x == "50.00%"
    assert number_line(PRICES, [], []) is None
    crowded = number_line(PRICES, [], [Decimal(price) for price in range(200)])
    assert crowded.is_crowded and len(crowded.added) == 200


def test_a_list_that_only_repeats_or_reorders_its_items_is_changed():
    one, two = Decimal(1), Decimal(2)
    (row,) = output_rows([{"x": ([one], PRICES)}, {"x": ([one, one], PRICES)}])
    assert row.sides[1].items == [("$1.00", False), ("$1.00", True)]
    assert output_rows([{"x": ([one, two], PRICES)}, {"x": ([two, one], PRICES)}])[0].changed
