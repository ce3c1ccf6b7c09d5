"""Builds styled text, notes and merged cells from a short notation, and a fee schedule that has them all."""

import re

from rulec.document.blocks import Cell, Paragraph, Table
from rulec.document.passage import Passage
from rulec.document.text import RAISED, Mark, Run, Text

_STYLES = {"b": "bold", "i": "italic", "sup": "raised", "sub": "lowered"}


def mark_of(id, label):
    return Text.of(label, RAISED._replace(note=id))


def styled(source):
    """`<b>`, `<i>`, `<sup>` and `<sub>` are styles, and `{large=2}` is the mark 2 of the note `large`."""
    runs = []
    styles = frozenset()
    for piece in re.split(r"(</?(?:b|i|sup|sub)>|\{\w+=[^}]+\})", source.replace("}{", "}<sup>,</sup>{")):
        if (tag := piece.strip("</>")) in _STYLES and tag != piece:
            styles ^= {_STYLES[tag]}
        elif note := re.fullmatch(r"\{(\w+)=(.+)\}", piece):
            runs += mark_of(*note.groups()).runs
        else:
            runs.append(Run(piece, Mark(styles=styles)))
    return Text(runs)


def paragraph(source):
    """One that begins with `- ` is a bullet."""
    return Paragraph(styled(source.removeprefix("- ")), "bullet" if source.startswith("- ") else "body")


def cell(source, columns=1, rows=1):
    return Cell(tuple(map(paragraph, source.split("\n"))), columns, rows)


def table(*rows, header_rows=1):
    """A row lists the cells that begin in it, as strings or as cells."""
    return Table(
        tuple(tuple(cell(each) if isinstance(each, str) else each for each in row) for row in rows),
        header_rows,
    )


def passage(label, *blocks, heading="", id=None, **parts):
    blocks = tuple(paragraph(block) if isinstance(block, str) else block for block in blocks)
    parts = {name: tuple(part) if isinstance(part, list) else part for name, part in parts.items()}
    return Passage(id or label, label, styled(heading), blocks, **parts)


def note(id, label, *blocks, **parts):
    return passage(label, *blocks, id=id, **parts)


def definition(term, *blocks):
    return passage(term, *blocks, shows_label=False)


def fee_schedule(amended):
    """Ten columns of fees. The amendment adds a note ahead of the others, a definition, a row and a bullet."""
    ids = ["routed", "large", "cap"] if amended else ["large", "cap"]
    labels = {id: str(number) for number, id in enumerate(ids, start=1)}
    marks = {id: f"{{{id}={label}}}" for id, label in labels.items()}
    notes = {
        "routed": ["A Routed Order pays $0.15 a contract, and any fee that the other market charges."],
        "large": [
            "An order for more than 500 contracts pays $0.35 a contract, <i>unless</i> it is part of an auction."
        ],
        "cap": [
            "A Firm pays no more than $75,000 in a month. The cap leaves out:",
            "- routing fees; and",
            "- surcharges.",
        ],
    }
    terms = [
        definition("Customer", '<b>"Customer"</b> means a person that is <i>not</i> a broker or dealer.'),
        definition("Firm", '<b>"Firm"</b> means a Member that trades for its own account.'),
        *(
            [definition("Routed Order", '<b>"Routed Order"</b> means an order sent to another market.')]
            * amended
        ),
        definition(
            "Taker",
            '<b>"Taker"</b> means an order that:',
            "- trades on arrival, whether against one resting order or against several at different prices, and "
            "whether in whole or in part;" + ("" if amended else " and"),
            "- removes liquidity from the book" + ("; and" if amended else "."),
            *(
                [
                    "- is not a response to an auction, or an order that starts one, on this or any other day of trading."
                ]
                * amended
            ),
        ),
    ]
    fees = passage(
        "Section 2",
        "A Member pays these fees for each contract. An amount in parentheses is a rebate.",
        _fees(marks, amended),
        heading="Transaction Fees",
        label_ending=".",
        notes=[note(id, label, *notes[id]) for id, label in labels.items()],
    )
    billing = (
        f"Fees are billed on the 1<sup>st</sup> of each month, and are due in {20 if amended else 30} days."
    )
    sections = [
        passage("Section 1", heading="Definitions", label_ending=".", children=terms),
        fees,
        passage("Section 3", heading="Billing", label_ending=".", children=[passage("(a)", billing)]),
    ]
    return passage("", children=[passage("Options 7", heading="Pricing Schedule", children=sections)])


def _fees(marks, amended):
    rows = [
        [
            cell("Capacity", rows=2),
            cell("Tier", rows=2),
            cell("Qualification", rows=2),
            cell("Simple Orders", 2),
            cell("Complex Orders", 2),
            cell("Auctions", 3),
        ],
        ["Maker", "Taker", "Maker", "Taker", "Agency", "Contra", "Response"],
    ]
    for band, cents in (("Penny Classes", 40), ("All Other Classes", 80)):
        rows.append([cell(f"<b>{band}</b>", 10)])
        for capacity in ("Customer", "Market Maker", "Firm/Broker-Dealer" + marks["cap"]):
            is_changed = amended and band == "Penny Classes" and capacity == "Market Maker"
            tiers = 5 if is_changed else 4
            for tier in range(1, tiers + 1):
                rates = [
                    f"$(0.{15 + 2 * tier})",
                    f"$0.{cents + 5 - tier}",
                    f"$(0.{20 + tier})",
                    f"$0.{cents + 9}",
                ]
                if capacity == "Customer" and tier == 1 and band == "Penny Classes":
                    rates[:2] = ["Free" + marks.get("routed", ""), "$0.40" + marks["large"]]
                if is_changed and tier == 4:
                    rates[1] = "$0.39"
                first = [cell(capacity, rows=tiers)] if tier == 1 else []
                auctions = ["Free", "$0.05", cell(f"$0.{cents + 10}", rows=tiers)][: 3 if tier == 1 else 2]
                rows.append([*first, str(tier), _qualification(tier), *rates, *auctions])
    return table(*rows, header_rows=2)


def _qualification(tier):
    if tier == 4:
        return "Meets either test:\n- adds 0.60% of Consolidated Volume; or\n- adds 50,000 contracts a day"
    return f"Adds 0.{15 * tier}% or more of Consolidated Volume"
