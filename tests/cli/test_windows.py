"""Arguments, files, pipes and hints as they are on Windows."""

import errno
import json
import ntpath
import os
import stat
import sys
from pathlib import Path

import click
import pytest

from helpers.books import edit
from helpers.data_files import write_parquet
from rulec.cli import common, pipes
from rulec.cli.data import as_flag
from rulec.cli.main import main
from rulec.data.remedies import Remedy, Setting
from rulec.drafting.files.workspace import Workspace
from rulec.workbench.watch import Watch
from rulec_runtime import shell
from rulec_runtime.errors import RulecError
from rulec_runtime.replacing import write_all

FILING = "SR-EX-2024-001"
CLOSE_IT = "close it and run the command again"

pytestmark = pytest.mark.usefixtures("windows", "inside")


def orders(name, contracts=2):
    Path(name).write_text(f"capacity,contracts,monthly_volume\nfirm,{contracts},100\n")


def contracts_decided(ok, *names):
    results = json.loads(ok("run", "execution_fee", *names, "--json").stdout)["results"]
    return [int(row["contracts"]) for row in results]


def test_arguments_arrive_as_typed_but_for_the_home_folder(monkeypatch):
    orders("orders1.csv")
    typed = ["orders[1].csv", "$$", "%OS%", "*.csv", "~$draft.docx"]
    monkeypatch.setattr(sys, "argv", ["rulec", *typed, "~\\a.csv"])
    monkeypatch.setattr(click.Group, "main", lambda self, args, **options: args)
    # click expands only the arguments that it is left to find for itself.
    assert main.main() == main() == [*typed, f"{Path.home()}\\a.csv"]


def test_brackets_are_never_a_pattern(ok, cli):
    orders("orders1.csv", 1)
    assert "cannot read this file" in cli("run", "execution_fee", "orders[1].csv").stderr
    orders("orders[1].csv", 7)
    assert contracts_decided(ok, "orders[1].csv") == contracts_decided(ok, "orders[1]*.csv") == [7]


def test_a_pattern_passes_over_the_lock_files_of_excel(ok):
    for name, contracts in {"a10.csv": 10, "a9.csv": 9, "~$a9.csv": 1}.items():
        orders(name, contracts)
    assert contracts_decided(ok, "*.csv") == [9, 10]
    assert contracts_decided(ok, "a?.csv") == [9]


def test_a_file_that_a_pattern_matches_is_not_written_over(cli):
    orders("a.csv")
    assert "would write over the data" in cli("run", "execution_fee", "*.csv", "-o", "a.csv").stderr


def test_a_draft_on_another_drive_names_the_schema_in_full(ok, inside, monkeypatch):
    relpath = ntpath.relpath
    space = Workspace.open(inside)
    monkeypatch.setattr(os.path, "relpath", lambda *_: relpath("C:/book", "D:/drafts"))
    assert space.schema_from(Path("draft.yaml")) == (inside / "rulec.schema.json").as_uri()


def test_partitions_go_into_an_empty_folder(ok):
    for folder in ("data", "out"):
        Path(folder).mkdir()
    write_parquet(Path("data/a[1].parquet"), "SELECT 'firm' AS capacity, 2 AS contracts, 9 AS monthly_volume")
    ok("run", "execution_fee", "data", "-o", "out")
    assert [path.name for path in Path("out").iterdir()] == ["a[1].parquet"]


@pytest.mark.parametrize(
    "command",
    [
        ("exhibit", FILING, "-o", "held.docx"),
        ("show", "-o", "held.pdf"),
        ("memo", FILING, "-o", "held.docx"),
        ("compile", "-o", "held.py"),
        ("run", "execution_fee", "a.csv", "-o", "held.xlsx"),
        ("impact", FILING, "execution_fee", "a.csv", "-o", "held.html"),
        ("new", "SR-EX-2025-001", "--amend", "Options 7, Section 1", "--force", "-o", "held.yaml"),
    ],
    ids=lambda command: command[0],
)
def test_an_open_output_is_to_be_closed(cli, windows, contents, command):
    orders("a.csv")
    Path(command[-1]).write_text("mine")
    before = contents()
    windows.hold(command[-1])
    result = cli(*command)
    assert result.exit_code == 1
    assert CLOSE_IT in result.stderr and command[-1] in result.stderr
    assert contents() == before


@pytest.mark.parametrize(
    ("held", "command"),
    [
        ("a.docx", ("import", "a.docx")),
        ("a.xlsx", ("run", "execution_fee", "a.xlsx")),
        ("data/part", ("run", "execution_fee", "data")),
        ("a.yml", ("eval", "execution_fee", "--input", "a.yml")),
        ("filings/a.yaml", ("check",)),
        ("templates/a.j2", ("exhibit", FILING)),
    ],
)
def test_an_open_input_is_to_be_closed(cli, windows, held, command):
    Path(held).parent.mkdir(exist_ok=True)
    Path(held).write_text("mine")
    windows.hold(held, shares_reading=False)
    assert CLOSE_IT in cli(*command).stderr


@pytest.mark.parametrize("held", ["a", "c"])
def test_several_files_are_written_all_or_none(windows, contents, held):
    for name in "abc":
        Path(name).write_text("old")
    before = contents()
    files = dict.fromkeys(map(Path, ["a", "new/deep/d", "b", "c"]), b"new")
    windows.hold(held)
    with pytest.raises(RulecError, match=CLOSE_IT):
        write_all(files)
    assert contents() == before and not Path("new").exists()
    windows.close_all()
    write_all(files)
    assert contents() == before | files


def test_a_filing_that_is_open_is_not_half_recorded(cli, windows, contents):
    before = contents()
    windows.hold("filings/SR-EX-2024-002-A1.yaml")
    assert CLOSE_IT in cli("record", "SR-EX-2024-002", "--filed", "2024-06-04").stderr
    assert contents() == before


def test_a_read_only_file_is_named_as_such(cli, contents):
    Path("a.txt").write_text("mine")
    Path("a.txt").chmod(stat.S_IREAD)
    before = contents()
    assert "it is read-only" in cli("show", "-o", "a.txt").stderr
    assert contents() == before


def test_the_workbench_recovers_once_a_file_is_closed(windows, inside):
    windows.hold("filings/baseline.yaml", shares_reading=False)
    watch = Watch(inside)
    held = watch.current()
    assert held.faults and watch.current() is held
    windows.close_all()
    assert not watch.current().faults


@pytest.mark.parametrize("name", ["before:SR-1.docx", "what?.docx", "con.docx", "aux/a.docx"])
def test_a_name_that_windows_reserves_is_refused(cli, contents, name):
    before = contents()
    assert "error: Windows " in cli("exhibit", FILING, "-o", name).stderr
    assert "error: Windows " in cli("init", name).stderr
    assert "error: Windows " in cli("run", "execution_fee", "a.csv", "-o", f"{name}.csv").stderr
    assert contents() == before


def pipe_in(monkeypatch, code_page):
    monkeypatch.setattr(pipes, "is_windows_pipe", lambda: True)
    monkeypatch.setattr(common, "is_windows_pipe", lambda: True)
    monkeypatch.setattr(pipes, "console_code_page", lambda: code_page)


def test_json_in_a_pipe_is_ascii(monkeypatch, capsys):
    pipe_in(monkeypatch, 437)
    common.print_json(["“Member”"])
    printed = capsys.readouterr().out
    assert printed.isascii() and json.loads(printed) == ["“Member”"]


@pytest.mark.parametrize(("code_page", "warns"), [(437, True), (65001, False)])
@pytest.mark.parametrize(
    "command", [("show",), ("new", "SR-EX-2025-001", "--amend", "Options 7, Section 1", "-o", "-")]
)
def test_text_that_a_pipe_may_garble_draws_a_warning(ok, monkeypatch, command, code_page, warns):
    edit(Path("filings/baseline.yaml"), "one invoice", "one “invoice”")
    pipe_in(monkeypatch, code_page)
    assert ("[piped-text]" in ok(*command).stderr) == warns


def test_a_reader_that_leaves_early_is_no_failure_of_rulec(cli, monkeypatch):
    def closed(*_, **__):
        raise OSError(errno.EINVAL, "Invalid argument")

    pipe_in(monkeypatch, 437)
    monkeypatch.setattr("rulec.cli.show.deliver", closed)
    result = cli("show")
    assert (result.exit_code, result.stderr) == (1, "")


@pytest.mark.parametrize(
    ("text", "in_powershell", "in_cmd"),
    [
        (r"C:\rules\bx", r"C:\rules\bx", None),
        ("Member's Price ($)", '"Member\'s Price ($)"', None),
        ("a,b & 5%", '"a,b & 5%"', None),
        ("it's $1", "'it''s $1'", '"it\'s $1"'),
        ("%OS%", "'%OS%'", '"%"OS"%"'),
        ('a is "b"', "'a is \\\"b\\\"'", '"a is ""b"""'),
    ],
)
def test_an_argument_suits_the_shell(monkeypatch, text, in_powershell, in_cmd):
    assert shell.argument(text) == in_powershell
    monkeypatch.setenv("PROMPT", "$P$G")
    assert shell.argument(text) == (in_cmd or in_powershell)


def test_hints_have_double_quotes(ok):
    assert '`cd "my rules"`, then `rulec show`' in ok("init", "my rules").stderr
    assert '`rulec show --rules "rules[1]"`' in ok("init", "rules[1]").stderr
    assert as_flag(Remedy(Setting.COLUMN, "Limit Price", "price")) == '--column price="Limit Price"'
