"""The importer reads back the exhibits that rulec writes, in every format."""

import random
from dataclasses import replace

import pytest

from helpers.documents import read
from rulec.document.marked import Document, Front
from rulec.document.passage import Cell, Grid, Passage
from rulec.formats.export import export
from rulec.formats.front_matter import Options
from rulec.importing.pipeline import as_passage
from rulec.redlining.passages import mark

FORMATS = [
    (Options("text"), "a.txt"),
    (Options("markdown"), "a.md"),
    (Options("html"), "a.html"),
    (Options("docx"), "a.docx"),
    (Options("docx", tracked=True), "a.docx"),
    (Options("pdf"), "a.pdf"),
]
WORDS = "the a member order shall may fee Exchange $1.50 25% “Bid” contra-side (30) within days, a_b 2*3 ≥"


def sentence(chance, length):
    return " ".join(["Each", *chance.choices(WORDS.split(), k=length), "applies."])


def versions(seed, own_brackets):
    chance = random.Random(seed)

    def item(name, label, *children, **more):
        return Passage(
            name, label, blocks=(sentence(chance, chance.randint(5, 90)),), children=children, **more
        )

    def rates(*rows):
        heads = ((Cell(""), Cell("Rate", 2)), (Cell("Tier"), Cell("Maker"), Cell("Taker")))
        return Grid((*heads, *(tuple(map(Cell, row)) for row in rows)), 2)

    first = item("a", "(a)", item("a1", "(1)", item("i", "(i)"), item("ii", "(ii)")), item("a2", "(2)"))
    first = replace(first, closing=(sentence(chance, 12),))
    reworded = item("b", "(b)")
    table = Passage("c", "(c)", blocks=("The rates are:", rates(("1", "$1", "$2"))))
    last = Passage(
        "d", "(d)", blocks=("[Reserved] for {{ now }} [see below]." if own_brackets else "Reserved.",)
    )
    notes = Passage("s", "Supplementary Material", children=(item("s1", ".01"), item("s2", ".02")))
    old = (first, reworded, table, last, notes)
    new = (
        first,
        item("new", "(b)"),
        replace(
            reworded,
            label="(c)",
            blocks=(reworded.blocks[0].replace("Each", "Every such"), sentence(chance, 9)),
        ),
        replace(table, label="(d)", blocks=("The rates are:", rates(("1", "$1", "$3"), ("2", "$4", "$5")))),
        replace(last, label="(e)"),
        replace(notes, children=notes.children[:1]),
    )
    sections = (Passage("5", "Section 5", "Fees", children=side) for side in (old, new))
    return [
        Passage("", "", children=(Passage("7", "Options 7", "Pricing", children=(each,)),))
        for each in sections
    ]


def shape(passage):
    return [(each.label, each.heading, each.blocks, shape(each), each.closing) for each in passage.children]


@pytest.mark.parametrize(("seed", "own_brackets"), [(1, False), (2, True)])
@pytest.mark.parametrize(("options", "name"), FORMATS, ids=lambda each: each if isinstance(each, str) else "")
def test_both_sides_come_back(tmp_path, options, name, seed, own_brackets):
    old, new = versions(seed, own_brackets)
    front = Front("exhibit", "Example Exchange", "Example Rules", file_number="SR-EX-2024-009")
    found = read(tmp_path, export(Document(front, mark(old, new, "all")), options), name)
    assert shape(as_passage(found.old)) == shape(old)
    assert shape(as_passage(found.new)) == shape(new)
    assert found.new.blocks == ["Example Exchange", "Example Rules"]
    assert found.front.filing == "SR-EX-2024-009"
