"""How marked text is set on a page: the spaces and brackets around changes, indents and column widths."""

from collections.abc import Iterable, Sequence

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.text import Change, Run, Text

DEEPEST = 7  # Steps of indentation.
_SPACE = Run(" ")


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
            open_before = index == 0 or runs[index - 1].text.endswith(" ")
            open_after = end == len(runs) or runs[end].text.startswith(" ")
            result += _spaced_change(runs[index:end], open_before, open_after)
        index = end
    return result


def _spaced_change(change: Sequence[Run], open_before: bool, open_after: bool) -> list[Run]:
    if not all(run.text.strip(" ") for run in change):
        return list(change)
    first = change[0]
    if len(change) == 2:
        return [first, _SPACE, change[1]] if open_before and open_after else list(change)
    if open_before and first.text.endswith(" "):
        return [first.with_text(first.text[:-1]), _SPACE]
    if open_after and first.text.startswith(" "):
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


def column_shares(table: Table) -> list[float]:
    """Each column's share of a page's width: room for its longest word, and more for longer text."""
    needs = [4.0] * table.width
    for row in table.slots:
        for slot in row:
            words = " ".join(run.text for run in slot.cell.text.runs)
            longest = max(map(len, words.split()), default=0)
            need = (min(longest, 24) + 3 + min(len(words), 160) / 6) / slot.cell.columns
            for column in range(slot.column, slot.end):
                needs[column] = max(needs[column], need)
    return [need / sum(needs) for need in needs]
