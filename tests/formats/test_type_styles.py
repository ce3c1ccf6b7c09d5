"""Type styles, note marks and bullets are real in each format, and never run into a figure."""

import io
import re

import docx
import pdfplumber
import pytest
from docx.oxml.ns import qn
from docx.text.run import Run as WordRun

from helpers.readback import root, written
from helpers.styled import passage, table

OLD = root(passage("(a)", "<b>Bold</b> <i>gone</i> H<sub>2</sub>O $0.40{a=1}.", "- Stays.", "- Leaves us."))
NEW = root(passage("(a)", "<b>Bold</b> <b><i>come</i></b> H<sub>2</sub>O $0.40{a=3}.", "- Stays."))


@pytest.mark.parametrize("tracked", [False, True])
def test_word_has_real_type_styles(tracked):
    body = docx.Document(io.BytesIO(written(OLD, NEW, "docx", tracked=tracked))).element
    fonts = {
        "".join(run.itertext(qn("w:t"), qn("w:delText"))).strip("[]"): WordRun(run, None).font
        for run in body.iter(qn("w:r"))
    }
    assert fonts["Bold"].bold and not fonts["Bold"].italic
    assert fonts["gone"].italic and not fonts["gone"].bold
    assert fonts["come"].bold and fonts["come"].italic
    assert fonts["2"].subscript and fonts["1"].superscript and fonts["3"].superscript
    assert not fonts["O $0.40"].superscript


@pytest.mark.parametrize(("tracked", "in_list"), [(False, ["Stays."]), (True, ["Stays.", "Leaves us."])])
def test_word_has_real_bullets_unless_one_belongs_in_brackets(tracked, in_list):
    word = docx.Document(io.BytesIO(written(OLD, NEW, "docx", tracked=tracked)))
    assert word.element.xpath("//w:p[w:pPr/w:numPr]//*[self::w:t or self::w:delText]/text()") == in_list
    assert word.part.numbering_part.element.xpath("//w:numFmt/@w:val") == ["bullet"]
    assert ("[•\tLeaves us.]" in [paragraph.text for paragraph in word.paragraphs]) != tracked


def test_word_keeps_a_minus_sign_with_its_figure():
    new = root(passage("(a)", "A contra-side rebate of -$0.20 under Rule 19b-4."))
    body = docx.Document(io.BytesIO(written(new, new, "docx"))).element
    assert body.xpath("//w:noBreakHyphen/following-sibling::w:t/text()") == ["$0.20 under Rule 19b-4."]


@pytest.mark.parametrize(
    ("old", "new", "breaks"),
    [
        ("One", "One\nTwo", [["ins"], []]),
        ("Zero\nOne", "One", [["del"], []]),
        ("One\nTwo", "Three", [["del"], ["ins", "del"], []]),
    ],
)
def test_tracked_changes_leave_no_empty_paragraph_in_a_cell(old, new, breaks):
    versions = (root(passage("(a)", table(["Fee", words]))) for words in (old, new))
    cell = docx.Document(io.BytesIO(written(*versions, "docx", tracked=True))).element.xpath("//w:tc")[1]
    assert [[mark.tag.split("}")[1] for mark in part.xpath("w:pPr/w:rPr/*")] for part in cell.p_lst] == breaks


def test_a_pdf_has_real_type_styles():
    with pdfplumber.open(io.BytesIO(written(OLD, NEW, "pdf"))) as pdf:
        found = pdf.pages[0].extract_words(extra_attrs=["fontname", "size"], y_tolerance=6)
    words = {word["text"].strip("[]"): word for word in found}
    faces = {text: words[text]["fontname"].split("-")[-1] for text in ("Bold", "gone", "come", "$0.40")}
    assert faces == {"Bold": "Bold", "gone": "It", "come": "BoldIt", "$0.40": "Regular"}
    fee, mark, lowered = words["$0.40"], words["1]3"], words["2"]
    assert mark["size"] < fee["size"] and mark["bottom"] < fee["bottom"] - 2
    assert lowered["size"] < fee["size"] and lowered["bottom"] > fee["bottom"]


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("text", "(a) Bold [gone] __come__ H₂O $0.40[¹]__³__."),
        (
            "markdown",
            "(a) <b>Bold</b> [<i>gone</i>] <u><b><i>come</i></b></u> H<sub>2</sub>O $0.40[<sup>1</sup>]<u><sup>3</sup></u>.",
        ),
        ("html", "H<sub>2</sub>O $0.40<del><sup>[1]</sup></del><ins><sup>3</sup></ins>."),
        ("html", '<ul>\n<li>Stays.</li>\n<li class="marked"><del>[• Leaves us.]</del></li>\n</ul>'),
        ("terminal", "\x1b[1mBold\x1b[0m \x1b[3;31m[gone]\x1b[0m"),
    ],
)
def test_the_typed_formats_spell_styles_out(format, expected):
    assert expected in written(OLD, NEW, format)


@pytest.mark.parametrize("format", ["text", "terminal", "markdown"])
@pytest.mark.parametrize("label", ["1", "12", "a", "iv"])
def test_a_mark_never_runs_into_its_figure(format, label):
    text = f"$0.40{{a={label}}}"
    book = root(passage("(a)", text, table([text]), heading=text))
    output = written(book, book, format)
    assert output.count("$0.40") == 3
    assert not re.search(r"\$0\.40(?:[0-9a-z. ]|$)", output.replace("$0.40.", "$0.40"))
