"""Finds the header of a file among its title lines."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from rulec.data.column_names import fold
from rulec.data.context import RunContext
from rulec.data.remedies import Remedy, Setting
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import counted

SEARCHED_ROWS = 100
_FIGURE = re.compile(r"[^a-zA-Z]*")


@dataclass(frozen=True, kw_only=True)
class HeaderRow:
    """A row that may be the header."""

    index: int
    inputs_named: int
    words: int

    @property
    def score(self) -> tuple[int, int]:
        return self.inputs_named, self.words


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip()


def find(head: Sequence[Sequence[str]], wanted: Collection[str], stated_row: int | None) -> HeaderRow | None:
    """The row that names most inputs, or else has most words. `wanted` are the folded names of the inputs."""
    candidates = (
        HeaderRow(
            index=index,
            inputs_named=len({fold(cell) for cell in cells}.intersection(wanted)),
            words=sum(not _FIGURE.fullmatch(cell) for cell in cells),
        )
        for index, cells in enumerate(head)
        if not is_blank(cells) and stated_row in (None, index + 1)
    )
    return max(candidates, key=lambda candidate: candidate.score, default=None)


def missing(file: str, stated_row: int | None) -> RulecError:
    if stated_row:
        return fault("no-header", f"row {stated_row} is blank, so it cannot be the header", file=file)
    return fault("no-header", "this file is empty", file=file, help="its first row should name the columns")


def note_titles(context: RunContext, above: Sequence[Sequence[str]]) -> None:
    """Says which row was taken as the header, unless the rows `above` it are all blank."""
    if not all(map(is_blank, above)):
        setting = context.spell(Remedy(Setting.HEADER_ROW))
        context.note("title-lines", f"row {len(above) + 1} was taken as the header; {setting} names another")


def check_names(head: Sequence[Sequence[str]], names: Sequence[str], file: str) -> None:
    """Stops if the names that the user gives for a file with no header do not fit its first rows."""
    rows = [cells for cells in head if not is_blank(cells)]
    if not rows:
        raise fault("no-header", "this file is empty", file=file)
    if all(len(cells) < len(names) or not is_blank(cells[len(names) :]) for cells in rows):
        message = (
            f"{counted(len(names), 'name')} cannot name the {counted(len(rows[0]), 'column')} of this file"
        )
        raise fault("no-header", message, file=file, help="give a name for each column")
    if [fold(cell) for cell in rows[0][: len(names)]] == [fold(name) for name in names]:
        raise fault("no-header", "this file has a header already, and needs no names", file=file)
