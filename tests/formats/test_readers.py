"""Word, HTML and PDF files, sound and broken."""

import pytest
from reportlab.platypus import PageBreak, Spacer, Table

from helpers.documents import (
    LEGEND,
    NUMBERING,
    blocks_at,
    codes,
    labels,
    numbered,
    paragraph,
    pdf,
    plain,
    read,
    run,
    word,
)
from helpers.readback import grid
from rulec.document.blocks import Cell
from rulec.formats.reading import limits
from rulec_runtime.errors import RulecError

SPANNED = grid(["", Cell.of("Rate", 2)], "TAB", ["1", "$1", "$2"], header_rows=2)


def test_word_counts_its_automatic_numbers(tmp_path):
    body = (
        paragraph("Section 1. Fees") + numbered("A:") + numbered("B;", 1) + numbered("C.", 1) + numbered("D:")
    )
    body += numbered("E.", 1) + paragraph("Section 2. Dues") + numbered("F.", number=2)
    found = read(tmp_path, word(body, numbering=NUMBERING), "a.docx")
    assert labels(found.new) == "Section 1[(a)[i. ii.] (b)[i.]] Section 2[(a)]"


def test_word_numbers_through_a_style(tmp_path):
    styles = '<w:style w:styleId="Item"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>'
    body = paragraph("One.", properties='<w:pStyle w:val="Item"/>') * 2
    assert labels(read(tmp_path, word(body, numbering=NUMBERING, styles=styles), "a.docx").new) == "(a) (b)"


def test_a_tracked_paragraph_renumbers_those_after_it(tmp_path):
    added = numbered(f"<w:ins>{run('New.')}</w:ins>", more="<w:rPr><w:ins/></w:rPr>")
    found = read(tmp_path, word(numbered("One.") + added + numbered("Two."), numbering=NUMBERING), "a.docx")
    assert blocks_at(found.old, "(b)") == blocks_at(found.new, "(c)") == ["Two."]
    assert found.old.children[1].id == found.new.children[2].id


def test_tracked_words_and_paragraph_breaks(tmp_path):
    deleted = "<w:del><w:r><w:delText>ten</w:delText></w:r></w:del>"
    first = paragraph(
        "(a) Pay ", deleted, f"<w:ins>{run('six')}</w:ins>", " [net].", properties="<w:rPr><w:del/></w:rPr>"
    )
    found = read(tmp_path, word(first + paragraph("Pay soon.")), "a.docx")
    assert blocks_at(found.old, "(a)") == ["Pay ten [net].", "Pay soon."]
    assert blocks_at(found.new, "(a)") == ["Pay six [net]. Pay soon."]


def test_words_in_every_corner_of_a_word_file(tmp_path):
    box = f"<w:txbxContent>{paragraph('Boxed words.')}</w:txbxContent>"
    content = paragraph(
        "(a) See ",
        "<w:hyperlink>" + run("the site", "<w:u w:val='single'/>") + "</w:hyperlink>",
        f"<w:sdt><w:sdtPr/><w:sdtContent>{run(' for $5')}</w:sdtContent></w:sdt>",
        '<w:r><w:footnoteReference w:id="2"/><w:instrText>PAGE</w:instrText></w:r>',
        run("secret", "<w:vanish/>"),
        ".",
        f"<w:r><mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
        "</mc:AlternateContent></w:r>",
    )
    note = f'<w:footnote w:id="2">{paragraph("Per contract.")}</w:footnote>'
    data = word(content, footnotes=note, header1=paragraph("SR-EX-2024-009 Page 1 of 2"))
    found = read(tmp_path, data, "a.docx")
    assert blocks_at(found.new, "(a)") == ["See the site for $5¹.", "Boxed words."]
    assert plain(found.new.children[0].notes[0].blocks) == ["Per contract."]
    assert codes(found) == {"text-box"}
    assert ("hidden text", "secret") in found.log.set_aside
    assert found.front.filing == "SR-EX-2024-009"


def test_word_tables(tmp_path):
    def row(*cells):
        spans = (
            f'<w:tcPr><w:gridSpan w:val="{cell.columns}"/></w:tcPr>{paragraph(cell.plain)}' for cell in cells
        )
        return "<w:tr>" + "".join(f"<w:tc>{cell}</w:tc>" for cell in spans) + "</w:tr>"

    layout = f"<w:tbl>{row(Cell.of('(a)'), Cell.of('Rates:'))}</w:tbl>"
    table = "<w:tbl>" + "".join(row(*cells) for cells in SPANNED.rows) + "</w:tbl>"
    assert blocks_at(read(tmp_path, word(layout + table), "a.docx").new, "(a)") == ["Rates:", SPANNED]


def test_html(tmp_path):
    page = f"""<html><head><title>Site</title><style>.c1 {{text-decoration: underline}}</style></head>
    <nav>Home</nav><p>{LEGEND}<h2>Section 1. Fees</h2><script>x = "(z) no"</script>
    <ol type=a start=2><li>Pay [ten] <span class=c1>six</span>&nbsp;&amp; more:
    <table><tr><th rowspan=1><th colspan=2>Rate<tr><th>T<th>A<th>B<tr><td>1<td>$1<td>$2</table>
    <li>Next.</ol></html><p>Late words."""
    found = read(tmp_path, page, "a.html")
    assert blocks_at(found.new, "Section 1", "b.") == ["Pay six & more:", SPANNED]
    assert blocks_at(found.old, "Section 1", "b.")[0] == "Pay ten & more:"
    assert plain(found.new.children[0].closing) == ["Late words."]


def test_pdf_with_underlining_headers_and_a_paragraph_over_two_pages(tmp_path):
    long = " ".join(f"word{number}" for number in range(120)) + "."
    rows = [["", "Rate", ""], list("TAB"), ["1", "$1", "$2"]]
    table = Table(rows, style=[("GRID", (0, 0), (-1, -1), 0.5, "black"), ("SPAN", (1, 0), (2, 0))])
    story = [
        LEGEND,
        "(a) Pay [ten] <u>six whole</u> cents<super>1</super>.",
        Spacer(1, 580),
        f"(b) {long}",
        table,
    ]
    found = read(tmp_path, pdf(*story, header="SR-EX-2024-009 Page {} of 20"), "a.pdf")
    assert blocks_at(found.old, "(a)") == ["Pay ten cents¹."]
    assert blocks_at(found.new, "(a)") == ["Pay six whole cents¹."]
    assert blocks_at(found.new, "(b)") == [long, SPANNED]
    assert found.front.filing == "SR-EX-2024-009"


def test_any_line_that_heads_every_page_is_left_out(tmp_path):
    found = read(tmp_path, pdf("(a) One.", PageBreak(), "(b) Two.", header="Rulebook, sheet {}"), "a.pdf")
    assert [plain(passage.blocks) for passage in found.new.walk()] == [[], ["One."], ["Two."]]
    assert len(found.log.set_aside) == 2


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("a.pdf", lambda: pdf(Spacer(1, 10)), "probably a scan"),
        ("a.pdf", lambda: pdf("(a) One.")[:300], "damaged"),
        ("a.docx", lambda: word(paragraph("One."))[:90], "damaged"),
        ("a.docx", lambda: word("<w:p>"), "damaged"),
        ("a.docx", lambda: word("<w:sdt>" * 230 + "</w:sdt>" * 230), "nested"),
        ("a.doc", lambda: b"\xd0\xcf\x11\xe0 old", "old Word file"),
        ("a.html", lambda: "<div>" * 3000 + "deep", "nested"),
        ("a.txt", lambda: " \n", "no text"),
        ("a.txt", lambda: "|" + "x|" * 200, "100 columns"),
        ("a.bin", lambda: b"abcdefgh\0ijklmnop", "does not hold text"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(tmp_path, name, content, says):
    with pytest.raises(RulecError, match=says) as caught:
        read(tmp_path, content(), name)
    assert caught.value.diagnostics[0].file.endswith(name)


def test_a_zip_bomb_is_refused_before_it_is_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", limits.MEGABYTE)
    with pytest.raises(RulecError, match="unpacks to more"):
        read(tmp_path, word(" " * 2 * limits.MEGABYTE), "a.docx")
