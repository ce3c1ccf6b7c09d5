"""What a filing changes in a file of data."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from rulec.analysis.diff.blame import Blame, cited
from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data import deciding, output_types, plan
from rulec.data.binding import Binding, bind
from rulec.data.engine import Engine
from rulec.data.impact_results import Count, Impact, Sample, direction
from rulec.data.job import MOST_PROBLEMS, Job, Tally
from rulec.data.reading import with_table
from rulec.data.rows import Decider
from rulec.data.run import Data, Fault, faults
from rulec.data.table import Column, Dataset
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type

_MOST_TRACED = 2000
_MOST_GROUPS = 1000


def measure(
    engine: Engine,
    book: Book,
    filing: str,
    decision: str,
    data: Data,
    by: str | None,
    samples: int,
    only: Sequence[str] = (),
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
    programs = [version.compiled.program(decision) for version in (before, after)]
    shared = [name for name in programs[1].outputs if name in programs[0].outputs]
    for unknown in (name for name in only if name not in shared):
        guess = did_you_mean(unknown, shared, f"the outputs are {listed(shared)}")
        raise fault("unknown-output", f"there is no output `{unknown}` that both versions give", help=guess)
    if not only and (
        others := [f"`{name}`" for one in programs for name in one.outputs if name not in shared]
    ):
        engine.note("outputs-differ", f"only one version gives {listed(others)}, so that was not compared")
    compared = [name for name in shared if name in (only or shared)]
    types, labels = after.compiled.input_types(decision), [by] if by else []

    def compare(table: Dataset) -> Impact:
        binding = bind(
            engine, table, types, plan.required_inputs(*programs), data.choices, data.reading, labels
        )
        return _Comparison(engine, book, (before, after), decision, binding, compared).impact(samples)

    return with_table(engine, data.name, [*data.choices.headings(types), *labels], data.reading, compare)


class _Comparison:
    """Runs the later version over the results of the earlier, so that each row holds both answers."""

    def __init__(
        self,
        engine: Engine,
        book: Book,
        versions: Sequence[BookVersion],
        decision: str,
        binding: Binding,
        compared: Sequence[str],
    ) -> None:
        self.engine, self.versions, self.decision, self.binding = engine, versions, decision, binding
        self.book = book
        self.jobs: list[Job] = []
        self.tallies: list[Tally] = []
        starts, table = [], binding.table
        for version in versions:
            starts.append(len(table.columns))
            # The earlier outputs must not be offered as columns that an input might have meant.
            own = len(binding.table.columns)
            earlier = (replace(column, hidden=True) for column in table.columns[own:])
            table = replace(table, columns=(*table.columns[:own], *earlier))
            self.jobs.append(
                plan.compile_job(engine, decision, {date.min: version}, replace(binding, table=table))
            )
            table, tally = deciding.decide(engine, self.jobs[-1], table)
            self.tallies.append(tally)
        plan.note_unfed(engine, decision, versions, binding)
        self.table = table
        old, new = (job.outputs for job in self.jobs)
        self.types = {
            name: new[name] if new[name].kind == old[name].kind else Type("text") for name in compared
        }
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
        every_nth = f"(row_number() OVER (ORDER BY n) - 1) % {step} = 0"
        spread = f"SELECT n FROM {self.rows} WHERE {self.changed} QUALIFY {every_nth}"
        traced = sorted(index for (index,) in self.engine.fetch(spread, "Comparing"))
        evenly = traced[:: max(1, len(traced) // max(wanted, 1))]
        shown = sorted(list(dict.fromkeys([*firsts, *evenly]))[:wanted])
        samples = self._samples({*traced, *shown}) if traced else {}
        table = self.binding.table
        return Impact(
            self.book,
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
        before, after = (version.compiled.evaluator(self.decision) for version in self.versions)
        blame = Blame(before, after)
        deciders = [Decider(job) for job in self.jobs]
        table, shown = self.table, self._shown_columns()
        parts = (
            deciding.row_cells(self.jobs[1], table),
            [one.text for one in shown],
            *zip(*self.pairs.values(), strict=True),
        )
        lists = ", ".join(f"[{', '.join(part)}]" for part in parts)
        wanted = f"SELECT n, {lists} FROM {self.rows} WHERE n IN ({', '.join(map(str, indexes))}) ORDER BY n"
        samples = {}
        for index, row, cells, old, new in self.engine.rows(wanted):
            moved = [
                (name, *pair) for name, *pair in zip(self.types, old, new, strict=True) if pair[0] != pair[1]
            ]
            old_inputs, new_inputs = (decider.inputs(tuple(row)) for decider in deciders)
            origins = blame.origins(old_inputs, new_inputs, [name for name, *_ in moved])
            samples[index] = Sample(
                *table.locate(index),
                {column.name: cell for column, cell in zip(shown, cells, strict=True) if cell},
                {name: self._typed(name, text) for name, text, _ in moved},
                {name: self._typed(name, text) for name, _, text in moved},
                cited(origins or [after.program.origin], self.versions[1].snapshot),
            )
            self.engine.progress("Tracing", len(samples), len(samples) / len(indexes))
        return samples

    def _shown_columns(self) -> list[Column]:
        """Of a row, the cells that were read. Of a group, also those that name it."""
        read = {*self.jobs[1].positions, *self.binding.labels}
        own = enumerate(self.table.columns[: len(self.binding.table.columns)])
        return [one for index, one in own if not one.hidden and (index in read or self.table.unit == "group")]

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
