"""What a filing changes in a file of data."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from typing import Any

from rulec.batch import plan
from rulec.batch.blame import Blame
from rulec.batch.run import Data, Fault, faults
from rulec.rulebook import Rulebook
from rulec.version import Version
from rulec_runtime.batch import deciding, output_types
from rulec_runtime.batch.binding import Binding, bind
from rulec_runtime.batch.engine import Engine
from rulec_runtime.batch.job import MOST_PROBLEMS, Job, Tally
from rulec_runtime.batch.reading import with_table
from rulec_runtime.batch.rows import Decider
from rulec_runtime.batch.table import Table
from rulec_runtime.errors import fault, listed
from rulec_runtime.types import NUMERIC_KINDS, Type

_MOST_TRACED = 2000
_MOST_GROUPS = 1000


@dataclass
class Count:
    """`directions` counts, for each output, the rows in which it moves each way."""

    rows: int = 0
    changed: int = 0
    undecided: int = 0
    directions: dict[str, Counter[str]] = field(default_factory=dict)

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

    before: Version
    after: Version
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


def measure(
    engine: Engine, book: Rulebook, filing: str, decision: str, data: Data, by: str | None, samples: int
) -> Impact:
    after, before = book.at(filing), book.at(f"before:{filing}")
    if (decision in before.decisions) != (decision in after.decisions):
        verb = "adds" if decision in after.decisions else "removes"
        advice = "use `rulec run` with --at, to decide the rows under the version that has it"
        raise fault(
            "unknown-decision",
            f"{after.name} {verb} `{decision}`, so there is nothing to compare",
            help=advice,
        )
    programs = [version._compiled.program(decision) for version in (before, after)]
    types, labels = after._compiled.input_types(decision), [by] if by else []

    def compare(table: Table) -> Impact:
        binding = bind(
            engine, table, types, plan.required_inputs(*programs), data.choices, data.reading, labels
        )
        return _Comparison(engine, (before, after), decision, binding).impact(samples)

    return with_table(engine, data.name, [*data.choices.headings(types), *labels], data.reading, compare)


class _Comparison:
    """Runs the later version over the results of the earlier, so that each row holds both answers."""

    def __init__(self, engine: Engine, versions: Sequence[Version], decision: str, binding: Binding) -> None:
        self.engine, self.versions, self.decision, self.binding = engine, versions, decision, binding
        self.jobs: list[Job] = []
        self.tallies: list[Tally] = []
        starts, table = [], binding.table
        for version in versions:
            starts.append(len(table.columns))
            # Names of the earlier outputs must not be offered as columns that an input might have meant.
            own = len(binding.table.columns)
            table = replace(
                table,
                columns=tuple(
                    replace(one, hidden=index >= own or one.hidden) for index, one in enumerate(table.columns)
                ),
            )
            self.jobs.append(
                plan.compile_job(engine, decision, {date.min: version}, replace(binding, table=table))
            )
            table, tally = deciding.decide(engine, self.jobs[-1], table)
            self.tallies.append(tally)
        plan.note_unfed(engine, decision, versions, binding)
        self.table = table
        old, new = (job.outputs for job in self.jobs)
        self.types = {
            name: type if type.kind == old[name].kind else Type("text")
            for name, type in new.items()
            if name in old
        }
        if others := [f"`{name}`" for name in {**old, **new} if name not in self.types]:
            engine.note(
                "outputs-differ", f"only one version gives {listed(others)}, so there is no comparing that"
            )
        old_cells, new_cells = (
            {
                name: column.text
                for name, column in zip((*job.outputs, ""), table.columns[start:], strict=False)
            }
            for job, start in zip(self.jobs, starts, strict=True)
        )
        self.pairs = {name: (old_cells[name], new_cells[name]) for name in self.types}
        self.undecided = f"({old_cells['']} IS NOT NULL OR {new_cells['']} IS NOT NULL)"
        differs = (
            " OR ".join(f"{one} IS DISTINCT FROM {other}" for one, other in self.pairs.values()) or "false"
        )
        self.changed = f"(NOT {self.undecided} AND ({differs}))"
        self.rows = f"(SELECT row_number() OVER () - 1 AS n, * FROM ({table.scan}))"
        self.label = (
            f"coalesce(trim({table.columns[binding.labels[0]].text}), '')" if binding.labels else "''"
        )

    def impact(self, wanted: int) -> Impact:
        total, groups = self._counts()
        firsts = self._count_directions(total, groups)
        step = max(1, -(-total.changed // _MOST_TRACED))
        spread = f"SELECT n FROM {self.rows} WHERE {self.changed} QUALIFY (row_number() OVER (ORDER BY n) - 1) % {step} = 0"
        traced = sorted(index for (index,) in self.engine.fetch(spread, "Comparing"))
        evenly = traced[:: max(1, len(traced) // max(wanted, 1))]
        shown = sorted(list(dict.fromkeys([*firsts, *evenly]))[:wanted])
        samples = self._samples({*traced, *shown})
        table = self.binding.table
        return Impact(
            self.versions[0],
            self.versions[1],
            self.decision,
            table.name,
            table.unit,
            self.types,
            total,
            table.columns[self.binding.labels[0]].name if self.binding.labels else None,
            groups if self.binding.labels else {},
            len(traced),
            Counter(citation for index in traced for citation in samples[index].provisions),
            [samples[index] for index in shown],
            self._faults(),
        )

    def _counts(self) -> tuple[Count, dict[str, Count]]:
        counts = f"count(*), count(*) FILTER ({self.changed}), count(*) FILTER ({self.undecided})"
        [whole] = self.engine.fetch(f"SELECT {counts} FROM ({self.table.scan})", "Comparing")
        ranked = (
            f"SELECT {self.label}, {counts} FROM ({self.table.scan}) GROUP BY 1 ORDER BY 3 DESC, 2 DESC, 1"
        )
        groups = self.engine.fetch(f"{ranked} LIMIT {_MOST_GROUPS + 1}", "Comparing")
        if len(groups) > _MOST_GROUPS:
            self.engine.note(
                "many-groups", f"only the {_MOST_GROUPS:,} values with most changes are counted apart"
            )

        def count(rows: int, changed: int, undecided: int) -> Count:
            return Count(rows, changed, undecided, {name: Counter() for name in self.types})

        return count(*whole), {label: count(*rest) for label, *rest in groups[:_MOST_GROUPS]}

    def _count_directions(self, total: Count, groups: dict[str, Count]) -> list[int]:
        """Returns the first row that moves each way."""
        firsts: dict[tuple[int, str], int] = {}
        for order, (name, (old, new)) in enumerate(self.pairs.items()):
            moved = f"FROM {self.rows} WHERE NOT {self.undecided} AND {old} IS DISTINCT FROM {new}"
            for label, before, after, rows, first in self.engine.rows(
                f"SELECT {self.label}, {old}, {new}, count(*), min(n) {moved} GROUP BY 1, 2, 3 ORDER BY 5"
            ):
                way = direction(before, after, self.types[name])
                firsts.setdefault((order, way), first)
                for count in filter(None, (total, groups.get(label))):
                    count.directions[name][way] += rows
        return list(firsts.values())

    def _samples(self, indexes: set[int]) -> dict[int, Sample]:
        before, after = (version._compiled.evaluator(self.decision) for version in self.versions)
        blame, deciders = (
            Blame(before, after, self.versions[1]._snapshot),
            [Decider(job) for job in self.jobs],
        )
        job, table = self.jobs[1], self.table
        shown = [table.columns[one] for one in sorted({*job.positions, *self.binding.labels})]
        shown = [one for one in (table.columns if table.unit == "group" else shown) if not one.hidden][
            : len(self.binding.table.columns) - (table.unit == "group")
        ]
        parts = (
            deciding.row_cells(job, table),
            [one.text for one in shown],
            *zip(*self.pairs.values(), strict=True),
        )
        lists = ", ".join(f"[{', '.join(part)}]" for part in parts)
        samples = {}
        for index, row, cells, old, new in (
            self.engine.rows(
                f"SELECT n, {lists} FROM {self.rows} WHERE n IN ({', '.join(map(str, indexes))}) ORDER BY n"
            )
            if indexes
            else ()
        ):
            moved = {
                name: pair for name, *pair in zip(self.types, old, new, strict=True) if pair[0] != pair[1]
            }
            old_inputs, new_inputs = (decider.inputs(tuple(row)) for decider in deciders)
            old_values, new_values = (
                {name: self._typed(name, pair[side]) for name, pair in moved.items()} for side in (0, 1)
            )
            filled = {column.name: cell for column, cell in zip(shown, cells, strict=True) if cell}
            samples[index] = Sample(
                *table.locate(index),
                filled,
                old_values,
                new_values,
                blame.provisions(old_inputs, new_inputs, moved),
            )
            self.engine.progress("Tracing", len(samples), len(samples) / len(indexes))
        return samples

    def _typed(self, name: str, text: str | None) -> Any:
        return json.loads(text) if text and output_types.kind(self.types[name]) == "raw" else text

    def _faults(self) -> Iterator[Fault]:
        """A problem that both versions have is told once."""
        old, new = (tally.problems for tally in self.tallies)
        for index in sorted({*old, *new})[:MOST_PROBLEMS]:
            before, after = (
                [problem.cause.message for problem in side.get(index, ())] for side in (old, new)
            )
            sides = (
                [(new, "")]
                if before == after
                else [(old, ", before the filing"), (new, ", after the filing")]
            )
            for side, remark in sides:
                yield from faults(self.table, {index: side.get(index, [])}, remark)
