"""A keystroke's findings, in each kind of file."""

from dataclasses import replace

import pytest

from helpers.desk import RAISE
from rulec.analysis.editing import EditSession
from rulec.source.folder import read_folder


def with_file(files, name, data):
    return replace(
        files, filings=tuple((other, data if other == name else own) for other, own in files.filings)
    )


@pytest.mark.parametrize("sample", ["example", "schedule"])
def test_a_slip_in_any_file_is_found_and_a_comment_is_none(sample, ok, tmp_path):
    ok("init", tmp_path / "book", "--from", sample)
    files, session = read_folder(tmp_path / "book"), EditSession()
    for name, data in files.filings:
        session.check_all(files)
        assert session.check_file(with_file(files, name, data + b"# Agreed.\n"), name) == []
        session.check_all(files)
        slip = data + b'  - {add: Rule 99, text: "A Member pays {{ nothing }}."}\n'
        found = [fault.code for fault in session.check_file(with_file(files, name, slip), name)]
        # A filing that an amendment has replaced is checked only when it is asked for.
        assert found == ([] if name.endswith("SR-EX-2024-002.yaml") else ["unknown-name"]), name


def test_an_example_at_its_own_filing_may_use_a_decision_that_was_just_typed(desk):
    desk.book().filing("SR-L-1", RAISE)
    session = EditSession()
    session.check_all(read_folder(desk.folder))
    example = "{decision: cost, at: SR-L-1, given: {contracts: 1}, expect: {fee: $0.50}}"
    desk.filing("SR-L-1", f"- {{amend: Rule 7(a), decisions: {{cost: [fee]}}, examples: [{example}]}}")
    files = read_folder(desk.folder)
    name = next(name for name, _ in files.filings if "SR-L-1" in name)
    assert [found for found in session.check_file(files, name) if found.severity == "error"] == []
