"""The importer reads back the exhibits that rulec writes, in every format."""

import pytest

from helpers.random_documents import shape, versions
from helpers.readback import root
from helpers.styled import cell, passage, table
from rulec.document.marked import Document, Front
from rulec.drafting.from_document.titles import without_titles
from rulec.formats.export import export
from rulec.formats.writing.front_matter import ExportOptions
from rulec.importing.pipeline import outlined, read_marked
from rulec.redlining.passages import mark
from rulec.source.settings_model import Settings

FORMATS = [
    (ExportOptions("text"), "a.txt"),
    (ExportOptions("markdown"), "a.md"),
    (ExportOptions("html"), "a.html"),
    (ExportOptions("docx"), "a.docx"),
    (ExportOptions("docx", tracked=True), "a.docx"),
    (ExportOptions("pdf"), "a.pdf"),
]


def untitled(folder, content, name="a.txt"):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    text, _ = without_titles(read_marked(folder / name), Settings("Example Exchange", "Example Rules"))
    return outlined(text)


@pytest.mark.parametrize(("seed", "own_brackets"), [(1, False), (2, True)])
@pytest.mark.parametrize(("options", "name"), FORMATS, ids=lambda each: each if isinstance(each, str) else "")
def test_both_sides_come_back(tmp_path, options, name, seed, own_brackets):
    old, new = versions(seed, own_brackets)
    front = Front("exhibit", "Example Exchange", "Example Rules", file_number="SR-EX-2024-009")
    found = untitled(tmp_path, export(Document(front, mark(old, new, "all")), options), name)
    assert shape(found.old) == shape(old)
    assert shape(found.new) == shape(new)
    assert found.front.filing == "SR-EX-2024-009"


def exhibit_of(old, new, options, extent):
    old, new = (root(passage("Section 5", *side, heading="Fees", label_ending=".")) for side in (old, new))
    return export(Document(Front("exhibit", "Example Exchange"), mark(old, new, extent)), options)


def cell_words(table):
    return [[" ".join(cell.plain.split()) for cell in row if cell.text] for row in table.rows]


@pytest.mark.parametrize(("options", "name"), FORMATS, ids=lambda each: each if isinstance(each, str) else "")
def test_a_long_wide_table_comes_back(tmp_path, options, name):
    old, new = (
        table(
            ["Tier", *(f"Venue {n}" for n in range(13))],
            *([str(row), fee if row == 7 else "$0.0010", *["-$0.0031"] * 12] for row in range(30)),
        )
        for fee in ("$0.0010", "$0.0020")
    )
    found = untitled(tmp_path, exhibit_of([old], [new], options, "sections"), name)
    for side, source in ((found.old, old), (found.new, new)):
        (section,) = side.children
        assert (section.label, section.printed_label) == ("Section 5", "Section 5.")
        assert list(map(cell_words, section.blocks)) == [cell_words(source)]


@pytest.mark.parametrize("header_rows", [0, 1])
def test_a_drawn_table_with_tall_cells_comes_back_row_by_row(tmp_path, header_rows):
    old, new = (
        table(
            ["Tier", "Test", "Fee"],
            [cell("All", rows=2), "Adds\nor takes", cell(fee, rows=2)],
            ["Quotes"],
            header_rows=header_rows,
        )
        for fee in ("$1", "$2")
    )
    found = untitled(tmp_path, exhibit_of([old], [new], ExportOptions("text"), "all"))
    assert list(map(cell_words, found.old.children[0].blocks)) == [cell_words(old)]
    assert list(map(cell_words, found.new.children[0].blocks)) == [cell_words(new)]
