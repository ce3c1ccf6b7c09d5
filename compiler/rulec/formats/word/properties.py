"""Looks up the properties in Word's XML, including those that an element inherits from its styles."""

import re

from rulec.formats.reading.elements import Element

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"

_OFF = (None, "0", "false", "off", "none")
_MOST_DIGITS = 6
_LENGTH = re.compile(r"(-?[0-9]{1,6}(?:\.[0-9]{1,20})?)(|pt|in|cm|mm|pc|pi)")
_POINTS_IN = {"": 1 / 20, "pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12, "pi": 12}
_LONGEST_CHAIN = 20  # Styles may be based on each other in a circle.


def name_of(element: Element) -> str:
    """An element's tag, without its namespace."""
    return str(element.tag).rpartition("}")[2]


def value(element: Element | None, path: str, attribute: str = "val") -> str | None:
    """An attribute of the element at a path such as "pPr/pStyle".

    It is None where that element is absent, and "" where it has no such attribute.
    """
    if element is None:
        return None
    found = element.find("/".join(W + name for name in path.split("/")))
    return None if found is None else found.get(W + attribute, "")


def inherited(holders: list[Element], path: str, attribute: str = "val") -> str | None:
    """The value in the first of `holders` to state one. A bare element such as `<w:u/>` states its `val`."""
    for holder in holders:
        stated = value(holder, path, attribute)
        if stated or (stated == "" and attribute == "val"):
            return stated
    return None


def is_on(setting: str | None) -> bool:
    return setting not in _OFF


def whole_number(text: str | None, default: int = 0) -> int:
    """The number in a value, or the default if it holds none of a sensible size."""
    if text is None:
        return default
    digits = text.removeprefix("-")
    if digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS:
        return int(text)
    return default


def points(text: str | None, default: float = 0) -> float:
    """A length in points, or the default if the value holds none. One with no unit is in twentieths of a point."""
    found = _LENGTH.fullmatch(text or "")
    return float(found[1]) * _POINTS_IN[found[2]] if found else default


class NamedStyles:
    """The styles that a Word file defines."""

    def __init__(self, part: Element | None) -> None:
        styles = [] if part is None else part.findall(f"{W}style")
        self.defaults = [] if part is None else part.findall(f"{W}docDefaults/*")
        self.default_id = next(
            (
                style.get(f"{W}styleId")
                for style in styles
                if style.get(f"{W}type") == "paragraph" and is_on(style.get(f"{W}default"))
            ),
            None,
        )
        self.by_id = {style.get(f"{W}styleId"): style for style in styles}

    def chain(self, name: str | None) -> list[Element]:
        """A style, then those it is based on."""
        chain: list[Element] = []
        while name and name in self.by_id and len(chain) < _LONGEST_CHAIN:
            chain.append(self.by_id[name])
            name = value(chain[-1], "basedOn")
        return chain
