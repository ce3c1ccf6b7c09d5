"""Tables as fee schedules print them."""

import textwrap
from decimal import Decimal

import pytest

from helpers.desk import QUICK, SLOW

TWO_WAY = """
when: {Capacity: who}
across: {Role: role}
columns: Maker | Taker
cells: rate
rows: |
  Customer     | Free    | $0.40
  Market Maker | $(0.20) | $0.45
"""


def book(desk, table, inputs="x: money", outputs="rate", more=""):
    desk.book(f"""
- add: Rule 1
  text: "{{{{ rates }}}}"
  inputs: {{{inputs}}}
  decisions: {{ask: [{outputs}]}}
  {more}
  tables:
    rates:
{textwrap.indent(table.strip(), " " * 6)}
""")
    return lambda *facts: desk.outputs("ask", *facts)


def one_way(*rows, keys=""):
    return f"when: {{X: x}}\nthen: {{Rate: rate}}\n{keys}\nrows: |\n" + "".join(f"  {row}\n" for row in rows)


def two_way(desk):
    return book(
        desk, TWO_WAY, 'who: "one of customer, market_maker, firm", role: "one of maker, taker, auction"'
    )


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("$0.40 per contract", "0.40"), ("$(0.40)", "-0.40"), ("($0.40) per share", "-0.40"), ("$500/month", "500.00"),
        ("40 cents", "0.40"), ("<b>$0.40</b>", "0.40"), ("Free", "0.00"), ("N/A", None), ("—", None),
        ("$0.40<sup>2</sup>", "0.40"), ("$0.40<sup>2, 3</sup> per contract", "0.40"),
    ],
)  # fmt: skip
def test_ordinary_cells_need_no_gloss(desk, cell, value):
    assert book(desk, one_way(f"Below $3 | {cell}", "all other | $1"))("x=1")["rate"] == value


@pytest.mark.parametrize(
    "cell",
    [
        "$0.20 rebate",
        "$0.40 per 100 shares",
        "$1 per contract plus fees",
        "Waived",
        "$0.20 CR",
        "$1 per ten shares",
    ],
)
def test_a_cell_that_could_mean_something_else_is_refused_until_it_is_glossed(desk, cell):
    ask = book(desk, one_way(f"Below $3 | {cell}", "all other | $1"))
    assert "means" in desk.findings()[0]["help"]
    book(desk, one_way(f"Below $3 | {cell}", "all other | $1", keys=f"means: {{{cell}: -$0.20}}"))
    assert ask("x=1")["rate"] == "-0.20" and cell in desk.show()


@pytest.mark.parametrize(
    ("type", "band", "inside", "outside"),
    [
        ("money", "At or above $3.00", "3", "2.99"), ("money", "$3.00 and above", "3", "2.99"),
        ("money", "$3.00 or more per contract", "3", "2.99"), ("money", "At or below $3", "3", "3.01"),
        ("integer", "0 to 4,999 contracts", "4999", "5000"), ("integer", "5,000 contracts or more", "5000", "4999"),
        ("integer", "More than 1.5 million shares a day", "1500001", "1500000"), ("integer", "Tier 1", "1", "2"),
        ("integer", "Tier 1<sup>2</sup>", "1", "12"), ("integer", "500,000 to 1 million", "500000", "499999"),
        ('"one of tier_1, tier_2"', "Tier 1", "tier_1", "tier_2"),
        ("percent", "0.60% or more of Consolidated Volume", "0.6%", "0.59%"),
        ("time", "9:30 a.m. to 4:00 p.m.", "16:00", "16:00:01"), ("time", "Before 9:30 a.m.", "9:29", "9:30"),
    ],
)  # fmt: skip
def test_ordinary_bands_need_no_gloss(desk, type, band, inside, outside):
    ask = book(desk, one_way(f"{band} | $2", "all other | $1"), f"x: {type}")
    assert (ask(f"x={inside}")["rate"], ask(f"x={outside}")["rate"]) == ("2.00", "1.00")


@pytest.mark.parametrize(
    "band",
    [
        "500 contracts max",
        "500 contracts plus",
        "500 contracts excluding auctions",
        "500K contracts or more",
        "5 MM or more",
        "5 mil shares or more",
        "10<sup>6</sup> or more",
    ],
)
def test_a_word_that_changes_a_band_is_never_taken_for_its_unit(desk, band):
    book(desk, one_way(f"{band} | $2", "all other | $1"), "x: integer")
    assert desk.codes() == ["syntax"]


def test_the_proofs_know_that_a_cell_has_no_value(desk):
    book(desk, one_way("Below $3 | N/A", "all other | $1"), outputs="fee", more="rules: {fee: rate * 2}")
    (finding,) = desk.findings()
    assert Decimal(finding["witness"]["x"]) < 3


def test_unlike_units_in_one_column_draw_a_warning(desk):
    book(desk, one_way("Below $3 | $1 per contract", "all other | $25 per order"))
    assert desk.codes() == ["unlike-units"]


TIERS = """
when: {Qualification: yes}
then: {Tier: tier, Rebate: rate}
order: [Tier, Qualification, Rebate]
best: highest rate
means:
  Any volume: any
  Adds {{ share }}...: added >= share or daily >= size
  Adds {{ top }} or more: added >= top
rows: |
  Tier 1 | Any volume | $0.05
  Tier 3 | Adds {{ top }} or more | $0.30
  Tier 2 | Adds {{ share }} or more of Consolidated Volume, or {{ size | number }} contracts a day | $0.20
"""


def tiers(desk, table=TIERS):
    return book(desk, table, "added: percent, daily: integer", "tier, rate", 'parameters: {share: 0.60%, size: "50,000", top: 1%}')  # fmt: skip


def test_the_best_row_that_qualifies_wins(desk):
    ask = tiers(desk)
    assert [ask(f"added={added}", "daily=50000")["tier"] for added in ("0%", "1%")] == ["Tier 2", "Tier 3"]
    assert ask("added=0.59%", "daily=49999")["tier"] == "Tier 1"
    assert "Adds 0.60% or more of Consolidated Volume, or 50,000 contracts a day" in desk.show()
    assert not desk.findings()
    desk.filing("SR-L-1", "- {amend: Rule 1, parameters: {share: 0.55%}}")
    assert "Adds [0.60%] __0.55%__ or more" in desk.exhibit("SR-L-1") and not desk.findings()


def test_a_tier_that_can_never_be_the_best_is_reported(desk):
    tiers(desk, TIERS.replace("$0.30", "$0.15"))
    assert "row 2 of this table can never be the best" in desk.finding("unreachable")["message"]


def test_a_sentence_that_is_reworded_and_keeps_its_condition_draws_a_warning(desk):
    tiers(desk)
    desk.filing("SR-L-1", """
    - amend: Rule 1
      tables: {rates: {edits: [{row: Tier 2, column: Qualification, to: "Adds {{ share }} or more, and {{ size }} a day"}]}}
    """)  # fmt: skip
    assert desk.codes() == ["text-without-logic"]


@pytest.mark.parametrize(
    ("type", "rows", "totals"),
    [
        (
            "integer",
            ["1 to 5 | $10", "6 to 20 | $5", "21 or more | $1"],
            {0: 0, 5: 50, 6: 55, 20: 125, 22: 127},
        ),
        ("integer", ["5,000 or more | $1", "0 to 4,999 | $2"], {4999: 9998, 5000: 9999}),
        ("money", ["Up to $1,000 | 2%", "Above $1,000 | 1%"], {500: 10, 1500: 25}),
    ],
)
def test_marginal_tiers_each_charge_their_own_part(desk, type, rows, totals):
    ask = book(desk, one_way(*rows, keys="marginal: yes"), f"x: {type}")
    assert {x: Decimal(ask(f"x={x}")["rate"]) for x in totals} == totals and not desk.findings()


@pytest.mark.parametrize(("second", "code"), [("7 or more", "gap"), ("5 or more", "conflict")])
def test_marginal_tiers_must_meet(desk, second, code):
    book(desk, one_way("1 to 5 | $10", f"{second} | $5", keys="marginal: yes"), "x: integer")
    assert desk.codes() == [code]


@pytest.mark.parametrize(
    ("edit", "facts", "rate"),
    [
        ("{row: Customer, column: Taker, to: $0.42}", ("customer", "taker"), "0.42"),
        ("{row: Customer, to: Customer | $0.01 | $0.02}", ("customer", "maker"), "0.01"),
        ("{column: Taker, to: $1 | $2}", ("market_maker", "taker"), "2.00"),
        ("{add_row: Firm | $3 | $4, after: Customer}", ("firm", "taker"), "4.00"),
        ("{add_column: Auction, cells: $5 | $6, before: Taker}", ("market_maker", "auction"), "6.00"),
        ("{repeal_row: Customer}", ("market_maker", "maker"), "-0.20"),
        ("{repeal_column: Maker}", ("customer", "taker"), "0.40"),
    ],
)
def test_a_filing_changes_a_cell_a_row_or_a_column_alone(desk, edit, facts, rate):
    ask = two_way(desk)
    desk.filing("SR-L-1", f"- {{amend: Rule 1, tables: {{rates: {{edits: [{edit}]}}}}}}")
    assert ask(f"who={facts[0]}", f"role={facts[1]}", "--at", "SR-L-1")["rate"] == rate
    assert "No Change" not in desk.exhibit("SR-L-1")


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ("{row: Custmer, column: Taker, to: $1}", "did you mean `Customer`?"),
        ("{add_row: Firm | $3}", "gives 2 cells"),
        ("{row: Customer}", "does not say what to change"),
    ],
)
def test_an_edit_that_does_not_fit_is_refused(desk, edit, words):
    two_way(desk)
    desk.filing("SR-L-1", f"- {{amend: Rule 1, tables: {{rates: {{edits: [{edit}]}}}}}}")
    assert words in desk.refused("show")


def test_two_filings_on_one_table_merge_by_cell_and_a_copy_is_pruned_to_its_cell(desk):
    ask = two_way(desk)
    desk.ok("new", "SR-L-1", "--amend", "Rule 1")
    desk.edit("SR-L-1", "$0.45", "$0.46")
    desk.filing("SR-L-2", "- {amend: Rule 1, tables: {rates: {edits: [{add_column: Auction, cells: $0.45 | $0.45, before: Taker}]}}}", SLOW)  # fmt: skip
    desk.filing("SR-L-3", "- {amend: Rule 1, tables: {rates: {edits: [{row: Customer, column: Taker, to: $0.41}]}}}", QUICK)  # fmt: skip
    desk.ok("update", "SR-L-1", "--prune")
    assert "- {row: Market Maker, column: Taker, to: $0.46}" in desk.read(
        "SR-L-1"
    ) and "rows" not in desk.read("SR-L-1")
    cells = [("customer", "taker"), ("market_maker", "auction"), ("market_maker", "taker")]
    assert [ask(f"who={who}", f"role={role}", "--at", "SR-L-1")["rate"] for who, role in cells] == [
        "0.41",
        "0.45",
        "0.46",
    ]


def test_an_amendment_merges_inputs_in_format_2_and_explains_itself_in_format_1(desk):
    desk.book()
    desk.filing("SR-L-1", "- {amend: Rule 7, inputs: {auction: boolean}, decisions: {ports: [port]}}")
    assert desk.fee("SR-L-1") == 50
    desk.edit("baseline", "{port: port_rate}", "{port: port_rate * contracts / contracts}")
    desk.edit("SR-L-1", "format: 2", "format: 1")
    (finding,) = desk.findings()
    assert (
        "SR-L-1.yaml" in finding["file"]
        and "`contracts`" in finding["message"]
        and "format: 2" in finding["help"]
    )


@pytest.mark.parametrize(
    ("type", "band"),
    [
        ("integer", "1 to 5 million"),
        ("integer", "more than 1 but less than 5 million"),
        ("time", "7:00 to 8:00 p.m."),
    ],
)
def test_a_word_that_may_serve_both_ends_of_a_band_is_refused(desk, type, band):
    book(desk, one_way(f"{band} | $2", "all other | $1"), f"x: {type}")
    assert "may or may not go with" in desk.finding("bad-figure")["message"]


def test_opening_words_under_means_are_whole_words(desk):
    table = one_way("Tier 1 firms | $2", "Tier 10 firms | $1", keys="means: {Tier 1...: 1, Tier 10...: 10}")
    assert book(desk, table, "x: integer")("x=10")["rate"] == "1.00"


def test_marginal_rates_may_be_whole_numbers(desk):
    ask = book(desk, one_way("1 to 10 | 1", "11 or more | 2", keys="marginal: yes"), "x: integer")
    assert ask("x=12")["rate"] == 14


def test_a_new_row_does_not_take_over_the_cell_under_it(desk):
    ask = book(desk, one_way("Below $1 | $0.10", "Above $2 | ^"))
    edit = "{add_row: $1 to $2 | $0.50, after: Below $1}"
    desk.filing("SR-L-1", f"- {{amend: Rule 1, tables: {{rates: {{edits: [{edit}]}}}}}}", QUICK)
    assert [ask(f"x={x}")["rate"] for x in (0, 1, 3)] == ["0.10", "0.50", "0.10"]


@pytest.mark.parametrize("format", [1, 2])
def test_a_cell_whose_value_is_a_sign_joins_nothing(desk, format):
    rows = "Below $1 | <" if format == 1 else 'Below $1 | "<"'
    table = f"{{when: {{X: x}}, then: {{Sign: sign}}, rows: '{rows}'}}"
    desk.book(
        f"- {{add: Rule 1, text: '{{{{ t }}}}', inputs: {{x: money}}, tables: {{t: {table}}}}}", format=format
    )
    assert "<" in desk.show()


def test_a_band_cannot_run_past_midnight(desk):
    book(desk, one_way("8:15 p.m. to 9:25 a.m. | $2", "all other | $1"), "x: time")
    assert "midnight" in desk.finding("bad-time")["message"]


def test_a_new_column_is_new_logic_as_well_as_new_words(desk):
    book(desk, "when: {Size: x}\nthen: {Rate: rate}\nrows: any | $1")
    desk.filing(
        "SR-L-1", "- {amend: Rule 1, tables: {rates: {edits: [{add_column: Tier, cells: '2', then: tier}]}}}"
    )
    assert "text-without-logic" not in desk.ok("check").said
