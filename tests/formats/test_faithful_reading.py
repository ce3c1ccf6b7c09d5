"""What a file shows is what is read. What cannot be read draws a warning."""

import io
import re

import pytest
from reportlab.pdfgen.canvas import Canvas

from helpers.documents import NUMBERING, numbered, paragraph, run, word

RULE = "Rule 40. Charges"
SYMBOL = '<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>'
RAISED = '<w:vertAlign w:val="superscript"/>'
SIGNED = 'w:id="1" w:author="Reviewer"'


def rule(*paragraphs, **parts):
    return word(paragraph(RULE) + "".join(paragraphs), **parts)


def field(code):
    begin, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "end"))
    return f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{end}"


def cell(content="", properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content if content.startswith('<') else paragraph(content)}</w:tc>"


def table(*rows):
    cells = ("".join(each if each.startswith("<w:tc>") else cell(each) for each in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


def tabbed(*cells):
    return paragraph(*(part for words in cells for part in ("<w:r><w:tab/></w:r>", words)))


def drawn(*pages):
    """Each page is a list of the words to draw, with their places."""
    data = io.BytesIO()
    canvas = Canvas(data, pagesize=(612, 792))
    for page in pages:
        for x, y, words in page:
            canvas.drawString(x, y, words)
        canvas.showPage()
    canvas.save()
    return data.getvalue()


def page_of(desk):
    return desk.ok("show", "--format", "html").stdout


@pytest.mark.parametrize(
    ("runs", "shown"),
    [
        (["Within 20 ", run("m", SYMBOL), "s."], "Within 20 μs."),
        (["Size ", run("\uf0a3", SYMBOL), " 9."], "Size ≤ 9."),
        (["Size ", '<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>', " 9."], "Size ≥ 9."),
        (["Size ", field('SYMBOL 179 \\f "Symbol"'), " 9."], "Size ≥ 9."),
        (["It is $7", run("2", RAISED), "."], "It is $7²."),
        (["It is $7", run("2", '<w:position w:val="7"/><w:sz w:val="12"/>'), "."], "It is $7²."),
        (["It is ", run("not ", "<w:vanish/>"), "due."], "It is due."),
        (["The Cre\u0301dit fe\u200be ap\xadplies."], "The Crédit fee applies."),
    ],
)
def test_words_are_read_as_word_shows_them(desk, runs, shown):
    desk.take("a.docx", rule(paragraph("(a) ", *runs)))
    assert desk.show().replace("µ", "μ").endswith(shown)


def test_a_field_with_no_result_draws_a_warning(desk):
    said = desk.take("a.docx", rule(paragraph("(a) Dues are ", field("DOCPROPERTY Dues"), " a year.")))
    assert "warning" in said and "DOCPROPERTY" in said


def test_type_styles_are_kept(desk):
    desk.take(
        "a.docx", rule(paragraph("(a) A ", run("Firm", "<w:b/>"), " is ", run("never", "<w:i/>"), " exempt."))
    )
    assert re.search(r"<(b|strong)>Firm</.*<(i|em)>never</", page_of(desk))


@pytest.mark.parametrize("line", ["(a) Dues are $7.", "Dues are $7."])
def test_a_footnote_becomes_a_note(desk, line):
    cited = paragraph(line, '<w:r><w:footnoteReference w:id="2"/></w:r>')
    footnotes = f'<w:footnote w:id="2">{paragraph("Waived for a year.")}</w:footnote>'
    desk.take("a.docx", word(paragraph(RULE) * line.startswith("(") + cited, footnotes=footnotes))
    assert desk.show().endswith("Dues are $7.¹ ¹ Waived for a year.")
    assert "notes:" in desk.read("baseline-a")


def test_a_section_break_takes_no_number(desk):
    desk.take(
        "a.docx",
        rule(numbered("Dues."), numbered("", more="<w:sectPr/>"), numbered("Fines."), numbering=NUMBERING),
    )
    assert desk.show().endswith("(a) Dues. (b) Fines.")


def test_a_tracked_change_of_level_gives_both_outlines(desk):
    was = f'<w:pPrChange {SIGNED}><w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr></w:pPr></w:pPrChange>'
    paragraphs = (
        numbered("Dues are paid."),
        numbered("Fines are paid.", 1, more=was),
        numbered("Bills are sent."),
    )
    desk.take("a.docx", rule(*paragraphs, numbering=NUMBERING), "--filing", "SR-L-1")
    assert desk.show().endswith("(c) Bills are sent.")
    assert desk.show("--at", "SR-L-1").endswith("i. Fines are paid. (b) Bills are sent.")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "a.docx",
            rule(
                table(
                    ["Tier", "Fee"],
                    ["1", cell("$7", '<w:vMerge w:val="restart"/>')],
                    ["2", cell("", "<w:vMerge/>")],
                )
            ),
        ),
        ("a.html", f"<p>{RULE}<table><tr><th>Tier<th>Fee<tr><td>1<td rowspan=2>$7<tr><td>2</table>"),
    ],
    ids=["docx", "html"],
)
def test_a_fee_merged_down_stays_merged(desk, name, content):
    desk.take(name, content)
    assert re.search(r'rowspan="2"[^>]*>(<p[^>]*>)?\$7', page_of(desk))


def test_a_nested_table_keeps_each_fee_by_its_tier(desk):
    inner = table(["Tier 1", "$7"], ["Tier 2", "$8"]) + paragraph()
    desk.take("a.docx", rule(table(["Product", "Fee"], ["Index", inner])))
    assert re.search(r"Index.*Tier 1.*\$7.*Tier 2.*\$8", desk.show())


@pytest.mark.parametrize(
    "page",
    [
        '<style>p .gone {display: none}</style><p>(a) It is <span class="gone">not </span>due.',
        "<p>(a) It is <span hidden>not </span>due.",
        '<p>(a) It is <span style="visibility:hidden">not </span>due.',
        "<style>body {counter-reset: n} .p::before {counter-increment: n; content: '(' counter(n, lower-alpha) ') '}"
        '</style><p class="p">It is due.',
    ],
)
def test_html_is_read_as_a_browser_shows_it(desk, page):
    desk.take("a.html", f"<p>{RULE}</p>{page}")
    assert desk.show().endswith("(a) It is due.")


def test_a_style_sheet_that_is_not_there_draws_a_warning(desk):
    said = desk.take("a.html", f'<link rel="stylesheet" href="marks.css"><p>{RULE}<p>(a) It is due.')
    assert "warning" in said and "marks.css" in said


def test_line_numbers_are_left_out(desk):
    lines = [
        RULE,
        "(a) Each Member that holds a permit for the floor",
        "pays dues of ten dollars a day.",
        "(b) Others do not.",
    ]
    page = [
        each
        for n, line in enumerate(lines)
        for each in ((48, 700 - 24 * n, str(n + 1)), (96, 700 - 24 * n, line))
    ]
    desk.take("a.pdf", drawn(page))
    assert desk.show().endswith("the floor pays dues of ten dollars a day. (b) Others do not.")


def test_two_columns_are_read_one_after_the_other(desk):
    letters = "abcdefghijklmn"
    lines = [
        line
        for letter in letters
        for line in (f"({letter}) Each Member that holds a permit", "pays the dues that are listed here.")
    ]
    page = [(60 + 260 * (n // 14), 700 - 14 * (n % 14), line) for n, line in enumerate(lines)]
    desk.take("a.pdf", drawn([(60, 730, RULE), *page]))
    assert desk.show().endswith(" ".join(lines))


class TestRedline:
    @pytest.fixture
    def compared(self, desk, tmp_path):
        def compare(make, old, new, *options, ending="docx"):
            for name, value in (("old", old), ("new", new)):
                (tmp_path / f"{name}.{ending}").write_bytes(make(value))
            files = (tmp_path / f"{name}.{ending}" for name in ("old", "new"))
            return desk.book().ok("redline", *files, "--format", "text", *options).said

        return compare

    def test_brackets_are_text_unless_shown_to_be_marks(self, compared):
        def make(fee):
            return rule(
                paragraph("(a) ", run("Dues", '<w:u w:val="single"/>'), f". They are [{fee}] a year.")
            )

        assert re.search(r"__[^_]*\$8", compared(make, "$7", "$8"))
        assert (
            "$8" not in compared(make, "$7", "$8", "--marked").partition("a year")[0].partition("They are")[2]
        )

    def test_a_fee_at_the_foot_of_each_page_is_compared(self, compared):
        def make(fee):
            return drawn(
                [(72, 720, RULE), (72, 690, "(a) For stocks:"), (72, 60, f"Tier 2: {fee} a share.")],
                [(72, 720, "(b) For funds:"), (72, 60, "Tier 2: $0.10 a share.")],
            )

        assert "__$0.80__" in compared(make, "$0.70", "$0.80", ending="pdf")

    def test_a_fee_that_moves_between_tabbed_columns_is_a_change(self, compared):
        def make(row):
            return rule(tabbed("Tier", "Add", "Remove"), tabbed("One", *row), tabbed("Two", "$1", "$2"))

        assert "__$7__" in compared(make, ("$7", ""), ("", "$7"))

    def test_words_outside_the_exhibit_are_compared_too(self, compared):
        def make(cap):
            return word(
                "".join(
                    map(paragraph, [f"The Exchange proposes a cap of {cap}.", "EXHIBIT 5", RULE, "(a) Dues."])
                )
            )

        assert "$9,000" in compared(make, "$2,000", "$9,000")
