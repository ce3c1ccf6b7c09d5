"""Applies a page's style sheets to its elements, with tinycss2 and cssselect2."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import cssselect2
import tinycss2

from rulec.document.blocks import Place
from rulec.formats.reading.elements import Element
from rulec.formats.reading.log import ReadingLog, excerpt

_POINTS_PER_UNIT = {"pt": 1, "px": 0.75, "in": 72, "cm": 28.35, "mm": 2.835, "em": 12, "rem": 12}
_GROUPING_RULES = ("media", "supports", "layer")
_MOST_GROUPINGS = 10  # One inside another.
# Values are in lower case, but for `content`, which may hold words.
Declarations = dict[str, str]
_Declared = tuple[str, str, bool]  # A name, a value, and whether it is !important.


def points(length: str) -> float:
    """A CSS length in points, or 0 if it has no unit that is known here."""
    found = re.match(r"(-?\d{0,5}\.?\d{1,5})(pt|px|in|cm|mm|r?em)", length)
    return float(found[1]) * _POINTS_PER_UNIT[found[2]] if found else 0


class Stylesheet:
    """The rules in a page's `<style>` elements, as they apply on a wide screen."""

    def __init__(self, root: Element, log: ReadingLog) -> None:
        self._log = log
        self._matcher = cssselect2.Matcher()
        self._wrappers = {
            wrapper.etree_element: wrapper
            for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree()
        }
        for element in root.iter("style", "link"):
            place = place_of(element)
            if not _is_for_screens(element.get("media", "")):
                continue
            if element.tag == "style":
                self._add(tinycss2.parse_stylesheet(element.text or "", skip_comments=True), place)
            elif "stylesheet" in element.get("rel", "").lower():
                self._doubt_outside_sheet(element.get("href", ""), place)

    def of(self, element: Element, pseudo: str | None = None) -> Declarations:
        """All that is declared for an element, or for its `before`, `after` or `marker`."""
        matches = self._matcher.match(self._wrappers[element])
        declared = [
            entry for _, _, its_pseudo, entries in matches if its_pseudo == pseudo for entry in entries
        ]
        if pseudo is None and (inline := element.get("style")):
            declared += _declarations(inline)
        return {name: value for name, value, _ in sorted(declared, key=lambda entry: entry[2])}

    def _add(self, rules: Iterable[Any], place: Place, depth: int = 0) -> None:
        for rule in rules:
            if rule.type == "qualified-rule":
                self._add_rule(rule, place)
            elif rule.type != "at-rule":
                continue
            elif rule.lower_at_keyword == "import":
                self._doubt_outside_sheet(tinycss2.serialize(rule.prelude), place)
            elif _is_group_for_screens(rule) and depth < _MOST_GROUPINGS:
                self._add(tinycss2.parse_rule_list(rule.content, skip_comments=True), place, depth + 1)

    def _add_rule(self, rule: Any, place: Place) -> None:
        declared = list(_declarations(rule.content))
        try:
            selectors = cssselect2.compile_selector_list(rule.prelude)
        except (cssselect2.SelectorError, RecursionError):
            if any(
                name in ("display", "visibility", "content", "text-decoration") for name, _, _ in declared
            ):
                selector = excerpt(tinycss2.serialize(rule.prelude))
                self._log.unsure("style-sheet", f"the style for {selector} was not understood", place)
            return
        for selector in selectors:
            self._matcher.add_selector(selector, declared)

    def _doubt_outside_sheet(self, name: str, place: Place) -> None:
        message = (
            f"the style sheet {excerpt(name)} is in another file, and may hide, number or mark some words"
        )
        self._log.unsure(
            "style-sheet", message, place, "compare the result with the page, or print it as a PDF"
        )


def place_of(element: Element) -> Place:
    return Place(element.sourceline)  # type: ignore[arg-type]


def _is_group_for_screens(rule: Any) -> bool:
    if rule.lower_at_keyword not in _GROUPING_RULES or not rule.content:
        return False
    return rule.lower_at_keyword != "media" or _is_for_screens(tinycss2.serialize(rule.prelude))


def _is_for_screens(media: str) -> bool:
    queries = media.lower().split(",")
    return any(
        not re.search(r"^\s*(?:only )?print|speech|max-(?:device-)?width|not screen", query)
        for query in queries
    )


def _declarations(css: Any) -> Iterator[_Declared]:
    for found in tinycss2.parse_blocks_contents(css, skip_comments=True, skip_whitespace=True):
        if found.type == "declaration":
            value = tinycss2.serialize(found.value).strip()
            yield found.lower_name, value if found.lower_name == "content" else value.lower(), found.important
