"""Sets marked text on a page: the spaces and brackets around changes, indents and column widths."""

from collections.abc import Iterable, Sequence

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.text import Change, Run, Text

DEEPEST = 7  # Steps of indentation.
HEADING_LEVELS = 6
SHORT_TABLE_ROWS = 10  # A table with no more rows is kept on one page.
_SPACE = Run(" ")

# What a column needs, in characters.
_NARROWEST_COLUMN = 4.0
_PADDING = 3
_LONGEST_WORD = 24
_LONGEST_TEXT = 160
_LINES_IN_A_CELL = 6


def whole_change(texts: Iterable[Text]) -> Change:
    """`insert` or `delete` if that is true of all the words, and otherwise `keep`."""
    changes = {change for text in texts for change in text.changes}
    return changes.pop() if len(changes) == 1 else "keep"


def spaced(text: Text) -> list[Run]:
    """Sets spaces as a typist does, `the [old] new term`, but only where another space stands beside them.

    So taking out either kind of mark still gives the exact text, once runs of spaces are closed up.
    """
    runs = text.runs
    result: list[Run] = []
    index = 0
    while index < len(runs):
        end = index + 1
        if runs[index].change == "keep":
            result.append(runs[index])
        else:
            if end < len(runs) and runs[end].change != "keep":
                end += 1
            space_before = index == 0 or runs[index - 1].text.endswith(" ")
            space_after = end == len(runs) or runs[end].text.startswith(" ")
            result += _spaced_change(runs[index:end], space_before, space_after)
        index = end
    return result


def _spaced_change(change: Sequence[Run], space_before: bool, space_after: bool) -> list[Run]:
    """One changed run with its space moved outside it, or a deletion and an insertion with one between."""
    if not all(run.text.strip(" ") for run in change):
        return list(change)
    first = change[0]
    if len(change) == 2:
        return [first, _SPACE, change[1]] if space_before and space_after else list(change)
    if space_before and first.text.endswith(" "):
        return [first.with_text(first.text[:-1]), _SPACE]
    if space_after and first.text.startswith(" "):
        return [_SPACE, first.with_text(first.text[1:])]
    return [first]


def printed(text: Text) -> list[Run]:
    """The runs as they stand on the page: spaced, and with each deletion in its brackets."""
    return [run.with_text(f"[{run.text}]") if run.change == "delete" else run for run in spaced(text)]


def is_crowded(runs: Sequence[Run], at: int) -> bool:
    """Whether a printed deletion runs straight into a new word, so that a page should show a gap after it."""
    following = runs[at + 1] if at + 1 < len(runs) else None
    if runs[at].change != "delete" or following is None or following.change != "insert":
        return False
    return not following.text.startswith((" ", ",", ";", ":"))


def indent(block: Block) -> int:
    """Steps of indentation, which stop before they leave no room for the text."""
    if isinstance(block, Paragraph) and block.role in ("heading", "omitted"):
        return 0
    return min(block.depth, DEEPEST)


def heading_level(heading: Paragraph) -> int:
    """A heading's level in HTML and Markdown, where the title has level 1."""
    return min(heading.depth + 2, HEADING_LEVELS)


def column_shares(table: Table) -> list[float]:
    """Each column's share of a page's width: room for its longest word, and more for longer text."""
    needs = [_NARROWEST_COLUMN] * table.width
    for row in table.slots:
        for slot in row:
            need = _width_needed(slot.cell.text) / slot.cell.columns
            for column in range(slot.column, slot.end):
                needs[column] = max(needs[column], need)
    return [need / sum(needs) for need in needs]


def _width_needed(text: Text) -> float:
    words = " ".join(run.text for run in text.runs)
    longest = max(map(len, words.split()), default=0)
    return min(longest, _LONGEST_WORD) + _PADDING + min(len(words), _LONGEST_TEXT) / _LINES_IN_A_CELL
