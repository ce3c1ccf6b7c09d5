"""Outlines, references and exhibits as different markets set them."""

import pytest

from helpers.desk import flat
from helpers.documents import LEGEND, paragraph, run, word

DRAFT = ("--filing", "SR-L-1")
AFTER = ("--at", "SR-L-1")
RULE = "Rule 40. Charges\n"

RULE_NUMBERS = [
    ("Rule 6.62P-O. Orders", "Rule 6.64P-O. Auctions", "Rule 6.64P-O"),
    ("Rule 7.10-E. Errors", "Rule 7.11-E. Bands", "Rule 7.11-E"),
    ("Rule 900.2NY. Definitions", "Rule 900.3NY. Orders", "Rule 900.3NY"),
    ("Rule A-12. Registration", "Rule A-13. Assessments", "Rule A-13"),
    ("5605. Boards", "IM-5605-1. Majority", "IM-5605-1"),
    ("802.01A Distribution", "802.01B Earnings", "802.01B"),
    ("§ 240.15c3-1 Net capital.", "§ 240.15c3-3 Reserves and custody.", "§ 240.15c3-3"),
    ("§ 9.1 Whether a fee will be waived", "§ 9.2 When a fee will be refunded", "§ 9.2"),
    ("6710. Definitions", "6730. Reports", "Rule 6730"),
    ("Rule 11.8. Obligations", "Rule 11.9. Orders", "Rule 11.9"),
    ("Rule 11.190. Orders", "Rule 11.230. Execution", "11.230"),
    ("Rule 80A. Limits", "Rule 80B. Halts", "Rule 80B"),
    ("Rule 123C. Closing", "Rule 123D. Openings", "Rule 123D"),
    ("RULE 514. Priority", "RULE 515. Execution", "Rule 515"),
    ("Sec. 140. Initial Fees", "Sec. 141. Annual Fees", "Section 141"),
    ("Rule 7.31E. Orders", "Rule 7.35E. Auctions", "Rule 7.35E"),
    ("Rule 19.3 – Criteria", "Rule 19.4 – Withdrawal", "Rule 19.4"),
    ("4120A. Halts", "4121A. Breakers", "4121A"),
]


@pytest.mark.parametrize(("first", "second", "cited"), RULE_NUMBERS)
def test_a_rule_is_cited_by_its_number(desk, first, second, cited):
    desk.take(
        "a.txt",
        f"{first}\n(a) Bids rest.\n(b) Offers lapse.\n{second}\n(a) Dues are paid.\n(b) Arrears grow.",
    )
    shown = desk.show(f"{cited}(b)")
    assert "Arrears" in shown and "Offers" not in shown


def test_supplementary_material_has_a_short_citation_and_no_history_line(desk):
    desk.take(
        "a.txt",
        "3110. Supervision\n(a) Firms supervise.\n• • • Supplementary Material: ---------\n"
        ".01 Scope. All offices count.\nAmended by SR-L-2020-003 eff. June 1, 2020.",
    )
    assert desk.show("3110.01").endswith("All offices count.")
    assert "Amended by" in desk.show("3110")


@pytest.mark.parametrize(
    "line", ["(a) Dues. (1) Each", "(a) Dues—(1) Each", "(a)(1) Each", "(a) Annual dues (1) Each"]
)
def test_a_first_subparagraph_shares_its_parents_line(desk, line):
    desk.take(
        "a.txt", f"{RULE}{line} Member pays:\n(i) in March; and\n(ii) in cash.\n(2) No other does.\n(b) Ends."
    )
    assert desk.show("Rule 40(a)(1)(ii)").endswith("in cash.")


def test_a_list_inside_a_sentence_stays_there(desk):
    desk.take("a.txt", f"{RULE}(a) A Member pays: (1) dues; and (2) fines.\n(b) Others do not.")
    assert desk.show("Rule 40(a)").endswith("pays: (1) dues; and (2) fines.")


def test_a_caption_goes_with_the_label_below_it(desk):
    desk.take("a.txt", f'{RULE}Dues\n(a) "Dues" are yearly.\nLate Charge\n(b) A "Late Charge" is monthly.')
    assert "Late Charge" not in desk.show("Rule 40(a)")
    assert desk.show("Rule 40(b)").endswith('Late Charge (b) A "Late Charge" is monthly.')


def test_a_price_list_keeps_and_is_cited_by_its_headings(desk):
    desk.take(
        "a.md",
        "# Prices\n\n## Tier 1 Fees\n\nA share costs $0.003.\n\n## Tier 1 Rebates\n\nA share earns $0.002.",
    )
    assert desk.show("Tier 1 Rebates").endswith("Tier 1 Rebates A share earns $0.002.")
    assert "Tier 1 Fees A share costs" in desk.show()


def test_each_definition_may_restart_its_list(desk):
    desk.take(
        "a.txt",
        'Rule 1. Definitions\n"Broker" means a person that:\n(a) takes orders; and\n(b) is registered.\n'
        '"Dealer" means a person that:\n(a) quotes; and\n(b) holds stock.',
    )
    assert desk.show("Rule 1, Dealer(b)").endswith("holds stock.")


def test_a_contents_page_is_left_out(desk):
    said = desk.take(
        "a.txt",
        f"Contents\nRule 40. Charges ..... 1\nRule 41. Hours ..... 2\n{RULE}(a) Dues.\nRule 41. Hours\n(a) Nine.",
    )
    assert "table of contents" in said and "....." not in desk.show()


def test_lists_that_are_alike_are_no_contents_page(desk):
    items = "1. Port 1\n2. Port 2\n3. Port 3\n"
    desk.take("a.txt", f"Section 1\n{items}Section 2\n{items}")
    assert desk.show().count("Port 3") == 2


def test_a_fee_above_the_first_label_is_kept(desk):
    desk.take("a.txt", f"Lantern Options\nPrice List\nCabinet: $900 Per Month\n{RULE}(a) Dues are $5.")
    assert "$900" in desk.show()


@pytest.mark.parametrize(
    "spelling",
    [
        "(a)–(b) (No change).",
        "(a) - (b) No changes.",
        "(a) through (b) NO CHANGE",
        "(a) and (b) Unchanged.",
        "(a) – (b) [No change.]",
        "(a), (b): No change",
        "(a) No change.\n(b) Not changed.",
    ],
)
def test_no_change_in_any_spelling(desk, spelling):
    desk.take("a.txt", f"{RULE}All Members pay.\n(a) Bids rest.\n(b) Offers lapse.\n(c) Dues are $5.")
    before = desk.show()
    desk.take("b.txt", f"{LEGEND}{RULE}{spelling}\n(c) Dues are [$5] <u>$7</u>.", *DRAFT)
    assert desk.show(*AFTER).partition("Rule 40")[2] == before.partition("Rule 40")[2].replace("$5", "$7")


def test_italics_are_new_where_the_legend_says_so(desk):
    legend = paragraph("New text is in italics, and deleted text is in [brackets].")
    text = paragraph("(a) Dues are [$5] ", run("$7", "<w:i/>"), ".")
    desk.take("a.docx", word(legend + paragraph(RULE) + text), *DRAFT)
    assert desk.show().endswith("Dues are $5.") and desk.show(*AFTER).endswith("Dues are $7.")


def test_a_clearing_agencys_legend_and_page_numbers_are_left_out(desk):
    desk.take(
        "a.html",
        "<p>3 of 9<p>EXHIBIT 5<p><b><u>Bold, underlined</u></b> text is added<p><b><s>Bold, struck</s></b> text is deleted"
        f"<p>{RULE}<p>(a) Dues are <b><s>$5</s> <u>$7</u></b>.<p>4 of 9<p>(b) They are yearly.",
        *DRAFT,
    )
    assert desk.show(*AFTER).endswith("Rules Rule 40. Charges (a) Dues are $7. (b) They are yearly.")


def test_a_clean_amendment_leaves_none_of_the_old_words(desk):
    desk.take("a.txt", f"{RULE}(a) Bills go by post.\n(b) These are free:\n(1) tests; and\n(2) drills.")
    desk.take("b.txt", f"{RULE}(a)(1) Bills go by email.\n(2) They fall due at once.\n(b) Reserved.", *DRAFT)
    assert desk.show(*AFTER).endswith(
        "Charges (a) (1) Bills go by email. (2) They fall due at once. (b) Reserved."
    )


def test_a_table_with_stars_for_rows_needs_the_rulebooks_table(desk, tmp_path):
    rows = f"{RULE}\n| Tier | Fee |\n|---|---|\n| * * * * * | |\n| 3 | [$3] <u>$4</u> |\n"
    desk.book()
    (tmp_path / "b.md").write_text(LEGEND + rows)
    assert "stars stand for some rows" in desk.refused("import", tmp_path / "b.md", *DRAFT)
    desk.take("a.md", f"{RULE}\n| Tier | Fee |\n|---|---|\n| 1 | $1 |\n| 2 | $2 |\n| 3 | $3 |\n")
    desk.take("b.md", LEGEND + rows, *DRAFT)
    after = desk.show("Rule 40", *AFTER)
    assert "$1" in after and "$4" in after and "$3" not in after


OUTLINE = (
    "2120. Orders\n(a) Types.\n(1) These are firm:\n(i) limits;\n(ii) markets; and\n(iii) stops.\n(2) Others are not.\n"
    "(b) Handling.\n(i) It checks {}.\n(ii) It ranks.\n(iii) It routes.\n2130. Fees\n(a) None.\n(b) Some."
)


@pytest.mark.parametrize(
    ("reference", "added", "becomes"),
    [
        ("paragraphs (a)(1)(i) through (iii)", "2120(b)(ii)", "paragraphs (a)(1)(i) through (iii)"),
        ("paragraphs (a)(1)(i) through (iii)", "2120(a)(1)(ii)", "paragraphs (a)(1)(i) through (iv)"),
        ("paragraph (a) of this Rule", "2120(a)", "paragraph (b) of this Rule"),
        ("Rule 2130(b)", "2130(b)", "Rule 2130(c)"),
        ("paragraph (b) of Rule 2130", "2120(a)", "paragraph (b) of Rule 2130"),
        ("paragraph (a) of Rule 611 under the Act", "2120(a)", "paragraph (a) of Rule 611"),
        ("prices (i) above the band or (ii) below the band", "2120(b)(ii)", "or (ii) below the band"),
    ],
)
def test_a_reference_follows_only_what_it_names(desk, reference, added, becomes):
    desk.take("a.txt", OUTLINE.format(reference))
    desk.ok("new", "SR-L-1", "--add", added)
    assert becomes in desk.show(*AFTER)


PRICES = "# Prices\n\n## {} Fees\n\nA port costs $5.\n\n## Data Fees\n\n{}\n\nA feed costs $9."


@pytest.mark.parametrize(
    "amendment",
    [
        PRICES.format("Connection", '"Live Feed" means a feed of quotes.'),
        LEGEND + PRICES.format("[Port] <u>Connection</u>", '"<u>Live </u>Feed" means a feed of quotes.'),
    ],
    ids=["clean", "marked"],
)
def test_a_heading_or_a_defined_term_may_be_reworded(desk, amendment):
    desk.take("a.md", PRICES.format("Port", '"Feed" means a feed of quotes.'))
    before = desk.show().partition("Rules")[2]
    desk.take("b.md", amendment, *DRAFT)
    assert desk.show(*AFTER).endswith(before.replace("Port", "Connection").replace('"Feed', '"Live Feed'))
    assert "A port costs" in desk.show("Connection Fees", *AFTER)


def test_rules_may_change_places_and_keep_their_numbers(desk):
    rules = [
        f"Rule {number}. {title}\n(a) {title} are set yearly.\n"
        for number, title in enumerate(["Dues", "Fines", "Hours"], 1)
    ]
    desk.take("a.txt", "".join(rules))
    desk.take("b.txt", "".join([rules[2], *rules[:2]]), *DRAFT)
    assert desk.show(*AFTER).endswith(flat("".join([rules[2], *rules[:2]])))


@pytest.mark.parametrize("heading", ["[Reserved]", "Reserved.", "Repealed"])
def test_a_rule_that_is_now_reserved_keeps_nothing(desk, heading):
    later = "Rule 41. Hours\n(a) It opens at nine."
    desk.take(
        "a.txt", f"{RULE}All pay.\n(a) Dues are $5.\nSupplementary Material\n.01 They are yearly.\n{later}"
    )
    desk.take("b.txt", f"Rule 40. {heading}\n{later}", *DRAFT)
    assert desk.show(*AFTER).endswith(flat(f"Rules Rule 40. {heading} {later}"))


ORDERS = (
    f"{RULE}(a) Scope. All pay.\n(b) These pay:\n(1) limits;\n(2) stops.\n(c) Waiver. It may be waived.\n"
)


def test_a_range_may_end_inside_a_list(desk):
    desk.take("a.txt", ORDERS)
    desk.take("b.txt", f"{LEGEND}{RULE}(a) – (b)(2) No change.\n<u>(3) pegs.</u>\n* * * * *", *DRAFT)
    assert desk.show("Rule 40(b)", *AFTER).endswith("(1) limits; (2) stops. (3) pegs.")


def test_a_caption_may_stand_before_a_mark_of_omitted_text(desk):
    desk.take("a.txt", ORDERS)
    desk.take("b.txt", f"{RULE}(a) Scope. * * *\n\n(b) Nobody pays.\n\n(c) Waiver.\n\nNo change.", *DRAFT)
    assert desk.show(*AFTER).endswith("(a) Scope. All pay. (b) Nobody pays. (c) Waiver. It may be waived.")


@pytest.mark.parametrize(
    "line",
    ["(a) * * * Some do not.", "(a) Scope. . . . Some do not.", "(a) Reach. [Remainder unchanged] Some"],
)
def test_words_left_out_of_a_paragraph_are_not_lost(desk, tmp_path, line):
    desk.take("a.txt", ORDERS)
    (tmp_path / "b.txt").write_text(f"{RULE}{line}\n\n* * * * *")
    assert "would be lost" in desk.refused("import", tmp_path / "b.txt", *DRAFT)


@pytest.mark.parametrize("mark", ["No change", "* * *"])
def test_a_cell_that_is_said_to_be_unchanged_keeps_its_fee(desk, mark):
    table = RULE + "\n| Tier | Fee |\n|---|---|\n| 1 | {} |\n| 2 | {} |\n"
    desk.take("a.md", table.format("$5", "$6"))
    desk.take("b.md", table.format(mark, "$8"), *DRAFT)
    assert "$5" in desk.show(*AFTER) and "$8" in desk.show(*AFTER)


def test_underlined_words_replace_reserved(desk):
    desk.take("a.txt", f"{LEGEND}{RULE}(a) [Reserved.] <u>Dues are $4.</u>", *DRAFT)
    assert desk.show().endswith("(a) Reserved.") and desk.show(*AFTER).endswith("(a) Dues are $4.")


def test_a_star_that_marks_a_note_is_no_bullet(desk):
    desk.take("a.txt", f"{RULE}\nA port costs $500.*\n\n* Waived for a month.")
    assert desk.show().endswith("$500.* * Waived for a month.")
