"""Assembles the query that decides a table's rows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rulec.data import output_types, sql_cells
from rulec.data.job import Edition, Job, Query
from rulec.data.table import Column, Dataset
from rulec.ir.nodes import Program
from rulec.targets.sql import figures
from rulec.targets.sql.expressions import Translator, choose
from rulec.targets.sql.values import DOUBT, NONE, Columns, Unsupported, Value, any_of, case, constant
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import DECIMAL_KINDS, WHOLE_KINDS, Type

Samples = Mapping[int, Sequence[str]]


def translate(job: Job, programs: Sequence[Program | None], table: Dataset, samples: Samples) -> Query | None:
    """`programs` are those of the job's editions, and `samples` some cells of each column that it reads."""
    try:
        return _Assembly(job, table, samples).query(programs)
    except (Unsupported, RecursionError, Misread):
        return None


class _Assembly:
    def __init__(self, job: Job, table: Dataset, samples: Samples) -> None:
        self.job, self.table, self.samples = job, table, samples
        self.columns = Columns()

    def query(self, programs: Sequence[Program | None]) -> Query:
        job = self.job
        decided = [
            self._edition(edition, program) for edition, program in zip(job.editions, programs, strict=True)
        ]
        tests = ["true"]
        if job.dated_by is not None:
            day, _ = self._cell(job.dated_by, Type("date"))
            tests = [
                self.columns.name(f"{day.sql} >= {constant(edition.start).sql}") for edition in job.editions
            ]
        # The latest edition that has begun is the one in force.
        in_force = list(zip(tests, decided, strict=True))[::-1]
        outputs = []
        for name, type in job.outputs.items():
            value = choose([(test, values.get(name, NONE)) for test, (values, _) in in_force], DOUBT)
            outputs.append(self._output(name, self.columns.share(replace(value, doubt=None)), type))
        unsure = case([(test, doubt) for test, (_, doubt) in in_force], "true")
        return Query(tuple(self.columns.layers), tuple(outputs), unsure)

    def _cell(self, position: int, type: Type) -> tuple[Value, str]:
        return sql_cells.read(self.columns, self.table.columns[position], type, self.samples[position])

    def _edition(self, edition: Edition, program: Program | None) -> tuple[dict[str, Value], str]:
        """Its outputs, and the test for a row that must go to Python."""
        if program is None:
            return {}, "true"
        given: dict[str, Value] = {}
        doubts = []
        for feed in self.job.feeds:
            if (type := edition.inputs.get(feed.name)) is None:
                continue
            value = constant(read_value(feed.constant, type))
            if feed.column is not None:
                cell, misread = self._cell(feed.column, type)
                doubts.append(misread)
                if value is not NONE:
                    cell = self.columns.share(choose([(f"{cell.sql} IS NULL", value)], cell))
                value = replace(cell, doubt="false")
            given[feed.name] = value
        # Where scopes declare one input in different ways, Python may read it again for each.
        if any(one.type.or_none() != edition.inputs[one.name].or_none() for one in program.inputs.values()):
            raise Unsupported
        translator = Translator(self.columns, program, lambda name: given.get(name, NONE))
        values = {
            name: self.columns.share(translator.value(expr, {})) for name, expr in program.outputs.items()
        }
        for name, value in values.items():
            if self.job.outputs[name].kind != edition.outputs[name].kind:
                raise Unsupported
            if edition.outputs[name].kind in WHOLE_KINDS and value.bound >= 10**18:
                doubts.append(f"coalesce(abs({value.sql}) >= {10**18}, false)")
        doubts += [value.in_doubt for value in values.values()]
        if self.job.version_output:
            values[self.job.version_output] = constant(edition.name)
        return values, any_of(*doubts)

    def _output(self, name: str, value: Value, type: Type) -> Column:
        if type.kind == "percent":
            value = figures.rescaled(value, max(value.scale, 2))
            text = f"({figures.as_text(replace(value, scale=value.scale - 2, constant=None), 0)} || '%')"
            return Column(name, text, text)
        if type.kind in DECIMAL_KINDS:
            places = 2 if type.kind == "money" else 0
            native, sql_type = figures.as_decimal(figures.rescaled(value, max(value.scale, places)))
            return Column(name, native, figures.as_text(value, places), sql_type)
        sql_type = output_types.usual(type)
        native = f"TRY_CAST({value.sql} AS {sql_type})"
        return Column(name, native, f"{native}::VARCHAR", sql_type)
