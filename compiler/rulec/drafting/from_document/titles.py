"""Finds the lines at the top of a document that name the exchange and its rulebook."""

from dataclasses import replace

from rulec.document.blocks import Block, Table
from rulec.document.labels import citing
from rulec.document.labels.recognition import is_title
from rulec.document.passage import Passage
from rulec.importing.pipeline import Imported

_LONGEST_TITLE = 200


def take_titles(document: Imported) -> tuple[Imported, list[str]]:
    """The document without the titles above its first provision, and those titles."""
    root = document.new
    if not root.children:
        return document, []
    heads_exhibit = bool(document.front.legend) and not citing.is_paragraph(root.children[0].label)
    titles = [block for block in root.blocks if _is_a_title(block, document, heads_exhibit)]
    for title in titles:
        document.log.leave_out("title", title.plain)

    def without_titles(side: Passage) -> Passage:
        return replace(side, blocks=tuple(block for block in side.blocks if block not in titles))

    return document.with_sides(without_titles), [title.plain for title in titles]


def _is_a_title(block: Block, document: Imported, heads_exhibit: bool) -> bool:
    if isinstance(block, Table) or not all(block in side.blocks for side in document.sides):
        return False
    return is_title(block.plain) or (heads_exhibit and len(block.plain) < _LONGEST_TITLE)
