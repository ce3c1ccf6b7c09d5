"""The whole check, on the bundled rulebooks."""

import re
import shutil
from decimal import Decimal

import rulec
from rulec.source.folder import bundled


def test_the_example_is_clean(example):
    assert rulec.load(example).check() == []


def test_bx_is_clean_but_for_the_faults_that_readings_settle():
    found = [(diagnostic.severity, diagnostic.code) for diagnostic in rulec.load().check()]
    assert found == [("note", "conflict")] * 2 + [("note", "table-overlap")]


def test_without_its_readings_bx_has_both_known_faults(tmp_path):
    folder = shutil.copytree(bundled("bx"), tmp_path / "bx")
    for path in folder.glob("filings/*.yaml"):
        path.write_text(
            re.sub(r"(?m)^( *)readings:\n(\1 .*\n)+", "", path.read_text(encoding="utf-8")), encoding="utf-8"
        )
    found = rulec.load(folder).check()
    assert {diagnostic.severity for diagnostic in found} == {"error"}
    (overlap,) = (diagnostic for diagnostic in found if diagnostic.code == "table-overlap")
    assert overlap.witness["average_daily_volume"] == "1000"
    (conflict,) = (
        diagnostic
        for diagnostic in found
        if "Section 5(d)(2)" in diagnostic.message and "Section 5(d)(3)" in diagnostic.message
    )
    assert Decimal(conflict.witness["strike"]) > 200
