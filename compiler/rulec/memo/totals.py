"""Gives what a filing changes in a file of data, in the words of a memo."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rulec.book.plain_names import PlainNames
from rulec.data.impact import report
from rulec.data.impact.results import Impact
from rulec.document.blocks import Block, Cell, Paragraph, Table
from rulec_runtime.phrasing import counted


def totals_of(impact: Impact, names: PlainNames, title: str) -> Iterator[Block]:
    total = impact.total
    sentences = [
        f"Of the {counted(total.compared, impact.unit)} compared in {Path(impact.data).name}, the filing changes"
        f" the outcome of {total.changed:,} ({report.share(total.changed, total.compared)}) as to {title}."
    ]
    if total.undecided:
        sentences.append(f"The figures leave out {total.undecided:,} that could not be compared.")
        sentences += report.one_sided(total)
    yield Paragraph.of(" ".join(sentences))
    for name, move, rows in total.moves():
        if impact.types[name].kind == "boolean" and move in ("no to yes", "yes to no"):
            yield Paragraph.of(
                f"In {counted(rows, impact.unit)}, {names.flip(name, move == 'no to yes')}.", "bullet"
            )
    for name, amounts in report.amount_tables(impact):
        noun = names.noun(name, impact.types[name])
        yield table_of([(f"The sum of {noun}", "Before", "After", "Difference"), *amounts])


def table_of(rows: Sequence[Sequence[str]]) -> Table:
    """The first row has the headings."""
    return Table(tuple(tuple(map(Cell.of, row)) for row in rows))
