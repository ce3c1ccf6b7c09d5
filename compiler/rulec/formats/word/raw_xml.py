"""Writes what python-docx has no method for, such as fields, straight into a Word file's XML."""

from typing import Any

from docx.document import Document as WordFile
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph as WordParagraph
from docx.text.run import Run as WordRun

_WORD_2013 = "15"


def new_element(name: str, /, **attributes: object) -> Any:
    return OxmlElement(f"w:{name}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()})


def paragraph_xml(paragraph: WordParagraph) -> Any:
    """A paragraph's `w:p`, which the library makes public only through the paragraph's format."""
    return paragraph.paragraph_format.element


def run_xml(run: WordRun) -> Any:
    """A run's `w:r`, which the library makes public only through the run's font."""
    return run.font.element


def last_table_xml(word: WordFile) -> Any:
    """The `w:tbl` of the table that was added last."""
    return next(word.element.body.iterchildren(qn("w:tbl"), reversed=True))


def add_field(paragraph: WordParagraph, instruction: str, shown: str) -> None:
    """Adds a field, which reads `shown` until Word works it out."""
    code = new_element("instrText")
    code.set(qn("xml:space"), "preserve")
    code.text = f" {instruction} "
    _add_in_run(paragraph, new_element("fldChar", fldCharType="begin"))
    _add_in_run(paragraph, code)
    _add_in_run(paragraph, new_element("fldChar", fldCharType="separate"))
    paragraph.add_run(shown)
    _add_in_run(paragraph, new_element("fldChar", fldCharType="end"))


def _add_in_run(paragraph: WordParagraph, element: Any) -> None:
    run_xml(paragraph.add_run()).append(element)


def add_bookmark(paragraph: WordParagraph, id: int, name: str) -> None:
    paragraph_xml(paragraph).append(new_element("bookmarkStart", id=id, name=name))
    paragraph_xml(paragraph).append(new_element("bookmarkEnd", id=id))


def define_bullets(word: WordFile, sign: str) -> int:
    """Makes bullets the file's one kind of list, and gives its number."""
    level = new_element("lvl", ilvl=0)
    level.extend(
        [new_element("start", val=1), new_element("numFmt", val="bullet"), new_element("lvlText", val=sign)]
    )
    definition = new_element("abstractNum", abstractNumId=0)
    definition.append(level)
    lists = word.part.numbering_part.element
    lists[:] = [definition]
    number: int = lists.add_num(0).numId
    return number


def give_bullet(paragraph: WordParagraph, list_number: int) -> None:
    numbering = paragraph_xml(paragraph).get_or_add_pPr().get_or_add_numPr()
    numbering.get_or_add_ilvl().val = 0
    numbering.get_or_add_numId().val = list_number


def number_pages_from(word: WordFile, first: int) -> None:
    margins = next(word.element.body.iter(qn("w:pgMar")))
    margins.addnext(new_element("pgNumType", start=first))


def leave_compatibility_mode(word: WordFile) -> None:
    """Stops Word from opening the file as one of an old version."""
    for setting in word.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), _WORD_2013)
