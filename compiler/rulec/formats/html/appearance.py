"""Works out how a browser would show an element, from its tag and its CSS."""

import re
from dataclasses import dataclass

from rulec.document.text import PLAIN, Mark, Style
from rulec.formats.html.counters import list_style
from rulec.formats.html.css import Declarations, points
from rulec.formats.reading.characters import TAG_CHANGES, TAG_STYLES
from rulec.formats.reading.elements import Element

_BLOCKS = re.compile(
    r"p|div|h[1-6]|li|[uod]l|d[dt]|blockquote|pre|section|article|main|header|footer|aside|address|center"
    r"|caption|figure|figcaption|details|summary|form|fieldset|body|hr|br|table|tr|td|th"
)
_INDENTED_TAGS = ("ol", "ul", "blockquote", "dd")
_ZERO = re.compile(r"0(?:\.0*)?(?:[a-z]+|%)?")
# In points.
_USUAL_INDENT = 30
_LEAST_SHIFT = 1.5
_OFF_THE_PAGE = -700


@dataclass(frozen=True)
class Appearance:
    """How the text inside an element looks. `depth` counts the elements around that text."""

    mark: Mark = PLAIN
    indent: float = 0
    heading_level: int = 0
    font: str = ""
    list_style: str = "disc"
    is_invisible: bool = False  # Unlike what is not displayed, this may hold something that shows.
    is_too_small: bool = False
    is_preformatted: bool = False
    depth: int = 0

    def inside(self, element: Element, style: Declarations) -> "Appearance":
        """The appearance within a child element."""
        tag = str(element.tag)
        font = style.get("font-family") or (element.get("face", "") if tag == "font" else "")
        return Appearance(
            mark=marked_by(tag, style, self.mark),
            indent=self.indent + _indent(tag, style),
            heading_level=int(tag[1]) if re.fullmatch("h[1-6]", tag) else self.heading_level,
            font=font.split(",")[0].strip(" \"'") or self.font,
            list_style=list_style(element, style, self.list_style),
            is_invisible=style.get("visibility", "hidden" if self.is_invisible else "")
            in ("hidden", "collapse"),
            is_too_small=bool(_ZERO.fullmatch(style["font-size"]))
            if "font-size" in style
            else self.is_too_small,
            is_preformatted=self.is_preformatted
            or tag == "pre"
            or style.get("white-space") in ("pre", "pre-line"),
            depth=self.depth + 1,
        )


def marked_by(tag: str, style: Declarations, outer: Mark) -> Mark:
    styles = set(outer.styles) | ({TAG_STYLES[tag]} if tag in TAG_STYLES else set())
    for name, is_on in _stated_styles(style).items():
        styles = styles | {name} if is_on else styles - {name}
    change = TAG_CHANGES.get(tag, outer.change)
    # A link is underlined for show, and so is what a tag already marks.
    if tag not in ("ins", "del", "a") and change == "keep":
        decoration = style.get("text-decoration", "") + style.get("text-decoration-line", "")
        change = "delete" if "line-through" in decoration else change
        styles |= {"underlined"} if "underline" in decoration else set()
    return Mark(change, frozenset(styles))


def _stated_styles(style: Declarations) -> dict[Style, bool]:
    stated: dict[Style, bool] = {}
    font = style.get("font", "")
    if weight := style.get("font-weight", font):
        stated["bold"] = bool(re.search(r"\bbold|^[6-9]00\b| [6-9]00 ", weight))
    if slant := style.get("font-style", font):
        stated["italic"] = "italic" in slant or "oblique" in slant
    alignment = style.get("vertical-align", "")
    is_relative = style.get("position") == "relative"
    rise = points(alignment) + (
        points(style.get("bottom", "")) - points(style.get("top", "")) if is_relative else 0
    )
    if alignment == "super" or rise >= _LEAST_SHIFT:
        stated["raised"] = True
    elif alignment == "sub" or rise <= -_LEAST_SHIFT:
        stated["lowered"] = True
    return stated


def _indent(tag: str, style: Declarations) -> float:
    """How many points an element adds to the indent."""
    sides = style.get("margin", "").split()  # Top, right, bottom and left.
    margin = style.get("margin-left", sides[-1] if len(sides) == 4 else "")
    if stated := points(margin) + points(style.get("padding-left", "")):
        return stated
    return _USUAL_INDENT if tag in _INDENTED_TAGS else 0


def is_hidden(element: Element, style: Declarations) -> bool:
    """Whether nothing in an element shows. Words for screen readers alone are clipped, or put off the page."""
    if style.get("display", "none" if element.get("hidden") is not None else "") == "none":
        return True
    is_clipped = style.get("position") == "absolute" and ("clip" in style or "clip-path" in style)
    is_flat = style.get("overflow") == "hidden" and any(
        _ZERO.fullmatch(style.get(key, "")) for key in ("height", "max-height")
    )
    is_off_the_page = (
        min(points(style.get(key, "")) for key in ("left", "top", "text-indent")) < _OFF_THE_PAGE
    )
    return is_clipped or is_flat or is_off_the_page or bool(_ZERO.fullmatch(style.get("opacity", "")))


def is_block(tag: str, style: Declarations) -> bool:
    """Whether an element has lines to itself."""
    if style.get("display") == "inline" and tag not in ("br", "table"):
        return False
    return bool(_BLOCKS.fullmatch(tag)) or style.get("display") in ("block", "list-item")


def has_gap_after(style: Declarations) -> bool:
    gaps = (points(style.get(key, "")) for key in ("margin-right", "padding-right"))
    return any(gaps) or style.get("display") == "inline-block" or style.get("position") == "absolute"
