"""What the nesting is told about each label, and what it answers."""

from dataclasses import dataclass

from rulec.document.labels.recognition import PARAGRAPH, Position

# The styles of provisions that print no label.
HEADING, DEFINITION, LEAD_IN = "heading", "definition", "lead-in"


@dataclass(frozen=True)
class Clue:
    """A label, with what stands around it."""

    readings: tuple[Position, ...]
    indent: float | None = None
    level: int = 0  # That of a heading, from 1, if the file gives it.
    after_omission: bool = False
    after_colon: bool = False
    after_heading: bool = False
    next_rank: int = PARAGRAPH  # That of a label on the very next line.
    may_be_caption: bool = False
    chained: bool = False  # The "(1)" of "(f)(1)".
    is_inline: bool = False  # The "(1)" of "(f) Fees. (1) Each …".
    through: tuple[Position, ...] = ()  # The "(c)" of "(a) – (c)".
    known: tuple[str, str] | None = None  # The ids in the rulebook of its provision and its parent.


@dataclass(frozen=True)
class Placement:
    """Where a label goes in the outline. `depth` is None for one that is better read as text."""

    depth: int | None
    reading: Position | None = None
    out_of_sequence: bool = False
    close_call: bool = False
