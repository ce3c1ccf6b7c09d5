"""Word's automatic numbering, which is in no paragraph's text and has to be counted."""

import re

from lxml import etree

from rulec.document.labels.numerals import counter
from rulec.formats.word.package import Styles, W, value, whole_number

_FIRST_COUNTERS = {"lowerLetter": "a", "upperLetter": "A", "lowerRoman": "i", "upperRoman": "I"}
_KNOWN_FORMATS = {"decimal", "decimalZero", "none", *_FIRST_COUNTERS}


class Numbering:
    """The counters of one side of a document: a tracked paragraph renumbers those after it."""

    def __init__(self, part: etree._Element | None, styles: Styles) -> None:
        children = [] if part is None else list(part)
        self.styles = styles
        self.lists = {each.get(f"{W}numId"): each for each in children if each.tag == f"{W}num"}
        self.schemes = {
            each.get(f"{W}abstractNumId"): each for each in children if each.tag == f"{W}abstractNum"
        }
        self.counters: dict[etree._Element | None, dict[int, int]] = {}
        self.restarted: set[tuple[str, int]] = set()
        self.unknown_formats: set[str] = set()

    def _scheme(self, list_id: str | None) -> etree._Element | None:
        scheme = self.schemes.get(value(self.lists.get(list_id), "abstractNumId"))
        if linked := self.styles.chain(value(scheme, "numStyleLink")):
            return self.schemes.get(
                value(self.lists.get(value(linked[0], "pPr/numPr/numId")), "abstractNumId")
            )
        return scheme

    def _override(self, list_id: str, depth: int) -> etree._Element | None:
        return _at_depth(self.lists.get(list_id), "lvlOverride", depth)

    def level(self, list_id: str, depth: int) -> etree._Element | None:
        override = self._override(list_id, depth)
        own = None if override is None else override.find(f"{W}lvl")
        return own if own is not None else _at_depth(self._scheme(list_id), "lvl", depth)

    def depth_of_style(self, list_id: str, style: str | None) -> int:
        return next((d for d in range(9) if style and value(self.level(list_id, d), "pStyle") == style), 0)

    def next_label(self, list_id: str, depth: int) -> str:
        level = self.level(list_id, depth)
        if level is None:
            return ""
        counters = self.counters.setdefault(self._scheme(list_id), {})
        restart = value(self._override(list_id, depth), "startOverride")
        if restart is not None and (list_id, depth) not in self.restarted:
            self.restarted.add((list_id, depth))
            counters.pop(depth, None)
        for outer in range(depth):
            counters.setdefault(outer, self._start(list_id, outer))
        counters[depth] = counters[depth] + 1 if depth in counters else self._start(list_id, depth)
        for inner in [each for each in counters if each > depth]:
            if depth < whole_number(value(self.level(list_id, inner), "lvlRestart"), inner):
                del counters[inner]
        if value(level, "numFmt") == "bullet":
            return "•"

        def filled_in(found: re.Match[str]) -> str:
            shown = int(found[1]) - 1
            form = (
                "decimal"
                if value(level, "isLgl") is not None
                else value(self.level(list_id, shown), "numFmt")
            )
            return self._spelt(counters.get(shown, 1), form or "decimal")

        return re.sub(r"%([1-9])", filled_in, value(level, "lvlText") or "")

    def _start(self, list_id: str, depth: int) -> int:
        override = value(self._override(list_id, depth), "startOverride")
        return whole_number(override or value(self.level(list_id, depth), "start"), 1)

    def _spelt(self, number: int, form: str) -> str:
        if form not in _KNOWN_FORMATS:
            self.unknown_formats.add(form)
        if form in _FIRST_COUNTERS and 0 < number < 4000:
            return counter(number, _FIRST_COUNTERS[form])
        return {"decimalZero": f"{number:02}", "none": ""}.get(form, str(number))


def _at_depth(holder: etree._Element | None, tag: str, depth: int) -> etree._Element | None:
    return None if holder is None else holder.find(f"{W}{tag}[@{W}ilvl='{depth}']")
