"""The importer reads back the exhibits that rulec writes, in every format."""

import pytest

from helpers.documents import plain, read
from helpers.random_documents import shape, versions
from rulec.document.marked import Document, Front
from rulec.formats.export import export
from rulec.formats.writing.front_matter import ExportOptions
from rulec.redlining.passages import mark

FORMATS = [
    (ExportOptions("text"), "a.txt"),
    (ExportOptions("markdown"), "a.md"),
    (ExportOptions("html"), "a.html"),
    (ExportOptions("docx"), "a.docx"),
    (ExportOptions("docx", tracked=True), "a.docx"),
    (ExportOptions("pdf"), "a.pdf"),
]


@pytest.mark.parametrize(("seed", "own_brackets"), [(1, False), (2, True)])
@pytest.mark.parametrize(("options", "name"), FORMATS, ids=lambda each: each if isinstance(each, str) else "")
def test_both_sides_come_back(tmp_path, options, name, seed, own_brackets):
    old, new = versions(seed, own_brackets)
    front = Front("exhibit", "Example Exchange", "Example Rules", file_number="SR-EX-2024-009")
    found = read(tmp_path, export(Document(front, mark(old, new, "all")), options), name)
    assert shape(found.old) == shape(old)
    assert shape(found.new) == shape(new)
    assert plain(found.new.blocks) == ["Example Exchange", "Example Rules"]
    assert found.front.filing == "SR-EX-2024-009"
