"""Fills a Word paragraph with styled text, marked with brackets and underlining or with tracked changes."""

import re
from copy import deepcopy
from itertools import count
from typing import Any

from docx.document import Document as WordFile
from docx.oxml.ns import qn
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph
from docx.text.run import Run as WordRun

from rulec.document.blocks import Paragraph
from rulec.document.text import Change, Run
from rulec.formats.word.raw_xml import define_bullets, give_bullet, new_element, paragraph_xml, run_xml
from rulec.formats.word.styles import WordStyles
from rulec.formats.writing.front_matter import Layout
from rulec.formats.writing.measuring import Measured
from rulec.formats.writing.typesetting import BULLET, has_marked_bullet, is_crowded, printed, with_bullet

_BRACKET_GAP = 60  # Twips.
_MINUS = re.compile(r"(?<!\w)-(?=[$€£]?\.?\d)")


class TextWriter:
    def __init__(self, word: WordFile, styles: WordStyles, layout: Layout) -> None:
        self.styles = styles
        self.is_tracked = layout.options.tracked
        self.author = layout.document.front.exchange or "rulec"
        self.ids = count(1)  # For tracked changes and bookmarks.
        self._strikes_deletions = layout.strikes_deletions
        self._bullets = define_bullets(word, BULLET)

    def fill(self, written: WordParagraph, paragraph: Paragraph, style: str) -> None:
        style = self._style_for(paragraph, style)
        paragraph_xml(written).style = self.styles.id(style)
        text = paragraph.text
        if has_marked_bullet(paragraph) and not self.is_tracked:
            text = with_bullet(paragraph, "\t")  # Word's own bullet cannot stand inside brackets.
        elif paragraph.is_bullet:
            give_bullet(written, self._bullets)
            # In some programs a paragraph that joins a list loses the indents of its style.
            metrics, form = self.styles.metrics(style), written.paragraph_format
            form.left_indent, form.first_line_indent = Pt(metrics.left), Pt(metrics.first_line)
        if self.is_tracked:
            self._add_tracked(written, text.runs)
        else:
            self._add_bracketed(written, printed(text))

    def measure(self, paragraph: Paragraph, style: str) -> Measured:
        runs = list(paragraph.text.runs) if self.is_tracked else printed(paragraph.text)
        # The gap after a bracket is about as wide as a period.
        gapped = [
            run.with_text(run.text + ".") if is_crowded(runs, at) else run for at, run in enumerate(runs)
        ]
        return self.styles.metrics(self._style_for(paragraph, style)).measure(gapped)

    def track_break(self, written: WordParagraph, changes: list[Change]) -> None:
        """Records that the break after a paragraph is inserted, deleted, or first one and then the other."""
        if self.is_tracked and changes:
            properties = new_element("rPr")
            properties.extend(map(self.revision, changes))
            paragraph_xml(written).get_or_add_pPr().append(properties)

    def revision(self, change: Change, *, of_cell: bool = False) -> Any:
        """A new `w:ins` or `w:del`, or else a `w:cellIns` or `w:cellDel`."""
        name = "ins" if change == "insert" else "del"
        return new_element(f"cell{name.title()}" if of_cell else name, id=next(self.ids), author=self.author)

    def _style_for(self, paragraph: Paragraph, style: str) -> str:
        return self.styles.bulleted(style) if paragraph.is_bullet else style

    def _add_tracked(self, paragraph: WordParagraph, runs: tuple[Run, ...]) -> None:
        for run in runs:
            written = _add_styled(paragraph, run)
            if run.change != "keep":
                revision = self.revision(run.change)
                paragraph_xml(paragraph).append(revision)
                revision.append(run_xml(written))
            if run.change == "delete":
                for words in run_xml(written).findall(qn("w:t")):
                    words.tag = qn("w:delText")

    def _add_bracketed(self, paragraph: WordParagraph, runs: list[Run]) -> None:
        for at, run in enumerate(runs):
            written = _add_styled(paragraph, run)
            if run.change == "insert":
                run_xml(written).style = self.styles.id("Inserted Text")
                # Set on the run as well, so that it survives a paste into a form that lacks the style.
                written.underline = True
            elif run.change == "delete":
                run_xml(written).style = self.styles.id("Deleted Text")
                if self._strikes_deletions:
                    written.font.strike = True
                if is_crowded(runs, at):
                    _widen_closing_bracket(written, run.text)


def _add_styled(paragraph: WordParagraph, run: Run) -> WordRun:
    written = paragraph.add_run()
    _set_words(written, run.text)
    styles = run.mark.styles
    if "bold" in styles:
        written.bold = True
    if "italic" in styles:
        written.italic = True
    if "raised" in styles:
        written.font.superscript = True
    elif "lowered" in styles:
        written.font.subscript = True
    return written


def _set_words(written: WordRun, words: str) -> None:
    """Word ends a line after any ordinary hyphen, which would part a minus sign from its figure."""
    first, *rest = _MINUS.split(words)
    written.text = first
    for part in rest:
        run_xml(written).append(new_element("noBreakHyphen"))
        written.add_text(part)


def _widen_closing_bracket(deletion: WordRun, words: str) -> None:
    """Gives the bracket a wide run of its own. That looks like a space, but leaves none when the marks come out."""
    bracket = deepcopy(run_xml(deletion))
    bracket.text = "]"
    bracket.get_or_add_rPr().insert_element_before(new_element("spacing", val=_BRACKET_GAP), "w:vertAlign")
    _set_words(deletion, words.removesuffix("]"))
    run_xml(deletion).addnext(bracket)
