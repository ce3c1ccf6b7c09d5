"""Takes the styles and the page from an exchange's own Word file. Nothing else in it is copied."""

import re
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from rulec.formats.house_templates import HouseTemplates
from rulec.formats.reading import limits
from rulec.formats.reading.elements import Element
from rulec.formats.reading.log import ReadingLog
from rulec.formats.word.package import word_parts
from rulec.formats.word.properties import W, name_of, points, value
from rulec.formats.writing.table_fit import INCH, Page
from rulec_runtime.errors import fault
from rulec_runtime.files import read_bytes
from rulec_runtime.phrasing import listed

_SUFFIXES = (".docx", ".dotx", ".docm", ".dotm", ".doc", ".dot")
_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"  # The first bytes of such a file.
_LEAST_TEXT = 4 * INCH  # In each direction.

# Automatic numbers would add words to the rule, and the rest would hide words or make them look changed.
_UNSAFE = {"numPr", "vanish", "specVanish", "webHidden", "u", "strike", "dstrike", "rPrChange", "pPrChange"}
_SAFE_IN = {"title": {"u"}, "caption": {"u"}, "inserted text": {"u"}, "deleted text": {"strike", "dstrike"}}
# Each attribute that names a font of the theme, with the one that names a font outright.
_THEMED_FONTS = {"asciiTheme": "ascii", "hAnsiTheme": "hAnsi", "eastAsiaTheme": "eastAsia", "cstheme": "cs"}


class HouseFile(NamedTuple):
    """The `w:docDefaults` and each `w:style` of a Word file, made to stand without its other parts."""

    styles: list[Element]
    page: Page


def read_house_file(house: HouseTemplates) -> HouseFile | None:
    path = _find(house)
    if path is None:
        return None
    log = ReadingLog(str(path))
    data = read_bytes(path, limits.FILE_BYTES)
    if data.startswith(_OLD_OR_LOCKED):
        message = "this is an old Word file (.doc or .dot), or one that is locked with a password"
        raise log.fault("template", message, help="save it from Word as a .docx or .dotx with no password")
    parts = word_parts(data, log)
    if "styles" not in parts:
        raise log.fault("template", "this Word file has no styles", help="open it in Word and save it again")
    return HouseFile(_styles(parts["styles"], _theme_fonts(parts)), _page(parts["document"], log))


def _find(house: HouseTemplates) -> Path | None:
    # Word keeps a `~$` file beside one that is open, and other programs keep hidden ones.
    names = [name for name in house.own_names() if name.casefold().endswith(_SUFFIXES)]
    paths = [house.path(name) for name in names if not name.startswith(("~$", "."))]
    if len(paths) > 1:
        candidates = listed([f"`{path.name}`" for path in paths])
        message = f"only one Word file can give the house style, but this folder has {candidates}"
        raise fault("template", message, file=str(paths[0].parent), help="move the others out of the folder")
    return paths[0] if paths else None


def _theme_fonts(parts: dict[str, Element]) -> dict[str, str]:
    """The theme's `major` font, for headings, and its `minor` one, for text."""
    themes = [part for name, part in parts.items() if name.startswith("theme/")]
    fonts = {}
    for kind in ("major", "minor"):
        font = themes[0].find(f".//{{*}}{kind}Font/{{*}}latin") if themes else None
        if font is not None and (name := font.get("typeface")):
            fonts[kind] = name
    return fonts


def _styles(part: Element, theme_fonts: dict[str, str]) -> list[Element]:
    usable = (style for style in part.findall(f"{W}style") if _is_usable(style))
    by_name = {(value(style, "name") or "").casefold(): style for style in usable}  # Of two alike, the last.
    styles = [*part.findall(f"{W}docDefaults")[:1], *by_name.values()]
    for style in styles:
        unsafe = _UNSAFE - _SAFE_IN.get((value(style, "name") or "").casefold(), set())
        for element in list(style.iter()):
            parent = element.getparent()
            if parent is not None and (name_of(element) in unsafe or not str(element.tag).startswith(W)):
                parent.remove(element)
            _free_of_theme(element, theme_fonts)
        etree.cleanup_namespaces(style)
    return styles


def _is_usable(style: Element) -> bool:
    is_named = bool(value(style, "name") and style.get(f"{W}styleId"))
    return is_named and style.get(f"{W}type", "paragraph") in ("paragraph", "character", "table")


def _free_of_theme(element: Element, theme_fonts: dict[str, str]) -> None:
    """Names an element's fonts outright. Its colors already are, beside their names in the theme."""
    for themed, outright in _THEMED_FONTS.items():
        kind = re.match("major|minor|", element.get(W + themed, ""))
        if kind and kind[0] in theme_fonts:
            element.set(W + outright, theme_fonts[kind[0]])
    for attribute in map(str, element.keys()):
        if not attribute.startswith(W) or "theme" in attribute.casefold():
            del element.attrib[attribute]


def _page(document: Element, log: ReadingLog) -> Page:
    """The paper and the margins of the file's first section."""
    section = document.find(f".//{W}sectPr")

    def length(path: str, attribute: str, usual: float) -> float:
        return abs(points(value(section, path, attribute), usual))

    usual = Page()
    page = Page(
        width=length("pgSz", "w", usual.width),
        height=length("pgSz", "h", usual.height),
        left=length("pgMar", "left", usual.left) + length("pgMar", "gutter", 0),
        right=length("pgMar", "right", usual.right),
        top=length("pgMar", "top", usual.top),
        bottom=length("pgMar", "bottom", usual.bottom),
    )
    if min(page.text_width, page.text_height) < _LEAST_TEXT:
        message = f"this file's margins leave less than {_LEAST_TEXT // INCH} inches for the text"
        raise log.fault("template", message, help="in Word, change them under Layout, Margins")
    return page
