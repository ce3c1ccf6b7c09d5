"""Lists the comments in a Word file's margin, each with the citation of the words that it is on."""

from collections.abc import Iterable, Iterator, Sequence

from rulec.document.blocks import Block, Paragraph
from rulec.document.labels import citing
from rulec.document.passage import Passage
from rulec_runtime.errors import Diagnostic


def comments_on(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield from block.comments
        else:
            yield from comments_on(part for cell in block.cells() for part in cell.paragraphs)


def listed_comments(blocks: Sequence[Block], root: Passage, file: str) -> Iterator[Diagnostic]:
    """A comment belongs to the provision that has its paragraph, or else to the last one that opens before it."""
    cited = list(_with_citations(root, []))
    holders = {
        comment: citation
        for passage, citation in cited
        for comment in comments_on(passage.blocks + passage.closing)
    }
    opened = [
        (int(number), citation)
        for passage, citation in cited
        if (number := passage.id.partition(".")[0]).isdecimal()
    ]
    for at, block in enumerate(blocks):
        for comment in comments_on([block]):
            nearest = max((entry for entry in opened if entry[0] <= at), default=(0, ""))[1]
            citation = holders.get(comment, nearest)
            message = f"a comment on {citation}: {comment}" if citation else f"a comment: {comment}"
            yield Diagnostic("comment", message, "note", file=file)


def _with_citations(passage: Passage, labels: list[str]) -> Iterator[tuple[Passage, str]]:
    yield passage, citing.join(labels)
    for child in passage.children:
        yield from _with_citations(child, [*labels, child.label])
    for note in passage.notes:
        yield from _with_citations(note, [*labels, f"note {note.label}"])
