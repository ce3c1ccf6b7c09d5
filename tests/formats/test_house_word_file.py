"""An exchange's own Word file gives its exhibits their styles, margins and fonts, and nothing else."""

import io
import zipfile

import docx
import pdfplumber
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Inches, Pt

from helpers.documents import laid_out, word
from helpers.readback import root, written
from helpers.styled import passage, table
from rulec_runtime.errors import RulecError

FIGURES = [f"$0.00{31 + number}" for number in range(9)]
OLD, NEW = (
    root(passage("Section 1", text, "- A bullet.", table(["Fee"] * 9, FIGURES), heading="Fees"))
    for text in ("Pay $1.", "Pay $2.")
)


def house_file(restyle=lambda house: None):
    house = docx.Document()
    house.add_paragraph("Privileged draft")
    house.sections[0].header.paragraphs[0].text = "Privileged header"
    house.core_properties.subject = "Privileged subject"
    house.sections[0].left_margin = Inches(1.5)
    house.styles["Normal"].font.name = "Courier New"
    restyle(house)
    data = io.BytesIO()
    house.save(data)
    return data.getvalue()


def with_text_replaced(data, old, new):
    rewritten = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(rewritten, "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return rewritten.getvalue()


@pytest.fixture
def exhibit(tmp_path):
    def write(files, format="docx"):
        (tmp_path / "templates").mkdir(exist_ok=True)
        for name, data in files.items():
            (tmp_path / "templates" / name).write_bytes(data)
        return written(OLD, NEW, format, house=tmp_path)

    return write


def opened(data):
    return docx.Document(io.BytesIO(data))


def style_of(data, words):
    return next(paragraph.style for paragraph in opened(data).paragraphs if words in paragraph.text)


@pytest.mark.parametrize("name", ["House Style.docx", "HOUSE.DOTX"])
def test_styles_and_margins_are_taken_and_no_words_are(exhibit, name):
    def restyle(house):
        house.styles["Heading 1"].font.size = Pt(19)
        house.styles.add_style("Rule Text 1", WD_STYLE_TYPE.PARAGRAPH).font.size = Pt(13)

    saved = house_file(restyle)
    if name.endswith("DOTX"):
        saved = with_text_replaced(
            saved, b"wordprocessingml.document.main", b"wordprocessingml.template.main"
        )
    data = exhibit({name: saved, "~$" + name[2:]: b"\x05owner", "._" + name: b"\0"})
    assert opened(data).sections[0].left_margin == Inches(1.5)
    assert style_of(data, "Section 1").font.size == Pt(19)
    assert style_of(data, "Pay").font.size == style_of(data, "A bullet").base_style.font.size == Pt(13)
    assert style_of(data, "Text to be added").base_style.font.name == "Courier New"
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        assert not any(b"Privileged" in package.read(part) for part in package.namelist())


def test_a_font_of_the_theme_is_named_outright(exhibit):
    saved = with_text_replaced(house_file(), b'<a:latin typeface="Calibri"', b'<a:latin typeface="Georgia"')
    assert style_of(exhibit({"house.docx": saved}), "Section 1").font.name == "Georgia"


def test_a_file_from_word_in_another_language_is_understood(exhibit):
    saved = with_text_replaced(house_file(), b'"Normal"', b'"Standard"')
    saved = with_text_replaced(saved, b'<w:name w:val="Standard"', b'<w:name w:val="Normal"')
    saved = with_text_replaced(saved, b'"Heading1"', b'"Legend"')
    data = exhibit({"house.docx": saved})
    assert style_of(data, "Section 1").name == "Heading 1"
    assert style_of(data, "Text to be added").name == "Legend"
    assert style_of(data, "Pay").base_style.font.name == "Courier New"


@pytest.mark.parametrize("name", [b"<w:name", b'<w:name w:val="Normal"'])
def test_a_style_with_no_name_of_its_own_does_no_harm(exhibit, name):
    saved = with_text_replaced(house_file(), b'<w:name w:val="Strong"', name)
    assert style_of(exhibit({"house.docx": saved}), "Pay").name == "Rule Text 1"


def test_a_style_cannot_number_hide_or_seem_to_mark_the_rule(exhibit):
    def restyle(house):
        heading = house.styles["Heading 1"]
        heading.font.underline = heading.font.strike = house.styles["Normal"].font.hidden = True
        heading.element.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = 1
        house.styles["Title"].font.underline = True

    data = exhibit({"house.docx": house_file(restyle)})
    heading = style_of(data, "Section 1")
    assert not (heading.font.underline or heading.font.strike or heading.base_style.font.hidden)
    assert not heading.element.xpath(".//w:numPr")
    assert style_of(data, "EXHIBIT 5").font.underline


def test_a_wide_font_and_wide_margins_break_no_figure(exhibit, tmp_path):
    def restyle(house):
        house.styles["Normal"].paragraph_format.first_line_indent = Inches(0.5)

    with pdfplumber.open(io.BytesIO(laid_out(exhibit({"house.docx": house_file(restyle)}), tmp_path))) as pdf:
        words = {found["text"] for page in pdf.pages for found in page.extract_words(x_tolerance=1)}
    assert set(FIGURES) <= words


def narrowed(house):
    house.sections[0].right_margin = Inches(5)


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ({"house.docx": house_file()[:9000]}, r"(?s)damaged.*house\.docx"),
        ({"house.docx": b""}, r"(?s)damaged.*house\.docx"),
        ({"house.dot": b"\xd0\xcf\x11\xe0 old"}, r"(?s)old Word file.*house\.dot"),
        ({"house.docx": word("")}, r"(?s)has no styles.*house\.docx"),
        ({"house.docx": house_file(narrowed)}, r"(?s)margins.*house\.docx"),
        ({"a.docx": house_file(), "b.dotx": house_file()}, r"`a\.docx` and `b\.dotx`"),
    ],
    ids=["cut short", "empty", "old", "no styles", "no room", "two"],
)
def test_a_file_that_cannot_be_used_is_named_and_stops_only_word(exhibit, files, complaint):
    with pytest.raises(RulecError, match=complaint):
        exhibit(files)
    assert "Section 1" in exhibit(files, "text")


def test_an_export_can_become_the_house_file_but_never_replaces_it(inside, cli, ok):
    (inside / "templates").mkdir(exist_ok=True)
    ok("show", "-o", "templates/house.docx")
    ok("show", "-o", "rules.docx")
    texts = (
        [part.text for part in docx.Document(name).paragraphs]
        for name in ("templates/house.docx", "rules.docx")
    )
    assert next(texts) == next(texts)
    assert "never overwritten" in cli("show", "-o", "templates/house.docx").stderr
