"""Writes a Word file, marked with brackets and real underlining, or with Word's own tracked changes."""

from collections.abc import Sequence
from datetime import UTC, datetime
from io import BytesIO

import docx
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from rulec.document.blocks import Paragraph
from rulec.formats.word.house_file import read_house_file
from rulec.formats.word.marked_text import TextWriter
from rulec.formats.word.page_count import AFTER_TABLE, PageCounter
from rulec.formats.word.page_setup import add_headers, set_page, start_section
from rulec.formats.word.raw_xml import leave_compatibility_mode
from rulec.formats.word.sent_copy import attach_copy
from rulec.formats.word.styles import WordStyles, paragraph_style
from rulec.formats.word.table_writer import TableWriter, table_type
from rulec.formats.writing.front_matter import Layout
from rulec.formats.writing.sections import Part, sections
from rulec.formats.writing.table_fit import FittedTable, Page
from rulec.formats.writing.typesetting import whole_change

_LONGEST_PROPERTY = 255  # Characters.


def write(layout: Layout) -> bytes:
    return _WordWriter(layout).write()


class _WordWriter:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.word = docx.Document()
        house = read_house_file(layout.house)
        self.text = TextWriter(self.word, WordStyles(self.word, house.styles if house else None), layout)
        self.sections = sections(layout.document.body, house.page if house else Page(), table_type(self.text))
        self.counter = PageCounter(self.text)

    def write(self) -> bytes:
        for number, (page, parts) in enumerate(self.sections):
            if number:
                start_section(self.word)
            set_page(self.word.sections[-1], page)
            self.counter.start_section(page)
            if not number:
                self._add_front_matter()
            self._add_parts(parts)
        body = self.layout.document.body
        if not body or not isinstance(body[-1], Paragraph):
            self.word.add_paragraph()  # A Word document ends with a paragraph.
        pages = [section.page for section in self.sections]
        add_headers(self.word, pages, self.text, self.layout, self.counter.total())
        self._set_properties()
        leave_compatibility_mode(self.word)
        if self.layout.document.may_come_back:
            attach_copy(self.word)
        file = BytesIO()
        self.word.save(file)
        return file.getvalue()

    def _add_front_matter(self) -> None:
        layout = self.layout
        for style, lines in (("Title", layout.title), ("Legend", layout.legend), ("Caption", layout.caption)):
            for line in lines:
                self._add_paragraph(Paragraph.of(line), style, is_kept_with_next=style != "Legend")

    def _add_parts(self, parts: Sequence[Part]) -> None:
        follows_table = False
        for at, part in enumerate(parts):
            if isinstance(part, FittedTable):
                if follows_table:
                    self.word.add_paragraph()  # Word joins tables that touch.
                TableWriter(self.word, self.text, part).write()
                self.counter.add_table(part)
            else:
                is_kept_with_next = part.role == "heading" or _must_not_open_a_page(parts, at + 1)
                written = self._add_paragraph(part, paragraph_style(part), is_kept_with_next)
                if follows_table:
                    written.paragraph_format.space_before = Pt(AFTER_TABLE)
            follows_table = isinstance(part, FittedTable)

    def _add_paragraph(self, paragraph: Paragraph, style: str, is_kept_with_next: bool) -> WordParagraph:
        written = self.word.add_paragraph()
        self.text.fill(written, paragraph, style)
        if is_kept_with_next:
            written.paragraph_format.keep_with_next = True
        change = whole_change([paragraph.text])
        self.text.track_break(written, [] if change == "keep" else [change])
        self.counter.add_paragraph(paragraph, style, is_kept_with_next)
        return written

    def _set_properties(self) -> None:
        properties = self.word.core_properties
        properties.title = self.layout.name[:_LONGEST_PROPERTY]
        properties.comments = ""
        properties.author = properties.last_modified_by = self.text.author[:_LONGEST_PROPERTY]
        properties.created = properties.modified = datetime.now(UTC)


def _must_not_open_a_page(parts: Sequence[Part], at: int) -> bool:
    """Whether a part is a table, which needs the words that lead into it, or the closing stars."""
    if at == len(parts):
        return False
    part = parts[at]
    return isinstance(part, FittedTable) or (part.role == "omitted" and at + 1 == len(parts))
