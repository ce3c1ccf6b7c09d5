"""What is found when a filing is measured against data."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data.row_faults import RowFault
from rulec_runtime.arithmetic import simplest
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

MONEY = Type("money")


@dataclass(frozen=True)
class Amount:
    """The total of an output that is money."""

    before: Fraction
    after: Fraction

    @property
    def difference(self) -> Fraction:
        return self.after - self.before

    def to_json(self) -> dict[str, Any]:
        figures = {"before": self.before, "after": self.after, "difference": self.difference}
        return {name: to_json(simplest(figure), MONEY) for name, figure in figures.items()}


@dataclass(kw_only=True)
class ChangeCount:
    """How many of some rows change."""

    rows: int = 0
    changed: int = 0
    undecided: int = 0
    # Of those, the rows that were decided only before the filing, and only after it.
    lose_answer: int = 0
    gain_answer: int = 0
    # For each output, the rows in which it moves in each direction.
    directions: dict[str, Counter[str]] = field(default_factory=dict)
    amounts: dict[str, Amount] = field(default_factory=dict)

    @property
    def compared(self) -> int:
        return self.rows - self.undecided

    def add(self, other: "ChangeCount") -> None:
        self.rows += other.rows
        self.changed += other.changed
        self.undecided += other.undecided
        self.lose_answer += other.lose_answer
        self.gain_answer += other.gain_answer
        for name, counts in other.directions.items():
            self.directions.setdefault(name, Counter()).update(counts)
        for name, amount in other.amounts.items():
            so_far = self.amounts.get(name, Amount(Fraction(), Fraction()))
            self.amounts[name] = Amount(so_far.before + amount.before, so_far.after + amount.after)

    def moves(self) -> list[tuple[str, str, int]]:
        """Each output, direction and number of rows, an output's commonest direction first."""
        return [
            (name, direction, rows)
            for name, counts in self.directions.items()
            for direction, rows in counts.most_common()
        ]

    def to_json(self) -> dict[str, Any]:
        outputs = {name: dict(counts.most_common()) for name, counts in self.directions.items()}
        amounts = {name: amount.to_json() for name, amount in self.amounts.items()}
        return {
            "rows": self.rows,
            "changed": self.changed,
            "undecided": self.undecided,
            "lose_answer": self.lose_answer,
            "gain_answer": self.gain_answer,
            "outputs": outputs,
            "amounts": amounts,
        }


@dataclass(frozen=True, kw_only=True)
class ChangedRow:
    """A row that changes, and the provisions that are responsible."""

    file: str = ""
    row: int = 0
    cells: dict[str, str]
    # The outputs that differ, as JSON gives them.
    before: dict[str, Any]
    after: dict[str, Any]
    provisions: list[str]


@dataclass(frozen=True, kw_only=True)
class Impact:
    """What a filing changes in the answers for one file."""

    book: Book
    before: BookVersion
    after: BookVersion
    decision: str
    # The name of the file, and whether its rows or its groups were decided.
    data: str
    unit: str
    # The outputs that were compared.
    types: dict[str, Type]
    total: ChangeCount
    # The column for each of whose values rows were counted, and the counts, those with most changes first.
    by: str | None
    by_label: dict[str, ChangeCount]
    # For how many changed rows each provision is responsible.
    provisions: Counter[str]
    samples: list[ChangedRow]
    # They must be taken while the context is open.
    faults: Iterator[RowFault]

    @property
    def narrowed(self) -> bool:
        """Whether some output was left out of the comparison."""
        return len(self.types) < len(self.after.compiled.program(self.decision).outputs)
