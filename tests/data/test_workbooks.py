"""Excel's files, and Parquet's, as programs really save them."""

import zipfile
from datetime import date, timedelta

import openpyxl
import pyarrow as pa
import pytest
import xlwt
from pyarrow import parquet

from helpers.data_files import OPP, column

HEAD = ["side", "limit_price", "nbo"]


def workbook(path, rows, change=lambda sheet: None, rewrite=lambda xml: xml):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(path.with_suffix(".zip"))
    with zipfile.ZipFile(path.with_suffix(".zip")) as saved, zipfile.ZipFile(path, "w") as package:
        for name in saved.namelist():
            package.writestr(name, rewrite(saved.read(name)))
    return path


@pytest.fixture
def path(tmp_path):
    return tmp_path / "in.xlsx"


def test_a_merged_cell_is_in_each_of_its_rows_and_makes_none(cli, path):
    workbook(path, [HEAD, ["buy", 4, 2], ["buy", 2]], lambda sheet: sheet.merge_cells("C2:C5"))
    assert column(cli("run", OPP, path), "reference") == ["2.00", "2.00"]


@pytest.mark.parametrize("cell", ["#REF!", "=A9"])
def test_an_error_or_an_unsaved_formula_is_no_text(cli, path, cell):
    result = cli(
        "run", "weekly_expirations", workbook(path, [["listing_date", "symbol"], ["2021-11-18", cell]])
    )
    assert result.exit_code == 1 and cell in column(result, "error")[0]


@pytest.mark.parametrize(("asks_to_recalculate", "error"), [(b"1", "no saved value"), (b"0", "")])
def test_a_zero_is_a_placeholder_where_the_book_asks_to_be_recalculated(
    desk, path, asks_to_recalculate, error
):
    def with_zero(xml):
        xml = (
            xml.replace(b"<v></v>", b"<v>0</v>").replace(b"<v/>", b"<v>0</v>").replace(b"<v />", b"<v>0</v>")
        )
        return xml.replace(b'fullCalcOnLoad="1"', b'fullCalcOnLoad="%s"' % asks_to_recalculate)

    [said] = column(
        desk.book()("run", "bill", workbook(path, [["contracts"], ["=3*4"]], rewrite=with_zero)), "error"
    )
    assert error in said and bool(said) == bool(error)


def test_hidden_rows_are_read_with_a_warning(cli, path):
    workbook(
        path,
        [HEAD, ["buy", 4, 2], ["buy", 2, 2]],
        lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True),
    )
    result = cli("run", OPP, path)
    assert len(column(result, "rejected")) == 2 and "1 hidden row, from row 3" in result.stderr


@pytest.mark.parametrize("number_format", ["0.00_%", "0.00*%", '0.00"%"', "0.00\\%"])
def test_a_percent_sign_that_only_pads_is_none(cli, path, number_format):
    workbook(path, [HEAD, ["buy", 4, 2]], lambda sheet: setattr(sheet["C2"], "number_format", number_format))
    assert column(cli("run", OPP, path), "reference") == ["2.00"]


def test_a_strict_workbook(cli, path):
    def strict(xml):
        xml = xml.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
        )
        return xml.replace(
            b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"
        )

    assert column(cli("run", OPP, workbook(path, [HEAD, ["buy", 4, 2]], rewrite=strict)), "rejected") == [
        "true"
    ]


def test_an_old_workbook(cli, tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Orders")
    for row, cells in enumerate(
        [["day", *HEAD], [date(2021, 7, 1), "buy", 1.1 * 1.5], [date(2021, 7, 1), "buy", 4]]
    ):
        for at, cell in enumerate(cells):
            sheet.write(row, at, cell, xlwt.easyxf(num_format_str="General" if at else "d-mmm-yy"))
    sheet.write_merge(1, 2, 3, 3, 1.1)
    book.save(tmp_path / "in.xls")
    result = cli("run", OPP, tmp_path / "in.xls", "--at-column", "day")
    assert column(result, "rejected") == ["false", "true"] and column(result, "day") == ["2021-07-01"] * 2


@pytest.mark.parametrize("unit", ["ms", "us", "ns"])
def test_a_parquet_duration_keeps_its_unit(desk, tmp_path, unit):
    desk.book(
        "- {add: Rule 1, inputs: {wait: duration}, decisions: {d: [late]}, rules: {late: wait > 1 second}}"
    )
    waits = pa.array([timedelta(milliseconds=250), None, timedelta(seconds=2)], pa.duration(unit))
    parquet.write_table(pa.table({"wait": waits}), tmp_path / "in.parquet")
    assert column(desk("run", "d", tmp_path / "in.parquet"), "late") == ["false", "", "true"]


def test_a_folder_may_hold_stray_files_and_any_column(desk, tmp_path):
    for contracts in (1, 2):
        folder = tmp_path / "in" / f"contracts={contracts}"
        folder.mkdir(parents=True)
        parquet.write_table(pa.table({"File_Index": [0], "filename": ["x"]}), folder / "part.parquet")
        (folder / "desktop.ini").write_text("[.ShellClassInfo]")
    assert column(desk.book().ok("run", "bill", tmp_path / "in"), "fee") == ["0.50", "1.00"]
