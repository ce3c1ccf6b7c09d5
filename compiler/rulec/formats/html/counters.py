"""Works out the words that CSS generates: the labels of lists, and `content` with its counters."""

import re
from dataclasses import dataclass
from typing import Any

import tinycss2

from rulec.document.labels.numerals import counter
from rulec.formats.html.css import Declarations
from rulec.formats.reading.characters import BULLET, UNREADABLE
from rulec.formats.reading.elements import Element

_ITEMS = "list-item"
_FIRST_COUNTERS = {
    **{"decimal": "1", "lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A", "upper-latin": "A"},
    **{"lower-roman": "i", "upper-roman": "I"},
}
_TYPES = {"1": "decimal", "a": "lower-alpha", "A": "upper-alpha", "i": "lower-roman", "I": "upper-roman"}
_BULLETS = ("disc", "circle", "square")
_QUOTES = {"open-quote": "“", "close-quote": "”"}
_HIGHEST_IN_LETTERS = 3999


@dataclass
class _Counter:
    name: str
    value: int
    depth: int  # That of the element that made it. It lasts until that element's parent ends.
    step: int = 1


class Counters:
    def __init__(self) -> None:
        self._counters: list[_Counter] = []

    def enter(self, element: Element | None, style: Declarations, depth: int) -> None:
        """Counts an element, or with None, the `before` or `after` of one."""
        if element is not None and element.tag in ("ol", "ul"):
            is_reversed = element.get("reversed") is not None
            start = _whole(element.get("start"), len(element.findall("li")) if is_reversed else 1)
            step = -1 if is_reversed else 1
            self._reset(_Counter(_ITEMS, start - step, depth, step))
        for name, value in _named(style, "counter-reset", 0):
            self._reset(_Counter(name, value, depth))
        increments = dict(_named(style, "counter-increment", 1))
        if element is not None and element.tag == "li" and _ITEMS not in increments:
            items = self._innermost(_ITEMS, depth)
            items.value = _whole(element.get("value"), items.value + items.step)
        for name, value in increments.items():
            self._innermost(name, depth).value += value
        for name, value in _named(style, "counter-set", 0):
            self._innermost(name, depth).value = value

    def leave(self, depth: int) -> None:
        self._counters = [held for held in self._counters if held.depth <= depth]

    def _reset(self, new: _Counter) -> None:
        self._counters = [held for held in self._counters if (held.name, held.depth) != (new.name, new.depth)]
        self._counters.append(new)

    def _innermost(self, name: str, depth: int) -> _Counter:
        if not any(held.name == name for held in self._counters):
            self._counters.append(_Counter(name, 0, depth))
        return next(held for held in reversed(self._counters) if held.name == name)

    def list_label(self, list_style: str, depth: int) -> str:
        """The label or the bullet that a browser puts before an item of a list."""
        if list_style == "none":
            return ""
        if list_style in _BULLETS or list_style[0] in "\"'":
            return BULLET
        return _spelled(self._innermost(_ITEMS, depth).value, list_style) + "."

    def content(self, element: Element, value: str) -> str:
        return "".join(self._piece(element, token) for token in tinycss2.parse_component_value_list(value))

    def _piece(self, element: Element, token: Any) -> str:
        if token.type == "string":
            return str(token.value)
        if token.type == "ident":
            return _QUOTES.get(token.lower_value, "")
        if token.type != "function":
            return ""
        name, *more = [str(part.value) for part in token.arguments if part.type in ("ident", "string")] or [
            ""
        ]
        values = [held.value for held in self._counters if held.name == name.lower()] or [0]
        match token.lower_name:
            case "counter":
                return _spelled(values[-1], "".join(more) or "decimal")
            case "counters" if more:
                return more[0].join(_spelled(value, "".join(more[1:]) or "decimal") for value in values)
            case "attr" if re.fullmatch(r"[\w-]+", name):
                return element.get(name.lower(), "")
        return "" if token.lower_name == "url" else UNREADABLE


def list_style(element: Element, style: Declarations, inherited: str) -> str:
    """How the items in an element are labeled."""
    stated = style.get("list-style-type") or style.get("list-style", "")
    named = [
        word for word in stated.split() if word not in ("inside", "outside") and not word.startswith("url")
    ]
    if named:
        return named[0]
    if element.tag in ("ol", "ul", "li") and element.get("type") in _TYPES:
        return _TYPES[element.get("type", "")]
    return {"ol": "decimal", "ul": "disc"}.get(str(element.tag), inherited)


def _spelled(number: int, style: str) -> str:
    if style == "decimal-leading-zero":
        return f"{number:02}"
    if style not in _FIRST_COUNTERS:
        return {"none": "", **dict.fromkeys(_BULLETS, BULLET)}.get(style, UNREADABLE)
    return counter(number, _FIRST_COUNTERS[style]) if 1 <= number <= _HIGHEST_IN_LETTERS else str(number)


def _named(style: Declarations, key: str, usual: int) -> list[tuple[str, int]]:
    found = re.findall(r"([a-z_][\w-]*)(?:\s+([-+]?\d{1,6}))?", style.get(key, ""))
    return [(name, int(value) if value else usual) for name, value in found if name != "none"]


def _whole(written: str | None, usual: int) -> int:
    return int(written) if written and re.fullmatch(r"\s*-?[0-9]{1,6}\s*", written) else usual
