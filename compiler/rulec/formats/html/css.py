"""Reads the little CSS that bears on rule text: underlining, indents, list styles and hiding."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rulec.formats.reading.elements import Element

_POINTS_PER_UNIT = {"pt": 1, "px": 0.75, "in": 72, "cm": 28.35, "mm": 2.835, "em": 12, "rem": 12}
Declarations = dict[str, str]


def points(length: str) -> float:
    """A CSS length in points, or 0 if it has no unit that is known here."""
    found = re.match(r"(-?\d{0,5}\.?\d{1,5})(pt|px|in|cm|mm|r?em)", length)
    return float(found[1]) * _POINTS_PER_UNIT[found[2]] if found else 0


def _declarations(css: str) -> Declarations:
    pairs = (declaration.partition(":") for declaration in css.lower().split(";"))
    return {name.strip(): value.strip() for name, _, value in pairs}


def _matches(element: Element, selector: str) -> bool:
    """Whether an element has the tag and the classes of a selector such as `p.note`."""
    tag, *classes = selector.split(".")
    return tag.lower() in ("", element.tag) and set(classes) <= set(element.get("class", "").split())


class _CssRule(NamedTuple):
    ancestors: list[str]  # A selector for each ancestor that the element must have.
    selector: str
    declarations: Declarations

    def applies_to(self, element: Element) -> bool:
        if not _matches(element, self.selector):
            return False
        return all(_has_ancestor(element, selector) for selector in self.ancestors)


def _has_ancestor(element: Element, selector: str) -> bool:
    return any(_matches(ancestor, selector) for ancestor in element.iterancestors())


def _rule_sets(css: str) -> Iterator[tuple[str, Declarations]]:
    """Each list of selectors with its declarations. Rules inside `@media` are passed over."""
    css = re.sub(r"<!--|-->|/\*[^*]*\*/", "", css)
    depth = 0
    selectors = ""
    for text, brace in re.findall(r"([^{}]*)([{}]|$)", css):
        if brace == "{" and depth == 0:
            selectors = text.rpartition(";")[2]
        elif brace == "}" and depth == 1:
            yield selectors, _declarations(text)
        depth = depth + 1 if brace == "{" else max(0, depth - 1)


class Stylesheet:
    """The rules in a page's `<style>` elements whose selectors are made of tags, classes and ancestors."""

    def __init__(self, root: Element) -> None:
        self._rules: dict[str, list[_CssRule]] = {}  # By the last class of the selector, or else its tag.
        for sheet in root.iter("style"):
            for selectors, declarations in _rule_sets(sheet.text or ""):
                for selector in selectors.split(","):
                    self._add(selector, declarations)

    def _add(self, selector: str, declarations: Declarations) -> None:
        if parts := selector.replace(">", " ").split():
            *ancestors, own = parts
            key = own.rpartition(".")[2].lower()
            self._rules.setdefault(key, []).append(_CssRule(ancestors, own, declarations))

    def of(self, element: Element) -> Declarations:
        """All that is declared for an element, in the rules and in its own `style` attribute."""
        declarations: Declarations = {}
        for key in (str(element.tag), *element.get("class", "").lower().split()):
            for rule in self._rules.get(key, ()):
                if rule.applies_to(element):
                    declarations |= rule.declarations
        return declarations | _declarations(element.get("style", ""))
