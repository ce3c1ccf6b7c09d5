"""Assembles the query that decides a dataset's rows."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from rulec.data.dataset import Column, Dataset
from rulec.data.execution import output_types
from rulec.data.execution.job import DecisionQuery, DecisionVersion, Job
from rulec.data.planning import sql_cells
from rulec.ir.nodes import Program
from rulec.targets.sql import figures, times
from rulec.targets.sql.choosing import choose
from rulec.targets.sql.expressions import Translator
from rulec.targets.sql.quoting import literal
from rulec.targets.sql.values import DOUBT, NONE, Columns, Unsupported, Value, any_of, case, constant
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import DECIMAL_KINDS, WHOLE_KINDS, Type

# Some cells of each column that is read, by its position.
_Samples = Mapping[int, Sequence[str]]

# A whole number is written as a BIGINT, so one of this size is left to Python.
_TOO_LARGE = 10**18
_PERCENT_PLACES = 2


def translate(
    job: Job, programs: Mapping[date, Program], dataset: Dataset, samples: _Samples
) -> DecisionQuery | None:
    """The job in SQL, if SQL can compute it exactly. `programs` are by the day on which their versions begin."""
    try:
        return _QueryBuilder(job, programs, dataset, samples).build()
    except (Unsupported, RecursionError, Misread):
        return None


@dataclass(frozen=True)
class _VersionSql:
    """The outputs of one version, and the test for a row that must go to Python."""

    outputs: Mapping[str, Value]
    unsure: str


class _QueryBuilder:
    def __init__(
        self, job: Job, programs: Mapping[date, Program], dataset: Dataset, samples: _Samples
    ) -> None:
        self._job = job
        self._programs = programs
        self._dataset = dataset
        self._samples = samples
        self._named = Columns()

    def build(self) -> DecisionQuery:
        versions = [self._version(version) for version in self._job.versions]
        # The latest version that has begun is the one in force.
        latest_first = list(zip(self._has_begun_tests(), versions, strict=True))[::-1]
        outputs = []
        for name, type in self._job.outputs.items():
            value = choose(
                [(begun, version.outputs.get(name, NONE)) for begun, version in latest_first], DOUBT
            )
            outputs.append(_output_column(name, self._named.share(replace(value, doubt=None)), type))
        unsure = case([(begun, version.unsure) for begun, version in latest_first], "true")
        cells = (sql for output in outputs for sql in (output.value, output.text))
        return DecisionQuery(
            layers=self._named.needed_by(unsure, *cells), outputs=tuple(outputs), unsure=unsure
        )

    def _has_begun_tests(self) -> list[str]:
        """For each version, SQL for whether it had begun on a row's date."""
        if self._job.date_column is None:
            return ["true"]
        day, _ = self._cell(self._job.date_column, Type("date"))
        return [
            self._named.name(f"{day.sql} >= {constant(version.start).sql}") for version in self._job.versions
        ]

    def _cell(self, position: int, type: Type) -> tuple[Value, str]:
        return sql_cells.read(self._named, self._dataset.columns[position], type, self._samples[position])

    def _version(self, version: DecisionVersion) -> _VersionSql:
        if not version.source:
            return _VersionSql({}, unsure="true")
        program = self._programs[version.start]
        inputs, misread_tests = self._inputs(version)
        _check_one_type_each(self._job, version, program)
        translator = Translator(self._named, program, lambda name: inputs.get(name, NONE))
        outputs = {
            name: self._named.share(translator.value(expr, {})) for name, expr in program.outputs.items()
        }
        too_large_tests = [
            f"coalesce(abs({value.sql}) >= {_TOO_LARGE}, false)"
            for name, value in outputs.items()
            if version.outputs[name].kind in WHOLE_KINDS and value.bound >= _TOO_LARGE
        ]
        unsure = any_of(*misread_tests, *too_large_tests, *(value.in_doubt for value in outputs.values()))
        if self._job.version_output:
            outputs[self._job.version_output] = constant(version.name)
        return _VersionSql(outputs, unsure)

    def _inputs(self, version: DecisionVersion) -> tuple[dict[str, Value], list[str]]:
        """The value of each input that is fed, and the tests for cells that Python must read."""
        inputs = {}
        misread_tests = []
        for feed in self._job.feeds:
            type = version.inputs.get(feed.name)
            if type is None:
                continue
            fallback = constant(read_value(feed.constant, type))
            if feed.column is None:
                inputs[feed.name] = fallback
                continue
            if type.kind in ("list", "record"):
                raise Unsupported
            cell, misread = self._cell(feed.column, type)
            misread_tests.append(misread)
            if fallback is not NONE:
                cell = self._named.share(choose([(f"{cell.sql} IS NULL", fallback)], cell))
            inputs[feed.name] = replace(cell, doubt="false")
        return inputs, misread_tests


def _check_one_type_each(job: Job, version: DecisionVersion, program: Program) -> None:
    """Leaves to Python a decision in which an input or an output has more than one type."""
    # Where scopes declare one input in different ways, Python may read it again for each.
    if any(given.type.or_none() != version.inputs[given.name].or_none() for given in program.inputs.values()):
        raise Unsupported
    if any(job.outputs[name].kind != type.kind for name, type in version.outputs.items()):
        raise Unsupported


def _output_column(name: str, value: Value, type: Type) -> Column:
    if type.kind == "list":
        items = (case([(slot.is_filled, _as_json(slot.value, type.items))]) for slot in value.slots)
        joined = f"concat_ws(', ', {', '.join(items)})" if value.slots else "''"
        return Column.of_text(name, case([(f"{value.sql} IS NOT NULL", f"'[' || {joined} || ']'")]))
    if type.kind == "percent":
        share = figures.rescaled(value, max(value.scale, _PERCENT_PLACES))
        hundredths = replace(share, scale=share.scale - _PERCENT_PLACES, constant=None)
        return Column.of_text(name, f"({figures.as_text(hundredths, 0)} || '%')")
    if type.kind in DECIMAL_KINDS:
        places = output_types.least_places(type)
        typed, sql_type = figures.as_decimal(figures.rescaled(value, max(value.scale, places)))
        return Column(name=name, value=typed, text=figures.as_text(value, places), sql_type=sql_type)
    sql_type = output_types.usual(type)
    typed = times.as_time(value) if type.kind == "time" else f"TRY_CAST({value.sql} AS {sql_type})"
    return Column(name=name, value=typed, text=f"{typed}::VARCHAR", sql_type=sql_type)


def _as_json(item: Value, type: Type) -> str:
    """SQL for an item of a list, as `python_rows.as_text` writes it."""
    if isinstance(item.constant, str):
        return literal(json.dumps(item.constant, ensure_ascii=False))
    if type.kind in WHOLE_KINDS and item.bound >= _TOO_LARGE:
        raise Unsupported
    text = _output_column("", item, type).text
    return (
        f"coalesce({text if output_types.cell_kind(type) == 'raw' else f'to_json({text})::VARCHAR'}, 'null')"
    )
