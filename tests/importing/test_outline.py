"""Plain text becomes the right tree of provisions."""

import pytest

from helpers.documents import blocks_at, codes, labels, plain, read
from rulec.document.blocks import Cell, Table
from rulec.formats.reading.log import ReadingLog
from rulec.importing import accounting
from rulec.importing.pipeline import read_document
from rulec_runtime.errors import RulecError


def listing(*names):
    return "\n\n".join(f"{name} Words here." for name in names)


LETTERS = [f"({letter})" for letter in "abcdefgh"]
UP_TO_G = " ".join(LETTERS[:-1])


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ([*LETTERS, "(i)", "(j)"], f"{UP_TO_G} (h) (i) (j)"),
        ([*LETTERS, "(i)", "(ii)", "(i)", "(j)"], f"{UP_TO_G} (h)[(i) (ii)] (i) (j)"),
        ([*LETTERS, "(i)"], f"{UP_TO_G} (h) (i)"),
        (["(a)", "(i)", "(ii)", "(b)"], "(a)[(i) (ii)] (b)"),
        (["(a)", "i.", "ii.", "iii.", "iv.", "v.", "vi.", "(b)"], "(a)[i. ii. iii. iv. v. vi.] (b)"),
        (["(a)", "(1)", "(A)", "(i)", "(ii)", "(B)", "(2)"], "(a)[(1)[(A)[(i) (ii)] (B)] (2)]"),
        (["(a)", "(b)", ".01", "(a)", "(b)", ".07"], "(a) (b) .01[(a) (b)] .07"),
        (["(a)", "(b)(1)", "(2)", "(c)"], "(a) (b)[(1) (2)] (c)"),
        (["(y)", "(z)", "(aa)", "(bb)"], "(y) (z) (aa) (bb)"),
        (["(a)", "(a-1)", "(b)"], "(a) (a-1) (b)"),
        (["6.1", "6.2", "6.2.1", "6.2.2", "6.3"], "6.1 6.2[6.2.1 6.2.2] 6.3"),
    ],
)
def test_labels_find_their_level(tmp_path, names, expected):
    assert labels(read(tmp_path, listing(*names)).new) == expected


def test_divisions_and_their_headings(tmp_path):
    text = (
        "Equity 7 Pricing\n\nSection 1.\n\nBilling\n\nSection 2 applies to each invoice.\n\n"
        "Sec. 2 Fees. Each member pays a fee.\n\n(a) Rates.\n\nTier 1 Members\n\n"
        "Supplementary Material to Section 2\n\n.01 Late Payment\n\nEquity 8 Clearing\n\nSection 1. Scope"
    )
    root = read(tmp_path, text).new
    assert labels(root) == "Equity 7[Section 1 Sec. 2[(a) Supplementary Material[.01]]] Equity 8[Section 1]"
    first, second = root.children[0].children
    assert (first.heading.plain, plain(first.blocks)) == ("Billing", ["Section 2 applies to each invoice."])
    assert (second.heading.plain, plain(second.blocks)) == ("Fees.", ["Each member pays a fee."])
    assert plain(second.children[0].blocks) == ["Rates.", "Tier 1 Members"]


def test_numbered_rules(tmp_path):
    text = "4000. The Market\n\n4100. General\n\n4120. Halts\n\n(a) Trading stops.\n\n4121. Resumption"
    assert labels(read(tmp_path, text).new) == "4000[4100[4120[(a)] 4121]]"


def test_a_gap_or_a_repeat_is_reported_and_loses_nothing(tmp_path):
    found = read(tmp_path, "(a) One.\n\n(c) Two.\n\n(c) Three.")
    assert codes(found) == {"label"}
    assert "Three." in " ".join(accounting.outline_texts(found.new))


def test_text_after_a_list_closes_its_parent(tmp_path):
    found = read(tmp_path, "(a) An order is:\n\n(1) a bid; or\n\n(2) an offer.\n\nEach is firm.\n\n(b) Next.")
    assert plain(found.new.children[0].closing) == ["Each is firm."]
    assert codes(found) == {"unlabelled"}


def test_page_breaks_are_rejoined(tmp_path):
    text = (
        "(a) A member shall report each trade to the\n\nSR-EX-2024-009 Page 4 of 20\n\nExchange at once.\n\n"
        "(b) It shall do so as required by paragraph\n\n(a) above, on the contra-\n\nside too."
    )
    found = read(tmp_path, text)
    assert [plain(child.blocks) for child in found.new.children] == [
        ["A member shall report each trade to the Exchange at once."],
        ["It shall do so as required by paragraph (a) above, on the contra-side too."],
    ]
    assert found.front.filing == "SR-EX-2024-009"


def test_hard_wrapped_text_with_no_blank_lines(tmp_path):
    text = (
        "Section 4. Halts\n"
        "(a) Trading in a class stops where the price has moved by\n"
        "more than a tenth, and it starts again in one of two ways:\n"
        "(i) by an auction; or (ii) by notice, given not later than five\n"
        "(5) minutes before.\n"
        "(b) No order is accepted in a halt.\n"
    )
    section = read(tmp_path, text).new.children[0]
    assert labels(section) == "(a) (b)"
    assert section.children[0].blocks[0].plain.endswith("not later than five (5) minutes before.")


def test_omitted_matter(tmp_path):
    text = "Section 3 Fees\n\n* * * * *\n\n(a) – (c) No Change.\n\n(d) Text:\n\ni. - iii. No change.\n\niv. More."
    section = read(tmp_path, text).new.children[0]
    assert labels(section) == "(a) (b) (c) (d)[i. ii. iii. iv.]"
    assert [child.omitted for child in section.children] == [True, True, True, False]


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("a.txt", "Tier\tRate\n1\t$0.50\n2\t$0.45"),
        ("a.txt", "Tier    Rate\n1       $0.50\n2       $0.45"),
        ("a.md", "| Tier | Rate |\n|---|--:|\n| 1 | \\$0.50 |\n| 2 | $0.45 |"),
        ("a.md", "Tier | Rate\n--- | ---\n1 | $0.50\n2 | $0.45"),
    ],
)
def test_tables(tmp_path, name, table):
    rows = (("Tier", "Rate"), ("1", "$0.50"), ("2", "$0.45"))
    grid = Table(tuple(tuple(map(Cell.of, row)) for row in rows))
    root = read(tmp_path, f"(a)\tRates:\n\n{table}\n\nAs above.\n\n(b)\tOne.\n(c)\tTwo.", name).new
    assert blocks_at(root, "(a)") == ["Rates:", grid, "As above."]
    assert labels(root) == "(a) (b) (c)"


def test_markdown_keeps_what_only_looks_like_markup(tmp_path):
    text = "3. Pay 2*3*4 to <name of member> by [the site](https://example.com/x), at $5<sup>1</sup>."
    assert blocks_at(read(tmp_path, text, "a.md").new, "3.") == [
        "Pay 2*3*4 to <name of member> by the site, at $5¹."
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_people_save_them(tmp_path, encoding):
    data = "(a)\xa0The “Fee”.\r\n\r\n(b) More.\r\n".encode(encoding)
    assert blocks_at(read(tmp_path, data).new, "(a)") == ["The “Fee”."]


def test_a_guessed_encoding_is_reported_and_a_declared_one_is_used(tmp_path):
    assert codes(read(tmp_path, "(a) The – fee.".encode("cp1252"))) == {"encoding"}
    page = read(tmp_path, '<meta charset="iso-8859-15"><p>(a) Pay €5.'.encode("iso-8859-15"), "a.html")
    assert (blocks_at(page.new, "(a)"), codes(page)) == (["Pay €5."], set())


def test_a_literal_outline_keeps_every_line(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("A title\n\nSection 1. Fees\n\n(a) No Change.\n\n* * * * *")
    root = read_document(path, literal=True).new
    assert plain(root.blocks) == ["A title"]
    (paragraph,) = root.children[0].children
    assert (paragraph.label, plain(paragraph.blocks)) == ("(a)", ["No Change.", "* * * * *"])


@pytest.mark.parametrize("kept", ["shall pay", "shall pay not", "shall not not pay"])
def test_a_word_that_is_lost_moved_or_added_stops_the_import(kept):
    with pytest.raises(RulecError, match="not"):
        accounting.account(["shall not pay"], [kept], [], ReadingLog("a.txt"))
