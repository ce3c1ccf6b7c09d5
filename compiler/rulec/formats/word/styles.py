"""The page and the named styles of a Word exhibit, so that a change of look is one change in Word."""

from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml.ns import qn
from docx.shared import Inches, Pt
from docx.styles.style import ParagraphStyle

from rulec.formats.writing.typesetting import DEEPEST

TEXT_WIDTH = 6.5
STEP = 0.4
FONT = "Times New Roman"


def set_up(word: WordFile) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = Inches(8.5), Inches(11)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Inches(1)
    normal = word.styles["Normal"]
    normal.font.name, normal.font.size = FONT, Pt(12)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(10), 1
    normal.paragraph_format.widow_control = True

    for name in ("Title", "Caption", *(f"Heading {level}" for level in range(1, 7))):
        style = _plain(word, name)
        style.font.bold = style.paragraph_format.keep_with_next = True
        if name.startswith("Heading"):
            outline = style.element.get_or_add_pPr()
            outline.append(outline.makeelement(qn("w:outlineLvl"), {qn("w:val"): str(int(name[-1]) - 1)}))
    word.styles["Title"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    stops = _plain(word, "Header").paragraph_format.tab_stops
    stops.add_tab_stop(Inches(TEXT_WIDTH / 2), WD_TAB_ALIGNMENT.CENTER)
    stops.add_tab_stop(Inches(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)

    _added(word, "Legend")
    _added(word, "Omission").paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for depth in range(DEEPEST + 1):
        _added(word, f"Rule Text {depth + 1}").paragraph_format.left_indent = Inches(STEP * depth)
    for name in ("Table Text", "Table Heading"):
        style = _added(word, name)
        style.font.size = Pt(10)
        style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(3)
    heading = word.styles["Table Heading"]
    heading.font.bold = heading.paragraph_format.keep_with_next = True
    heading.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER

    word.styles.add_style("Inserted Text", WD_STYLE_TYPE.CHARACTER).font.underline = True
    word.styles.add_style("Deleted Text", WD_STYLE_TYPE.CHARACTER)


def _plain(word: WordFile, name: str) -> ParagraphStyle:
    """A built-in style, without the colours and fonts that Word's blank document gives it."""
    style: ParagraphStyle = word.styles[name]
    for properties in (style.element.pPr, style.element.rPr):
        if properties is not None:
            style.element.remove(properties)
    return style


def _added(word: WordFile, name: str) -> ParagraphStyle:
    style: ParagraphStyle = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    style.base_style, style.quick_style = word.styles["Normal"], True
    return style
