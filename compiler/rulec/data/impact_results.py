"""What is found when a filing is measured against data."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data.run import Fault
from rulec_runtime.types import NUMERIC_KINDS, Type


@dataclass
class Count:
    """`directions` counts, for each output, the rows in which it moves each way."""

    rows: int = 0
    changed: int = 0
    undecided: int = 0
    directions: dict[str, Counter[str]] = field(default_factory=dict)

    def ways(self) -> list[tuple[str, str, int]]:
        """Each output, way and number of rows, the commonest way first."""
        return [
            (name, way, rows)
            for name, counts in self.directions.items()
            for way, rows in counts.most_common()
        ]

    def to_json(self) -> dict[str, Any]:
        moves = {name: dict(counts.most_common()) for name, counts in self.directions.items()}
        return {"rows": self.rows, "changed": self.changed, "undecided": self.undecided, "outputs": moves}


@dataclass(frozen=True)
class Sample:
    """`before` and `after` have the outputs that differ, as JSON gives them."""

    file: str
    row: int
    cells: dict[str, str]
    before: dict[str, Any]
    after: dict[str, Any]
    provisions: list[str]


@dataclass(frozen=True)
class Impact:
    """`provisions` counts, among `traced` of the changed rows, those for which each is responsible."""

    book: Book
    before: BookVersion
    after: BookVersion
    decision: str
    data: str
    unit: str
    types: dict[str, Type]
    total: Count
    by: str | None
    groups: dict[str, Count]
    traced: int
    provisions: Counter[str]
    samples: list[Sample]
    faults: Iterator[Fault]

    @property
    def narrowed(self) -> bool:
        """Whether some output was left out of the comparison."""
        return len(self.types) < len(self.after.compiled.program(self.decision).outputs)


def direction(before: str | None, after: str | None, type: Type) -> str:
    if type.kind in ("boolean", "choice"):
        words = {"true": "yes", "false": "no", None: "none"}
        return f"{words.get(before, before)} to {words.get(after, after)}"
    if before is None or after is None:
        return "gains a value" if before is None else "loses its value"
    if type.kind in NUMERIC_KINDS:
        return "up" if Fraction(after.rstrip("%")) > Fraction(before.rstrip("%")) else "down"
    if type.kind == "date":
        return "later" if after > before else "earlier"
    if type.kind == "list" and (growth := len(json.loads(after)) - len(json.loads(before))):
        return "longer" if growth > 0 else "shorter"
    return "different"
