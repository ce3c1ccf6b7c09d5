"""Builds small documents for the importer's tests, and describes what it read."""

import io
import shutil
import subprocess
import zipfile

import pytest

import rulec
from helpers.books import inner
from rulec.document.blocks import Paragraph
from rulec.document.levels import on_one_level
from rulec.history import citations
from rulec.importing.pipeline import read_document

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
LEGEND = "New text is underlined; deleted text is in brackets.\n\n"


def read(folder, content, name="rules.txt", marked=None):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_document(path, marked)


def labels(provision):
    return " ".join(
        child.label + (f"[{labels(child)}]" if child.children else "") for child in provision.children
    )


def plain(blocks):
    """Blocks with each body paragraph as a string, so that a test can spell them. Raised digits are such as ¹."""
    return [
        on_one_level(block.text).plain if isinstance(block, Paragraph) and block.role == "body" else block
        for block in blocks
    ]


def blocks_at(provision, *path):
    for label in path:
        provision = next(child for child in provision.children if child.label == label)
    return plain(provision.blocks)


def codes(imported):
    return {note.code for note in imported.log.notes}


def word(body, **parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as package:
        for name, xml in {"document": f"<w:body>{body}</w:body>", **parts}.items():
            package.writestr(f"word/{name}.xml", f"<w:{name} {NAMESPACES}>{xml}</w:{name}>")
    return data.getvalue()


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*runs, properties=""):
    content = "".join(each if each.startswith("<") else run(each) for each in runs)
    return f"<w:p><w:pPr>{properties}</w:pPr>{content}</w:p>"


def pdf(*story, header=None):
    """Strings are paragraphs in reportlab's markup."""
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.platypus import Paragraph, SimpleDocTemplate

    def top(canvas, document):
        if header:
            canvas.drawString(72, 800, header.format(document.page))

    style = ParagraphStyle("body", fontName="Times-Roman", fontSize=12, leading=15, spaceAfter=8)
    data = io.BytesIO()
    parts = [Paragraph(each, style) if isinstance(each, str) else each for each in story]
    SimpleDocTemplate(data).build(parts, onFirstPage=top, onLaterPages=top)
    return data.getvalue()


def converted(word_file, folder, ending):
    """A Word file as LibreOffice saves it."""
    if not shutil.which("soffice"):
        pytest.skip("needs LibreOffice")
    (folder / "given.docx").write_bytes(word_file)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", ending, "--outdir", "saved", "given.docx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return (folder / "saved" / f"given.{ending}").read_bytes()


def laid_out(word_file, folder):
    return converted(word_file, folder, "pdf")


def printed(citation, at=None, folder=None):
    """A provision of a rulebook, with all under it, as it prints."""
    version = rulec.load(folder).at(at)
    return inner(version).compiled.rule_text.passage(citations.search(inner(version).snapshot, citation).id)


NUMBERING = (
    '<w:abstractNum w:abstractNumId="7">'
    '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="lowerLetter"/><w:lvlText w:val="(%1)"/></w:lvl>'
    '<w:lvl w:ilvl="1"><w:start w:val="1"/><w:numFmt w:val="lowerRoman"/><w:lvlText w:val="%2."/></w:lvl>'
    '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="7"/></w:num>'
    '<w:num w:numId="2"><w:abstractNumId w:val="7"/>'
    '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num>'
)


def numbered(text, level=0, number=1, more=""):
    return paragraph(
        text, properties=f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{number}"/></w:numPr>{more}'
    )


def printed_blocks(citation, at=None, folder=None):
    return tuple(plain(printed(citation, at, folder).blocks))
