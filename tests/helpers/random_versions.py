"""Two versions of random rule text, with type styles, bullets, notes, definitions and merged cells."""

from dataclasses import replace

from hypothesis import strategies as st

from helpers.readback import root
from helpers.styled import mark_of
from rulec.document.blocks import Cell, Paragraph, Table
from rulec.document.passage import Passage
from rulec.document.text import RAISED, Mark, Run, Text

PLAIN = "the Exchange shall list fee, series. (a) .07 $1.00 -$2 50% ≥ § “Term” – é and"
LIKE_MARKUP = r"[Reserved] & <b> <u> <sup> &amp; {{x}} a_b * **x** __ \ `x` 1. # - wow! : ~~y~~ [^a]"
WORDS = [*PLAIN.split(), "thirty (30)", *LIKE_MARKUP.split()]
NOTES = ["first", "second", "third"]
LABELS = ["1", "2", "10", "*", "†"]

looks = st.sampled_from([(), (), (), ("bold",), ("italic",), ("bold", "italic")]).map(frozenset)
headings = st.sampled_from(["", "", "Fees.", "Other Fees:"]).map(Text.of)


@st.composite
def words(draw):
    """A word in some style, with the marks of up to two notes. They get their labels last of all."""
    word = Text.of(draw(st.sampled_from(WORDS)), Mark(styles=draw(looks)))
    notes = draw(st.sampled_from([[]] * 8 + [[id] for id in NOTES] + [NOTES[:2], NOTES[1:]]))
    marks = [part for id in notes for part in (Text.of(",", RAISED), mark_of(id, "?"))]
    return Text.join([word, *marks[1:]])


def paragraphs(most_words):
    texts = st.lists(words(), min_size=1, max_size=most_words).map(lambda parts: Text.join(parts, " "))
    return st.builds(Paragraph, texts, st.sampled_from(["body", "body", "bullet"]))


contents = st.lists(paragraphs(2), max_size=2).map(lambda parts: tuple(parts) or Cell().paragraphs)


@st.composite
def tables(draw, heights=(1, 4), contents=contents):
    """Cells of any shape that tile a grid."""
    height, width = draw(st.integers(*heights)), draw(st.integers(1, 3))
    free = {(row, column) for row in range(height) for column in range(width)}
    rows = [[] for _ in range(height)]
    while free:
        row, column = min(free)
        down, across = draw(st.sampled_from([(1, 1)] * 5 + [(1, 2), (1, 3), (2, 1), (3, 1), (2, 2)]))
        area = {(row + i, column + j) for i in range(down) for j in range(across)}
        if not area <= free:
            down, across, area = 1, 1, {(row, column)}
        free -= area
        rows[row].append(Cell(draw(contents), across, down))
    return Table(tuple(map(tuple, rows)), draw(st.integers(0, min(2, height))))


@st.composite
def edited_tables(draw, table, contents=contents):
    """The table with a cell reworded, and perhaps with a row or a column taken out."""
    slots = [slot for row in table.slots for slot in row]
    reworded = draw(st.sampled_from(slots))
    no_row = draw(st.none() | st.integers(0, len(table.rows) - 1)) if len(table.rows) > 1 else None
    no_column = draw(st.sampled_from([None] * 3 + [*range(table.width)])) if table.width > 1 else None
    placed = {number: [] for number in range(len(table.rows)) if number != no_row}
    for slot in slots:
        rows = [row for row in range(slot.row, slot.bottom) if row != no_row]
        columns = [column for column in range(slot.column, slot.end) if column != no_column]
        if rows and columns:
            held = draw(contents) if slot is reworded else slot.cell.paragraphs
            placed[rows[0]].append((columns[0], Cell(held, len(columns), len(rows))))
    rows = tuple(tuple(cell for _, cell in sorted(row)) for row in placed.values())
    return Table(rows, sum(number < table.header_rows for number in placed))


@st.composite
def long_tables(draw):
    """Two versions of a table that is long enough to abridge, in either order."""
    figures = st.integers(0, 999).map(lambda cents: (Paragraph.of(f"${cents}" if cents % 9 else ""),))
    table = draw(tables((13, 18), figures))
    return draw(st.permutations([table, draw(edited_tables(table, figures))]))


blocks = st.lists(st.one_of(paragraphs(12), paragraphs(12), paragraphs(12), tables()), max_size=2).map(tuple)


@st.composite
def edited(draw, block):
    if isinstance(block, Table):
        return draw(st.just(block) | edited_tables(block) | tables())
    parts = block.text.split(" ")
    for _ in range(draw(st.integers(0, 2))):
        at = draw(st.integers(0, len(parts)))
        parts[at : at + draw(st.integers(0, 2))] = draw(st.lists(words(), max_size=2))
    role = draw(st.sampled_from([block.role] * 6 + ["body", "bullet"]))
    return Paragraph(Text.join(parts, " ") or Text.of("gone"), role)


@st.composite
def amended(draw, passage):
    """The passage with its blocks edited, or else with more blocks and another heading."""
    if draw(st.booleans()):
        return replace(passage, blocks=tuple(draw(edited(block)) for block in passage.blocks))
    return replace(passage, blocks=passage.blocks + draw(blocks), heading=draw(headings))


@st.composite
def sections(draw, provisions, notes):
    labeled = [replace(passage, label=f"({'abcde'[at]})") for at, passage in enumerate(provisions)]
    if len(labeled) > 1 and draw(st.booleans()):
        labeled[-2:] = [replace(labeled[-2], children=(replace(labeled[-1], label="1."),))]
    labels = dict(zip(NOTES, draw(st.permutations(LABELS)), strict=False))
    section = Passage(
        "s",
        draw(st.sampled_from(["Section 1", "Section 2"])),
        Text.of("Fees"),
        label_ending=draw(st.sampled_from(["", "."])),
        children=tuple(labeled),
        closing=draw(blocks),
        notes=tuple(replace(note, label=labels[note.id]) for note in notes),
    )

    def with_labels(text):
        return Text(Run(labels[mark.note] if mark.note else words, mark) for words, mark in text.runs)

    return root(section.rewritten(lambda passage: passage.with_texts(with_labels)))


@st.composite
def versions(draw):
    """Two sections that share some paragraphs and notes, which may be reworded, reordered or put under another."""
    old = [
        Passage(str(id), "", draw(headings), draw(blocks), shows_label=draw(st.integers(0, 3)) < 3)
        for id in range(draw(st.integers(1, 4)))
    ]
    new = [draw(amended(passage)) for passage in old]
    new = draw(st.permutations([*new, Passage("new", "", blocks=draw(blocks))]))[draw(st.integers(0, 1)) :]
    notes = [Passage(id, "", blocks=(draw(paragraphs(6)),)) for id in NOTES]
    old_notes = notes[: draw(st.integers(0, 3))]
    new_notes = [
        draw(st.just(note) | amended(note))
        for note in draw(st.permutations(notes))[draw(st.integers(0, 3)) :]
    ]
    return draw(sections(old, old_notes)), draw(sections(new, new_notes))
