"""An exchange's own templates restyle its exhibits, and faulty ones are refused."""

import io

import docx
import pdfplumber
import pytest

from helpers.readback import provision, root, written
from rulec_runtime.errors import RulecError

OLD, NEW = (root(provision("(a)", text)) for text in ("Pay $1.", "Pay $2."))


@pytest.fixture
def styled(tmp_path):
    def write(format, templates):
        (tmp_path / "book/templates").mkdir(parents=True, exist_ok=True)
        for name, text in templates.items():
            (tmp_path / "book/templates" / name).write_bytes(
                text if isinstance(text, bytes) else text.encode()
            )
        return written(OLD, NEW, format, house=tmp_path / "book")

    return write


@pytest.mark.parametrize("format", ["terminal", "text", "markdown", "html", "docx", "pdf"])
def test_front_matter_is_overridden_in_every_format(styled, format):
    templates = {
        "title.j2": "Annex {{ exhibit }}",
        "legend.j2": "Our {% include 'word.j2' %}".encode("utf-16"),
        "word.j2": "{{ 'légende' | upper }}",
        "header.j2": "File {{ file_number }}\r\n{% if page %}Sheet {{ page }}{% endif %}",
    }
    text = styled(format, templates)
    if format == "docx":
        word = docx.Document(io.BytesIO(text))
        text = "\n".join(paragraph.text for paragraph in word.paragraphs + word.sections[0].header.paragraphs)
    elif format == "pdf":
        with pdfplumber.open(io.BytesIO(text)) as pdf:
            text = pdf.pages[0].extract_text()
    assert all(words in text for words in ("Annex 5", "Our LÉGENDE", "File SR-EX-2024-001"))
    assert ("Sheet 1" in text) == (format in ("docx", "pdf"))


def test_a_page_template_frames_the_body(styled):
    assert styled("text", {"page.txt.j2": "Draft\n{{ body }}\nEnd"}) == "Draft\n(a) Pay [$1]__$2__.\nEnd"


def test_html_from_a_house_template_may_run_no_script(styled):
    page = styled("html", {"page.html.j2": "<script></script>{{ body }}", "style.css": "p { color: navy }"})
    assert page.index("default-src 'none'") < page.index("<script>")


@pytest.mark.parametrize(
    ("template", "complaint"),
    [
        ("No text", "does not print the rule text"),
        ("\n{{ bdy }}", r"page.txt.j2:2\n.*did you mean `body`"),
        ("\n\n{% if %}", "page.txt.j2:3"),
        ("{{ body + 1 }}", "does not suit"),
        ("{{ body.__class__ }}", "unsafe"),
        ("{{ body.upper }}", "may not use"),
        ("{{ body.center(9999999999) }}", "may use only"),
        ("{{ 'a' * 9999999999 }}", "may use only"),
        ("{{ body | center(9999999999) }}", "no filter"),
        ("{% macro m() %}{% endmacro %}", "may use only"),
        ("{% include '../rulebook.yaml' %}", "only a file beside it"),
        ("{% include '..' %}", "only a file beside it"),
        ("{% include 'page.txt.j2' %}", "more work|includes itself"),
        ("{% set a = body %}" + "{% set a = a + a %}" * 60, "more work"),
        ("{% for a in body %}" * 12 + "{% endfor %}" * 12, "more work"),
        ("{% for a in body %}" * 3 + "x" * 5000 + "{% endfor %}" * 3, "prints far more"),
        ("{{ " + "(" * 3000 + "1" + ")" * 3000 + " }}", "nests too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_template_is_refused(styled, template, complaint):
    with pytest.raises(RulecError, match=complaint):
        styled("text", {"page.txt.j2": template})


@pytest.mark.parametrize("linked", ["templates", "templates/legend.j2"])
def test_a_link_cannot_lead_out_of_the_folder(tmp_path, linked):
    (tmp_path / "outside/templates").mkdir(parents=True)
    (tmp_path / "outside/templates/legend.j2").write_text("private")
    (tmp_path / "book" / linked).parent.mkdir(parents=True)
    (tmp_path / "book" / linked).symlink_to(tmp_path / "outside" / linked)
    with pytest.raises(RulecError, match="ordinary file inside"):
        written(OLD, NEW, "text", house=tmp_path / "book")


def test_a_misnamed_template_is_reported(styled):
    with pytest.raises(RulecError, match=r"did you mean `legend\.j2`"):
        styled("text", {"legend.j2.txt": "Ours"})
