"""Sets up the page and the named styles of a Word exhibit, so that a change of look is one change in Word."""

from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.shared import Inches, Pt
from docx.styles.style import ParagraphStyle

from rulec.document.blocks import Paragraph
from rulec.formats.word.raw_xml import new_element
from rulec.formats.writing.typesetting import DEEPEST, HEADING_LEVELS, indent

TEXT_WIDTH = 6.5  # Inches.
STEP = 0.4  # Inches for each step of indentation.
_FONT = "Times New Roman"


def set_up(word: WordFile) -> None:
    _set_up_page(word)
    _set_up_normal_text(word)
    _set_up_headings(word)
    _set_up_header(word)
    _add_paragraph_styles(word)
    _add_table_styles(word)
    word.styles.add_style("Inserted Text", WD_STYLE_TYPE.CHARACTER).font.underline = True
    word.styles.add_style("Deleted Text", WD_STYLE_TYPE.CHARACTER)


def paragraph_style(paragraph: Paragraph) -> str:
    """The name of the style for a paragraph of the body."""
    if paragraph.role == "heading":
        return f"Heading {min(paragraph.depth + 1, HEADING_LEVELS)}"
    if paragraph.role == "omitted":
        return "Omission"
    return f"Rule Text {indent(paragraph) + 1}"


def _set_up_page(word: WordFile) -> None:
    section = word.sections[0]
    section.page_width = Inches(8.5)
    section.page_height = Inches(11)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Inches(1)


def _set_up_normal_text(word: WordFile) -> None:
    normal = word.styles["Normal"]
    normal.font.name = _FONT
    normal.font.size = Pt(12)
    normal.paragraph_format.space_after = Pt(10)
    normal.paragraph_format.line_spacing = 1
    normal.paragraph_format.widow_control = True


def _set_up_headings(word: WordFile) -> None:
    title = _as_heading(_plain(word, "Title"))
    title.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    _as_heading(_plain(word, "Caption"))
    for depth in range(HEADING_LEVELS):
        heading = _as_heading(_plain(word, f"Heading {depth + 1}"))
        heading.element.get_or_add_pPr().append(new_element("outlineLvl", val=depth))


def _set_up_header(word: WordFile) -> None:
    stops = _plain(word, "Header").paragraph_format.tab_stops
    stops.add_tab_stop(Inches(TEXT_WIDTH / 2), WD_TAB_ALIGNMENT.CENTER)
    stops.add_tab_stop(Inches(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)


def _add_paragraph_styles(word: WordFile) -> None:
    _added(word, "Legend")
    _added(word, "Omission").paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for depth in range(DEEPEST + 1):
        _added(word, f"Rule Text {depth + 1}").paragraph_format.left_indent = Inches(STEP * depth)


def _add_table_styles(word: WordFile) -> None:
    for name in ("Table Text", "Table Heading"):
        style = _added(word, name)
        style.font.size = Pt(10)
        style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(3)
    heading = _as_heading(word.styles["Table Heading"])
    heading.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER


def _as_heading(style: ParagraphStyle) -> ParagraphStyle:
    style.font.bold = True
    style.paragraph_format.keep_with_next = True
    return style


def _plain(word: WordFile, name: str) -> ParagraphStyle:
    """A built-in style, without the colors and fonts that Word's blank document gives it."""
    style: ParagraphStyle = word.styles[name]
    for properties in (style.element.pPr, style.element.rPr):
        if properties is not None:
            style.element.remove(properties)
    return style


def _added(word: WordFile, name: str) -> ParagraphStyle:
    style: ParagraphStyle = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    style.base_style = word.styles["Normal"]
    style.quick_style = True
    return style
