"""Works out how a browser would show an element, from its tag and its CSS."""

import re
from dataclasses import dataclass

from rulec.document.labels.recognition import spell
from rulec.document.text import DELETED, PLAIN, UNDERLINED, Mark
from rulec.formats.html.css import Declarations, points
from rulec.formats.reading.characters import BULLET, TAG_MARKS
from rulec.formats.reading.elements import Element

_BLOCKS = re.compile(
    r"p|div|h[1-6]|li|[uod]l|d[dt]|blockquote|pre|section|article|main|header|footer|aside|address|center"
    r"|caption|figure|figcaption|details|summary|form|fieldset|body|hr|br|table|tr|td|th"
)
_INDENTED_TAGS = ("ol", "ul", "blockquote", "dd")
_USUAL_INDENT = 30  # Points.
_FIRST_COUNTERS = {
    "decimal": "1",
    "lower-alpha": "a",
    "lower-latin": "a",
    "upper-alpha": "A",
    "upper-latin": "A",
    "lower-roman": "i",
    "upper-roman": "I",
}


@dataclass(frozen=True)
class Appearance:
    """How the text inside an element looks. `depth` counts the elements around that text."""

    mark: Mark = PLAIN
    indent: float = 0
    is_heading: bool = False
    is_raised: bool = False
    is_preformatted: bool = False
    depth: int = 0

    def inside(self, tag: str, style: Declarations) -> "Appearance":
        """The appearance within a child element."""
        return Appearance(
            mark=_mark(tag, style, self.mark),
            indent=self.indent + _indent(tag, style),
            is_heading=self.is_heading or bool(re.fullmatch("h[1-6]", tag)),
            is_raised=self.is_raised or tag == "sup" or style.get("vertical-align") == "super",
            is_preformatted=self.is_preformatted or tag == "pre",
            depth=self.depth + 1,
        )


def _mark(tag: str, style: Declarations, outer: Mark) -> Mark:
    if tag == "u" and outer != PLAIN:
        return outer
    # Only text that has no mark yet takes one from CSS. A link is underlined for show.
    if outer == PLAIN and tag not in ("ins", "del", "a"):
        decoration = style.get("text-decoration", "") + style.get("text-decoration-line", "")
        if "line-through" in decoration:
            return DELETED
        if "underline" in decoration:
            return UNDERLINED
    return TAG_MARKS.get(tag, outer)


def _indent(tag: str, style: Declarations) -> float:
    """How many points an element adds to the indent."""
    sides = style.get("margin", "").split()  # Top, right, bottom and left.
    margin = style.get("margin-left", sides[-1] if len(sides) == 4 else "")
    if stated := points(margin) + points(style.get("padding-left", "")):
        return stated
    return _USUAL_INDENT if tag in _INDENTED_TAGS else 0


def is_hidden(element: Element, style: Declarations) -> bool:
    return style.get("display") == "none" or element.get("hidden") is not None


def is_block(tag: str, style: Declarations) -> bool:
    """Whether an element has lines to itself."""
    return bool(_BLOCKS.fullmatch(tag)) or style.get("display") == "block"


def has_gap_after(style: Declarations) -> bool:
    return bool(points(style.get("margin-right", ""))) or style.get("display") == "inline-block"


def list_label(parent: Element, style: Declarations, number: int) -> str:
    """The label or the bullet that a browser puts before an item of a list."""
    named = style.get("list-style-type", style.get("list-style", ""))
    if "none" in named:
        return ""
    if parent.tag != "ol":
        return BULLET
    first = _FIRST_COUNTERS.get(named, parent.get("type", "1"))
    if first not in _FIRST_COUNTERS.values():
        first = "1"
    return spell(f"{first}.", number)
