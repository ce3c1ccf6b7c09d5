"""Reads the marks on Word's text: tracked changes, strokes and underlining."""

from rulec.document.text import DELETED, INSERTED, PLAIN, UNDERLINED, Mark, Text
from rulec.formats.reading.elements import Element
from rulec.formats.word.properties import inherited, is_on, value

# A deletion comes first, since what was inserted and then deleted has both.
TRACKED_MARKS = {"del": DELETED, "moveFrom": DELETED, "ins": INSERTED, "moveTo": INSERTED}


def tracked_mark(element: Element, properties: str, otherwise: Mark) -> Mark:
    """The tracked change that the properties of a paragraph break or a table row record."""
    for tag, mark in TRACKED_MARKS.items():
        if value(element, f"{properties}/{tag}") is not None:
            return mark
    return otherwise


def formatted_mark(holders: list[Element]) -> Mark:
    """The mark that a run's formatting shows. `holders` are the run and its styles."""
    if is_on(inherited(holders, "rPr/strike")) or is_on(inherited(holders, "rPr/dstrike")):
        return DELETED
    return UNDERLINED if is_on(inherited(holders, "rPr/u")) else PLAIN


def without_link_underlining(link: Element, parts: list[Text]) -> list[Text]:
    """The text of a link, which is underlined only for show unless the words beside it are underlined too."""
    is_all_underlined = all(part.marks <= {UNDERLINED} for part in parts)
    beside = (link.getprevious(), link.getnext())
    if not is_all_underlined or any(is_on(value(run, "rPr/u")) for run in beside):
        return parts
    return [Text.of(part.plain) for part in parts]
