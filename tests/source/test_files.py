"""Rule files as people really save them."""

import os
import subprocess
import sys

import pytest

import rulec
from helpers.books import book_of, edit, fault_of, section

ORDER = {"capacity": "market_maker", "contracts": 1000, "monthly_volume": "50,000"}


def results(folder):
    book = rulec.load(folder)
    version = book.at("SR-EX-2024-002")
    return (
        version.digest,
        version.evaluate("execution_fee", ORDER),
        book.exhibit("SR-EX-2024-002"),
        book.check(quick=True),
    )


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "curly quotes": lambda text: (
        text.replace('("', "(“").replace('")', "”)").replace('"50,000"', "“50,000”").encode()
    ),
}


@pytest.mark.parametrize("saved", SAVINGS)
def test_a_saved_file_works_like_a_clean_one(example, saved):
    edit(example / "filings/SR-EX-2024-002-A1.yaml", "A Market Maker", "Under § 4 – a Market Maker")
    clean = results(example)
    for path in list(example.rglob("*.yaml")):
        path.with_suffix(".yml").write_bytes(SAVINGS[saved](path.read_text(encoding="utf-8")))
        path.unlink()
    assert results(example) == clean


def test_scalars_stay_as_typed():
    text = """
        format: 1
        baseline: 2020-01-02
        changes:
          - add: Rule 6.10
            text: '{{ opens }} {{ code }} {{ state }} {{ rate }} {{ code + 1 }}'
            parameters: {opens: 9:30, code: 0100, state: ON, rate: 6.10}
            provisions: {.07: Seven., 6.10: Ten.}
    """
    shown = book_of(text).at().show()
    assert all(words in shown for words in ("9:30 0100 ON 6.10 101", ".07 Seven.", "6.10 Ten."))


def test_litter_is_passed_over_but_a_misnamed_filing_is_not(example):
    (example / "filings" / "._baseline.yaml").write_bytes(b"\0\5\26\7")
    (example / "filings" / "~$draft.yaml").write_bytes(b"lock")
    assert len(rulec.load(example).filings) == 2
    (example / "filings" / "draft.yaml.txt").write_text("format: 1")
    assert fault_of(lambda: rulec.load(example)).help == "rename it draft.yaml"


def test_a_link_may_not_lead_out_of_the_folder(example, tmp_path):
    (tmp_path / "secret.yaml").write_text("password: hunter")
    (example / "filings" / "link.yaml").symlink_to(tmp_path / "secret.yaml")
    found = fault_of(lambda: rulec.load(example))
    assert found.code == "outside-folder"
    assert "hunter" not in str(found)


def test_text_from_a_rule_file_never_becomes_code(tmp_path):
    payload = f"'''\"\"\"\n\r__import__('pathlib').Path(r'{tmp_path}/ran').touch()#\\"
    rules = {"word": "note", "stop": 'refuse "\')+1/0#\\" when size > 5'}
    book = book_of(
        section(
            inputs={"size": {"type": "integer", "about": payload}},
            decisions={"ask": ["word"], "halt": ["stop"]},
            provisions={payload: {"parameters": {"note": "x" + payload}, "rules": rules}},
        ),
        settings='format: 1\nexchange: X\ntitle: "coding: utf-7\\n1/0"\n',
    )
    module = {}
    exec(compile(book.at().compile().encode(), "module", "exec"), module)
    assert module["ask"]() == {"word": " ".join(("x" + payload).split())}
    assert fault_of(lambda: module["halt"](size=6)).message == "')+1/0#\\"
    assert not (tmp_path / "ran").exists()


def test_locale_and_time_zone_make_no_difference():
    def run(**settings):
        command = [sys.executable, "-m", "rulec", "exhibit", "SR-BX-2014-038", "--format", "text"]
        return subprocess.run(command, capture_output=True, check=True, env=os.environ | settings).stdout

    plain = run(LC_ALL="C.UTF-8", TZ="UTC")
    assert "–".encode() in plain
    assert (
        run(LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", TZ="Pacific/Kiritimati", RULEC_CACHE="off")
        == plain
    )


@pytest.mark.parametrize(
    "words", ["Правила".encode("cp1251"), "规则手册".encode("gbk"), "café ".encode() + b"\xe9"]
)
def test_another_encoding_is_refused_and_not_garbled(example, words):
    path = example / "filings" / "baseline.yaml"
    path.write_bytes(path.read_bytes().replace(b"Billing", words))
    found = fault_of(lambda: rulec.load(example))
    assert (found.code, found.line) == ("encoding", 10)
