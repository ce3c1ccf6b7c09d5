"""The outline of rule text: a tree of provisions' words, printed from a rulebook or read from a document."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace

from rulec.document.blocks import NOWHERE, Block, Place, plain_texts
from rulec.document.text import NO_TEXT, Text
from rulec.trees import top_down


@dataclass(frozen=True)
class Passage:
    """One provision's words. The root of an outline has an empty id and label.

    `id` stays the same when the provision is relabeled or moved, so it pairs an old form with a new one.
    """

    id: str
    label: str
    heading: Text = NO_TEXT
    blocks: tuple[Block, ...] = ()
    children: tuple["Passage", ...] = ()
    closing: tuple[Block, ...] = ()  # Printed after the children.
    notes: tuple["Passage", ...] = ()  # Printed last. A note's label is its printed mark.
    shows_label: bool = True  # Otherwise the label serves only to cite it.
    label_ending: str = field(
        default="", kw_only=True
    )  # Printed but never cited, as the period of "Section 5." is.
    heading_above: bool = field(default=False, kw_only=True)  # The heading is a caption over the label.

    # Known only of a passage that was read from a document.
    omitted: bool = False  # The document says "No Change." in place of its words.
    abridged: bool = False  # Stars stand for some of its words or children.
    implied: bool = False  # The document does not print its label, as with the "(b)" of "(a) – (c)".
    place: Place = field(default=NOWHERE, compare=False)

    @property
    def printed_label(self) -> str:
        return self.label + self.label_ending if self.shows_label else ""

    def walk(self) -> Iterator["Passage"]:
        """This passage and all under it, in reading order."""
        return top_down([self], lambda passage: passage.children + passage.notes)

    def rewritten(self, rewrite: Callable[["Passage"], "Passage"]) -> "Passage":
        """The tree with every passage rewritten, each after those under it."""
        children = tuple(child.rewritten(rewrite) for child in self.children)
        notes = tuple(note.rewritten(rewrite) for note in self.notes)
        return rewrite(replace(self, children=children, notes=notes))

    def with_texts(self, rewrite: Callable[[Text], Text]) -> "Passage":
        """The passage with its own heading, paragraphs and cells rewritten."""
        return replace(
            self,
            heading=rewrite(self.heading),
            blocks=tuple(block.with_texts(rewrite) for block in self.blocks),
            closing=tuple(block.with_texts(rewrite) for block in self.closing),
        )

    def without(self, ids: Collection[str]) -> "Passage":
        """The tree without the children that have these ids, at any depth."""
        return replace(
            self, children=tuple(child.without(ids) for child in self.children if child.id not in ids)
        )

    def own_words(self) -> list[str]:
        """Its heading, even if that is empty, and then each of its paragraphs and cells."""
        return [self.heading.plain, *plain_texts(self.blocks + self.closing)]


class Stub(Passage):
    """A provision's place in an outline, without its words. It may be abridged, but never printed."""
