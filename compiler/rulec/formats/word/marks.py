"""Reads the marks on Word's text: tracked changes, strokes, underlining and type styles."""

from rulec.document.text import Change, Mark, Style, Text
from rulec.formats.reading.elements import Element
from rulec.formats.word.properties import inherited, is_on, points, value, whole_number

# A deletion comes first, since what was inserted and then deleted has both.
TRACKED: dict[str, Change] = {
    **{"del": "delete", "moveFrom": "delete", "cellDel": "delete"},
    **{"ins": "insert", "moveTo": "insert", "cellIns": "insert"},
}
_SETTINGS: dict[str, Style] = {"b": "bold", "i": "italic", "u": "underlined"}
_ALIGNMENTS: dict[str | None, Style] = {"superscript": "raised", "subscript": "lowered"}
_LEAST_SHIFT = 3  # In half points. Less is only a typesetter's nudge.


def tracked_change(element: Element, properties: str, otherwise: Change) -> Change:
    """The tracked change that the properties of a paragraph break, a row or a cell record."""
    stated = (change for tag, change in TRACKED.items() if value(element, f"{properties}/{tag}") is not None)
    return next(stated, otherwise)


def formatted_mark(holders: list[Element], tracked: Change) -> Mark:
    """The mark that a run shows. `holders` are the run and its styles."""
    styles = {style for tag, style in _SETTINGS.items() if is_on(inherited(holders, f"rPr/{tag}"))}
    position = inherited(holders, "rPr/position")
    shift = whole_number(position) or 2 * points(position)
    if alignment := _ALIGNMENTS.get(inherited(holders, "rPr/vertAlign")):
        styles.add(alignment)
    elif abs(shift) >= _LEAST_SHIFT:
        styles.add("raised" if shift > 0 else "lowered")
    is_struck = is_on(inherited(holders, "rPr/strike")) or is_on(inherited(holders, "rPr/dstrike"))
    return Mark("delete" if is_struck else tracked, frozenset(styles))


def without_link_underlining(link: Element, parts: list[Text]) -> list[Text]:
    """The text of a link, which is underlined only for show unless the words beside it are underlined too."""
    is_all_underlined = all(part.is_all("underlined") for part in parts if part)
    beside = (link.getprevious(), link.getnext())
    if not is_all_underlined or any(is_on(value(run, "rPr/u")) for run in beside):
        return parts
    return [part.restyled(drop=["underlined"]) for part in parts]
