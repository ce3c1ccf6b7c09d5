"""`rulec init`."""

import re
from pathlib import Path

import pytest

import rulec


@pytest.mark.parametrize("source", ["example", "bx", "empty"])
def test_init_gives_a_rulebook_whose_files_all_name_the_schema(outside, ok, source):
    ok("init", "book", "--from", source, "--exchange", "No. 1: The #1 Market")
    assert rulec.load("book").exchange == "No. 1: The #1 Market"
    for path in Path("book").rglob("*.yaml"):
        schema = re.match(r"# yaml-language-server: \$schema=(.*)", path.read_text(encoding="utf-8"))[1]
        assert (path.parent / schema).resolve() == outside / "book" / "rulec.schema.json"
    assert (outside / "book" / "rulec.schema.json").is_file()


@pytest.mark.parametrize("name", ["rulebook.yml", "filings/baseline.yaml"])
def test_init_replaces_nothing(outside, cli, contents, name):
    Path("filings").mkdir()
    Path(name).write_text("mine")
    before = contents()
    assert cli("init").exit_code == 1
    assert contents() == before
