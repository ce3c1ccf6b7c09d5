"""What data/ must not depend on: the command line's flags, and in a worker the compiler."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import rulec
import rulec.data
from helpers.data_files import OPP, decide
from rulec.cli.data import as_flag
from rulec.data.remedies import Remedy, Setting


def test_no_source_names_a_flag():
    sources = Path(rulec.data.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if re.search(r"--[a-z]", path.read_text("utf-8"))] == []


@pytest.mark.parametrize("setting", Setting)
def test_the_command_line_spells_every_setting(setting):
    assert as_flag(Remedy(setting, "two words")).endswith("'two words'")


def test_a_fault_carries_its_remedies(tmp_path):
    data = tmp_path / "in.csv"
    data.write_text("side;limit_price;nbo\nbuy;2;1,250\n")
    with pytest.raises(rulec.RulecError) as raised:
        decide(rulec.load().at(), OPP, data, tmp_path / "out.csv")
    [found] = raised.value.diagnostics
    assert found.parts["remedies"] == [Remedy(Setting.DECIMAL_MARK, mark) for mark in ("point", "comma")]
    assert "the setting `decimal mark` as `comma`" in found.help


@pytest.mark.parametrize("module", ["worker_processes", "partitions"])
def test_a_worker_starts_without_the_compiler(module):
    script = f"import sys, rulec.data.execution.{module}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    heavy = {"lark", "yaml", "jinja2", "jsonschema", "z3", "rulec.book", "rulec.ir"}
    assert heavy.isdisjoint(loaded.stdout.split())
