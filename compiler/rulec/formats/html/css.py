"""The little CSS that bears on rule text: underlining, indents, list styles and hiding."""

import re

from lxml import etree

_POINTS = {"pt": 1, "px": 0.75, "in": 72, "cm": 28.35, "mm": 2.835, "em": 12, "rem": 12}
Style = dict[str, str]


def points(length: str) -> float:
    found = re.match(r"(-?\d{0,5}\.?\d{1,5})(pt|px|in|cm|mm|r?em)", length)
    return float(found[1]) * _POINTS[found[2]] if found else 0


def _declarations(css: str) -> Style:
    pairs = (each.partition(":") for each in css.lower().split(";"))
    return {name.strip(): value.strip() for name, _, value in pairs}


def _matches(element: etree._Element, selector: str) -> bool:
    tag, *classes = selector.split(".")
    return tag.lower() in ("", element.tag) and set(classes) <= set(element.get("class", "").split())


class Stylesheet:
    """Reads selectors made of tags, classes and ancestors. Rules inside `@media` are passed over."""

    def __init__(self, root: etree._Element) -> None:
        self.rules: dict[str, list[tuple[list[str], Style]]] = {}
        for sheet in root.iter("style"):
            depth, selectors = 0, ""
            for text, brace in re.findall(
                r"([^{}]*)([{}]|$)", re.sub(r"<!--|-->|/\*[^*]*\*/", "", sheet.text or "")
            ):
                if brace == "{" and not depth:
                    selectors = text.rpartition(";")[2]
                elif brace == "}" and depth == 1:
                    self._add(selectors, _declarations(text))
                depth = max(0, depth + (1 if brace == "{" else -1))

    def _add(self, selectors: str, style: Style) -> None:
        for selector in selectors.split(","):
            if parts := selector.replace(">", " ").split():
                self.rules.setdefault(parts[-1].rpartition(".")[2].lower(), []).append((parts, style))

    def of(self, element: etree._Element) -> Style:
        style: Style = {}
        for name in (str(element.tag), *element.get("class", "").lower().split()):
            for (*outer, own), declared in self.rules.get(name, ()):
                if _matches(element, own) and all(
                    any(_matches(ancestor, each) for ancestor in element.iterancestors()) for each in outer
                ):
                    style |= declared
        return style | _declarations(element.get("style", ""))
