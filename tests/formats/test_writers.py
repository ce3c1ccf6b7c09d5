"""What each writer prints besides the words: layout, page headers and faults."""

import io

import docx
import pdfplumber
import pytest
from docx.oxml.ns import qn

from helpers.readback import grid, provision, root, written
from rulec.document.blocks import Cell
from rulec.formats.pdf import fonts as pdf_fonts
from rulec_runtime.errors import RulecError


def section(*blocks):
    return root(
        provision(
            "Section 1", heading="Fees", children=[provision("(a)", children=[provision("(1)", *blocks)])]
        )
    )


OLD, NEW = section("Pay $1."), section("Pay $2.", "A new paragraph.", grid([Cell.of("Fees", 2)], ["A", "B"]))
LONG = section(*(f"Paragraph {number}." for number in range(40)))


def pdf_pages(data):
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        return [page.extract_text() for page in pdf.pages]


def test_word_has_styles_a_real_table_and_page_fields():
    word = docx.Document(io.BytesIO(written(OLD, NEW, "docx")))
    styles = {paragraph.text: paragraph.style for paragraph in word.paragraphs}
    assert styles["EXHIBIT 5"].name == "Title"
    assert styles["Section 1 Fees"].name == "Heading 1"
    assert styles["(1) Pay [$1]$2."].paragraph_format.left_indent.inches == pytest.approx(0.4)
    assert [[cell.text for cell in row.cells] for row in word.tables[0].rows] == [
        ["Fees", "Fees"],
        ["A", "B"],
    ]
    header = word.sections[0].header.paragraphs[0]
    assert header.text.startswith("SR-EX-2024-001\t\tPage 1 of ")
    assert [code.text.strip() for code in header._p.iter(qn("w:instrText"))] == ["PAGE", "NUMPAGES"]


def test_word_starts_at_the_chosen_page():
    word = docx.Document(io.BytesIO(written(OLD, NEW, "docx", first_page=21, total_pages=30)))
    assert word.element.xpath("//w:pgNumType/@w:start") == ["21"]
    assert word.sections[0].header.paragraphs[0].text.endswith("Page 21 of 30")


def test_tracked_changes_cover_whole_paragraphs_and_rows():
    body = docx.Document(io.BytesIO(written(OLD, NEW, "docx", tracked=True))).element
    assert body.xpath("//w:p[w:pPr/w:rPr/w:ins]//w:t/text()") == ["A new paragraph."]
    assert len(body.xpath("//w:trPr/w:ins")) == 2
    assert body.xpath("//w:del//w:delText/text()") == ["$1"]


def test_pdf_pages_are_numbered_from_the_chosen_one():
    headers = [page.splitlines()[0] for page in pdf_pages(written(OLD, LONG, "pdf", first_page=21))]
    assert headers == ["SR-EX-2024-001 Page 21 of 22", "SR-EX-2024-001 Page 22 of 22"]


def test_a_pdf_cannot_outrun_its_filing():
    with pytest.raises(RulecError, match="ends on page 22"):
        written(OLD, LONG, "pdf", first_page=21, total_pages=21)


def test_a_pdf_table_cell_may_be_longer_than_a_page():
    words = [f"w{number}" for number in range(2500)]
    text = " ".join(pdf_pages(written(OLD, section(grid(["Head"], [" ".join(words)])), "pdf")))
    assert [word for word in text.split() if word[0] == "w"] == words


def test_a_character_with_no_font_is_an_error(monkeypatch):
    monkeypatch.setattr(pdf_fonts, "_system_fonts", list)
    assert "≥ $2" in pdf_pages(written(OLD, section("Pay ≥ $2."), "pdf"))[0]
    with pytest.raises(RulecError, match="U\\+4E2D"):
        written(OLD, section("Pay 中."), "pdf")


@pytest.mark.parametrize("format", ["terminal", "docx"])
def test_a_control_character_is_an_error(format):
    with pytest.raises(RulecError, match="U\\+001B"):
        written(OLD, section("Pay \x1b[8m."), format)


def test_html_is_self_contained_and_can_be_a_fragment():
    new = section("<script>alert(1)</script>")
    page, fragment = (written(OLD, new, "html", fragment=fragment) for fragment in (False, True))
    assert fragment.startswith("<article") and fragment in page
    assert not any(text in page for text in ("<script", "<link", "src=", "url("))


def test_the_terminal_wraps_text_and_tables():
    new = section("word " * 40 + "end", grid(["A", "B"], ["long text " * 9 + "x", "more text " * 9 + "y"]))
    assert (
        max(
            map(
                len,
                written(new, new, "terminal", width=60)
                .replace("\x1b[1m", "")
                .replace("\x1b[0m", "")
                .splitlines(),
            )
        )
        <= 60
    )


def test_the_notice_follows_the_legend():
    lines = [line for line in written(OLD, NEW, "markdown", notice="A restatement.").splitlines() if line]
    assert lines[2:4] == [
        "Text to be added is underlined. Text to be deleted is in brackets.",
        "A restatement.",
    ]
