"""Gives each section of a Word file its paper, its margins and its page header."""

from docx.document import Document as WordFile
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.section import Section as WordSection
from docx.shared import Pt, Twips
from docx.text.paragraph import Paragraph as WordParagraph

from rulec.formats.word.marked_text import TextWriter
from rulec.formats.word.properties import W, points
from rulec.formats.word.raw_xml import add_bookmark, add_field, number_pages_from, paragraph_xml
from rulec.formats.writing.front_matter import PAGE, PAGES, Layout, split_at_page_numbers
from rulec.formats.writing.table_fit import Page


def start_section(word: WordFile) -> None:
    word.add_section()
    # The paragraph that holds the break must not run on to a page of its own.
    form = word.paragraphs[-1].paragraph_format
    form.space_before = form.space_after = Pt(0)
    form.line_spacing = Pt(1)


def set_page(section: WordSection, page: Page) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if page.width > page.height else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = Pt(page.width), Pt(page.height)
    section.left_margin, section.right_margin = Pt(page.left), Pt(page.right)
    section.top_margin, section.bottom_margin = Pt(page.top), Pt(page.bottom)


def add_headers(word: WordFile, pages: list[Page], text: TextWriter, layout: Layout, page_count: int) -> None:
    """`pages` are those of the sections. Each has its own header, since its width decides the tab stops."""
    first = layout.options.first_page
    number_pages_from(word, first)
    last_page = "NUMPAGES" if first == 1 else _reference_to_last_page(word, next(text.ids))
    for section, page in zip(word.sections, pages, strict=True):
        section.header.is_linked_to_previous = False
        paragraph = section.header.paragraphs[0]
        paragraph_xml(paragraph).style = text.styles.id("Header")
        _set_tab_stops(paragraph, page, text)
        for piece in split_at_page_numbers("\t".join(layout.header)):
            if piece == PAGE:
                add_field(paragraph, "PAGE", shown=str(first))
            elif piece == PAGES:
                add_field(paragraph, last_page, shown=str(first + page_count - 1))
            else:
                paragraph.add_run(piece)


def _reference_to_last_page(word: WordFile, id: int) -> str:
    """The instruction for the number that the last page bears, which is not the count of pages."""
    name = f"LastPage{id}"
    add_bookmark(word.paragraphs[-1], id, name)
    return f"PAGEREF {name}"


def _set_tab_stops(paragraph: WordParagraph, page: Page, text: TextWriter) -> None:
    """One stop in the middle and one at the right, in place of any that the style has."""
    of_style = (tab for style in text.styles.chain("Header") for tab in style.iter(f"{W}tab"))
    stops = {Pt(points(tab.get(f"{W}pos"))).twips: WD_TAB_ALIGNMENT.CLEAR for tab in of_style}
    stops[Pt(page.text_width / 2).twips] = WD_TAB_ALIGNMENT.CENTER
    stops[Pt(page.text_width).twips] = WD_TAB_ALIGNMENT.RIGHT
    for position, alignment in stops.items():
        paragraph.paragraph_format.tab_stops.add_tab_stop(Twips(position), alignment)
