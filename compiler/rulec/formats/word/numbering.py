"""Works out the labels of Word's automatic numbering, which are in no paragraph's text."""

import re

from rulec.document.labels.numerals import counter
from rulec.document.text import ABSENT_FROM, Change, Side, Text
from rulec.formats.reading.characters import BULLET
from rulec.formats.reading.elements import Element
from rulec.formats.word.properties import NamedStyles, W, value, whole_number

LEVELS = 9  # Word has this many levels of lists, and of headings.

_FIRST_COUNTERS = {"lowerLetter": "a", "upperLetter": "A", "lowerRoman": "i", "upperRoman": "I"}
_KNOWN_FORMATS = {"decimal", "decimalZero", "none", *_FIRST_COUNTERS}
_HIGHEST_IN_LETTERS = 3999


class ListDefinitions:
    """How the lists of a Word file are numbered. A list follows a scheme, and may override its levels."""

    def __init__(self, part: Element | None, styles: NamedStyles) -> None:
        self._styles = styles
        self._lists = _by_id(part, "num", "numId")
        self._schemes = _by_id(part, "abstractNum", "abstractNumId")

    def scheme(self, list_id: str) -> Element | None:
        """A list's scheme, or the one that it borrows through a style."""
        scheme = self._own_scheme(list_id)
        if linked := self._styles.chain(value(scheme, "numStyleLink")):
            return self._own_scheme(value(linked[0], "pPr/numPr/numId"))
        return scheme

    def level(self, list_id: str, depth: int) -> Element | None:
        override = self._override(list_id, depth)
        own = None if override is None else override.find(f"{W}lvl")
        return own if own is not None else _at_depth(self.scheme(list_id), "lvl", depth)

    def depth_of_style(self, list_id: str, style: str | None) -> int:
        """The level of a list that a paragraph style is tied to, or else the first."""
        if not style:
            return 0
        tied = (depth for depth in range(LEVELS) if value(self.level(list_id, depth), "pStyle") == style)
        return next(tied, 0)

    def restart(self, list_id: str, depth: int) -> str | None:
        """The number at which a list starts again, if it does not go on from the others of its scheme."""
        return value(self._override(list_id, depth), "startOverride")

    def start(self, list_id: str, depth: int) -> int:
        stated = self.restart(list_id, depth) or value(self.level(list_id, depth), "start")
        return whole_number(stated, default=1)

    def _own_scheme(self, list_id: str | None) -> Element | None:
        return self._schemes.get(value(self._lists.get(list_id), "abstractNumId"))

    def _override(self, list_id: str, depth: int) -> Element | None:
        return _at_depth(self._lists.get(list_id), "lvlOverride", depth)


class Numbering:
    """Counts the paragraphs of one side of a document, since a tracked paragraph renumbers those after it."""

    def __init__(self, lists: ListDefinitions, side: Side) -> None:
        self.unknown_formats: set[str] = set()
        self.in_paragraph = False  # On this side, words have come since the last paragraph break.
        self._lists = lists
        self._side = side
        self._counters: dict[Element | None, dict[int, int]] = {}  # By scheme, and then by depth.
        self._restarted: set[tuple[str, int]] = set()

    def take(self, text: Text, ending: Change, list_id: str, depth: int) -> str:
        """Counts the next paragraph. Gives its label, or "" if it has none or starts none on this side."""
        has_words = bool(text.on(self._side).plain.strip())
        has_break = ending != ABSENT_FROM[self._side]
        is_blank_line = has_break and not text.plain.strip()
        starts = not self.in_paragraph and (has_words or is_blank_line)
        self.in_paragraph = not has_break and (self.in_paragraph or has_words)
        return self._next_label(list_id, depth) if starts else ""

    def _next_label(self, list_id: str, depth: int) -> str:
        level = self._lists.level(list_id, depth)
        if level is None:
            return ""
        counters = self._counters.setdefault(self._lists.scheme(list_id), {})
        self._count_item(counters, list_id, depth)
        self._reset_inner_levels(counters, list_id, depth)
        if value(level, "numFmt") == "bullet":
            return BULLET

        def filled_in(placeholder: re.Match[str]) -> str:
            shown_depth = int(placeholder[1]) - 1
            number = counters.get(shown_depth, 1)
            if value(level, "isLgl") is not None:  # "Legal" numbering has figures at every level.
                return str(number)
            return self._spelled(
                number, value(self._lists.level(list_id, shown_depth), "numFmt") or "decimal"
            )

        return re.sub(r"%([1-9])", filled_in, value(level, "lvlText") or "")

    def _count_item(self, counters: dict[int, int], list_id: str, depth: int) -> None:
        if self._lists.restart(list_id, depth) is not None and (list_id, depth) not in self._restarted:
            self._restarted.add((list_id, depth))
            counters.pop(depth, None)
        for outer in range(depth):
            counters.setdefault(outer, self._lists.start(list_id, outer))
        counters[depth] = counters[depth] + 1 if depth in counters else self._lists.start(list_id, depth)

    def _reset_inner_levels(self, counters: dict[int, int], list_id: str, depth: int) -> None:
        for inner in [counted for counted in counters if counted > depth]:
            if depth < whole_number(value(self._lists.level(list_id, inner), "lvlRestart"), default=inner):
                del counters[inner]

    def _spelled(self, number: int, form: str) -> str:
        if form not in _KNOWN_FORMATS:
            self.unknown_formats.add(form)
        if form in _FIRST_COUNTERS and 1 <= number <= _HIGHEST_IN_LETTERS:
            return counter(number, _FIRST_COUNTERS[form])
        if form == "none":
            return ""
        return f"{number:02}" if form == "decimalZero" else str(number)


def _by_id(part: Element | None, tag: str, attribute: str) -> dict[str | None, Element]:
    children = [] if part is None else part.findall(W + tag)
    return {child.get(W + attribute): child for child in children}


def _at_depth(holder: Element | None, tag: str, depth: int) -> Element | None:
    return None if holder is None else holder.find(f"{W}{tag}[@{W}ilvl='{depth}']")
