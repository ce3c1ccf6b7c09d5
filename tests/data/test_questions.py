"""An analyst's question, with no script: several files, joins, conditions, computed inputs, groups and sums."""

import pytest

from helpers.data_files import OPP, column, parse, printed_json
from helpers.desk import RAISE

TRADES = "firm,bought,sold,desk\nA,100,10,x\nB,200,,y\na,300,30,y\n"
ASSUMING = """
- add: Rule 1
  inputs: {contracts: integer}
  decisions: {bill: [fee], audit: [fee]}
  rules: {fee: $1 * contracts}
  assumes: {bill: {No order is huge: contracts < 250}}
"""


@pytest.fixture
def run(desk, document):
    desk.book()
    return lambda *flags, data=TRADES: desk("run", "bill", document(data, "in.csv"), *flags)


def test_files_of_any_kind_are_read_as_one(desk, document, tmp_path):
    files = (
        document("firm,contracts\nA,2\n", "a.csv"),
        document('{"Contracts": "x", "Firm": "B"}\n', "b.jsonl"),
    )
    for names in (files, [tmp_path / "?.*"]):
        result = desk.book()("run", "bill", *names)
        assert column(result, "firm") == ["A", "B"] and column(result, "fee") == ["1.00", ""]
        assert "row 1, column `contracts`" in result.said and "b.jsonl" in result.said


def test_files_with_other_columns_are_refused(desk, document):
    files = document("contracts\n2\n", "a.csv"), document("contracts,firm\n2,A\n", "b.csv")
    assert "only one has `firm`" in desk.book().refused("run", "bill", *files)


@pytest.mark.parametrize(
    ("data", "said"),
    [("A,2,3\n", "2 names cannot name the 3 columns"), ("firm,contracts\nA,2\n", "has a header")],
)
def test_names_must_fit_the_file(run, data, said):
    assert column(run("--names", "firm,contracts", data="A,2\nB,4\n"), "fee") == ["1.00", "2.00"]
    assert said in run("--names", "firm,contracts", data=data).said


def test_a_join_is_by_value_and_a_missing_or_repeated_key_is_a_bad_row(run, document):
    other = document("day,contracts\n7/9/2021,2\n2021-07-12,1\n20210712,1\n", "other.csv")
    result = run("--join", other, "--on", "day", data="day\n2021-07-12\n2021-07-09\n2021-07-13\n")
    assert column(result, "fee") == ["", "1.00", ""]
    assert "has 2 rows for day `2021-07-12`" in result.said and "row 4" in result.said


def test_an_input_may_be_computed_from_columns(run):
    result = run("--set", "contracts=bought + sold")
    assert column(result, "fee") == ["55.00", "", "165.00"]
    assert list(parse(result.stdout)[0]) == ["firm", "bought", "sold", "desk", "fee", "port", "error"]
    assert column(run("--set", "contracts=bought + (sold otherwise 0)"), "fee") == [
        "55.00",
        "100.00",
        "165.00",
    ]


@pytest.mark.parametrize(
    ("condition", "kept"),
    [
        ("desk is y", "B a"),
        ('firm is "B"', "B"),
        ("sold > 10", "a"),
        ("sold is missing", "B"),
        ("contracts >= 200", "B a"),
        ("fee < $150 and desk is y", "B"),
        ("fee > $1,000", ""),
    ],
)
def test_where_keeps_rows_by_columns_inputs_and_outputs(run, condition, kept):
    result = run("--column", "contracts=bought", "--where", condition)
    assert result.exit_code == 0 and column(result, "firm") == kept.split()


@pytest.mark.parametrize("condition", ["desk is y", "fee > $1"])
def test_where_hides_no_bad_row_that_might_have_met_it(run, condition):
    result = run("--where", condition, data="contracts,desk\n1,x\n9,y\nten,y\n")
    assert column(result, "contracts") == ["9", "ten"] and "row 4, column `contracts`" in result.said


@pytest.mark.parametrize(
    ("condition", "said"), [("dusk is y", "`dusk`"), ("sold + 1", "not yes or no"), ("sold >", "--where")]
)
def test_a_faulty_condition_is_explained(run, condition, said):
    result = run("--column", "contracts=bought", "--where", condition)
    assert result.exit_code == 1 and said in result.said


def test_rows_that_break_an_assumption_are_counted_and_flagged(desk, document):
    data = document("contracts\n1\n300\n", "in.csv")
    result = desk.book(ASSUMING).ok("run", "bill", data)
    assert "in 1 of 2 rows" in result.said and result.stdout.startswith("contracts,fee,error,warning\n")
    assert [bool(cell) for cell in column(result, "warning")] == [False, True]
    assert column(desk.ok("run", "bill", data, "--where", "warning is missing"), "fee") == ["1.00"]
    assert "warning" not in desk.ok("run", "audit", data).said


def test_an_assumption_for_an_unknown_decision_is_a_fault(desk):
    assert desk.book(ASSUMING.replace("{bill: {No", "{bil: {No")).codes() == ["unknown-decision"]


def test_groups_are_formed_by_value_and_stray_rows_draw_a_warning(cli, document):
    rows = ["AAA,2021-04-01,customer,63", "aaa ,2021-04-02,customer,63", ",2021-04-05,customer,63"]
    data = document("\n".join(["symbol,date,account,contracts", *rows]), "in.csv")
    result = cli("run", "strike_interval_report", data, "--group-by", "symbol", "--set", "share_price=80")
    assert column(result, "customer_volume") == ["126", ""]
    assert result.exit_code == 1 and "could belong to any group" in result.stderr


def test_impact_sums_the_money_and_says_who_pays_more(desk, document, tmp_path):
    desk.book().filing("SR-L-1", RAISE)
    command = [
        "impact",
        "SR-L-1",
        "bill",
        document("firm,contracts\nA,10\nB,-4\nA,1\nC,x\n", "in.csv"),
        "--by",
        "firm",
    ]
    found = printed_json(desk(*command, "--json"))
    assert found["amounts"]["fee"] == {"before": "3.50", "after": "4.20", "difference": "0.70"}
    said = desk(*command, "-o", tmp_path / "page.html").said
    assert "A $5.50 $6.60 $1.10 more" in said and "B -$2.00 -$2.40 $0.40 less" in said
    assert "$0.40 less" in (tmp_path / "page.html").read_text("utf-8")
    narrowed = printed_json(desk(*command, "--where", "fee > $1", "--json"))
    assert (narrowed["amounts"]["fee"]["difference"], narrowed["undecided"]) == ("1.00", 1)


def test_a_file_with_no_price_to_test_against_is_told_so(cli, document):
    monthly = document("strike,listing_date,expiration\n50,2021-07-01,2021-07-16\n", "chain.csv")
    assert "nothing can" not in cli("run", "listed_series", monthly).stderr
    assert (
        "nothing can be rejected" in cli("run", OPP, document("side,limit_price\nbuy,9\n", "in.csv")).stderr
    )
    assert "nothing can" not in cli("run", OPP, document("side,limit_price,nbb\nbuy,9,1\n", "in.csv")).stderr


@pytest.mark.parametrize("rows", ["", "Société,2\n"])
def test_a_byte_order_mark_is_kept_in_a_file_and_not_printed(run, tmp_path, rows):
    data = "\ufefffirm,contracts\n" + rows
    run("-o", tmp_path / "out.csv", data=data)
    assert (tmp_path / "out.csv").read_text("utf-8") == "\ufeff" + run(data=data).stdout


@pytest.mark.parametrize(
    "day",
    [
        "Thu Jul 01 2021",
        "Thursday, July 1st, 2021",
        "01JUL2021:09:30:00",
        "1-Jul-21",
        "2021-07-01 00:00:00 UTC",
    ],
)
def test_dates_as_programs_write_them(cli, document, day):
    result = cli("run", "strike_interval_quarter", document(f'listing_date\n"{day}"\n', "in.csv"))
    assert column(result, "quarter_start") == ["2021-01-01"]


def test_a_weekday_must_fit_its_date(cli, document):
    result = cli("run", "strike_interval_quarter", document("listing_date\nFri Jul 01 2021\n", "in.csv"))
    assert "2021-07-01 is a Thursday" in result.stderr


def test_cells_as_pandas_and_accountants_write_them(cli, run, document):
    assert column(run(data="contracts\n(9.00)\n"), "fee") == ["-4.50"]
    result = cli("run", OPP, document("side,limit_price,nbo,iso\nbuy,9,NaN,0.0\nbuy,9,1,1.0\n", "in.csv"))
    assert result.exit_code == 0 and column(result, "reference") == ["", "1.00"]


@pytest.mark.parametrize(
    ("rows", "bad"), [("1,A\n1,000,\n", [False, True]), ("1,A,\n2,B,\n3,C\n", [False] * 3)]
)
def test_a_blank_cell_too_many_is_bad_unless_it_is_the_files_habit(run, rows, bad):
    assert list(map(bool, column(run(data="contracts,firm\n" + rows), "error"))) == bad
