"""Sets marked text on a page: the spaces and brackets around changes, bullets and indents."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from rulec.document.blocks import Block, Paragraph
from rulec.document.text import Change, Mark, Run, Text

DEEPEST = 7  # Steps of indentation.
HEADING_LEVELS = 6
BULLET = "•"
_SPACE = Text.of(" ")


def whole_change(texts: Iterable[Text]) -> Change:
    """`insert` or `delete` if that is true of all the words, and otherwise `keep`."""
    changes = {change for text in texts for change in text.changes}
    return changes.pop() if len(changes) == 1 else "keep"


def has_marked_bullet(paragraph: Paragraph) -> bool:
    """Whether a bullet comes or goes with its paragraph, and so belongs inside the marks."""
    return paragraph.is_bullet and whole_change([paragraph.text]) != "keep"


def with_bullet(paragraph: Paragraph, gap: str = " ") -> Text:
    """A paragraph's text, after its bullet if it has one."""
    if not paragraph.is_bullet:
        return paragraph.text
    return Text.join([Text.of(BULLET + gap, Mark(whole_change([paragraph.text]))), paragraph.text])


def spaced(text: Text) -> list[tuple[Change, Text]]:
    """Sets spaces as a typist does, `the [old] new term`, but only where another space stands beside them.

    So taking out either kind of mark still gives the exact text, once runs of spaces are closed up. Each part of
    the result is all kept, all deleted or all inserted.
    """
    groups = [Text(runs) for _, runs in groupby(text.runs, lambda run: run.change == "keep")]
    parts = []
    for at, group in enumerate(groups):
        if group.is_changed:
            space_before = at == 0 or groups[at - 1].plain.endswith(" ")
            space_after = at + 1 == len(groups) or groups[at + 1].plain.startswith(" ")
            change = [Text(runs) for _, runs in groupby(group.runs, lambda run: run.change)]
            parts += _spaced_change(change, space_before, space_after)
        else:
            parts.append(group)
    return [(part.runs[0].change, part) for part in parts]


def _spaced_change(change: list[Text], space_before: bool, space_after: bool) -> list[Text]:
    """One change with its space moved outside it, or a deletion and an insertion with one between."""
    if not all(part.plain.strip(" ") for part in change):
        return change
    first, *rest = change
    if rest:
        return [first, _SPACE, *rest] if space_before and space_after else change
    if space_before and first.plain.endswith(" "):
        return [first[:-1], _SPACE]
    if space_after and first.plain.startswith(" "):
        return [_SPACE, first[1:]]
    return [first]


def printed(text: Text) -> list[Run]:
    """The runs as they stand on the page: spaced, and with each deletion in its brackets."""
    parts = (_bracketed(part) if change == "delete" else part for change, part in spaced(text))
    return [run for part in parts for run in part.runs]


def _bracketed(deletion: Text) -> Text:
    """The brackets take the styles that all the words share, so those around a note mark are raised with it."""
    mark = Mark("delete", frozenset.intersection(*(run.mark.styles for run in deletion.runs)))
    return Text.join([Text.of("[", mark), deletion, Text.of("]", mark)])


def is_crowded(runs: Sequence[Run], at: int) -> bool:
    """Whether a printed deletion runs straight into a new word, so that a page should show a gap after it."""
    following = runs[at + 1] if at + 1 < len(runs) else None
    if runs[at].change != "delete" or following is None or following.change != "insert":
        return False
    # A gap would cut a new note mark off from the figure that it belongs to.
    return not (following.mark.shift or following.text.startswith((" ", ",", ";", ":")))


def indent(block: Block) -> int:
    """Steps of indentation, which stop before they leave no room for the text."""
    if isinstance(block, Paragraph) and block.role in ("heading", "omitted"):
        return 0
    return min(block.depth, DEEPEST)


def heading_level(heading: Paragraph) -> int:
    """A heading's level in HTML and Markdown, where the title has level 1."""
    return min(heading.depth + 2, HEADING_LEVELS)
