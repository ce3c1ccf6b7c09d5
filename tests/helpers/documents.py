"""Builds small documents for the importer's tests, and describes what it read."""

import io
import zipfile

import rulec
from helpers.books import inner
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


def blocks_at(provision, *path):
    for label in path:
        provision = next(child for child in provision.children if child.label == label)
    return provision.blocks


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


def printed(citation, at=None, folder=None):
    """A provision of a rulebook, with all under it, as it prints."""
    version = rulec.load(folder).at(at)
    return inner(version).compiled.rule_text.passage(citations.search(inner(version).snapshot, citation).id)
