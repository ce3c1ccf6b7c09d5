"""Files as people save them give the same result as clean ones, or a reason and a flag."""

import gzip
import zipfile
from datetime import datetime
from decimal import Decimal

import openpyxl
import pyarrow.parquet
import pytest

from helpers.data_files import OPP, column, parse, printed_json, write_parquet
from rulec.data.readers import direct_scan

CLEAN = "side,limit_price,nbo,iso,note\nbuy,1.65,1.10,no,café\nbuy,1250.50,1.10,no,b\nbuy,1.66,1.10,yes,c\n"
DECIDED = [("false", "1.65", "café"), ("true", "1.65", "b"), ("false", "1.65", "c")]
SAVED = {
    "clean": CLEAN.encode(),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 2).encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "bars": CLEAN.replace(",", "|").encode(),
    "spaces": CLEAN.replace(",", ", ").replace("1250.50", '"$1,250.50"').encode(),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").replace("1250", "1.250").encode(),
    "spaced thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1250", "1\u202f250").encode(),
    "sep line": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "titles": ("Orders; first, to last\nside,buy\n\n" + CLEAN).encode(),
    "blank rows": CLEAN.replace("\n", "\n\n,,,,\n , ,,,\n").encode(),
    "trailing commas": CLEAN.replace("\n", ",,\n").encode(),
    "headings": CLEAN.replace("side,limit_price,nbo", " SIDE,Limit Price ($),N.B.O.").encode(),
    "spellings": CLEAN.replace("buy", "Buy").replace(",no,", ",N,").replace("1.10", "$1.1").encode(),
    "dos": CLEAN.encode() + b"\x1a",
    "gzip": gzip.compress(CLEAN.encode()),
}


@pytest.fixture(params=["python", "duckdb"])
def reader(request, monkeypatch):
    """A large file is offered to DuckDB's reader first."""
    if request.param == "duckdb":
        monkeypatch.setattr(direct_scan, "LARGE_BYTES", 0)


@pytest.fixture
def run(cli, tmp_path):
    def on(content, *flags, decision=OPP):
        path = tmp_path / "it's [1].csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli("run", decision, path, *flags)

    return on


def decided(result):
    assert result.exit_code == 0, result.stderr
    return [(row["rejected"], row["bound"], row["note"]) for row in parse(result.stdout)]


@pytest.mark.parametrize("name", SAVED)
def test_text_files(run, reader, name):
    assert decided(run(SAVED[name])) == DECIDED


def test_an_accent_long_after_the_start(run, reader):
    result = run(("side,limit_price,note\n" + f"buy,1,{'a' * 1000}\n" * 1100 + "buy,1,é\n").encode("cp1252"))
    assert column(result, "note")[-1] == "é"
    assert "Windows-1252" in result.stderr


def test_bad_rows_keep_their_place_and_number(run, reader):
    result = run(
        'side,limit_price,nbo,note\nbuy,9,1,"two\nlines"\n\nbuy,1.x,1,\nbuy,,1,\nbuy,1,1,\n', "--json"
    )
    report = printed_json(result)
    assert result.exit_code == 1
    assert [(one["row"], one["column"], one["code"]) for one in report["errors"]] == [
        (4, "limit_price", "bad-input"),
        (5, "limit_price", "missing-input"),
    ]
    assert [row["rejected"] for row in report["results"]] == [True, None, None, False]


def test_a_broken_row_spoils_no_other(run, reader):
    result = run('side,limit_price,nbo\nbuy,1,250.50,1\nbuy,"9,1\nbuy,9,1\nbuy,"9",1\nbuy,9\n')
    assert column(result, "rejected") == ["", "", "true", "true", ""]
    assert column(result, "error")[0] == "it has more cells than the header's 3; left over: `1`"
    assert "row 3: it opens a quotation mark" in result.stderr
    assert "row 6: it has 2 of the header's 3 cells" in result.stderr


@pytest.mark.parametrize(("mark", "reference"), [("point", "1250.00"), ("comma", "1.25")])
def test_an_ambiguous_figure_needs_a_flag(run, mark, reference):
    text = "side;limit_price;nbo\nbuy;2;1,250\n"
    refused = run(text)
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "`1,250` in column `nbo`" in refused.stderr and "--decimal" in refused.stderr
    assert column(run(text, "--decimal", mark), "reference") == [reference]


def test_a_late_cell_settles_the_decimal_mark(run, reader):
    result = run("side;limit_price;nbo\n" + "buy;2;1\n" * 2500 + "buy;2;1,125\nbuy;2;1,5\n")
    assert column(result, "reference")[-2:] == ["1.125", "1.50"]


@pytest.mark.parametrize(
    ("cells", "flags", "quarter"),
    [
        (["08/30/2019", "20190830", "2019-08-30 13:42:10+00:00", "30-Aug-2019"], [], "2019-04-01"),
        (["5/8/2019", "30/08/2019"], [], "2019-04-01"),
        (["43707", "43707.5"], [], "2019-04-01"),
        (["5.8.2019"], [], "2019-04-01"),
        (["5/8/2019"], [], "2019-01-01"),
        (["5/8/2019"], ["--dates", "dmy"], "2019-04-01"),
        (["8/30/19"], ["--dates", "mdy"], "2019-04-01"),
    ],
)
def test_dates(run, cells, flags, quarter):
    result = run("\n".join(["Listing Date", *cells]), *flags, decision="strike_interval_quarter")
    assert column(result, "quarter_start") == [quarter] * len(cells)


@pytest.mark.parametrize("text", ["listing_date;x\n5/8/2019;1\n", "listing_date\n8/30/19\n"])
def test_an_ambiguous_date_needs_a_flag(run, text):
    result = run(text, decision="strike_interval_quarter")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "--dates mdy" in result.stderr


def test_a_repeated_heading_must_be_chosen(run):
    text = "side,limit_price,NBO,NBO\nbuy,1,2,3\n"
    assert "--column nbo='nbo 2'" in run(text).stderr
    assert (
        parse(run(text, "--column", "nbo=nbo 2").stdout)[0].items()
        >= {"NBO": "2", "NBO_2": "3", "reference": "3.00"}.items()
    )


def test_json_lines_keep_their_digits_and_types(run):
    lines = [
        '{"side": "buy", "limit_price": 1.6500000000000000001, "nbo": 1.10, "tags": [1, {"a": null}]}',
        "",
        '{"side": "buy", "limit_price": 1',
        '{"Side": "buy", "limit_price": 1.65, "nbo": 1.1, "iso": false}',
    ]
    report = printed_json(run("\n".join(lines), "--json"))
    assert [row["rejected"] for row in report["results"]] == [True, None, False]
    assert report["results"][0]["tags"] == [1, {"a": None}]
    assert [one["row"] for one in report["errors"]] == [3]


def test_a_list_in_a_cell(cli, tmp_path):
    items = "[{strike: strike, call_open_interest: (strike = 10)::INT, put_open_interest: 0} FOR strike IN [9.5, 10, 10.5]]"
    data = write_parquet(tmp_path / "in.parquet", f"SELECT 10 AS underlying_price, {items} AS series")
    assert column(cli("run", "weekly_delisting", data), "delist") == ['["9.50", "10.50"]']


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_excel_floats_dates_errors_and_formulas(cli, tmp_path):
    rows = [
        ["Orders"],
        [],
        ["Side", "Limit Price", "NBO", "Day"],
        ["buy", 1.65, 1.1, datetime(2015, 7, 13)],
        ["buy", 9, "#N/A", datetime(2015, 7, 13)],
        ["buy", 9, "=C4", datetime(2015, 7, 13)],
    ]
    saved = workbook(tmp_path / "saved.xlsx", Notes=[["about"]], Orders=rows)
    # This is how Excel stores the result of =1.1*1.5.
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(tmp_path / "in.xlsx", "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"<v>1.65</v>", b"<v>1.6500000000000001</v>"))
    result = cli("run", OPP, tmp_path / "in.xlsx", "--at-column", "day")
    assert column(result, "rejected") == ["false", "", ""]
    assert "row 5, column `NBO`" in result.stderr and "the formula `=C4`" in result.stderr


def test_a_number_is_never_respelt_as_if_it_were_text(cli, tmp_path):
    data = workbook(tmp_path / "in.xlsx", Orders=[["side", "limit_price"], ["buy", 1.125], ["buy", "1,5"]])
    assert "make every cell of that column a number" in cli("run", OPP, data, "--decimal", "comma").stderr


def test_two_likely_sheets_need_a_flag(cli, tmp_path):
    data = workbook(
        tmp_path / "in.xlsx", May=[["side", "nbo"], ["buy", 1]], June=[["side", "nbo"], ["buy", 2]]
    )
    assert "--sheet" in cli("run", OPP, data).stderr
    assert column(cli("run", OPP, data, "--sheet", "june", "--set", "limit_price=1"), "reference") == ["2.00"]


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\n\n",
        b"PAR1 and no more",
        b"PK\x03\x04 and no more",
        b"\xd0\xcf\x11\xe0",
        b"%PDF-1.7",
        b"\x1f\x8b\x08",
        b"[{",
        b"{",
    ],
)
def test_what_is_not_a_table(run, content):
    result = run(content)
    assert (result.exit_code, result.stdout) == (1, "")
    assert "it's [1].csv" in result.stderr


@pytest.mark.parametrize("last", ["buy,x,1", "buy,1,1,1"])
def test_a_bad_row_far_into_a_large_file(run, last):
    result = run("side,limit_price,nbo\nhold,1,1\n" + "buy,1.00000000,1.00000000\n" * 140_000 + last + "\n\n")
    assert result.stdout.count("\n") == 140_003
    assert "row 2," in result.stderr and "row 140003" in result.stderr


def test_damaged_parquet(run, tmp_path):
    data = write_parquet(
        tmp_path / "in.parquet", "SELECT 'buy' AS side, i AS limit_price FROM range(9000) t(i)"
    )
    content = data.read_bytes()
    assert "is damaged" in run(content[:4] + bytes([255]) * 500 + content[504:]).stderr


def test_a_decimal_too_wide_for_duckdb(cli, tmp_path):
    prices = pyarrow.array([Decimal("1.5")], pyarrow.decimal256(50, 30))
    pyarrow.parquet.write_table(pyarrow.table({"side": ["buy"], "nbo": prices}), tmp_path / "in.parquet")
    assert "cannot be read exactly" in cli("run", OPP, tmp_path / "in.parquet").stderr
