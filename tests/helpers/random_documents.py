"""Random documents for the importer: scraps of text, and two versions of a section."""

import random
from dataclasses import replace

from hypothesis import strategies as st

from helpers.documents import LEGEND
from helpers.readback import as_blocks, grid, provision
from rulec.document.blocks import Cell
from rulec.document.passage import Passage
from rulec.document.text import Text

LABELS = "(a)|(b)|(c)|(h)|(i)|(ii)|(1)|(2)|(A)|(0)|i.|vi.|1.|a)|.01|.07|.00|6.1|"
LABELS += "Section 5.|Sec. 6|Chapter IV|Options 4"
OTHERS = [
    *[
        "Supplementary Material",
        "EXHIBIT 5",
        "Page 4 of 20",
        "No Change.",
        "–",
        "* * * * *",
        "[Reserved]",
        LEGEND,
    ],
    *[
        "\n",
        "\n\n",
        "\n\n",
        "\n\n",
        "\t",
        "  ",
        "\f",
        "|",
        "|---|",
        "+--+",
        "<",
        "#",
        "- ",
        "> ",
        "**",
        "__",
        "\\",
    ],
    *[
        "[",
        "]",
        "<u>",
        "</u>",
        "<del>",
        "</del>",
        "{{",
        "}}",
        "{%",
        "{#",
        "{",
        "'",
        '"',
        ":",
        ";",
        ".",
        "é",
        "²",
    ],
    *["the fee", "Fees", "$1.00", "and", "contra-"],
]
TEXT_PIECES = st.sampled_from(LABELS.split("|") + OTHERS)
WORDS = "the a member order shall may fee Exchange $1.50 25% “Bid” contra-side (30) within days, a_b 2*3 ≥"


def documents(pieces):
    return st.lists(st.tuples(pieces, st.sampled_from([" ", " ", ""])), max_size=40).map(
        lambda parts: "".join(a + b for a, b in parts)
    )


def sentence(chance, length):
    return " ".join(["Each", *chance.choices(WORDS.split(), k=length), "applies."])


def versions(seed, own_brackets):
    chance = random.Random(seed)

    def item(name, label, *children):
        return provision(label, sentence(chance, chance.randint(5, 90)), children=children, id=name)

    def rates(*rows):
        return grid(["", Cell.of("Rate", 2)], ["Tier", "Maker", "Taker"], *rows, header_rows=2)

    first = item("a", "(a)", item("a1", "(1)", item("i", "(i)"), item("ii", "(ii)")), item("a2", "(2)"))
    first = replace(first, closing=as_blocks(sentence(chance, 12)))
    reworded = item("b", "(b)")
    table = Passage("c", "(c)", blocks=as_blocks("The rates are:", rates(("1", "$1", "$2"))))
    last = Passage(
        "d", "(d)", blocks=as_blocks("[Reserved] for {{ now }} [see below]." if own_brackets else "Reserved.")
    )
    notes = Passage("s", "Supplementary Material", children=(item("s1", ".01"), item("s2", ".02")))
    old = (first, reworded, table, last, notes)
    new = (
        first,
        item("new", "(b)"),
        replace(
            reworded,
            label="(c)",
            blocks=as_blocks(reworded.blocks[0].plain.replace("Each", "Every such"), sentence(chance, 9)),
        ),
        replace(
            table,
            label="(d)",
            blocks=as_blocks("The rates are:", rates(("1", "$1", "$3"), ("2", "$4", "$5"))),
        ),
        replace(last, label="(e)"),
        replace(notes, children=notes.children[:1]),
    )
    sections = (Passage("5", "Section 5", Text.of("Fees"), children=side) for side in (old, new))
    return [
        Passage("", "", children=(Passage("7", "Options 7", Text.of("Pricing"), children=(each,)),))
        for each in sections
    ]


def shape(passage):
    return [(each.label, each.heading, each.blocks, shape(each), each.closing) for each in passage.children]
