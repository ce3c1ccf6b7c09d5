"""Tables place their cells on a grid, and outlines are walked and rewritten whole."""

from dataclasses import replace

from rulec.document.blocks import Cell, Paragraph, Place, Table, plain_texts
from rulec.document.passage import Passage
from rulec.document.text import Text

TWO_PARAGRAPHS = Cell((Paragraph.of("Free"), Paragraph.of("until May", "bullet")))
# | Tier | Rate  |  <    | Cap |
# |  ^   | Maker | Taker |  ^  |
# |  1   | Free… |
FEES = Table(
    (
        (Cell.of("Tier", rows=2), Cell.of("Rate", columns=2), Cell.of("Cap", rows=2)),
        (Cell.of("Maker"), Cell.of("Taker")),
        (Cell.of("1"), TWO_PARAGRAPHS),
    ),
    header_rows=2,
)


def corners(table):
    return [[(slot.row, slot.column) for slot in row] for row in table.slots]


def test_cells_pass_over_those_that_reach_down():
    assert corners(FEES) == [[(0, 0), (0, 1), (0, 3)], [(1, 1), (1, 2)], [(2, 0), (2, 1)]]
    assert FEES.width == 4


def test_a_cell_may_span_both_ways_and_fill_a_row():
    table = Table(((Cell.of("a", columns=2, rows=3), Cell.of("b", rows=2)), (), (Cell.of("c"),)), 0)
    assert corners(table) == [[(0, 0), (0, 2)], [], [(2, 2)]]
    assert table.squared() == table


def test_squaring_fills_only_the_places_that_no_cell_covers():
    assert [len(row) for row in FEES.squared().rows] == [3, 2, 4]
    holed = Table(((Cell.of("a"), Cell.of("b", rows=9)), ()))
    assert corners(holed.squared())[1] == [(1, 0)]
    assert Table(()).squared().width == 0


def test_every_paragraph_of_a_cell_is_read_and_rewritten():
    assert TWO_PARAGRAPHS.plain == "Free\nuntil May"
    loud = FEES.with_texts(lambda text: Text.of(text.plain.upper()))
    assert list(plain_texts([loud])) == ["TIER", "RATE", "CAP", "MAKER", "TAKER", "1", "FREE", "UNTIL MAY"]
    assert corners(loud) == corners(FEES)
    assert loud.rows[2][1].paragraphs[1].role == "bullet"


def test_where_something_was_found_is_no_part_of_equality():
    paragraph = Paragraph.of("Pay.")
    assert replace(paragraph, place=Place(3), indent=36, after_page_break=True) == paragraph
    assert replace(paragraph, role="bullet") != paragraph
    assert replace(FEES, place=Place(page=2)) == FEES
    assert Passage("a", "(a)", place=Place(3)) == Passage("a", "(a)")


def test_an_outline_is_walked_and_rewritten_with_its_notes():
    term = Passage("bid", "Bid", shows_label=False, notes=(Passage("cap", "cap"),))
    root = Passage("", "", children=(term, Passage("b", "(b)")), notes=(Passage("last", "last"),))
    assert [passage.id for passage in root.walk()] == ["", "bid", "cap", "b", "last"]
    assert all(passage.omitted for passage in root.rewritten(lambda old: replace(old, omitted=True)).walk())


def test_a_passage_is_taken_out_at_any_depth():
    first = Passage("a", "(a)", children=(Passage("a1", "(1)"), Passage("a2", "(2)")))
    root = Passage("", "", children=(first, Passage("b", "(b)")))
    assert [passage.id for passage in root.without({"a1", "b"}).walk()] == ["", "a", "a2"]
